"""From a solution of a box's system, where a parameter may have several values, to a scenario that gives it one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.box import Box
from exactlp.model.model import Model, Point
from exactlp.robust.feasibility import Activity
from exactlp.robust.parametric.conditions import least_cost, not_towards, promising_values, under_limit, values_for
from exactlp.robust.regret.part import RegretPart
from exactlp.robust.regret.scenario import Scenario, unbounded_along, worst_for
from exactlp.search.signs.sign_accord import SignAccord
from exactlp.search.signs.system import Move


def scenario_of(model: Model, point: Point, move: Move, budget: Budget) -> Scenario:
    """For a model without parameters."""
    d = move.values[: len(point)]
    return unbounded_along(model, d, budget) if move.gain is None else worst_for(model, point, d)


def _admitting(model: Model, point: Point, move: Move, box: Box, budget: Budget) -> list[fmpq] | None:
    """Values for which this very move is real, and gains what it promises."""
    d = move.values[: len(point)]
    cost, away = least_cost(model, d), not_towards(model, d)
    if move.gain is None:
        return values_for([(cost,), *((condition,) for condition in away.values())], box, budget)
    slack = under_limit(model, [x + step for x, step in zip(point, d)], strict=False)
    promised = cost._replace(constant=cost.constant + move.gain, strict=False)
    return values_for([(promised,), *((slack[side], away[side]) for side in slack)], box, budget)


def _best_at(model: Model, point: Point, values: Sequence[fmpq], d: Point, lower: fmpq, budget: Budget) -> Move | None:
    """Search for a rival at these values, from the signs of d."""
    part = RegretPart(Activity(model.at(values), point))
    accord = SignAccord(part.system, part.relaxation)
    accord.descend_from(d, budget)
    return accord.better_than(lower, budget)


def scenarios(model: Model, point: Point, move: Move, box: Box, lower: fmpq, budget: Budget) -> Iterator[Scenario]:
    """The move's own scenario if it has one; else the best found at the corner that favours it, and in the middle."""
    if not model.parameters:
        yield scenario_of(model, point, move, budget)
    elif (values := _admitting(model, point, move, box, budget)) is not None:
        yield replace(scenario_of(model.at(values), point, move, budget), parameters=tuple(values))
    else:
        d = move.values[: len(point)]
        for values in promising_values(model, d, box):
            if (found := _best_at(model, point, values, d, lower, budget)) is not None:
                yield replace(scenario_of(model.at(values), point, found, budget), parameters=tuple(values))
