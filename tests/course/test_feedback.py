"""An answer of the wrong form is told so in plain words, and a teacher's fault is the teacher's."""

import inspect
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from surfacelab.course import Exercise
from surfacelab.course.exercises import all_exercises

CODED = {n: task for n, task in all_exercises().items() if isinstance(task, Exercise)}
EARLIER_CELLS = """
x, h, l1 = sp.symbols("x h ell1")
p = sp.Matrix(sp.symbols("p_x p_y"))
b = sp.symbols("b0:2")
net = {0: sp.Symbol("c0")}
def helper(): return h
"""


def pair(u, v):
    return u + v, u * v


def two(rng):
    return rng.random(2)


PAIR = Exercise(pair, two, "")


def written(body, arguments="u, v"):
    """Define an answer in a notebook whose earlier cells have made symbols."""
    notebook = {"np": np, "sp": sp}
    exec(f"{EARLIER_CELLS}\ndef answer({arguments}):\n    {body}", notebook)
    return notebook["answer"]


@pytest.mark.parametrize(
    ("body", "names"),
    [
        ("return u * h", "`h`"),
        ("return u + x, v * h", "`h` and `x`"),
        ("return u, l1", "`l1`"),
        ("return np.array([[u, x]])", "`x`"),
        ("return sp.Matrix([u, x])", "`x`"),
        ("return u * p", "`p`"),
        ("return [u * b[i] for i in range(2)]", "`b`"),
        ("return u, net[0]", "`net`"),
        ("return u, helper()", "`h`"),
        ("return (u * x).subs(x, 1), h", "`h`"),
        ("return h, ...", "`h`"),
        ("return np.sqrt(h), v", "`h`"),
        ("return float(h), v", "`h`"),
        ("return x[0], v", "`x`"),
        ("return x.sum(), v", "`x`"),
        ("return (u, v) if x > 0 else (v, u)", "`x`"),
        ("return np.linalg.solve([[h, 1], [0, 1]], [u, v])", "`h`"),
        ("return np.array([h, 1], dtype=float)", "`h`"),
    ],
)
def test_stray_symbols_are_named_as_the_student_wrote_them(body, names):
    feedback = PAIR.check(written(body))
    assert feedback.verdict == "wrong"
    assert f"uses {names} from an earlier cell" in feedback.message
    assert "is given: `u` and `v`." in feedback.message
    assert "<code>u</code> and <code>v</code>" in feedback._repr_html_()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return (x + v).subs(x, u), u * v", "agrees"),
        ("return x.subs(x, u), 1 / 0", "Your function raised ZeroDivisionError"),
        ("return u, sp.Symbol('q')", "still holds the SymPy symbol `q`"),
        ("q = sp.Symbol('q'); return np.sqrt(q)", "SymPy's `q`"),
        ("return u, sp.Integer(1) / 0", "second part of your result is a SymPy expression"),
        ("return u + v, ...", "second part of your result is still missing"),
        ("return u + v, None", "second part of your result is still missing"),
        ("return np.array([None, v])", "first part of your result is still missing"),
        ("return ..., v, None", "first and third parts of your result are still missing"),
        ("return [u, ...], v", "first part of your result is still unfinished"),
        ("return [u] * 7 + [...]", "Part 8 of your result"),
        ("return ..., None", "Make the function return its answer"),
        ("w = ...; return u, v * w", "`...` that you have not filled in"),
        ("return (u + v, u * v) if u > 0.6 else None", "you return nothing"),
        ("return u", "one number, where two are expected"),
        ("return u, v, u", "three numbers, where two are expected"),
        ("return []", "no numbers, where two are expected"),
        ("return u, [u, v]", "second part of your result has two numbers, where one is"),
        ("return np.ones((2, 3))", "two rows and three columns"),
        ("return f'{u}, {v}'", "is text"),
        ("return np.array(['a', 'b'])", "holds text"),
        ("return u, (-1) ** 0.5", "second part of your result is a complex number"),
        ("return np.array([u, 1j])", "holds a complex number"),
        ("return u, np.mean", "a function that has not been called"),
        ("return {u, v}", "a set"),
        ("return {'sum': u + v}", "a dictionary"),
        ("return map(abs, (u, v))", "list()"),
        ("return u, 10**400", "too large"),
        ("return object()", "an object and not a number"),
        ("loop = [u]; loop.append(loop); return loop", "cannot be read as numbers"),
    ],
)
def test_the_form_of_an_answer_is_put_in_plain_words(body, words):
    assert words in PAIR.check(written(body)).message


@pytest.mark.slow
@pytest.mark.parametrize("task", CODED.values(), ids=CODED)
def test_each_exercise_of_the_course_names_a_stray_symbol(task):
    arguments = ", ".join(f"given_{name}" for name in inspect.signature(task.solution).parameters)
    assert "uses `h` from an earlier cell" in task.check(written("return 2 * h", arguments)).message


ODD = [None, ..., 1.5, 1j, "a", len, sp.Symbol("x"), sp.I, {}, np.ones(2), np.ones((2, 2))]
RESULTS = st.recursive(
    st.sampled_from([*ODD, np.array(None), np.array([]), np.array([], dtype=str)]),
    lambda parts: st.lists(parts, max_size=3) | st.lists(parts, max_size=3).map(tuple),
    max_leaves=5,
)


@pytest.mark.parametrize("wanted", [2.0, (2, 3), [], np.eye(2), (2, np.arange(3)), [[2], [3, 4]]])
@given(result=RESULTS)
def test_whatever_is_returned_gets_a_sentence_of_its_own(wanted, result):
    feedback = Exercise(lambda u, v: wanted, two, "").check(lambda u, v: result)
    assert feedback.verdict != "faulty"
    assert feedback.message.endswith(".") and "cannot be read" not in feedback.message


def test_checking_does_not_import_sympy():
    work = "import sys, surfacelab as sl; sl.course.exercise('01.1').check(lambda a, b: (a, ...))"
    subprocess.run([sys.executable, "-c", f"{work}; assert 'sympy' not in sys.modules"], check=True)


# Faults of the exercise


@pytest.mark.parametrize(
    ("task", "words"),
    [
        (Exercise(lambda z: z.sum(), lambda rng: rng.random(5), ""), "`lambda rng: (value,)`"),
        (Exercise(lambda z: z, lambda rng: rng.random(), ""), "`lambda rng: (value,)`"),
        (Exercise(lambda z, k=1: z[0], two, ""), "`lambda rng: (value,)`"),
        (
            Exercise(pair, lambda rng: (1, 2, 3), ""),
            "three arguments, but the solution takes (u, v)",
        ),
        (Exercise(pair, lambda rng: (1,), ""), "one argument, but the solution takes (u, v)"),
        (Exercise(pair, lambda rng: 1 / 0, ""), "It raised ZeroDivisionError"),
        (Exercise(pair, lambda: (1, 2), ""), "takes a random generator"),
        (Exercise(pair, (1, 2), ""), "Make `inputs` a function"),
        (Exercise(lambda u, v: 1 / 0, two, ""), "The solution raised ZeroDivisionError"),
        (Exercise(lambda u, v: sys.exit(), two, ""), "The solution raised SystemExit"),
        (Exercise(lambda u, v: None, two, ""), "Make the solution return"),
        (Exercise(lambda u, v: sp.Symbol("x"), two, ""), "Make the solution return"),
        (Exercise(pair, two, "", tolerance="small"), "`tolerance`"),
    ],
)
@pytest.mark.parametrize("answer", [pair, lambda z: z, lambda *_: ..., lambda *_: 1 / 0])
def test_a_faulty_exercise_says_so_whatever_the_answer(task, words, answer):
    feedback = task.check(answer)
    assert feedback.verdict == "faulty" and not feedback
    assert words in feedback.message and "teacher" in feedback.message
    assert "fault of its own" in repr(feedback) and "fault of its own" in feedback._repr_html_()


@pytest.mark.parametrize(
    "mistakes", [{"Oops.": lambda u, v: 1 / 0}, {"Oops.": lambda u: u}, {pair: "Oops."}, [pair]]
)
def test_a_faulty_mistake_is_the_teachers_and_spoils_no_right_answer(mistakes):
    task = Exercise(pair, two, "", mistakes)
    assert task.check(pair)
    feedback = task.check(lambda u, v: (u, v))
    assert feedback.verdict == "faulty" and "`mistakes`" in feedback.message


def test_a_solution_that_is_random_is_the_teachers_fault():
    noise = np.random.default_rng(0)
    feedback = Exercise(lambda u, v: u + noise.random(), two, "").check(lambda u, v: u)
    assert feedback.verdict == "faulty" and "different results" in feedback.message


@pytest.mark.parametrize(
    "inputs",
    [
        two,
        lambda rng: list(two(rng)),
        lambda rng: (value for value in two(rng)),
        lambda rng: dict(enumerate(two(rng))).values(),
        lambda _: two(np.random.default_rng()),  # which ignores the seed
    ],
)
@pytest.mark.parametrize("solution", [pair, np.hypot])
def test_any_sequence_of_arguments_serves_any_function(inputs, solution):
    task = Exercise(solution, inputs, "")
    assert task.check(lambda u, v: solution(v, u))
    assert "is expected" in task.check(lambda u, v: np.add(solution(u, v), 1)).message
