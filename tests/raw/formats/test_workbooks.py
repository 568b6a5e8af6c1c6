import io
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

from transforms.errors import InputError

TABLE = [["year", "x"], [2020, 1.5], [2021, 2]]
EXPECTED = {"x": {"2020": 1.5, "2021": 2}}


def workbook(change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_a_table_anywhere_on_the_sheet_with_dates_and_figures_as_text(cells):
    rows = [
        ["Title"],
        [],
        [None, None, None, "x"],
        [None, None, date(2020, 1, 1), "1,5"],
        [None, None, date(2021, 1, 1), 2],
    ]
    assert cells(workbook(A=rows)) == EXPECTED


def test_the_first_sheet_with_a_table_is_read_unless_another_is_named(read, cells):
    data = workbook(Cover=[["Read me", 3]], A=TABLE, B=[["year", "y"], [2020, 7]])
    assert cells(data) == EXPECTED
    assert read(data).notes == ("in: only sheet A was read, not B. Pick one with --sheet.",)
    assert cells(data, sheet="b") == cells(data, sheet="3") == {"y": {"2020": 7}}
    with pytest.raises(InputError, match=r"no sheet 'C'\. Its sheets are Cover, A, B"):
        read(data, sheet="C")


def test_a_cover_sheet_may_mention_a_year(read, cells):
    data = workbook(Cover=[["Base year", 2010], ["Series", 12]], A=TABLE)
    assert cells(data) == EXPECTED
    assert "not Cover" in read(data).notes[0]


def test_a_fault_in_the_first_table_does_not_lead_on_to_the_next(read):
    with pytest.raises(InputError, match="sheet A, row 4"):
        read(workbook(A=[*TABLE, [2022, "oops"]], B=TABLE))


def test_not_available_is_missing(cells):
    assert cells(workbook(A=[*TABLE, [2022, "#N/A"], [2023, "=NA()"]])) == EXPECTED


@pytest.mark.parametrize("cell", ["#DIV/0!", "#REF!", "=B2*2", "text", True, date(2020, 1, 1)])
def test_errors_and_formulas_without_a_result_are_not_taken_for_missing(read, cell):
    with pytest.raises(InputError, match=r"in, sheet A, row 4, x in 2022: '.+' is not a number"):
        read(workbook(A=[*TABLE, [2022, cell]]))


def test_a_far_off_cell_is_refused_unless_it_is_only_formatted(read, cells):
    def write(book):
        book["A"]["XFD1048576"] = 1

    def paint(book):
        book["A"]["XFD1048576"].number_format = "0.0"

    with pytest.raises(InputError, match="the limit is 20,000,000"):
        read(workbook(write, A=TABLE))
    assert cells(workbook(paint, A=TABLE)) == EXPECTED


def test_an_opendocument_sheet(cells):
    def cell(value):
        kind = "string" if isinstance(value, str) else "float"
        figure = "" if kind == "string" else f' office:value="{value}"'
        shown = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="{kind}"{figure}>{shown}</table:table-cell>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in TABLE)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f'<doc><table:table table:name="A">{rows}</table:table></doc>'
        )
    assert cells(buffer.getvalue()) == EXPECTED


FRAME = pd.DataFrame({"x": [1.5, 2.0]})


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.set_axis(pd.period_range("2020", "2021", freq="Y")),
        FRAME.set_axis(pd.to_datetime(["2020-12-31", "2021-12-31"])),
        FRAME.set_axis(range(2020, 2022)),
        FRAME.assign(year=[2020, 2021]),
        pd.DataFrame({"year": [2020, 2021], "x": [Decimal("1.500"), Decimal("2.000")]}),
        pd.DataFrame({"series": "x", "period": ["2020", "2021"], "value": [1.5, 2]}),
        FRAME.set_axis(["2020", "2021"]).T,
    ],
)
def test_parquet_as_pandas_saves_it(cells, frame):
    assert cells(frame.to_parquet()) == EXPECTED


def test_parquets_integers_become_floats(read):
    frame = pd.DataFrame({"year": [2020, 2021], "p": [2 * 10**9, None]}, dtype="Int32")
    bank = read(frame.to_parquet()).bank
    assert (bank["p"] * bank["p"]).fillna(-1).tolist() == [4e18, -1]
