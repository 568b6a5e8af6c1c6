"""The report of one build, passed or failed."""

from transforms.bank import spellings
from transforms.periods import format_periods
from transforms.recipes.derivation import Chart, Table
from warehouse.reports.pages import render
from warehouse.reports.revision_section import revision_section
from warehouse.reports.verdict import remarks, skipped_recipes, tally
from warehouse.revisions.comparison import Comparison
from warehouse.revisions.wording import losses
from warehouse.validation.findings import Finding
from warehouse.vintages.vintage import Vintage

# A page must stay usable when thousands of checks fail; validation.json keeps them all.
FINDINGS, BREACHES, RULES, CHARTS = 200, 80, 1000, 60


def _breaches(finding: Finding) -> Table:
    header = ("Period", "Left less right" if finding.is_identity else "Value", "Allowed")
    return Table("", header, [(b.period, b.value, b.allowed) for b in finding.breaches[:BREACHES]])


def _suspects(vintage: Vintage) -> list[Chart]:
    """A chart often shows at a glance what is wrong with a series."""
    names = spellings(vintage.bank.columns)
    keys = dict.fromkeys(finding.series.lower() for finding in vintage.validation.errors)
    shown = [names[key] for key in keys if key in names][:4]
    return [Chart(name, {name: vintage.bank[name]}) for name in shown]


def _provenance(vintage: Vintage) -> list[tuple[str, str]]:
    manifest = vintage.manifest
    return [
        ("Released", manifest["released"]),
        ("Loaded", manifest["loaded"]),
        ("Bank", f"{manifest['series']:,} series, {format_periods(vintage.bank.index)}"),
        ("Edition", manifest["edition"] or "none: own recipes"),
        ("Recipes", ", ".join(manifest["ran"])),
        ("Base year", str(vintage.base_year or "none")),
        ("Program", f"nrbank {manifest['program']}"),
        *(("Input", f"{o.name}, SHA-256 {o.sha256[:16]}, {o.received}") for o in vintage.origins),
    ]


def build_report(vintage: Vintage, comparison: Comparison | None) -> str:
    validation, derivation = vintage.validation, vintage.derivation
    return render(
        "report.html",
        title=f"nrbank: {'failed build' if validation.errors else vintage.id}",
        vintage=vintage,
        synthetic=vintage.synthetic,
        tally=tally(vintage),
        errors=validation.errors,
        warnings=validation.warnings,
        remarks=remarks(vintage) + (losses(comparison.diff) if comparison else []),
        limit=FINDINGS,
        breaches=_breaches,
        suspects=_suspects(vintage),
        skipped=skipped_recipes(vintage),
        revision=revision_section(comparison, vintage) if comparison else None,
        charts=derivation.charts[:CHARTS],
        tables=derivation.tables,
        rules=validation.rules[:RULES],
        provenance=_provenance(vintage),
    )
