"""What calamine does not tell about a workbook, looked up in the parts of its zip."""

import posixpath
import re
from dataclasses import dataclass
from functools import cached_property
from zipfile import ZipFile

_USUAL_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_BUILT_IN_PERCENTAGES = ("9", "10")  # The formats 0% and 0.00%.
_LITERAL_IN_FORMAT = re.compile(r"&quot;.*?&quot;|\\.")


def is_workbook(archive: ZipFile) -> bool:
    """Programs may name the parts as they like, so long as the package links to its workbook."""
    if not _USUAL_MAIN_PARTS.isdisjoint(archive.namelist()):
        return True
    return bool(Parts(archive).sheet_parts)


@dataclass(frozen=True)
class Parts:
    archive: ZipFile

    def read(self, part: str) -> bytes:
        """Nothing, if it is absent, or damaged, which calamine will find if it matters."""
        try:
            stated_size = self.archive.getinfo(part).file_size
            return self.archive.open(part).read(stated_size)
        except Exception:
            return b""

    @cached_property
    def main_part(self) -> str:
        return self._linked("", "/officeDocument") or "xl/workbook.xml"

    @cached_property
    def sheet_parts(self) -> list[str]:
        targets = {link.get("Id"): link["Target"] for link in self._links(self.main_part)}
        sheets = _elements(self.read(self.main_part), "sheet")
        return [targets.get(sheet.get("id"), "") for sheet in sheets]

    def sheet(self, position: int) -> bytes:
        """Its XML. Only an xlsx file has any."""
        has_it = position < len(self.sheet_parts)
        return self.read(self.sheet_parts[position]) if has_it else b""

    def has_uncalculated_formulas(self, sheet: bytes) -> bool:
        """Programs that write a formula leave its value out, or put 0 and ask for a calculation."""
        no_value = rb"<v ?/>|<v></v>|</c>"
        if b'fullCalcOnLoad="1"' in self.read(self.main_part):
            no_value += b"|<v>0</v>"
        in_xlsx = rb'<f(?<!"str"><f)[ >][^<]*</f>(%b)' % no_value
        in_ods = rb'cell table:formula="[^"]*" ?/>'
        return bool(re.search(in_xlsx, sheet) or re.search(in_ods, self.read("content.xml")))

    def percentage_cells(self, sheet: bytes) -> list[tuple[int, int]]:
        """The line (from 1) and column (from 0) of each cell that shows 0.052 as 5.2%."""
        styles = "|".join(map(str, self._percentage_styles()))
        if not styles:
            return []
        pattern = rf'<(?:\w+:)?c(?=[^>]* s="(?:{styles})")[^>]* r="([A-Z]{{1,3}})(\d{{1,7}})"'
        found = re.findall(pattern.encode(), sheet)
        return [(int(line), _column_number(letters)) for letters, line in found]

    def _percentage_styles(self) -> list[int]:
        xml = self.read(self._linked(self.main_part, "/styles"))
        formats = set(_BUILT_IN_PERCENTAGES)
        for each in _elements(xml, "numFmt"):
            if "%" in _LITERAL_IN_FORMAT.sub("", each.get("formatCode", "")):
                formats.add(each.get("numFmtId", ""))
        _, _, of_cells = xml.partition(b"cellXfs")
        styles = _elements(of_cells, "xf")
        return [number for number, style in enumerate(styles) if style.get("numFmtId") in formats]

    def _links(self, part: str) -> list[dict[str, str]]:
        """What a part links to, with each target as a name in the zip."""
        folder, name = posixpath.split(part)
        xml = self.read(posixpath.join(folder, "_rels", f"{name}.rels"))
        links = _elements(xml, "Relationship")
        for link in links:
            target = posixpath.join(folder, link.get("Target", ""))
            link["Target"] = posixpath.normpath(target).lstrip("/")
        return links

    def _linked(self, part: str, kind: str) -> str:
        links = [link for link in self._links(part) if link.get("Type", "").endswith(kind)]
        return links[0]["Target"] if links else ""


def _elements(xml: bytes, name: str) -> list[dict[str, str]]:
    """The attributes of each. A parser would build the whole tree of a file that may be hostile."""
    tags = re.findall(rf"<(?:\w+:)?{name}\s([^<]*)>", xml.decode(errors="replace"))
    return [dict(re.findall(r'\b(\w+)="([^"]*)"', tag)) for tag in tags]


def _column_number(letters: bytes) -> int:
    """A is 0, and AA is 26."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1
