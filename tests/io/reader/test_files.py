"""Encodings, archives and files that are no tables. The numbers are invented."""

import gzip
import io
import subprocess
import sys
import zipfile

import pytest

from popmodels.io.reader import limits

TEXT = "Place,Year,N\nCôte,2000,100\nCôte,2001,101\nCôte,2002,102\n"


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        TEXT.encode("cp1252"),
        TEXT.encode().replace("ô".encode(), b"\xf4", 1),
        TEXT.replace("ô", "o\u0302", 1).replace("\n", "\r").encode(),
        TEXT.replace("Côte", "\x1b[31mCôte\x1b[0m\x00\u202e").encode(),
        gzip.compress(TEXT.encode(), mtime=0),
        zipped({"Metadata.csv": TEXT, "a/data.csv": TEXT, "a/._data.csv": "", "key.txt": "Words"}),
    ],
    ids=range(11),
)
def test_same_table(read, content):
    series = read(content, place="cote").series
    assert (series.name, list(series)) == ("Côte", [100, 101, 102])


def test_workbook_in_a_zip(read, workbook):
    inner = workbook(Data=[["Place", 2000, 2001, 2002], ["Arland", 100, 101, 102]]).read_bytes()
    assert list(read(zipped({"book.xlsx": inner})).series) == [100, 101, 102]


def test_two_tables_in_a_zip(read, refusal):
    content = zipped({"old.csv": TEXT, "new.csv": TEXT.replace("102", "103")})
    assert "--sheet from 'old.csv', 'new.csv'" in refusal(content)
    assert read(content, sheet="new").series[2002] == 103


def with_password_flag(content):
    at = content.index(b"PK\x01\x02") + 8
    return content[:at] + b"\x01" + content[at + 1 :]


UNUSABLE = {
    "empty": b" \n",
    "not text": bytes(range(256)) * 9,
    "old .xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    "web page": b"<!DOCTYPE html><title>404</title>",
    "JSON": b'[{"year": 2000, "n": 1}]',
    "damaged zip": zipped({"a.csv": TEXT})[:60],
    "damaged gzip": gzip.compress(TEXT.encode())[:30],
    "damaged zip or xlsx": zipped({"xl/workbook.xml": "<"}),
    "password": with_password_flag(zipped({"a.csv": TEXT})),
    "holds no CSV": zipped({"a.pdf": "x"}),
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_unusable_file(refusal, cause):
    assert cause in refusal(UNUSABLE[cause])


def test_unusable_path(refusal, tmp_path):
    assert "folder" in refusal(tmp_path)
    assert "absent.csv: no such file" in refusal(tmp_path / "absent.csv")
    assert "cannot be opened" in refusal(tmp_path / "a\x00b")


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"a.csv": data})])
def test_size_limit_counts_unpacked_bytes(refusal, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    assert "the limit is 1 MB" in refusal(pack(b"0" * 1_000_001))


def test_one_long_row_cannot_inflate_the_table(refusal):
    assert "20,000,000 cells" in refusal(TEXT * 1500 + "," * 4000 + "x")


def test_text_needs_no_heavy_import(save):
    script = (
        "import sys, popmodels; popmodels.read_series(sys.argv[1]);"
        "print({'openpyxl', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script, save(TEXT)], capture_output=True, text=True)
    assert run.stdout == "set()\n"


def test_a_long_cell_among_short_ones_stays_whole(read):
    name = "Côte " + "très " * 20 + "longue"
    rows = [f"T{n},{n + 1},{n + 2},{n + 3}" for n in range(3000)]
    rows[1501] = f"{name},7,8,9"
    series = read("\n".join(["Town,2000,2001,2002", *rows]), place=name).series
    assert (series.name, list(series)) == (name, [7, 8, 9])
