"""Fills in the HTML templates. Everything is escaped, so users' text stays text."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from transforms.figures import format_figure
from transforms.recipes.derivation import Chart, Table
from warehouse.reports.charts import draw


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("warehouse.reports", encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": format_figure, "draw": draw}
    return environment


def render(template: str, **content: object) -> str:
    return _environment().get_template(template).render(content)


def chart_page(
    title: str,
    charts: Sequence[Chart],
    *,
    tables: Sequence[Table] = (),
    note: str = "",
    synthetic: bool = False,
) -> str:
    """A page of tables and charts, such as a simulation's or a regression's."""
    return render(
        "charts.html", title=title, charts=charts, tables=tables, note=note, synthetic=synthetic
    )
