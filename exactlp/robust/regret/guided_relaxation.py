"""The LP of a case, solved in doubles from the last basis, with its duals rounded to short numbers.

The goal is raised by a margin on every half, so that the rounded weights still cover the true goal. That would leave
the LP without an optimum on the *rigid* halves, those of the rays that lose nothing, so they get none. Whatever fails
here, ties above all, goes to the exact solver.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.guide import Floats
from exactlp.model.rational import approx_float
from exactlp.model.vectors import Sparse
from exactlp.robust.regret.approx_case import ApproxCase
from exactlp.robust.regret.approx_program import TOLERANCE
from exactlp.robust.regret.case import Case
from exactlp.robust.regret.halves import Fact, Halves
from exactlp.robust.regret.relaxation import Bound, Move, Relaxation, Solved, solved_from, value_of
from exactlp.robust.regret.rounding import MARGINS, Goal, is_ordinary, proved_bound, rounded_duals

_NOISE = 1e-7
_PATIENCE = 2  # more failures than successes, after which rounding is given up


class GuidedRelaxation(Relaxation):
    def __init__(self, halves: Halves, cuts: Sequence[Fact]) -> None:
        super().__init__(halves, cuts)
        self._approx = approx = ApproxCase(halves, self.fixed)
        self._gain = Goal(halves.gain, *approx.scaled_goal(halves.gain))
        self._pairs = np.array(halves.uncertain_pairs, dtype=np.int32)
        self._rigid = np.zeros(len(halves.moves), dtype=bool)
        self._rigid_in: Case | None = None
        self._bounded = False  # whether the last case was, and `_rigid` is of such a case
        facts = (*approx.facts, *halves.limits.values())
        self._ordinary = all(is_ordinary(value) for fact in facts for value in (*fact.terms.values(), fact.room))
        self._credit = _PATIENCE

    @property
    def rigid(self) -> list[int]:
        return np.flatnonzero(self._rigid).tolist()

    def greatest_gain(self, case: Case, cutoff: fmpq, budget: Budget) -> Solved:
        approx, gain = self._approx, self._gain
        approx.load(case, None)
        exact = partial(self.program, case, gain.exact, None)
        if not self._bounded and (ray := self._ray(case, budget)):  # far cheaper than an LP that has no optimum
            return ray
        if not self._bounded and approx.maximise(gain.scaled, exact, budget) == "optimal":
            self._bounded = True
            self._find_rigid(case, budget)
        if self._bounded:
            solved = self._rounded(case, gain, None, budget)
            if solved is not None and self._is_clear(solved, cutoff):
                return solved
            if approx.maximise(gain.scaled, exact, budget, primal=True) == "optimal":
                self._credit -= solved is None
                self._bounded = solved is not None  # this case may have other rays
                return self.exactly(case, gain.exact, None, approx.guide.basis(), budget)
            self._bounded = False
            if ray := self._ray(case, budget):
                return ray
        return self.exactly(case, gain.exact, None, None, budget)

    def _is_clear(self, solved: Solved, cutoff: fmpq) -> bool:
        """Whether the case closes, or is plainly above the cutoff and has a pair to split."""
        if solved.bound is not None and solved.bound.value <= cutoff:
            return True
        _, goal, exponent = self._gain
        z = np.ldexp(solved.z, -self._approx.unit)
        surely = math.ldexp(float(goal @ z - _NOISE * (np.abs(goal) @ z)), -exponent)
        return bool(solved.overlaps) and surely > approx_float(cutoff)

    def greatest(self, case: Case, goal: Sparse, cutoff: fmpq, budget: Budget) -> Solved | None:
        approx = self._approx
        approx.load(case, cutoff)
        aim = Goal(goal, *approx.scaled_goal(goal))
        if self._bounded:
            return self._rounded(case, aim, cutoff, budget)
        # Any bound may be the one that stops a ray, so it is worth an exact solve.
        if approx.maximise(aim.scaled, partial(self.program, case, goal, cutoff), budget, primal=True) != "optimal":
            return None
        proposed = approx.guide.basis()
        if self._rigid_in is not case:
            self._find_rigid(case, budget)
        return self._rounded(case, aim, cutoff, budget) or self.exactly(case, goal, cutoff, proposed, budget)

    def _ray(self, case: Case, budget: Budget) -> Solved | None:
        """A ray that gains. One that overlaps picks the pair to split, which needs no proof."""
        guide = self._approx.rays(self._gain.scaled)
        if guide.solve(budget) != "optimal" or guide.value() > -_NOISE:
            return None
        approx_z, duals = guide.solution()
        if (solved := self._solved(None, approx_z, -duals, 0)).overlaps:
            return solved
        z = solved_from(self.program(case, self.halves.gain, None, rays=True), guide.basis(), budget).x
        if value_of(self.halves.gain, z) <= 0:
            return None
        overlaps = self._overlaps(z, {})
        return Solved(None, solved.z, overlaps, None if overlaps else Move(self.halves.net(z), None))

    def _find_rigid(self, case: Case, budget: Budget) -> None:
        guide = self._approx.harmless_rays()
        self._rigid, self._rigid_in = np.zeros(len(self._rigid), dtype=bool), case
        while True:
            guide.set_cost(-(~self._rigid).astype(float))
            if guide.solve(budget) != "optimal" or not (found := guide.solution()[0] > TOLERANCE)[~self._rigid].any():
                return
            self._rigid |= found

    def _rounded(self, case: Case, goal: Goal, cutoff: fmpq | None, budget: Budget) -> Solved | None:
        approx, exact = self._approx, partial(self.program, case, goal.exact, cutoff)
        for margin in MARGINS if self._ordinary and self._credit >= 0 else ():
            if approx.maximise(goal.scaled + margin * ~self._rigid, exact, budget, cutoff is not None) != "optimal":
                return None
            z, duals = approx.guide.solution()
            y = rounded_duals(approx, duals)
            if (bound := proved_bound(approx, case, goal, y, self._rigid, budget)) is not None:
                self._credit += 1
                return self._solved(bound, z, y, goal.exponent)
        return None

    def _solved(self, bound: Bound | None, z: Floats, y: Floats, exponent: int) -> Solved:
        """An overlap is worth its size times what the pair's two halves gain together, at the system's duals."""
        approx, pairs = self._approx, self._pairs
        of_system = np.where(np.arange(len(y)) < len(self.halves.rows), y, 0)
        price = self._gain.scaled - np.bincount(approx.column, of_system[approx.row] * approx.value, len(z))
        both = np.minimum(z[pairs], z[pairs + 1])
        worth = np.ldexp(both * np.maximum(price[pairs] + price[pairs + 1], 0), -exponent)
        overlaps = dict(zip(pairs[both > TOLERANCE].tolist(), worth[both > TOLERANCE].tolist()))
        return Solved(bound, np.ldexp(z, approx.unit).tolist(), overlaps)
