"""The list of vintages."""

from collections.abc import Collection, Sequence

from warehouse.reports.pages import render
from warehouse.vintages.listing import list_vintages
from warehouse.vintages.store import Store


def index_page(store: Store, reports: Collection[str], failed: Sequence[str]) -> str:
    """`reports` names the pages that exist, and `failed` those of failed builds."""
    vintages = list_vintages(store)[::-1]
    return render(
        "index.html",
        title="nrbank: vintages",
        synthetic=any(vintage.current and vintage.synthetic for vintage in vintages),
        vintages=vintages,
        reports=reports,
        failed=failed,
    )
