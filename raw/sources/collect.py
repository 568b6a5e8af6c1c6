"""From the series that a sources file asks for to their figures."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date
from typing import Protocol

import numpy as np
import pandas as pd

from raw.formats.dataset import Dataset
from raw.formats.period_labels import frequency_of
from raw.formats.text import naming
from raw.landing import Landing
from raw.sources.config import Selection, SeriesSpec, Source, Term
from raw.sources.delivery import Delivery, Found
from raw.sources.saved import SavedTable
from transforms.bank import SeriesInfo
from transforms.errors import InputError
from transforms.periods import format_periods


class Table(Protocol):
    """A saved download or a service's table."""

    title: str
    released: date | None
    deliveries: list[Delivery]

    def check(self, term: Term, column: str) -> Term: ...
    def fetch(self, terms: Iterable[Term]) -> None: ...
    def get(self, term: Term) -> Found: ...


@dataclass(frozen=True)
class Collected:
    """One series, and the deliveries behind it. The first gave its cells, or their numerators."""

    dataset: Dataset
    deliveries: list[Delivery]


@dataclass(frozen=True)
class _Checked:
    source: Source
    table: Table
    terms: list[Term]

    @property
    def found(self) -> list[Found]:
        return [self.table.get(term) for term in self.terms]

    @property
    def text(self) -> str:
        """`StatBank NABP10: TRANSAKT=D1D, BRANCHE=VMEMO`, with `+` between codes that are added."""
        parts = []
        for pairs in zip(*self.terms, strict=True):
            codes = "+".join(dict.fromkeys(code for _, code in pairs))
            parts.append(f"{pairs[0][0]}={codes}" if pairs[0][0] else codes)
        return f"{self.table.title}: {', '.join(parts)}".removesuffix(": ")

    def total(self) -> "pd.Series[float]":
        """The sum, which is missing wherever one of its parts is."""
        first, *rest = (found.values for found in self.found)
        values = sum(rest, first)
        if self.source.first is not None:
            values = values[pd.PeriodIndex(values.index).end_time >= self.source.first.start_time]
        if values.empty:
            raise InputError(f"{self.table.title} ends before the period that `from` gives.")
        return values


def _open_tables(
    sources: Iterable[Source], landing: Landing, force: bool, stack: ExitStack
) -> dict[Source, Table]:
    distinct = list(dict.fromkeys(sources))
    tables: dict[Source, Table] = {s: SavedTable(s, s.file) for s in distinct if s.file}
    if remote := [source for source in distinct if source.file is None]:
        from raw.sources.remote import RemoteTable
        from raw.sources.transport import connect

        client = stack.enter_context(connect())
        tables |= {source: RemoteTable(source, client, landing, force) for source in remote}
    return tables


def _check(name: str, selection: Selection, table: Table) -> _Checked:
    with naming(f"series {name}, {table.title}"):
        terms = [table.check(term, selection.column) for term in selection.terms]
        if len(set(terms)) < len(terms) and not selection.column:
            raise InputError("the sum holds one series twice.")
    return _Checked(selection.source, table, list(dict.fromkeys(terms)))


def _describe(spec: SeriesSpec, parts: Sequence[_Checked]) -> SeriesInfo:
    labels = (" + ".join(found.info.description for found in part.found) for part in parts)
    units = [part.found[0].info.unit for part in parts]
    unit = " per ".join(units) if all(units) else ""
    if unit and abs(spec.scale) != 1:
        unit = f"{unit}, multiplied by {abs(spec.scale):g}"
    source = " / ".join(part.text for part in parts)
    if spec.scale != 1:
        source += f"; multiplied by {spec.scale:g}"
    description = " / ".join(filter(None, (label.strip(" +") for label in labels)))
    return SeriesInfo(spec.description or description, spec.unit or unit, source)


def _compute(spec: SeriesSpec, parts: Sequence[_Checked]) -> Collected:
    found = [one for part in parts for one in part.found]
    notes = [note for one in found for note in one.dataset.notes]
    values, *divisors = (part.total() for part in parts)
    for divisor in divisors:
        if frequency_of(divisor.index[0]) != frequency_of(values.index[0]):
            raise InputError("its two selections have different frequencies.")
        if (zero := divisor == 0).any():
            zeros = format_periods(divisor.index[zero])
            notes.append(f"{spec.name} is missing in {zeros}, where its divisor is zero.")
        values = values / divisor.mask(zero)
    # Dividing by 1000 gives the nearest float to the decimal result; multiplying by 0.001 may not.
    inverse = 1 / spec.scale
    values = values / inverse if inverse.is_integer() else values * spec.scale
    if np.isinf(values).any():
        raise InputError("its scale makes it too large to hold.")
    if values.isna().all():
        notes.append(f"{spec.name} has no figures in {parts[0].text}.")
    span = pd.period_range(values.index.min(), values.index.max())
    stamps = [*(part.table.released for part in parts), *(one.dataset.released for one in found)]
    dataset = Dataset(
        bank=(values.reindex(span) + 0.0).to_frame(spec.name),
        info={spec.name.lower(): _describe(spec, parts)},
        released=max(filter(None, stamps), default=None),
        notes=tuple(notes),
        synthetic=any(one.dataset.synthetic for one in found),
    )
    return Collected(dataset, [one.delivery for one in found])


def collect(
    specs: Sequence[SeriesSpec], landing: Landing, force: bool
) -> tuple[list[Collected], list[Delivery]]:
    """Each series, and all that was delivered. Every selection is checked before any download."""
    selections = [[s for s in (spec.selection, spec.per) if s] for spec in specs]
    with ExitStack() as stack:
        tables = _open_tables((s.source for own in selections for s in own), landing, force, stack)
        checked = [
            [_check(spec.name, selection, tables[selection.source]) for selection in own]
            for spec, own in zip(specs, selections, strict=True)
        ]
        for table in tables.values():
            table.fetch(t for own in checked for p in own if p.table is table for t in p.terms)
    series = []
    for spec, parts in zip(specs, checked, strict=True):
        with naming(f"series {spec.name}"):
            series.append(_compute(spec, parts))
    return series, [delivery for table in tables.values() for delivery in table.deliveries]
