"""Chart where, over one or two parameters, a plan is proved optimal and where it is proved not to be."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.decide import decide
from exactlp.model.box import Box, least_entries
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.rational import ONE, ZERO
from exactlp.robust.cone.cone import Proved
from exactlp.robust.feasibility import Activity
from exactlp.robust.optimality import optimality_of
from exactlp.robust.parametric.conditions import holds_in, improves, under_limit
from exactlp.robust.verify import certified
from exactlp.robust.witness import Witness, infeasibility_witness
from exactlp.search.inequalities import UNSTATED, Inequality
from exactlp.search.node_lp import program
from exactlp.search.tree import Node, Tree

_HALVINGS = {1: 9, 2: 5}  # of each axis, by the number of axes


class ChartCell(NamedTuple):
    """A range on each axis.

    optimal:     the checker confirmed that the plan is robustly optimal there, for all values of the other parameters.
    infeasible,
    not-optimal: the checker confirmed a counterexample at one spot. The conditions on its side, or on one move, are
                 linear in the parameters, and hold exactly throughout the cell, with the other parameters as in it.
    open:        neither was shown. `failure` is a spot at which the checker confirmed a counterexample, if it did.
    """

    ranges: tuple[Interval, ...]
    state: Literal["optimal", "infeasible", "not-optimal", "open"]
    failure: tuple[fmpq, ...] | None = None


def _judge(model: Model, point: Point, budget: Budget) -> Proved | Witness | None:
    activity = Activity(model, point)
    outcome = (
        infeasibility_witness(activity) if activity.violations else optimality_of(activity, budget).decide("quick")
    )
    if outcome is not None:
        certified(activity, outcome, budget)
    return outcome


def _move_for_all(model: Model, point: Point, like: Point, box: Box, budget: Budget) -> list[fmpq] | None:
    """A move with the same signs that improves at every corner, and runs towards no side that can be active."""
    signs = {j: 1 if step > 0 else -1 for j, step in enumerate(like) if step}
    crowded = [
        s for s, slack in under_limit(model, point, strict=True).items() if s.kind == "row" and not slack.always(box)
    ]
    parts, rows = {j: [(k, sign)] for k, (j, sign) in enumerate(signs.items())}, []
    for corner in itertools.product(*([part.lo] if part.certain else part for part in box)):
        fixed = model.at(corner)
        costs = {j: fixed.variables[j].cost for j in signs}
        rows.append(Inequality(UNSTATED, least_entries(costs, parts, -1 if model.maximize else 1), -ONE))
        rows += [Inequality(UNSTATED, least_entries(fixed.rows[i].terms, parts, sign)) for _, i, sign in crowded]
    lp = program(rows, dict.fromkeys(range(len(signs)), -ONE), [ZERO] * len(signs), [None] * len(signs))
    sizes = dict(zip(signs, decide(lp, budget).x))
    return [signs[j] * sizes[j] if j in sizes else ZERO for j in range(len(like))] if sizes else None


def _cell(model: Model, point: Point, axes: Sequence[int], ranges: tuple[Interval, ...], budget: Budget) -> ChartCell:
    outcome = _judge(model.within(model.box.replacing(dict(zip(axes, ranges)))), point, budget)
    if not isinstance(outcome, Witness):
        return ChartCell(ranges, "open" if outcome is None else "optimal")
    box = Box.at(outcome.parameters).replacing(dict(zip(axes, ranges)))
    spot = tuple(outcome.parameters[k] for k in axes)
    if outcome.violation is not None:
        everywhere = Activity(model.within(box), point).violated_throughout(outcome.violation.side)
        return ChartCell(ranges, "infeasible" if everywhere else "open", spot)
    direction = outcome.direction or []
    everywhere = holds_in(improves(model, point, direction), box)
    if not everywhere and (other := _move_for_all(model, point, direction, box, budget)):
        everywhere = holds_in(improves(model, point, other), box)
    return ChartCell(ranges, "not-optimal" if everywhere else "open", spot)


def _halves(cell: ChartCell) -> Iterator[ChartCell]:
    """Along every axis."""
    halves = (
        [part] if part.certain else [Interval(part.lo, part.mid), Interval(part.mid, part.hi)] for part in cell.ranges
    )
    for ranges in itertools.product(*halves):
        inside = cell.failure and all(part.lo <= value <= part.hi for part, value in zip(ranges, cell.failure))
        yield ChartCell(ranges, "open", cell.failure if inside else None)


def chart(model: Model, point: Point, axes: Sequence[int], budget: Budget) -> list[ChartCell]:
    """Cells that cover the ranges of these parameters. Open ones are halved until they are small or the time is up."""
    model = replace(model, free_rhs=None)
    tree = Tree(Node(ChartCell(tuple(model.box[k] for k in axes), "open")), "breadth first")
    with contextlib.suppress(LimitReached):
        while node := tree.select():
            cell = node.subproblem = _cell(model, point, axes, node.subproblem.ranges, budget)
            if cell.state != "open" or node.depth == _HALVINGS[len(axes)]:
                node.fathomed = cell
            else:
                node.branch(axes, *_halves(cell))
    return [node.subproblem for node, is_leaf in tree.root.preorder() if is_leaf]
