"""The one reader of tables. It finds the delimiter and the header, and leaves the columns' meaning to callers."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple, TypeAlias

from exactlp.errors import InputError
from exactlp.formats.messages import warn
from exactlp.formats.numerals import Numerals, is_numeral
from exactlp.formats.tables.units import is_scale, split_heading, unit
from exactlp.formats.text import clean, read_text
from exactlp.model.rational import excerpt

UNITS = ("unit", "units")
REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments", "description", "source", *UNITS)

_DELIMITERS = "\t;,"
_DECLARED = re.compile(r'\s*+"?sep=([^\w\n"])"?[,;\t ]*+(?=\n|\Z)', re.IGNORECASE)
_MOST_TITLES = 1000  # rows that are not blank above the header
_MOST_PIECES = 8  # of one unquoted cell with delimiters between its brackets, such as x[1,2,3]


class Record(NamedTuple):
    line: int  # where it starts, from 1
    cells: list[str]  # without the space around them; at least one is not empty


class Frame(NamedTuple):
    """A table that a program holds in memory."""

    name: str  # of the argument
    rows: list[list[str]]  # the header, which counts as line 1, and the others
    labels: list[str]  # of those others, for messages


Source: TypeAlias = str | os.PathLike[str] | Frame


def keyword(cell: str) -> str:
    """A heading in the form in which it is compared: lower case, single spaces, and no unit."""
    return split_heading(cell)[0]


def is_remark(cell: str) -> bool:
    """Whether a cell is words, and not even a mistyped number such as `$4`, `4 kg` or `l2`."""
    return re.match(r"\W*+\w?[0-9]", cell) is None and any(map(str.isalpha, cell))


@dataclass(frozen=True)
class InputTable:
    file: str | None
    delimiter: str
    title: list[Record]  # what stands above the header
    header: Record  # without empty cells at its end
    body: list[Record]
    span: int  # the header's cells, with the empty ones at its end
    labels: list[str] | None = None  # of a frame's rows, which have no lines

    @cached_property
    def needed(self) -> int:
        """The cells that a row must have. Remarks at its end may be left off, unless a split number may fill them."""
        count = len(self.header.cells)
        while keyword(self.header.cells[count - 1]) in REMARKS and count > 1:
            if any(is_numeral(record.cells[count - 1]) for record in self.body if len(record.cells) >= count):
                break
            count -= 1
        return count

    @cached_property
    def numerals(self) -> Numerals:
        cells = (cell for record in (self.header, *self.body) for cell in record.cells)
        return Numerals(cells, self.file, semicolons=self.delimiter == ";")

    def line_name(self, line: int) -> str:
        if self.labels is None:
            return f"line {line}"
        return "the frame's header" if line == 1 else f"the frame's row {self.labels[line - 2]}"

    def located(self, cause: str, line: int) -> tuple[str, int | None]:
        """A message and its line. In a frame, the message names the row."""
        return (cause, line) if self.labels is None else (f"in {self.line_name(line)}, {cause}", None)

    def error(self, cause: str, where: Record | int) -> InputError:
        cause, line = self.located(cause, where if isinstance(where, int) else where.line)
        return InputError(cause, self.file, line)

    def warn(self, cause: str, where: int) -> None:
        cause, line = self.located(cause, where)
        warn(cause, self.file, line)

    def column(self, headings: Collection[str]) -> int | None:
        """The one column that has one of these headings, if there is any."""
        found = [k for k, cell in enumerate(self.header.cells) if keyword(cell) in headings]
        if len(found) > 1:
            first, second = (excerpt(self.header.cells[k]) for k in found[:2])
            raise self.error(f"the columns {first} and {second} mean the same: keep one", self.header)
        return found[0] if found else None

    def cells(self, record: Record, *, may_lack: int = 0) -> list[str]:
        """One cell for each column of the header. The last `may_lack` may be left off, and are then empty."""
        width, cells = len(self.header.cells), record.cells
        if any(cells[width:]) and not (len(cells) <= self.span and all(map(is_remark, filter(None, cells[width:])))):
            cause = f"this row has {len(_trimmed(cells))} cells, but the table has {width} columns"
            if self.delimiter == ",":
                cause += "; a comma in a number, as in 1,234 or 2,5, is ambiguous and splits it: write 1234 or 2.5"
            raise self.error(cause, record)
        if len(cells) < self.needed - may_lack:
            raise self.error(f"this row has {len(cells)} of the table's {width} cells; is it cut short?", record)
        return cells[:width] + [""] * (width - len(cells))


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while not cells[end - 1]:
        end -= 1
    return cells[:end]


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Put together the pieces of an unquoted `[1, 2]` or `x[1,2]`."""
    whole, start = [], 0
    while start < len(cells):
        end = start
        if "[" in cells[start] and "]" not in cells[start]:
            for k in range(start + 1, min(start + _MOST_PIECES, len(cells))):
                if "[" in cells[k] or "]" in cells[k]:
                    end = start if "[" in cells[k] else k
                    break
        whole.append(delimiter.join(cells[start : end + 1]))
        start = end + 1
    return whole


def _records(text: str, start: int, delimiter: str, file: str | None) -> Iterator[Record]:
    """The rows that are not blank, from offset `start` on. Quoting is that of RFC 4180."""
    mark = re.escape(delimiter)
    cell = re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *+|([^{mark}\n]*+))({mark}|\n|\Z)')
    position, line = start, 1 + text.count("\n", 0, start)
    while position < len(text):
        first, cells, ending = line, [], delimiter
        while ending == delimiter and (match := cell.match(text, position)):
            quoted, bare, ending = match.groups()
            if quoted is None and bare.lstrip().startswith('"') and bare.count('"') % 2:
                raise InputError("a quotation mark opens a cell and nothing closes it", file, line)
            cells.append(bare if quoted is None else quoted.replace('""', '"'))
            line += match[0].count("\n")
            position = match.end()
        cells = [piece.strip() for piece in _rejoined(cells, delimiter)]
        if any(cells):
            yield Record(first, cells)


def find_table(text: str, file: str | None, is_header: Callable[[list[str]], bool]) -> InputTable | None:
    """The table under the first row that `is_header` accepts with any delimiter, or None if there is no such row."""
    declared = _DECLARED.match(text)
    start = declared.end() if declared else 0
    best: tuple[int, str] | None = None
    absent = [delimiter for delimiter in _DELIMITERS if delimiter not in text]  # these all give one column
    for delimiter in declared[1] if declared else (d for d in _DELIMITERS if d not in absent[1:]):
        try:
            for record in islice(_records(text, start, delimiter, file), _MOST_TITLES + 1):
                if best is not None and record.line >= best[0]:
                    break
                if is_header(_trimmed(record.cells)):
                    best = record.line, delimiter
                    break
        except InputError:
            continue  # quotation marks pair up only under the right delimiter
    if best is None:
        return None
    line, delimiter = best
    records = list(_records(text, start, delimiter, file))
    title = [record for record in records if record.line < line]
    for record in title:
        if len(set(record.cells) - {""}) > 1 and any(map(is_numeral, record.cells)):
            raise InputError(f"this row holds numbers, but stands above the header on line {line}", file, record.line)
    header = Record(line, _trimmed(records[len(title)].cells))
    return InputTable(file, delimiter, title, header, records[len(title) + 1 :], len(records[len(title)].cells))


def _holds_units(cells: list[str], header: list[str]) -> bool:
    own = [cell for cell, heading in zip(cells, header) if cell and cell != heading]
    is_unnamed = cells[0] in ("", header[0]) or keyword(cells[0]) in UNITS
    has_number = any(re.match(r"[^\w(]*[0-9]", cell) for cell in own)
    return (
        is_unnamed and not has_number and any(cell[0] in "([" or is_scale(cell) or unit(cell).measure for cell in own)
    )


def parse_table(text: str, file: str | None, is_header: Callable[[list[str]], bool], expected: str) -> InputTable:
    """Like `find_table`, but the table must be there. `expected` describes its header for the message."""
    table = find_table(text, file, is_header)
    if table is None:
        raise InputError(f"no header row was found: expected {expected}", file, 1)
    # In a header of two rows, the headings that are merged over both stand in each, and the lower row has the rest.
    while table.body and any(a and a == b for a, b in zip(table.header.cells, table.body[0].cells)):
        lower = Record(table.body[0].line, _trimmed(table.body[0].cells))
        if not is_header(lower.cells) or len(table.title) >= _MOST_TITLES:
            break
        table = replace(table, title=[*table.title, table.header], header=lower, body=table.body[1:])
    if table.body and _holds_units(table.body[0].cells, table.header.cells):
        raise table.error("this row holds units: move each into its heading, as in Supply (t)", table.body[0])
    return table


def read_table(
    source: Source, encoding: str | None, is_header: Callable[[list[str]], bool], expected: str
) -> InputTable:
    if not isinstance(source, Frame):
        parse = partial(parse_table, file=os.fspath(source), is_header=is_header, expected=expected)
        return parse(read_text(source, encoding, glance=lambda top: parse(clean(top))))
    header, *rows = source.rows
    if not any(header) or not is_header(_trimmed(header)):
        found = ", ".join(map(excerpt, header[:10])) or "none"
        raise InputError(f"expected {expected}, but the frame's columns are {found}", source.name)
    body = [Record(line, cells) for line, cells in enumerate(rows, 2) if any(cells)]
    return InputTable(source.name, "", [], Record(1, _trimmed(header)), body, len(header), source.labels)
