"""Decide whether a robustly feasible plan is robustly optimal, without parameters and with them."""

from __future__ import annotations

from exactlp.budget import Budget
from exactlp.model.model import Point
from exactlp.robust.cone.cone import Cone, Proved, Refuted
from exactlp.robust.cone.enclosure import ArithmeticName, Enclosed
from exactlp.robust.cone.methods import ConeMethods, Method
from exactlp.robust.cone.orthant import improving_direction
from exactlp.robust.cone.tree import improving_in
from exactlp.robust.feasibility import Activity
from exactlp.robust.parametric.optimality import ParametricOptimality
from exactlp.robust.witness import Witness, improvement_witness


class Optimality:
    """Its methods return a proof, a counterexample, or None where what was tried is inconclusive."""

    def __init__(self, activity: Activity, cone: Cone, budget: Budget, arithmetic: ArithmeticName = "arb") -> None:
        self._activity, self._cone, self._budget = activity, cone, budget
        self._methods = ConeMethods(cone, budget, arithmetic)
        self.refuted_by = ""  # the method that found the last improving move

    @property
    def enclosed(self) -> Enclosed | None:
        return self._methods.enclosed

    def _witness(self, direction: Point | None) -> Witness | None:
        activity = self._activity
        return improvement_witness(activity.model, direction, activity, self._budget) if direction else None

    def _evidence(self, outcome: Proved | Refuted | None) -> Proved | Witness | None:
        if not isinstance(outcome, Refuted):
            return outcome
        self.refuted_by = outcome.method
        return self._witness(outcome.direction)

    def decide(self, method: Method) -> Proved | Witness | None:
        return self._evidence(self._methods.decide(method))

    def quick(self) -> Proved | Witness | None:
        return self._evidence(self._methods.quick())

    def complete(self) -> Proved | Witness:
        evidence = self._evidence(self._methods.complete())
        assert evidence is not None
        return evidence

    def on_support(self, direction: Point) -> Witness | None:
        """A counterexample that moves only the variables that the direction moves, the same way."""
        cone = self._cone
        signs = {k: 1 if sign * direction[j] > 0 else -1 for k, (j, sign) in enumerate(cone.moves) if direction[j]}
        return self._witness(improving_direction(cone, signs | dict.fromkeys(cone.slacks.values(), 1), self._budget))

    def _rises(self, direction: Point) -> list[bool]:
        return [direction[self._cone.moves[pair][0]] >= 0 for pair in self._cone.uncertain_pairs]

    def seems_to_fail_near(self, direction: Point) -> bool:
        """Whether the direction's orthant, or one beside it, seems to hold a counterexample."""
        rises, search, budget = self._rises(direction), self._methods.search, self._budget
        return (search.approx_descend(rises, budget) if search else improving_in(self._cone, rises, budget)) is not None

    def near(self, direction: Point) -> Witness | None:
        """That counterexample, if it is one."""
        rises, search, budget = self._rises(direction), self._methods.search, self._budget
        return self._witness(search.descend(rises, budget) if search else improving_in(self._cone, rises, budget))


def optimality_of(
    activity: Activity, budget: Budget, arithmetic: ArithmeticName = "arb"
) -> Optimality | ParametricOptimality:
    if activity.model.parameters:
        return ParametricOptimality(activity.model, activity.point, budget, arithmetic)
    return Optimality(activity, Cone(activity.model, activity.active), budget, arithmetic)
