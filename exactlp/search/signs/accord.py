"""A heuristic for the move that gains most (Rohn's sign accord).

The gain is convex in the move, so the search alternates: the signs of a move choose the worst data, and those data
choose the best move. Fixing a pair's sign to + gives the data of its rise to both directions, so the LP is the
relaxation's with the fall at zero and the rise free to go negative. Every solution of it is a move.
"""

from __future__ import annotations

import math
import random
from typing import Any

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.rational import ZERO, approx_float
from exactlp.model.vectors import dot
from exactlp.search.inequalities import Relaxation, Scope
from exactlp.search.node_lp import NodeLP, NodeSolution, node_lp
from exactlp.search.signs.system import Move, SignSystem

_ROUNDS = 12
_PATIENCE = 2  # rounds without a better move

Signs = frozenset[int]  # the uncertain pairs that fall


class SignAccord:
    """`_best` are the signs that seem to gain most of all seen, and `_best_gain` what they seem to gain."""

    def __init__(self, system: SignSystem, relaxation: Relaxation) -> None:
        self.system, self.relaxation = system, relaxation
        self._random = random.Random(0)
        self._seen: set[Signs] = set()
        self._lp: NodeLP | None = None
        self._best: Signs = frozenset()
        self._best_gain = -1.0
        self._visits = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.system, self.relaxation)

    def _scope(self, falls: Signs) -> Scope:
        system, limits = self.system, self.relaxation.limits
        idle = {system.fall(p) if p in falls else p: p if p in falls else system.fall(p) for p in range(system.pairs)}
        lower = {used: -limits[other].rhs if other in limits else None for used, other in idle.items()}
        return Scope(len(system.rows), frozenset(idle.values()), limits, lower)

    def _solver(self, budget: Budget) -> NodeLP:
        self._lp = self._lp or node_lp(self.relaxation, budget)
        return self._lp

    def _best_move(self, budget: Budget) -> Move | None:
        if (found := self._solver(budget).confirm(self._scope(self._best), budget)) is None:
            return None
        z, is_ray = list(found[0]), found[1]
        for half, value in enumerate(z):
            if value < 0 and (other := self.system.other(half)) is not None:
                z[half], z[other] = ZERO, -value  # the worst cost for that direction can only gain more
        return Move(self.system.net(z), None if is_ray else dot(self.system.gain, z))

    def descend(self, falls: Signs, budget: Budget) -> None:
        """Alternate from these signs. A pair that stays where it is tries its other sign."""
        reached, patience, fall = -1.0, _PATIENCE, self.system.fall
        for _ in range(_ROUNDS):
            if falls in self._seen or self._best_gain == math.inf:
                return
            self._seen.add(falls)
            if (found := self._solver(budget).estimate(self._scope(falls), budget)) is None:
                return
            gain, z = found
            if gain > self._best_gain:
                self._best, self._best_gain = falls, gain
            patience = _PATIENCE if gain > reached * (1 + 1e-9) else patience - 1
            if not patience:
                return
            reached = gain
            falls = frozenset(
                pair
                for pair in self.system.uncertain_pairs
                if z[fall(pair)] > z[pair] or (z[fall(pair)] == z[pair] and pair not in falls)
            )

    def wander(self, starts: int, budget: Budget) -> None:
        """Descend from random signs, and from the best ones with some of them turned."""
        pairs = self.system.uncertain_pairs
        for start in range(starts):
            share = (0.5, 0.2, 0.08)[start % 3]
            self.descend(self._best ^ {pair for pair in pairs if self._random.random() < share}, budget)

    def better_than(self, gain: fmpq, budget: Budget) -> Move | None:
        """The best move so far, made exact, if it gains more."""
        if self._best_gain <= approx_float(gain) * (1 + 1e-10):
            return None
        move = self._best_move(budget)
        self._best_gain = approx_float(gain)  # so a guess that fails is not tried again
        if move is None or (move.gain is not None and move.gain <= gain):
            return None
        self._best_gain = math.inf if move.gain is None else min(approx_float(move.gain), 1e300)
        return move

    def restart(self) -> None:
        self._lp = None

    def near(self, solution: NodeSolution, incumbent: fmpq, budget: Budget) -> Move | None:
        """From the signs of a node's solution, ever more rarely."""
        self._visits += 1
        if self._visits % (1 + int(math.sqrt(self._visits) / 3)):
            return None
        z, system = solution.z, self.system
        self.descend(frozenset(pair for pair in system.uncertain_pairs if z[system.fall(pair)] > z[pair]), budget)
        return self.better_than(incumbent, budget)
