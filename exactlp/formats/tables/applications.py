"""Transportation and diet problems from one-sheet tables.

Both are a grid with labels down the left and along the top, one special column, and one or two special rows.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.tables.reader import REMARKS, Table, is_remark, keyword, parse_table
from exactlp.formats.text import read_text, warn
from exactlp.model.applications import diet_model, transportation_model
from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ZERO, excerpt

_SUPPLY = ("supply", "supplies", "capacity")
_PRICE = ("price", "prices", "cost", "costs", "unit price", "unit cost", "price per unit", "cost per unit")
_DEMAND_ROWS = dict.fromkeys(("demand", "demands"), "demand")
_DIET_ROWS = {
    **dict.fromkeys(("requirement", "requirements", "required"), "requirement"),
    **dict.fromkeys(("minimum", "min"), "minimum"),
    **dict.fromkeys(("maximum", "max"), "maximum"),
}
_TOTALS = ("total", "totals", "sum")
_BLANK = ("", "-", "\N{EN DASH}", "\N{EM DASH}")
_UNCERTAIN = "?"


class _Line(NamedTuple):
    number: int
    label: str
    cells: list[str]  # one for each ordinary column
    special: str  # the cell in the special column


class _Grid(NamedTuple):
    table: Table
    labels: list[str]  # of the ordinary columns
    lines: list[_Line]  # the ordinary rows
    special: dict[str, _Line]

    def entry(self, cell: str, line: _Line) -> Interval | None:
        return None if cell in _BLANK else self.table.numerals.interval(cell, line.number)

    def required(self, cell: str, line: _Line, what: str, label: str) -> Interval:
        if cell in _BLANK:
            raise InputError(f"the {what} of {excerpt(label)} is missing", self.table.file, line.number)
        return self.table.numerals.interval(cell, line.number)


def _check_label(label: str, seen: set[str], what: str, file: str, line: int) -> None:
    if not label:
        raise InputError(f"a {what} has no name", file, line)
    if keyword(label) in _TOTALS:
        raise InputError(f"{excerpt(label)} looks like a total and not a {what}: delete or rename it", file, line)
    if label in seen:
        raise InputError(f"the {what} {excerpt(label)} is given twice", file, line)
    seen.add(label)


def _holds_remarks(table: Table, k: int, names: int, rows: Mapping[str, str]) -> bool:
    """Whether column k is words. One with a number in a special row, such as a demand, never is."""
    heading = table.header.cells[k]
    filled = [record.cells for record in table.body if k < len(record.cells) and record.cells[k] not in _BLANK]
    if keyword(heading) in REMARKS:
        return all(is_remark(cells[k]) for cells in filled if names < len(cells) and keyword(cells[names]) in rows)
    if not filled or not all(is_remark(cells[k]) for cells in filled):
        return False
    if heading:
        warn(
            f"the column {excerpt(heading)} holds words and no number, so it is ignored", table.file, table.header.line
        )
    return True


def _grid(
    path: str | os.PathLike[str],
    encoding: str | None,
    column: Sequence[str],
    rows: Mapping[str, str],
    down: str,
    across: str,
) -> _Grid:
    """`column` has the headings of the special column, and `rows` maps the labels of special rows to their kind."""
    file = os.fspath(path)
    table = parse_table(
        read_text(path, encoding),
        file,
        lambda cells: len(cells) > 2 and any(keyword(cell) in column for cell in cells),
        f"a column for the {down}s' names, one for each {across}, and one headed {column[0]!r}",
    )
    header = table.header.cells
    # The names stand in the column that labels the special rows, which is usually the first.
    names = next((k for record in table.body for k, cell in enumerate(record.cells) if keyword(cell) in rows), None)
    if names is None:
        kinds = " or ".join(map(repr, dict.fromkeys(rows.values())))
        raise table.error(f"the table has no row named {kinds}; is it cut short?", (table.header, *table.body)[-1])
    found = [k for k, cell in enumerate(header) if k != names and keyword(cell) in column]
    if len(found) != 1:
        raise table.error(f"beside the {down}s' names, exactly one column must be the {column[0]}", table.header)
    special = found[0]
    used = {k for record in (table.header, *table.body) for k, cell in enumerate(record.cells) if cell}
    ordinary = [k for k in range(len(header)) if k not in (names, special) and k in used]
    ordinary = [k for k in ordinary if not _holds_remarks(table, k, names, rows)]
    seen: set[str] = set()
    for k in ordinary:
        _check_label(header[k], seen, across, file, table.header.line)

    grid = _Grid(table, [header[k] for k in ordinary], [], {})
    seen = set()
    for record in table.body:
        label = record.cells[names] if names < len(record.cells) else ""
        kind = rows.get(keyword(label))
        cells = table.cells(record, may_lack=int(kind is not None and special == table.needed - 1))
        line = _Line(record.line, label, [cells[k] for k in ordinary], cells[special])
        if kind is None:
            _check_label(line.label, seen, down, file, record.line)
            grid.lines.append(line)
        elif grid.special.setdefault(kind, line) is not line:
            raise table.error(f"the {kind} row is given twice, here and on line {grid.special[kind].number}", record)
    return grid


def read_transportation(path: str | os.PathLike[str], *, encoding: str | None = None) -> Model:
    """Read a cost table with a `supply` column and a `demand` row. `20?` is an uncertain edge, an empty cell none."""
    grid = _grid(path, encoding, _SUPPLY, _DEMAND_ROWS, "source", "destination")
    costs, uncertain = [], []
    for i, line in enumerate(grid.lines):
        row = []
        for j, cell in enumerate(line.cells):
            if cell.endswith(_UNCERTAIN):
                uncertain.append((i, j))
                row.append(grid.entry(cell[:-1].strip(), line))
                if row[-1] is None:
                    raise InputError("an uncertain edge needs its cost, as in 20?", grid.table.file, line.number)
            else:
                row.append(grid.entry(cell, line))
        costs.append(row)
    supplies = [grid.required(line.special, line, "supply", line.label) for line in grid.lines]
    last = grid.special["demand"]
    demands = [grid.required(cell, last, "demand", label) for cell, label in zip(last.cells, grid.labels)]
    sources = [line.label for line in grid.lines]
    try:
        return transportation_model(costs, supplies, demands, uncertain, sources=sources, destinations=grid.labels)
    except InputError as error:
        raise grid.table.error(error.cause, grid.table.header) from None


def read_diet(path: str | os.PathLike[str], *, at_least: bool = False, encoding: str | None = None) -> Model:
    """Read foods by nutrients, with a `price` column and a `requirement` row, or `minimum` and `maximum` rows."""
    grid = _grid(path, encoding, _PRICE, _DIET_ROWS, "food", "nutrient")
    last = max(line.number for line in grid.special.values())
    exact = "requirement" in grid.special
    if exact and len(grid.special) > 1:
        raise InputError("give either a requirement row, or minimum and maximum rows", grid.table.file, last)
    sides = {}
    for kind, line in grid.special.items():
        if line.special not in _BLANK:
            raise InputError(f"the {kind} row must have no price", grid.table.file, line.number)
        sides[kind] = [grid.entry(cell, line) for cell in line.cells]
    nothing: list[Interval | None] = [None] * len(grid.labels)
    zero = Interval.exactly(ZERO)
    prices = [grid.required(line.special, line, "price", line.label) for line in grid.lines]
    contents = [[grid.entry(cell, line) or zero for cell in line.cells] for line in grid.lines]
    try:
        return diet_model(
            prices,
            contents,
            sides["requirement"] if exact else sides.get("minimum", nothing),
            foods=[line.label for line in grid.lines],
            nutrients=grid.labels,
            at_least=at_least,
            maxima=None if exact else sides.get("maximum", nothing),
        )
    except InputError as error:
        raise InputError(error.cause, grid.table.file, last) from None
