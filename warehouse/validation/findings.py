"""The outcome of validation, in the economist's terms: which rule, series and periods."""

import math
from dataclasses import dataclass, field
from typing import Any

from transforms.figures import format_figure
from transforms.periods import format_periods, parse_period
from transforms.recipes.steps import ERROR


@dataclass(frozen=True)
class Breach:
    period: str
    value: float
    low: float
    high: float

    @property
    def allowed(self) -> str:
        low, high = (format_figure(0.0 if abs(b) < 1e-300 else b, 4) for b in (self.low, self.high))
        if math.isinf(self.low):
            return "any figure" if math.isinf(self.high) else f"up to {high}"
        return f"from {low}" if math.isinf(self.high) else f"{low} to {high}"


@dataclass(frozen=True)
class Finding:
    """One check that did not hold. With no breaches, it could not be made in any period."""

    severity: str
    stage: str
    series: str
    rule: str
    reason: str
    is_identity: bool
    breaches: tuple[Breach, ...]

    @property
    def periods(self) -> str:
        return format_periods(parse_period(breach.period) for breach in self.breaches)

    @property
    def headline(self) -> str:
        return f"{self.series} {self.periods}".strip()

    @property
    def detail(self) -> str:
        if not self.breaches:
            return f"'{self.rule}' could not be checked: its series have no figures where needed."
        first = self.breaches[0]
        if math.isnan(first.value):
            return f"'{self.rule}' does not hold: {first.period} has no figure."
        verb = "the sides differ by" if self.is_identity else "the value is"
        figure = format_figure(first.value)
        return f"'{self.rule}' does not hold: in {first.period} {verb} {figure}."

    def __str__(self) -> str:
        return f"{self.headline}: {self.detail} {self.reason}".strip()


@dataclass(frozen=True)
class Validation:
    findings: tuple[Finding, ...]
    rules: tuple[tuple[str, str, str, int], ...]
    """Each check's stage, severity and rule, and how many figures it covered."""
    suites: list[dict[str, Any]] = field(default_factory=list)
    """Each suite's expectations and their results, as Great Expectations gave them."""

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == ERROR]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity != ERROR]

    @property
    def figures(self) -> int:
        return sum(count for *_, count in self.rules)

    def to_record(self) -> dict[str, Any]:
        """Strict JSON has no NaN or infinity, so a breach's figures are kept as text."""
        findings = [
            vars(finding)
            | {"breaches": [list(map(str, vars(b).values())) for b in finding.breaches]}
            for finding in self.findings
        ]
        return {"findings": findings, "rules": self.rules, "suites": self.suites}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Validation":
        def finding(fields: dict[str, Any]) -> Finding:
            breaches = tuple(Breach(p, *map(float, figures)) for p, *figures in fields["breaches"])
            return Finding(**{**fields, "breaches": breaches})

        findings = tuple(map(finding, record["findings"]))
        return cls(findings, tuple(map(tuple, record["rules"])), record["suites"])
