import pytest
from hypothesis import given
from hypothesis import strategies as st

from transforms.errors import InputError


def column(*texts, separator=";"):
    return f"year{separator}x\n" + "".join(
        f"{2000 + n}{separator}{t}\n" for n, t in enumerate(texts)
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (column("61,9"), [61.9]),
        (column('"61,9"', separator=","), [61.9]),
        (column("1.234", "0,5"), [1234, 0.5]),
        (column("1.234", "0.5"), [1.234, 0.5]),
        (column("1.234", "1.234.567"), [1234, 1234567]),
        (column("1,234", "1,234.5"), [1234, 1234.5]),
        (column("1.234", separator=","), [1.234]),
        (column("1,000,000,000.00"), [1e9]),
        (column("0.234", "1234.567"), [0.234, 1234.567]),
        (
            column("1 234,5", "1\u00a0234", "1\u202f234\u202f567", "1'234"),
            [1234.5, 1234, 1234567, 1234],
        ),
        (column("\u22125", "(6)", "7-", "+8", "9*", "1,5E+03"), [-5, -6, -7, 8, 9, 1500]),
        ("TID;INDHOLD\n2020;1.234\n", [1.234]),
        ("name 2020\nx 1.234\n", [1.234]),
    ],
)
def test_numbers(cells, text, expected):
    (series,) = cells(text).values()
    assert list(series.values()) == expected


@pytest.mark.parametrize(
    "text", [column("1.234"), column("1,234", separator="\t"), column('"1,234"', separator=",")]
)
def test_an_ambiguous_number_asks_for_the_option_that_settles_it(cells, text):
    with pytest.raises(InputError, match=r"line 2, x in 2000: '1.234' is ambiguous.*--decimal"):
        cells(text)
    assert {cells(text, decimal=mark)["x"]["2000"] for mark in ".,"} == {1.234, 1234}


def test_a_comma_between_semicolons_is_a_decimal_mark_with_a_warning(read):
    dataset = read(column("1,234"))
    assert dataset.bank["x"].tolist() == [1.234]
    assert "--decimal point" in dataset.notes[0]


@pytest.mark.parametrize(
    ("texts", "options"),
    [(("1.5", "61,9"), {}), (("61,9",), {"decimal": "."}), (("0,5", "1.5"), {})],
)
def test_a_mark_is_never_just_dropped(read, texts, options):
    with pytest.raises(InputError, match="does not fit the decimal mark"):
        read(column(*texts), **options)


@pytest.mark.parametrize(
    "text", ["1_000", "12 34", "1,2,3", "5%", "inf", "1e999", "#DIV/0!", "0x10", "٣"]
)
def test_what_is_not_a_figure(read, text):
    with pytest.raises(InputError, match=r"x in 2001: .* is not a (finite )?number"):
        read(column("1", text))


@pytest.mark.parametrize(
    "marker",
    [
        "",
        " ",
        ".",
        "..",
        ":",
        "M",
        "NA",
        "n/a",
        "NaN",
        "NULL",
        "#N/A",
        "#I/T",
        "#NAVN?",
        "1.0e+15",
        "-",
    ],
)
def test_missing_markers_are_never_zero(cells, marker):
    assert cells(column("1", marker, "2")) == {"x": {"2000": 1, "2002": 2}}


def test_a_dash_is_zero_only_from_statbank_or_by_option(read, cells):
    assert "--nil zero" in read(column("-")).notes[0]
    assert cells(column("-"), nil="zero") == {"x": {"2000": 0}}
    assert cells("Enhed: kr.\n" + column("-")) == {"x": {"2000": 0}}


@given(
    st.lists(st.integers(-(10**11), 10**11), min_size=1, max_size=5),
    st.sampled_from([".,", ",.", " ,", "'."]),
)
def test_any_pair_of_marks(cells, cents, marks):
    texts = [f"{c / 100:,.2f}".translate(str.maketrans(",.", marks)) for c in cents]
    assert list(cells(column(*texts))["x"].values()) == [c / 100 for c in cents]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["2020a1", "2021A", "2022y", "2023 (p)", "2.024"], "2020 2021 2022 2023 2024"),
        (
            ["2020K1", "2020q2", "2020-Q3", "Q4 2020", "1. kvt. 2021"],
            "2020Q1 2020Q2 2020Q3 2020Q4 2021Q1",
        ),
        (
            ["2020M01", "2020m2", "2020-03", "apr. 2020", "Maj 2020"],
            "2020M01 2020M02 2020M03 2020M04 2020M05",
        ),
        (["2020¹", "2021 1)", "2022 [YR2022]"], "2020 2021 2022"),
        (["43831", "43922"], "2020Q1 2020Q2"),
        (["2020:4", "2021:1"], "2020Q4 2021Q1"),
        (["202012", "202101"], "2020M12 2021M01"),
        (["2020-12-31", "2021-12-31 00:00:00"], "2020 2021"),
        (["01-01-2020", "01-04-2020"], "2020Q1 2020Q2"),
        (["1/1/2020", "4/1/2020"], "2020Q1 2020Q2"),
        (["31.01.2020", "29.02.2020"], "2020M01 2020M02"),
        (["1 Jan 2020", "Jan 1, 2021"], "2020 2021"),
    ],
)
def test_period_spellings(cells, labels, expected):
    down = "period;x\n" + "".join(f"{label};1\n" for label in labels)
    across = "period;" + ";".join(labels) + "\nx" + ";1" * len(labels)
    assert list(cells(down)["x"]) == list(cells(across)["x"]) == expected.split()


def test_years_and_quarters_in_separate_columns(cells):
    expected = {"x": {"2020Q4": 1, "2021Q1": 2}}
    assert cells("year,quarter,x\n2020,4,1\n2021,1,2\n") == expected
    assert cells("år;kvartal;x\n2020;K4;1\n2021;K1;2\n") == expected
    assert cells("år;kvartal;x\n2020;4. kvt.;1\n2021;1. kvt.;2\n") == expected
    assert cells("year,month,x\n2020,Nov,1\n2020,Dec,2\n")["x"] == {"2020M11": 1, "2020M12": 2}
    months = cells("year,month,x\n2020,12,1\n2021,1,2\n")
    assert months == {"x": {"2020M12": 1, "2021M01": 2}}


@pytest.mark.parametrize(
    ("labels", "settled"),
    [(["2020-01-01"], "2020Q1"), (["202001", "202002"], "2020Q1"), (["2020", "2020K3"], "2020Q3")],
)
def test_an_open_frequency_is_settled_by_the_option(cells, labels, settled):
    text = "date,x\n" + "".join(f"{label},1\n" for label in labels)
    with pytest.raises(InputError, match="--frequency"):
        cells(text)
    assert settled in cells(text, frequency="quarterly")["x"]


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["2020-01-01", "2020-01-02"], "Daily and weekly"),
        (["01/02/2020", "02/03/2020"], "day or the month first"),
    ],
)
def test_dates_that_cannot_be_periods(read, labels, message):
    with pytest.raises(InputError, match=message):
        read("date,x\n" + "".join(f"{label},1\n" for label in labels))
