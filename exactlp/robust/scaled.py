"""The question that `radius` asks at one factor, without parameters and with them."""

from __future__ import annotations

from functools import cached_property

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model, Point
from exactlp.model.ranges import fit_free_sides
from exactlp.robust.cone.cone import Cone, Proved, Refuted
from exactlp.robust.cone.methods import Optimality
from exactlp.robust.cone.orthant import improving_direction
from exactlp.robust.cone.tree import improving_in
from exactlp.robust.feasibility import Standing
from exactlp.robust.parametric.optimality import ParametricOptimality
from exactlp.robust.witness import Witness, improvement_witness


class Scaled:
    def __init__(self, model: Model, point: Point, factor: fmpq, budget: Budget) -> None:
        self.factor, self._budget = factor, budget
        budget.check()
        self.model = fit_free_sides(model.scaled(factor), point)
        self.standing = Standing(self.model, point)

    @cached_property
    def _cone(self) -> Cone:
        return Cone(self.model, self.standing.active)

    @cached_property
    def _optimality(self) -> Optimality:
        return Optimality(self._cone, self._budget)

    def _witness(self, direction: Point) -> Witness:
        return improvement_witness(self.model, direction, self.standing, self._budget)

    def quick(self) -> Proved | Witness | None:
        outcome = self._optimality.quick()
        return self._witness(outcome.direction) if isinstance(outcome, Refuted) else outcome

    def complete(self) -> Proved | Witness:
        outcome = self._optimality.complete()
        return self._witness(outcome.direction) if isinstance(outcome, Refuted) else outcome

    def on_support(self, direction: Point) -> Witness | None:
        """A counterexample that moves only the variables that the direction moves, the same way."""
        cone = self._cone
        signs = {k: 1 if sign * direction[j] > 0 else -1 for k, (j, sign) in enumerate(cone.moves) if direction[j]}
        found = improving_direction(cone, signs | dict.fromkeys(cone.slacks.values(), 1), self._budget)
        return self._witness(found) if found else None

    def _rises(self, direction: Point) -> list[bool]:
        return [direction[self._cone.moves[pair][0]] >= 0 for pair in self._cone.uncertain_pairs]

    def seems_to_fail_near(self, direction: Point) -> bool:
        """Whether the direction's orthant, or one beside it, seems to hold a counterexample."""
        rises, search, budget = self._rises(direction), self._optimality.search, self._budget
        return (search.approx_descend(rises, budget) if search else improving_in(self._cone, rises, budget)) is not None

    def near(self, direction: Point) -> Witness | None:
        """That counterexample, if it is one."""
        rises, search, budget = self._rises(direction), self._optimality.search, self._budget
        found = search.descend(rises, budget) if search else improving_in(self._cone, rises, budget)
        return self._witness(found) if found else None


class ScaledWithParameters(Scaled):
    """Near a direction it tries that very move with other values, and then the quick methods."""

    @cached_property
    def _parametric(self) -> ParametricOptimality:
        return ParametricOptimality(self.model, self.standing.point, self._budget)

    @cached_property
    def _quick(self) -> Proved | Witness | None:
        return self._parametric.quick()

    def quick(self) -> Proved | Witness | None:
        return self._quick

    def complete(self) -> Proved | Witness:
        return self._parametric.complete()

    def on_support(self, direction: Point) -> Witness | None:
        return self._parametric.refute_by(direction)

    def seems_to_fail_near(self, direction: Point) -> bool:
        return self.near(direction) is not None

    def near(self, direction: Point) -> Witness | None:
        return self.on_support(direction) or (self._quick if isinstance(self._quick, Witness) else None)
