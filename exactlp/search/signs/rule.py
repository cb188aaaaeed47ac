"""Branching on signs: solve a node's LP, and split the pair whose two halves gain most by both being positive."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from flint import fmpq

from exactlp.budget import Budget
from exactlp.search.inequalities import Inequality, Relaxation, adopt
from exactlp.search.node_lp import Infeasible, NodeLP, NodeSolution, as_double, lowered, node_lp
from exactlp.search.signs import tightening
from exactlp.search.signs.scope import SignScope
from exactlp.search.signs.system import Move, SignSystem
from exactlp.search.tree import Node


class Aim(NamedTuple):
    incumbent: fmpq  # the gain of the best move so far
    cutoff: fmpq  # at least that


class Heuristic(Protocol):
    def restart(self) -> None: ...

    def near(self, solution: NodeSolution, incumbent: fmpq, budget: Budget) -> Move | None:
        """A move that beats the incumbent. It sees every solution that is no move, and decides how often to try."""


class SignRule:
    """With `tightens`, a node is tightened for as long as that pays, and only then split."""

    def __init__(
        self,
        system: SignSystem,
        relaxation: Relaxation,
        heuristic: Heuristic | None = None,
        *,
        task_size: int = 1,
        tightens: bool = False,
    ) -> None:
        self.system, self.relaxation, self.heuristic = system, relaxation, heuristic
        self.task_size, self._tightens = task_size, tightens
        self._lp: NodeLP | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_lp": None}

    def lp(self, budget: Budget) -> NodeLP:
        self._lp = self._lp or node_lp(self.relaxation, budget)
        return self._lp

    def use_cuts(self, cuts: Sequence[Inequality], budget: Budget) -> None:
        """At every node, from now on."""
        self._lp = self.lp(budget).with_cuts(cuts)
        self.relaxation = self._lp.relaxation

    def restart(self) -> None:
        for part in (self._lp, self.heuristic):
            if part is not None:
                part.restart()

    def visit(self, node: Node[SignScope], aim: Aim, budget: Budget) -> Move | None:
        move = self.move_from(node, self.solve(node, aim, budget), aim, budget)
        self.advance(node, aim)
        return move

    def solve(self, node: Node[SignScope], aim: Aim, budget: Budget) -> NodeSolution:
        """Tighten the batch that is due, and bound the node. A limit that strikes leaves it as it was."""
        lp, scope = self.lp(budget), node.subproblem
        if scope.batch:
            scope = tightening.tightened(self.system, lp, scope, aim.cutoff, budget)
        solution, scope.violations = self._solved(lp, scope, aim, budget)
        scope.start = solution.basis
        adopt(node, scope)
        if (bound := solution.bound) is not None:
            node.size += bound.evidence.size
            node.improve(
                bound if scope.valid_from is None else bound._replace(value=max(bound.value, scope.valid_from))
            )
        return solution

    def move_from(self, node: Node[SignScope], solution: NodeSolution, aim: Aim, budget: Budget) -> Move | None:
        """One that beats the incumbent: the node's solution itself, or what the heuristic makes of it."""
        gain = solution.bound and solution.bound.value
        if gain is not None and gain <= aim.incumbent:
            return None
        if solution.basis is not None and not node.subproblem.violations:
            return Move(self.system.net(solution.z), gain)
        return self.heuristic.near(solution, aim.incumbent, budget) if self.heuristic else None

    def _solved(self, lp: NodeLP, scope: SignScope, aim: Aim, budget: Budget) -> tuple[NodeSolution, dict[int, float]]:
        solution = lp.solve(scope, aim.cutoff, budget)
        if isinstance(solution, NodeSolution) and solution.basis is None:
            if solution.bound is not None and solution.bound.value <= aim.cutoff:
                return solution, {}
            if violations := self._violations(solution):
                return solution, violations
            solution = lp.solve_exactly(scope, budget)
        if isinstance(solution, Infeasible):  # the proof's leaf must rule out the rays too
            infeasible, solution = solution, lp.over_rays(scope, budget)
            if solution.bound is not None:
                return solution._replace(bound=lowered(solution.bound, infeasible, aim.incumbent)), {}
        return solution, self._violations(solution)

    @cached_property
    def _halves(self) -> list[tuple[int, int]]:
        return [(pair, self.system.fall(pair)) for pair in self.system.uncertain_pairs]

    def _violations(self, solution: NodeSolution) -> dict[int, float]:
        """The harmonic mean of a pair's halves, times what they gain together."""
        z, price, worth = solution.z, solution.price, {}
        for rise, fall in self._halves:
            if z[rise] and z[fall]:
                worth[rise] = max(0.0, as_double((price(rise) + price(fall)) / (1 / z[rise] + 1 / z[fall])))
        return worth

    def advance(self, node: Node[SignScope], aim: Aim) -> None:
        """After `solve`, choose the node's next batch to tighten, or else split it."""
        scope = node.subproblem
        if (
            node.within(aim.cutoff)
            or not scope.violations
            or (self._tightens and tightening.choose_batch(node, aim.cutoff))
        ):
            return
        self.branch(node, max(scope.violations, key=scope.violations.__getitem__))

    def branch(self, node: Node[SignScope], pair: int) -> None:
        """First the case that the pair does not fall, as in the proof."""
        scope = node.subproblem
        scope.violations = {}
        fresh = {"tried": frozenset(), "splits_left": scope.splits_left - 1}
        node.branch(pair, *(scope.child(zero=scope.zero | {half}, **fresh) for half in (self.system.fall(pair), pair)))
