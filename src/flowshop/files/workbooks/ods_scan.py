"""Look into an .ods workbook before calamine does, which fills every sheet as it opens one."""

from bisect import bisect
from xml.parsers import expat
from zipfile import ZipFile

from flowshop.files.tables.sheet import check_extent
from flowshop.files.workbooks.findings import Findings
from flowshop.model.wording import printable


def scan_ods(archive: ZipFile, name: str) -> dict[str, Findings]:
    """Refuse sheets that reach too far, and find on each what calamine leaves out."""
    scanner = _Scanner(name)
    for part in ("styles.xml", "content.xml"):
        if part in archive.namelist():
            parser = expat.ParserCreate()
            parser.StartElementHandler = scanner.start
            parser.Parse(archive.read(part), True)
    return scanner.sheets


class _Styles:
    """Which cells show a time. A date at 00:00 is saved as a bare date, whatever it shows."""

    def __init__(self) -> None:
        self.format = ""
        self.shown: dict[str, str] = {}
        self.format_of: dict[str, str] = {}
        self.column_ends: list[int] = []
        self.of_columns: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = attributes.get("style:name", "")
        if tag.startswith("number:") and name:
            self.format = name
        elif tag in ("number:hours", "number:seconds"):
            self.shown[self.format] = "00:00" if tag == "number:hours" else "00:00:00"
        elif tag == "style:style":
            inherited = self.format_of.get(attributes.get("style:parent-style-name", ""), "")
            self.format_of[name] = attributes.get("style:data-style-name", inherited)
        elif tag == "table:table-column":
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            self.column_ends.append(sum(self.column_ends[-1:]) + repeats)
            self.of_columns.append(attributes.get("table:default-cell-style-name", ""))

    def midnight(self, style: str | None, column: int) -> str | None:
        at = bisect(self.column_ends, column)
        style = style or (self.of_columns[at] if at < len(self.of_columns) else "")
        return self.shown.get(self.format_of.get(style, "")) if style else None


class _Scanner:
    """Follows the rows and columns, which a file may say are repeated any number of times."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: dict[str, Findings] = {}
        self.styles = _Styles()
        self.earlier_cells = 0
        self.height = self.width = 0
        self.start_sheet("")

    def start_sheet(self, title: str) -> None:
        self.earlier_cells += self.height * self.width
        self.label = printable(f"{self.name}, sheet {title}")
        check_extent(printable(self.name), self.earlier_cells, 1)
        self.styles.column_ends, self.styles.of_columns = [], []
        self.found = self.sheets[title] = Findings()
        self.row = self.next_row = self.column = self.height = self.width = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self.cell(attributes)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
            self.found.hidden_rows += attributes.get("table:visibility", "visible") != "visible"
        elif tag == "table:table":
            self.start_sheet(attributes.get("table:name", ""))
        else:
            self.styles.start(tag, attributes)

    def cell(self, attributes: dict[str, str]) -> None:
        spot = self.row, self.column
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        if "office:value-type" not in attributes and "office:" not in " ".join(attributes):
            return
        if self.next_row > self.height or self.column > self.width:
            self.height, self.width = self.next_row, max(self.width, self.column)
            check_extent(self.label, self.height, self.width)
        if attributes.get("calcext:value-type") == "error":
            self.found.texts[spot] = "#VALUE!"
        if len(attributes.get("office:date-value", "")) == len("2026-03-27"):
            style = attributes.get("table:style-name")
            if shown := self.styles.midnight(style, spot[1]):
                self.found.midnights[spot] = shown
        if spanned := attributes.get("table:number-rows-spanned"):
            self.found.merged.append((spot, self.row + int(spanned) - 1))
