"""The comparison as the lab shows it."""

from surfacelab import compiled
from surfacelab.core.scheme import Scheme
from surfacelab.labs.own_data.labels import named
from surfacelab.validation.comparison import usual_methods
from surfacelab.validation.ranking import Comparison


def candidates(dimension: int, kriging: bool, on_sphere: bool = False) -> list[Scheme | str]:
    """List the methods to compare."""
    return usual_methods(dimension, on_sphere, kriging)


def for_the_lab(ranking: Comparison, kriging: bool) -> Comparison:
    """Drop the seconds, which differ from run to run, and say what the controls can do next."""
    columns = [name for name in ranking.columns if name != "seconds"]
    rows = [[row[name] for name in columns] for row in ranking]
    table = Comparison(columns, rows, ranking.title)
    table.best = ranking.best
    table.covariates = ranking.covariates
    notes = []
    if not ranking[0]["method"].startswith(repr(ranking.best)):
        notes.append(f"{named('best')} passes over SciPy's, which the lab does not draw.")
    if compiled.IN_BROWSER:
        notes.append("To compare with SciPy's methods too, use the notebook.")
    if not kriging:
        notes.append(f"Kriging is slower, and left out; tick {named('with_kriging')}.")
    table.note = " ".join(notes)
    return table
