"""A cone on the search engine: branch and bound over the signs of the pairs, with the cutoff 0.

    maximise  gain·z - cap·t   subject to   each row and lemma·z <= 0,   weight·z + t = 1,   z, t >= 0

With one half of every pair fixed, this is the paper's system (4). The column t keeps the LP feasible.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp import checker
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.binary import power
from exactlp.model.rational import ONE, ZERO
from exactlp.robust.cone.cone import Cone, Proved, Refuted, normalised
from exactlp.robust.cone.lemmas import root_with
from exactlp.search.driver import Driver
from exactlp.search.inequalities import UNSTATED, Cut, Inequality, Relaxation
from exactlp.search.signs.rule import Aim, SignRule
from exactlp.search.signs.scope import SignScope
from exactlp.search.signs.sign_accord import SignAccord
from exactlp.search.signs.system import Move
from exactlp.search.signs.writing import written
from exactlp.search.tree import Node, Tree

if TYPE_CHECKING:
    from exactlp.robust.cone.approx_cone import ApproxCone

TASK_SIZE = 100  # a cold start costs about ten visits; longer tasks leave workers idle
NO_GAIN = Aim(ZERO, ZERO)
_BYTES_A_NUMBER = 16


def relaxation_of(cone: Cone, approx: ApproxCone | None) -> Relaxation:
    """With doubles at hand, the weights and the cap are 1 in their units."""
    weights, cap = [ONE] * cone.columns, ONE
    if approx is not None:
        weights, cap = [power(-e) for e in approx.column_exponent.tolist()], power(-approx.cost_exponent)
    norm = Inequality(UNSTATED, dict(enumerate([*weights, *weights[: cone.pairs], ONE])), ONE, equation=True)
    return Relaxation(cone.halves + 1, cone.gain | {cone.halves: -cap}, cone.inequalities, norm=norm)


class ConeAccord(SignAccord):
    """Any gain decides, and most descents find none, so they are short and rare."""

    rounds, patience = 4, 1

    def is_due(self) -> bool:
        return self.visits % 25 == 1

    def improving(self, budget: Budget) -> list[fmpq] | None:
        """The direction that the descents so far have met, if it is one."""
        move = self.better_than(ZERO, budget)
        return None if move is None else normalised(move.values)


class _Enumeration(SignRule):
    """It splits every pair before it solves anything, which gives the paper's systems (4)."""

    def visit(self, node: Node[SignScope], aim: Aim, budget: Budget) -> Move | None:
        if node.depth == self.system.pairs:
            return super().visit(node, aim, budget)
        self.branch(node, node.depth)
        return None


class ConeTree:
    def __init__(self, accord: ConeAccord, lemmas: Sequence[Cut], method: str, budget: Budget) -> None:
        self._cone, self._method, self._budget = accord.system, method, budget
        relaxation = accord.relaxation._replace(cuts=[lemma.inequality for lemma in lemmas])
        rule = _Enumeration if method == "enumerate" else SignRule
        self._rule = rule(self._cone, relaxation, accord, task_size=TASK_SIZE)
        self._tree = Tree(root_with(self._cone, lemmas), "depth first")
        self._closed = "0.0% of the tree closed"

    def _show(self, share: float) -> None:
        self._closed = f"{math.floor(1000 * share) / 10}% of the tree closed"
        self._budget.report(f"{self._closed}, {self._tree.nodes:,} nodes")

    def _proved(self) -> Proved:
        return Proved(self._method, written(self._cone, self._tree.root, ZERO))

    def at_root(self) -> Proved | None:
        """The proof, if it needs no split."""
        root = self._tree.root
        self._rule.solve(root, NO_GAIN, self._budget)
        return self._proved() if root.within(ZERO) else None

    def advance(self, tasks: int | None = None) -> Proved | Refuted | None:
        """Go on until the tree is decided, or None after so many tasks."""
        driver = Driver(self._tree, self._rule, lambda: NO_GAIN, self._show)
        run = driver.run(lambda: self._budget, spread=tasks is None)
        try:
            for move in itertools.islice(run, tasks):
                if move is not None:
                    return Refuted(self._method, normalised(move.values))
                if self._tree.size * _BYTES_A_NUMBER > checker.MAX_BYTES:
                    raise LimitReached("the proof outgrew the checker's size limit")
        except LimitReached as limit:
            limit.known = f" with {self._closed} and no counterexample found"
            raise
        finally:
            run.close()
        return None if len(self._tree) else self._proved()
