"""Move a rounded point to the nearest exact, robustly feasible point with the same active bounds and rows."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import LinearProgram
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point, Row
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf, sides_of
from exactlp.robust.feasibility import Standing
from exactlp.robust.region import Region

_NOISE = fmpq(1, 10**9)  # of a floating-point solver, relative to the terms of a row


def allowance(model: Model, point: Point, rounding: Point, side: SideOf) -> fmpq:
    """How far printing and a solver's noise can have moved the side's row or variable."""
    terms = model.rows[side.position].terms if side.kind == "row" else {side.position: Interval(ONE, ONE)}
    return sum(
        (max(-a.lo, a.hi) * (rounding[j] + _NOISE * (abs(point[j]) + _NOISE * 10**6)) for j, a in terms.items()), ZERO
    )


def seemingly_active(model: Model, point: Point, rounding: Point) -> set[SideOf]:
    """The sides that are active, or would be but for rounding. Of two sides that lie apart, only the nearer."""
    standing, ends = Standing(model, point), dict(sides_of(model))
    gaps = {side: end.lo - standing.span(side).lo for side, end in ends.items()}
    near = {side for side, gap in gaps.items() if gap <= 0 or gap <= allowance(model, point, rounding, side)}
    for side in sorted(near):
        if (other := side._replace(sign=-side.sign)) in near and side in near and ends[side].lo + ends[other].lo > 0:
            near.remove(max(side, other, key=gaps.__getitem__))
    return near


def fixed_part(model: Model, point: Point, rounding: Point) -> Model:
    """Under `--rhs free`, equations bind nothing, and a seemingly tight row is to be tight for midpoint data."""
    if model.free_rhs is None:
        return model
    middle, rows = model.midpoint(), list(model.rows)
    tight = {side.position for side in seemingly_active(middle, point, rounding) if side.kind == "row"}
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


def snapped(model: Model, point: Point, rounding: Point, budget: Budget) -> list[fmpq] | None:
    """None if there is no such point. A side may seem active by chance, so fewer are kept if all cannot be."""
    budget.report("snapping the point")
    model = fixed_part(model, point, rounding)
    region, seeming = Region(model), seemingly_active(model, point, rounding)
    exact = {side for side in Standing(model, point).active if side.kind == "variable"}
    choices = [seeming, exact | {side for side in seeming if side.kind == "row"}, exact]
    for index, active in enumerate(choices):
        if active not in choices[:index] and (nearest := _nearest(region, active, point, budget)) is not None:
            return nearest
    return None


def is_near_miss(model: Model, standing: Standing, rounding: Point) -> bool:
    """Whether rounding could explain why the point fails."""
    point = standing.point
    missed = seemingly_active(fixed_part(model, point, rounding), point, rounding) - standing.active
    if not standing.violations:
        return bool(missed)
    nearly_free = {side for side in missed if side.kind == "row" and side.position in (model.free_rhs or ())}
    return all(
        v.side in nearly_free or v.excess <= allowance(model, point, rounding, v.side) + abs(v.reach) / 10**6
        for v in standing.violations
    )
