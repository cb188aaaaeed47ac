"""An answer may speak of a model with or without the columns that its writer added.

A solver that read the model file has them all. The writer itself has none, except that Gurobi does hold its range
columns. An answer is read against each of these views until one fits, and is then carried over to the folded model.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from exactlp.errors import InputError
from exactlp.formats.added_columns import folded_columns, is_constant, ranged_row, spread, unfolded
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, Solution
from exactlp.model.model import AddedColumn, Model
from exactlp.model.rational import excerpt

_T = TypeVar("_T")


def in_any_view(model: Model, read: Callable[[Model], Solution]) -> Solution:
    """What `read` makes of the view that fits best."""
    absent = folded_columns(model)
    if not absent:
        return read(model)
    ranges = [column for column in absent if not is_constant(column)]
    fitting, errors = [], []
    for columns in (absent, ranges, []) if 0 < len(ranges) < len(absent) else (absent, []):
        view = unfolded(model, columns)
        try:
            solution = read(view)
        except InputError as error:
            errors.append(error)
            continue
        flaws = (not _has_constants(solution, view, columns), bool(solution.disagreement), bool(solution.doubt))
        if not any(flaws):
            return _folded(solution, view, columns, model)
        fitting.append(((*flaws, len(columns)), solution, view, columns))
    if not fitting:  # an error about an added column says only that the view was not the right one
        raise min(reversed(errors), key=lambda error: any(excerpt(c.variable.name) in error.cause for c in absent))
    return _folded(*min(fitting, key=lambda found: found[0])[1:], model)


def _has_constants(solution: Solution, view: Model, columns: list[AddedColumn]) -> bool:
    """A list that leaves out zeros fits any view by its names, but then the constant's column is not 1."""
    point = solution.point
    return point is None or all(point[view.variable_index[c.variable.name]] for c in columns if is_constant(c))


def _folded(solution: Solution, view: Model, columns: list[AddedColumn], model: Model) -> Solution:
    """An equation has the dual of the ranged row for which it stands, so all but the basis is only shortened."""
    if not columns:
        return solution
    variables = [view.variable_index[variable.name] for variable in model.variables]
    rows = [view.row_index[row.name] for row in model.rows]
    basis = None
    if solution.basis is not None:
        statuses = _statuses(solution.basis, view, columns)
        basis = [statuses[k] for k in (*variables, *(len(view.variables) + i for i in rows))]
    return replace(
        solution,
        point=_picked(solution.point, variables),
        rounding=_picked(solution.rounding, variables),
        ray=_picked(solution.ray, variables),
        ray_rounding=_picked(solution.ray_rounding, variables),
        duals=_picked(solution.duals, rows),
        dual_rounding=_picked(solution.dual_rounding, rows),
        multipliers=_picked(solution.multipliers, rows),
        multiplier_rounding=_picked(solution.multiplier_rounding, rows),
        basis=basis if basis and basis.count(BASIC) == len(rows) else None,
        unsure_sides=tuple(model.row_index[view.rows[i].name] for i in solution.unsure_sides),
    )


def _picked(values: list[_T] | None, places: list[int]) -> list[_T] | None:
    return None if values is None else [values[k] for k in places]


def _statuses(basis: list[int], view: Model, columns: list[AddedColumn]) -> list[int]:
    """A column that no bound holds passes its place in the basis to its row. One at a bound puts its row at a side."""
    statuses, n = list(basis), len(view.variables)
    for column in columns:
        places = {name: n + view.row_index[name] for name in column.terms}
        own = basis[view.variable_index[column.variable.name]]
        bound = None if own == BASIC else column.variable.upper if own == AT_UPPER else column.variable.lower
        for row in column.bounding:
            if basis[places.pop(row.name)] != BASIC:
                bound = next(side.lo for side in (row.lower, row.upper) if side)
        k = next((k for k in places.values() if statuses[k] != BASIC), None)
        if k is not None and bound is None:
            statuses[k] = BASIC
        elif k is not None and (name := ranged_row(column)) is not None:
            statuses[k] = AT_UPPER if bool(bound) == (spread(column, name) > 0) else AT_LOWER
    return statuses
