"""Concrete realisations that a person can read: as few entries as will do leave their midpoints."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ZERO, whole_multiple
from exactlp.model.sides import SideOf, oriented, side_rates
from exactlp.proofs.encoding import Json, encode_vector
from exactlp.robust.feasibility import Activity, Violation

Entries = dict[int, fmpq]  # variable -> value of its coefficient


@dataclass(frozen=True, kw_only=True)
class Realisation:
    """Values for the data. Entries that are not listed stand at the midpoints of `fixed(model)`."""

    cost: Entries = field(default_factory=dict)
    matrix: dict[int, Entries] = field(default_factory=dict)  # by row
    parameters: tuple[fmpq, ...] = ()  # a value for each of the model's

    def fixed(self, model: Model) -> Model:
        """The model at the values of the parameters."""
        return model.at(self.parameters) if model.parameters else model

    def encoded(self, model: Model) -> Json:
        def named(entries: Entries) -> dict[str, str]:
            return {model.variables[j].name: str(entries[j]) for j in sorted(entries)}

        matrix = {model.rows[i].name: named(entries) for i, entries in self.matrix.items()}
        realisation: Json = {"cost": named(self.cost), "matrix": matrix}
        if model.parameters:
            realisation["parameters"] = {p.name: str(value) for p, value in zip(model.parameters, self.parameters)}
        return realisation


@dataclass(frozen=True, kw_only=True)
class Witness(Realisation):
    """With either the side that it violates, or the direction that improves under it."""

    violation: Violation | None = None
    direction: Point | None = None
    blockers: tuple[SideOf, ...] = ()  # the sides that the direction runs towards
    method: str = ""  # the one that found it, where that is reported

    def needed(self, model: Model) -> list[int]:
        """The parameters off their midpoints. If any one of them returns there, this is no counterexample."""
        return [k for k, (value, within) in enumerate(zip(self.parameters, model.box)) if value != within.mid]

    @property
    def reason(self) -> str:
        return "optimality" if self.violation is None else "feasibility"

    def evidence(self, model: Model) -> Json:
        if self.violation is not None:
            return {"realisation": self.encoded(model), "side": self.violation.side.key(model)}
        return {"realisation": self.encoded(model), "direction": encode_vector(model, self.direction or [])}


def _steps_to_ends(terms: dict[int, Interval], vector: Point, sign: int) -> Iterator[tuple[int, fmpq, fmpq]]:
    """(variable, end of its interval, gain in sign · terms·vector), the largest gain first."""
    gains = {j: entry.radius * abs(vector[j]) for j, entry in terms.items() if vector[j] and not entry.certain}
    for j in sorted(gains, key=gains.__getitem__, reverse=True):
        yield j, terms[j].furthest(sign if vector[j] > 0 else -sign), gains[j]


def beyond(terms: dict[int, Interval], vector: Point, sign: int, distance: fmpq) -> Entries:
    """Move entries to their ends until sign · terms·vector has gained more than the distance."""
    entries = {}
    for j, end, gain in _steps_to_ends(terms, vector, sign) if distance >= 0 else ():
        entries[j], distance = end, distance - gain
        if distance < 0:
            break
    return entries


def onto_zero(terms: dict[int, Interval], vector: Point, value: fmpq) -> Entries:
    """Move entries, all but the last to their ends, until terms·vector has gone from this value to zero."""
    entries: Entries = {}
    sign, distance = -1 if value > 0 else 1, abs(value)
    for j, end, gain in _steps_to_ends(terms, vector, sign):
        if gain >= distance:
            return entries | {j: terms[j].mid + sign * distance / vector[j]}
        entries[j], distance = end, distance - gain
    return entries


def relative_excess(violation: Violation) -> fmpq:
    return violation.excess / max(abs(violation.reach), *map(abs, violation.allowed))


def infeasibility_witness(activity: Activity) -> Witness:
    """The worst violation, with its row at the realisation that reaches furthest."""
    worst = max(activity.violations, key=relative_excess)
    return _with_parameters(activity, worst) if activity.model.parameters else _violating(activity, worst)


def _with_parameters(activity: Activity, worst: Violation) -> Witness:
    """Parameters leave their midpoints, the strongest first, until the side is violated."""
    model, point = activity.model, activity.point
    rates = side_rates(model, point).get(worst.side, {})
    gains = {k: abs(rate) * model.box[k].radius for k, rate in rates.items()}
    values, excess = model.box.centre(), worst.excess - sum(gains.values(), ZERO)
    for k in sorted(gains, key=gains.__getitem__, reverse=True):
        if excess <= 0:
            values[k], excess = model.box[k].furthest(rates[k]), excess + gains[k]
    there = Activity(model.at(values), point)
    violation = next(violation for violation in there.violations if violation.side == worst.side)
    return replace(_violating(there, violation), parameters=tuple(values))


def _violating(activity: Activity, worst: Violation) -> Witness:
    kind, i, sign = worst.side
    steps = _steps_to_ends(activity.model.rows[i].terms, activity.point, sign) if kind == "row" else ()
    entries = {j: end for j, end, _ in steps}
    return Witness(matrix={i: entries} if entries else {}, violation=worst)


def improvement_witness(model: Model, direction: Point, activity: Activity | None, budget: Budget) -> Witness:
    """The realisation under which a move of the cone improves.

    A row that can be parallel to the direction blocks nothing. Any other always runs towards the same side, which is
    not active, so some realisation leaves slack there. Without a point, every row is made parallel that can be.
    """
    matrix, blockers = {}, []
    whole, _ = whole_multiple(direction)
    whole_point, over = whole_multiple([] if activity is None else activity.point)
    for i, (row, rate) in enumerate(zip(model.rows, row_ranges(model, whole))):
        budget.check()
        sign = 1 if rate.mid > 0 else -1
        if not rate.mid or (end := row.upper if sign > 0 else row.lower) is None:
            continue
        side, entries = SideOf("row", i, sign), {}
        crowding = None if activity is None else activity.span(side).mid - oriented(end, sign).lo
        if rate.lo <= 0 <= rate.hi and (crowding is None or crowding >= 0):
            entries = onto_zero(row.terms, whole, rate.mid)
        else:
            blockers.append(side)
            if activity is not None and crowding is not None:
                entries = beyond(row.terms, whole_point, -sign, crowding * over)
        if entries:
            matrix[i] = entries
    for j, (variable, step) in enumerate(zip(model.variables, direction)):
        if step and (variable.upper if step > 0 else variable.lower) is not None:
            blockers.append(SideOf("variable", j, 1 if step > 0 else -1))
    sense = -1 if model.maximize else 1
    costs = {j: variable.cost for j, variable in enumerate(model.variables)}
    cost = beyond(costs, whole, -sense, sense * (model.midpoint_cost(whole) - model.constant))
    return Witness(cost=cost, matrix=matrix, direction=direction, blockers=tuple(blockers))
