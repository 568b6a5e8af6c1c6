"""Results as plain dictionaries, for JSON."""

from dataclasses import asdict

import pandas as pd

from transforms.estimation.comparison import compare
from transforms.estimation.regression import Estimate
from transforms.estimation.unit_roots import UnitRoot
from transforms.periods import format_period

Record = dict[str, object]


def estimate_record(result: Estimate, *, recursive: bool = False) -> Record:
    effects = [
        asdict(effect) | {"period": effect.period and format_period(effect.period)}
        for effect in result.long_run.effects
    ]
    record = _regression(result) | {
        **result.statistics,
        "instrumented": result.instrumented,
        "instruments": result.instruments,
        "tests": [asdict(test) | {"p": test.p} for test in result.tests.values()],
        "long_run": {"on": result.long_run.on, "effects": effects, "note": result.long_run.note},
        "warnings": result.warnings,
    }
    if recursive:
        path = result.recursive
        record["recursive"] = [
            {
                "to": format_period(period),
                "coefficients": _by_term(
                    pd.DataFrame({name: path[name].loc[period] for name in ("value", "se")})
                ),
            }
            for period in path.index
        ]
    return record


def unit_root_record(test: UnitRoot) -> Record:
    """`coefficients` are those of the levels for Engle-Granger, else of the test's regression."""
    return _regression(test.levels or test.regression, ["value", "se", "t"]) | {
        "test": test.name,
        "statistic": test.statistic,
        "p": test.p,
        "critical": test.critical,
        "rejected": test.rejected,
        "lags": test.lags,
        "test_regression": _regression(test.regression, ["value", "se", "t"]),
        "warnings": test.warnings,
    }


def comparison_record(old: Estimate, new: Estimate, old_name: str) -> Record:
    return _regression(old) | {"bank": old_name, "changes": _by_term(compare(old, new))}


def _regression(result: Estimate, columns: list[str] | None = None) -> Record:
    return {
        "dependent": result.dependent,
        "method": result.method,
        "from": format_period(result.periods[0]),
        "to": format_period(result.periods[-1]),
        "observations": len(result.periods),
        "coefficients": _by_term(result.coefficients[columns] if columns else result.coefficients),
    }


def _by_term(frame: pd.DataFrame) -> object:
    return frame.rename_axis("term").reset_index().to_dict("records")
