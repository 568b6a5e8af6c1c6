"""Traces a number to its source cells, as a tree that folds chains and repeats."""

import math
from dataclasses import dataclass, field

import pandas as pd

from transforms.bank import find_series, spellings
from transforms.errors import InputError, listing
from transforms.figures import format_figure
from transforms.language.printing import to_text
from transforms.language.tree import Expr
from transforms.lineage.graph import Cell, Chain, Formula, Graph, deep_recursion
from transforms.periods import format_period, format_periods
from transforms.recipes.steps import visible_name
from transforms.release import Release
from warehouse.vintages.vintage import Vintage

_DEEPEST, _SCREEN = 8, 40


@dataclass
class Branch:
    series: str
    period: str
    value: float
    formula: str = ""
    workings: list[str] = field(default_factory=list)
    """The formula with its values filled in."""
    where: str = ""
    """A recipe and line, or a source cell's file."""
    folded: str = ""
    """Why its parts are not shown."""
    parts: list["Branch"] = field(default_factory=list)


@dataclass(frozen=True)
class Trace:
    tree: Branch
    sources: list[Branch]
    """Every source cell that the formulas read, folded or not."""


class _Tracer:
    def __init__(self, release: Release, graph: Graph, depth: int | None) -> None:
        self.release, self.graph, self.depth = release, graph, depth
        self.names = spellings(self.release.bank.columns)
        self.shown: set[Cell] = set()

    def label(self, ordinal: int) -> str:
        return format_period(self.graph.period(ordinal))

    def source(self, name: str, ordinal: int, node: int) -> Branch:
        value, bank = self.graph.values[node], self.release.bank
        name = self.names.get(name.lower(), name)
        file = "not in the inputs"
        if not math.isnan(value):
            cell = ordinal - bank.index[0].ordinal, bank.columns.get_loc(name)
            file = self.release.origins[int(self.release.cell_origins[cell])].name
        return Branch(name, self.label(ordinal), value, where=file)

    def branch(self, cell: Cell, level: int, parent: Cell | None = None) -> Branch:
        if cell.write is None or cell.formula is None:
            return self.source(cell.name, cell.ordinal, cell.node)
        step = cell.write.step
        name = visible_name(cell.name)
        branch = Branch(name, self.label(cell.ordinal), self.graph.values[cell.node], step.formula)
        branch.where = step.passage.where.rpartition(", column")[0]
        if cell in self.shown:
            branch.folded = "as above"
        elif self.depth is not None and parent and parent.write is cell.write:
            branch.folded = "by the same formula"
        elif self.depth is not None and level >= self.depth:
            branch.folded = "--all shows more"
        else:
            self.shown.add(cell)
            cells = self._work(cell.formula, branch.workings, "=")
            ordered = sorted(dict.fromkeys(cells), key=lambda part: part.write is not None)
            branch.parts = [self.branch(part, level + 1, cell) for part in ordered]
        return branch

    def _work(self, formula: Formula, workings: list[str], lead: str) -> list[Cell]:
        def figure(expr: Expr) -> str | None:
            node = formula.parts.get(expr)
            return None if node is None else format_figure(self.graph.values[node])

        if not (formula.chains and formula.expr in formula.parts):
            workings.append(f"{lead} {to_text(formula.expr, figure)}")
        cells = list(formula.cells)
        for chain in formula.chains:
            workings.append(self._folded(chain))
            # The link nearest the period asked for stands for the others.
            for link in chain.links if self.depth is None else chain.links[-1:]:
                cells += self._work(link, workings, f"factor {self.label(link.ordinal)} =")
        return cells

    def _folded(self, chain: Chain) -> str:
        if not chain.links:
            return "chain: 1 in the base year"
        factors = [
            f"{format_figure(self.graph.values[link.node])} ({self.label(link.ordinal)})"
            for link in chain.links
        ]
        if len(factors) > 3:
            factors[1:-1] = [f"... {len(factors) - 2} more ..."]
        return "chain from the base year: " + (" / " if chain.backward else " * ").join(
            ["1", *factors]
        )


def trace(vintage: Vintage, name: str, period: pd.Period, *, fold: bool) -> Trace:
    """Folded, the tree goes as deep as fits a screen; else every level and link is written out."""
    name = find_series(vintage.bank, name)
    if period not in vintage.bank.index:
        span = format_periods(vintage.bank.index)
        raise InputError(f"The bank covers {span}, not {format_period(period)}.")
    graph = Graph(vintage.release.bank, vintage.derivation)
    cell = graph.cell(name, period)
    for depth in range(_DEEPEST, 0, -1) if fold else [None]:
        tracer = _Tracer(vintage.release, graph, depth)
        with deep_recursion():
            tree = tracer.branch(cell, 0)
        if fold and len(tree_lines(tree)) <= _SCREEN:
            break
    sources = sorted(graph.sources_under(cell.node).items())
    return Trace(tree, [tracer.source(key, ordinal, node) for (key, ordinal), node in sources])


def tree_lines(branch: Branch, seen: set[str] | None = None) -> list[str]:
    """The tree as indented text. A formula is spelt out once, and a file named once a level."""
    seen = set() if seen is None else seen
    head = f"{branch.series} {branch.period} = {format_figure(branch.value)}"
    if branch.folded:
        return [f"{head}  ({branch.folded})"]
    lines = [f"{head}  [{branch.where}]"]
    if branch.formula and branch.formula not in seen:
        seen.add(branch.formula)
        lines.append(f"  {branch.formula}")
    lines += [f"  {working}" for working in branch.workings]
    files: dict[str, list[str]] = {}
    for part in branch.parts:
        if not part.formula:
            figure = format_figure(part.value)
            files.setdefault(part.where, []).append(f"{part.series} {part.period} = {figure}")
    lines += [f"  from {file}: {listing(cells, 12)}" for file, cells in files.items()]
    for part in branch.parts:
        if part.formula:
            first, *rest = tree_lines(part, seen)
            lines += [f"  - {first}", *(f"    {line}" for line in rest)]
    return lines
