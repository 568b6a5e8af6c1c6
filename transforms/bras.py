"""The coefficients of the Sipur relation, from one year's subsidies and their BRAS shares.

Each subsidy is taken to follow the volumes that bear it, so its coefficient is its amount over
those volumes in the table's year. The arithmetic is done on expressions, which lets `explain`
trace a coefficient to the bank's cells.
"""

import csv
import math
import re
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
    rows = [(f"{source}, line {n}", line) for n, line in lines]
    header = [cell.lower() for cell in _cells(*rows[0], separator)] if rows else []
    if lacking := [column for column in COLUMNS[:4] if column not in header]:
        raise InputError(f"{source} lacks the columns {listing(lacking)}.")
    subsidies: dict[str, Subsidy] = {}
    name = ""
    for where, line in rows[1:]:
        cells = zip(header, _cells(where, line, separator), strict=False)
        row = dict.fromkeys(COLUMNS, "") | dict(cells)
        # As in the paper's table, a subsidy's further shares need not repeat its name.
        row["subsidy"] = name = row["subsidy"] or ("" if row["amount"] else name)
        _add_row(subsidies, row, where, separator)
    if all(subsidy.left_out for subsidy in subsidies.values()):
        raise InputError(f"{source} keeps no subsidy.")
    return list(subsidies.values())


def _cells(where: str, line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
    except csv.Error as error:
        raise InputError(f"{where} cannot be read: {error}.") from None


def _add_row(
    subsidies: dict[str, Subsidy], row: dict[str, str], where: str, separator: str
) -> None:
    name = row["subsidy"]
    if not name:
        raise InputError(f"{where}: the subsidy has no name.")
    if name not in subsidies:
        amount = _amount(row["amount"], where, separator)
        subsidies[name] = Subsidy(name, amount, row["symbol"], row["left_out"])
    subsidy = subsidies[name]
    if row["amount"] and _amount(row["amount"], where, separator) != subsidy.amount:
        raise InputError(f"{where}: {name} has another amount on an earlier line.")
    if row["left_out"] and not subsidy.left_out:
        raise InputError(
            f"{where}: a subsidy is left out whole. Say so on the first line of {name}."
        )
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
    subsidy.shares[variable] = share = _number(row["share"], where)
    if not 0 <= share <= 100:
        raise InputError(f"{where}: a share is a per cent, from 0 to 100.")


def _amount(text: str, where: str, separator: str) -> float:
    # Only between commas is a point sure to be a decimal mark.
    marks = "," if separator == "," else ",."
    if re.fullmatch(rf"\D?[1-9]\d{{0,2}}[{marks}]\d{{3}}", text):
        raise InputError(
            f"{where}: '{text}' could be thousands or decimals. Leave out the thousands mark, "
            "or add a fourth decimal."
        )
    return _number(text, where)


def _number(text: str, where: str) -> float:
    try:
        value = float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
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
