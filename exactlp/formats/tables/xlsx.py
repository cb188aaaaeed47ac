"""What an .xlsx archive stores about one sheet (ECMA-376, part 1, section 18), in time that is bounded by limits.

openpyxl's readers do not serve here. The streaming one hides merged ranges and hidden rows, the other makes an object
for every merged cell, and both issue warnings that only the process's global filters could hold back.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from exactlp.errors import InputError
from exactlp.formats import containers

MAX_CELLS = 5_000_000  # that are stored, and in the rectangle from A1 that holds every value of the sheet

# The most that is parsed of one XML part. Spreadsheet programs pack about one element into a byte of the archive.
_ELEMENTS, _ELEMENTS_PER_BYTE = 2_000_000, 4
_TOP = 2**21  # bytes of rows, which hold some 50,000 cells
_ROWS, _COLUMNS = 2**20, 2**14  # of any sheet
_WORKBOOK = "xl/workbook.xml"
_HAS_VALUE = re.compile(rb"<(?:\w++:)?(?:v>[^<]|is>|f[ >])").search
_EMPTY_CELLS = rb"(?:<(?:x:)?c(?=[ />])[^<>]*+(?:(?<=/)>|></(?:x:)?c>)\s*+)++"
_IDLE_CELLS = re.compile(rb"%s(?=</|<(?:x:)?c r=)|(%s)" % (_EMPTY_CELLS, _EMPTY_CELLS))  # the group holds a place
_ESCAPE = re.compile(r"_x(0009|000[AD]|005F)_")
_FORMATS = {  # for each numbered format that is more than digits, one of its kind; the details depend on the locale
    **dict.fromkeys((9, 10, 67, 68), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82)), "yyyy-mm-dd"),
    **dict.fromkeys(range(41, 45), '0;(0);"-"'),
    46: "[h]:mm:ss",
}


class Cell(NamedTuple):
    value: str  # as it is stored; empty for a formula that has no saved value
    kind: str  # "n" for a number, "b" for a truth value, and anything else for text
    number_format: str
    is_formula: bool


class Area(NamedTuple):
    rows: range  # from 1
    columns: range

    def __str__(self) -> str:
        return f"{cell_name(self.rows[0], self.columns[0])}:{cell_name(self.rows[-1], self.columns[-1])}"


@dataclass
class Sheet:
    title: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)  # by row and column, without the empty ones
    merged: list[Area] = field(default_factory=list)
    conditional: list[tuple[Area, str]] = field(default_factory=list)  # number formats that a rule may switch on
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


class Workbook(NamedTuple):
    sheet: Sheet  # the one in view, or if that is empty, the first that is not
    others: list[str]  # the titles of the other visible sheets that hold anything
    hidden: list[str]  # and of the hidden ones
    counts_from_1904: bool
    may_be_stale: bool  # it asks to be recalculated on opening, or is saved without that
    is_stale: bool  # its last calculation was left unfinished
    was_calculated: bool  # it has the chain of formulas that Excel builds when it calculates


def column_name(column: int) -> str:
    return column_name((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column > 0 else ""


@lru_cache(maxsize=_COLUMNS)
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"there is no column {letters}")
    return sum((int(letter, 36) - 9) * 26**k for k, letter in enumerate(reversed(letters)))


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row}"


def too_many_cells(file: str, what: str = "the sheet spans") -> InputError:
    return InputError(f"{what} more than {MAX_CELLS:,} cells, which is the limit: save the table as CSV", file)


def _is_true(value: str | None) -> bool:
    return value in ("1", "true", "on")


def _is_hidden(line: Element, size: str) -> bool:
    return _is_true(line.get("hidden")) or float(line.get(size, 1)) == 0


def _row_number(row: Element, previous: int) -> int:
    """A row may leave its number to the references of its cells, or else follows the one before it."""
    if number := row.get("r"):
        return int(float(number))
    return next((_area(cell.attrib["r"]).rows[0] for cell in row if "r" in cell.attrib), previous + 1)


def _area(reference: str) -> Area:
    """From `B2:C5` or `B2`, or `B:C` and `2:5` for whole columns and rows."""
    corners = [re.split("(?=[0-9]|$)", corner, maxsplit=1) for corner in reference.replace("$", "").split(":")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    rows = range(int(top or 1), int(bottom or _ROWS) + 1)
    columns = range(_column_number(left or "A"), _column_number(right or column_name(_COLUMNS)) + 1)
    if not rows or not columns:
        raise ValueError(f"the range {reference} is reversed")
    return Area(rows, columns)


def _string(item: Element) -> str:
    """The text of a string with its runs, and without phonetic guides."""
    text = ""
    for child in item:
        if child.tag.endswith("}t"):
            text += child.text or ""
        elif child.tag.endswith("}r"):
            text += child.findtext("{*}t", "")
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x0" in text else text


class _Archive:
    def __init__(self, data: bytes, file: str) -> None:
        self.zip, self.file = zipfile.ZipFile(io.BytesIO(data)), file
        self.most_elements = _ELEMENTS + _ELEMENTS_PER_BYTE * len(data)
        if _WORKBOOK not in self.zip.namelist():
            raise InputError("this is a zip archive but no .xlsx workbook: unpack it, or save the sheet as CSV", file)
        if sum(part.file_size for part in self.zip.infolist()) > containers.MAX_BYTES:
            raise containers.too_large(file)
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in self.zip.infolist()):
            raise InputError("the workbook is packed in a way that no spreadsheet program uses", file)

    def _unpacked(self, part: str) -> bytes:
        with self.zip.open(part) as stream:
            return stream.read(self.zip.getinfo(part).file_size)

    def has_value(self, part: str) -> bool:
        return _HAS_VALUE(self._unpacked(part).replace(b"\0", b"")) is not None

    def xml(self, part: str | None) -> bytes:
        """A part whose size has been judged from its bytes, which takes a small share of the time of parsing it."""
        data = b"<absent/>" if part is None else self._unpacked(part)
        narrow = data.replace(b"\0", b"")  # it may be in UTF-16
        if b"<!ENTITY" in narrow:  # entities unpack past any limit
            raise InputError("the workbook declares XML entities, as no spreadsheet program does", self.file)
        cells = sum(map(narrow.count, (b"<c ", b"<c>", b"<c/", b"<x:c ", b"<x:c>", b"<x:c/")))
        if cells > MAX_CELLS:
            raise too_many_cells(self.file, "the workbook holds or formats")
        if narrow == data and cells > data.count(b"v>") // 2 + data.count(b"is>") // 2:
            data = narrow = _IDLE_CELLS.sub(rb"\1", data)
        if narrow.count(b"<") - narrow.count(b"</") > self.most_elements:
            cause = "the workbook unpacks to millions of cells or other items, which is past the limit for its size"
            raise InputError(f"{cause}: save the table as CSV", self.file)
        return data

    def tree(self, part: str | None) -> Element:
        return fromstring(self.xml(part))


def _elements(xml: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """The elements of these names in turn. Each is emptied after its turn."""
    endings = tuple("}" + name for name in names)
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith(endings):
            yield element.tag.rpartition("}")[2], element
            element.clear()


def _top(xml: bytes) -> bytes | None:
    """A long sheet without its later rows. None for a short one."""
    cut = re.compile(rb"</(\w++:|)row>").search(xml, _TOP)
    end = xml.rfind(b"</%ssheetData>" % cut[1]) if cut else 0
    return xml[: cut.end()] + xml[end:] if cut and end > 4 * cut.end() else None


class _SheetReader:
    def __init__(self, archive: _Archive, strings: str | None, styles: str | None) -> None:
        self.file = archive.file
        self.strings = [_string(item) for _, item in _elements(archive.xml(strings), "si")]
        tree = archive.tree(styles)
        own = {int(code.attrib["numFmtId"]): code.attrib["formatCode"] for code in tree.iterfind("{*}numFmts/*")}
        numbers = [int(style.get("numFmtId", 0)) for style in tree.iterfind("{*}cellXfs/*")]
        self.formats = {str(k): own.get(n) or _FORMATS.get(n, "General") for k, n in enumerate(numbers)}
        self.rule_formats = {
            str(k): code.attrib["formatCode"]
            for k, style in enumerate(tree.iterfind("{*}dxfs/*"))
            for code in style.iterfind("{*}numFmt")
        }

    def _cell(self, element: Element) -> Cell | None:
        kind, value, is_formula = element.get("t", "n"), "", False
        for child in element:
            if child.tag.endswith("}v"):
                value = self.strings[int(child.text)] if kind == "s" and child.text else child.text or value
            elif child.tag.endswith("}is"):
                value = _string(child)
            elif child.tag.endswith("}f"):
                is_formula = True
        if not value and not is_formula:
            return None
        return Cell(value, kind, self.formats.get(element.get("s", "0"), "General"), is_formula)

    def read(self, title: str, xml: bytes) -> Sheet:
        sheet, row, width = Sheet(title), 0, 0
        for name, element in _elements(xml, "row", "col", "mergeCell", "conditionalFormatting"):
            if name == "row":
                row, column = _row_number(element, row), 0
                if _is_hidden(element, "ht"):
                    sheet.hidden_rows.add(row)
                for child in element:
                    letters = child.get("r", "").rstrip("0123456789")
                    column = _column_number(letters) if letters else column + 1
                    if len(child) and (cell := self._cell(child)):
                        sheet.cells[row, column] = cell
                        width = max(width, column)
                        if not 0 < row * width <= MAX_CELLS:
                            raise too_many_cells(self.file, f"up to {cell_name(row, width)}, the sheet spans")
            elif name == "mergeCell":
                sheet.merged.append(_area(element.attrib["ref"]))
            elif name == "col" and _is_hidden(element, "width"):
                first, last = int(element.attrib["min"]), min(int(element.attrib["max"]), _COLUMNS)
                if first > 0 and first not in sheet.hidden_columns:
                    sheet.hidden_columns.update(range(first, last + 1))
            elif name == "conditionalFormatting":
                for code in {self.rule_formats.get(rule.get("dxfId", "")) for rule in element}:
                    if code:
                        sheet.conditional += [(_area(area), code) for area in element.get("sqref", "").split()]
        return sheet


def read_workbook(data: bytes, file: str, glance: Callable[[Workbook], object] | None = None) -> Workbook:
    """Damage shows as whatever exception it leads to. `glance` gets the top of a long sheet before the rest is read."""
    archive = _Archive(data, file)
    links = [link.attrib for link in archive.tree("xl/_rels/workbook.xml.rels")]
    parts = {link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for link in links}
    kinds = {parts[link["Id"]]: link["Type"].rpartition("/")[2] for link in links}
    by_kind = {kind: part for part, kind in kinds.items()}
    filled = {part for part, kind in kinds.items() if kind == "worksheet" and archive.has_value(part)}

    book = archive.tree(_WORKBOOK)
    view, options, calculation = (
        next((element.attrib for element in book.iterfind(path)), {})
        for path in ("{*}bookViews/*", "{*}workbookPr", "{*}calcPr")
    )
    visible: dict[int, tuple[str, str]] = {}
    hidden = []
    for k, tab in enumerate(book.iterfind("{*}sheets/*")):
        part = next((parts[value] for key, value in tab.items() if key.endswith("}id")), "")
        if part in filled and tab.get("state", "visible") == "visible":
            visible[k] = tab.attrib["name"], part
        elif part in filled:
            hidden.append(tab.attrib["name"])
    if not visible:
        raise InputError("every sheet that holds anything is hidden" if hidden else "the workbook is empty", file)
    active = int(view.get("activeTab", 0))
    title, part = visible.pop(active if active in visible else min(visible))
    is_manual = calculation.get("calcMode") == "manual" and not _is_true(calculation.get("calcOnSave", "1"))
    workbook = Workbook(
        Sheet(title),
        others=[title for title, _ in visible.values()],
        hidden=hidden,
        counts_from_1904=_is_true(options.get("date1904")),
        may_be_stale=is_manual or _is_true(calculation.get("fullCalcOnLoad")),
        is_stale=not _is_true(calculation.get("calcCompleted", "1")),
        was_calculated="calcChain" in by_kind,
    )
    xml, reader = archive.xml(part), _SheetReader(archive, by_kind.get("sharedStrings"), by_kind.get("styles"))
    if glance and (top := _top(xml)):
        glance(workbook._replace(sheet=reader.read(title, top)))
    return workbook._replace(sheet=reader.read(title, xml))
