"""What beats a plan at the upper end of its radius, and why, if that radius is zero. This is outside the proof."""

from __future__ import annotations

import contextlib
from collections.abc import Collection
from typing import TYPE_CHECKING, Literal, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.decide import decide
from exactlp.model.box import least_entries
from exactlp.model.model import Model, Point
from exactlp.model.ranges import fit_free_sides
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.robust.choice import Plan
from exactlp.robust.radius import Bracket
from exactlp.robust.slack import active_at, crossed_by
from exactlp.search.inequalities import UNSTATED, Inequality
from exactlp.search.node_lp import program

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario


class Cause(NamedTuple):
    """A `tie` is an alternative optimum for the midpoint data, and a `near-tie` is worse by less than the widths.

    With `slack`, the `side` is active for the midpoint data, and the least uncertainty makes it inactive.
    """

    kind: Literal["tie", "near-tie", "slack"]
    side: SideOf | None = None


def _has_alternative_optimum(middle: Model, active: Collection[SideOf], direction: Point, budget: Budget) -> bool:
    """Whether some move within the support and the signs of the direction keeps the active sides at no cost."""
    support = [j for j, step in enumerate(direction) if step]
    parts, size = {j: [(k, 1 if direction[j] > 0 else -1)] for k, j in enumerate(support)}, len(support)
    lines = [(middle.rows[i].terms, sign) for kind, i, sign in sorted(active) if kind == "row"]
    lines.append(({j: middle.variables[j].cost for j in support}, -1 if middle.maximize else 1))
    rows = [Inequality(UNSTATED, terms) for line, sign in lines if (terms := least_entries(line, parts, sign))]
    return any(decide(program(rows, dict.fromkeys(range(size), ONE), [ZERO] * size, [ONE] * size), budget).x)


def cause_of_zero(model: Model, point: Point, factor: fmpq, direction: Point, budget: Budget) -> Cause | None:
    """The direction improves the point with the intervals scaled by the tiny factor. None is any other cause."""
    middle, active = model.midpoint(), active_at(model, point, ZERO)
    if not (crossed := crossed_by(middle, active, direction)):
        return Cause("tie" if middle.midpoint_cost(direction) == middle.constant else "near-tie")
    if _has_alternative_optimum(middle, active, direction, budget):
        return Cause("tie")
    still_active = active_at(model, point, factor)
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
