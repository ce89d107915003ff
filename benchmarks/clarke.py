"""Tables 4.17 to 4.22 of Clarke (2006), computed beside printed."""

import numpy as np

import surfacelab as sl


def summary(name, ratios):
    return name, float(np.exp(np.log(ratios).mean())), int((ratios <= 1).sum()), ratios.size


def run():
    ratios = {}
    for function in range(1, 7):
        yield (table := sl.studies.clarke_table(function))
        cells = np.array([errors for name, *errors in table.rows if name.startswith("mono")])
        ratios[f"F{function}"] = cells[:, ::2] / cells[:, 1::2]
    ratios["all"] = np.array(list(ratios.values()))
    yield sl.Table(
        ["function", "geometric mean", "at or below", "of cells"],
        [summary(*item) for item in ratios.items()],
        "Our maximum error over the printed one, in the mono rows",
    )
