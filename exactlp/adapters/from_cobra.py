"""A model, and its answer, from a COBRApy `Model`: a flux for each reaction, and a row for each metabolite.

The numbers are those of the optlang problem behind it, which also has the variables and constraints that were added by
hand. There a flux is forward - reverse. The two become one variable where no line tells them apart: where their
coefficients are a and -a, or one of them is fixed at 0.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from exactlp.adapters.answers import Reported, is_sum, said_unbounded, unsolved
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model
from exactlp.adapters.values import not_linear, to_rational
from exactlp.errors import InputError
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status
from exactlp.model.model import Model

_SOURCE = "COBRApy model"
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "feasible": "feasible",
    "infeasible": "infeasible",
    "infeasible_or_unbounded": "infeasible-or-unbounded",
}


class _Column(NamedTuple):
    """One of our variables, as optlang holds it. Only a flux has a reverse."""

    forward: Any
    reverse: Any = None


def _columns(source: Any) -> list[_Column]:
    source.solver.update()
    held = {variable.name: variable for variable in source.solver.variables}
    fluxes = [_Column(held.pop(reaction.id), held.pop(reaction.reverse_id)) for reaction in source.reactions]
    return fluxes + [_Column(variable) for variable in held.values()]


def _coefficient(column: _Column, factors: Mapping[Any, float], where: str) -> float:
    forward, reverse = factors.get(column.forward, 0.0), factors.get(column.reverse, 0.0)
    if column.reverse is None or forward == -reverse or column.reverse.lb == column.reverse.ub == 0:
        return forward
    if column.forward.lb == column.forward.ub == 0:
        return -reverse
    raise InputError(
        f"{where} is not linear in the flux of {column.forward.name!r}: it counts the forward and the reverse flux "
        "apart. Split that reaction into two irreversible ones"
    )


def _held_column(column: _Column, cost: float) -> HeldColumn:
    forward, reverse = column
    if reverse is None:
        return HeldColumn(forward.name, cost, forward.lb, forward.ub, forward.type != "continuous")
    if forward.type != "continuous" or reverse.type != "continuous":
        raise InputError(f"the flux of {forward.name!r} has an integer part: tie it to an integer variable of its own")

    def difference(first: float | None, second: float | None) -> object:
        if first is None or second is None or math.isinf(first) or math.isinf(second):
            return None
        what = f"a bound of {forward.name}"
        return (first or -second) if not first or not second else to_rational(first, what) - to_rational(second, what)

    return HeldColumn(forward.name, cost, difference(forward.lb, reverse.ub), difference(forward.ub, reverse.lb))


def _row(constraint: Any, columns: list[_Column], place: Mapping[Any, int]) -> MatrixRow:
    where = f"the constraint {constraint.name!r}"
    if constraint.indicator_variable is not None:
        raise not_linear(f"the {_SOURCE} has the indicator constraint {constraint.name!r}")
    if not constraint.is_Linear:
        raise not_linear(f"{where} is {'quadratic' if constraint.is_Quadratic else 'not linear'}")
    factors = constraint.get_linear_coefficients(constraint.variables)
    terms = [(j, _coefficient(columns[j], factors, where)) for j in sorted({place[part] for part in factors})]
    return MatrixRow(constraint.name, terms, constraint.lb, constraint.ub)


def model(source: Any) -> Model:
    columns, objective = _columns(source), source.solver.objective
    if not objective.is_Linear:
        raise not_linear(f"the {_SOURCE} has a quadratic objective")
    costs = objective.get_linear_coefficients(objective.variables)
    place = {part: j for j, column in enumerate(columns) for part in column if part is not None}
    terms = objective.expression.expand().as_coefficients_dict().items()
    return matrix_model(
        [_held_column(column, _coefficient(column, costs, "the objective")) for column in columns],
        (_row(constraint, columns, place) for constraint in source.solver.constraints),
        maximize=objective.direction == "max",
        constant=sum(float(term * factor) for term, factor in terms if not getattr(term, "free_symbols", None)),
        name=source.id or "",
    )


def _status(word: str, solver: str | None) -> Status:
    return said_unbounded(solver) if word == "unbounded" else _STATUSES.get(word, "unknown")


def _last_solve(source: Any) -> Reported:
    columns, solver = _columns(source), source.solver
    if solver.status is None:
        raise unsolved(_SOURCE, "call optimize() first")
    if (status := _status(solver.status, solver.interface.__name__)) in NO_OPTIMUM:
        return Reported(_SOURCE, status)
    if status == "unknown":
        raise unsolved(_SOURCE, f"its solver stopped with the status {solver.status!r}")
    try:
        values, objective = solver.primal_values, solver.objective.value
        point = [
            values[forward.name] - (0 if reverse is None else values[reverse.name]) for forward, reverse in columns
        ]
    except Exception as error:  # each solver has its own, for values that a change has voided
        raise unsolved(_SOURCE, f"call optimize() again ({error})") from None
    duals: dict[str, float] = {}
    with contextlib.suppress(NotImplementedError):
        duals = {} if solver.is_integer else solver.shadow_prices
    names = [column.forward.name for column in columns]
    return Reported(
        _SOURCE, status, names, list(duals), objective=objective, point=point, duals=list(duals.values()) or None
    )


def answer(source: Any) -> Reported:
    reported = _last_solve(source)
    reported.doubt = (
        "it is not right for the model as it stands, and COBRApy keeps the values of its last solve, even of one in a "
        "`with` block or an analysis. For a verdict, call audit(model, model.optimize())"
    )
    return reported


def result_answer(solution: Any, source: Any) -> Reported:
    """A `Solution` has only reactions and metabolites. The rest is in the model, as long as this was its last solve."""
    name, status = "COBRApy solution", _status(solution.status, None)
    if status in NO_OPTIMUM:
        return Reported(name, status)
    fluxes, prices = solution.fluxes, solution.shadow_prices
    reported = Reported(name, status, list(fluxes.index), objective=solution.objective_value, point=fluxes.tolist())
    if prices is not None and len(prices) and prices.notna().all():
        reported.rows, reported.duals = list(prices.index), prices.tolist()
    if source is not None:
        with contextlib.suppress(InputError):
            last = _last_solve(source)
            if last.point is not None and last.point[: len(source.reactions)] == reported.point:
                reported = replace(last, source=name, status=status, objective=reported.objective)
    if (fluxes != 0).sum() > 1 and is_sum(solution.objective_value, fluxes.abs()):  # pFBA's objective is the total flux
        reported.objective = reported.duals = None
    return reported
