import contextlib
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from raw.formats.text import read_text
from raw.formats.write import write_file
from tests.raw.formats.test_cubes import HEAD, jsonstat
from tests.raw.formats.test_gekko import gbk, series
from tests.raw.formats.test_layouts import SAME, WEB
from transforms.errors import InputError

PACKED = ["xlsx", "parquet", "gbk"]
TEXTS = ["tsd", "px", "json"]


@pytest.fixture(scope="module")
def samples(tmp_path_factory, read):
    folder = tmp_path_factory.mktemp("samples")
    for suffix in ("xlsx", "parquet", "tsd"):
        write_file(folder / f"a.{suffix}", read(SAME["down"]))
    return {path.suffix[1:]: path.read_bytes() for path in folder.iterdir()} | {
        "gbk": gbk("1.2", "databank.data", series("x!a", [1, 2], 0, 1)),
        "px": f"{HEAD}DATA=1 2 3 4;".encode(),
        "json": jsonstat().encode(),
    }


@pytest.mark.parametrize("kind", [*PACKED, "px", "json"])
def test_a_file_cut_short_anywhere_is_refused(read, samples, kind):
    for length in range(0, len(samples[kind]), 7):
        with pytest.raises(InputError):
            read(samples[kind][:length])


@pytest.mark.parametrize("kind", [*PACKED, *TEXTS])
@given(st.data())
def test_a_changed_byte_never_crashes_a_reader(read, samples, kind, data):
    content = bytearray(samples[kind])
    content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.integers(0, 255))
    with contextlib.suppress(InputError):
        bank = read(bytes(content)).bank
        assert kind not in ("xlsx", "gbk") or bank.equals(read(samples[kind]).bank)


@settings(max_examples=400)
@given(st.sampled_from([*SAME.values(), *WEB.values()]), st.data())
def test_an_edited_table_is_read_or_refused(read, text, data):
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.sampled_from(["", ",", ";", "\n", '"', "2020", "year", "x", " ", "-"]))
    with contextlib.suppress(InputError):
        bank = read(text[:start] + patch + text[start + data.draw(st.integers(0, 12)) :]).bank
        assert bank.columns.str.lower().is_unique


def test_the_limits_are_checked_before_the_memory_is_taken(read, monkeypatch):
    huge = {code: {"category": {"index": list(map(str, range(2000, 2400)))}} for code in "abcd"}
    sparse = jsonstat(id=list(huge), size=[400] * 4, dimension=huge, value={"0": 1})
    ragged = "year,x" + "," * 100_000 + "\n" + "2020,1\n" * 1000
    spread = "name,period,value\n" + "".join(
        f"x{n},{1500 + n % 2 * 999}M01,1\n" for n in range(2000)
    )
    for text in (sparse, ragged, spread):
        with pytest.raises(InputError, match="the limit is 20,000,000"):
            read(text)
    sets = ";".join(f"{index}=a,b,c,d,e,f,g,h" for index in "ijklmnop")
    with pytest.raises(InputError, match="500,000"):
        read(f"x{{i}} {sets}\nText\n----\n")
    monkeypatch.setattr("raw.formats.limits.UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(gbk("1.2", "databank.data", bytes(2**21)))


def test_another_archive_is_named_as_such(read):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.csv", SAME["down"])
    with pytest.raises(InputError, match=r"zip archive of a\.csv"):
        read(buffer.getvalue())


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_in_any_usual_encoding(tmp_path, encoding):
    (tmp_path / "a").write_bytes("løn = år €\r\nx\r".encode(encoding))
    assert read_text(tmp_path / "a") == "løn = år €\nx\n"


@pytest.mark.parametrize(
    "content",
    [
        "år;Løn;Værdi".encode("cp850"),
        "år;Løn;Værdi".encode("mac_roman"),
        "år;Løn;Værdi".encode("utf-8-sig").decode("cp1252").encode(),
    ],
)
def test_what_else_excel_makes_of_danish_letters(tmp_path, content):
    (tmp_path / "a").write_bytes(content)
    assert read_text(tmp_path / "a") == "år;Løn;Værdi"


def test_windows_signs_are_not_taken_for_letters_of_another_code_page(tmp_path):
    text = "¿Qué? It\u2019s 5† \u2013 €"
    (tmp_path / "a").write_bytes(text.encode("cp1252"))
    assert read_text(tmp_path / "a") == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_pasted_in_letter_does_not_garble_the_rest(tmp_path, encoding):
    (tmp_path / "a").write_bytes("løn år ".encode(encoding) + "æ".encode("cp1252"))
    assert read_text(tmp_path / "a") == "løn år æ"


def test_another_code_page_by_option(read):
    text = "year,Größe\n2020,1\n".encode("cp850")
    assert read(text, encoding="cp850").info["grosse"].description == "Größe"
    with pytest.raises(InputError, match="'klingon' is not an encoding"):
        read(text, encoding="klingon")


def test_what_is_no_text_file(tmp_path, monkeypatch):
    (tmp_path / "binary.txt").write_bytes(bytes(range(256)))
    (tmp_path / "large.txt").write_bytes(b"x" * (2**20 + 1))
    monkeypatch.setattr("raw.formats.limits.FILE_BYTES", 2**20)
    for name, message in [
        ("binary.txt", "not text"),
        ("large.txt", "larger than the limit of 1 MB"),
        ("larg.txt", r"no such file. Did you mean large\.txt"),
        ("", "is a folder"),
    ]:
        with pytest.raises(InputError, match=message):
            read_text(tmp_path / name)


def test_a_file_cut_inside_its_last_figure(read):
    whole = "year,x\n" + "".join(f"{year},4321.5\n" for year in range(2010, 2020))
    with pytest.raises(
        InputError, match="line 11, x in 2019: the file seems cut short inside '432'"
    ):
        read(whole[:-4])
    assert read(whole[:-4] + "\n").bank["x"].iloc[-1] == 432
    assert read(whole[:-1]).bank["x"].iloc[-1] == 4321.5
