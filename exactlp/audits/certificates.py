"""Judge the duals or the ray that come with an answer. This is exact, but no part of the proof.

The tolerance rule carries over. A ray is a point of the model with all its sides at 0. For duals the lines are the
columns, and their targets are the costs.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.audits.findings import stated_status, violations_of
from exactlp.audits.tolerance import Error, Grade, Printed, gravest
from exactlp.formats.solutions import Solution
from exactlp.linear.program import LinearProgram
from exactlp.linear.solve import Answer, program_of
from exactlp.model.interval import NOTHING
from exactlp.model.model import Model
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.model.vectors import dot


class Flaw(NamedTuple):
    """`sign`: a price on a side that does not exist. `slack`: a price on a side with room at the optimum, the dearest
    of those that make up the gap. `blocked`: a side that the ray runs into. `idle`: the ray gains nothing, or the
    multipliers contradict nothing. `status`: the model has no such certificate."""

    kind: Literal["sign", "slack", "blocked", "idle", "status"]
    side: SideOf | None = None
    amount: fmpq = ZERO


class Judgement(NamedTuple):
    grade: Grade
    flaw: Flaw | None  # the gravest


def _judgement(flaws: list[tuple[Flaw, Error]], tolerance: fmpq) -> Judgement:
    grade = gravest(error.grade(tolerance) for _, error in flaws)
    worst = max((f for f in flaws if f[1].grade(tolerance) == grade), key=lambda f: f[1].severity, default=None)
    return Judgement(grade, worst[0] if worst and grade != "exact" else None)


class _Price(NamedTuple):
    """A row's dual or a variable's reduced cost other than 0, with the side that it weighs."""

    side: SideOf
    end: fmpq | None  # None if the side does not exist
    error: Error  # of taking the price for 0


def _prices(lp: LinearProgram, cost: list[fmpq], y: Printed) -> list[_Price]:
    """A dual on a side that does not exist is left out of the reduced costs, so that it cannot make up for another."""
    n, prices, kept = len(lp.columns), [], list(y.values)
    for i, value in enumerate(y.values):
        if value:
            end = lp.bounds[n + i][value < 0]
            prices.append(_Price(SideOf("row", i, -1 if value > 0 else 1), end, y.error(abs(value), {i: ONE}, ZERO)))
            kept[i] = ZERO if end is None else value
    for j, column in enumerate(lp.columns):
        if value := cost[j] - dot(column, kept):
            side = SideOf("variable", j, -1 if value > 0 else 1)
            prices.append(_Price(side, lp.bounds[j][value < 0], y.error(abs(value), column, cost[j])))
    return prices


def _wrong_signs(prices: list[_Price]) -> list[tuple[Flaw, Error]]:
    return [(Flaw("sign", price.side, price.error.amount), price.error) for price in prices if price.end is None]


def judge_duals(model: Model, solution: Solution, truth: Answer, tolerance: fmpq) -> Judgement | None:
    """Duals are optimal exactly when they price only sides that are active at one optimal point, whichever it is.

    Each other price, times its side's room there, is a part of the gap between their bound and the optimum.
    """
    if solution.duals is None or stated_status(solution) != "optimal":
        return None
    if truth.objective is None or truth.point is None:
        return Judgement("wrong", Flaw("status"))
    lp, x, activities = program_of(model), truth.point, row_ranges(model, truth.point)
    y = Printed.of([-value for value in solution.duals] if model.maximize else solution.duals, solution.dual_rounding)
    prices = _prices(lp, lp.cost, y)
    flaws, parts, printing = _wrong_signs(prices), {}, ZERO
    for side, end, error in prices:
        value = activities[side.position].lo if side.kind == "row" else x[side.position]
        if end is None or value == end:
            continue
        if side.kind == "variable" and error.grade(tolerance) == "within-tolerance":
            flaws.append((Flaw("slack", side, error.amount), error))  # noise, which a far bound must not magnify
        else:
            parts[side] = error.amount * abs(value - end), error.amount
            printing += min(error.printing, error.amount) * abs(value - end)
    if parts:
        dearest, total = max(parts, key=parts.__getitem__), sum((part for part, _ in parts.values()), ZERO)
        gap = Printed.of(x, None).error(total, dict(enumerate(lp.cost)), truth.objective - model.constant)
        size = gap.size or ONE  # the costs may all be 0
        flaws.append((Flaw("slack", dearest, parts[dearest][1]), Error(total, printing, size)))
    return _judgement(flaws, tolerance)


def _scaled_to_one(values: list[fmpq], rounding: list[fmpq] | None) -> Printed:
    """A ray has no length, so the tolerance applies where its largest entry is 1."""
    length = max(map(abs, values), default=ZERO) or ONE
    return Printed.of([value / length for value in values], rounding and [value / length for value in rounding])


def _judge_direction(model: Model, ray: Printed, tolerance: fmpq) -> Judgement:
    rate = model.midpoint_cost(ray.values) - model.constant
    if (rate <= 0) if model.maximize else (rate >= 0):
        return Judgement("wrong", Flaw("idle"))
    variables = [
        v._replace(lower=None if v.lower is None else ZERO, upper=None if v.upper is None else ZERO)
        for v in model.variables
    ]
    rows = [row._replace(lower=row.lower and NOTHING, upper=row.upper and NOTHING) for row in model.rows]
    blocked = violations_of(replace(model, variables=tuple(variables), rows=tuple(rows)), ray)
    return _judgement([(Flaw("blocked", side, error.amount), error) for side, error in blocked.items()], tolerance)


def _judge_multipliers(model: Model, y: Printed, tolerance: fmpq) -> Judgement:
    """Farkas: as duals for the cost 0, they must give a positive bound."""
    lp = program_of(model)
    prices = _prices(lp, [ZERO] * len(lp.columns), y)
    judgement = _judgement(_wrong_signs(prices), tolerance)
    terms = [(-side.sign * error.amount * end, side, error) for side, end, error in prices if end is not None]
    if judgement.grade == "wrong" or sum((term for term, _, _ in terms), ZERO) > 0:
        return judgement
    noise = {side for _, side, e in terms if side.kind == "variable" and e.grade(tolerance) == "within-tolerance"}
    if sum((term for term, side, _ in terms if side not in noise), ZERO) > 0:
        return judgement._replace(grade=gravest([judgement.grade, "within-tolerance"]))
    return Judgement("wrong", Flaw("idle"))


def judge_ray(model: Model, solution: Solution, truth: Answer, tolerance: fmpq) -> Judgement | None:
    """The direction of a claim of unboundedness, or the multipliers of a claim of infeasibility."""
    if solution.ray is not None:
        judgement = _judge_direction(model, _scaled_to_one(solution.ray, solution.ray_rounding), tolerance)
        possible = truth.status != "optimal"
    elif solution.multipliers is not None:
        y = _scaled_to_one(solution.multipliers, solution.multiplier_rounding)
        judgement, possible = _judge_multipliers(model, y, tolerance), truth.status == "infeasible"
    else:
        return None
    return judgement if possible or judgement.grade == "wrong" else Judgement("wrong", Flaw("status"))
