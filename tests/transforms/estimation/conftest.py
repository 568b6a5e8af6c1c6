import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def klein(data):
    bank = pd.read_csv(data / "econometrics/klein.csv", index_col=0)
    return bank.assign(W=bank["Wp"] + bank["Wg"], A=bank.index - 1931)


@pytest.fixture(scope="session")
def denmark(data):
    return pd.read_csv(data / "econometrics/denmark.csv", index_col=0)


@pytest.fixture
def bank():
    """1970-2009. y depends on x, which shares y's disturbance; z1 to z3 are valid instruments."""
    z1, z2, z3, w, u, v = np.random.default_rng(1).normal(size=(6, 40))
    x = z1 + z2 + z3 + u + v / 2
    columns = {"y": 1 + 2 * x - w + u, "x": x, "w": w, "z1": z1, "z2": z2, "z3": z3}
    return pd.DataFrame(columns, pd.period_range("1970", periods=40, freq="Y"))
