"""Turns a sheet of an .xlsx workbook into CSV text, in which each line is the row of that number."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice, product

from exactlp.errors import InputError
from exactlp.formats import containers
from exactlp.formats.doubts import Doubts
from exactlp.formats.tables.number_formats import number_text, plain_decimal, shows_digits, string_text, time_kind
from exactlp.formats.tables.xlsx import (
    MAX_CELLS,
    Area,
    Cell,
    Sheet,
    Workbook,
    cell_name,
    column_name,
    read_workbook,
    too_many_cells,
)
from exactlp.model.rational import excerpt

Texts = dict[tuple[int, int], str]  # by row and column, without the empty cells

_RECALCULATE = "open the workbook in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it"
_IS_WORDS = re.compile(r"[\W_]*+[^\W\d]").match


def sheet_text(data: bytes, file: str, glance: Callable[[str], object] | None = None) -> str:
    """The sheet that was in view when the workbook was saved, or if that is empty, the first that is not.

    `glance` gets the top of a long sheet, and may refuse it before the rest is read.
    """

    def at_the_top(top: Workbook) -> None:
        if glance and top.sheet.cells:
            glance(_book_text(top, file, Doubts()))

    doubts = Doubts()
    try:
        text = _book_text(read_workbook(data, file, glance and at_the_top), file, doubts)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # from zipfile, zlib, the XML parser, or a part that lacks what it must hold
        cause = f"this zip archive is cut short, damaged or no .xlsx workbook: {excerpt(str(error))}"
        raise InputError(cause, file) from None
    doubts.issue(file)
    return text


def _book_text(book: Workbook, file: str, doubts: Doubts) -> str:
    sheet = book.sheet
    _drop_covered(sheet, file)
    _check_formulas(book, file, doubts)
    texts = _texts(book, file, doubts)
    _spread_merged(sheet.merged, texts, doubts)
    if not texts:
        raise InputError(f"the sheet {excerpt(sheet.title)} is empty", file)
    height, width = (max(places) for places in zip(*texts))
    if height * width > MAX_CELLS:
        raise too_many_cells(file)
    if sum(map(len, texts.values())) > containers.MAX_BYTES:
        raise containers.too_large(file)
    _note_the_unseen(book, texts, doubts)
    rows: list[list[str]] = [[] for _ in range(height)]
    for (row, column), text in texts.items():
        rows[row - 1] = rows[row - 1] or [""] * width
        rows[row - 1][column - 1] = text
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


def _within(areas: list[Area], sheet: Sheet, file: str, what: str) -> list[Area]:
    """The areas without what lies past the sheet's last value, as most of a whole column does."""
    bottom, right = (max((place[k] for place in sheet.cells), default=0) for k in (0, 1)) if areas else (0, 0)
    cut = [
        Area(rows[: max(0, bottom + 1 - rows.start)], cols[: max(0, right + 1 - cols.start)]) for rows, cols in areas
    ]
    if sum(len(rows) * len(columns) for rows, columns in cut) > MAX_CELLS:
        raise too_many_cells(file, f"{what} cover")
    return cut


def _drop_covered(sheet: Sheet, file: str) -> None:
    """A merged range shows its first cell. Some writers keep the old content of the others."""
    sheet.merged = [area for area in _within(sheet.merged, sheet, file, "the merged ranges") if all(area)]
    for rows, columns in sheet.merged:
        for place in islice(product(rows, columns), 1, None):
            sheet.cells.pop(place, None)


def _spread_merged(merged: list[Area], texts: Texts, doubts: Doubts) -> None:
    """Repeat the value of each merged range in its cells, except where the merging is only layout.

    That is so in rows and columns with no value of their own, and to the right of words that open a row: a title,
    or a label such as `demand`.
    """
    opening: dict[int, int] = {}
    for row, column in texts if merged else ():
        opening[row] = min(column, opening.get(row, column))
    used = {column for _, column in texts}
    for area in merged:
        text = texts.get((area.rows[0], area.columns[0]))
        if text is None:
            continue
        is_label = _IS_WORDS(text) and opening[area.rows[0]] == area.columns[0]
        columns = area.columns[:1] if is_label else [column for column in area.columns if column in used]
        places = list(product([row for row in area.rows if row in opening], columns))
        texts.update(dict.fromkeys(places, text))
        if len(places) > 1 and not _IS_WORDS(text) and any(map(str.isdigit, text)):
            cause = f"{excerpt(text)} in the merged cells {area} counts for each of them, and is not shared out"
            doubts.add("merged", cause, area.rows[0])


def _check_formulas(book: Workbook, file: str, doubts: Doubts) -> None:
    """A library that writes a formula cannot compute it. It saves no value, or 0 and a request to recalculate."""
    formulas = {place: cell for place, cell in book.sheet.cells.items() if cell.is_formula}
    blanks = {place for place, cell in formulas.items() if not cell.value or (cell.kind, cell.value) == ("n", "0")}
    for place, cell in formulas.items():
        if not cell.value and cell.kind != "str":
            cause = "has no saved value"
        elif place in blanks and book.may_be_stale and not book.was_calculated:
            cause = f"was never calculated, and its saved value {excerpt(cell.value)} is a placeholder"
        elif book.is_stale:
            cause = "may be out of date, as the workbook was saved before its calculation was complete"
        else:
            continue
        raise InputError(f"the formula in {cell_name(*place)} {cause}: {_RECALCULATE}", file, place[0])
    if formulas and book.may_be_stale:
        cause = "the workbook was saved without being recalculated, so the values of its formulas may be out of date"
        doubts.add("stale", f"{cause}: {_RECALCULATE}", min(formulas)[0])
    elif not book.was_calculated and {cell.value for cell in formulas.values()} == {"0"}:
        # LibreOffice can pass placeholders on, and drops the request to recalculate.
        cause = "every formula has the saved value 0, as if none was ever calculated; if that is so"
        doubts.add("stale", f"{cause}, {_RECALCULATE}", min(formulas)[0])


def _texts(book: Workbook, file: str, doubts: Doubts) -> Texts:
    texts: Texts = {}
    cells, rules = book.sheet.cells, book.sheet.conditional
    cell_text = lru_cache(maxsize=2**16)(partial(_cell_text, counts_from_1904=book.counts_from_1904))

    def spoil(place: tuple[int, int], cause: str) -> None:
        """Make the cell neither a number nor a remark, so that it is an error just where a table uses it."""
        texts[place] = f"{cells[place].value[:12]} in an unclear number format"
        doubts.add("format", f"the cell {cell_name(*place)} {cause}", place[0])

    for place, cell in cells.items():
        try:
            if text := cell_text(cell):
                texts[place] = text
        except InputError as error:
            spoil(place, error.cause)
            continue
        if cell.kind == "n" and text in ("0", "0%") and not shows_digits(Decimal(0), cell.number_format):
            doubts.add("zero", f"the cell {cell_name(*place)} shows no number but holds 0, and is read as 0", place[0])
    ruled = _within([area for area, _ in rules], book.sheet, file, "conditional number formats")
    for area, (_, number_format) in zip(ruled, rules):
        for place in filter(texts.__contains__, product(*area)):
            with suppress(InputError):
                if cell_text(cells[place]._replace(number_format=number_format)) == texts[place]:
                    continue
            rule = f"the conditional number format {excerpt(number_format)}"
            spoil(place, f"has {rule}, which changes its meaning: remove the rule")
    return texts


def _cell_text(cell: Cell, counts_from_1904: bool) -> str:
    """A number is the shortest decimal that gives its double, whatever digits the sheet shows."""
    if cell.kind == "b":
        return str(cell.value not in ("0", "false"))
    if cell.kind != "n":
        return string_text(" ".join(cell.value.splitlines()).strip(), cell.number_format)
    value = Decimal(cell.value if cell.value.lstrip("-").isdigit() else repr(float(cell.value)))
    if not value.is_finite():
        return cell.value
    if cell.number_format == "General":
        return plain_decimal(value)
    if kind := time_kind(cell.number_format):
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        try:
            epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH
            return str(from_excel(float(value), epoch, timedelta=kind == "duration"))
        except (OverflowError, ValueError):
            return "#VALUE!"
    return number_text(value, cell.number_format)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")


def _note_the_unseen(book: Workbook, texts: Texts, doubts: Doubts) -> None:
    sheet = book.sheet
    if book.others:
        cause = f"the sheet {excerpt(sheet.title)} is read, and not {_listed(list(map(excerpt, book.others)))}"
        doubts.add("others", f"{cause}: to read another, save the workbook with that one in view", None)
    if book.hidden:
        doubts.add("sheets", f"hidden sheets are not read: {_listed(list(map(excerpt, book.hidden)))}", None)
    advice = "delete what should not count"
    if rows := sorted(sheet.hidden_rows.intersection(row for row, _ in texts)):
        cause = f"hidden rows, and those that a filter leaves out, are read too ({_listed(list(map(str, rows)))})"
        doubts.add("rows", f"{cause}: {advice}", rows[0])
    if columns := list(map(column_name, sorted(sheet.hidden_columns.intersection(column for _, column in texts)))):
        doubts.add("columns", f"hidden columns are read too ({_listed(columns)}): {advice}", None)
