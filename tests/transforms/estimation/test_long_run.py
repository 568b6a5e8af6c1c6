import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from transforms.estimation.api import estimate

X, N, U = np.random.default_rng(5).normal(size=(3, 60))


def bank_of(**series):
    return pd.DataFrame(series, range(1950, 2010))


def effects(result):
    return {(e.term, e.period and e.period.year): e.value for e in result.long_run.effects}


def test_a_distributed_lag():
    bank = bank_of(x=X, y=lfilter([0.3, 0.1], [1, -0.8], X))
    assert effects(estimate("y = x, x[-1], y[-1]", bank)) == pytest.approx({("x", None): 0.4 / 0.2})


def test_an_equation_per_head_gives_population_the_rest():
    per_head = lfilter([0.1, 0.05], [1, -0.75], X)
    bank = bank_of(n=np.exp(N), x=np.exp(X + N), y=np.exp(per_head + N))
    result = estimate("dlog(y/n) = dlog(x/n), log(y[-1]/n[-1]), log(x[-1]/n[-1])", bank)
    assert result.long_run.on == "log(y)"
    assert effects(result) == pytest.approx({("log(x)", None): 0.6, ("log(n)", None): 0.4})


def test_a_step_gives_one_effect_for_each_end():
    slope = np.where(np.arange(60) >= 30, 0.2, 0.4)
    result = estimate(
        "y = y[-1], x, step(1980)*x", bank_of(x=X, y=lfilter([1], [1, -0.5], slope * X))
    )
    assert effects(result) == pytest.approx({("x", 1951): 0.8, ("x", 2009): 0.4})


def test_an_equation_in_differences():
    bank = bank_of(x=X.cumsum(), y=lfilter([0.5, 0, -0.2], [1, -0.4], X).cumsum())
    result = estimate("dif(y) = dif(y[-1]), dif(x), dif(x[-2])", bank)
    assert effects(result) == pytest.approx({("x", None): 0.3 / 0.6})


def test_the_standard_error_is_that_of_bewleys_regression():
    """Bewley (1979): with y[-1] as the instrument, the long run is itself a coefficient."""
    bank = bank_of(x=X, y=lfilter([1], [1, -0.6], X + U / 2))
    (effect,) = estimate("y = x, y[-1]", bank).long_run.effects
    bewley = estimate("y = x, dif(y)", bank, instruments="x, y[-1]").coefficients
    assert [effect.value, effect.se] == pytest.approx(bewley.loc["x", ["value", "se"]].tolist())


def test_an_explosive_equation_has_no_long_run():
    result = estimate("y = x, y[-1]", bank_of(x=X, y=lfilter([1], [1, -1.05], X + U / 10)))
    assert result.long_run.effects == ()
    assert "does not settle" in result.long_run.note


def test_a_static_equation_has_nothing_to_add():
    assert estimate("y = x", bank_of(x=X, y=X + U)).long_run.effects == ()
