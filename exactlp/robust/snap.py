"""Move a rounded point to the nearest exact, robustly feasible point with the same active bounds and rows.

A simplex answer misses its sides only by rounding. An interior-point answer stops short of all of them, the further the
smaller their duals are. So if a point is nearly optimal for the midpoints, the exact duals say which sides it meant.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import LinearProgram
from exactlp.linear.solve import solve_model
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point, Row
from exactlp.model.ranges import free_sides
from exactlp.model.rational import ONE, ZERO
from exactlp.model.separation import separated
from exactlp.model.sides import SideOf, sides_of
from exactlp.robust.feasibility import Activity
from exactlp.robust.region import Region

_NOISE = fmpq(1, 10**9)  # of a floating-point solver, relative to the terms of a row
_STOPPED_SHORT = fmpq(1, 10**5), fmpq(1, 10**7)  # of an interior-point method, likewise; the wider is tried first
_CLOSE = fmpq(1, 1000)  # no guess at what a point meant may move it by more than this share


def allowance(model: Model, point: Point, rounding: Point, side: SideOf, noise: fmpq = _NOISE) -> fmpq:
    """How far printing and a solver's noise can have moved the side's row or variable."""
    terms = model.rows[side.position].terms if side.kind == "row" else {side.position: Interval(ONE, ONE)}
    floor = _CLOSE if noise == _NOISE else ONE  # the size below which a value's noise stops shrinking
    return sum((max(-a.lo, a.hi) * (rounding[j] + noise * (abs(point[j]) + floor)) for j, a in terms.items()), ZERO)


def seemingly_active(model: Model, point: Point, rounding: Point, noise: fmpq = _NOISE) -> set[SideOf]:
    """The sides that are active, or would be but for rounding. Of two sides that lie apart, only the nearer."""
    activity, ends = Activity(model, point), dict(sides_of(model))
    gaps = {side: end.lo - activity.span(side).lo for side, end in ends.items()}
    near = {side for side, gap in gaps.items() if gap <= 0 or gap <= allowance(model, point, rounding, side, noise)}
    for side in sorted(near):
        if (other := side._replace(sign=-side.sign)) in near and side in near and ends[side].lo + ends[other].lo > 0:
            near.remove(max(side, other, key=gaps.__getitem__))
    return near


def _priced(model: Model, point: Point, rounding: Point, budget: Budget) -> set[SideOf]:
    """The sides that make a point optimal for the midpoints, if this one seems to have been heading for them."""
    middle = model.midpoint()
    answer = solve_model(middle, budget)
    if answer.objective is None or answer.duals is None:
        return set()
    costs = [variable.cost.lo for variable in middle.variables]
    tolerated = sum((abs(c) * (e + _STOPPED_SHORT[0] * (abs(x) + 1)) for c, x, e in zip(costs, point, rounding)), ZERO)
    if abs(middle.midpoint_cost(point) - answer.objective) > tolerated:
        return set()
    for row, dual in zip(middle.rows, answer.duals):
        for j, entry in row.terms.items() if dual else ():
            costs[j] -= dual * entry.lo
    bounds = {SideOf("variable", j, 1 if (c > 0) == model.maximize else -1) for j, c in enumerate(costs) if c}
    priced, ends = bounds | answer.weights.keys(), dict(sides_of(middle))
    if any(0 < ends[side].lo - side.sign * point[side.position] <= _STOPPED_SHORT[0] for side in bounds):
        return priced  # a hair inside a bound is the mark of an interior-point method
    return priced & seemingly_active(middle, point, rounding, _CLOSE)


def fixed_part(model: Model, active: set[SideOf]) -> Model:
    """Under `--rhs free`, equations bind nothing, and a row that is to be active must be tight for midpoint data."""
    if model.free_rhs is None:
        return model
    middle, rows = model.midpoint(), list(model.rows)
    tight = {side.position for side in active if side.kind == "row"}
    for i in model.free_rhs:
        if rows[i].is_equation:
            rows[i] = Row(rows[i].name, {}, None, None)
        elif i in tight:
            rows[i] = middle.rows[i]
    return replace(model, rows=tuple(rows), free_rhs=None)


def _nearest(region: Region, active: set[SideOf], point: Point, budget: Budget) -> list[fmpq] | None:
    """Minimise Σ |x_j - point_j|, with each difference written as an excess less a shortfall."""
    lp = region.program(active)
    if not isinstance(lp, LinearProgram):
        return None
    m, extra = len(lp.row_lower), 2 * len(point)
    columns = [dict(column) for column in lp.columns]
    for j, parts in enumerate(region.parts_of):
        for k in parts:
            columns[k][m + j] = ONE
        columns += [{m + j: -ONE}, {m + j: ONE}]
    distance = LinearProgram(
        columns,
        [ZERO] * len(lp.columns) + [ONE] * extra,
        lp.lower + [ZERO] * extra,
        lp.upper + [None] * extra,
        [*lp.row_lower, *point],
        [*lp.row_upper, *point],
    )
    outcome = decide(distance, budget)
    return region.point(outcome.x) if outcome.status == "optimal" else None


def _seeming(model: Model, point: Point, rounding: Point, noise: fmpq = _NOISE) -> tuple[Model, set[SideOf]]:
    """The model that the snapped point must meet, and the sides of it that seem active."""
    if model.free_rhs is not None:
        model = fixed_part(model, seemingly_active(model.midpoint(), point, rounding, noise))
    return model, seemingly_active(model, point, rounding, noise)


def _guesses(model: Model, point: Point, rounding: Point, budget: Budget) -> Iterator[tuple[Model, set[SideOf]]]:
    """What an answer that stopped short of its sides may have meant."""
    fixed, seeming = _seeming(model, point, rounding)
    priced = _priced(model, point, rounding, budget)
    if priced:
        tight = seemingly_active(model.midpoint(), point, rounding) if model.free_rhs is not None else seeming
        yield fixed_part(model, tight | priced), seeming | priced
        yield fixed_part(model, priced), priced
    for noise in _STOPPED_SHORT:
        if (wider := _seeming(model, point, rounding, noise)) != (fixed, seeming):
            yield wider


def snapped(model: Model, point: Point, rounding: Point, budget: Budget) -> list[fmpq] | None:
    """None if there is no such point. A side may seem active by chance, so fewer are kept if all cannot be."""
    if model.parameters:  # only feasibility and active sides matter here, and the separated model has the same
        apart = separated(model)
        moved = snapped(apart, apart.extended(point), apart.extended_rounding(rounding), budget)
        return None if moved is None else moved[: len(point)]
    budget.report("snapping the point")
    reach = sum((_CLOSE * abs(x) + _STOPPED_SHORT[0] + 2 * e for x, e in zip(point, rounding)), ZERO)
    for fixed, active in _guesses(model, point, rounding, budget):
        nearest = _nearest(Region(fixed), active, point, budget)
        if nearest is not None and sum((abs(a - b) for a, b in zip(nearest, point)), ZERO) <= reach:
            return nearest
    fixed, seeming = _seeming(model, point, rounding)
    exact = {side for side in Activity(fixed, point).active if side.kind == "variable"}
    region, choices = Region(fixed), [seeming, exact | {side for side in seeming if side.kind == "row"}, exact]
    for index, active in enumerate(choices):
        if active not in choices[:index] and (nearest := _nearest(region, active, point, budget)) is not None:
            return nearest
    return None


def is_near_miss(model: Model, activity: Activity, rounding: Point) -> bool:
    """Whether rounding, or an interior-point method's stopping short, could explain why the point fails."""
    if model.parameters:
        apart = separated(model)
        extended = apart.extended(activity.point)
        return is_near_miss(apart, Activity(free_sides(apart, extended), extended), apart.extended_rounding(rounding))
    point = activity.point
    missed = _seeming(model, point, rounding, _STOPPED_SHORT[1])[1] - activity.active
    if not activity.violations:
        return bool(missed)
    nearly_free = {side for side in missed if side.kind == "row" and side.position in (model.free_rhs or ())}
    return all(
        v.side in nearly_free or v.excess <= allowance(model, point, rounding, v.side) + abs(v.reach) / 10**6
        for v in activity.violations
    )
