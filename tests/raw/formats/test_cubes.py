import json
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from transforms.bank import SeriesInfo
from transforms.errors import InputError

EXPECTED = {"a": {"2020": 1, "2021": 2}, "b": {"2020": 3, "2021": 4}}


def jsonstat(**changes):
    dimension = {
        "item": {"category": {"index": {"b": 1, "a": 0}, "label": {"b": "Bee", "a": "Ay"}}},
        "Tid": {"category": {"index": ["2020", "2021"]}},
    }
    cube = {"id": ["item", "Tid"], "size": [2, 2], "dimension": dimension, "value": [1, 2, 3, 4]}
    return json.dumps(cube | changes)


def test_values_follow_the_index_and_not_the_order_of_its_keys(read, cells):
    assert cells(jsonstat()) == EXPECTED
    assert read(jsonstat()).info["a"].description == "Ay"


@given(st.sampled_from(list(permutations(range(3)))), st.permutations(range(3)))
def test_time_may_stand_anywhere_and_in_any_order(cells, order, shuffle):
    codes = [["p", "q"], ["u", "v", "w", "z"], [str(2020 + n) for n in shuffle]]
    cube = np.arange(24).reshape(2, 4, 3)
    ids = ["x", "y", "time"]
    document = jsonstat(
        id=[ids[n] for n in order],
        size=[len(codes[n]) for n in order],
        dimension={ids[n]: {"category": {"index": codes[n]}} for n in range(3)},
        value=cube.transpose(order).ravel().tolist(),
    )
    name = "q_w" if order.index(0) < order.index(1) else "w_q"
    assert cells(document)[name] == dict(zip(codes[2], cube[1, 2], strict=True))


def test_sparse_values_and_status_marks(cells):
    assert cells(jsonstat(value={"3": 4, "0": 1})) == {"a": {"2020": 1}, "b": {"2021": 4}}
    marked = jsonstat(value=[0, None, 3, None], status={"0": "..", "1": "-", "2": "*"})
    assert cells(marked) == {"a": {"2021": 0}, "b": {"2020": 3}}


def test_whole_numbers_become_floats_so_that_products_cannot_overflow(read):
    bank = read(jsonstat(value=[4_000_000_000] * 4)).bank
    assert (bank["a"] * bank["b"]).tolist() == [1.6e19, 1.6e19]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (jsonstat()[:-9], "line 1: the JSON is cut short"),
        (jsonstat(value=[1, 2, 3]), "3 values, but its dimensions make 4"),
        (jsonstat(value={"-1": 2}), "outside the 4 cells"),
        (jsonstat(value=[1, 2, 3, "61,9"]), "61,9"),
        (jsonstat(size=[2, 3]), "Tid has 2 values, but its size is 3"),
        (jsonstat(id=["item", "gone"]), "'gone' is missing"),
        (jsonstat(id=["item"], size=[2], value=[1, 2]), "no time dimension.*item"),
        (jsonstat().replace('"b": 1', '"b": 0'), "does not number its values"),
        (
            '{"errorTypeCode": "EXTRACT-NOTFOUND", "message": "No such year"}',
            "error message.*No such year",
        ),
        ('{"title": "Too many cells", "status": 400}', "error message.*Too many cells"),
        ("[" * 100_000, "nested more than 50 levels"),
    ],
    ids=range(11),
)
def test_faulty_jsonstat(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


HEAD = """CHARSET="ANSI";
MATRIX="T1";
TITLE="Sums; where x=y, "
"in two pieces";
NOTE="DATA=9 9;";
UNITS="mio. kr.";
LAST-UPDATED="20250325 08:00";
STUB="vare (art)";
HEADING="tid";
VALUES("tid")="2020","2021";
VALUES("vare (art)")="Æbler; røde, "
"=modne","Bær";
VALUES[en]("tid")="1","2";
CODES("vare (art)")="a","b";
"""


@pytest.mark.parametrize(
    "data", ["1 2\n3 4;", "\n1 2 3 4\n;\n", "1,2,\n3,4;", "1;2;\n3;4;", '1\t"2"\r\n3 4\r\n']
)
def test_pcaxis_cells_however_they_are_separated_and_ended(cells, data):
    assert cells(f"{HEAD}DATA={data}") == EXPECTED


def test_signs_inside_quotes_are_text(read):
    dataset = read(f"{HEAD}DATA=1 2 3 4;".encode("cp1252"))
    assert dataset.info["a"] == SeriesInfo("Æbler; røde, =modne", "mio. kr.", "T1")
    assert str(dataset.released) == "2025-03-25"


def test_the_declared_code_page_is_used(read):
    text = f'CODEPAGE="ibm850";\n{HEAD}DATA=1 2 3 4;'
    assert read(text.encode("cp850")).info["b"].description == "Bær"


def test_a_dash_is_zero_and_dots_are_missing(cells):
    assert cells(f'{HEAD}DATA="-" "." "......" -4.5;') == {"a": {"2020": 0}, "b": {"2021": -4.5}}
    assert cells(f'{HEAD}DATA="-" 1 2 3;', nil="missing")["a"] == {"2021": 1}


@pytest.mark.parametrize(("keys", "row"), [("CODES", '"b",3 4'), ("VALUES", '"Bær", 3 4')])
def test_rows_left_out_of_a_sparse_file_are_zero(cells, keys, row):
    found = cells(f'{HEAD}KEYS("vare (art)")={keys};\nDATA=\n{row}\n;')
    assert found == {"a": {"2020": 0, "2021": 0}, "b": EXPECTED["b"]}


def test_real_dense_and_sparse_files_once_they_are_given_years(cells, data):
    def with_years(name):
        text = (data / "px" / name).read_text(encoding="ascii")
        return cells(text.replace('"A1","A2","A3","A4"', '"2001","2002","2003","2004"'))

    assert list(with_years("example2.px")["B_02_001"].values()) == [9, 10, 11, 12]
    sparse = with_years("example6.px")
    assert list(sparse["B2_002"].values()) == [13, 14, 15, 16]
    assert list(sparse["B1_002"].values()) == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "DATA=1 2 3;", "3 cells, but its dimensions make 4"),
        (HEAD + "DATA=61,9 2 3 4;", "5 cells.*decimal commas"),
        (HEAD + "DATA=1 2 3 4", "cut short"),
        (HEAD + "DATA=1 2 x 4;", "cell 3 of its DATA, x, is not a number"),
        (HEAD[:50], "line 3: the PC-Axis file is cut short"),
        (HEAD.replace(',"b"', "") + "DATA=1 2 3 4;", "2 values but 1 codes"),
        (HEAD + 'KEYS("vare (art)")=CODES;DATA="c",1 2;', "unknown keys: c"),
        (
            HEAD.replace('"2020","2021"', '"2020U01","2020U02"')
            + 'TIMEVAL("tid")=TLIST(W1);DATA=1 2 3 4;',
            "'2020U01' is not a period",
        ),
    ],
    ids=range(8),
)
def test_faulty_pcaxis(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("scale", "codes", "first"),
    [("Q1", '"20201","20202"', "2020Q1"), ("M1", '"202001","202002"', "2020M01")],
)
def test_timeval_tells_quarters_from_months(cells, scale, codes, first):
    text = (
        f'MATRIX="x";HEADING="t";VALUES("t")={codes};TIMEVAL("t")=TLIST({scale}),{codes};DATA=1 2;'
    )
    assert cells(text)["x"][first] == 1
