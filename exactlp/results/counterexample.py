"""A counterexample in the model's own names, for people and for scripts."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactlp.model.model import Model
from exactlp.model.rational import readable_up
from exactlp.results.display import Block, apart, brief, quoted, side_dict
from exactlp.results.scenario import changes_table, data_report, rival_report
from exactlp.robust.choice import Plan
from exactlp.robust.feasibility import Violation
from exactlp.robust.witness import Witness

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario


def needed_tolerance(violation: Violation) -> fmpq:
    """The radius about the side's midpoint that would cover the row's reach."""
    return abs(violation.reach - violation.allowed.mid)


def witness_dict(model: Model, witness: Witness, number: Callable[[fmpq], Any]) -> dict[str, Any]:
    def named(entries: dict[int, fmpq]) -> dict[str, Any]:
        return {model.variables[j].name: number(value) for j, value in entries.items()}

    violated = direction = None
    if (violation := witness.violation) is not None:
        figures = {"value": number(violation.reach), "tolerance_needed": number(needed_tolerance(violation))}
        violated = side_dict(model, violation.side) | figures
    if witness.direction is not None:
        direction = named({j: value for j, value in enumerate(witness.direction) if value})
    matrix = {model.rows[i].name: named(entries) for i, entries in witness.matrix.items()}
    found: dict[str, Any] = {
        "cost": named(witness.cost),
        "matrix": matrix,
        "direction": direction,
        "violated": violated,
    }
    if model.parameters:
        found["parameters"] = {p.name: number(value) for p, value in zip(model.parameters, witness.parameters)}
        found["needed"] = [model.parameters[k].name for k in witness.needed(model)]
    return found


def _violation_text(model: Model, violation: Violation) -> str:
    side, allowed = violation.side, violation.allowed
    name, beyond = quoted(side.name(model)), "above" if side.sign > 0 else "below"
    reach, limit = apart(violation.reach, allowed[side.sign > 0])
    where = f"{reach}, which is {brief(violation.excess)} {beyond} its limit of {limit}"
    if side.kind == "variable":
        return f"Variable {name} is {where}."
    need = f"±{readable_up(needed_tolerance(violation), 4)}"
    if allowed.mid:
        share = readable_up(100 * needed_tolerance(violation) / abs(allowed.mid), 4)
        need = f"±{share}% ({need}) about the nominal {brief(allowed.mid)}"
    row = f"Row {name} can {'rise' if side.sign > 0 else 'fall'} to {where}."
    moves = any(
        side.position in (parameter.upper if side.sign > 0 else parameter.lower) for parameter in model.parameters
    )
    return row if moves else f"{row} It would need a slack of {need}."


def witness_report(plan: Plan, witness: Witness, loss: Scenario | None = None) -> list[Block]:
    """The limit that is broken, or the better plan: that of `loss`, if there was time to find it."""
    model = plan.stated
    if witness.violation is not None:
        return [_violation_text(model, witness.violation), *data_report(model, witness)]
    if loss is not None:
        return rival_report(model, plan.point, loss)
    direction = witness.direction or []
    lead = "A better plan changes these variables, in these proportions:"
    return [lead, changes_table(model, direction), *data_report(model, witness, direction)]
