"""A model as data: its equations, and the add-factor and dummy terms that their codes generate."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from transforms.bank import SeriesInfo, Values
from transforms.errors import InputError, did_you_mean
from transforms.language.tree import ONE, ZERO, Bin, Expr, call, var


@dataclass(frozen=True, slots=True)
class Equation:
    name: str
    core: Expr
    """The variable's level, with the left-side function undone but no generated term."""
    add_factor: str = ""
    """The prefix of the generated add-factor: J, JD, JR, or none."""
    exogenisable: bool = False
    """Whether the code generates D and Z."""
    kind: str = "main"
    """main; table (T), reverse (Y), which run after the solution; or predict (P), never run."""

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def generated(self) -> list[str]:
        """The names of the J, D and Z series, which count as 0 where the bank has no value."""
        prefixes = [self.add_factor, *"DZ" * self.exogenisable]
        return [prefix + self.name for prefix in prefixes if prefix]

    @property
    def expanded(self) -> Expr:
        """The right side with its generated terms."""
        level = self.core
        if self.add_factor:
            term = var(self.add_factor + self.name)
            level = level * (ONE + term) if self.add_factor == "JR" else level + term
        if self.exogenisable:
            dummy = var("D" + self.name)
            level = level * (ONE - dummy) + dummy * var("Z" + self.name)
        return level

    @property
    def fitted_add_factor(self) -> Expr:
        """The add-factor that makes the equation give the bank's value."""
        level = var(self.name)
        if self.add_factor != "JR":
            return level - self.core
        # No relative factor can move a zero, and Gekko reads the infinite one as 0.
        return call("recode", Bin("==", self.core, ZERO), ZERO, level / self.core - ONE)


@dataclass(frozen=True)
class Model:
    name: str
    equations: tuple[Equation, ...]
    info: Mapping[str, SeriesInfo] = field(default_factory=dict)
    """The variable list, by key."""
    warnings: tuple[str, ...] = ()

    @cached_property
    def by_key(self) -> dict[str, Equation]:
        return {equation.key: equation for equation in self.equations}

    def equation(self, name: str) -> Equation:
        if name.lower() not in self.by_key:
            hint = did_you_mean(name, (equation.name for equation in self.equations))
            raise InputError(f"the model {self.name} has no equation for {name}.{hint}")
        return self.by_key[name.lower()]


def zero_filled(
    series: Mapping[str, Values], names: Iterable[str], length: int
) -> dict[str, Values]:
    """Generated J, D and Z series by key: 0 where they are absent, missing or infinite."""
    return {
        key: np.nan_to_num(series.get(key, np.zeros(length)), posinf=0.0, neginf=0.0)
        for key in map(str.lower, names)
    }
