import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from tests.transforms.language.trees import ARITHMETIC, scope_of, trees
from transforms.language.algebra import derivative, gradient, isolate
from transforms.language.evaluate import evaluate
from transforms.language.parser import parse_expression
from transforms.language.tree import ZERO, Bin, Neg, call, var

X = var("x")


def at(expr, x=1.37):
    scope = scope_of(a=[0.61, 0.83, 1.91], b=[2.3, 1.13, 0.47], x=[0.71, 1.57, x])
    return evaluate(expr, scope)[-1]


@settings(max_examples=120)
@given(trees((*ARITHMETIC, "%")))
@example(parse_expression("x**x + (a*x) % b + 3 % x + erf(x/2)"))
@example(parse_expression("min(x*x, 5)*max(a, 3*x) + abs(-2*x) + recode(x > 1, x**3, x)"))
def test_derivatives_match_finite_differences(tree):
    h = 1e-6
    low, middle, high = (at(tree, 1.37 + step) for step in (-h, 0, h))
    assume(abs(middle) < 1e4 and abs((high - middle) - (middle - low)) < 1e-9)
    exact = at(derivative(tree, X))
    assume(np.isfinite(exact))
    assert exact == pytest.approx((high - low) / (2 * h), rel=1e-5, abs=1e-5)


def test_a_gradient_covers_each_unknown_and_no_lag():
    slopes = gradient(parse_expression("a*x + x[-1]*b - a"), lambda s: s.is_current)
    expected = {"a": 0.37, "x": 1.91, "b": 1.57}
    assert {key: at(slope) for key, slope in slopes.items()} == pytest.approx(expected)
    assert derivative(parse_expression("log(x[-1])"), X) == ZERO


def test_a_whole_power_of_a_negative_number_has_a_derivative():
    assert at(derivative(parse_expression("x**3"), X), -2) == 12


OTHERS = st.sampled_from([var("a"), var("b"), var("x", 1), var("a") + var("b", 2)])
WRAPPINGS = st.tuples(st.sampled_from([*ARITHMETIC, "log", "exp", "neg"]), OTHERS, st.booleans())


@settings(max_examples=120)
@given(st.lists(WRAPPINGS, max_size=5), st.booleans())
def test_solving_for_a_variable_gives_it_back(wrappings, on_the_left):
    side = X
    for op, other, first in wrappings:
        if op in ARITHMETIC:
            side = Bin(op, side, other) if first else Bin(op, other, side)
        else:
            side = Neg(side) if op == "neg" else call(op, side)
        assume(1e-3 < abs(at(side)) < 1e3)
    scope = scope_of(a=[0.61, 0.83, 1.91], b=[2.3, 1.13, 0.47], x=[0.71, 1.57, np.nan])
    scope.series["y"] = np.full(3, at(side))
    solved = isolate(*((side, var("y")) if on_the_left else (var("y"), side)), X)
    assert evaluate(solved, scope)[-1] == pytest.approx(1.37, rel=1e-7)


@pytest.mark.parametrize(
    ("left", "right", "root"),
    [("3*x + 2", "x + 8", 3), ("(x + 1)/(x - 1)", "2", 3), ("log(2*x + 3*x)", "0", 0.2)],
)
def test_a_variable_may_occur_several_times_linearly(left, right, root):
    assert at(isolate(parse_expression(left), parse_expression(right), X)) == pytest.approx(root)


@pytest.mark.parametrize(
    ("right", "reason"),
    [
        ("x*x + x", "not linearly"),
        ("x - x", "not linearly"),
        ("x + (x > 1)", "not linearly"),
        ("x + abs(x)", "not linearly"),
        ("max(x, 1)", "cannot be undone"),
        ("x[-1]", "does not occur"),
        ("x/x[2001]", "fixed period"),
    ],
)
def test_what_cannot_be_solved_is_refused(right, reason):
    with pytest.raises(ValueError, match=reason):
        isolate(var("a"), parse_expression(right), X)
