"""The least total violation of an infeasible LP: the least sum by which a point within the bounds misses the rows.

It is the optimum of the elastic model, in which each side of a row has a variable of cost 1 that makes up for it.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.conflict import bounds_cross
from exactlp.linear.program import Basis, Status
from exactlp.linear.solve import Answer, solve_model
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE
from exactlp.model.sides import SideOf, sides_of
from exactlp.proofs.proof import certify

_UNIT = {1: Interval.exactly(ONE), -1: Interval.exactly(-ONE)}


class LeastViolation(NamedTuple):
    total: fmpq
    missed: dict[SideOf, fmpq]  # by how much one point that attains the total misses each side


def _elastic(model: Model, sides: list[SideOf]) -> Model:
    """Its names are positions, so that the added ones clash with none."""
    n = len(model.variables)
    variables = [Variable(str(j), NOTHING, v.lower, v.upper) for j, v in enumerate(model.variables)]
    variables += [Variable(str(n + k), _UNIT[1]) for k in range(len(sides))]
    rows = [Row(str(i), dict(row.terms), row.lower, row.upper) for i, row in enumerate(model.rows)]
    for k, (_, i, sign) in enumerate(sides):
        _, terms, lower, upper, *_ = model.rows[i]
        if sign > 0 and lower is not None and upper is not None and lower.lo > upper.lo:  # a point may miss both
            rows[i] = rows[i]._replace(upper=None)
            rows.append(Row(str(len(rows)), terms | {n + k: _UNIT[-1]}, None, upper))
        else:
            rows[i].terms[n + k] = _UNIT[-sign]
    return Model(tuple(variables), tuple(rows))


def _start(model: Model, sides: list[SideOf], answer: Answer) -> Basis | None:
    """The elastic basis with the same point and duals. The solver proves infeasibility by that LP, so it is usually
    optimal: where a basic row has a weight, its added variable was the basic one."""
    if answer.basis is None:
        return None
    n = len(model.variables)
    added, rows = [Status.LOWER] * len(sides), answer.basis[n:]
    for k, side in enumerate(sides):
        if side in answer.weights and rows[side.position] == Status.BASIC:
            added[k], rows[side.position] = Status.BASIC, Status.UPPER if side.sign > 0 else Status.LOWER
    return answer.basis[:n] + added + rows


def least_violation(model: Model, answer: Answer, budget: Budget) -> LeastViolation | None:
    """Confirmed by the checker. None where no point lies within the bounds."""
    if bounds_cross(model):
        return None
    budget.report("finding the least total violation")
    sides = [side for side, _ in sides_of(model) if side.kind == "row"]
    elastic = _elastic(model, sides)
    least = solve_model(elastic, budget, _start(model, sides, answer))
    certify(elastic, *least.statement(elastic), budget)
    assert least.objective is not None and least.point is not None
    amounts = least.point[len(model.variables) :]
    return LeastViolation(least.objective, {side: amount for side, amount in zip(sides, amounts) if amount})
