"""A build's outcome in sentences, the same in the terminal and in the report."""

from transforms.errors import listing
from warehouse.vintages.vintage import Vintage


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"


def remarks(vintage: Vintage) -> list[str]:
    """The warnings that come from readers and recipes rather than from checks."""
    return list(dict.fromkeys([*vintage.manifest["input_notes"], *vintage.manifest["warnings"]]))


def tally(vintage: Vintage) -> str:
    validation = vintage.validation
    warnings = len(validation.warnings) + len(remarks(vintage))
    return (
        f"{len(validation.rules):,} checks of {validation.figures:,} figures: "
        f"{counted(len(validation.errors), 'error')}, {counted(warnings, 'warning')}."
    )


def skipped_recipes(vintage: Vintage) -> list[str]:
    return [
        f"Skipped {recipe.removesuffix('.gcm')}: the inputs lack {listing(absent, 12)}."
        for recipe, absent in vintage.manifest["skipped"].items()
    ]
