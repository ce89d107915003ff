"""An error or a warning keeps its cause and its remedy, wherever it goes."""

import ast
import copy
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import surfacelab as sl
from surfacelab.cli.messages import FLAGS, with_flags
from surfacelab.errors import message_of
from surfacelab.messages import Argument, Message, Phrase, Remedy

PACKAGE = Path(sl.__file__).parent
POINTS = sl.datasets.random_points(40)
VALUES = sl.datasets.franke(1)(POINTS)


def calls(*names):
    """Yield the place and the node of each call of these names in the package."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in names:
                yield f"{path.relative_to(PACKAGE).as_posix()}:{node.lineno}", node


def mixed_units():
    with pytest.warns(sl.DataWarning) as caught:
        sl.interpolate(sl.Samples(POINTS * [1, 1e4], VALUES, ("x (km)", "y (m)", "z")))
    return caught[0].message


def test_an_error_and_a_warning_hold_both_halves():
    with pytest.raises(sl.DataError) as caught:
        sl.interpolate(POINTS, VALUES[:-1])
    error, warning = caught.value, mixed_units()
    assert error.cause == "There are 40 points but 39 values"
    assert error.remedy == "give one value for each point"
    assert warning.remedy == "if so, pass rescale=True"
    for each in (error, warning):
        assert str(each) == f"{each.cause}; {each.remedy}." and type(str(each)) is str


@pytest.mark.parametrize("args", [(), ("Whole; as it is.",), ("two", 2), (KeyError("k"),)])
def test_a_users_own_error_reads_as_a_value_error_does(args):
    error = sl.DataError(*args)
    assert str(error) == error.cause == str(ValueError(*args))
    assert error.args == args and error.remedy == ""


def test_a_users_subclass_may_have_a_cause_of_its_own():
    class Refusal(sl.DataError):
        def __init__(self, cause):
            self.cause = cause

    assert Refusal("rain").cause == "rain"


@pytest.mark.parametrize("carry", [copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item))])
def test_the_parts_survive_a_copy_and_another_process(carry):
    warning = mixed_units()
    carried = carry(warning)
    assert str(carried) == str(warning)
    assert with_flags(message_of(carried)).endswith("; if so, pass --rescale.")


def test_every_sentence_of_the_package_is_given_as_a_cause_and_a_remedy():
    whole = [
        place
        for place, call in calls("DataError", "warn")
        if isinstance(call.args[0], ast.Constant | ast.JoinedStr) and not call.keywords
    ]
    assert whole == []


def test_an_argument_that_has_a_flag_is_never_plain_text():
    # Of data that are not a file, or of a list within `columns`.
    python_only = ("inputs/forms.py", "inputs/survey.py", "validation/groups.py")
    flag = re.compile(rf"\b({'|'.join(FLAGS)})=")
    plain = {
        place
        for place, call in calls("DataError", "warn", "Message", "Remedy", "Phrase")
        for node in ast.walk(call)
        if isinstance(node, ast.Constant) and flag.search(str(node.value))
    }
    assert [place for place in plain if not place.startswith(python_only)] == []


@pytest.mark.parametrize(
    ("argument", "flag"),
    [
        (Argument("rescale", True), "--rescale"),
        (Argument("blocks", True), "--blocks auto"),
        (Argument("max_distance"), "--max-distance"),
        (Argument("missing", -9999), "--missing=-9999"),
        (Argument("columns", ["x", "y", 3]), "--columns x,y,3"),
        (Argument("columns", ["a,b", "it's", "z"]), """--columns a,b 'it'"'"'s' z"""),
        (Argument("order", 1), "order=1"),
    ],
)
def test_the_command_line_writes_an_argument_as_its_flag(argument, flag):
    message = Phrase("First. ", Message("Cause", Remedy("pass ", argument)))
    assert with_flags(message) == f"First. Cause; pass {flag}."


@pytest.mark.parametrize("name", ["missing=", "rescale=True", "columns=[1, 2]", "sheet=1"])
def test_the_command_line_leaves_a_users_own_words_alone(name, tmp_path):
    path = tmp_path / "survey.csv"
    table = np.column_stack([POINTS, np.r_[-9999, VALUES[1:]]])
    np.savetxt(path, table, delimiter=";", header=f"x;y;{name}", comments="")
    with pytest.warns(sl.DataWarning) as caught:
        samples = sl.read_samples(path)
    said = with_flags(message_of(caught[0].message))
    assert said.startswith(f"{name} is -9999") and said.endswith("pass --missing=-9999.")
    sl.interpolate(samples)  # which does not warn again


def test_a_note_that_only_looks_like_the_readers_does_not_silence_the_warning():
    samples = sl.Samples(POINTS, np.r_[-9999, VALUES[1:]], notes=("missing=0 in the log book",))
    with pytest.warns(sl.DataWarning, match="-9999"):
        sl.interpolate(samples)
