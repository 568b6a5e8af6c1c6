import io
import math
import struct
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from transforms.bank import SeriesInfo
from transforms.errors import InputError
from transforms.models.varlist import read_varlist


def varint(number):
    number %= 2**64
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def message(**fields):
    """Protobuf from keywords such as f3="x": integers, strings, lists of doubles or messages."""
    out = b""
    for key, value in fields.items():
        tag = int(key[1:]) << 3
        if isinstance(value, int):
            out += varint(tag) + varint(value)
            continue
        if isinstance(value, list):
            value = struct.pack(f"<{len(value)}d", *value)
        value = value.encode() if isinstance(value, str) else value
        out += varint(tag | 2) + varint(len(value)) + value
    return out


def gbk(version, member, content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        stated = f' databankVersion="{version}"' if version else ""
        archive.writestr("DatabankInfo.xml", f"<DatabankInfo{stated}/>")
        archive.writestr(member, content)
    return buffer.getvalue()


def entry(key, variable):
    return message(f1=message(f1=key, f2=variable))


def series(name, values, first, last, anchor=0, frequency=0, **more):
    meta = message(f1="Løn", f2="DST", f3=first, f4=last, f6="kr.", f9="unknown")
    data = message(f1=values, f2=message(f1=2020, f2=1 + 2 * frequency), f3=anchor)
    return entry(name, message(f1=message(f1=meta, f2=frequency, f3=name, f5=data, **more)))


@given(anchor=st.integers(-30, 30), offset=st.integers(-3, 3))
def test_an_element_lies_its_distance_from_the_anchor(cells, anchor, offset):
    bank = series("x!q", [9, 1, math.nan, 3, 9], 1, 3, anchor, frequency=1, f11=offset)
    quarters = [2020 * 4 + 2 + element - anchor - offset for element in (1, 3)]
    labels = [f"{quarter // 4}Q{quarter % 4 + 1}" for quarter in quarters]
    assert cells(gbk("1.2", "databank.data", bank)) == {"x": dict(zip(labels, (1, 3), strict=True))}


def test_empty_and_timeless_series_are_read_and_other_variables_named(read, cells):
    bank = gbk(
        "1.2",
        "databank.bin",
        series("x!a", [1, 2], 0, 1)
        + series("empty!a", [], 2**31 - 1, -(2**31))
        + series("k!a", [7], 0, 0, f10=2)
        + series("array!a", [], 0, 0, f9=2, f10=3)
        + entry("%scalar", message(f2=message(f1=[1]))),
    )
    assert cells(bank) == {"x": {"2020": 1, "2021": 2}, "empty": {}, "k": {"2020": 7, "2021": 7}}
    assert read(bank).info["x"] == SeriesInfo("Løn", "kr.", "DST")
    assert "not array!a, %scalar" in read(bank).notes[0]


def test_a_bank_of_gekko_2(read, cells):
    annual = message(
        f1="a", f3="fY", f4=[0, 5, 6], f5=2020, f6=1, f7=2, f8="GDP", f10=1, f11=2, f15="kr"
    )
    monthly = message(f2=2, f3="fY", f4=[8], f5=2020, f6=12, f10=0, f11=0)
    bank = gbk("1.1", "databank.bin", entry("fy", annual) + entry("fy%m", monthly))
    assert cells(bank) == {"fY": {"2019": 5, "2020": 6}}
    assert cells(bank, frequency="monthly") == {"fY": {"2020M12": 8}}
    assert read(bank).info["fy"] == SeriesInfo("GDP", "kr")


def tsd(name, span, *lines):
    return f"{name}\n{'':16}{'NABP10':16}01/01/000000{span}  0\n" + "".join(f"{x}\n" for x in lines)


WIDE = tsd("X", "2020010120210101A", " 1.23456789012345E+04-2.00000000000000E+00")
FIGURES = " 1.00000000E+00-2.00000000E+00 1.00000000E+15            NaN 1.00000000E-38"
QUARTERS = tsd(
    "FY\0\0" + " " * 12 + "Real GDP", "2020030120210401Q", FIGURES, "", "-6.50000000E+00"
)


def test_a_bank_of_gekko_1_holds_wide_tsd(cells):
    assert cells(gbk("", "old.tsd", WIDE)) == {"X": {"2020": 12345.6789012345, "2021": -2}}


def test_tsd_is_sliced_by_width(read, cells):
    text = QUARTERS + tsd("A_NAME_OF_MORE_THAN_16", "2020010120200101Q", " 1.00000000E+00")
    assert cells(text) == {
        "FY": {"2020Q3": 1, "2020Q4": -2, "2021Q3": 0, "2021Q4": -6.5},
        "A_NAME_OF_MORE_THAN_16": {"2020Q1": 1},
    }
    assert read(text).info["fy"] == SeriesInfo("Real GDP", "", "NABP10")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (QUARTERS[:-3], "line 5: FY should have 1 figures"),
        (QUARTERS[:-17], "line 1: FY should have 6 figures"),
        (QUARTERS + "NEXT\n", "cut short"),
        (WIDE + WIDE.replace("-2", "-3"), "X twice, as -2 and -3 in 2021"),
        (WIDE.replace("2021", "2019"), "span of X"),
        (gbk("1.2", "databank.data", series("x!a", [1, 2], 0, 1)[:-3]), "cut short"),
        (gbk("1.2", "databank.data", series("x!a", [1, 2], 0, 5)), "figures of x are cut short"),
        (gbk("1.2", "databank.data", series("x!a", [1], 0, 0, 10**9)), "outside 1500-2500"),
        (gbk("1.2", "databank.data", b""), "no annual, quarterly or monthly"),
        (gbk("1.2", "other", b""), "no data"),
        (gbk("2.0", "databank.data", b""), "version 2.0"),
    ],
    ids=range(11),
)
def test_faulty_banks(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_variable_list_with_comments_blanks_and_templates():
    info = read_varlist(
        "FRML _I y = x $\r\nVARLIST$\r\n() A comment\r\nfY\r\nGDP\r\n(mio. kr)\r\nNAN1\r\n"
        "Rule\r\n---\r\n"
        "\r\nd1\r\n\r\n\r\nOwn\r\n-----\r\nq{j}{i} j=t,e;i=a,b\r\nFrom {j} to {i}\r\n----------\r\n"
    )
    assert info["fy"] == SeriesInfo("GDP", "mio. kr", "NAN1")
    assert info["d1"] == SeriesInfo("", "", "Own")
    assert (list(info)[2:], info["qea"].description) == (
        ["qta", "qtb", "qea", "qeb"],
        "From e to a",
    )


def test_the_real_variable_lists(data):
    adam = read_varlist((data / "adam/varlist.txt").read_text(encoding="cp1252"))
    assert adam["bowsdx"] == SeriesInfo(
        "Underliggende stigning i dansk aktiekurs", "rent tal", "Brugerbestemt"
    )
    assert len(adam) == 5108  # Of its 5,192 records, 84 repeat a name.
    smec = read_varlist((data / "smec/varlist.dat").read_text(encoding="cp1252"))
    assert smec["aab"] == SeriesInfo("IO-koeff., lev. fra landbrug til byggeri")
