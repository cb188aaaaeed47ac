"""A counterexample in the model's own names, for people and for scripts."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import readable, readable_up
from exactlp.results.display import Block, Table, brief, label, listed, quoted, side_dict, support_table
from exactlp.robust.feasibility import Violation
from exactlp.robust.witness import Witness, improvement

_MOST_SHOWN = 10  # parameters, or entries
_ALL_SHOWN = 4  # of so many parameters, those at their midpoints are shown too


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
    side, allowed, reach = violation.side, violation.allowed, violation.reach
    name, beyond = quoted(side.name(model)), "above" if side.sign > 0 else "below"
    where = f"{brief(reach)}, which is {brief(violation.excess)} {beyond} its limit of {brief(allowed[side.sign > 0])}"
    if side.kind == "variable":
        return f"Variable {name} is {where}."
    need = f"±{readable_up(needed_tolerance(violation), 4)}"
    if allowed.mid:
        share = readable_up(100 * needed_tolerance(violation) / abs(allowed.mid), 4)
        need = f"±{share}% ({need}) about the nominal {brief(allowed.mid)}"
    return f"Row {name} can {'rise' if side.sign > 0 else 'fall'} to {where}. It would need a slack of {need}."


def _parameters_report(model: Model, witness: Witness) -> list[Block]:
    """The value of each parameter, and which of them have to leave their midpoints."""
    if not model.parameters:
        return []
    needed, count = witness.needed(model), len(model.parameters)
    if not needed:
        return ["It fails even with every parameter at the midpoint of its range."]
    shown = range(count) if count <= _ALL_SHOWN else needed
    values = listed([f"{label(model.parameters[k].name)} = {brief(witness.parameters[k])}" for k in shown], _MOST_SHOWN)
    rest = f", with the other {count - len(shown):,} at the midpoint" if len(shown) < count else ""
    if len(needed) == len(shown):
        which = "each of those values" if len(needed) > 1 else "that value"
        return [f"It fails at {values}{rest}. This counterexample needs {which} to be off the midpoint."]
    names = listed([quoted(model.parameters[k].name) for k in needed])
    return [f"It fails at {values}. This counterexample needs only {names} to be off the midpoint."]


def _entries_report(model: Model, witness: Witness) -> list[Block]:
    entries: list[tuple[str, int, Interval, fmpq]] = [
        (model.objective_name, j, model.variables[j].cost, value) for j, value in witness.cost.items()
    ]
    for i, changed in witness.matrix.items():
        entries += [(model.rows[i].name, j, model.rows[i].terms[j], value) for j, value in changed.items()]
    table = Table.of(
        ("row", "variable", "midpoint", "realised"),
        entries,
        lambda e: (label(e[0]), label(model.variables[e[1]].name), readable(e[2].mid), readable(e[3])),
        most=_MOST_SHOWN,
    )
    return ["It happens with these entries, and all others at their midpoints:", table] if entries else []


def witness_report(stated: Model, witness: Witness) -> list[Block]:
    model = witness.fixed(stated)
    parameters, entries = _parameters_report(stated, witness), _entries_report(model, witness)
    if witness.violation is not None:
        return [*parameters, _violation_text(model, witness.violation), *entries]
    when = "There, a" if parameters else "A" if entries else "With all data at their midpoints, a"
    change = f"changes {quoted(model.objective_name)} at the rate {brief(improvement(model, witness))}"
    steps = support_table(("variable", "direction"), model.variables, witness.direction)
    return [*parameters, f"{when} step along this direction stays feasible, and {change}:", steps, *entries]
