"""Points that people write: lines of `name value`, and CSV tables with one row or one column for each variable."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.formats.numerals import Numerals, is_numeral
from exactlp.formats.solutions.reading import Line, Reading, lines_of
from exactlp.formats.solutions.solution import Solution
from exactlp.formats.tables.amounts import Amounts
from exactlp.formats.tables.reader import REMARKS, InputTable, find_table, keyword
from exactlp.formats.tables.units import split_heading, unit
from exactlp.model.rational import excerpt

_NAMES = ("name", "variable", "var", "column", "variable name", "varname", "column name")
_VALUES = ("value", "solution", "level", "primal", "activity", "val", "final value", "x")
_OBJECTIVE = "=obj="  # as in MIPLIB's solution files
_INFEASIBLE = "=infeas="


def _split(text: str, reading: Reading) -> tuple[str, str] | None:
    """The name and the value of `name value`, `name = value` or `name: value`; None for a comment."""
    words = text.rsplit(None, 1)
    if len(words) == 2 and words[0] in reading.variables and is_numeral(words[1]):
        return words[0], words[1]
    if text.startswith("#"):
        return None
    text = text.partition(" #")[0].partition("\t#")[0].strip()
    name, value = [*text.rsplit(None, 1), ""][:2]
    if name not in reading.variables and name != _OBJECTIVE:
        for mark in "=:":
            before, found, after = text.rpartition(mark)
            if found and len(after.split()) == 1:
                return before.strip(), after.strip()
    return name, value


def _is_header(name: str, value: str) -> bool:
    return keyword(value) in _VALUES and keyword(name) in _NAMES


def pairs_of(lines: Sequence[Line], reading: Reading) -> list[tuple[int, str, str]]:
    """The number, the name and the value of each line that is neither a comment nor a header."""
    pairs = [(line, *pair) for line in lines if (pair := _split(line.text, reading))]
    if pairs and _is_header(*pairs[0][1:]):
        line, _, heading = pairs.pop(0)
        if unit(split_heading(heading)[1]).scale:
            raise reading.error(f"{excerpt(heading)} scales the values: give them in the model's units", line.number)
    for line, name, value in pairs:
        known = name in reading.variables or name.replace(" ", "_") in reading.variables
        if not name or not value or not (known or (is_numeral(value) and not is_numeral(name.partition(" ")[2]))):
            raise reading.unexpected(line, "a variable's name and its value")
    return [(line.number, name, value) for line, name, value in pairs]


def _read_pairs(lines: Sequence[Line], reading: Reading) -> Line | None:
    """Take the values, and return the objective if a line gives it."""
    pairs = pairs_of(lines, reading)
    numerals = Numerals((value for _, _, value in pairs), reading.file)
    objective = None
    for line, name, value in pairs:
        if name == _OBJECTIVE and objective is None:
            objective = Line(line, numerals.spelled(value, line))
        else:
            reading.set_value(name, numerals.spelled(value, line), line)
    return objective


def _layout(cells: list[str], reading: Reading) -> str | None:
    """What kind of table starts with this row, if any."""
    known = [cell in reading.variables for cell in cells]
    named = known[0] or not (cells[0][:1] in ("", "#") or is_numeral(cells[0]))
    if len(cells) == 2 and named and is_numeral(cells[1]):
        return "pairs"
    if all(known) or (len(cells) > 1 and all(reading.heading(cell) in reading.variables for cell in cells)):
        return "wide"
    headings = list(map(keyword, cells))
    if any(heading in _NAMES for heading in headings) and any(heading in _VALUES for heading in headings):
        return "long"
    if any(known) and not any(is_numeral(cell) and not found for cell, found in zip(cells, known)):
        return "wide"
    if len(cells) > 2 and known[0] and all(map(is_numeral, cells[1:])):
        return "split"
    if cells == ["", "0"]:  # as pandas writes a Series
        return "unlabelled"
    return None


def _read_wide(table: InputTable, reading: Reading) -> None:
    if len(table.body) != 1:
        cause = f"under a header of variables there must be one row of values, but there are {len(table.body)}"
        raise table.error(cause, table.body[1] if table.body else table.header)
    record = table.body[0]
    used = {k for k, cell in enumerate(table.header.cells) if not k or reading.heading(cell) in reading.variables}
    amounts = Amounts(table, used, shares=False)
    for k, (name, value) in enumerate(zip(map(reading.heading, table.header.cells), table.cells(record))):
        if name not in reading.variables and keyword(name) in REMARKS and not is_numeral(value):
            continue
        if name or k:  # a first column without a heading labels the row
            reading.variable(name, table.header.line)
            if not value:
                raise table.error(f"{excerpt(name)} has no value", record)
            reading.set_value(name, table.numerals.spelled(amounts.scaled(value, record), record.line), record.line)


def _read_table(table: InputTable, reading: Reading) -> None:
    layout = _layout(table.header.cells, reading)
    for record in table.title:
        first = record.cells[0].split()
        if first and first[0] in reading.variables and (len(first) == 1 or is_numeral(first[-1])):
            raise table.error(f"this value stands above the table that starts on line {table.header.line}", record)
    if layout == "split":
        cause = "this row has several numbers: a comma in a number, as in 1,234, is ambiguous; columns need a header"
        raise table.error(cause, table.header)
    if layout == "wide":
        _read_wide(table, reading)
        return
    names, values = (table.column(_NAMES), table.column(_VALUES)) if layout == "long" else (0, 1)
    records = [table.header, *table.body] if layout == "pairs" else table.body
    if not records:
        raise table.error("the table has a header but no values", table.header)
    amounts = Amounts(table, (names or 0, values or 0), shares=False)
    for record in records:
        if record.cells[0].startswith("#") and record.cells[0] not in reading.variables:
            continue
        cells = table.cells(record)
        name, value = cells[names or 0], amounts.text(record, values or 0)
        if not name:
            raise table.error("this row has no variable's name", record)
        if not value:
            raise table.error(f"{excerpt(name)} has no value", record)
        reading.set_value(name, table.numerals.spelled(value, record.line), record.line)


def _no_point(claim: Line, lines: Sequence[Line], reading: Reading) -> Solution:
    for line in lines:
        if not line.text.startswith("#") and (line != claim or claim.text[len(_INFEASIBLE) :].strip()[:1] not in "#"):
            raise reading.error(
                f"{_INFEASIBLE} says that there is no point, so nothing may stand beside it", line.number
            )
    return Solution("MIPLIB solution", "infeasible")


def read(text: str, reading: Reading) -> Solution:
    lines = lines_of(text)
    if claim := next((line for line in lines if line.text.lower().startswith(_INFEASIBLE)), None):
        return _no_point(claim, lines, reading)
    pairs = (pair for line in lines if (pair := _split(line.text, reading)))
    first = next(pairs, None)
    if first is None:
        raise reading.error("the file holds no values")
    spaced_header = _is_header(*first) and "\t" not in lines[0].text
    if not spaced_header and not (first[0] in reading.variables and is_numeral(first[1])):
        table = find_table(text, reading.file, lambda cells: _layout(cells, reading) is not None)
        if table is not None:
            _read_table(table, reading)
            return reading.solution("CSV point")
    objective = _read_pairs(lines, reading)
    if not reading.values and objective is None:
        raise reading.error("the file holds no values", lines[-1].number)
    return reading.solution("point", objective=objective)
