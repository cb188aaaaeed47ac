"""Turns a sheet of an .xlsx workbook into CSV text, in which each line is the row of that number."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from exactlp.errors import InputError
from exactlp.formats import containers
from exactlp.formats.text import warn
from exactlp.model.rational import excerpt

MAX_CELLS = 5_000_000  # in the rectangle from A1 that holds every value of the sheet

_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}").fullmatch
_LITERALS = re.compile(r'"[^"]*+"|\\.')  # in a number format


def sheet_text(data: bytes, file: str) -> str:
    """The sheet that was in view when the workbook was saved, or if that is empty, the first that is not."""
    try:
        _check_archive(data, file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl reports the styles and extensions that it skips
            title, rows, others = _read_sheet(data, file)
    except (InputError, MemoryError):
        raise
    except ImportError:
        raise InputError("reading a workbook needs openpyxl: install it, or save the sheet as CSV", file) from None
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        cause = f"this zip archive is cut short, damaged or no .xlsx workbook: {excerpt(str(error))}"
        raise InputError(cause, file) from None
    if others:
        cause = f"the sheet {excerpt(title)} is read, and not {', '.join(map(excerpt, others[:3]))}"
        warn(f"{cause}: to read another, save the workbook with that one in view", file)
    width = max(map(len, rows), default=0)
    if width * len(rows) > MAX_CELLS:
        raise _too_many_cells(file)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row and row + [""] * (width - len(row)) for row in rows)
    return text.getvalue()


def _too_many_cells(file: str) -> InputError:
    return InputError(f"the sheet spans more than {MAX_CELLS:,} cells, which is the limit", file)


def _check_archive(data: bytes, file: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("this is a zip archive but no .xlsx workbook: unpack it, or save the sheet as CSV", file)
        if sum(part.file_size for part in archive.infolist()) > containers.MAX_BYTES:
            raise containers.too_large(file)
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("the workbook is packed in a way that no spreadsheet program uses", file)
            with archive.open(part) as stream:
                tail = b""
                while part.filename.endswith((".xml", ".rels")) and (chunk := stream.read(containers.CHUNK)):
                    if b"<!ENTITY" in (tail + chunk).replace(b"\0", b""):  # entities unpack past any limit
                        raise InputError("the workbook declares XML entities, as no spreadsheet program does", file)
                    tail = chunk[-32:]


def _read_sheet(data: bytes, file: str) -> tuple[str, list[list[str]], list[str]]:
    """The title and the rows of the sheet, and the titles of the other sheets that hold anything."""
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False))
    sheets = [sheet for sheet in formulas.worksheets if sheet.sheet_state == "visible"]
    filled = [sheet for sheet in sheets if any(cell.value is not None for row in _rows(sheet, file) for cell in row)]
    if not filled:
        raise InputError("the workbook is empty", file)
    sheet = formulas.active if formulas.active in filled else filled[0]
    rows, size = [], 0
    for number, (saved, typed) in enumerate(zip(_rows(values[sheet.title], file), _rows(sheet, file)), 1):
        for cell, source in zip(saved, typed):
            if cell.value is None and source.data_type == "f" and cell.data_type != "str":
                cause = f"the formula in {source.coordinate} has no saved value"
                raise InputError(f"{cause}: open the workbook in a spreadsheet program and save it", file, number)
        size += sum(len(cell.value) for cell in saved if isinstance(cell.value, str))
        if size > containers.MAX_BYTES:
            raise containers.too_large(file)
        rows.append([_cell_text(cell) for cell in saved])
        while rows[-1] and not rows[-1][-1]:
            rows[-1].pop()
    while rows and not rows[-1]:
        rows.pop()
    return sheet.title, rows, [other.title for other in filled if other is not sheet]


def _rows(sheet: Any, file: str) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the stated size may be wrong, and would then cut the sheet short
    count, rows = 0, sheet.iter_rows()
    for row in islice(rows, MAX_CELLS):
        count += len(row)
        if count > MAX_CELLS:
            break
        yield row
    if count > MAX_CELLS or next(rows, None) is not None:
        raise _too_many_cells(file)


def _cell_text(cell: Any) -> str:
    """A number is the shortest decimal that gives its double, whatever digits the sheet shows."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        text = str(value)
        return " ".join(text.splitlines()) if "\n" in text or "\r" in text else text
    is_percentage = "%" in _LITERALS.sub("", cell.number_format or "")
    text = format(Decimal(repr(value)).scaleb(2), "f") if is_percentage else repr(value)
    return text + "0" * bool(_LIKE_THOUSANDS(text)) + "%" * is_percentage
