"""What to try after a plan has failed. Only steps that can help are named, and a width that is advised is enough."""

from __future__ import annotations

from flint import fmpq

from exactlp.errors import InputError
from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.rational import ZERO, readable_up, round_up
from exactlp.model.separation import equivalent
from exactlp.model.sides import SideOf, oriented, sides_of
from exactlp.model.uncertainty import Width
from exactlp.results.display import listed, quoted
from exactlp.results.uncertainty import is_uncertain
from exactlp.robust.candidate import is_nominal_candidate
from exactlp.robust.choice import Choice, Plan
from exactlp.robust.slack import SlackUse, active_at, crossed_by, slack_uses
from exactlp.robust.witness import Witness

_RADIUS = "`radius` says how much uncertainty it withstands"
SNAP = "this is a near miss that rounding may explain, so try --snap"


def next_line(steps: list[str]) -> str:
    return f"Next: {'; '.join(steps)}." if steps else ""


def is_out_of_time(limit: str) -> bool:
    """Whether the limit that stopped a run is the user's. More time does not help against the others."""
    return limit.startswith("the time limit")


def _own_intervals(stated: Model, rhs: Width | None) -> set[SideOf]:
    """The sides whose interval is from the model or a table. `--rhs` leaves those alone."""
    ends = ((side, oriented(end, side.sign)) for side, end in sides_of(stated.at_centre()))
    return {side for side, end in ends if not end.certain and (rhs is None or end != rhs.around(end.mid))}


def _at_least(amount: fmpq) -> str:
    return readable_up(round_up(amount, 3))


def _rhs_step(stated: Model, misses: list[SlackUse], whom: str) -> str:
    zero = next((use for use in misses if not use.nominal), None)
    if zero is None and (share := max(use.missed / abs(use.nominal) for use in misses)) <= 1:
        return f"use --rhs {_at_least(100 * share)}%, which gives {whom} enough slack"
    why = f" (no percentage can, since the limit of {quoted(zero.side.name(stated))} is 0)" if zero else ""
    return f"use --rhs {_at_least(max(use.missed for use in misses))}, which gives {whom} enough slack{why}"


def more_slack(plan: Plan, rhs: Width | None, whom: str = "it") -> list[str]:
    """What makes a plan robustly feasible that breaks only rows. `rhs` is the width that the run was given."""
    stated, own = plan.stated, _own_intervals(plan.stated, rhs)
    misses = [use for use in slack_uses(stated, plan.activity) if use.missed]
    broken = {violation.side.position for violation in plan.activity.violations}
    narrow = [use for use in misses if use.side in own and use.side.position in broken]
    others = [use for use in misses if use.side not in own]
    by_flag = any(use.side.position in broken for use in others)
    if narrow:
        widths = listed([f"{quoted(use.side.name(stated))} to ±{_at_least(use.missed)}" for use in narrow], 3)
        step = f"widen the interval of {widths} where it is stated, since --rhs leaves an interval alone"
        return [f"{step}, and then {_rhs_step(stated, others, whom)}" if by_flag else step]
    if not by_flag:
        return []
    steps = [_rhs_step(stated, others, whom)]
    moved = {i for parameter in stated.parameters for i in (*parameter.lower, *parameter.upper)}  # tables fix these
    if stated.free_rhs is None and all(u.span.mid == u.nominal and u.side.position not in moved for u in others):
        steps.append("or --rhs free, which lets each limit follow the plan")
    return steps


def after_no_candidate(choice: Choice, nominal: Answer | None) -> str:
    if choice.stated.is_certain:
        return "Next: `solve` shows why."
    if nominal is None:
        lacks_slack = choice.no_candidate is not None and choice.no_candidate.status == "infeasible"
        step = "--rhs free judges the nominal optimum, and names any slack that it still lacks"
        return next_line([step] if lacks_slack and not is_nominal_candidate(choice.stated) else [])
    if nominal.status == "infeasible":
        return "The model is infeasible even with all data and limits at their midpoints, so look at those first."
    if nominal.point is None or nominal.objective is None:
        return ""
    return next_line(more_slack(Plan(choice.stated, nominal.point), choice.rhs, "the nominal optimum"))


def _after_breaking_a_limit(plan: Plan, rhs: Width | None) -> list[str]:
    activity, steps = plan.activity, []
    if all(violation.side.kind == "row" for violation in activity.violations):
        steps += more_slack(plan, rhs)
    if all(activity.span(v.side).mid < v.side.sign * v.allowed[v.side.sign > 0] for v in activity.violations):
        steps.append(_RADIUS)
    if plan.given is not None and plan.stated.free_rhs is None:
        steps.append("without --point, `verify` looks for a plan that meets the limits")
    return steps


def margin_text(plan: Plan) -> str:
    """For a plan that keeps a safety margin to a limit without slack, as a worst-case robust plan does."""
    activity = plan.activity
    limits = [
        end.hi
        for side, end in sides_of(plan.model)
        if end.certain and side not in activity.active and activity.span(side).hi == end.hi
    ]
    how = "--rhs" if all(limits) else "a plain number for --rhs, and not a percentage"
    margin = (
        f"The plan keeps a safety margin to a limit, and a better plan can use it. With {how}, the limit can adapt."
    )
    return margin if limits else ""


def _can_find(model: Model) -> bool:
    try:
        equivalent(model)
    except InputError:
        return False
    return True


def _withstands_some(model: Model, witness: Witness) -> bool:
    """Whether the counterexample leaves room for a radius above 0."""
    needed = [model.parameters[k] for k in witness.needed(model)]
    if witness.matrix or any(parameter.matrix or parameter.lower or parameter.upper for parameter in needed):
        return True
    change = model.midpoint_cost(witness.direction or []) - model.constant
    return bool(change < 0 if model.maximize else change > 0)


def _seems_beaten_at_the_midpoints(plan: Plan, nominal: Answer | None) -> bool:
    """Whether a safety margin makes that likely, or a move towards the nominal optimum shows it.

    A better nominal optimum is not enough: with slack, a limit can tighten to fit the plan.
    """
    if margin_text(plan):
        return True
    if nominal is None or nominal.point is None or nominal.objective is None:
        return False
    is_better = nominal.objective > plan.cost if plan.model.maximize else nominal.objective < plan.cost
    move = [y - x for x, y in zip(plan.point, nominal.point)]
    return is_better and not crossed_by(plan.model.midpoint(), active_at(plan.model, plan.point, ZERO), move)


def _after_being_beaten(plan: Plan, witness: Witness, unbounded: bool, nominal: Answer | None) -> list[str]:
    steps = [] if unbounded else ["`regret` says how much it can lose at most"]
    if not is_uncertain(plan.stated):
        return steps if unbounded or plan.given is None else [*steps, "without --point, `verify` picks an optimal plan"]
    if _withstands_some(plan.stated, witness) and not _seems_beaten_at_the_midpoints(plan, nominal):
        steps.append(_RADIUS)
    if unbounded or not _can_find(plan.stated):
        return steps
    needs = ", with a width in place of --rhs free," if plan.stated.free_rhs is not None else ""
    return [*steps, f"`find`{needs} looks for a robust plan"]


def after_failure(
    choice: Choice, witness: Witness, unbounded: bool = False, nominal: Answer | None = None
) -> list[str]:
    """`unbounded` says that the loss under the counterexample has no limit."""
    plan = choice.plan
    assert plan is not None
    if plan.is_near_miss:
        return [next_line([SNAP])]
    if witness.violation is not None:
        return [next_line(_after_breaking_a_limit(plan, choice.rhs))]
    return [margin_text(plan), next_line(_after_being_beaten(plan, witness, unbounded, nominal))]
