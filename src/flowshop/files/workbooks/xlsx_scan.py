"""Look into an .xlsx sheet before calamine does.

Calamine fills the whole rectangle out to the furthest cell, which a stray one makes gigabytes. It
gives errors and unsaved formulas as blanks, and tells nothing of formats and hidden rows. No
library makes up for that: openpyxl shows a formula or its result but not both in one pass, and
like any XML parser that calls Python for each cell it is several times slower than calamine. So
the small parts of the file are parsed, and the sheet is only searched for the few telling cells.
"""

import html
import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from flowshop.files.options import MAX_FILE_BYTES
from flowshop.files.tables.sheet import check_extent
from flowshop.files.workbooks.findings import Findings, RowColumn, midnight_in
from flowshop.model.errors import InputError

_REFERENCE = rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["']"""
# The column and the row of <c r="B7">, but not of an empty <c r="B7"/>.
_FILLED = rb"""["'][^<>/]*>"""
_COLUMNS = re.compile(rb"""r=["']([A-Za-z]+)\d+""" + _FILLED)
_ROWS = re.compile(rb"""r=["'][A-Za-z]+(\d+)""" + _FILLED)
# <c> with no r="...".
_UNPLACED = re.compile(rb"""[<:]c(?:>|\s(?!r=["'])(?![^<>]*\sr=["']))""")
_ROW_TAG = re.compile(rb"<(?:\w+:)?row\b")
_CELL_TAG = re.compile(rb"<(?:\w+:)?c[\s>/]")
# <c t="e"><f>A1/0</f><v>#DIV/0!</v>
_ERROR = re.compile(rb"""t=["']e["'][^<>]*>(?:[^<]*<(?!/?(?:\w+:)?[cv]\b))*[^<]*<[\w:]*v>([^<]*)""")
# <f>A1*2</f></c>, perhaps with an empty <v/>.
_UNSAVED = re.compile(rb"f(?: [^<>]*)?(?:>([^<]*)</[\w:]*f>|/>)(?:<[\w:]*v ?/>|<v></v>)?</[\w:]*c>")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")
_HIDDEN = re.compile(rb"""row [^<>]*hidden=["'](?:1|true)""")
_MAX_TEXT = 2 * MAX_FILE_BYTES  # with room for the markup that is counted along
_BUILT_IN_FORMATS = {"22": "m/d/yy h:mm"}


def scan_xlsx(archive: ZipFile, title: str, label: str) -> Findings:
    """Refuse a sheet that reaches too far, and find what calamine leaves out."""
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    book = ElementTree.fromstring(archive.read(parts["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    xml = archive.read(parts[_sheet_path(book, links, title)])
    check_extent(label, *_extent(xml))
    if "xl/sharedstrings.xml" in parts:
        _check_text_size(archive.read(parts["xl/sharedstrings.xml"]), xml, label)
    found = Findings(hidden_rows=len(_HIDDEN.findall(xml)) if b"hidden=" in xml else 0)
    found.from_1904 = any(part.get("date1904") in ("1", "true") for part in book)
    for match in _ERROR.finditer(xml) if re.search(rb"""t=["']e["']""", xml) else ():
        if spot := _spot(_cell_tag(xml, match.start())):
            found.texts[spot] = match[1].decode() or "#VALUE!"
    for match in _UNSAVED.finditer(xml):
        tag = _cell_tag(xml, match.start())
        if (spot := _spot(tag)) and b't="str"' not in tag:
            found.texts[spot] = "=" + html.unescape((match[1] or b"").decode())
    for style, shown in _timed_styles(archive, parts).items():
        whole_days = rb's="%d"[^<>]*>(?:<[\w:]*f[^<>]*>[^<]*(?:</[\w:]*f>)?)?<[\w:]*v>\d+(?:\.0+)?<'
        for match in re.finditer(whole_days % style, xml):
            if spot := _spot(_cell_tag(xml, match.start())):
                found.midnights[spot] = shown
    for letters, top, bottom in _MERGED.findall(xml):
        found.merged.append(((int(top) - 1, _column(letters)), int(bottom) - 1))
    return found


def _sheet_path(book: ElementTree.Element, links: ElementTree.Element, title: str) -> str:
    sheet = next(sheet for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == title)
    link_id = next(value for name, value in sheet.items() if name.endswith("}id"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
    path = target if target.startswith(("/", "xl/")) else f"xl/{target}"
    return posixpath.normpath(path).lstrip("/").lower()


def _extent(xml: bytes) -> tuple[int, int]:
    height = max(map(int, set(_ROWS.findall(xml))), default=0)
    width = 1 + max(map(_column, set(_COLUMNS.findall(xml))), default=0)
    if _UNPLACED.search(xml):  # a cell may leave out its place, and follow the one before
        rows = _ROW_TAG.split(xml)
        numbered = map(int, re.findall(rb"""row [^<>]*?r=["'](\d+)""", xml))
        height = max(height, len(rows), *numbered)
        width += max(len(_CELL_TAG.findall(row)) for row in rows)
    return height, width


def _check_text_size(shared: bytes, xml: bytes, label: str) -> None:
    """A text is stored once, but unpacks again for each cell that shows it."""
    lengths = [len(text) for text in re.split(rb"<(?:\w+:)?si\b", shared)[1:]]
    if max(lengths, default=0) * xml.count(b'"s"') > _MAX_TEXT:
        used = map(int, re.findall(rb't="s"[^<>]*><[\w:]*v>(\d+)', xml))
        if sum(lengths[index] for index in used if index < len(lengths)) > _MAX_TEXT:
            limit = f"{_MAX_TEXT // 10**6} MB"
            raise InputError(f"{label}: its text unpacks to more than {limit}. Delete long notes.")


def _timed_styles(archive: ZipFile, parts: dict[str, str]) -> dict[int, str]:
    """Give the styles that show a date with its time, and how they show midnight."""
    if "xl/styles.xml" not in parts:
        return {}
    styles = ElementTree.fromstring(archive.read(parts["xl/styles.xml"]))
    formats = _BUILT_IN_FORMATS | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        number: shown
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (shown := midnight_in(formats.get(style.get("numFmtId", ""), "")))
    }


def _cell_tag(xml: bytes, inside: int) -> bytes:
    """Give the opening tag of the cell that a position lies in."""
    before = max(0, inside - 300)
    start = max(xml.rfind(b"<c ", before, inside), xml.rfind(b":c ", before, inside))
    return xml[start : xml.find(b">", start)] if start >= 0 else b""


def _spot(tag: bytes) -> RowColumn | None:
    match = re.search(_REFERENCE, tag)
    return (int(match[2]) - 1, _column(match[1])) if match else None


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = 26 * number + letter - ord("A") + 1
    return number - 1
