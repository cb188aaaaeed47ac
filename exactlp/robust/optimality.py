"""Decide whether a robustly feasible plan is robustly optimal, without parameters and with them."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from exactlp.budget import Budget
from exactlp.model.model import Point
from exactlp.model.rational import ZERO
from exactlp.robust.cone.cone import Cone, Proved, Refuted
from exactlp.robust.cone.enclosure import ArithmeticName, Enclosed
from exactlp.robust.cone.methods import ConeMethods, Method
from exactlp.robust.cone.orthant import improving_direction
from exactlp.robust.feasibility import Activity
from exactlp.robust.witness import Witness, improvement_witness

if TYPE_CHECKING:
    from exactlp.robust.parametric.optimality import ParametricOptimality


class Optimality:
    def __init__(self, activity: Activity, cone: Cone, budget: Budget, arithmetic: ArithmeticName = "arb") -> None:
        self._activity, self._cone, self._budget = activity, cone, budget
        self._methods = ConeMethods(cone, budget, arithmetic)

    @property
    def enclosed(self) -> Enclosed | None:
        return self._methods.enclosed

    def _witness(self, direction: Point) -> Witness:
        return improvement_witness(self._activity.model, direction, self._activity, self._budget)

    def decide(self, method: Method) -> Proved | Witness | None:
        """None says that the method is inconclusive."""
        outcome = self._methods.decide(method)
        return (
            replace(self._witness(outcome.direction), method=outcome.method)
            if isinstance(outcome, Refuted)
            else outcome
        )

    def on_support(self, direction: Point) -> Witness | None:
        """A counterexample that moves only the variables that the direction moves, the same way."""
        cone = self._cone
        signs = {k: 1 if sign * direction[j] > 0 else -1 for k, (j, sign) in enumerate(cone.moves) if direction[j]}
        found = improving_direction(cone, signs | dict.fromkeys(cone.slacks.values(), 1), self._budget)
        return self._witness(found) if found else None

    def seems_to_fail_near(self, direction: Point) -> bool:
        """Whether the direction's orthant, or one beside it, seems to hold a counterexample."""
        self._methods.accord.descend_from(direction, self._budget)
        return self._methods.accord.seems_to_beat(ZERO)

    def near(self, direction: Point) -> Witness | None:
        """That counterexample, if it is one."""
        found = self._methods.accord.improving(self._budget) if self.seems_to_fail_near(direction) else None
        return self._witness(found) if found else None


def optimality_of(
    activity: Activity, budget: Budget, arithmetic: ArithmeticName = "arb"
) -> Optimality | ParametricOptimality:
    if activity.model.parameters:
        from exactlp.robust.parametric.optimality import ParametricOptimality

        return ParametricOptimality(activity.model, activity.point, budget, arithmetic)
    return Optimality(activity, Cone(activity.model, activity.active), budget, arithmetic)
