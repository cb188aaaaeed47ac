"""The robust point of best midpoint cost: depth first until there is one, then best bound first."""

from __future__ import annotations

import contextlib
import math
import time
from dataclasses import dataclass, replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.model import Model
from exactlp.model.rational import ONE, ZERO, readable, readable_down, readable_up
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, encode_vector, encode_weights
from exactlp.proofs.proof import Proof
from exactlp.robust.all_plans import certify_all_plans
from exactlp.robust.cone.cone import Proved
from exactlp.robust.feasibility import Activity
from exactlp.robust.plans.search import Plans, PlanSearch
from exactlp.robust.region import Best
from exactlp.search.tree import Node

_SEARCH_SHARE = 0.8  # of a time limit; the rest is kept for checking what was found
_GRACE = 1.0  # seconds past the limit, for the first bound and again for the last check
_LONG_GRACE = 10.0  # for the first bound, where the variables' own bounds give none


@dataclass(frozen=True)
class Found:
    """`bound` is proved for the midpoint objective of every robust point. `undecided` names a limit that was hit."""

    point: list[fmpq] | None = None
    bound: fmpq | None = None
    proof: Proof | None = None
    undecided: str = ""


class BestSearch(PlanSearch):
    def __init__(self, model: Model, budget: Budget) -> None:
        super().__init__(model, "depth first", budget)
        self.incumbent: tuple[Best, Proved] | None = None
        self.solved = 0  # nodes

    def objective(self, value: fmpq) -> fmpq:
        return (-value if self.model.maximize else value) + self.model.constant

    @property
    def least(self) -> fmpq | None:
        """What no robust point's cost is under, once the root is solved. None says that there is no such point."""
        return None if (bound := self.tree.bound) is None else -bound

    def _visit(self, node: Node[Plans]) -> None:
        if self.propagate(node, 1):
            return
        self.solved += 1
        best = node.bound.evidence if node is self.tree.root and node.bound else self.solve(node)
        if best.status != "optimal" or node.within(self.tree.cutoff):
            return
        activity = Activity(self.model, best.point)
        outcome = self.judge(activity.active, node.subproblem.inactive)
        if isinstance(outcome, Proved):
            self.incumbent, self.tree.cutoff = (best, outcome), -best.value
            return

        def distance(side: SideOf) -> fmpq:
            return (self.ends[side].lo - activity.span(side).lo) / max(abs(self.ends[side].lo), ONE)

        self.branch(node, outcome, sorted(self.blockers(outcome), key=distance))

    def dive(self, most_nodes: float = math.inf) -> None:
        """Until there is a robust point, or none can exist."""
        while self.incumbent is None and self.solved < most_nodes and (node := self.tree.select()):
            self.budget.check()
            self.budget.report(f"no robust point yet: {self.solved:,} nodes tried, {len(self.tree):,} open")
            self._visit(node)

    def improve(self) -> None:
        self.tree.reorder("best first")
        while self.incumbent and (node := self.tree.select()):
            self.budget.check()
            best = readable(self.objective(self.incumbent[0].value))
            bound = (readable_up if self.model.maximize else readable_down)(self.objective(self.least or ZERO))
            self.budget.report(f"best {best}, bound {bound}: {self.solved:,} nodes tried, {len(self.tree):,} open")
            self._visit(node)

    def costly(self, node: Node[Plans]) -> list[Json]:
        assert node.bound is not None
        return [{"costly": node.bound.evidence.weights(self.model)}]


def _certified(search: BestSearch, value: fmpq | None, with_point: bool, budget: Budget) -> Found:
    """Prove the bound `value`, or that there is no robust point. A node whose own LP reaches it needs no subtree."""
    model, (best, proved) = search.model, (with_point and search.incumbent) or (None, None)
    bound = None if value is None else search.objective(value)
    claim: Json = {"kind": "faces", "faces": []}
    if bound is not None:
        cost, point = (str(search.objective(best.value)), encode_vector(model, best.point)) if best else (None, None)
        claim = {"kind": "best", "cost": cost, "bound": str(bound), "point": point}
    search.budget = budget
    evidence = search.evidence([proved] if proved else [], None if value is None else -value, search.costly)
    return Found(best.point if best else None, bound, certify_all_plans(model, claim, evidence, budget))


def _best_corner(model: Model) -> list[fmpq] | None:
    """The best point within the variables' bounds alone, if there is one."""
    corner = []
    for variable in model.variables:
        cost = variable.cost.mid
        if (end := ZERO if not cost else variable.upper if (cost > 0) == model.maximize else variable.lower) is None:
            return None
        corner.append(end)
    return corner


def _bound_of_the_box(model: Model, budget: Budget) -> Found:
    """For a run that ends before its first LP does."""
    if (corner := _best_corner(model)) is None:
        return Found()
    bound = model.midpoint_cost(corner)
    claim = {"kind": "best", "cost": None, "bound": str(bound), "point": None}
    evidence = {"robust": [], "witnesses": [], "search": [{"costly": encode_weights(model, {})}]}
    return Found(None, bound, certify_all_plans(model, claim, evidence, budget))


def find_best(model: Model, budget: Budget, *, first_within: int | None = None) -> Found:
    """With `first_within`, stop at any robust point, or after so many nodes.

    Under a time limit the first LP's bound is proved at once, so that a later check which runs late cannot lose it.
    """
    limited, stopped = math.isfinite(budget.deadline), ""
    grace = _LONG_GRACE if _best_corner(model) is None else _GRACE
    search, known = BestSearch(model, budget.until(max(budget.deadline, time.monotonic()) + grace)), Found()
    try:
        root = search.solve(search.tree.take()[0])
        if limited and root.status == "optimal":
            known = _certified(search, root.value, False, budget.until(math.inf))
    except LimitReached as limit:
        with contextlib.suppress(LimitReached):
            known = _bound_of_the_box(model, budget.until(math.inf))
        return replace(known, undecided=str(limit))
    search.budget = budget.part(_SEARCH_SHARE * budget.remaining())
    try:
        search.dive(first_within or math.inf)
        if first_within is None:
            search.improve()
    except LimitReached as limit:
        stopped = str(limit)
    value = search.least
    last = budget.until(max(budget.deadline, time.monotonic()) + _GRACE)
    if known.proof and search.incumbent and value != root.value:  # the point alone, in case the tree takes too long
        with contextlib.suppress(LimitReached):
            known = _certified(search, root.value, True, last)
    try:
        found = _certified(search, value, True, last)
    except LimitReached as limit:
        return replace(known, undecided=str(limit))
    settled = value is None or (search.incumbent is not None and value == search.incumbent[0].value)
    return found if settled else replace(found, undecided=stopped or "the search was cut short")
