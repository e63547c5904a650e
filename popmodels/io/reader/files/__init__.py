"""Stage 1: a text file, a workbook or an archive becomes sheets, and a sheet a `Grid` of text."""

import gzip
import io
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

import pandas as pd

from popmodels.io.reader import limits
from popmodels.io.reader.files import delimited, frames, workbooks, xlsx
from popmodels.io.reader.files.grid import Sheet
from popmodels.io.reader.names import clean
from popmodels.io.reader.notes import Fault, ReadError

_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
# The first bytes tell the format, since downloads often have the wrong ending.
_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_XLS = b"\xd0\xcf\x11\xe0"
_BYTES_AT_A_TIME = 4_000_000


def open_sheets(path: Path, encoding: str, asked: Sequence[str]) -> list[Sheet]:
    """The file's tables, not yet parsed. The names ``asked`` for tell code pages apart."""
    content = _read_bytes(path)
    is_gzip = content.startswith(_GZIP)
    try:
        if is_gzip:
            content = _gunzip(content)
        return _Unpacker(encoding, asked).sheets(content)
    except (ReadError, MemoryError):
        raise
    except Exception:  # Damage surfaces as almost any exception in zipfile and zlib.
        kind = "gzip" if is_gzip else "zip or xlsx"
        raise ReadError(f"a damaged {kind} file: download or save it again", Fault.FILE) from None


def sheet_of(frame: pd.DataFrame | pd.Series) -> Sheet:
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("population" if frame.name is None else frame.name)
    return Sheet("", partial(frames.grid_of, frame))


def _read_bytes(path: Path) -> bytes:
    try:
        path = path.expanduser()
        limits.check_bytes(path.stat().st_size, unpacked=False)
        if path.is_file():
            return path.read_bytes()
        cause = "this is a folder, a pipe or a device: name a file"
    except ReadError:
        raise
    except FileNotFoundError:
        cause = f"no such file in {path.absolute().parent}"
    except (OSError, ValueError, RuntimeError) as error:
        cause = f"cannot be opened: {getattr(error, 'strerror', error)}"
    raise ReadError(cause, Fault.FILE)


def _gunzip(packed: bytes) -> bytes:
    """The size is counted while unpacking, since the one that the file states may be false."""
    content = io.BytesIO()
    with gzip.GzipFile(fileobj=io.BytesIO(packed)) as file:
        while piece := file.read(_BYTES_AT_A_TIME):
            content.write(piece)
            limits.check_bytes(content.tell(), unpacked=True)
    return content.getvalue()


class _Unpacker:
    """Opens a file and the files within it."""

    def __init__(self, encoding: str, asked: Sequence[str]) -> None:
        self.encoding = encoding
        self.asked = asked

    def sheets(self, content: bytes, name: str = "") -> list[Sheet]:
        """Only a member of an archive has a ``name``."""
        if content.startswith(_XLS):
            return workbooks.Workbook(content).sheets(name)
        if content.startswith(_ZIP):
            return self._zipped_sheets(content, name)
        load = partial(delimited.grid_of, content, self.encoding, self.asked)
        return [Sheet(name, load)]

    def _zipped_sheets(self, content: bytes, name: str) -> list[Sheet]:
        archive = ZipFile(io.BytesIO(content))
        _check_members(archive.infolist())
        if xlsx.is_workbook(archive):
            return workbooks.Workbook(content, xlsx.Parts(archive)).sheets(name)
        tables = list(filter(_is_table, archive.infolist()))
        if name or not tables:
            message = "holds no CSV, TSV or workbook: save the data in one of these formats"
            raise ReadError(message, Fault.FILE)
        limits.check(len(tables), limits.MAX_SHEETS, "tables")
        limits.check_bytes(sum(member.file_size for member in tables), unpacked=True)
        sheets = []
        for member in tables:
            inner = archive.open(member).read(member.file_size)
            sheets += self.sheets(inner, clean(member.filename))
        return sheets


def _check_members(members: list[ZipInfo]) -> None:
    """A workbook's sheets are unpacked one at a time, so the limit is on each."""
    largest = max((member.file_size for member in members), default=0)
    limits.check_bytes(largest, unpacked=True)
    if any(member.flag_bits & 1 for member in members):
        message = "the zip has a password: unpack it and name the table inside"
        raise ReadError(message, Fault.FILE)
    # Only these two are unpacked piecemeal, and so cannot outgrow the size that they state.
    compressions = {member.compress_type for member in members}
    if compressions - {ZIP_STORED, ZIP_DEFLATED}:
        raise ReadError("the zip has an unusual compression: unpack it first", Fault.FILE)


def _is_table(member: ZipInfo) -> bool:
    """macOS and Excel leave hidden copies and locks beside the tables."""
    name = Path(member.filename).name.lower()
    return name.endswith(_TABLE_ENDINGS) and not name.startswith((".", "~$"))
