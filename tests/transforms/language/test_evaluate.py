from math import log, nan

import pytest

from tests.transforms.language.trees import scope_of, values
from transforms.errors import InputError


def close(expected):
    return pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x[-1]", [nan, 100, 110, 99]),
        ("x[+1]", [110, 99, 198, nan]),
        ("x[-9]", [nan] * 4),
        ("x[-0.3]", [nan, 107, 102.3, 168.3]),
        ("x/x[2001]", [100 / 110, 1, 0.9, 1.8]),
        ("x[1990]", [nan] * 4),
        ("dif(2*x)", [nan, 20, -22, 198]),
        ("pch(x)", [nan, 10, -10, 100]),
        ("dlog(x)", [nan, log(1.1), log(0.9), log(2)]),
        ("movsum(x, 3)", [nan, nan, 309, 407]),
        ("movavg(x, 2)", [nan, 105, 104.5, 148.5]),
        ("max(x, 100, 105)", [105, 110, 105, 198]),
        ("recode(x > 100, 1, x[-1])", [nan, 1, 110, 1]),
        ("0*x[-1]", [nan, 0, 0, 0]),
        ("x[-1]**0", [nan, 1, 1, 1]),
        ("x[-1] > 0", [nan, 1, 1, 1]),
        ("dummy(2001)", [0, 1, 0, 0]),
        ("dif(step(2000))", [1, 0, 0, 0]),
        ("trend(2001)", [0, 1, 2, 3]),
        ("trend()", [1, 2, 3, 4]),
        ("chain(x/x[-1])", [100 / 110, 1, 0.9, 1.8]),
        ("chain(x/x[-1], 2000)", [1, 1.1, 0.99, 1.98]),
    ],
)
def test_functions_give_hand_computed_values(text, expected):
    assert values(text, scope_of(base_year=2001, x=[100, 110, 99, 198])) == close(expected)


def test_years_cover_their_quarters():
    scope = scope_of("2000Q1", x=[1, 2, 3, 4, 6, 8])
    assert values("dify(x)", scope) == close([nan] * 4 + [5, 6])
    assert values("x[2000] + x[2001q2]", scope) == [10.5] * 6
    assert values("dummy(2000)", scope) == [1, 1, 1, 1, 0, 0]


def test_a_stated_reference_year_needs_no_base_year_and_links_outward_from_itself():
    scope = scope_of(x=[50, 100, 120, 150], d=[nan, nan, 110, 132])
    assert values("chainvolume(x, d, 2002)", scope) == close([nan, 120 / 1.1, 120, 132])
    with pytest.raises(InputError, match="needs a base year"):
        values("chainvolume(x, d)", scope)
    with pytest.raises(InputError, match="reference year 1990 is not within"):
        values("chainvolume(x, d, 1990)", scope)


def test_a_splice_follows_the_old_series_growth():
    scope = scope_of(new=[nan, nan, 30, 33], old=[1, 2, 3, nan])
    assert values("splice(new, old)", scope) == close([10, 20, 30, 33])


def test_an_unknown_series_gets_a_suggestion():
    with pytest.raises(InputError, match=r"no series fcz\. Did you mean fcoz"):
        values("fcz", scope_of(fcoz=[1]))
