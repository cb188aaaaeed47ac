"""The lower end as a person and the checker read it: the data, and the rival plan or the ray."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.decide import decide
from exactlp.linear.solve import program_of
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point, Row
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ZERO
from exactlp.model.sides import oriented, sides_of, span_of
from exactlp.model.vectors import dot, inner
from exactlp.proofs.encoding import Json, encode_vector
from exactlp.robust.cone.cone import normalised
from exactlp.robust.witness import Entries, Realisation, Witness, beyond, improvement_witness, onto_zero

_MOST_BITS = 50_000  # in all realised entries; a basis's exact solution can be as long as their sum


@dataclass(frozen=True)
class Scenario(Realisation):
    """Under these data the point loses so much against the rival.

    If `loss` is None, `rival` is a ray instead: the point plus any multiple of it is a rival.
    """

    rival: Point
    loss: fmpq | None = ZERO

    def evidence(self, model: Model) -> Json:
        word = "ray" if self.loss is None else "rival"
        return {"realisation": self.encoded(model), word: encode_vector(model, self.rival)}

    def costs(self, model: Model) -> list[fmpq]:
        return [self.cost.get(j, variable.cost.mid) for j, variable in enumerate(self.fixed(model).variables)]

    def objective(self, model: Model, point: Point) -> fmpq:
        """The realised value of a point, without the constant."""
        return inner(self.costs(model), point)

    def beats(self, other: Scenario) -> bool:
        return other.loss is not None and (self.loss is None or self.loss > other.loss)


def _with_loss(model: Model, point: Point, scenario: Scenario) -> Scenario:
    change = scenario.objective(model, [y - x for x, y in zip(point, scenario.rival)])
    return replace(scenario, loss=change if model.maximize else -change)


def _admitting(row: Row, rival: Point, move: Point, at_rival: fmpq, rate: Interval) -> Entries:
    """The entries that let the row admit the rival. At the midpoints, the move runs towards one of its sides."""
    sign = 1 if rate.mid > 0 else -1
    if not rate.mid or (end := row.upper if sign > 0 else row.lower) is None:
        return {}
    if (excess := sign * at_rival - oriented(end, sign).lo) <= 0:
        return {}
    if rate.lo <= 0 <= rate.hi:
        return onto_zero(row.terms, move, rate.mid)
    return beyond(row.terms, rival, -sign, excess)


def worst_costs(model: Model, point: Point, rival: Point, others: Scenario | None = None) -> Scenario:
    """Each cost at its worst end for the move to the rival. Where there is no move, it stays as in `others`.

    Parameters must move costs alone, and need `others`.
    """
    values, gain = list(others.parameters) if others else [], 1 if model.maximize else -1
    for k, parameter in enumerate(model.parameters):
        if rate := dot(parameter.cost, rival) - dot(parameter.cost, point):
            values[k] = parameter.range.furthest(gain * rate)
    data = Scenario(rival, parameters=tuple(values))
    fixed, cost = data.fixed(model), dict(others.cost) if others and others.parameters == data.parameters else {}
    for j, (variable, x, y) in enumerate(zip(fixed.variables, point, rival)):
        if not variable.cost.certain and x != y:
            cost[j] = variable.cost.furthest(gain if y > x else -gain)
    return _with_loss(fixed, point, replace(data, cost=cost))


def worst_for(model: Model, point: Point, move: Point) -> Scenario:
    """The scenario of a move that some data admit."""
    rival = [x + d for x, d in zip(point, move)]
    matrix = {}
    if not all(entry.certain for row in model.rows for entry in row.terms.values()):
        for i, (row, span, rate) in enumerate(zip(model.rows, row_ranges(model, rival), row_ranges(model, move))):
            if entries := _admitting(row, rival, move, span.mid, rate):
                matrix[i] = entries
    return replace(worst_costs(model, point, rival), matrix=matrix)


def unbounded_along(model: Model, ray: Point, budget: Budget) -> Scenario:
    ray = normalised(ray)
    witness = improvement_witness(model, ray, None, budget)
    return Scenario(ray, None, cost=witness.cost, matrix=witness.matrix)


def _hindsight(model: Model, point: Point, data: Scenario) -> Model:
    """The ordinary LP whose feasible points are the rivals under the data."""
    model = data.fixed(model)
    variables = (v._replace(cost=Interval.exactly(cost)) for v, cost in zip(model.variables, data.costs(model)))
    rows = []
    for i, row in enumerate(model.rows):
        entries = data.matrix.get(i, {})
        terms = row.terms
        if not all(entry.certain for entry in terms.values()):
            terms = {j: Interval.exactly(a) for j, entry in terms.items() if (a := entries.get(j, entry.mid))}
        rows.append(row._replace(terms=terms))
    realised = replace(model, variables=tuple(variables), rows=tuple(rows))
    rows = [
        Row(
            row.name,
            row.terms,
            row.lower and Interval.exactly(min(row.lower.hi, span.lo)),
            row.upper and Interval.exactly(max(row.upper.lo, span.lo)),
        )
        for row, span in zip(rows, row_ranges(realised, point))
    ]
    return replace(realised, rows=tuple(rows))


def along(model: Model, point: Point, witness: Witness, budget: Budget) -> Scenario:
    """Follow a counterexample's direction as far as its data allow."""
    direction = witness.direction or []
    data = Scenario(direction, None, cost=witness.cost, matrix=witness.matrix, parameters=witness.parameters)
    lp = _hindsight(model, point, data)
    budget.check()
    values, rates, steps = row_ranges(lp, point), row_ranges(lp, direction), []
    for side, end in sides_of(lp):
        budget.check()
        if (rate := span_of(side, rates, direction).lo) > 0:
            steps.append((end.lo - span_of(side, values, point).lo) / rate)
    if not steps:
        return data
    step, rival = min(steps), []
    for x, d in zip(point, direction):
        budget.check()
        rival.append(x + step * d)
    change = step * data.objective(model, direction)
    return replace(data, rival=rival, loss=change if model.maximize else -change)


def best_in_hindsight(model: Model, point: Point, data: Scenario, budget: Budget) -> Scenario:
    """The best rival under the scenario's data, or the scenario itself if that would take too long."""
    bits = sum(entry.height_bits() for entries in data.matrix.values() for entry in entries.values())
    with contextlib.suppress(LimitReached):
        if data.loss is not None and bits <= _MOST_BITS:
            outcome = decide(program_of(_hindsight(model, point, data)), budget)
            if outcome.ray:
                return replace(data, rival=outcome.ray, loss=None)
            return _with_loss(model, point, replace(data, rival=outcome.x))
    return data
