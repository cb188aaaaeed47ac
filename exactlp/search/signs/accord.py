"""A heuristic for the move that gains most (Rohn's sign accord).

The gain is convex in the move, so the search alternates: the signs of a move choose the worst data, and those data
choose the best move. Fixing a pair's sign to + gives the data of its rise to both directions, so the LP is the
relaxation's with the fall at zero and the rise free to go negative. Every solution of it is a move.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import Basis, LinearProgram, Outcome
from exactlp.model.rational import ZERO, approx_float
from exactlp.model.vectors import dot
from exactlp.search.inequalities import Relaxation
from exactlp.search.node_lp import Ends, Solution, program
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
        self._basis: Basis | None = None
        self._best: Signs = frozenset()
        self._best_gain = -1.0
        self._visits = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.system, self.relaxation)

    def program(self, falls: Signs, *, rays: bool = False) -> LinearProgram:
        system, limits = self.system, self.relaxation.limits
        upper: Ends = [limits[k].rhs if k in limits else None for k in range(system.halves)]
        lower: Ends = [ZERO] * len(upper)
        for pair in range(system.pairs):
            used, idle = (system.fall(pair), pair) if pair in falls else (pair, system.fall(pair))
            lower[used] = None if (limit := upper[idle]) is None else -limit
            upper[idle] = ZERO
        return program(self.relaxation.rows, system.gain, lower, upper, rays=rays)

    def approx_best(self, falls: Signs, budget: Budget) -> tuple[float, Sequence[Any]] | None:
        """The gain, which may be infinite, and the halves. None if these signs admit no move."""
        outcome = decide(self.program(falls), budget, self._basis)
        self._basis = outcome.basis
        if outcome.status == "infeasible":
            return None
        return math.inf if outcome.ray else min(approx_float(dot(self.system.gain, outcome.x)), 1e300), outcome.x

    def exactly(self, falls: Signs, unbounded: bool, budget: Budget) -> Move | None:
        """The best move for these signs, which `approx_best` has seen."""
        return self.move_of(decide(self.program(falls), budget, self._basis))

    def move_of(self, outcome: Outcome) -> Move | None:
        if outcome.status == "infeasible":
            return None
        return Move(self.system.net(outcome.ray), None) if outcome.ray else self.move_at(outcome.x)

    def move_at(self, z: list[fmpq]) -> Move:
        z = list(z)
        for half, value in enumerate(z):
            if value < 0 and (other := self.system.other(half)) is not None:
                z[half], z[other] = ZERO, -value  # the worst cost for that direction can only gain more
        return Move(self.system.net(z), dot(self.system.gain, z))

    def descend(self, falls: Signs, budget: Budget) -> None:
        """Alternate from these signs. A pair that stays where it is tries its other sign."""
        reached, patience, fall = -1.0, _PATIENCE, self.system.fall
        for _ in range(_ROUNDS):
            if falls in self._seen or self._best_gain == math.inf:
                return
            self._seen.add(falls)
            if (found := self.approx_best(falls, budget)) is None:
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
        move = self.exactly(self._best, self._best_gain == math.inf, budget)
        self._best_gain = approx_float(gain)  # so a guess that fails is not tried again
        if move is None or (move.gain is not None and move.gain <= gain):
            return None
        self._best_gain = math.inf if move.gain is None else min(approx_float(move.gain), 1e300)
        return move

    def restart(self) -> None:
        self._basis = None

    def near(self, solution: Solution, incumbent: fmpq, budget: Budget) -> Move | None:
        """From the signs of a node's solution, ever more rarely."""
        self._visits += 1
        if self._visits % (1 + int(math.sqrt(self._visits) / 3)):
            return None
        z, system = solution.z, self.system
        self.descend(frozenset(pair for pair in system.uncertain_pairs if z[system.fall(pair)] > z[pair]), budget)
        return self.better_than(incumbent, budget)


def _guided(system: SignSystem, relaxation: Relaxation) -> SignAccord:
    from exactlp.search.signs.guided_accord import GuidedSignAccord

    return GuidedSignAccord(system, relaxation)


def sign_accord(system: SignSystem, relaxation: Relaxation, budget: Budget) -> SignAccord:
    return budget.guide.ask(_guided, system, relaxation) or SignAccord(system, relaxation)
