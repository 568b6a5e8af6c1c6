"""The coefficients of the Sipur relation, from one year's subsidies and their BRAS shares.

Each subsidy is taken to follow the volumes that bear it, so its coefficient is its amount over
those volumes in the table's year. The arithmetic is done on expressions, which lets `explain`
trace a coefficient to the bank's cells.
"""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from transforms.errors import InputError, did_you_mean, listing
from transforms.language.parser import parse_expression
from transforms.language.tree import At, Expr, Num, total

# The tax variable that a share lands on, and the volume that bears it: phi1 to phi5 in order.
BASES = {
    "Sips": "fCs",
    "Sipk": "fCk",
    "Sipxnb": "fVenb + fVmnb",
    "Sipxa": "fVea + fVma",
    "Sipxqq": "fVeqq + fVmqq",
}
COLUMNS = ("subsidy", "amount", "variable", "share", "symbol", "left_out")


@dataclass(frozen=True)
class Subsidy:
    name: str
    amount: float
    """Negative, as in the national accounts."""
    symbol: str = ""
    left_out: str = ""
    """Why it is not in the relation; empty if it is."""
    shares: dict[str, float] = field(default_factory=dict)
    """Per cent, by tax variable."""


@dataclass(frozen=True)
class Coefficients:
    by_subsidy: dict[str, Expr]
    phi: tuple[Expr, ...]


def read_subsidies(text: str, source: str) -> list[Subsidy]:
    """A table with one row per subsidy and tax variable; `symbol` and `left_out` are optional."""
    lines = [(n, line) for n, line in enumerate(text.splitlines(), 1) if line.strip(" ;,\t")]
    lines = [(n, line) for n, line in lines if not line.startswith("//")]
    separator = max(",;\t", key=lines[0][1].count) if lines else ","
    rows = list(csv.reader((line for _, line in lines), delimiter=separator))
    header = [cell.strip().lower() for cell in rows[0]] if rows else []
    if lacking := [column for column in COLUMNS[:4] if column not in header]:
        raise InputError(f"{source} lacks the columns {listing(lacking)}.")
    subsidies: dict[str, Subsidy] = {}
    for (number, _), cells in zip(lines[1:], rows[1:], strict=False):
        row = dict.fromkeys(COLUMNS, "") | dict(zip(header, map(str.strip, cells), strict=False))
        _add_row(subsidies, row, f"{source}, line {number}")
    if all(subsidy.left_out for subsidy in subsidies.values()):
        raise InputError(f"{source} keeps no subsidy.")
    return list(subsidies.values())


def _add_row(subsidies: dict[str, Subsidy], row: dict[str, str], where: str) -> None:
    name = row["subsidy"]
    if name not in subsidies:
        amount = _number(row["amount"], where)
        subsidies[name] = Subsidy(name, amount, row["symbol"], row["left_out"])
    subsidy = subsidies[name]
    if row["amount"] and _number(row["amount"], where) != subsidy.amount:
        raise InputError(f"{where}: {name} has another amount on an earlier line.")
    if subsidy.amount > 0:
        raise InputError(f"{where}: write the subsidy {name} as a negative amount.")
    variable = row["variable"].capitalize()
    if variable in subsidy.shares:
        raise InputError(f"{where}: {name} has a share for {variable} already.")
    if not subsidy.left_out and variable not in BASES:
        raise InputError(
            f"{where}: the relation has no volume for {variable}; it knows {listing(BASES)}."
            f"{did_you_mean(variable, BASES)} Or give a reason under left_out."
        )
    subsidy.shares[variable] = _number(row["share"], where)


def _number(text: str, where: str) -> float:
    # A comma before exactly three digits could be either a decimal or a thousands mark.
    ambiguous = len(text.partition(",")[2]) == 3
    try:
        value = float(text if ambiguous else text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{where}: '{text}' is not a number. Write it as -3681 or 97.6539.")
    return value


def coefficients(subsidies: Sequence[Subsidy], year: pd.Period) -> Coefficients:
    """Equation (3.3)'s coefficient for each subsidy that is kept, and (3.4)'s five sums."""
    levels = {variable: At(parse_expression(base), year) for variable, base in BASES.items()}
    kept = [subsidy for subsidy in subsidies if not subsidy.left_out]
    by_subsidy = {
        subsidy.name: Num(-subsidy.amount)
        / total([Num(share / 100) * levels[v] for v, share in subsidy.shares.items()])
        for subsidy in kept
    }
    phi = tuple(
        total([Num(s.shares[v] / 100) * by_subsidy[s.name] for s in kept if v in s.shares])
        for v in BASES
    )
    return Coefficients(by_subsidy, phi)
