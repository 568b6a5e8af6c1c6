"""The order in which a period's equations are solved: recursive parts and simultaneous blocks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from transforms.models.graphs import components, feedback_set
from transforms.models.model import Model


@dataclass(frozen=True)
class Block:
    """Equations, by the name on their left side, in solving order."""

    names: tuple[str, ...]
    feedback: tuple[str, ...] = ()
    """The last of `names`: given these, the others follow in turn. Empty in a recursive part."""


def blocks(model: Model, goals: Sequence[str] = (), means: Sequence[str] = ()) -> list[Block]:
    """The solved equations in order. A goal's equation determines one of the means instead."""
    equations = model.of_kind("main")
    number = {equation.key: i for i, equation in enumerate(equations)}
    seeking = [number.pop(goal.lower()) for goal in goals]
    number |= zip(map(str.lower, means), seeking, strict=True)
    edges = {
        i: [number[s.key] for s in model.reads[e.key] if s.key in number and s.is_current]
        for i, e in enumerate(equations)
    }
    for i in seeking:  # Which mean serves which goal is not known, so all are solved together.
        edges[i] += seeking
    parts = _outer_parts_apart(components(edges), edges)
    ordered = []
    for simultaneous, run in groupby(parts, lambda part: _is_cyclic(part, edges)):
        if simultaneous:
            ordered += [_cut_open(part, edges) for part in run]
        else:
            ordered.append(([node for (node,) in run], []))
    return [Block(*(tuple(equations[i].name for i in nodes) for nodes in pair)) for pair in ordered]


def _is_cyclic(part: list[int], edges: dict[int, list[int]]) -> bool:
    return len(part) > 1 or part[0] in edges[part[0]]


def _outer_parts_apart(parts: list[list[int]], edges: dict[int, list[int]]) -> list[list[int]]:
    """First all that needs no block, and last all that no block needs."""
    late: set[int] = set()
    for part in parts:
        if _is_cyclic(part, edges) or not late.isdisjoint(edges[part[0]]):
            late.update(part)
    needed: set[int] = set()
    for part in reversed(parts):
        if _is_cyclic(part, edges) or part[0] in needed:
            needed.update(*(edges[node] for node in part))
    return sorted(parts, key=lambda p: 0 if p[0] not in late else 1 if p[0] in needed else 2)


def _cut_open(part: list[int], edges: dict[int, list[int]]) -> tuple[list[int], list[int]]:
    inner = {node: edges[node] for node in part}
    feedback = feedback_set(inner)
    for node in feedback:
        del inner[node]
    return [node for (node,) in components(inner)] + feedback, feedback
