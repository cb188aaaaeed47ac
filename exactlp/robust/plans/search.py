"""The tree that rules out robust points: it splits on active sides, and closes nodes by counterexamples and weights.

Robustness depends only on which sides are active, and more active is never worse. A counterexample names the sides
that would block it, and every robust point has one of those active. Branching on them is complete.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model
from exactlp.model.sides import SideOf, sides_of
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone, Proved, Refuted
from exactlp.robust.cone.methods import ConeMethods
from exactlp.robust.region import Best, Region
from exactlp.robust.witness import Witness, improvement_witness
from exactlp.search.tree import Bound, Node, Order, Tree

Sides = frozenset[SideOf]


class Plans(NamedTuple):
    """The robustly feasible points with the sides in `active` active and those in `inactive` not."""

    active: Sides = frozenset()
    inactive: Sides = frozenset()


class PlanSearch:
    """The goal is the negated midpoint cost, and a bound's evidence is a `Best`.

    A node is fathomed by the index of a witness that none of its points blocks, or by a `Best` without a point.
    """

    def __init__(self, model: Model, order: Order, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self.region = Region(model)
        self.ends = dict(sides_of(model))
        self.tree = Tree(Node(Plans()), order)
        self._witnesses: list[Witness] = []

    def solve(self, node: Node[Plans]) -> Best:
        """An unbounded LP gives a counterexample that nothing blocks, which closes the node."""
        best = self.region.best(node.subproblem.active, self.budget, node.bound and node.bound.evidence.basis)
        if best.status == "optimal":
            node.bound = Bound(-best.value, best)
        elif best.status == "unbounded":
            node.fathomed = self._remember(improvement_witness(self.model, best.point, None, self.budget))
        else:
            node.fathomed = best
        return best

    def _remember(self, witness: Witness) -> int:
        self._witnesses.append(witness)
        return len(self._witnesses) - 1

    def blockers(self, witness: int) -> Sequence[SideOf]:
        return self._witnesses[witness].blockers

    def propagate(self, node: Node[Plans], most_blockers: int) -> bool:
        """Branch without an LP on a known witness that has at most so many blockers left, the fewest first."""
        active, inactive = node.subproblem
        for left in range(most_blockers + 1):
            for index, witness in enumerate(self._witnesses):
                if active.isdisjoint(witness.blockers) and len(set(witness.blockers) - inactive) == left:
                    self.branch(node, index, witness.blockers)
                    return True
        return False

    def judge(self, active: Sides, inactive: Sides = frozenset()) -> Proved | int:
        """A proof that these active sides make a point robust, or the index of a witness that none of them blocks."""
        known = [index for index, witness in enumerate(self._witnesses) if active.isdisjoint(witness.blockers)]
        if known:
            return min(known, key=lambda index: len(set(self.blockers(index)) - inactive))
        outcome = ConeMethods(Cone(self.model, active), self.budget).decide("complete")
        if not isinstance(outcome, Refuted):
            assert outcome is not None
            return outcome
        return self._remember(improvement_witness(self.model, outcome.direction, None, self.budget))

    def branch(self, node: Node[Plans], witness: int, order: Iterable[SideOf]) -> None:
        """Split on each blocker in turn. Where none is active, the witness closes the node."""
        for side in order:
            active, inactive = node.subproblem
            if side not in inactive:
                _, node = node.branch(side, Plans(active | {side}, inactive), Plans(active, inactive | {side}))
        node.fathomed = witness

    def evidence(self, proofs: list[Proved], bound: fmpq | None, close: Callable[[Node[Plans]], list[Json]]) -> Json:
        """`close` gives the steps of a leaf that holds robust points, or may."""
        model, steps = self.model, []
        used: dict[int, int] = {}
        for node, is_leaf in self.tree.root.preorder(bound):
            self.budget.check()
            if not is_leaf:
                steps.append({"split": node.split.key(model)})
            elif isinstance(node.fathomed, int):
                steps.append({"witness": str(used.setdefault(node.fathomed, len(used)))})
            elif isinstance(node.fathomed, Best):
                steps.append({"empty": node.fathomed.weights(model)})
            else:
                steps += close(node)
        witnesses = [self._witnesses[index].evidence(model) for index in used]
        return {"robust": [proved.steps for proved in proofs], "witnesses": witnesses, "search": steps}
