"""What attains a regret, in the model's own names: which data moved, and which plan would have been better."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq

from exactlp.model.model import Model, Point
from exactlp.model.rational import approx_text
from exactlp.results.display import Block, Table, brief, label, quoted, support_table
from exactlp.robust.regret.scenario import Scenario

_SHOWN = 10


def scenario_dict(model: Model, scenario: Scenario, number: Callable[[fmpq], Any]) -> dict[str, Any]:
    def named(entries: dict[int, fmpq]) -> dict[str, Any]:
        return {model.variables[j].name: number(entries[j]) for j in sorted(entries)}

    endless, values = scenario.loss is None, dict(enumerate(scenario.rival))
    return {
        "cost": named(scenario.cost),
        "matrix": {model.rows[i].name: named(entries) for i, entries in scenario.matrix.items()},
        "parameters": {p.name: number(value) for p, value in zip(model.parameters, scenario.parameters)},
        "rival": None if endless else named(values),
        "ray": named({j: value for j, value in values.items() if value}) if endless else None,
    }


def _signed(value: fmpq, text: str) -> str:
    return text.replace("~", "~+") if value > 0 and "~" in text else "+" * (value > 0) + text


def _moved(mid: fmpq, value: fmpq) -> tuple[str, ...]:
    share = 100 * (value - mid) / abs(mid) if mid else None
    return brief(mid), brief(value), "" if share is None else _signed(share, approx_text(share, 3)) + "%"


def _data_table(model: Model, scenario: Scenario, move: Point) -> Table:
    """The costs first, by how much they add to the loss."""

    def effect(j: int) -> fmpq:
        return abs((scenario.cost[j] - model.variables[j].cost.mid) * move[j])

    entries = [
        (model.objective_name, j, model.variables[j].cost.mid, scenario.cost[j])
        for j in sorted(scenario.cost, key=effect, reverse=True)
    ]
    for i, changed in scenario.matrix.items():
        entries += [(model.rows[i].name, j, model.rows[i].terms[j].mid, value) for j, value in changed.items()]
    return Table.of(
        ("row", "variable", "midpoint", "realised", "change"),
        entries,
        lambda e: (label(e[0]), label(model.variables[e[1]].name), *_moved(e[2], e[3])),
        most=_SHOWN,
    )


def _when(model: Model, scenario: Scenario, move: Point, subject: str) -> list[Block]:
    table = _data_table(scenario.fixed(model), scenario, move)
    moved = [(p, value) for p, value in zip(model.parameters, scenario.parameters) if value != p.range.mid]
    values = Table.of(
        ("parameter", "midpoint", "realised", "change"),
        moved,
        lambda entry: (label(entry[0].name), *_moved(entry[0].range.mid, entry[1])),
        most=_SHOWN,
    )
    if not table.rows and not moved:
        return [f"{subject} with all data at their midpoints."]
    return [f"{subject} with these data, and all others at their midpoints:", values, table]


def ray_report(model: Model, scenario: Scenario) -> list[Block]:
    ray, name = scenario.rival, quoted(model.objective_name)
    rate = brief(abs(scenario.objective(model, ray)))
    return [
        *_when(model, scenario, ray, "The loss has no limit"),
        f"Any number of steps along this direction then stays feasible, and each improves {name} by {rate}:",
        support_table(("variable", "step"), model.variables, ray),
        "Next: bound these variables as they are bounded in reality, or narrow those intervals.",
    ]


def rival_report(model: Model, point: Point, scenario: Scenario) -> list[Block]:
    """For a finite loss other than 0."""
    assert scenario.loss
    rival, costs = scenario.rival, scenario.costs(model)
    move = [y - x for x, y in zip(point, rival)]
    own, better = (scenario.objective(model, plan) + model.constant for plan in (point, rival))
    share = f", which is {approx_text(100 * scenario.loss / abs(own), 3)}% better" if own else ""
    changed = sorted((j for j, d in enumerate(move) if d), key=lambda j: abs(costs[j] * move[j]), reverse=True)
    changes = Table.of(
        ("variable", "the plan", "the rival", "change"),
        changed,
        lambda j: (label(model.variables[j].name), brief(point[j]), brief(rival[j]), _signed(move[j], brief(move[j]))),
        most=_SHOWN,
    )
    name = label(model.objective_name)
    return [
        *_when(model, scenario, move, f"It loses {brief(scenario.loss)}"),
        f"The plan then has {name} = {brief(own)}. This rival has {brief(better)}{share}:",
        changes,
    ]
