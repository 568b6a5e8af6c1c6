"""A new vintage beside the one before it."""

import logging
from dataclasses import dataclass

from transforms.errors import NrbankError
from warehouse.revisions.diff import Diff, compare
from warehouse.vintages.vintage import Vintage

log = logging.getLogger("nrbank")


@dataclass(frozen=True)
class Comparison:
    old: Vintage
    diff: Diff


def comparison_with_previous(old: Vintage | None, new: Vintage) -> Comparison | None:
    """A damaged or unlike predecessor must not stand in the way of a good vintage."""
    try:
        return Comparison(old, compare(old, new)) if old else None
    except NrbankError as error:
        log.warning("warning: there is no comparison with the previous vintage. %s", error)
        return None
