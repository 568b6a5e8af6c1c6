"""Compares two vintages cell by cell, and by growth where only the reference year moved."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from transforms.bank import Values, spellings
from transforms.errors import InputError, listing
from transforms.indices import infer_base_year, reference_years
from transforms.periods import per_year
from warehouse.vintages.vintage import ADD_FACTOR, DERIVED, INPUT, Vintage

# The defaults only keep rounding error out. Rebased figures are rounded anew, hence the last.
ABSOLUTE, RELATIVE, _GROWTH_NOISE = 1e-12, 1e-10, 1e-6
_ROUNDING = 1e-4
KINDS = (INPUT, DERIVED, ADD_FACTOR)


@dataclass(frozen=True)
class Rebase:
    old_year: int
    new_year: int
    series: list[str]


@dataclass(frozen=True)
class Diff:
    changes: pd.DataFrame
    """series, kind, period, old, new, relative, rebased; by kind, and largest first.

    `relative` is the change over the old size, or for a rebased series that in its growth factor.
    """
    new_periods: dict[str, list[pd.Period]] = field(default_factory=dict)
    lost_periods: dict[str, list[pd.Period]] = field(default_factory=dict)
    new_series: list[str] = field(default_factory=list)
    dropped_series: list[str] = field(default_factory=list)
    rebase: Rebase | None = None
    method_change: str = ""
    """A sentence, if the two vintages were not derived in the same way."""


def moved_reference(old: Vintage, new: Vintage) -> tuple[int, int] | None:
    """The old and new year, if the inputs' chained prices moved to another."""
    before, after = (infer_base_year(vintage.release.bank) for vintage in (old, new))
    return (before, after) if before and after and before != after else None


def _rebased(
    old: pd.DataFrame,
    new: pd.DataFrame,
    names: list[str],
    ratios: Values,
    moves: set[tuple[int, int]],
) -> NDArray[np.bool_]:
    """A series is rebased if its own reference year moved, or if it was rescaled as a whole."""
    before, after = reference_years(old), reference_years(new)
    moved = np.array([(before.get(n.lower()), after.get(n.lower())) in moves for n in names], bool)
    known = np.isfinite(ratios)
    typical = pd.DataFrame(ratios).where(known).median().fillna(1.0).to_numpy()
    alike = np.isclose(ratios, typical, rtol=_ROUNDING, atol=0).sum(axis=0)
    scaled = (2 * alike > known.sum(axis=0)) & (alike > 2) & (abs(typical - 1) > 2 * _ROUNDING)
    # A uniform revision of a series at current prices is a revision, though.
    values = {key[1:] for key in after if key.startswith("f")}
    result: NDArray[np.bool_] = moved | (scaled & [n.lower() not in values for n in names])
    return result


def _growth(values: Values) -> Values:
    return np.vstack([np.full((1, values.shape[1]), np.nan), values[1:] / values[:-1]])


def _periods_by_series(
    cells: NDArray[np.bool_], names: list[str], index: pd.Index
) -> dict[str, list[pd.Period]]:
    periods = list(index)
    return {
        names[column]: [periods[row] for row in np.flatnonzero(cells[:, column])]
        for column in np.flatnonzero(cells.any(axis=0))
    }


def _method_change(old: Vintage, new: Vintage) -> str:
    was, now = (vintage.manifest["edition"] or "own recipes" for vintage in (old, new))
    if was != now:
        return f"The method changed from {was} to {now}."
    files = sorted({name for name, _ in old.method.files.items() ^ new.method.files.items()})
    return f"The recipes changed: {listing(files)}." if files else ""


def compare(
    old: Vintage, new: Vintage, absolute: float = ABSOLUTE, relative: float = RELATIVE
) -> Diff:
    """A cell is listed if its change passes both thresholds."""
    if per_year(old.bank.index) != per_year(new.bank.index):
        raise InputError(f"Vintages {old.id} and {new.id} have different frequencies.")
    was, now = spellings(old.bank.columns), spellings(new.bank.columns)
    names = [name for key, name in now.items() if key in was]
    both = old.bank.index.union(new.bank.index)
    index = pd.period_range(both[0], both[-1])
    a = old.bank[[was[name.lower()] for name in names]].reindex(index).to_numpy()
    b = new.bank[names].reindex(index).to_numpy()
    moves = [moved_reference(old, new)]
    if old.base_year and new.base_year and old.base_year != new.base_year:
        moves.insert(0, (old.base_year, new.base_year))
    years = list(filter(None, moves))
    rebased = np.zeros(len(names), dtype=bool)
    with np.errstate(all="ignore"):
        if years:
            rebased = _rebased(old.bank, new.bank, names, b / a, set(years))
        growth = _growth(b) - _growth(a)
        size = np.where(rebased, growth, (b - a) / np.abs(a))
        amount = np.where(rebased, growth * a, b - a)
    floor = np.where(rebased, max(relative, _GROWTH_NOISE), relative)
    rows, columns = np.nonzero((np.abs(size) > floor) & (np.abs(amount) > absolute))
    kinds = np.array([KINDS.index(new.catalogue[name.lower()].kind) for name in names], dtype=int)
    order = np.lexsort((rows, columns, -np.abs(size[rows, columns]), kinds[columns]))
    rows, columns = rows[order], columns[order]
    changes = {
        "series": pd.Categorical.from_codes(columns, pd.Index(names)),
        "kind": pd.Categorical.from_codes(kinds[columns], pd.Index(KINDS)),
        "period": index[rows],
        "old": a[rows, columns],
        "new": b[rows, columns],
        "relative": size[rows, columns],
        "rebased": rebased[columns],
    }
    return Diff(
        pd.DataFrame(changes),
        _periods_by_series(np.isnan(a) & ~np.isnan(b), names, index),
        _periods_by_series(~np.isnan(a) & np.isnan(b), names, index),
        [name for key, name in now.items() if key not in was],
        [name for key, name in was.items() if key not in now],
        Rebase(*years[0], [names[i] for i in np.flatnonzero(rebased)]) if years else None,
        _method_change(old, new),
    )
