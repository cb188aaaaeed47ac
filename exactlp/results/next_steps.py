"""What to try after a plan has failed. Only steps that can help are named."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.model.model import Model
from exactlp.model.separation import equivalent
from exactlp.model.sides import sides_of
from exactlp.results.uncertainty import is_uncertain
from exactlp.robust.choice import Plan
from exactlp.robust.witness import Witness

_MARGIN = "The plan keeps a safety margin to a limit, and a better plan can use it. With --rhs, the limit can adapt."
_RADIUS = "`radius` says how much uncertainty it withstands"


def _after_breaking_a_limit(plan: Plan) -> list[str]:
    standing, steps = plan.standing, []
    if all(violation.side.kind == "row" for violation in standing.violations):
        steps.append(f"{'a width for ' * (plan.stated.free_rhs is not None)}--rhs gives the limits more slack")
    if all(standing.span(v.side).mid <= v.side.sign * v.allowed[v.side.sign > 0] for v in standing.violations):
        steps.append(_RADIUS)
    if plan.given is not None and plan.stated.free_rhs is None:
        steps.append("without --point, `verify` picks a plan that meets them")
    return steps


def _binds_for_some_data_only(plan: Plan) -> bool:
    """Whether the plan keeps a safety margin to a limit without slack, as a worst-case robust plan does."""
    standing = plan.standing
    return any(
        end.certain and side not in standing.active and standing.span(side).hi == end.hi
        for side, end in sides_of(plan.model)
    )


def _can_find(model: Model) -> bool:
    try:
        equivalent(model)
    except InputError:
        return False
    return True


def _after_being_beaten(plan: Plan, witness: Witness, endless: bool) -> list[str]:
    steps = [] if endless else ["`regret` says how much it can lose at most"]
    if not is_uncertain(plan.stated):
        return [*steps, "without --point, `verify` picks an optimal plan"]
    if witness.cost or witness.matrix or witness.needed(plan.model):
        steps.append(_RADIUS)
    if endless or not _can_find(plan.stated):
        return steps
    needs = ", without --rhs free," if plan.stated.free_rhs is not None else ""
    return [*steps, f"`find`{needs} looks for a robust plan"]


def after_failure(plan: Plan, witness: Witness, endless: bool = False) -> list[str]:
    """`endless` says that the loss under the counterexample has no limit."""
    if plan.is_near_miss:
        return ["Next: this is a near miss that rounding may explain, so try --snap."]
    steps = _after_being_beaten(plan, witness, endless) if witness.violation is None else _after_breaking_a_limit(plan)
    margin = _MARGIN if witness.violation is None and _binds_for_some_data_only(plan) else ""
    return [margin, f"Next: {'; '.join(steps)}." if steps else ""]
