"""What beats a plan at the upper end of its radius, and why, if that radius is zero. This is outside the proof."""

from __future__ import annotations

import contextlib
from collections.abc import Collection
from typing import TYPE_CHECKING, Literal, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.solve import solve_model
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Point, Row, Variable
from exactlp.model.ranges import fit_free_sides, row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf, active_sides, span_of
from exactlp.robust.choice import Plan
from exactlp.robust.radius import Bracket

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario


class Cause(NamedTuple):
    """A `tie` is an alternative optimum for the midpoint data, and a `near-tie` is worse by less than the widths.

    With `slack`, the `side` is active for the midpoint data, and the least uncertainty makes it inactive.
    """

    kind: Literal["tie", "near-tie", "slack"]
    side: SideOf | None = None


def _has_alternative_optimum(middle: Model, active: Collection[SideOf], direction: Point, budget: Budget) -> bool:
    """Whether some move d, with the support and the signs of the direction, keeps the active sides at no cost.

    The LP is over z_k = |d_j| >= 0, with Σ z_k = 1.
    """
    signs = {j: 1 if step > 0 else -1 for j, step in enumerate(direction) if step}
    column = {j: k for k, j in enumerate(signs)}
    variables = tuple(Variable(str(j), Interval.exactly(s * middle.variables[j].cost.lo)) for j, s in signs.items())
    one = Interval.exactly(ONE)
    rows = [Row("sum", dict.fromkeys(column.values(), one), one, one)]
    for i, row in enumerate(middle.rows):
        lower, upper = (NOTHING if SideOf("row", i, sign) in active else None for sign in (-1, 1))
        terms = {column[j]: Interval.exactly(signs[j] * entry.lo) for j, entry in row.terms.items() if j in column}
        if terms and (lower or upper):
            rows.append(Row(str(i), terms, lower, upper))
    return solve_model(Model(variables, tuple(rows), middle.maximize), budget).objective == 0


def cause_of_zero(model: Model, point: Point, factor: fmpq, direction: Point, budget: Budget) -> Cause | None:
    """The direction improves the point with the intervals scaled by the tiny factor. None is any other cause."""
    active = active_sides(fit_free_sides(model.scaled(ZERO), point), point)
    middle = model.midpoint()
    rates = row_ranges(middle, direction)
    crossed = sorted(side for side in active if span_of(side, rates, direction).lo > 0)
    if not crossed:
        return Cause("tie" if middle.midpoint_cost(direction) == middle.constant else "near-tie")
    if _has_alternative_optimum(middle, active, direction, budget):
        return Cause("tie")
    still_active = active_sides(fit_free_sides(model.scaled(factor), point), point)
    return next((Cause("slack", side) for side in crossed if side not in still_active), None)


class UpperEnd(NamedTuple):
    rival: Scenario | None = None  # the counterexample's direction, followed as far as its data allow
    cause: Cause | None = None


def is_zero(bracket: Bracket) -> bool:
    return bracket.lower == 0 and bracket.upper is not None and bracket.upper <= bracket.floor


def explain_upper_end(plan: Plan, bracket: Bracket, budget: Budget) -> UpperEnd:
    """As far as time allows. A plan that breaks a limit there needs no more than its counterexample."""
    witness, upper, point = bracket.witness, bracket.upper, plan.point
    if witness is not None and witness.direction is not None and upper is not None:
        from exactlp.robust.regret.scenario import along

        with contextlib.suppress(LimitReached):
            budget.check()
            rival = along(fit_free_sides(plan.model.scaled(upper), point), point, witness, budget)
            cause = cause_of_zero(plan.model, point, upper, witness.direction, budget) if is_zero(bracket) else None
            return UpperEnd(rival, cause)
    return UpperEnd()
