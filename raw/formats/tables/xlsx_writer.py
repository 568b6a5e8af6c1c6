"""Writing xlsx in Gekko's layout.

The XML is written here because openpyxl and XlsxWriter round figures to 16 digits, and a bank
needs 17 to come back unchanged. Texts are inline strings, so that none can become a formula.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import astuple
from html import escape
from itertools import islice, product
from string import ascii_uppercase

from raw.formats.dataset import SYNTHETIC_LABEL, Dataset
from transforms.bank import SeriesInfo
from transforms.periods import format_period, per_year

INFO_SHEET = "Descriptions"
INFO_HEADER = ("name", "description", "unit", "source")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_STYLES = (
    f'<styleSheet {_MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>'
    '<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId="0"/></cellXfs>'
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT = 32_767
Row = Sequence[str | float]


def _text(text: str) -> str:
    clean = _NOT_IN_XML.sub(" ", text[:_LONGEST_TEXT])
    # Excel would read `_x0041_` as the letter A.
    clean = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(clean, quote=False))
    return f' t="inlineStr"><is><t xml:space="preserve">{clean}</t></is>'


def _sheet(rows: Sequence[Row], widths: Sequence[int]) -> str:
    names = ("".join(name) for n in (1, 2, 3) for name in product(ascii_uppercase, repeat=n))
    columns = list(islice(names, len(rows[0])))
    lines = []
    for number, row in enumerate(rows, start=1):
        cells = (
            f'<c r="{column}{number}"{_text(cell)}</c>'
            if isinstance(cell, str)
            else f'<c r="{column}{number}"><v>{cell!r}</v></c>'
            for column, cell in zip(columns, row, strict=True)
            if cell == cell and cell != ""
        )
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    sizes = "".join(
        f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>'
        for n, width in enumerate(widths, start=1)
    )
    return (
        f'<worksheet {_MAIN}><dimension ref="A1:{columns[-1]}{len(rows)}"/>'
        '<sheetViews><sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" '
        'activePane="bottomRight" state="frozen"/></sheetView></sheetViews>'
        f"<cols>{sizes}</cols><sheetData>{''.join(lines)}</sheetData></worksheet>"
    )


def _relationships(links: Iterable[tuple[str, str]]) -> str:
    items = "".join(
        f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(links, start=1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{items}</Relationships>'


def _package(sheets: dict[str, str]) -> bytes:
    files = [f"worksheets/sheet{n}.xml" for n in range(1, len(sheets) + 1)]
    links = [*(("worksheet", file) for file in files), ("styles", "styles.xml")]
    types = "".join(
        f'<Override PartName="/xl/{file}" ContentType="{_TYPE}.{kind}+xml"/>'
        for kind, file in [("sheet.main", "workbook.xml"), *links]
    )
    tabs = "".join(
        f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(sheets, 1)
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": _relationships([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(links),
        "xl/styles.xml": _STYLES,
    } | {f"xl/{file}": xml for file, xml in zip(files, sheets.values(), strict=True)}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, xml in parts.items():
            content = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + xml
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def write_xlsx(dataset: Dataset) -> bytes:
    """Series in rows on the first sheet, which Gekko reads, and descriptions on the next."""
    bank = dataset.bank
    names = bank.columns.tolist()
    periods = [p.year if per_year(p) == 1 else format_period(p) for p in bank.index]
    figures = bank.to_numpy(dtype=float).T.tolist()
    data = [["", *periods], *([name, *row] for name, row in zip(names, figures, strict=True))]
    info = [(name, *astuple(dataset.info.get(name.lower(), SeriesInfo()))) for name in names]
    width = min(max(map(len, names), default=0), 60) + 4
    sheets = {
        "Data": _sheet(data, [width]),
        INFO_SHEET: _sheet([INFO_HEADER, *info], [width, 70, 24, 50]),
    }
    if dataset.synthetic:
        sheets["SYNTHETIC DATA"] = _sheet([[SYNTHETIC_LABEL]], [80])
    return _package(sheets)
