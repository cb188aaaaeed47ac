"""One box of the parameters' ranges, with its tree on signs. A model without parameters has one part.

In a box each term of a parameter has its own copy, so the tree bounds more than the regret. Once a solution is seen
to gain more than the cutoff, no work on that tree can close it. It gets a fair bound, and then the box is divided.
"""

from __future__ import annotations

from collections.abc import Callable, Generator

from flint import fmpq

from exactlp.model.rational import ZERO, round_up
from exactlp.proofs.encoding import Json
from exactlp.robust.feasibility import Activity
from exactlp.robust.parametric.ties import tie
from exactlp.robust.regret.cuts import rounds_of_cuts
from exactlp.robust.regret.system import regret_system
from exactlp.search.anytime import Working
from exactlp.search.driver import Driver
from exactlp.search.signs.rule import Aim, SignRule
from exactlp.search.signs.sign_accord import SignAccord
from exactlp.search.signs.system import Move, SignSystem
from exactlp.search.signs.tightening import with_bounds
from exactlp.search.signs.writing import written
from exactlp.search.tree import Node, Tree

_STARTS = 9  # of the search for rivals


class RegretPart:
    def __init__(self, activity: Activity) -> None:
        self.box, self._layout = activity.model.box, regret_system(activity)
        self.tied = tie(self._layout.model)
        self.system = SignSystem(self.tied.model.loosened(self.box), scale=self._layout.scale)
        self.relaxation, root = with_bounds(self.system, self._layout.gain_row)
        self.tree = Tree(Node(root, size=sum(cut.size for cut in root.cuts)), "best first")
        self.searched = False  # for rivals
        self.beyond: Move | None = None  # a solution that exceeds the cutoff, and is no scenario
        self._enough = ZERO  # the bound at which the tree then stops

    def exceeded_by(self, move: Move, lower: fmpq) -> None:
        """The tree now needs to get only as close to this solution as that is to the lower end."""
        self.beyond = move
        if move.gain is not None:
            self._enough = max(self._enough, round_up(2 * move.gain - lower, 12))

    def is_spent(self, cutoff: fmpq) -> bool:
        """Whether only a division can bring the part under the cutoff."""
        if self.beyond is not None and self.beyond.gain is None:
            return True
        return (upper := self.tree.bound) is not None and cutoff < upper <= self._enough

    def step(self, bound: fmpq) -> Json:
        return {"ties": self.tied.ties, "steps": written(self.system, self.tree.root, bound)}

    def work(self, overall: Callable[[], Aim], working: Working, is_whole: bool) -> Generator[Move | None, None, None]:
        """The root first, and then the tree. Each piece may give a solution that gains more than the lower end."""

        def aim() -> Aim:
            lower, cutoff = overall()
            return Aim(max(lower, (self.beyond and self.beyond.gain) or ZERO), max(cutoff, self._enough))

        rule, (root,) = SignRule(self.system, self.relaxation, tightens=True), self.tree.take()
        solution = rule.solve(root, aim(), working())
        yield rule.move_from(root, solution, aim(), working())
        accord = SignAccord(self.system, self.relaxation)
        yield accord.near(solution, aim().incumbent, working())
        while root.bound is None and not root.subproblem.tried.issuperset(root.subproblem.violations):
            rule.advance(root, aim())  # tightening may stop the ray
            yield rule.move_from(root, rule.solve(root, aim(), working()), aim(), working())
        if is_whole:
            accord.wander(_STARTS, working())
            self.searched = True
            yield accord.better_than(aim().incumbent, working())
        rule.heuristic = accord
        for _ in rounds_of_cuts(self._layout, rule, root, working):
            yield rule.move_from(root, rule.solve(root, aim(), working()), aim(), working())
        rule.advance(root, aim())
        self.tree.put((root,))
        yield from Driver(self.tree, rule, aim).run(working, spread=is_whole)
