"""What all answers about one plan say of it: which plan it is, and where it leans on the slack."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq

from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.rational import readable_down, readable_up
from exactlp.results.display import (
    Block,
    Table,
    brief,
    counted,
    exactly,
    label,
    listed,
    quoted,
    side_dict,
    support_table,
)
from exactlp.results.next_steps import after_no_candidate
from exactlp.results.shares import difference_text
from exactlp.results.uncertainty import uncertainty_report
from exactlp.robust.candidate import is_nominal_candidate
from exactlp.robust.choice import Choice, Plan
from exactlp.robust.slack import SlackUse

UNUSED = "Where the plan leaves room unused, the limit is tightened to fit it, so no other plan may use that room."
_IS_NOMINAL = "No plan was given, so this is the nominal optimum: the best one when all data are at their midpoints."


def no_candidate_text(choice: Choice) -> str:
    """Why there is no plan to judge, as a clause; "" if there is one."""
    model, missing = choice.stated, choice.no_candidate
    if missing is None:
        return ""
    if model.free_rhs is not None:
        return f"with all data at their midpoints, the model is {missing.status}"
    if missing.status == "unbounded":
        return "the objective improves without limit at the midpoints, so no plan is optimal"
    rows = listed([quoted(model.rows[i].name) for i in missing.conflict], 8)
    why = f"{'rows in conflict:' if len(missing.conflict) > 1 else 'see row'} {rows}" if rows else "two bounds cross"
    return f"no plan meets its limits for all data in the intervals ({why})"


def no_candidate_report(choice: Choice, nominal: Answer | None) -> list[Block]:
    step = after_no_candidate(choice, nominal)
    return [f"No candidate: {no_candidate_text(choice)}.", *uncertainty_report(choice.stated), step]


def _against_nominal(plan: Plan, nominal: Answer | None) -> list[Block]:
    """How the candidate differs from the optimum that the user may have in mind."""
    model = plan.stated
    which = "No plan was given, so this is the best one that can meet its limits for all data."
    if nominal is None:
        return [which]
    if nominal.objective is None:
        return [which, f"With all data and limits at their midpoints, the model is {nominal.status}."]
    if nominal.point == plan.point:
        return [_IS_NOMINAL]
    optimum = f"the nominal optimum, which has {label(model.objective_name)} = {brief(nominal.objective)}"
    worse = (plan.cost - nominal.objective) * (-1 if model.maximize else 1)
    by = difference_text(model, worse, nominal.objective)
    how = f"{by} {'worse' if worse > 0 else 'better'}" if worse else "as good"
    return [
        which,
        f"It is not {optimum}: this plan is {how}.",
        "To ask about the nominal optimum, use --rhs free, or give it with --point.",
    ]


def _origin(plan: Plan, nominal: Answer | None) -> list[Block]:
    if plan.snap_distance is not None:
        return [f"The given plan was snapped: its values moved by {brief(plan.snap_distance)} in all."]
    if plan.snap_failed:
        return ["No robustly feasible plan has the same active bounds, so this one is judged as written."]
    if plan.given is not None:
        return []
    if is_nominal_candidate(plan.stated):
        return [_IS_NOMINAL]
    return _against_nominal(plan, nominal)


def point_report(plan: Plan | None, nominal: Answer | None) -> list[Block]:
    """The plan, and where it came from."""
    if plan is None:
        return []
    cost = f"{label(plan.stated.objective_name)} = {exactly(plan.cost)}"
    return [
        f"The plan, with {cost} at the midpoints{':' if any(plan.point) else ', has every variable at 0.'}",
        support_table(("variable", "value"), plan.stated.variables, plan.point),
        *_origin(plan, nominal),
    ]


def with_slack(uses: list[SlackUse] | None) -> str:
    """The condition that ends each sentence which says that a plan stays optimal, or bounds what it loses."""
    return ", if the limits use their slack" if uses else ""


def _slack_cells(model: Model, use: SlackUse) -> tuple[str, ...]:
    row, span = model.rows[use.side.position], use.span
    relation = "=" if row.is_equation else "<=" if use.side.sign > 0 else ">="
    amount = use.missed or use.unused
    how = ("over" if use.side.sign > 0 else "short") if use.missed else "unused"
    if row.is_equation and span.lo < use.nominal < span.hi:
        how = "off"
    share = f" ({readable_up(100 * amount / abs(use.nominal), 3)}%)" if use.nominal else ""
    values = brief(span.lo) if span.certain else f"{readable_down(span.lo, 5)} to {readable_up(span.hi, 5)}"
    by = brief(amount) if span.certain else f"up to {readable_up(amount, 4)}"
    return label(row.name), f"{relation} {brief(use.nominal)}", values, f"{by}{share} {how}"


def slack_report(stated: Model, uses: list[SlackUse], subject: str = "It") -> list[Block]:
    """The nominal limits that a robustly feasible plan does not keep to."""
    if not uses:
        return []
    missed = sum(bool(use.missed) for use in uses)
    verb = "misses" if all(use.span.certain for use in uses if use.missed) else "can miss"
    lead = f"{subject} uses the slack of {counted(len(uses), 'limit')}"
    if missed:
        whose = "" if missed == len(uses) else f" of {missed:,}"
        lead += f", and {verb} the nominal value{'s' * (missed > 1)}{whose}"
    header = ("row", "nominal", "the plan gives", "which is")
    moving = {i for parameter in stated.parameters for i in (*parameter.lower, *parameter.upper)}
    net = "Where a parameter moves a limit, that movement is subtracted from what the plan gives."
    table = Table.of(header, uses, lambda use: _slack_cells(stated, use), most=10)
    notes = UNUSED * (missed < len(uses)), net * any(use.side.position in moving for use in uses)
    return [f"{lead}:", table, *notes]


def slack_dicts(stated: Model, uses: list[SlackUse], number: Callable[[fmpq], Any]) -> list[dict[str, Any]]:
    def figures(use: SlackUse) -> dict[str, fmpq]:
        least, greatest = use.span
        return {
            "nominal": use.nominal,
            "least": least,
            "greatest": greatest,
            "missed": use.missed,
            "unused": use.unused,
        }

    return [side_dict(stated, use.side) | {key: number(value) for key, value in figures(use).items()} for use in uses]
