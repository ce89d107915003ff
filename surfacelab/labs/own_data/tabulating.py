"""Arrays that hold several values, errors or covariates, as a table for `explore`."""

from dataclasses import replace
from typing import Any

import numpy as np

from surfacelab.core.samples import Samples
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.data_frames import sheet_of
from surfacelab.inputs.known_errors import for_each_row
from surfacelab.inputs.maps import is_map
from surfacelab.inputs.survey import gather_survey
from surfacelab.io.write.netcdf import distinct
from surfacelab.labs.own_data.further import Asked
from surfacelab.labs.own_data.loading import Columns
from surfacelab.labs.own_data.origins import FromTable, Origin


def tabulated(
    points: Any, values: Any, errors: Any, covariates: Any
) -> tuple[Origin, Columns, Asked]:
    """Put arrays side by side as a table, among whose columns the menus can choose."""
    survey = gather_survey(points, values, None, errors, covariates)
    first = survey.samples[0]
    contents = [*first.points.T, *(samples.values for samples in survey.samples)]
    names = [*first.names[:-1], *(samples.names[-1] for samples in survey.samples)]
    code = [_code_of_points(points), _code_of_values(points, values, len(survey.samples))]

    if errors is not None and np.ndim(errors) > 0:
        contents.append(for_each_row(errors, first, "errors"))
        names.append("error")
        code.append("np.ravel(errors)")
    numbers = {name: each for name, each in survey.covariates.items() if not is_map(each)}
    for name, column in numbers.items():
        contents.append(for_each_row(column, first, f"values of {name}"))
        names.append(name)
        code.append(f"np.ravel(covariates[{name!r}])")

    names = distinct(names)
    axes = first.points.shape[1]
    value_names = names[axes : axes + len(survey.samples)]
    further = iter(names[axes + len(value_names) :])
    if errors is not None:
        errors = next(further) if np.ndim(errors) > 0 else float(errors)
    named = {**survey.covariates, **dict(zip(numbers, further, strict=True))}

    sheet = replace(sheet_of(dict(zip(names, contents, strict=True))), crs=first.crs)
    table = f"dict(zip({names!r}, np.column_stack([{', '.join(code)}]).T))"
    return FromTable(sheet, table), names[: axes + 1], Asked(errors, named, tuple(value_names))


def _code_of_points(points: Any) -> str:
    if isinstance(points, GridValues):
        return "data.points[~np.isnan(data.values)]"
    if isinstance(points, Samples):
        return "samples.points"
    return "*map(np.ravel, points)" if isinstance(points, tuple) else "points"


def _code_of_values(points: Any, values: Any, count: int) -> str:
    if isinstance(points, GridValues):
        return "data.values[~np.isnan(data.values)]"
    if values is None:
        return "samples.values"
    is_list_of_columns = isinstance(values, list | tuple) and len(values) == count > 1
    return "*values" if is_list_of_columns else f"np.reshape(values, (-1, {count}))"
