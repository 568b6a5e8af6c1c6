"""Each kind of check passes on good figures, and names the period of a planted fault."""

import pytest

from tests.banks import bank, nan, run
from warehouse.validation.findings import Validation
from warehouse.validation.suites import validate

inf = float("inf")


def headlines(text, **series):
    return [finding.headline for finding in validate(run(text, bank(**series))).errors]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("input x;", nan),
        ("check <2001 2003> complete x;", nan),
        ("check x > 0;", 0),
        ("check x < 4;", 4),
        ("check x between 1 and 3;", 3.0001),
        ("check x = y;", 2.000001),
        ("check x = y within 0.5;", 2.6),
        ("check x = y within 1%;", 2.04),
        ("check x/x = 1;", 0),
        ("z = y;", inf),
    ],
)
def test_a_check_fails_on_its_fault_alone(text, fault):
    assert headlines(text, x=[1, 2, 3], y=[1, 2, 3]) == []
    assert headlines(text, x=[1, fault, 3], y=[1, 2, 3]) == ["x 2002"]


def test_a_division_by_zero_blocks_publication():
    assert headlines("z = 1/x;", x=[1, 0, 0]) == ["z 2002-2003"]


def test_a_check_without_figures_fails():
    (finding,) = validate(run("check x = y;", bank(x=[1, nan], y=[nan, 2]))).errors
    assert "could not be checked" in finding.detail


def test_a_warning_is_no_error_and_survives_storing():
    result = validate(run('z = x; check z > 1 warning because "Why?";', bank(x=[1, 2])))
    assert result.errors == []
    assert [(f.stage, f.headline, f.reason) for f in result.warnings] == [
        ("results", "z 2001", "Why?")
    ]
    assert Validation.from_record(result.to_record()) == result
    assert [suite["name"] for suite in result.suites] == ["inputs", "results"]
