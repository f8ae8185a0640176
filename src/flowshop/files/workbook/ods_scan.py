"""Look into an .ods workbook before calamine does, which fills every sheet as it opens one."""

from xml.parsers import expat
from zipfile import ZipFile

from flowshop.files.table.sheet import check_extent
from flowshop.files.workbook.findings import Findings
from flowshop.model.wording import printable


def scan_ods(archive: ZipFile, name: str) -> dict[str, Findings]:
    """Refuse sheets that reach too far, and find on each what calamine leaves out."""
    scanner = _Scanner(name)
    parser = expat.ParserCreate()
    parser.StartElementHandler = scanner.start
    parser.Parse(archive.read("content.xml"), True)
    return scanner.sheets


class _Scanner:
    """Follows the rows and columns, which a file may say are repeated any number of times."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: dict[str, Findings] = {}
        self.earlier_cells = 0
        self.height = self.width = 0
        self.start_sheet("")

    def start_sheet(self, title: str) -> None:
        self.earlier_cells += self.height * self.width
        self.label = printable(f"{self.name}, sheet {title}")
        check_extent(printable(self.name), self.earlier_cells, 1)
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

    def cell(self, attributes: dict[str, str]) -> None:
        spot = self.row, self.column
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        if "office:value-type" not in attributes and not any(
            "office:" in key for key in attributes
        ):
            return
        if self.next_row > self.height or self.column > self.width:
            self.height, self.width = self.next_row, max(self.width, self.column)
            check_extent(self.label, self.height, self.width)
        if attributes.get("calcext:value-type") == "error":
            self.found.texts[spot] = "#VALUE!"
        if spanned := attributes.get("table:number-rows-spanned"):
            self.found.merged.append((spot, self.row + int(spanned) - 1))
