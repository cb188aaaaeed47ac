"""Columns that writers add because a file format cannot say what their model holds.

    l <= a·x <= u     is written as    a·x ± r = b, with r between 0 and the range's width, and b one of l and u
    c·x + constant    is written as    c·x + constant·k, with k fixed at 1

Such a column is no decision of the user's. A plan does not fix r before a is known, and the ±1 is no datum. So it is
folded into the row's sides or the constant when the file is read, and `Model.origin` keeps the way back: other files
and proofs may speak of the model as it was written.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from exactlp.formats.dialects import Dialect
from exactlp.formats.messages import warn
from exactlp.model.interval import Interval
from exactlp.model.model import AddedColumn, Model, Origin, Parameter, Row
from exactlp.model.rational import ONE, ZERO, excerpt

_UNIT = Interval.exactly(ONE)
_UNLABELLED = "c[0-9]+(?:_[0-9]+)?"  # as the LP reader calls a row without a label


class _Habit(NamedTuple):
    prefix: str
    rest: str | None  # a pattern for the rest of the name, or None for the name of its row
    value: fmpq | None  # at which it is fixed; None for a range
    writers: dict[str, tuple[str, ...]]  # the formats in which each dialect adds it
    unmistakable: bool = False  # no user has such a name, so it also counts where another program has passed it on
    bounding: str = ""  # a pattern for the names of the rows by which the writer bounds it


_LP, _BOTH = ("lp",), ("lp", "mps")
_HABITS = (
    _Habit("~r_", "[0-9]+", None, {"glpk": _LP}, unmistakable=True),
    _Habit("MPS_Rg", None, None, {"gurobi": _BOTH}, unmistakable=True),
    _Habit("Rg", None, None, {"gurobi": _BOTH, "cplex": _LP}),
    _Habit("Rg_", None, None, {"copt": _LP}, bounding=_UNLABELLED),
    _Habit("Constant", "", ONE, {"gurobi": _LP, "ortools": _LP}),
    _Habit("ObjConstant", "", ONE, {"copt": _LP}, bounding=_UNLABELLED),
    _Habit("ONE_VAR_CONSTANT", "", ONE, {"pyomo": _BOTH}, unmistakable=True, bounding="c_e_ONE_VAR_CONSTANT"),
    _Habit("__dummy", "", ZERO, {"pulp": _BOTH}, unmistakable=True, bounding="_dummy"),  # for an empty objective or row
)
_PREFIXES = tuple(habit.prefix for habit in _HABITS)


def with_origin(model: Model, writer: Dialect, kind: str, file: str) -> Model:
    """The model that was just read from a file, without the columns that its writer added."""
    added: list[AddedColumn] = []
    doubted = []
    for column, habit in _suspects(model):
        kinds = habit.writers.get(writer.name, ())
        if kind in kinds or (kinds and writer.stated) or (writer.name and habit.unmistakable):
            added.append(column)
        elif habit.value is None and not writer.stated:
            doubted.append((excerpt(column.variable.name), next(iter(habit.writers))))
    for name, dialect in doubted[:1]:
        warn(f"{name} is read as a variable: if a writer added it for a row's range, give --dialect {dialect}", file)
    origin = Origin(writer.title, kind, writer.rounding.get(kind))
    if 0 < len(added) < len(model.variables):
        origin = origin._replace(added=tuple(added), variables=(*model.variable_index,), rows=(*model.row_index,))
    return folded(replace(model, origin=origin))


def holders(model: Model, columns: Iterable[int]) -> dict[int, list[Row]]:
    """The rows in which each of these columns has an entry."""
    found: dict[int, list[Row]] = {j: [] for j in columns}
    for row in model.rows if found else ():
        for j in found.keys() & row.terms.keys():
            found[j].append(row)
    return found


def _suspects(model: Model) -> list[tuple[AddedColumn, _Habit]]:
    named = (j for j, v in enumerate(model.variables) if v.name.startswith(_PREFIXES) and j not in model.integers)
    found = []
    ranged: set[str] = set()
    for j, rows in holders(model, named).items():
        for habit in (habit for habit in _HABITS if model.variables[j].name.startswith(habit.prefix)):
            bounding = {row.name for row in rows if row.terms == {j: _UNIT} and re.fullmatch(habit.bounding, row.name)}
            column, held = _column(model, j, rows, bounding), [row for row in rows if row.name not in bounding]
            if column is not None and _fits(habit, column, held):
                if habit.value is not None or held[0].name not in ranged:
                    found.append((column, habit))
                    ranged.update(row.name for row in held if habit.value is None)
                break
    return found


def _column(model: Model, j: int, rows: list[Row], bounded_by: set[str]) -> AddedColumn | None:
    """Column j with its rows, if it is bounded, all about it is certain, and those that bound it hold nothing else."""
    variable, bounding = model.variables[j], [row for row in rows if row.name in bounded_by and len(row.terms) == 1]
    sides = [side for row in bounding for side in (row.lower, row.upper) if side]
    if not all(entry.certain for entry in (variable.cost, *sides, *(row.terms[j] for row in rows))):
        return None
    places = {model.row_index[row.name] for row in bounding}
    for p in model.parameters:
        if j in p.cost or any(j in line for line in p.matrix.values()) or places & {*p.matrix, *p.lower, *p.upper}:
            return None
    lowers = [
        bound for bound in (variable.lower, *(row.lower and row.lower.lo for row in bounding)) if bound is not None
    ]
    uppers = [
        bound for bound in (variable.upper, *(row.upper and row.upper.lo for row in bounding)) if bound is not None
    ]
    if not lowers or not uppers or max(lowers) > min(uppers):
        return None
    terms = {row.name: row.terms[j] for row in rows}
    return AddedColumn(variable, terms, tuple(row._replace(terms={}) for row in bounding), max(lowers), min(uppers))


def _fits(habit: _Habit, column: AddedColumn, rows: list[Row]) -> bool:
    """`rows` are those that hold the column, without those that bound it."""
    rest = re.escape(rows[0].name) if habit.rest is None and rows else habit.rest or ""
    if not re.fullmatch(habit.prefix + rest, column.variable.name):
        return False
    if habit.value is not None:
        return column.lower == column.upper == habit.value and not (habit.value and rows)
    if len(rows) != 1 or not rows[0].is_equation or any(column.variable.cost):
        return False
    return abs(column.terms[rows[0].name].lo) == 1 and ZERO in (column.lower, column.upper)


def is_constant(column: AddedColumn) -> bool:
    return column.lower == column.upper == 1


def ranged_row(column: AddedColumn) -> str | None:
    """The name of the row to which the column gives a range that is wider than a point."""
    bounding = {row.name for row in column.bounding}
    return None if column.lower == column.upper else next(name for name in column.terms if name not in bounding)


def folded_columns(model: Model) -> list[AddedColumn]:
    """The added columns that are not in the model. One with other rows or variables than its file's has no way back."""
    origin = model.origin
    absent = [column for column in origin.added if column.variable.name not in model.variable_index]
    if not absent or {*model.variable_index, *(column.variable.name for column in absent)} != set(origin.variables):
        return []
    bounding = (row.name for column in absent for row in column.bounding)
    return absent if {*model.row_index, *bounding} == set(origin.rows) else []


def added_indices(model: Model) -> set[int]:
    """The added columns that are in the model as variables."""
    names = (*(column.variable.name for column in model.origin.added), *model.origin.spared)
    return {model.variable_index[name] for name in names if name in model.variable_index}


def spread(column: AddedColumn, row: str) -> fmpq:
    """The other side of the ranged row, less the side that its equation has."""
    return -column.terms[row].lo * (column.lower + column.upper)


def folded(model: Model) -> Model:
    """The model without its added columns. One stays if an entry of it was changed, or made uncertain, since."""
    places = model.variable_index if model.origin.added else {}
    present = {places[name]: column for column in model.origin.added if (name := column.variable.name) in places}
    columns = {
        j: present[j]
        for j, rows in holders(model, present).items()
        if _column(model, j, rows, {row.name for row in present[j].bounding}) == present[j]
    }
    if not columns:
        return model
    rows, constant = list(model.rows), model.constant
    for column in columns.values():
        constant += column.variable.cost.lo * column.lower
        if (ranged := ranged_row(column)) is not None:
            row = rows[i := model.row_index[ranged]]
            assert row.lower is not None
            lower, upper = sorted([row.lower, row.lower.plus(spread(column, ranged), _UNIT)])
            rows[i] = row._replace(lower=lower, upper=upper)
    bounding = {row.name for column in columns.values() for row in column.bounding}
    return _rearranged(
        replace(model, rows=tuple(rows), constant=constant),
        [j for j in range(len(model.variables)) if j not in columns],
        [i for i, row in enumerate(rows) if row.name not in bounding],
    )


def unfolded(model: Model, columns: Sequence[AddedColumn]) -> Model:
    """The model with these of its folded columns back in their places.

    A ranged row becomes the equation with the side that the file gave it. A change to its other side is lost.
    """
    if not columns:
        return model
    rows = {row.name: row for row in model.rows} | {row.name: row for column in columns for row in column.bounding}
    constant = model.constant
    for j, column in enumerate(columns, len(model.variables)):
        constant -= column.variable.cost.lo * column.lower
        for name, entry in column.terms.items():
            rows[name] = rows[name]._replace(terms=rows[name].terms | {j: entry})
        if (ranged := ranged_row(column)) is not None:
            side = rows[ranged].lower if spread(column, ranged) > 0 else rows[ranged].upper
            rows[ranged] = rows[ranged]._replace(lower=side, upper=side)
    variables = (*model.variables, *(column.variable for column in columns))
    whole = replace(model, variables=variables, rows=tuple(rows.values()), constant=constant)
    return _rearranged(
        whole,
        [whole.variable_index[name] for name in model.origin.variables if name in whole.variable_index],
        [whole.row_index[name] for name in model.origin.rows if name in rows],
    )


def opened(model: Model, cells: Iterable[tuple[str, str]]) -> Model:
    """The model with the added columns that a table needs, given its cells `row` and `column`. `folded` undoes this.

    The table may name such a column, a row that bounds one, or the only side of an equation that is a ranged row.
    """
    if not model.origin.added:
        return model
    cells = list(cells)
    rows, columns = {row for row, _ in cells}, {column for _, column in cells}
    equations = {row for row, column in cells if not column}

    def is_needed(column: AddedColumn) -> bool:
        bounding = (row.name for row in column.bounding)
        return column.variable.name in columns or ranged_row(column) in equations or not rows.isdisjoint(bounding)

    return unfolded(model, list(filter(is_needed, folded_columns(model))))


def _rearranged(model: Model, variables: Sequence[int], rows: Sequence[int]) -> Model:
    """The model with these variables and rows alone, in this order. No parameter moves any other."""
    new_j, new_i = ({old: new for new, old in enumerate(kept)} for kept in (variables, rows))

    def row(old: Row) -> Row:
        return old._replace(terms={new_j[j]: entry for j, entry in old.terms.items() if j in new_j})

    def parameter(old: Parameter) -> Parameter:
        return old._replace(
            cost={new_j[j]: slope for j, slope in old.cost.items()},
            matrix={new_i[i]: {new_j[j]: slope for j, slope in line.items()} for i, line in old.matrix.items()},
            lower={new_i[i]: slope for i, slope in old.lower.items()},
            upper={new_i[i]: slope for i, slope in old.upper.items()},
        )

    return replace(
        model,
        variables=tuple(model.variables[j] for j in variables),
        rows=tuple(row(model.rows[i]) for i in rows),
        parameters=tuple(map(parameter, model.parameters)),
        integers=frozenset(new_j[j] for j in model.integers),
        free_rhs=None if model.free_rhs is None else frozenset(new_i[i] for i in model.free_rhs if i in new_i),
    )
