"""The comparison as the lab shows it."""

from surfacelab import compiled
from surfacelab.core.scheme import Scheme
from surfacelab.labs.own_data.labels import named
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.validation.comparison import Comparison, usual_methods


def candidates(dimension: int, kriging: bool) -> list[Scheme | str]:
    """List the methods to compare."""
    usual = usual_methods(dimension)
    return [Kriging(), *usual] if kriging else usual


def for_the_lab(ranking: Comparison, kriging: bool) -> Comparison:
    """Drop the seconds, which differ from run to run, and say what the controls can do next."""
    columns = [name for name in ranking.columns if name != "seconds"]
    rows = [[row[name] for name in columns] for row in ranking]
    table = Comparison(columns, rows, ranking.title)
    table.best = ranking.best
    notes = []
    if ranking[0]["method"] != repr(ranking.best):
        notes.append(f"{named('best')} passes over SciPy's, which the lab does not draw.")
    if compiled.IN_BROWSER:
        notes.append("To compare with SciPy's methods too, use the notebook.")
    if not kriging:
        notes.append(f"Kriging is slower, and left out; tick {named('with_kriging')}.")
    table.note = " ".join(notes)
    return table
