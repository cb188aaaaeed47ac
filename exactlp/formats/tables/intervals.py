"""The intervals table: single entries of a model, as rows of `row, column, lower, upper`."""

from __future__ import annotations

import os
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.formats.tables.reader import keyword, parse_table
from exactlp.formats.text import read_text, suggest
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row
from exactlp.model.rational import excerpt

_HEADINGS = ("row", "column", "lower", "upper")
_LOWER_SIDE, _UPPER_SIDE = ">=", "<="

Place = tuple[int | None, int | str]  # a row, None for the objective; and a variable or a side


def _row(model: Model, name: str) -> int | None:
    if name in model.row_index:
        if name == model.objective_name:
            raise InputError(f"{excerpt(name)} names both a row and the objective: rename one in the model")
        return model.row_index[name]
    if name == model.objective_name or name.casefold() == "objective":
        return None
    raise InputError(f"the model has no row {excerpt(name)}{suggest(name, [*model.row_index, model.objective_name])}")


def _side(row: Row, column: str) -> str:
    """Which side an empty column, `>=` or `<=` means: one of the last two, or `=` for that of an equation."""
    sides = [mark for mark, side in ((_LOWER_SIDE, row.lower), (_UPPER_SIDE, row.upper)) if side is not None]
    sides = ["="] if row.is_equation else sides
    name = excerpt(row.name)
    if not sides:
        raise InputError(f"the row {name} is free: it has no right-hand side")
    if not column and len(sides) == 2:
        raise InputError(f"the row {name} is ranged: as the column, write >= for its lower side or <= for its upper")
    if column and column not in sides:
        raise InputError(f"the row {name} has no {column} side: leave the column empty for its right-hand side")
    return column or sides[0]


def _place(model: Model, row: str, column: str) -> Place:
    i = _row(model, row)
    if column in model.variable_index:
        return i, model.variable_index[column]
    if column not in ("", _LOWER_SIDE, _UPPER_SIDE):
        hint = "; leave the column empty for the right-hand side" if column.casefold() == "rhs" else ""
        raise InputError(f"the model has no variable {excerpt(column)}{hint or suggest(column, model.variable_index)}")
    if i is None:
        raise InputError("the objective has no right-hand side: name a variable as the column")
    return i, _side(model.rows[i], column)


def _changed(row: Row, entries: dict[int | str, Interval]) -> Row:
    terms = row.terms | {j: entry for j, entry in entries.items() if isinstance(j, int)}
    return row._replace(
        terms={j: entry for j, entry in terms.items() if entry.lo or entry.hi},
        lower=entries.get("=") or entries.get(_LOWER_SIDE) or row.lower,
        upper=entries.get("=") or entries.get(_UPPER_SIDE) or row.upper,
    )


def parse_intervals(text: str, model: Model, file: str | None = None) -> Model:
    """The model with the entries that the table names replaced."""
    table = parse_table(
        text, file, lambda cells: set(_HEADINGS) <= set(map(keyword, cells)), "the columns row, column, lower, upper"
    )
    if not table.body:
        raise table.error("the table has a header but no entries; is it cut short?", table.header)
    columns = [k for heading in _HEADINGS if (k := table.column([heading])) is not None]
    changes: dict[int | None, dict[int | str, Interval]] = {}
    lines: dict[Place, int] = {}
    for record in table.body:
        cells = table.cells(record)
        row, column, lower, upper = (cells[k] for k in columns)
        try:
            place = _place(model, row, column)
            entry = Interval.between(*(table.numerals.number(end, record.line) for end in (lower, upper)))
        except InputError as error:
            raise table.error(error.cause, record) from None
        if lines.setdefault(place, record.line) != record.line:
            raise table.error(f"this entry is given twice, here and on line {lines[place]}", record)
        changes.setdefault(place[0], {})[place[1]] = entry

    rows = tuple(_changed(row, changes[i]) if i in changes else row for i, row in enumerate(model.rows))
    sides = {i: line for (i, column), line in lines.items() if i is not None and isinstance(column, str)}
    for i, line in sides.items():
        if rows[i].is_equation and not model.rows[i].is_equation:
            cause = f"the two sides of the ranged row {excerpt(rows[i].name)} are now equal: make it an equation"
            raise InputError(cause, file, line)
    costs = changes.get(None, {})
    return replace(
        model,
        variables=tuple(old._replace(cost=costs[j]) if j in costs else old for j, old in enumerate(model.variables)),
        rows=rows,
        free_rhs=None if model.free_rhs is None else model.free_rhs.difference(sides),
    )


def apply_intervals(model: Model, path: str | os.PathLike[str], encoding: str | None = None) -> Model:
    return parse_intervals(read_text(path, encoding), model, os.fspath(path))
