"""The entries of a model that the cells `row` and `column` of a table name, singly or by a pattern."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.added_columns import added_indices
from exactlp.formats.messages import suggest
from exactlp.formats.patterns import Names, is_pattern
from exactlp.formats.tables.reader import InputTable
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Row
from exactlp.model.rational import excerpt

LOWER_SIDE, UPPER_SIDE, BOTH_SIDES = ">=", "<=", "="

Place = tuple[int | None, int | str]  # a row, None for the objective; and a variable or a side


def entry_at(model: Model, place: Place) -> Interval:
    i, column = place
    if isinstance(column, int):
        return model.variables[column].cost if i is None else model.rows[i].terms.get(column, NOTHING)
    assert i is not None
    return (model.rows[i].upper if column == UPPER_SIDE else model.rows[i].lower) or NOTHING


def _sides(row: Row) -> list[str]:
    if row.is_equation:
        return [BOTH_SIDES]
    return [mark for mark, side in ((LOWER_SIDE, row.lower), (UPPER_SIDE, row.upper)) if side is not None]


class Selection(NamedTuple):
    places: list[Place]
    by_pattern: bool


class Places:
    """Errors have no location. An entry's value is the one at the midpoints of the model's parameters."""

    def __init__(self, model: Model) -> None:
        self.model, self.centre = model, model.at_centre()
        self.rows, self.columns = Names(model.row_index), Names(model.variable_index)
        self.added = added_indices(model)
        self.takes_costs = False
        self.passed_over: tuple[str, int] | None = None  # the first pattern that fits the objective too, and its line

    def value(self, place: Place) -> Interval:
        return entry_at(self.centre, place)

    def select(self, row: str, column: str, line: int) -> Selection:
        model = self.model
        many_rows = is_pattern(row) and row not in model.row_index and row != model.objective_name
        many_columns = is_pattern(column) and column not in model.variable_index
        rows = self._fitting_rows(row) if many_rows else [self._row(row)]
        self.takes_costs |= rows == [None]
        if many_columns or column in model.variable_index:
            columns = self.columns.fitting(column) if many_columns else {model.variable_index[column]: None}
            if not columns:
                raise InputError(f"the pattern {excerpt(column)} takes nothing: it fits no variable's name")
            if not (many_rows or many_columns):
                return Selection([(rows[0], model.variable_index[column])], False)
            places: Iterable[Place] = self._terms(rows, columns)
            if many_rows and self.passed_over is None and self._fits_objective(row):
                self.passed_over = (row, line) if any(any(self.value((None, j))) for j in columns) else None
        elif column not in ("", LOWER_SIDE, UPPER_SIDE):
            hint = (
                "; leave the column empty for the right-hand side"
                if column.casefold() == "rhs" or column == row
                else ""
            )
            hint = hint or suggest(column, model.variable_index)
            raise InputError(f"the model has no variable {excerpt(column)}{hint}")
        elif rows[0] is None:
            raise InputError("the objective has no right-hand side: name a variable as the column")
        elif not many_rows:
            return Selection([(rows[0], _side(model.rows[rows[0]], column))], False)
        else:
            places = ((i, s) for i in rows if i is not None for s in _sides(model.rows[i]) if column in ("", s))
        taken = [place for place in places if any(self.value(place)) and place[1] not in self.added]
        if not taken:
            pattern = excerpt(row if many_rows else column)
            raise InputError(f"the pattern {pattern} takes nothing: the entries that it fits are all zero or absent")
        return Selection(taken, True)

    def warn_of_the_objective(self, table: InputTable) -> None:
        if self.passed_over is not None and not self.takes_costs:
            pattern, line = self.passed_over
            name = excerpt(self.model.objective_name)
            table.warn(f"the pattern {excerpt(pattern)} takes rows and no costs: give {name} a line of its own", line)

    def _row(self, name: str) -> int | None:
        model = self.model
        if name in model.row_index:
            if name == model.objective_name:
                raise InputError(f"{excerpt(name)} names both a row and the objective: rename one in the model")
            return model.row_index[name]
        if name == model.objective_name or name.casefold() == "objective":
            return None
        hint = suggest(name, [*model.row_index, model.objective_name])
        raise InputError(f"the model has no row {excerpt(name)}{hint}")

    def _fits_objective(self, pattern: str) -> bool:
        return bool(Names({self.model.objective_name: 0}).fitting(pattern))

    def _fitting_rows(self, pattern: str) -> list[int | None]:
        if rows := self.rows.fitting(pattern):
            return list(rows)
        if self._fits_objective(pattern):
            return [None]
        raise InputError(f"the pattern {excerpt(pattern)} takes nothing: it fits no row's name")

    def _terms(self, rows: list[int | None], columns: dict[int, None]) -> Iterator[Place]:
        for i in rows:
            terms = columns if i is None else self.centre.rows[i].terms
            few, many = (columns, terms) if len(columns) <= len(terms) else (terms, columns)
            yield from ((i, j) for j in few if j in many)


def _side(row: Row, column: str) -> str:
    """Which side an empty column, `>=` or `<=` means: one of the last two, or `=` for that of an equation."""
    sides, name = _sides(row), excerpt(row.name)
    if not sides:
        raise InputError(f"the row {name} is free: it has no right-hand side")
    if not column and len(sides) == 2:
        raise InputError(f"the row {name} is ranged: as the column, write >= for its lower side or <= for its upper")
    if column and column not in sides:
        raise InputError(f"the row {name} has no {column} side: leave the column empty for its right-hand side")
    return column or sides[0]


class Claims:
    """Which line of a table sets each entry. A line that names an entry overrides a pattern that takes it."""

    def __init__(self, table: InputTable) -> None:
        self.table = table
        self.named: dict[Place, int] = {}
        self.fitted: dict[Place, int] = {}

    def grant(self, selection: Selection, line: int, model: Model) -> Iterator[Place]:
        """The places of the selection that this line sets."""
        lines = self.fitted if selection.by_pattern else self.named
        for place in selection.places:
            if lines.setdefault(place, line) != line:
                entry = describe(model, place) if selection.by_pattern else "this entry"
                raise InputError(f"{entry} is given twice, here and on {self.table.line_name(lines[place])}")
            if not (selection.by_pattern and place in self.named):
                yield place

    def sides(self) -> dict[int, int]:
        """The rows that have a side set, each with a line that sets one."""
        lines = self.fitted | self.named
        return {i: line for (i, column), line in lines.items() if i is not None and isinstance(column, str)}


def describe(model: Model, place: Place) -> str:
    i, column = place
    owner = "the objective" if i is None else f"row {excerpt(model.rows[i].name)}"
    if isinstance(column, str):
        return f"the side of {owner}"
    return f"the entry of {excerpt(model.variables[column].name)} in {owner}"
