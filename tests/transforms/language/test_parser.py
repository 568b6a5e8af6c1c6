import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.transforms.language.trees import scope_of, trees, values
from transforms.errors import InputError
from transforms.language.parser import Parser, parse_expression
from transforms.language.printing import to_text
from transforms.language.tokens import RECIPE_COMMENTS, Tokens
from transforms.language.tree import var
from transforms.models.frml import GEKKO, MODELFLOW


@settings(max_examples=100)
@given(trees())
def test_every_dialect_reads_a_printed_tree_back_without_a_warning(tree):
    for dialect in (GEKKO, MODELFLOW):
        parser = Parser(Tokens(to_text(tree), "printed"), dialect)
        text = to_text(parser.expression())
        assert (text, parser.peek(), parser.warnings) == (to_text(tree), "", [])
        assert Parser(Tokens(text, "printed"), dialect).expression() == tree


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_numbers_survive_printing(number):
    assert parse_expression(to_text(parse_expression(repr(number)))).value == number


@pytest.mark.parametrize(
    "text",
    [
        "x[2005]",
        "x[base]",
        "x[+1]",
        "lagy(x[-1])",
        "chain(x, 2005)",
        "lag(step(2002), 2)",
        "miss()",
    ],
)
def test_recipe_forms_print_as_written(text):
    assert to_text(parse_expression(text)) == text


@settings(max_examples=120)
@given(st.lists(st.sampled_from([*"x1.()[]+-*/,%#<= ", "log", "lag", "2005", "**"]), max_size=12))
def test_any_text_gives_a_tree_or_an_error_with_its_place(pieces):
    try:
        tree = parse_expression("".join(pieces))
    except InputError as error:
        assert "line 1, column" in str(error)
    else:
        assert to_text(tree)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2*3 - 4/2", 5),
        ("10 - 4 - 3", 3),
        ("24/4/2", 3),
        ("7 % 4*2", 6),
        ("-x**2", 9),
        ("2**x**2", 64),
        ("2^-1", 0.5),
        ("2*-x", -6),
        ("1. + .5 + 1e-1", 1.6),
        ("x > 1 + 1", 1),
        ("exp(-0)", 1),
        ("logit_inverse(-0)", 0.5),
    ],
)
def test_precedence_is_gekkos(text, expected):
    assert values(text, scope_of(x=[3])) == [pytest.approx(expected)]


@pytest.mark.parametrize("text", ["x(-1)", "X[-1]", "x.1", "lag(x, 1)"])
def test_lags_have_several_spellings(text):
    assert parse_expression(text) == var("x", 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a +\n* b", "line 2, column 1: expected a series"),
        ("(a + b", "expected '\\)', but found the end"),
        ("x(1)", "A lag needs its sign"),
        ("dlgo(x)", "Did you mean dlog"),
        ("pow(x)", "pow takes 2 arguments"),
        ("movavg(x, 100)", "from 1 to 99"),
        ("x[-1000]", "at most 999"),
        ("%rate", "no scalar is called rate"),
        ("dif(chain(x))", "cannot be lagged"),
        ("chain(x, 2005q1)", "must be a year"),
        ("(" * 99 + "x" + ")" * 99, "nested more than 60"),
        ("x" + "*x" * 500, "more than 200 operations deep"),
        ("movsum(" * 4 + "x" + ", 99)" * 4, "more than 200,000 terms"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_formulas_are_refused_with_the_reason(text, message):
    with pytest.raises(InputError, match=message):
        parse_expression(text)


def test_a_sum_of_thousands_of_terms_can_be_evaluated():
    assert values("x" + " + x - 1" * 3000, scope_of(x=[2])) == [3002]


def test_comments_are_passed_over_and_lines_are_kept():
    tokens = Tokens("a // one\r\n/* two\n*/ + ! three\n b", "r.gcm", RECIPE_COMMENTS)
    assert tokens.items[:3] == ["a", "+", "b"]
    assert tokens.where(2) == "r.gcm, line 4, column 2"
