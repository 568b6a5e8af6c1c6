"""Splits a model file into its equations, its variable list and its blocks of Gekko commands."""

import re
from dataclasses import dataclass

from transforms.errors import InputError

# `()` starts a comment in PCIM, and `£` or `!` in ModelFlow. `trend()` is a call.
_COMMENT = re.compile(r"//.*|\(\)(?<!trend\(\)).*|£.*|!(?!=).*|/\*", re.IGNORECASE)
_BRACKET = re.compile(r"/\*|\*/")
_HEADING = re.compile(r"\n[^\S\n]*(varlist|runbefore|runafter)[^\S\n]*[$;]", re.IGNORECASE)
_FREQUENCY = re.compile(r"(?://|\(\))\s*freq:\s*([aqm])", re.IGNORECASE)


@dataclass(frozen=True)
class Sections:
    equations: str
    """Comments are blanked out, so that lines and columns are those of the file."""
    others: dict[str, str]
    """By heading, in lower case."""
    per_year: int | None


def split_sections(text: str, name: str) -> Sections:
    # The line put in front lets a heading stand first in the file.
    text = "\n" + text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    kept: list[str] = []
    position, per_year = 0, None
    heading = _HEADING.search(text)
    while comment := _COMMENT.search(text, position, heading.start() if heading else len(text)):
        start = comment.start()
        stop = _end_of_block_comment(text, start, name) if comment[0] == "/*" else comment.end()
        kept += text[position:start], re.sub(r"[^\n]", " ", text[start:stop])
        position = stop
        if stated := _FREQUENCY.match(comment[0]):
            per_year = {"a": 1, "q": 4, "m": 12}[stated[1].lower()]
        if heading and heading.start() < stop:
            heading = _HEADING.search(text, stop)
    end = heading.start() if heading else len(text)
    _, *parts = _HEADING.split(text[end:])
    others: dict[str, str] = {}
    for title, body in zip(parts[::2], parts[1::2], strict=True):
        others[title.lower()] = others.get(title.lower(), "") + body
    return Sections("".join([*kept, text[position:end]])[1:], others, per_year)


def _end_of_block_comment(text: str, start: int, name: str) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "/*" else -1
        if depth == 0:
            return bracket.end()
    line = text.count("\n", 0, start)
    raise InputError(f"{name}, line {line}: this comment is never closed with */.")
