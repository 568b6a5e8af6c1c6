"""What a run of recipes notices about its inputs, and warns of."""

import numpy as np
import pandas as pd

from transforms.bank import spellings
from transforms.errors import listing
from transforms.indices import annual_totals, price_agreement, volume_pairs
from transforms.periods import format_period
from transforms.recipes.derivation import Derivation
from transforms.recipes.executor import Executor
from transforms.recipes.steps import Recipe

# A volume this many times its value in the base year, or this fraction, is in another unit.
_FAR = 5


def ragged_ends(recipe: Recipe, executor: Executor) -> list[str]:
    """Inputs may start at different times, but one that ends early has likely lost a figure."""
    ends = {
        name: int(np.flatnonzero(~np.isnan(executor.arrays[key])).max(initial=0))
        for key, name in recipe.inputs.items()
        if key in executor.untouched
    }
    index, last = executor.scope.index, max(ends.values(), default=0)
    return [
        f"{name} ends in {format_period(index[end])}, while other inputs reach "
        f"{format_period(index[last])}. What is derived from it ends there too."
        for name, end in ends.items()
        if end < last
    ]


def remarks_on_inputs(bank: pd.DataFrame, result: Derivation, untouched: set[str]) -> list[str]:
    remarks = []
    written = [name for key, name in spellings(bank.columns).items() if key not in untouched]
    old, new = bank[written].to_numpy(), result.bank.loc[bank.index, written].to_numpy()
    differs = (~np.isnan(old) & ~np.isclose(old, new, rtol=1e-9, atol=1e-12)).any(axis=0)
    if replaced := [name for name, changed in zip(written, differs, strict=True) if changed]:
        remarks.append(f"The recipes replaced input figures of {listing(replaced)}.")
    return remarks + (_remarks_on_prices(bank, result.base_year) if result.base_year else [])


def _remarks_on_prices(bank: pd.DataFrame, base_year: int) -> list[str]:
    """Volumes whose price index will not be 1 in the base year."""
    pairs, totals = volume_pairs(bank), annual_totals(bank)
    if not pairs or base_year not in totals.index:
        return []
    agreement, base = price_agreement(bank), totals[totals.index == base_year]
    with np.errstate(all="ignore"):
        prices = base[list(pairs.values())].to_numpy()[0] / base[list(pairs)].to_numpy()[0]
    here, anywhere = agreement[agreement.index == base_year].any(), agreement.any()
    # Capital stocks are valued at the year's end, so they agree in no year, but come near.
    is_far = np.isfinite(prices) & (prices > 0) & ((prices < 1 / _FAR) | (prices > _FAR))
    mismatched = ~anywhere & is_far
    elsewhere = ~here & ~mismatched & (anywhere | (~np.isnan(prices) & (not here.any())))
    remarks = []
    if others := list(agreement.columns[elsewhere]):
        remarks.append(
            f"The chained prices of {listing(others)} refer to another year than the base "
            f"year, {base_year}. Inputs are kept as they came."
        )
    if others := list(agreement.columns[mismatched]):
        remarks.append(
            f"In the base year, {base_year}, a volume should equal its value, but these differ "
            f"more than {_FAR} times: {listing(f'{name} and {pairs[name]}' for name in others)}. "
            "Are they in the same unit? Inputs are kept as they came."
        )
    return remarks
