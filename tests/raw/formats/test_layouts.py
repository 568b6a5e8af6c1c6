import pytest
from hypothesis import given
from hypothesis import strategies as st

from transforms.bank import SeriesInfo
from transforms.errors import InputError

PLAIN = {"Yw": {"2020": 1.5, "2021": 2.5}, "fCp": {"2020": 3, "2021": 4}}
SAME = {
    "down": "year,Yw,fCp\n2020,1.5,3\n2021,2.5,4\n",
    "empty corner": ",Yw,fCp\n2020,1.5,3\n2021,2.5,4",
    "unknown corner": "t,Yw,fCp\n2021,2.5,4\n2020,1.5,3\n",
    "R without a corner": '"Yw" "fCp"\n"2020" 1.5 3\n"2021" 2.5 4\n',
    "periods last": "Yw,fCp,year\n1.5,3,2020\n2.5,4,2021\n",
    "row numbers": ",year,Yw,fCp\n0,2020,1.5,3\n1,2021,2.5,4\n",
    "a country": "country,year,Yw,fCp\nDK,2020,1.5,3\nDK,2021,2.5,4\n",
    "remarks": "year,Yw,fCp,note,\n2020,1.5,3,,\n2021,2.5,4,preliminary,see p. 4\n",
    "units row": "year,Yw,fCp\nunit,m DKK,m DKK\n2020,1.5,3\n2021,2.5,4\n",
    "units under empty corner": ",Yw,fCp\n,(m DKK),(m DKK)\n2020,1.5,3\n2021,2.5,4\n",
    "units in the header": "year,Yw (m DKK),fCp [2010=1]\n2020,1.5,3\n2021,2.5,4\n",
    "dated": "year,Yw,fCp\n2020,1.5,3\n2021,2.5,4\nDownloaded,2022-03-07\n",
    "group above": ",Government,\nyear,Yw,fCp\n2020,1.5,3\n2021,2.5,4\n",
    "titles": "Accounts, 2021\nPeriod,2020-2021\n\nyear,Yw,fCp\n\n2020,1.5,3\n,,\n2021,2.5,4\n",
    "year as title": "2021\n,Yw,fCp\n2020,1.5,3\n2021,2.5,4\n",
    "footnotes": "year,Yw,fCp\n2020,1.5,3\n2021*,2.5,4\nTotal,4,7\n* Early\nSource: DST, 2022\n",
    "comments": "# made, by hand\n#year,Yw,fCp\n2020,1.5,3\n// a, b\n2021,2.5,4\n",
    "pasted together": "year,Yw,fCp\n2020,1.5,3\nyear,Yw,fCp\n2020,1.5,\n2021,2.5,4\n",
    "one name twice": "year,Yw,fCp,YW\n2020,1.5,3,1.5\n2021,,4,2.5\n",
    "sep line": "sep=;\r\nyear;Yw;fCp\r\n2020;1,5;3\r\n2021;2,5;4\r\n",
    "blanks": " year , Yw , fCp \n 2020 , 1.5 , 3 \n 2021 , 2.5 , 4 \n",
    "bars": "year|Yw|fCp\r2020|1.5|3\r2021|2.5|4\r",
    "kept as text": 'year,Yw,fCp\n"=""2020""",\'1.5,3\n2021.0,"2.5",4,\n',
    "across": "name,2020,2021\nYw,1.5,2.5\nfCp,3,4\n",
    "across under year": "year,2020,2021\nYw,1.5,2.5\nfCp,3,4\n",
    "Gekko csv": ";2020a1;2021a1\nYw!a;1.5;2.5\nfCp!a;3;4\n",
    "Gekko prn": "name     2020   2021\nYw        1.5    2.5\nfCp         3      4\n",
    "Gekko prn, cols": "// A bank\ndate   Yw  fCp\n2020  1.5    3\n2021  2.5    4\n",
    "across, described": "Yearly\n,,2020,2021\nYw,Wages,1.5,2.5\nfCp,,3,4\nSource,DST\n",
    "across, annotated": "name,unit,2020,2021,label\nYw,kr,1.5,2.5,Wages\nfCp,kr,3,4,Use\n",
    "across, sections": ",2020,2021\nCurrent prices,,\nYw,1.5,2.5\nChained prices\nfCp,3,4\n",
    "long": "series,year,value\nYw,2020,1.5\nYW,2021,2.5\nfCp,2021,4\nfCp,2020,3\n",
    "long, period first": "TID;NAVN;VÆRDI\n2020;Yw;1,5\n2020;fCp;3\n2021;Yw;2,5\n2021;fCp;4\n",
    "long, value first": "value,year,name\n1.5,2020,Yw\n2.5,2021,Yw\n3,2020,fCp\n4,2021,fCp\n",
    "long, own words": "what,when,size\nYw,2020,1.5\nYw,2021,2.5\nfCp,2020,3\nfCp,2021,4\n",
    "long, no header": "Yw,2020,1.5\nYw,2021,2.5\nfCp,2020,3\nfCp,2021,4\n",
    "long, written once": "name,year,value\nYw,2020,1.5\n,2021,2.5\nfCp,2020,3\n,2021,4\n",
    "long, StatBank": "SERIE;TID;INDHOLD\nYw;2020;1,5\nYw;2021;2,5\nfCp;2020;3\nfCp;2021;4\n",
    "long, numbered": "id,name,year,value\n1,Yw,2020,1.5\n2,Yw,2021,2.5\n3,fCp,2020,3\n"
    "4,fCp,2021,4\n",
    "long, unit once": "name,unit,year,value\nYw,kr,2020,1.5\nYw,,2021,2.5\nfCp,kr,2020,3\n"
    "fCp,,2021,4\n",
    "long, codes and texts": "SERIE;TID;INDHOLD\nYw;2020 2020;1,5\nYw;2021 2021;2,5\n"
    "fCp;2020 2020;3\nfCp;2021 2021;4\n",
    "lines in one cell": '"year,Yw,fCp"\n"2020,1.5,3"\n"2021,""2.5"",4"\n',
    "lines in the first cell": "year,Yw,fCp;;\n2020,1.5,3;;\n2021,2.5,4;;\n",
    "across, one-word remarks": ",2020,2021\nYw,1.5,2.5\nVolumes\nfCp,3,4\nPreliminary\n",
    "Eurostat": "item\\TIME_PERIOD\t2020 \t2021 \nYw\t1.5 \t2.5 p\nfCp\t3 b\t4 ep\n",
    "PxWeb": '"1: Accounts"\n\n"item";"Amount (kr) 2020";"Amount (kr) 2021"\n"Yw";1.5;2.5\n'
    '"fCp";3;4\n',
    "Gekko's short years": ";120;121\nYw;1.5;2.5\nfCp;3;4\n",
    "long, annotated": "name,unit,year,value,flag\nYw,kr,2020,1.5,\nYw,kr,2021,2.5,p\n"
    "fCp,,2020,3,\nfCp,,2021,4,\n",
}


@pytest.mark.parametrize("layout", SAME)
def test_every_layout_gives_the_same_series(cells, layout):
    assert cells(SAME[layout]) == PLAIN


NAMES = ["t", "I", "M", "NA", "value", "year", "tid", "time", "name", "unit", "note", "Total", "Q1"]
years = st.integers(1990, 2030)


@given(st.lists(st.sampled_from(NAMES), min_size=1, max_size=4, unique=True), st.data())
@pytest.mark.parametrize("corner", ["year", "period", "obs", ""])
def test_odd_names_and_figures_like_years_confuse_no_layout(cells, corner, names, data):
    periods = [str(year) for year in range(2000, 2000 + data.draw(st.integers(2, 4)))]
    series = {name: {period: data.draw(years) for period in periods} for name in names}
    down = [[corner, *names], *([p, *(series[name][p] for name in names)] for p in periods)]
    long = [["name", "year", "value"], *([n, p, series[n][p]] for n in names for p in periods)]
    for rows in (down, zip(*down, strict=True), long):
        assert cells("".join(",".join(map(str, row)) + "\n" for row in rows)) == series


CUBE = {
    "Men_Young": {"2020": 1, "2021": 2},
    "Men_Old": {"2020": 3},
    "Women_Young": {"2020": 5, "2021": 6},
    "Women_Old": {"2020": 7, "2021": 8},
}
WEB = {
    "labels once": " ; ;2020;2021\nMen;Young;1;2\n ;Old;3;..\nWomen;Young;5;6\n ;Old;7;8\n",
    "staircase": '" ";" ";"2020";"2021"\n"Men"\n" ";"Young";1;2\n" ";"Old";3;..\n"Women"\n'
    '" ";"Young";5;6\n" ";"Old";7;8\n',
    "time down": ";Men;;Women;\n;Young;Old;Young;Old\n2020;1;3;5;7\n2021;2;..;6;8\n",
    "time inner row": ";Young;;Old;\n;2020;2021;2020;2021\nMen;1;2;3;..\nWomen;5;6;7;8\n",
    "time outer row": ";2020;;2021;\n;Young;Old;Young;Old\nMen;1;3;2;..\nWomen;5;7;6;8\n",
    "time inner column": ";;Young;Old\nMen;2020;1;3\n;2021;2;..\nWomen;2020;5;7\n;2021;6;8\n",
    "time outer column": ";;Young;Old\n2020;Men;1;3\n;Women;5;7\n2021;Men;2;..\n;Women;6;8\n",
    "staircase to time": ";;Young;Old\nMen\n;2020;1;3\n;2021;2;..\nWomen\n;2020;5;7\n;2021;6;8\n",
    "staircase from time": ";;Young;Old\n2020\n;Men;1;3\n;Women;5;7\n2021\n;Men;2;..\n;Women;6;8\n",
}


@pytest.mark.parametrize("layout", WEB)
def test_statbanks_web_layouts(read, cells, layout):
    text = (
        f'"People by sex,\nage; and time"\n"Enhed: Antal"\n{WEB[layout]}\n"A note; with 2 parts."\n'
    )
    assert cells(text) == CUBE
    title = "People by sex, age; and time"
    assert read(text).info["men_old"] == SeriesInfo("Men, Old", "Antal", title)


def test_one_figure_like_a_year_far_down_is_no_header(cells):
    rows = "".join(f";item {n};{1990 if n == 50 else n}\n" for n in range(1, 200))
    assert cells(f";;kr\n2020;item 0;0\n{rows}")["item_50_kr"] == {"2020": 1990}


def test_a_name_does_not_depend_on_what_else_was_downloaded(cells):
    header = "UDGIFT;SÆSON;TID;INDHOLD\n"
    one = cells(header + "4;Å;2020;1\n")
    more = cells(header + "5;Å;2020;2\n4;Å;2020;1\n4;N;2020;3\n")
    assert one == {"UDGIFT_4_Aa": {"2020": 1}}
    assert more.items() > one.items()


def test_labels_that_differ_only_in_signs_stay_apart(cells):
    found = cells("year,a b,a-b,a_b,-4,4,4+\n2020,1,2,3,4,5,6\n")
    assert [series["2020"] for series in found.values()] == [1, 2, 3, 4, 5, 6]
    assert {"a_b", "minus_4", "x4", "x4_plus"} < set(found)


def test_numeric_codes_in_a_panel_are_labels(cells):
    text = "region,year,pop\n101,2020,1\n101,2021,2\n147,2020,3\n147,2021,4\n"
    assert cells(text) == {
        "region_101_pop": {"2020": 1, "2021": 2},
        "region_147_pop": {"2020": 3, "2021": 4},
    }


def test_further_columns_of_a_long_table_leave_its_series_whole(read, cells):
    text = "series,year,value,weight,kind\nx,2020,1,5,a\nx,2021,2,6,b\ny,2020,3,7,a\ny,2021,4,8,a\n"
    found = cells(text)
    assert (found["x"], found["y_weight"]) == ({"2020": 1, "2021": 2}, {"2020": 7, "2021": 8})
    assert "column kind changes within a series" in read(text).notes[0]


def test_figures_in_two_units_are_not_one_series(cells):
    found = cells("name,unit,year,value\nx,m,2020,1000\nx,bn,2021,2\ny,m,2020,3\ny,m,2021,4\n")
    assert (found["x_m"], found["x_bn"]) == ({"2020": 1000}, {"2021": 2})


def test_years_that_a_number_format_has_grouped(cells):
    assert cells(";2.020;2.021;2.022\nx;1.000,5;2;3\n") == {
        "x": {"2020": 1000.5, "2021": 2, "2022": 3}
    }


def test_short_years_come_with_a_warning(read):
    assert "98-99 were read as 1998-1999" in read("date x\n98 1\n99 2\n").notes[0]


def test_a_time_trend_is_no_second_table(cells):
    text = ",2020,2021,2022\nx,1,2,3\n\ntid,2020,2021,2022\ny,4,5,6\n"
    assert cells(text)["tid"] == {"2020": 2020, "2021": 2021, "2022": 2022}


def test_names_that_are_words_are_known_by_the_descriptions_beside_them(cells):
    assert list(cells(",,2020,2021\nlnakk,Hourly wage,1,2\ntid,Time,3,4\n")) == ["lnakk", "tid"]


def test_annotations_become_descriptions_and_units(read):
    assert read(SAME["across, annotated"]).info["yw"] == SeriesInfo("Wages", "kr")
    assert read(SAME["units in the header"]).info["yw"] == SeriesInfo("", "m DKK")
    assert read(SAME["units under empty corner"]).info["fcp"] == SeriesInfo("", "m DKK")


def test_absent_years_and_empty_series_are_missing(read):
    for text in ("year,x,y\n2020,1,\n2023,2,\n", ",2020,2023\nx,1,2\ny,,\n"):
        bank = read(text).bank
        assert (bank.shape, bank.count().tolist()) == ((4, 2), [2, 0])
    assert len(read("year,x\n2019,\n2020,1\n2021,\n").bank) == 3


def test_rows_that_bulk_left_out_are_missing_unless_said_to_be_zero(read, cells):
    text = "A;TID;INDHOLD\nb;2021;..\na;2020;1\na;2021;2\n"
    assert cells(text)["b"] == {}
    assert "--nil zero" in read(text).notes[0]
    assert cells(text, nil="zero")["b"] == {"2020": 0}


def test_a_layout_that_could_be_either_is_settled_by_an_option(cells):
    text = "-,a,b\nx,2000,2005\ny,2010,7\n"
    with pytest.raises(InputError, match="--layout across or --layout down"):
        cells(text)
    assert cells(text, layout="down") == {"x_b": {"2000": 2005}, "y_b": {"2010": 7}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "in: it is empty"),
        ("\ufeff \r\n", "it is empty"),
        ("year,x,y\n", "single line"),
        ("a,b\nc,1\nd,2\n", "no time dimension"),
        ("date,x\n43835,1\n44199,2\n", "'43835', under date, is not a period"),
        ("date,x\n2019-12-31T23:00:00Z,1\n2020-12-31T23:00:00Z,2\n", "is not a period"),
        ("year,x\n2009/10,1\n2010/11,2\n", "each span two years"),
        (",2020,2021\nx,1,2\ny z,#DIV/0!,#DIV/0!\n", "line 3, y z in 2020: '#DIV/0!' is not a"),
        ("year,x\n2020,1\n=A2+1,=B2*2\n", "line 3: '=A2.1' is not a period"),
        (",2020,2021\nx,1,2\ny z,2021-05-01,2021-05-02\n", "line 3, y z in 2020: .* not a number"),
        ("age,60,61\nmen,1,2\n", "no time dimension"),
        (",2020,2021\nx,1,2\ny z,3 bn,4 bn\n", "line 3, y z in 2020: '3 bn' is not a number"),
        ("A,2020,2021\nx,1,2\n\nB,2021,2022\ny,5,6\n", "line 4: a second table"),
        ("name,2020,2021,2022\nx,1,2,3\nname,2019,2020,2021\ny,5,6,7\n", "line 3: a second table"),
        ("year,x,,t,y\n2020,1,,2018,5\n2021,2,,2019,6\n", "second table starts in column 4"),
        ("year,x,year,y\n2020,1,2018,5\n2021,2,2019,6\n2022,3,2020,7\n", "second table"),
        ("year,x,y\n2020,1,2\n2021,3,n.b.\n", "in, line 3, y in 2021: 'n.b.' is not a number"),
        ("year,x,y\n2020,abc,2\n", "line 2, x in 2020: 'abc' is not a number"),
        ("year,x,y\n2020,a,2\n2021,b,3\n", "line 2, x in 2020: 'a' is not a number"),
        ("year,x,y\n2020,1,a\n2021,2,a\n2022,3,a\n", "line 2, y in 2020: 'a' is not a number"),
        ("x,year,y\nabc,2020,2\n1.5,2021,3\n", "line 2, x in 2020: 'abc' is not a number"),
        (",2020,2021\nx,1,2\ny,a,b\n", "line 3, y in 2020: 'a' is not a number"),
        (",2020,2021\nx,a,b\ny,1,2\n", "line 2, x in 2020: 'a' is not a number"),
        ("year,x\n2020,a\n2021,2\n", "line 2, x in 2020: 'a' is not a number"),
        (",x\n2020,a\n2021,2\n", "line 2, x in 2020: 'a' is not a number"),
        ("year,x\n2020,1\n2020,2\n", "line 3, x in 2020: .* twice, here as 2 and at line 2"),
        ("year,x,X\n2020,1,2\n", "line 2, X in 2020: .* twice"),
        ("year,x,value\n2020,1,5\n2020,2,6\n", "line 3, x in 2020: .* twice"),
        (",2020,2020\nx,1,2\n", "line 2, x in 2020: .* twice"),
        ("name,year,value\nx,2020,1\nx,2020,2\n", "line 3, x in 2020: .* twice"),
        ("year,x,y\n2020,1,2\n2021,3", "line 3, y in 2021: the row is cut short"),
        ("year,x,y\n2020,1\n2021,3,4\n", "line 2, y in 2020: the row is cut short"),
        ("year,x,y\n2020,1,2\n20", "line 3.* cut short"),
        (",2020,2021\nx,1,2\ny,3", "line 3, y in 2021: the row is cut short"),
        (",2020,2021\nx,1,2\ny", "line 3, y in 2020: the row is cut short"),
        ("A;B;TID;INDHOLD\nall of it;b;2020;1\nall o", "line 3: the file is cut short"),
        ('year,x\n2020,"1\n2021,2\n', "line 2: a quotation mark is never closed"),
        ("year,x\n2020,61,9\n", "line 2: the row has 3 cells, but the header has 2"),
        ("year,x,y\n2020,1,2\n2021,61,9,\n", "line 3: .* decimal comma"),
        ("year,x,\n2020,1,2\n", "line 2, column 3 in 2020: the figures have no name"),
        ("2020,1\n2021,2\n", "the figures have no name"),
        ("year,x\n2020,1\n,2\n", "line 3: the period is missing"),
        ("year,x\n202O,1\n2021,2\n2022,3\n", "line 2: '202O' is not a period"),
        (",x\n202O,1\n2021,2\n2022,3\n", "line 2: '202O' is not a period"),
        ("year,x\n2020,1\n2021,2\n20222,3\n", "line 4: '20222' is not a period"),
        (",202O,2021,2022\nx,1,2,3\n", "column 2.*'202O' is not a period"),
        (",,2021,2022\nx,1.5,2,3\n", "column 2.*the period is missing"),
        (",2020,oops,2022\nx,1,2,3\n", "column 3.*'oops' is not a period"),
        ("year,x\n2020,1\nyear,y\n2021,2\n", "line 3: 'year' is not a period"),
        ("year,x\n2020,1\n2020Q1,2\n", "mixes frequencies.*--frequency"),
        ("<!DOCTYPE html><p>2020,1", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("variable", "codes", "names"),
    [("AAR", (2001, 2002), ("AAR_2001", "AAR_2002")), ("STATUS", "AB", "AB")],
)
def test_statbanks_variables_may_have_any_name(cells, variable, codes, names):
    a, b = codes
    text = f"{variable};TID;INDHOLD\n{a};2020;1\n{b};2020;2\n{a};2021;3\n{b};2021;4\n"
    assert cells(text) == {names[0]: {"2020": 1, "2021": 3}, names[1]: {"2020": 2, "2021": 4}}


def test_aremos_may_number_the_one_period_of_a_year(cells):
    text = ",x\n2020:1,5\n2021:1,6\n"
    with pytest.raises(InputError, match="may be a year, a quarter or a month"):
        cells(text)
    assert cells(text, frequency="annual") == {"x": {"2020": 5, "2021": 6}}
