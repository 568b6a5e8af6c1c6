"""NIST's certified regressions, through the command line."""

import json
import re

import pytest

CASES = {
    "Norris": "y = x",
    "Longley": "y = x1, x2, x3, x4, x5, x6",
    "Wampler1": "y = x, x**2, x**3, x**4, x**5",
}


@pytest.mark.parametrize("name", CASES)
def test_certified_values_to_eleven_digits(data, nrbank, tmp_path, name):
    head, body = (data / f"econometrics/nist/{name}.dat").read_text("ascii").rsplit("Data:", 1)
    rows = [line.split() for line in body.strip().splitlines()]
    labels = ["year", *range(1950, 1949 + len(rows))]
    lines = (",".join([str(label), *row]) for label, row in zip(labels, rows, strict=True))
    (tmp_path / "nist.csv").write_text("\n".join(lines), encoding="ascii")

    result = json.loads(nrbank("estimate", CASES[name], "--bank", "nist.csv", "--json").out)

    def certified(text):
        return pytest.approx(float(text), rel=1e-11, abs=1e-15)

    expected = [
        list(map(certified, row))
        for row in re.findall(r"B\d +(\S+) +(\S+) *\n", head)[-len(result["coefficients"]) :]
    ]
    assert [[row["value"], row["se"]] for row in result["coefficients"]] == expected
    assert len(expected) == CASES[name].count(",") + 2
    assert result["sigma"] == certified(re.search(r"Standard Deviation +([\d.]+)", head)[1])
    assert result["r2"] == certified(re.search(r"R-Squared +([\d.]+)", head)[1])
