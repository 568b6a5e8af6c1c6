"""The part of a report that says what moved most, and why."""

from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from transforms.bank import find_series
from transforms.errors import NrbankError
from transforms.figures import format_figure
from transforms.recipes.derivation import Chart, Table
from warehouse.revisions.comparison import Comparison
from warehouse.revisions.split import SPLIT_HEADER, Revision, split_rows
from warehouse.revisions.wording import change_tables, overview
from warehouse.vintages.vintage import DERIVED, INPUT, Vintage

_ROWS, _CAUSES, _LEAD_IN = 10, 6, 6
_MOVERS = {DERIVED: 6, INPUT: 4}


@dataclass(frozen=True)
class Mover:
    chart: Chart
    why: Table | None


@dataclass(frozen=True)
class RevisionSection:
    old_id: str
    overview: list[str]
    tables: list[Table]
    derived: list[Mover]
    inputs: list[Chart]


def _chart(old: Vintage, new: Vintage, changes: pd.DataFrame) -> Chart:
    """Old beside new, from a little before the first revised period."""
    name, rebased = str(changes["series"].iloc[0]), changes["rebased"].iloc[0]
    lines = {"new": new.bank[name], "old": old.bank[find_series(old.bank, name)]}
    if rebased:
        lines = {label: 100 * (line / line.shift() - 1) for label, line in lines.items()}
    start = changes["period"].min() - _LEAD_IN
    entry = new.catalogue[name.lower()]
    return Chart(
        f"{name}: {entry.description}".removesuffix(": "),
        {label: line[line.index >= start] for label, line in lines.items()},
        "Growth in per cent, since the series is rebased." if rebased else entry.unit,
    )


def _why(revision: Revision, name: str, period: pd.Period) -> Table | None:
    with suppress(NrbankError):
        split = revision.split(name, period)
        old, new, change = map(format_figure, (split.old, split.new, split.change))
        title = f"{name} {split.period} moved by {change}, from {old} to {new}"
        return Table(title, SPLIT_HEADER, split_rows(split, _CAUSES))
    return None


def revision_section(comparison: Comparison, new: Vintage) -> RevisionSection:
    old, diff = comparison.old, comparison.diff
    changes, revision = diff.changes, Revision(old, new)

    def most_moved(kind: str) -> list[pd.DataFrame]:
        names = changes["series"][changes["kind"] == kind].unique()[: _MOVERS[kind]]
        return [changes[changes["series"] == name] for name in names]

    derived = [
        Mover(_chart(old, new, own), _why(revision, *own[["series", "period"]].iloc[0]))
        for own in most_moved(DERIVED)
    ]
    inputs = [_chart(old, new, own) for own in most_moved(INPUT)]
    return RevisionSection(old.id, overview(diff), change_tables(diff, _ROWS), derived, inputs)
