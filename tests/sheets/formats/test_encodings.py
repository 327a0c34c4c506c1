import gzip
import io
import zipfile

import pytest

from relstore.errors import RelstoreError
from relstore.sheets import Field, read_table


def table(text):
    return f"equipment,description\n007,{text}\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_option_and_no_warning(read, encoding):
    found = read(table("Гальма Köln").encode(encoding))
    assert found.columns == {"equipment": ["007"], "description": ["Гальма Köln"]}
    assert found.warnings == []


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Витік повітря", "windows-1251"),
        ("Замена «колодок» №5", "windows-1251"),
        ("ТО", "windows-1251"),
        ("Двигун 150 кВт 90°С", "windows-1251"),
        ("ПриватБанк", "windows-1251"),
        ("Tür schließt nicht", "windows-1252"),
        ("Fuite à l’arrière", "windows-1252"),
        ("£120 at 90°C", "windows-1252"),
        ("Łódź wymiana klocków", "windows-1250"),
        ("Výměna řemenu", "windows-1250"),
    ],
)
def test_a_code_page_is_recognised_in_a_short_file_and_named(read, text, encoding):
    found = read(table(text).encode(encoding))
    assert found.columns["description"] == [text]
    assert encoding in found.warnings[0]
    assert "--encoding" in found.warnings[0]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Замена тормозных колодок", "cp866"), ("ブレーキ交換", "cp932"), ("更换刹车片", "gbk")],
)
def test_another_encoding_must_be_named(read, refusal, text, encoding):
    data = table(text).encode(encoding)
    assert "--encoding" in refusal(data)
    assert read(data, encoding=encoding).columns["description"] == [text]


def test_a_mark_overrules_the_option(read):
    found = read(table("Гальма").encode("utf-16"), encoding="cp1251")
    assert found.columns["description"] == ["Гальма"]
    assert "marked as utf-16" in found.warnings[0]


def test_a_code_page_forced_on_utf8_is_queried(read):
    assert "looks like UTF-8" in read(table("Гальма"), encoding="cp1251").warnings[0]


def test_a_line_in_a_second_encoding_is_named(refusal):
    assert "line 3" in refusal(table("Заміна колодок").encode() + "B,Витік\n".encode("cp1251"))


def test_a_latin_letter_in_a_cyrillic_word_does_not_mislead(read):
    word = "A" + "втобус"
    assert read(f"equipment\n{word}\n".encode("cp1251")).columns["equipment"] == [word]


def test_an_unknown_encoding_is_refused(refusal):
    assert '--encoding "ansi-9" is not known' in refusal(table("x"), encoding="ansi-9")


def workbook():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    return buffer.getvalue()


NOT_TABLES = {
    "xlsx": workbook(),
    "xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    "pdf": b"%PDF-1.7\n",
    "gzip": gzip.compress(b"equipment\nA\n"),
    "png": b"\x89PNG\r\n\x1a\n" + bytes(range(256)),
    "html": b"\n<html><p>equipment</p></html>",
    "xml": '<?xml version="1.0"?><Workbook/>'.encode("utf-16"),
    "json": b'[{"equipment": "A"}]',
}


@pytest.mark.parametrize("name", NOT_TABLES)
def test_other_formats_are_to_be_saved_as_csv(refusal, name):
    message = refusal(NOT_TABLES[name])
    assert message.startswith("log.csv ")
    assert "save it as CSV" in message


def test_a_path_that_is_no_file_is_refused(tmp_path):
    with pytest.raises(RelstoreError, match="no such file"):
        read_table(tmp_path / "absent.csv", [Field("equipment")])
    with pytest.raises(RelstoreError, match="is a folder"):
        read_table(tmp_path, [Field("equipment")])
