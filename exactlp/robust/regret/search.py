"""The search for both ends of the regret. This module only chooses what to do next, cheapest first."""

from __future__ import annotations

import contextlib
import copy
from collections.abc import Callable, Generator, Iterator
from functools import partial

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.box import Box
from exactlp.model.rational import ZERO, readable_down, readable_up, round_down
from exactlp.model.separation import rows_moved
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone, Proved
from exactlp.robust.cone.methods import Method
from exactlp.robust.feasibility import Activity
from exactlp.robust.optimality import Optimality, optimality_of
from exactlp.robust.parametric.moves import system_of_moves
from exactlp.robust.regret.part import RegretPart
from exactlp.robust.regret.scenario import Scenario, along
from exactlp.robust.regret.values import scenarios
from exactlp.search import boxes
from exactlp.search.anytime import Working
from exactlp.search.signs.rule import Aim
from exactlp.search.signs.system import Move
from exactlp.search.tree import Bound, Node, Tree

SMALL_ENTRIES = 400  # a problem of so few gets its exact value, ...
_SMALL_STEPS = 60  # ... unless that takes more steps, or a division
_DISAGREEING = 16  # the weight, in choosing a range to divide, of a parameter whose copies can disagree at the move


class RegretSearch:
    """`scenario` attains the lower end, and `boxes` proves the upper one. Neither has been checked.

    The search ends once the upper end is at most `allowed` of the lower one. Its tree divides the parameters' ranges,
    and the evidence of a box's bound is its `RegretPart`.
    """

    def __init__(self, activity: Activity, allowed: Callable[[fmpq], fmpq], budget: Budget) -> None:
        self._activity, self._allowed, self._budget = activity, allowed, budget
        self._model, self._point = activity.model, activity.point
        self._entries = len(self._point) + sum(len(row.terms) for row in self._model.rows)
        self.scenario = Scenario(self._point, parameters=tuple(self._model.box.centre()))
        self._robust: list[Json] | None = None  # the boxes that prove a regret of 0
        self._tree = Tree(Node(self._model.box), "best first", ZERO)
        self._steps = self._nodes = 0
        self._status = ""

    @property
    def size(self) -> int:
        """Of the proof, in short numbers."""
        return 1 + 3 * self._entries + self._tree.size

    @property
    def upper(self) -> fmpq | None:
        if self._robust is not None:
            return ZERO
        if (bound := self._tree.bound) is None or self.scenario.loss is None:
            return None
        return max(bound, self.scenario.loss)

    def boxes(self) -> list[Json]:
        if self._robust is not None:
            return self._robust
        upper = self.upper
        assert upper is not None

        def closing(leaf: Node[Box]) -> Json:
            assert leaf.bound is not None
            part: RegretPart = leaf.bound.evidence
            return part.step(upper)

        return boxes.written(self._model, self._tree.root, upper, closing)

    def _aim(self) -> Aim:
        """It also hands the cutoff to the tree."""
        lower, tree = self.scenario.loss or ZERO, self._tree
        exact = self._entries <= SMALL_ENTRIES and not tree.root.children and self._steps < _SMALL_STEPS
        goal = lower if exact else self._allowed(lower)
        tree.cutoff = max(tree.cutoff or ZERO, lower, min(goal, round_down(goal, 6), key=fmpq.height_bits))
        return Aim(lower, tree.cutoff)

    def _finished(self) -> bool:
        return self.scenario.loss is None or ((upper := self.upper) is not None and upper <= self._aim().cutoff)

    def run(self, working: Working) -> Generator[bool, None, None]:
        """Pauses wherever the ends may have moved, and says whether there is an upper one."""
        budget = working()
        with contextlib.suppress(LimitReached):
            self._try_as_cone(budget.part(budget.remaining() / 4), "quick")
        working, cone_is_due = partial(self._showing_the_ends, working), True
        parts: dict[Node[Box], tuple[RegretPart, Generator[Move | None, None, None]]] = {}
        try:
            while not self._finished() and (node := self._tree.select()):
                self._report()
                if node not in parts:
                    is_whole = node is self._tree.root
                    part = RegretPart(
                        self._activity if is_whole else Activity(self._model.within(node.subproblem), self._point)
                    )
                    parts[node] = part, part.work(self._aim, working, is_whole)
                part, work = parts[node]
                if cone_is_due and part.searched and not self.scenario.loss:
                    cone_is_due = False  # its methods are better at proving that there is nothing to gain
                    self._try_as_cone(working(), "complete")
                    continue
                self._advance(node, part, work, working)
                if node.children or node.within(self._aim().cutoff):
                    parts.pop(node)[1].close()
                yield self.upper is not None
        finally:
            for _, work in parts.values():
                work.close()

    def _showing_the_ends(self, working: Working) -> Budget:
        """The bracket says more than the name of the step that is running."""
        budget = copy.copy(working())
        budget.progress = lambda _: self._budget.report(self._status)
        return budget

    def _try_as_cone(self, budget: Budget, method: Method) -> None:
        """A proof of robustness in the names of the system of moves is one of a regret of 0."""
        model, activity = self._model, self._activity
        if model.parameters:
            optimality = optimality_of(activity, budget)
        else:
            optimality = Optimality(activity, Cone(system_of_moves(model, activity.active)), budget)
        if isinstance(found := optimality.decide(method), Proved):
            self._robust = found.steps if model.parameters else [{"ties": [], "steps": found.steps}]
        elif found is not None:
            self._offer(along(model, self._point, found, self._budget))

    def _offer(self, scenario: Scenario) -> None:
        if scenario.beats(self.scenario):
            self.scenario = scenario

    def _advance(self, node: Node[Box], part: RegretPart, work: Iterator[Move | None], working: Working) -> None:
        nodes, move = part.tree.nodes, next(work, None)
        self._steps, self._nodes = self._steps + 1, self._nodes + part.tree.nodes - nodes
        node.size = part.tree.size + 3 * self._entries * (node.depth > 0) // 2
        if (bound := part.tree.bound) is not None:
            node.improve(Bound(bound, part))
        if move is not None:
            for scenario in scenarios(self._model, self._point, move, part.box, self._aim().incumbent, working()):
                self._offer(scenario)
            lower, cutoff = self._aim()
            if self.scenario.loss is not None and (move.gain is None or move.gain > cutoff):
                part.exceeded_by(move, lower)
        if part.beyond is not None and part.is_spent(self._aim().cutoff):
            self._divide(node, part.tied.disagreeing(part.beyond.values))

    def _divide(self, node: Node[Box], disagreeing: set[int]) -> None:
        boxes.check_size(self._tree)
        in_rows = (k for k, parameter in enumerate(self._model.parameters) if rows_moved(parameter))
        weights = {k: _DISAGREEING if k in disagreeing else 1 for k in in_rows}
        if (division := boxes.bisection(self._model.box, node.subproblem, weights)) is None:
            raise LimitReached("dividing the parameters' ranges did not settle it")
        node.branch(division, *node.subproblem.divided(*division))

    def _report(self) -> None:
        lower, upper = readable_down(self.scenario.loss or ZERO, 5), self.upper
        ends = f"at least {lower}" if upper is None else f"between {lower} and {readable_up(upper, 5)}"
        nodes = self._nodes + self._tree.nodes
        self._status = f"the regret is {ends}" + f", {nodes:,} nodes" * (nodes > 1)
        self._budget.report(self._status)
