"""The tree that rules out robust points: cases by active sides, closed by counterexamples and weights.

Robustness depends only on which sides are active, and more active is never worse. A counterexample names the sides
that would block it, and every robust point has one of those active. Branching on them is complete.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from exactlp.budget import Budget
from exactlp.model.model import Model
from exactlp.model.sides import SideOf, sides_of
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.methods import Optimality
from exactlp.robust.cone.steps import Proved
from exactlp.robust.region import Best, Region
from exactlp.robust.witness import Witness, improvement_witness

Sides = frozenset[SideOf]


@dataclass(eq=False)
class Node:
    """The robustly feasible points with the sides in `active` active and those in `inactive` not."""

    active: Sides = frozenset()
    inactive: Sides = frozenset()
    best: Best | None = None  # its own LP, or the parent's until that is solved
    witness: int | None = None  # what it branches on
    children: list[tuple[SideOf, Node]] = field(default_factory=list)


class Search:
    def __init__(self, model: Model, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self.region = Region(model)
        self.ends = dict(sides_of(model))
        self.root = Node()
        self._witnesses: list[Witness] = []

    def solve(self, node: Node) -> Best:
        """An unbounded LP gives a counterexample that nothing blocks, which closes the node."""
        node.best = self.region.best(node.active, self.budget, node.best.basis if node.best else None)
        if node.best.status == "unbounded":
            self.branch(node, self._remember(improvement_witness(self.model, node.best.point, None, self.budget)), ())
        return node.best

    def _remember(self, witness: Witness) -> int:
        self._witnesses.append(witness)
        return len(self._witnesses) - 1

    def blockers(self, witness: int) -> Sequence[SideOf]:
        return self._witnesses[witness].blockers

    def closed_by_witness(self, node: Node) -> bool:
        for index, witness in enumerate(self._witnesses):
            if node.inactive.issuperset(witness.blockers):
                self.branch(node, index, ())
                return True
        return False

    def forced(self, node: Node) -> list[Node]:
        """The one child of a node in which a known witness has a single blocker left; it needs no LP."""
        for index, witness in enumerate(self._witnesses):
            if node.active.isdisjoint(witness.blockers) and len(set(witness.blockers) - node.inactive) == 1:
                return self.branch(node, index, witness.blockers)
        return []

    def judge(self, node: Node, active: Sides) -> Proved | int:
        """A proof that these active sides make a point robust, or the index of a witness that none of them blocks."""
        known = [index for index, witness in enumerate(self._witnesses) if active.isdisjoint(witness.blockers)]
        if known:
            return min(known, key=lambda index: len(set(self.blockers(index)) - node.inactive))
        cone = Cone(self.model, active)
        outcome = Optimality(cone, self.budget).complete()
        if isinstance(outcome, Proved):
            return outcome
        return self._remember(improvement_witness(self.model, cone.direction(outcome.d), None, self.budget))

    def branch(self, node: Node, witness: int, order: Iterable[SideOf]) -> list[Node]:
        """One child for each blocker, in which the earlier ones are not active."""
        inactive, children = node.inactive, []
        for side in order:
            if side not in inactive:
                children.append((side, Node(node.active | {side}, inactive, node.best)))
                inactive |= {side}
        node.witness, node.children = witness, children
        return [child for _, child in children]

    def evidence(
        self, proofs: list[Proved], close: Callable[[Node], list[Json]], enough: Callable[[Node], bool] | None = None
    ) -> Json:
        """`close` gives the steps of a node that is not empty and has not branched, or whose own LP is `enough`."""
        model, steps = self.model, []
        used: dict[int, int] = {}
        stack: list[Node | Json] = [self.root]
        while stack:
            self.budget.check()
            item = stack.pop()
            if not isinstance(item, Node):
                steps.append(item)
            elif item.children and enough is not None and enough(item):
                steps += close(item)
            elif item.witness is not None:
                stack.append({"witness": str(used.setdefault(item.witness, len(used)))})
                for side, child in reversed(item.children):
                    stack += [child, {"split": side.key(model)}]
            elif item.best is not None and item.best.status == "infeasible":
                steps.append({"empty": item.best.weights(model)})
            else:
                steps += close(item)
        witnesses = [self._witnesses[index].evidence(model) for index in used]
        return {"robust": [proved.steps for proved in proofs], "witnesses": witnesses, "search": steps}
