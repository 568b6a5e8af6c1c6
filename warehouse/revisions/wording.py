"""A diff in sentences and tables, the same in the terminal and in the report."""

import pandas as pd

from transforms.errors import listing
from transforms.periods import format_period, format_periods
from transforms.recipes.derivation import Table
from warehouse.revisions.diff import KINDS, Diff

_TITLES = dict(zip(KINDS, ("Inputs", "Derived series", "Add-factors"), strict=True))


def _grouped(periods: dict[str, list[pd.Period]]) -> str:
    groups: dict[tuple[pd.Period, ...], list[str]] = {}
    for name, own in periods.items():
        groups.setdefault(tuple(own), []).append(name)
    texts = [f"{format_periods(own)} ({listing(names, 5)})" for own, names in groups.items()]
    return listing(texts, 5)


def losses(diff: Diff) -> list[str]:
    """What the newer vintage lacks, which the user must not overlook."""
    lines = [f"Dropped series: {listing(diff.dropped_series, 12)}."] if diff.dropped_series else []
    return lines + ([f"Figures gone: {_grouped(diff.lost_periods)}."] if diff.lost_periods else [])


def overview(diff: Diff) -> list[str]:
    changes, lines = diff.changes, [diff.method_change] if diff.method_change else []
    if diff.rebase:
        lines.append(
            f"Rebase from {diff.rebase.old_year} to {diff.rebase.new_year} prices. Growth rates "
            f"are compared for {listing(diff.rebase.series) or 'no series'}."
        )
    if len(changes):
        periods = format_periods(changes["period"].unique())
        count = changes["series"].nunique()
        lines.append(f"Revised: {len(changes):,} figures of {count:,} series, in {periods}.")
    else:
        lines.append("No figure is revised.")
    if diff.new_periods:
        lines.append(f"New periods: {_grouped(diff.new_periods)}.")
    if diff.new_series:
        lines.append(f"New series: {listing(diff.new_series, 12)}.")
    return lines


def change_tables(diff: Diff, limit: int | None) -> list[Table]:
    """The largest changes of each kind of series."""
    tables = []
    for kind, title in _TITLES.items():
        changes = diff.changes[diff.changes["kind"] == kind]
        shown = changes.iloc[:limit][["series", "period", "old", "new", "relative", "rebased"]]
        rows: list[tuple[str | float, ...]] = [
            (
                *(name, format_period(period), old, new),
                "rebased" if rebased else new - old,
                f"{100 * relative:+.3g} " + ("points of growth" if rebased else "%"),
            )
            for name, period, old, new, relative, rebased in shown.itertuples(index=False)
        ]
        if rows:
            note = f"The {len(rows)} largest of {len(changes):,}." * (len(rows) < len(changes))
            header = ("Series", "Period", "Old", "New", "Change", "Relative")
            tables.append(Table(title, header, rows, note))
    return tables
