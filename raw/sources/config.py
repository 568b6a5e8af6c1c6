"""The sources file: which cell of which table feeds which series."""

import math
import tomllib
from dataclasses import dataclass, fields
from importlib.resources import files
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from raw.formats import limits
from raw.formats.dataset import CHOICES, ReadOptions
from raw.formats.names import is_name
from raw.formats.text import naming, read_text
from transforms.errors import InputError, did_you_mean, listing
from transforms.periods import parse_period

SERVICES = ("statbank", "pxweb")
Term = tuple[tuple[str, str], ...]
"""Pairs of variable and code that pick one series. The variable is empty where it has no name."""

Keys = dict[str, tuple[type, ...]]
_TEXT = (str,)
_READ_KEYS: Keys = {option.name: (str, int) for option in fields(ReadOptions)}
_COMMON_KEYS: Keys = {"select": (dict, list), "from": (str, int)}
_FILE_KEYS: Keys = {"file": _TEXT, **_COMMON_KEYS, **_READ_KEYS}
_SERVICE_KEYS: Keys = {
    **dict.fromkeys(("service", "table", "url", "language", "frequency"), _TEXT),
    "max_cells": (int,),
    **_COMMON_KEYS,
}
_CELL_KEYS: Keys = {"source": _TEXT, "select": (dict, list), "column": _TEXT}
_SERIES_KEYS: Keys = {
    **_CELL_KEYS,
    **dict.fromkeys(("description", "unit"), _TEXT),
    "per": (dict,),
    "scale": (int, float),
    "sign": (int,),
}
_KINDS = {str: "a text in quotes", int: "a number", dict: "a table, { ... }", list: "a list, [...]"}


@dataclass(frozen=True)
class Source:
    """A saved download, or else a table at a service."""

    name: str
    options: ReadOptions
    first: pd.Period | None = None
    file: Path | None = None
    service: str = ""
    table: str = ""
    url: str = ""
    language: str = "en"
    max_cells: int = 0


@dataclass(frozen=True)
class Selection:
    """The sum of one or more of a source's series."""

    source: Source
    terms: tuple[Term, ...]
    column: str = ""
    """A series' name in a file, in place of codes."""


@dataclass(frozen=True)
class SeriesSpec:
    """`scale * selection / per`, with the sign folded into the scale."""

    name: str
    selection: Selection
    per: Selection | None
    scale: float
    description: str
    unit: str


def builtin_sources() -> dict[str, str]:
    """The text of each built-in sources file, by name."""
    entries = sorted(files(__package__).joinpath("builtin").iterdir(), key=lambda e: e.name)
    return {
        entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8")
        for entry in entries
        if entry.name.endswith(".toml")
    }


def _checked(entry: Any, keys: Keys) -> dict[str, Any]:
    if not isinstance(entry, dict):
        raise InputError(f"this must be {_KINDS[dict]}.")
    for key, value in entry.items():
        if key not in keys:
            hint = did_you_mean(key, keys) or f" The keys are {listing(keys, 12)}."
            raise InputError(f"'{key}' is not a key here.{hint}")
        if type(value) not in keys[key]:
            raise InputError(f"{key} must be {_KINDS[keys[key][0]]}.")
    return entry


def _read_options(entry: dict[str, Any]) -> ReadOptions:
    options = {key: str(entry[key]) for key in _READ_KEYS if key in entry}
    for key in options.keys() & CHOICES.keys():
        options[key] = CHOICES[key].get(options[key], options[key])
        if options[key] not in CHOICES[key].values():
            raise InputError(f"{key} must be one of {listing(CHOICES[key])}.")
    return ReadOptions(**options)


def _source(name: str, entry: Any, folder: Path) -> Source:
    is_file = isinstance(entry, dict) and "file" in entry
    entry = _checked(entry, _FILE_KEYS if is_file else _SERVICE_KEYS)
    first = parse_period(entry["from"]) if "from" in entry else None
    if is_file:
        if "\0" in entry["file"]:
            raise InputError("file is not a file name.")
        return Source(name, _read_options(entry), first, folder / entry["file"])
    if entry.get("service") not in SERVICES or not entry.get("table"):
        raise InputError('give either a file, or a table and service = "statbank" or "pxweb".')
    if entry.get("max_cells", 1) < 1:
        raise InputError("max_cells must be positive.")
    given = {key: entry[key] for key in _SERVICE_KEYS if key in entry and key not in _FILE_KEYS}
    return Source(name, _read_options(entry), first, **given)


def _choices(select: Any) -> list[tuple[str, list[str]]]:
    """Each variable with the codes to add up."""
    pairs = select.items() if isinstance(select, dict) else (("", label) for label in select)
    choices = [(key, value if isinstance(value, list) else [value]) for key, value in pairs]
    for variable, codes in choices:
        if not codes or any(type(code) not in (str, int) for code in codes):
            raise InputError(f"select {variable}: give a code in quotes, or a list of them.")
        if len({str(code).lower() for code in codes}) < len(codes):
            raise InputError(f"select {variable}: a code is listed twice.")
    return [(variable, [str(code) for code in codes]) for variable, codes in choices]


def _selection(entry: dict[str, Any], sources: dict[str, tuple[Source, Any]]) -> Selection:
    name = entry.get("source", next(iter(sources)) if len(sources) == 1 else "")
    if name not in sources:
        fault = f"there is no source '{name}'" if name else "it names no source"
        raise InputError(f"{fault}.{did_you_mean(name, sources)} Define it as [sources.NAME].")
    source, shared = sources[name]
    if "column" in entry and (source.file is None or "select" in entry):
        raise InputError("column picks a series of a file by name, and goes without select.")
    own = _choices(entry.get("select", {}))
    overridden = {variable.lower() for variable, _ in own if variable}
    choices = [c for c in _choices(shared) if c[0].lower() not in overridden] + own
    limits.check_series(math.prod(len(codes) for _, codes in choices))
    terms = product(*([(variable, code) for code in codes] for variable, codes in choices))
    return Selection(source, tuple(terms), entry.get("column", ""))


def _series(name: str, entry: Any, sources: dict[str, tuple[Source, Any]]) -> SeriesSpec:
    entry = _checked(entry, _SERIES_KEYS)
    if not is_name(name):
        raise InputError("a name has letters a-z, digits and _, and does not start with a digit.")
    scale, sign = entry.get("scale", 1), entry.get("sign", 1)
    if sign not in (1, -1) or not 0 < abs(scale) < 1e100:
        raise InputError("sign must be 1 or -1, and scale a number other than 0.")
    selection, per = _selection(entry, sources), None
    if "per" in entry:
        per = _selection(
            {"source": selection.source.name} | _checked(entry["per"], _CELL_KEYS), sources
        )
    description, unit = entry.get("description", ""), entry.get("unit", "")
    return SeriesSpec(name, selection, per, float(scale * sign), description, unit)


def _parse(text: str) -> dict[str, Any]:
    if len(text) > limits.SOURCES_BYTES:
        raise InputError(f"it is larger than the limit of {limits.SOURCES_BYTES // 2**20} MB.")
    try:
        document = tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"it is not valid TOML: {error}.") from None
    except RecursionError:
        raise InputError("it is nested far too deeply.") from None
    return _checked(document, {"include": (list, str), "sources": (dict,), "series": (dict,)})


def _with_includes(document: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The file's own entries over those of the built-in files that it includes."""
    names = document.get("include", [])
    included = [
        _with_includes(_parse(_builtin(n))) for n in ([names] if isinstance(names, str) else names)
    ]
    merged: dict[str, dict[str, Any]] = {"sources": {}, "series": {}}
    for part in (*included, document):
        own = {name.lower() for name in part.get("series", {})}
        if len(own) < len(part.get("series", {})):
            raise InputError("it defines a series twice; names ignore case.")
        kept = {name: entry for name, entry in merged["series"].items() if name.lower() not in own}
        merged["series"] = kept | part.get("series", {})
        merged["sources"] |= part.get("sources", {})
    return merged


def _builtin(name: object) -> str:
    texts = builtin_sources()
    if str(name).lower() not in texts:
        raise InputError(f"'{name}' is not one of the built-in sources: {listing(texts)}.")
    return texts[str(name).lower()]


def load_sources(sources: Path | str) -> list[SeriesSpec]:
    """The series of a sources file, or of the built-in one that a str names."""
    text = read_text(sources) if isinstance(sources, Path) else _builtin(sources)
    folder = sources.parent if isinstance(sources, Path) else Path()
    with naming(sources):
        document = _with_includes(_parse(text))
    known = {}
    for name, entry in document["sources"].items():
        with naming(f"{sources}, source {name}"):
            known[name] = _source(name, entry, folder), entry.get("select", {})
    specs = []
    for name, entry in document["series"].items():
        with naming(f"{sources}, series {name}"):
            specs.append(_series(name, entry, known))
    if not specs:
        raise InputError(f"{sources} defines no series. Add a [series.NAME] table.")
    return specs
