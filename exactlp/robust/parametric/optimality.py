"""Decide whether a robustly feasible plan stays optimal for all values of the parameters.

In a box, the ties give a cone with independent intervals. If that has no improving move, the box is closed. If it has
one, values are sought for which the move is real. They exist if each parameter has rank one and no side is active in
only a part of the box. Otherwise the box is divided, widest boxes first.
"""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.box import Box
from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf
from exactlp.robust.cone.cone import Cone, Proved, Refuted, normalised
from exactlp.robust.cone.enclosure import ArithmeticName
from exactlp.robust.cone.methods import ConeMethods, Method
from exactlp.robust.feasibility import Activity
from exactlp.robust.parametric.conditions import (
    Condition,
    fewest_moved,
    improves,
    not_towards,
    promising_values,
    under_limit,
    values_for,
)
from exactlp.robust.parametric.moves import system_of_moves
from exactlp.robust.parametric.ties import Tied, tie
from exactlp.robust.witness import Witness, improvement_witness
from exactlp.search import boxes
from exactlp.search.tree import Node, Tree

_QUICK_BOXES = 16
_RETRIED_PARAMETERS, _RETRIED_ROWS = 8, 200  # up to here, a counterexample with fewer parameters is sought afresh


@dataclass(frozen=True)
class ProvedInBoxes(Proved):
    """`steps` is a list of boxes."""

    @property
    def leaves(self) -> int:
        return sum("leaf" in step for box in self.steps for step in box.get("steps", ()))


class ParametricOptimality:
    """It has the methods of `robust.optimality.Optimality`."""

    enclosed = None  # each box has an enclosure of its own

    def __init__(self, model: Model, point: Point, budget: Budget, arithmetic: ArithmeticName = "arb") -> None:
        self.model, self.point, self._budget, self._arithmetic = model, point, budget, arithmetic
        self._tree = Tree(Node(model.box), "breadth first")
        self._systems: dict[frozenset[SideOf], Tied] = {}
        self._methods: set[str] = set()
        self._visits = 0
        self._stuck = False  # some box is too narrow to divide, so only a counterexample can still decide

    @cached_property
    def _slack(self) -> dict[SideOf, Condition]:
        return under_limit(self.model, self.point, strict=True)

    def decide(self, method: Method) -> Proved | Witness | None:
        if method == "quick":
            return self._quick
        outcome = self._run(method)
        if isinstance(outcome, Witness) and method != "complete":  # so it is for the user to read
            with contextlib.suppress(LimitReached):
                return replace(self._with_fewer_parameters(outcome), method=outcome.method)
        return outcome

    @cached_property
    def _quick(self) -> Proved | Witness | None:
        return self._run("quick")

    def on_support(self, direction: Point, box: Box | None = None) -> Witness | None:
        """The counterexample with this very move, if values for it are found."""
        demands = improves(self.model, self.point, direction)
        if (values := values_for(demands, box or self.model.box, self._budget)) is None:
            return None
        return self._witness(direction, fewest_moved(demands, values, self.model.box))

    def near(self, direction: Point) -> Witness | None:
        """That one, or else one of the quick methods."""
        return self.on_support(direction) or (self._quick if isinstance(self._quick, Witness) else None)

    def seems_to_fail_near(self, direction: Point) -> bool:
        return self.near(direction) is not None

    def _witness(self, direction: Point, values: Sequence[fmpq]) -> Witness:
        fixed = self.model.at(values)
        found = improvement_witness(fixed, direction, Activity(fixed, self.point), self._budget)
        return replace(found, parameters=tuple(values))

    def _cone(self, box: Box) -> tuple[Tied, Cone]:
        active = frozenset(side for side, slack in self._slack.items() if not slack.possible(box))
        if active not in self._systems:
            self._systems[active] = tie(system_of_moves(self.model, active))
        tied = self._systems[active]
        return tied, Cone(tied.model.loosened(box))

    def _run(self, method: Method) -> Proved | Witness | None:
        tree = self._tree
        while node := tree.select():
            if method == "quick" and self._visits >= _QUICK_BOXES:
                return None
            boxes.check_size(tree)
            if node is not tree.root:
                self._budget.report(f"dividing the parameters' ranges: {self._visits:,} parts, {len(tree):,} open")
            tied, cone = self._cone(box := node.subproblem)
            outcome = ConeMethods(cone, self._budget, self._arithmetic).decide(method)
            if outcome is None:
                return None
            if isinstance(outcome, Proved):
                node.fathomed = {"ties": tied.ties, "steps": outcome.steps}
                self._methods.add(outcome.method)
            else:
                direction = normalised(outcome.direction[: len(self.model.variables)])
                if found := self.on_support(direction, box) or self._at_some_values(direction, box, method):
                    return replace(found, method=outcome.method)
                if division := self._division(box, tied, direction):
                    node.branch(division, *box.divided(*division))
                else:
                    node.fathomed = self._stuck = True
            self._visits += 1
        if self._stuck:
            raise LimitReached(
                "at some values of the parameters the plan ties with another, and no division settles it"
            )
        steps = boxes.written(self.model, tree.root, None, lambda leaf: leaf.fathomed)
        return ProvedInBoxes(self._methods.copy().pop() if len(self._methods) == 1 else "tree", steps)

    def _at_some_values(self, direction: Point, box: Box, method: Method) -> Witness | None:
        """Decide the problem itself at the corner that favours the move, and in the middle."""
        for values in promising_values(self.model, direction, box):
            fixed = self.model.at(values)
            cone = Cone(fixed, Activity(fixed, self.point).active)
            if isinstance(outcome := ConeMethods(cone, self._budget, self._arithmetic).decide(method), Refuted):
                move = outcome.direction
                return self._witness(move, fewest_moved(improves(self.model, self.point, move), values, self.model.box))
        return None

    def _division(self, box: Box, tied: Tied, direction: Point) -> boxes.Division | None:
        """Where a side that blocks the move becomes active, if one parameter decides that; or else in the middle."""
        away, suspects = not_towards(self.model, direction), tied.disagreeing(direction)
        for side, slack in self._slack.items():
            if slack.possible(box) and not slack.always(box) and not away[side].always(box):
                varying = [k for k in slack.rates if not box[k].certain]
                if len(varying) == 1:
                    k = varying[0]
                    crossing = box[k].mid - slack.over(box).mid / slack.rates[k]
                    if box[k].lo < crossing < box[k].hi:
                        return boxes.Division(k, crossing)
                suspects.update(varying, away[side].rates)
        return boxes.bisection(self.model.box, box, dict.fromkeys(suspects, 1))

    def _with_fewer_parameters(self, witness: Witness) -> Witness:
        """Another move may need fewer parameters off their midpoints. Look for one without each in turn."""
        needed = witness.needed(self.model)
        if len(needed) > _RETRIED_PARAMETERS or len(self.model.rows) > _RETRIED_ROWS:
            return witness
        budget = self._budget.part(self._budget.remaining() / 4)
        for k in needed:
            if k in (free := set(witness.needed(self.model))):
                box = [within if i in free - {k} else within.widened(ZERO) for i, within in enumerate(self.model.box)]
                other = ParametricOptimality(self.model.within(box), self.point, budget, self._arithmetic)._quick
                witness = other if isinstance(other, Witness) else witness
        return witness
