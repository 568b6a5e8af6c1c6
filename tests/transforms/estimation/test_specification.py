import pytest
from hypothesis import given
from hypothesis import strategies as st

from transforms.errors import InputError
from transforms.estimation.api import estimate
from transforms.estimation.specification import SpecificationReader

FILE = """// A comment
series gap = y - x;   ! another
time 1975 2005;
ESTIMATE dif(y) = x, gap[-1];
instruments z1, z2;
noconstant;
"""


def test_a_file_is_the_equation_written_out(bank):
    stated = estimate(FILE, bank)
    plain = estimate(
        "dif(y) = x, y[-1] - x[-1]", bank, 1975, 2005, instruments="z1, z2", constant=False
    )
    assert list(stated.coefficients.index) == ["x", "gap[-1]"]
    assert stated.coefficients.to_numpy().tolist() == plain.coefficients.to_numpy().tolist()


def test_the_caller_overrides_the_file(bank):
    result = estimate(FILE, bank, last=2000, instruments="z3")
    assert result.periods.year[[0, -1]].tolist() == [1975, 2000]
    assert result.instruments == ["gap[-1]", "z3"]
    assert estimate(FILE + "endogenous x;", bank, instruments="").method == "OLS"


def test_a_definition_may_build_on_the_series_that_it_hides(bank):
    result = estimate("series x = 2*x; series x = x[-1]; estimate y = x;", bank)
    expected = estimate("y = 2*x[-1]", bank)
    assert result.coefficients["value"].tolist() == expected.coefficients["value"].tolist()


def test_commas_inside_brackets_do_not_split(bank):
    assert list(estimate("y = max(x, w), w(-1)", bank).coefficients.index)[1:] == [
        "max(x, w)",
        "w(-1)",
    ]


def test_a_plus_between_regressors_draws_a_warning(bank):
    assert "Commas separate" in estimate("y = x + w", bank).warnings[0]
    assert "Commas separate" in estimate("y = x + w, z1", bank).warnings[0]
    assert estimate("y = (x + w)", bank).warnings == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("y = x w", "column 7: expected an operator, or a comma"),
        ("y = x,", "column 7: expected a series"),
        ("y ~ x", "column 3"),
        ("", "expected a series"),
        ("estimate y = x;\nestimate y = w;", "line 2.*one equation"),
        ("estimate y = x;\ninstrument z1;", "line 2, column 1: expected 'estimate' or"),
        ("include modag_term;", "Did you mean modag_terms"),
        ("modag_terms", "has no equation"),
        ("y = " + ", ".join(["x"] * 201), "at most 200 terms"),
        ("series a = x;" + "series a = a + a;" * 60 + "estimate y = a;", "more than 200 parts"),
        ("series a = chain(x); estimate y = a[-1];", "cannot be lagged"),
    ],
)
def test_faults_are_located(bank, text, message):
    with pytest.raises(InputError, match=message):
        estimate(text, bank)


WORDS = "estimate instruments series time include y x = , ; ( ) [ ] -1 + * 1990 log dummy 'a' %"


@given(st.lists(st.sampled_from(WORDS.split()), max_size=12))
def test_any_text_is_read_or_refused(words):
    reader = SpecificationReader()
    try:
        reader.read_file("estimate " + " ".join(words) + ";", "f")
    except InputError as error:
        assert str(error).startswith("f, line 1")
    else:
        assert reader.result().left.label
