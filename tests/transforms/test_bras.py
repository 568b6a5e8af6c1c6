import re

import pandas as pd
import pytest

from transforms import bras
from transforms.bank import as_bank, to_arrays
from transforms.errors import InputError
from transforms.language.evaluate import Scope, evaluate
from transforms.library import builtin_text

HEADER = "subsidy,amount,variable,share,symbol,left_out\n"


@pytest.fixture
def tabel_1():
    return bras.read_subsidies(builtin_text("tables", "bras_1992"), "bras_1992.csv")


def test_the_table_has_the_papers_figures(shared, tabel_1):
    paper = (shared / "papers" / "sipur.txt").read_text(encoding="utf-8")
    printed = re.findall(r"\t(-\d+)?\t(Sip\w+)\t([\d.]+)", paper)
    assert [s.amount for s in tabel_1] == [float(amount) for amount, *_ in printed if amount]
    assert [pair for s in tabel_1 for pair in s.shares.items()] == [
        (variable, float(share)) for _, variable, share in printed
    ]


def test_nine_of_the_thirteen_subsidies_are_kept(tabel_1):
    kept = [subsidy for subsidy in tabel_1 if not subsidy.left_out]
    assert (len(tabel_1), sum(s.amount for s in tabel_1)) == (13, -6_643)
    assert (len(kept), sum(s.amount for s in kept)) == (9, -5_278)


def test_coefficients_by_hand():
    rows = "Rail,-120,Sipk,75,,\nRail,,Sips,25,,\nBins,-30,Sips,100,,\nHomes,-9,Siph,100,,Brief"
    result = bras.coefficients(bras.read_subsidies(HEADER + rows, "t"), pd.Period("1992", "Y"))
    bank = as_bank(pd.DataFrame({"fCs": [1, 300], "fCk": [1, 100]}, [1991, 1992]))
    scope = Scope(to_arrays(bank), bank.index)
    found = {name: evaluate(expr, scope)[0] for name, expr in result.by_subsidy.items()}
    assert found == pytest.approx({"Rail": 120 / 150, "Bins": 0.1})
    assert [evaluate(phi, scope)[0] for phi in result.phi] == pytest.approx([0.3, 0.6, 0, 0, 0])


@pytest.mark.parametrize(
    "text",
    [
        "Subsidy;Amount;Variable;Share\r\nRail;-3681,5;sipk;97,6539\r\n;;Sips;2,3461\r\n;;;\r\n",
        "// note\nshare\tvariable\tamount\tsubsidy\n97.6539\tSIPK\t-3681.5\tRail\n2.3461\tSips",
        'subsidy,amount,variable,share\n"Rail",\u22123681.5,Sipk,97.6539\nRail,-3681.5,Sips,2.3461',
    ],
)
def test_a_table_as_a_spreadsheet_saves_it(text):
    assert bras.read_subsidies(text, "t") == [
        bras.Subsidy("Rail", -3681.5, shares={"Sipk": 97.6539, "Sips": 2.3461})
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lacks the columns"),
        ("subsidy,amount\nRail,-1", "lacks the columns variable, share"),
        (HEADER, "keeps no subsidy"),
        (HEADER + "Rail,-1,Sipk,100,,Unsure", "keeps no subsidy"),
        (HEADER + ",-1,Sipk,100", "line 2: the subsidy has no name"),
        (HEADER + "Rail,1,Sipk,100", "line 2: write the subsidy Rail as a negative"),
        (HEADER + "Rail,much,Sipk,100", "line 2: 'much' is not a number"),
        (HEADER + "Rail,-inf,Sipk,100", "line 2: '-inf' is not a number"),
        (HEADER + "Rail,-3,681,Sipk,100", "line 2: the relation has no volume for 681"),
        (HEADER + "Rail,-1,Sipkk,100", "line 2: .*Did you mean Sipk"),
        (HEADER + "Rail,-1,Sipk,120\nRail,,Sips,-20", "line 2: a share is a per cent"),
        (HEADER + "Rail,-1,Sipk,50\nRail,-2,Sips,50", "line 3: Rail has another amount"),
        (HEADER + "Rail,-1,Sipk,50\nRail,,Sipk,50", "line 3: Rail has a share for Sipk already"),
        (HEADER + "Rail,-1,Sipk,50\nRail,,Sips,50,,Unsure", "line 3: .*on the first line of Rail"),
        (HEADER + "Rail,-1,Sipk," + "9" * 200_000, "line 2 cannot be read"),
        ("subsidy;amount;variable;share\nRail;-3,681;Sipk;100", "'-3,681' could be"),
        ("subsidy;amount;variable;share\nRail;-3.681;Sipk;100", "'-3.681' could be"),
    ],
    ids=lambda value: value[-40:],
)
def test_a_bad_table_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        bras.read_subsidies(text, "mine.csv")
