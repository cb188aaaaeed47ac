"""Transportation and diet problems from one-sheet tables.

Both are a grid with labels down the left and along the top, one special column, and one or two special rows.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.numerals import is_numeral
from exactlp.formats.tables.reader import REMARKS, UNITS, InputTable, Source, is_remark, keyword, read_table
from exactlp.formats.tables.units import PER_MILLE, PERCENT, StatedUnit, scale_in_name, split_heading, unit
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
    unit: str  # the cell in a column headed `unit`


class _Grid(NamedTuple):
    table: InputTable
    labels: list[str]  # of the ordinary columns
    heading: str  # of the special column
    lines: list[_Line]  # the ordinary rows
    special: dict[str, _Line]

    def entry(self, cell: str, line: _Line) -> Interval | None:
        if cell in _BLANK:
            return None
        if cell.endswith((PERCENT, PER_MILLE)) and is_numeral(cell[:-1].rstrip()):
            cause = f"{excerpt(cell)} is a percentage, but of nothing that the table names: give a plain number"
            raise self.table.error(cause, line.number)
        try:
            return self.table.numerals.interval(cell, line.number)
        except InputError as error:
            raise self.table.error(error.cause, line.number) from None

    def required(self, cell: str, line: _Line, what: str, label: str) -> Interval:
        entry = self.entry(cell, line)
        if entry is None:
            raise self.table.error(f"the {what} of {excerpt(label)} is missing", line.number)
        return entry

    def require_one_unit(self, units: Sequence[tuple[str, StatedUnit, int]]) -> None:
        """Numbers that meet in a sum count as they stand, so their units must agree. Each has its words and line."""
        distinct = {stated: (words, line) for words, stated, line in reversed(units)}
        for (first, (one, line)), (second, (other, other_line)) in combinations(reversed(distinct.items()), 2):
            if first.clashes(second):
                cause = f"{excerpt(one)} and {excerpt(other)} do not state the same unit, and nothing is converted"
                raise self.table.error(f"{cause}: give their numbers in one unit", max(line, other_line))


def _unit_of(heading: str) -> StatedUnit:
    return unit(split_heading(heading)[1])


def _stated(line: _Line, heading: str, number: int) -> tuple[str, StatedUnit, int]:
    """The unit in a line's own cell for it, or else that of a heading on the line of this number."""
    return (line.unit, unit(line.unit), line.number) if line.unit else (heading, _unit_of(heading), number)


def _without_sign(cell: str, heading: str) -> str:
    """`16%` under `protein (%)` is 16."""
    sign = _unit_of(heading).scale
    bare = cell.removesuffix(sign).rstrip()
    return bare if sign in (PERCENT, PER_MILLE) and is_numeral(bare) else cell


def _check_label(label: str, seen: set[str], what: str, table: InputTable, line: int) -> None:
    if not label:
        raise table.error(f"a {what} has no name", line)
    if keyword(label) in _TOTALS:
        raise table.error(f"{excerpt(label)} looks like a total and not a {what}: delete or rename it", line)
    if label in seen:
        raise table.error(f"the {what} {excerpt(label)} is given twice", line)
    seen.add(label)


def _holds_remarks(table: InputTable, k: int, names: int, rows: Mapping[str, str]) -> bool:
    """Whether column k is words. One with a number in a special row, such as a demand, never is."""
    heading = table.header.cells[k]
    filled = [record.cells for record in table.body if k < len(record.cells) and record.cells[k] not in _BLANK]
    if keyword(heading) in REMARKS:
        return all(is_remark(cells[k]) for cells in filled if names < len(cells) and keyword(cells[names]) in rows)
    if not filled or not all(is_remark(cells[k]) for cells in filled):
        return False
    if heading:
        table.warn(f"the column {excerpt(heading)} holds words and no number, so it is ignored", table.header.line)
    return True


def _grid(
    source: Source,
    encoding: str | None,
    column: Sequence[str],
    rows: Mapping[str, str],
    down: str,
    across: str,
) -> _Grid:
    """`column` has the headings of the special column, and `rows` maps the labels of special rows to their kind."""
    table = read_table(
        source,
        encoding,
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
        _check_label(header[k], seen, across, table, table.header.line)

    grid = _Grid(table, [header[k] for k in ordinary], header[special], [], {})
    units = [k for k, cell in enumerate(header) if keyword(cell) in UNITS and k not in (names, *ordinary)]
    seen = set()
    for record in table.body:
        label = record.cells[names] if names < len(record.cells) else ""
        kind = rows.get(keyword(label))
        cells = table.cells(record, may_lack=int(kind is not None and special == table.needed - 1))
        line = _Line(record.line, label, [cells[k] for k in ordinary], cells[special], cells[units[0]] if units else "")
        if kind is None:
            _check_label(line.label, seen, down, table, record.line)
            grid.lines.append(line)
        elif grid.special.setdefault(kind, line) is not line:
            first = table.line_name(grid.special[kind].number)
            raise table.error(f"the {kind} row is given twice, here and on {first}", record)
    return grid


def read_transportation(source: Source, *, encoding: str | None = None) -> Model:
    """Read a cost table with a `supply` column and a `demand` row. `20?` is an uncertain edge, an empty cell none."""
    grid = _grid(source, encoding, _SUPPLY, _DEMAND_ROWS, "source", "destination")
    last, top = grid.special["demand"], grid.table.header.line
    amounts = [_stated(line, grid.heading, top) for line in grid.lines]
    grid.require_one_unit([*amounts, _stated(last, last.label, last.number)])
    names = [*((label, top) for label in grid.labels), *((line.label, line.number) for line in grid.lines)]
    grid.require_one_unit([(name, StatedUnit(scale_in_name(split_heading(name)[1])), number) for name, number in names])
    costs, uncertain = [], []
    for i, line in enumerate(grid.lines):
        row = []
        for j, cell in enumerate(line.cells):
            if cell.endswith(_UNCERTAIN):
                uncertain.append((i, j))
                row.append(grid.entry(cell[:-1].strip(), line))
                if row[-1] is None:
                    raise grid.table.error("an uncertain edge needs its cost, as in 20?", line.number)
            else:
                row.append(grid.entry(cell, line))
        costs.append(row)
    supplies = [grid.required(line.special, line, "supply", line.label) for line in grid.lines]
    demands = [grid.required(cell, last, "demand", label) for cell, label in zip(last.cells, grid.labels)]
    sources = [line.label for line in grid.lines]
    try:
        return transportation_model(costs, supplies, demands, uncertain, sources=sources, destinations=grid.labels)
    except InputError as error:
        raise grid.table.error(error.cause, grid.table.header) from None


def read_diet(source: Source, *, at_least: bool = False, encoding: str | None = None) -> Model:
    """Read foods by nutrients, with a `price` column and a `requirement` row, or `minimum` and `maximum` rows."""
    grid = _grid(source, encoding, _PRICE, _DIET_ROWS, "food", "nutrient")
    last = max(line.number for line in grid.special.values())
    exact = "requirement" in grid.special
    if exact and len(grid.special) > 1:
        raise grid.table.error("give either a requirement row, or minimum and maximum rows", last)

    def entries(line: _Line) -> list[Interval | None]:
        return [grid.entry(_without_sign(cell, label), line) for cell, label in zip(line.cells, grid.labels)]

    sides = {}
    for kind, line in grid.special.items():
        if line.special not in _BLANK:
            raise grid.table.error(f"the {kind} row must have no price", line.number)
        stated = _stated(line, line.label, line.number)
        for label in grid.labels if stated[1] != StatedUnit() else ():
            grid.require_one_unit([(label, _unit_of(label), line.number), stated])
        sides[kind] = entries(line)
    nothing: list[Interval | None] = [None] * len(grid.labels)
    zero = Interval.exactly(ZERO)
    prices = [grid.required(line.special, line, "price", line.label) for line in grid.lines]
    contents = [[entry or zero for entry in entries(line)] for line in grid.lines]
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
        raise grid.table.error(error.cause, last) from None
