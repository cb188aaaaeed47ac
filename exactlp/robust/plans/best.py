"""The robust point of best midpoint cost: depth first until there is one, then best bound first."""

from __future__ import annotations

import heapq
import itertools
import math
from dataclasses import dataclass

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.model import Model
from exactlp.model.rational import ONE, readable
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.cone.steps import Proved
from exactlp.robust.feasibility import Standing
from exactlp.robust.plans.search import Node, Search
from exactlp.robust.region import Best

_SEARCH_SHARE = 0.8  # of a time limit; the rest is kept for checking what was found


@dataclass(frozen=True)
class Found:
    """`bound` is proved for the midpoint objective of every robust point. `undecided` names a limit that was hit."""

    point: list[fmpq] | None = None
    bound: fmpq | None = None
    proof: Proof | None = None
    undecided: str = ""


class BestSearch(Search):
    def __init__(self, model: Model, budget: Budget) -> None:
        super().__init__(model, budget)
        self.incumbent: tuple[Best, Proved] | None = None
        self.open = [self.root]
        self.cases = 0

    def objective(self, value: fmpq) -> fmpq:
        return (-value if self.model.maximize else value) + self.model.constant

    def _beaten(self, best: Best | None) -> bool:
        return best is not None and self.incumbent is not None and best.value >= self.incumbent[0].value

    def _expand(self, node: Node) -> list[Node]:
        if self._beaten(node.best) or self.closed_by_witness(node):
            return []
        if children := self.forced(node):
            return children
        self.cases += 1
        best = self.solve(node)
        if best.status != "optimal" or self._beaten(best):
            return []
        standing = Standing(self.model, best.point)
        outcome = self.judge(node, standing.active)
        if isinstance(outcome, Proved):
            self.incumbent = best, outcome
            return []

        def distance(side: SideOf) -> fmpq:
            return (self.ends[side].lo - standing.span(side).lo) / max(abs(self.ends[side].lo), ONE)

        return self.branch(node, outcome, sorted(self.blockers(outcome), key=distance))

    def dive(self, most_cases: float = math.inf) -> None:
        """Until there is a robust point, or none can exist. A node stays open until it has been expanded."""
        while self.open and self.incumbent is None and self.cases < most_cases:
            self.budget.check()
            self.budget.report(f"no robust point yet: {self.cases:,} cases tried, {len(self.open):,} open")
            self.open[-1:] = self._expand(self.open[-1])[::-1]

    def improve(self) -> None:
        order = itertools.count()
        heap = sorted((node.best.value, next(order), node) for node in self.open if node.best)
        try:
            while heap and self.incumbent:
                self.budget.check()
                best, bound = (readable(self.objective(value)) for value in (self.incumbent[0].value, heap[0][0]))
                self.budget.report(f"best {best}, bound {bound}: {self.cases:,} cases tried, {len(heap):,} open")
                children = self._expand(heap[0][2])
                heapq.heappop(heap)
                for child in children:
                    assert child.best is not None
                    heapq.heappush(heap, (child.best.value, next(order), child))
        finally:
            self.open = [node for _, _, node in heap]

    def costly(self, node: Node) -> list[Json]:
        assert node.best is not None
        return [{"costly": node.best.weights(self.model)}]


def find_best(model: Model, budget: Budget, *, first_within: int | None = None) -> Found:
    """With `first_within`, stop at any robust point, or after so many cases."""
    search, stopped = BestSearch(model, budget.part(_SEARCH_SHARE * budget.remaining())), ""
    try:
        search.dive(first_within or math.inf)
        if first_within is None:
            search.improve()
    except LimitReached as limit:
        stopped = str(limit)
    if search.root.best is None:
        return Found(undecided=stopped)
    values = [node.best.value for node in search.open if node.best and node.best.status == "optimal"]
    best, proved = search.incumbent or (None, None)
    bound = search.objective(min(values + ([best.value] if best else []))) if values or best else None
    claim: Json = {"kind": "faces", "faces": []}
    if bound is not None:
        cost, point = (str(search.objective(best.value)), encode_vector(model, best.point)) if best else (None, None)
        claim = {"kind": "best", "cost": cost, "bound": str(bound), "point": point}
    try:
        evidence = search.evidence([proved] if proved else [], search.costly)
        proof = certify(model, claim, evidence, budget.until(budget.deadline + 1))
    except LimitReached as limit:
        return Found(undecided=str(limit))
    settled = bound is None or (best is not None and bound == search.objective(best.value))
    return Found(best.point if best else None, bound, proof, "" if settled else stopped or "the search was cut short")
