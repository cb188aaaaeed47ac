"""The lower end: a search for the rival that gains most.

The gain is convex in the move, so the search alternates: the signs of a move choose the worst data, and those data
choose the best rival. Fixing a pair's sign to + gives the data of its rise to both directions, so the LP is the
system's with the fall at zero and the rise free to go negative. Every solution of it is a rival.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import Basis, LinearProgram, Outcome
from exactlp.model.rational import ZERO, approx_float
from exactlp.robust.regret.halves import Halves
from exactlp.robust.regret.relaxation import Ends, Move, program, value_of

_ROUNDS = 12
_PATIENCE = 2  # rounds without a better rival

Signs = frozenset[int]  # the uncertain pairs that fall


class RivalSearch:
    def __init__(self, halves: Halves) -> None:
        self.halves = halves
        self._random = random.Random(0)
        self._seen: set[Signs] = set()
        self._basis: Basis | None = None
        self.best: Signs = frozenset()
        self._best_gain = -1.0

    def program(self, falls: Signs, *, rays: bool = False) -> LinearProgram:
        halves = self.halves
        upper: Ends = [halves.limits[k].room if k in halves.limits else None for k in range(len(halves.moves))]
        lower: Ends = [ZERO] * len(upper)
        for pair in halves.pairs:
            used, idle = (pair + 1, pair) if pair in falls else (pair, pair + 1)
            lower[used] = None if (limit := upper[idle]) is None else -limit
            upper[idle] = ZERO
        return program(halves.rows, halves.gain, lower, upper, rays=rays)

    def solve(self, falls: Signs, budget: Budget) -> tuple[float, Sequence[float]] | None:
        """The gain, which may be infinite, and the halves. None if these signs admit no rival."""
        outcome = decide(self.program(falls), budget, self._basis)
        self._basis = outcome.basis
        if outcome.status == "infeasible":
            return None
        gain = float("inf") if outcome.ray else min(approx_float(value_of(self.halves.gain, outcome.x)), 1e300)
        return gain, [approx_float(value) for value in outcome.x]

    def exactly(self, falls: Signs, endless: bool, budget: Budget) -> Move | None:
        """The best move for these signs, which `solve` has seen."""
        return self.move(decide(self.program(falls), budget, self._basis))

    def move(self, outcome: Outcome) -> Move | None:
        if outcome.status == "infeasible":
            return None
        return Move(self.halves.net(outcome.ray), None) if outcome.ray else self.rival(outcome.x)

    def rival(self, z: list[fmpq]) -> Move:
        z = list(z)
        for half, other in self.halves.partner.items():
            if z[half] < 0:  # the worst cost for the other direction can only gain more
                z[half], z[other] = ZERO, -z[half]
        return Move(self.halves.net(z), value_of(self.halves.gain, z))

    def descend(self, falls: Signs, budget: Budget) -> None:
        """Alternate from these signs. A pair that stays where it is tries its other sign."""
        reached, patience = -1.0, _PATIENCE
        for _ in range(_ROUNDS):
            if falls in self._seen or self._best_gain == float("inf"):
                return
            self._seen.add(falls)
            if (found := self.solve(falls, budget)) is None:
                return
            gain, z = found
            if gain > self._best_gain:
                self.best, self._best_gain = falls, gain
            patience = _PATIENCE if gain > reached * (1 + 1e-9) else patience - 1
            if not patience:
                return
            reached = gain
            falls = frozenset(
                pair
                for pair in self.halves.uncertain_pairs
                if z[pair + 1] > z[pair] or (z[pair + 1] == z[pair] and pair not in falls)
            )

    def wander(self, starts: int, budget: Budget) -> None:
        """Descend from random signs, and from the best ones with some of them turned."""
        pairs = self.halves.uncertain_pairs
        for start in range(starts):
            share = (0.5, 0.2, 0.08)[start % 3]
            self.descend(self.best ^ {pair for pair in pairs if self._random.random() < share}, budget)

    def better_than(self, gain: fmpq, budget: Budget) -> Move | None:
        """The best move so far, made exact, if it gains more."""
        if self._best_gain <= approx_float(gain) * (1 + 1e-10):
            return None
        move = self.exactly(self.best, self._best_gain == float("inf"), budget)
        self._best_gain = approx_float(gain)  # so a guess that fails is not tried again
        if move is None or (move.gain is not None and move.gain <= gain):
            return None
        self._best_gain = float("inf") if move.gain is None else min(approx_float(move.gain), 1e300)
        return move
