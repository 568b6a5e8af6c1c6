"""Naming and describing a table's series from the labels along its edges."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from raw.formats.dataset import Category
from raw.formats.headings import ANNOTATIONS, Role, role_of
from raw.formats.names import is_name, name_series
from transforms.bank import SeriesInfo

Labels = tuple[str, ...]
_WORD = re.compile(r"[A-Z]?[a-z]+")
_WITH_UNIT = re.compile(r"(?P<name>[A-Za-z_]\w*)(?: ?[(\[](?P<unit>[^()\[\]]*)[)\]])?", re.ASCII)
_BRACKETED = re.compile(r"\(([^()]*)\)|\[(.*)\]")


class Named(NamedTuple):
    """The names of a table's series, and by key what else its labels say."""

    names: list[str]
    info: dict[str, SeriesInfo]
    categories: dict[str, tuple[Category, ...]]


def _tells_apart(series: Sequence[Labels], levels: Sequence[int]) -> bool:
    return len({tuple(labels[n].lower() for n in levels) for labels in series}) == len(series)


def _level_of_names(headings: Labels, series: Sequence[Labels], is_coded: bool) -> int | None:
    """The level that holds a model's own names, so that the others merely describe."""
    found: list[int] = []
    words: list[int] = []
    # A cube's labels repeat; where none do, a name stands beside its description.
    is_list = all(_tells_apart(series, [level]) for level in range(len(headings)))
    for level, heading in enumerate(headings):
        labels = [labels[level] for labels in series]
        if not all(map(is_name, labels)) or not _tells_apart(series, [level]):
            continue
        if role_of(heading) is Role.NAME:
            return level
        # `Men` and `Women` are categories; `Ywo1` and `fCp` are names.
        if len(series) > 1 and not is_coded:
            (words if all(map(_WORD.fullmatch, labels)) else found).append(level)
    return next(iter(found + (words if is_list else [])), None)


def _naming_levels(headings: Labels, series: Sequence[Labels], is_coded: bool) -> list[int]:
    everything = list(range(len(headings)))
    if len(headings) == 1:
        return everything
    if (level := _level_of_names(headings, series, is_coded)) is not None:
        return [level]
    plain = [n for n in everything if role_of(headings[n]) not in ANNOTATIONS]
    return plain if plain and not is_coded and _tells_apart(series, plain) else everything


def _describe(roles: list[Role | None], labels: Labels, name: str, table: SeriesInfo) -> SeriesInfo:
    words, unit, source = [], table.unit, table.source
    for role, label in zip(roles, labels, strict=True):
        bracketed = _BRACKETED.fullmatch(label)
        if bracketed or role is Role.UNIT:
            unit = (bracketed[1] or bracketed[2] or "") if bracketed else label or unit
        elif role is Role.SOURCE:
            source = label or source
        elif label and label != name:
            words.append(label)
    return SeriesInfo(", ".join(words), unit, source)


def _units_by_name(series: Sequence[Labels]) -> dict[str, str]:
    """Nothing, unless each label is a name of its own, perhaps with a unit: `Ywo1 (m DKK)`."""
    parts = [found for (label,) in series if (found := _WITH_UNIT.fullmatch(label))]
    if len({found["name"].lower() for found in parts}) < len(series):
        return {}
    return {found["name"]: found["unit"] or "" for found in parts}


def name_table(
    headings: Labels, series: Sequence[Labels], table: SeriesInfo, is_coded: bool
) -> Named:
    """`table` has the whole table's unit and title. `is_coded`: every level is a variable."""
    if len(headings) == 1 and all(is_name(label) for (label,) in series) and not is_coded:
        names = [label for (label,) in series]
        return Named(names, {name.lower(): table for name in names if table.unit}, {})
    categories = [
        tuple(Category(heading, text, text) for heading, text in zip(headings, labels, strict=True))
        for labels in series
    ]
    if len(headings) == 1 and not is_coded and (units := _units_by_name(series)):
        info = {n.lower(): replace(table, unit=unit or table.unit) for n, unit in units.items()}
        return Named(list(units), info, dict(zip(info, categories, strict=True)))
    levels = _naming_levels(headings, series, is_coded)
    names = name_series([[parts[level] for level in levels] for parts in categories])
    roles = [role_of(heading) for heading in headings]
    info = {
        name.lower(): _describe(roles, labels, name, table)
        for name, labels in zip(names, series, strict=True)
    }
    return Named(names, info, dict(zip(info, categories, strict=True)))
