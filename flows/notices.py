"""Warnings and progress, in lines that suit a log as well as a terminal."""

import logging
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

log = logging.getLogger("nrbank")
T = TypeVar("T")
_SECONDS_BETWEEN_LINES = 2


def warn(remarks: Iterable[str], at_most: int | None = None) -> None:
    distinct = list(dict.fromkeys(remarks))
    shown = distinct[:at_most]
    for remark in shown:
        log.warning("warning: %s", remark)
    if len(shown) < len(distinct):
        log.warning("warning: %d more are not shown.", len(distinct) - len(shown))


def with_progress(items: Sequence[T], done: str) -> Iterator[T]:
    last = time.monotonic()
    for number, item in enumerate(items, 1):
        yield item
        if time.monotonic() - last > _SECONDS_BETWEEN_LINES:
            log.info("%s of %s %s.", f"{number:,}", f"{len(items):,}", done)
            last = time.monotonic()
