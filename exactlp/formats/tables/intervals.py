"""The intervals table: entries of a model, as rows of `row, column, lower, upper` or `row, column, width`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.added_columns import folded, opened
from exactlp.formats.numerals import Numerals
from exactlp.formats.tables.amounts import Amounts
from exactlp.formats.tables.places import BOTH_SIDES, LOWER_SIDE, UPPER_SIDE, Claims, Places, describe, entry_at
from exactlp.formats.tables.reader import InputTable, Source, keyword, parse_table, read_table
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row
from exactlp.model.rational import ONE, excerpt

_HEADINGS = ("row", "column", "lower", "upper", "width")
_EXPECTED = "the columns row, column, lower, upper, or row, column, width"


def _is_header(cells: list[str]) -> bool:
    headings = set(map(keyword, cells))
    return {"row", "column"} <= headings and ("width" in headings or {"lower", "upper"} <= headings)


def _rule(numerals: Numerals, lower: str, upper: str, width: str, line: int) -> Callable[[fmpq], Interval]:
    """What one line makes of an entry, given its midpoint."""
    if width:
        if lower or upper:
            raise InputError("this line has a width and an end too: give either the width, or lower and upper")
        return numerals.width(width, "the column width", line).around
    if not lower.endswith("%") and not upper.endswith("%"):
        entry = Interval.between(numerals.number(lower, line), numerals.number(upper, line))
        return lambda mid: entry
    down, up = (numerals.amount(end, line) for end in (lower, upper))
    if down.relative and down.amount > 0 and lower[0] != "+":
        raise InputError(
            f"{excerpt(lower)} could be a share of the entry or a change to it: write a change with its sign, like -10%"
        )
    return lambda mid: Interval.between(*(mid + x * abs(mid) if relative else x for x, relative in (down, up)))


def _changed(row: Row, entries: dict[int | str, Interval]) -> Row:
    terms = row.terms | {j: entry for j, entry in entries.items() if isinstance(j, int)}
    return row._replace(
        terms={j: entry for j, entry in terms.items() if entry.lo or entry.hi},
        lower=entries.get(BOTH_SIDES) or entries.get(LOWER_SIDE) or row.lower,
        upper=entries.get(BOTH_SIDES) or entries.get(UPPER_SIDE) or row.upper,
    )


def _with_intervals(model: Model, table: InputTable) -> Model:
    """The model with the entries that the table names replaced. An entry keeps its slopes."""
    if not table.body:
        raise table.error("the table has a header but no entries; is it cut short?", table.header)
    columns = [table.column([heading]) for heading in _HEADINGS]
    names = [k for k in columns[:2] if k is not None]
    model = opened(model, ((cells[names[0]], cells[names[1]]) for cells in map(table.cells, table.body)))
    places, claims, amounts = Places(model), Claims(table), Amounts(table, columns)
    changes: dict[int | None, dict[int | str, Interval]] = {}
    shifted = None
    for record in table.body:
        cells = table.cells(record)
        row, column = (cells[k] for k in names)
        try:
            lower, upper, width = (amounts.text(record, k) for k in columns[2:])
            selection = places.select(row, column, record.line)
            rule = _rule(table.numerals, lower, upper, width, record.line)
            for place in claims.grant(selection, record.line, model):
                mid = places.value(place).mid
                entry = rule(mid)
                if model.parameters and (share := mid - entry_at(model, place).mid):  # what the parameters add
                    entry = entry.plus(-ONE, Interval.exactly(share))
                    shifted = shifted or (None if width else (place, record.line))
                changes.setdefault(place[0], {})[place[1]] = entry
        except InputError as error:
            raise table.error(error.cause, record) from None

    rows = tuple(_changed(row, changes[i]) if i in changes else row for i, row in enumerate(model.rows))
    sides = claims.sides()
    for i, line in sides.items():
        if rows[i].is_equation and not model.rows[i].is_equation:
            cause = f"the two sides of the ranged row {excerpt(rows[i].name)} are now equal: make it an equation"
            raise table.error(cause, line)
    places.warn_of_the_objective(table)
    if shifted:
        cause = "still moves with its parameters: this is its interval when they are at their midpoints"
        table.warn(f"{describe(model, shifted[0])} {cause}", shifted[1])
    costs = changes.get(None, {})
    model = replace(
        model,
        variables=tuple(old._replace(cost=costs[j]) if j in costs else old for j, old in enumerate(model.variables)),
        rows=rows,
        free_rhs=None if model.free_rhs is None else model.free_rhs.difference(sides),
    )
    return folded(model)


def parse_intervals(text: str, model: Model, file: str | None = None) -> Model:
    return _with_intervals(model, parse_table(text, file, _is_header, _EXPECTED))


def apply_intervals(model: Model, source: Source, encoding: str | None = None) -> Model:
    return _with_intervals(model, read_table(source, encoding, _is_header, _EXPECTED))
