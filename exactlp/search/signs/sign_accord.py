"""A heuristic for the move that gains most (Rohn's sign accord).

The gain is convex in the move, so the search alternates: the signs of a move choose the worst data, and those data
choose the best move. Fixing a pair's sign to + gives the data of its rise to both directions, so the LP is the
relaxation's with the fall at zero and the rise free to go negative. Every solution of it is a move. In a cone
that would leave the norm without its hold, so there the rise stays a rise, and only idle pairs change their signs.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.rational import ZERO, approx_float
from exactlp.model.vectors import dot
from exactlp.search.inequalities import Relaxation, Scope
from exactlp.search.node_lp import NodeLP, NodeSolution, node_lp
from exactlp.search.signs.system import Move, SignSystem

Signs = frozenset[int]  # the uncertain pairs that fall


class SignAccord:
    """`_best` are the signs that seem to gain most of all seen, and `_best_gain` what they seem to gain."""

    rounds, patience = 12, 2  # of one descent: in all, and without a better move

    def __init__(self, system: SignSystem, relaxation: Relaxation) -> None:
        self.system, self.relaxation = system, relaxation
        self._lp: NodeLP | None = None
        self.restart()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.system, self.relaxation)

    def restart(self) -> None:
        self._random, self.visits = random.Random(0), 0
        self._seen: set[Signs] = set()
        self._best: Signs = frozenset()
        self._best_gain = -math.inf
        if self._lp is not None:
            self._lp.restart()

    def _scope(self, falls: Signs) -> Scope:
        system, upper, fall = self.system, self.relaxation.upper, self.system.fall
        pairs = system.uncertain_pairs if self.relaxation.norm else range(system.pairs)
        idle = {fall(pair) if pair in falls else pair: pair if pair in falls else fall(pair) for pair in pairs}
        # A half may go as far below 0 as the other one could go above it.
        lower = {} if self.relaxation.norm else {used: upper.get(other) for used, other in idle.items()}
        return Scope(len(system.rows), frozenset(idle.values()), upper, lower)

    def _solver(self, budget: Budget) -> NodeLP:
        self._lp = self._lp or node_lp(self.relaxation, budget)
        return self._lp

    def _best_move(self, budget: Budget) -> Move | None:
        if (found := self._solver(budget).confirm(self._scope(self._best), budget)) is None:
            return None
        z = list(found.z)
        for half, value in enumerate(z):
            if value < 0 and (other := self.system.other(half)) is not None:
                z[half], z[other] = ZERO, -value  # the worst cost for that direction can only gain more
        return Move(self.system.net(z), None if found.value is None else dot(self.system.gain, z))

    def descend(self, falls: Signs, budget: Budget) -> None:
        """Alternate from these signs. A pair that stays where it is tries its other sign."""
        reached, patience, fall = -math.inf, self.patience, self.system.fall
        for _ in range(self.rounds):
            if falls in self._seen or self._best_gain == math.inf:
                return
            self._seen.add(falls)
            if (found := self._solver(budget).estimate(self._scope(falls), budget)) is None:
                return
            gain, z = found
            if gain > self._best_gain:
                self._best, self._best_gain = falls, gain
            patience = self.patience if gain - reached > 1e-9 * abs(gain) else patience - 1
            if not patience:
                return
            reached = gain
            falls = frozenset(
                pair
                for pair in self.system.uncertain_pairs
                if z[fall(pair)] > z[pair] or (z[fall(pair)] == z[pair] and pair not in falls)
            )

    def descend_from(self, move: Sequence[Any], budget: Budget) -> None:
        """From the signs of a move, which may give only the first of the model's variables."""
        pairs = ((pair, self.system.moves[pair][0]) for pair in self.system.uncertain_pairs)
        self.descend(frozenset(pair for pair, j in pairs if j < len(move) and move[j] < 0), budget)

    def wander(self, starts: int, budget: Budget) -> None:
        """Descend from random signs, and from the best ones with some of them turned."""
        pairs = self.system.uncertain_pairs
        for start in range(starts):
            share = (0.5, 0.2, 0.08)[start % 3]
            self.descend(self._best ^ {pair for pair in pairs if self._random.random() < share}, budget)

    def seems_to_beat(self, gain: fmpq) -> bool:
        known = approx_float(gain)
        return self._best_gain > known + 1e-10 * abs(known)

    def better_than(self, gain: fmpq, budget: Budget) -> Move | None:
        """The best move so far, made exact, if it gains more."""
        if not self.seems_to_beat(gain):
            return None
        move = self._best_move(budget)
        self._best_gain = approx_float(gain)  # so a guess that fails is not tried again
        if move is None or (move.gain is not None and move.gain <= gain):
            return None
        self._best_gain = math.inf if move.gain is None else min(approx_float(move.gain), 1e300)
        return move

    def is_due(self) -> bool:
        """In a tree: ever more rarely."""
        return self.visits % (1 + int(math.sqrt(self.visits) / 3)) == 0

    def near(self, solution: NodeSolution, incumbent: fmpq, budget: Budget) -> Move | None:
        self.visits += 1
        if not self.is_due():
            return None
        z, system = solution.z, self.system
        self.descend(frozenset(pair for pair in system.uncertain_pairs if z[system.fall(pair)] > z[pair]), budget)
        return self.better_than(incumbent, budget)
