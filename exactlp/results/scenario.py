"""What beats a plan, in the model's own names: which plan is better, and which data moved."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO, approx_text
from exactlp.results.display import Block, Table, apart, brief, label, signed
from exactlp.results.uncertainty import is_uncertain, movement_text
from exactlp.robust.witness import Witness

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario

_SHOWN = 10
BOUND_THEM = "bound these variables as they are bounded in reality, or narrow those intervals"


def scenario_dict(model: Model, scenario: Scenario, number: Callable[[fmpq], Any]) -> dict[str, Any]:
    def named(entries: dict[int, fmpq]) -> dict[str, Any]:
        return {model.variables[j].name: number(entries[j]) for j in sorted(entries)}

    unbounded, values = scenario.loss is None, dict(enumerate(scenario.rival))
    return {
        "cost": named(scenario.cost),
        "matrix": {model.rows[i].name: named(entries) for i, entries in scenario.matrix.items()},
        "parameters": {p.name: number(value) for p, value in zip(model.parameters, scenario.parameters)},
        "rival": None if unbounded else named(values),
        "ray": named({j: value for j, value in values.items() if value}) if unbounded else None,
    }


def _entry_cells(row: str, variable: str, mid: fmpq, value: fmpq) -> tuple[str, ...]:
    change = signed(approx_text(100 * (value - mid) / abs(mid), 3)) + "%" if mid else ""
    return label(row), label(variable), *apart(mid, value), change


def _entries_table(model: Model, data: Scenario | Witness, move: Point | None) -> Table:
    """The costs first, by how much they add to the gain of the move."""
    variables = model.variables

    def effect(j: int) -> fmpq:
        return abs((data.cost[j] - variables[j].cost.mid) * move[j]) if move else ZERO

    entries = [
        (model.objective_name, variables[j].name, variables[j].cost.mid, data.cost[j])
        for j in sorted(data.cost, key=effect, reverse=True)
    ]
    for i, changed in data.matrix.items():
        row = model.rows[i]
        entries += [(row.name, variables[j].name, row.terms[j].mid, value) for j, value in changed.items()]
    header = "row", "variable", "midpoint", "realised", "change"
    return Table.of(header, entries, lambda entry: _entry_cells(*entry), most=_SHOWN)


def data_report(model: Model, data: Scenario | Witness, move: Point | None = None) -> list[Block]:
    """The parameters and entries that are off their midpoints."""
    entries, centre = _entries_table(data.fixed(model), data, move), model.at_centre()
    moved = [(p, value) for p, value in zip(model.parameters, data.parameters) if value != p.range.mid]
    parameters = Table.of(
        ("parameter", "midpoint", "realised", "which moves"),
        moved,
        lambda entry: (label(entry[0].name), *apart(entry[0].range.mid, entry[1]), movement_text(centre, *entry)),
        most=_SHOWN,
    )
    if not entries.rows and not moved:
        return ["That happens even with all data at their midpoints."] if is_uncertain(model) else []
    return ["That happens with these data, and all others at their midpoints:", parameters, entries]


def changes_table(model: Model, move: Point) -> Table:
    changed = sorted((j for j, step in enumerate(move) if step), key=lambda j: abs(move[j]), reverse=True)
    return Table.of(
        ("variable", "change"), changed, lambda j: (label(model.variables[j].name), signed(brief(move[j]))), most=_SHOWN
    )


def saves(model: Model) -> str:
    return "gains" if model.maximize else "saves"


def ray_report(model: Model, scenario: Scenario) -> list[Block]:
    ray, gain = scenario.rival, brief(abs(scenario.objective(model, scenario.rival)))
    return [
        f"A better plan can repeat these changes without end, and {saves(model)} {gain} each time:",
        changes_table(model, ray),
        *data_report(model, scenario, ray),
    ]


def rival_report(model: Model, point: Point, scenario: Scenario) -> list[Block]:
    """The better plan, what it saves, and under which data. The scenario's loss is not 0."""
    if scenario.loss is None:
        return ray_report(model, scenario)
    rival, costs = scenario.rival, scenario.costs(model)
    move = [y - x for x, y in zip(point, rival)]
    own, better = apart(*(scenario.objective(model, plan) + model.constant for plan in (point, rival)))
    changed = sorted((j for j, d in enumerate(move) if d), key=lambda j: abs(costs[j] * move[j]), reverse=True)
    changes = Table.of(
        ("variable", "the plan", "the better plan", "change"),
        changed,
        lambda j: (label(model.variables[j].name), *apart(point[j], rival[j]), signed(brief(move[j]))),
        most=_SHOWN,
    )
    values = f"{label(model.objective_name)} = {better} in place of {own}"
    return [
        f"A better plan {saves(model)} {brief(scenario.loss)}, with {values}:",
        changes,
        *data_report(model, scenario, move),
    ]
