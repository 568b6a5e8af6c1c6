"""Random expression trees, and a small bank to evaluate them on."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from transforms.language.evaluate import Scope, evaluate
from transforms.language.parser import parse_expression
from transforms.language.tree import Bin, Call, Neg, Num, var

NAMES = ("a", "b", "x")
ARITHMETIC = ("+", "-", "*", "/", "**")
OPERATORS = (*ARITHMETIC, "%", "<", "<=", ">", ">=", "==", "!=")


def trees(operators=OPERATORS, kinks=True):
    numbers = st.sampled_from([0.0, 0.5, 1.0, 2.0, -1.5, 3.0]).map(Num)
    series = st.builds(var, st.sampled_from(NAMES), st.sampled_from([0, 0, 0, 1, 2]))
    functions = {"log": 1, "exp": 1, "erf": 1}
    functions |= {"abs": 1, "min": 2, "max": 2, "recode": 3} if kinks else {}

    def grow(parts):
        binary = st.builds(Bin, st.sampled_from(operators), parts, parts)
        calls = st.sampled_from(list(functions.items())).flatmap(
            lambda f: st.builds(Call, st.just(f[0]), st.tuples(*[parts] * f[1]))
        )
        # The parser folds a minus into the number that follows it.
        return binary | calls | parts.filter(lambda e: not isinstance(e, Num)).map(Neg)

    return st.recursive(series | numbers, grow, max_leaves=10)


def scope_of(first="2000", base_year=None, **series):
    arrays = {key: np.array(values, dtype=float) for key, values in series.items()}
    index = pd.period_range(pd.Period(first), periods=len(next(iter(arrays.values()))))
    return Scope(arrays, index, base_year)


def values(text, scope):
    return evaluate(parse_expression(text, per_year=scope.per_year), scope).tolist()
