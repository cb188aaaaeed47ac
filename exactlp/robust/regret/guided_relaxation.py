"""The LP of a case, solved in doubles from the last basis, with its duals rounded to short numbers.

The goal is raised by a margin on every half, so that the rounded weights still cover the true goal. That is impossible
on the *rigid* halves, those of the rays that gain nothing: there the weights are corrected exactly. Sums in doubles
decide a sign only beyond their error bound. Whatever fails here, ties above all, goes to the exact solver.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.linear.guide import Floats
from exactlp.linear.program import Sparse, transpose
from exactlp.model.rational import ONE, ZERO, approx_float, exact_double, round_up
from exactlp.robust.cone.approx_cone import power
from exactlp.robust.regret.approx_program import TOLERANCE, ApproxProgram
from exactlp.robust.regret.cancelling import cancelling
from exactlp.robust.regret.case import Case, Weights
from exactlp.robust.regret.halves import Fact, Halves
from exactlp.robust.regret.relaxation import Bound, Move, Relaxation, Solved, solved_from, value_of

_MARGINS = (2.0**-26, 2.0**-20)
_BITS = 36  # of a weight, after the point
_ORDINARY_BITS = 200  # numbers from 2^-200 to 2^200 keep their relative precision in these sums
_NOISE = 1e-7
_PATIENCE = 2  # more failures than successes, after which rounding is given up


def _ordinary(value: fmpq) -> bool:
    return abs(value.p.bit_length() - value.q.bit_length()) < _ORDINARY_BITS


class GuidedRelaxation(Relaxation):
    def __init__(self, halves: Halves, cuts: Sequence[Fact]) -> None:
        super().__init__(halves, cuts)
        self._pairs = np.array(halves.uncertain_pairs, dtype=np.int32)
        # A pair without a secant has a row that bounds nothing.
        idle = [Fact(-1, {p: ONE, p + 1: ONE}, ZERO) for p in halves.uncertain_pairs]
        self._facts = [*self.fixed, *idle, halves.cutoff]
        self.approx = approx = ApproxProgram(halves, self._facts)
        self._first_entry = np.searchsorted(approx.row, np.arange(len(self._facts)))
        for index in range(len(self.fixed), len(self._facts)):
            self._set_room(index, math.inf)
        self._limits: dict[int, Fact] = {}
        self._secants: dict[int, Fact] = {}
        self._limit = np.full(len(halves.moves), np.inf)
        self._row_of = {p: len(self.fixed) + index for index, p in enumerate(halves.uncertain_pairs)}
        self._gain = approx.scaled_goal(halves.gain)
        self._rigid = np.zeros(len(halves.moves), dtype=bool)
        self._rigid_in: Case | None = None
        self._bounded = False  # whether the last case was, and `_rigid` is of such a case
        self._successes = self._failures = 0  # of rounding
        numbers = (value for fact in self._facts for value in (*fact.terms.values(), fact.room))
        self._ordinary = all(map(_ordinary, numbers))
        self._z: Floats = np.zeros(len(halves.moves))  # the last solution

    @property
    def rigid(self) -> list[int]:
        return np.flatnonzero(self._rigid).tolist()

    # ---- Keeping the LP in doubles equal to the case.

    def _set_room(self, index: int, room: float) -> None:
        if room != self.approx.room[index]:
            self.approx.room[index] = room
            self.approx.guide.set_sides(index, -math.inf, room)

    def _set_secant(self, pair: int, secant: Fact) -> None:
        approx, index = self.approx, self._row_of[pair]
        self._facts[index] = secant
        largest = max(secant.terms.values())
        shift = largest.q.bit_length() - largest.p.bit_length()
        approx.exponent[index], scale = shift - approx.unit[pair], power(shift)
        for offset in (0, 1):
            approx.value[self._first_entry[index] + offset] = value = approx_float(secant.terms[pair + offset] * scale)
            approx.guide.set_entry(index, pair + offset, value)
        self._set_room(index, approx_float(secant.room * power(approx.exponent[index])))

    def _load(self, case: Case, cutoff: fmpq | None) -> None:
        approx = self.approx
        for half in self._limits.keys() - case.limits.keys():
            self._limit[half] = math.inf
        for half, limit in case.limits.items():
            if self._limits.get(half) is not limit:
                self._limit[half] = approx_float(limit.room * power(-approx.unit[half]))
        for pair in self._secants.keys() - case.secants.keys():
            self._set_room(self._row_of[pair], math.inf)
        for pair, secant in case.secants.items():
            if (known := self._secants.get(pair)) is not secant and known != secant:
                self._set_secant(pair, secant)
        self._limits, self._secants = dict(case.limits), dict(case.secants)
        upper = self._limit.copy()
        upper[list(case.zero)] = 0
        approx.set_bounds(approx.lower, upper)
        self._set_room(len(self._facts) - 1, self._cutoff_room(cutoff))

    def _cutoff_room(self, cutoff: fmpq | None) -> float:
        return math.inf if cutoff is None else -approx_float(cutoff * power(self.approx.exponent[-1]))

    # ---- Solving.

    def greatest_gain(self, case: Case, cutoff: fmpq, budget: Budget) -> Solved:
        self._load(case, None)
        approx, (goal, exponent) = self.approx, self._gain
        exact = partial(self.program, case, self.halves.gain, None)
        if not self._bounded and (ray := self._ray(case, budget)):  # far cheaper than an LP that has no optimum
            return ray
        if not self._bounded and approx.maximise(goal, exact, budget) == "optimal":
            self._bounded = True
            self._find_rigid(case, budget)
        if self._bounded:
            solved = self._rounded(case, self.halves.gain, None, budget)
            if solved is not None and solved.bound is not None:
                excess = math.ldexp(float(goal @ self._z), -exponent) - approx_float(cutoff)
                blur = _NOISE * math.ldexp(float(np.abs(goal) @ self._z), -exponent)
                if solved.bound.value <= cutoff or (solved.overlaps and excess > blur):
                    return solved
            if approx.maximise(goal, exact, budget, primal=True) == "optimal":
                self._failures += solved is None
                self._bounded = solved is not None  # this case may have other rays
                return self.exactly(case, self.halves.gain, None, approx.guide.basis(), budget)
        self._bounded = False
        return self._ray(case, budget) or self.exactly(case, self.halves.gain, None, None, budget)

    def greatest(self, case: Case, goal: Sparse, cutoff: fmpq, budget: Budget) -> Solved | None:
        self._load(case, cutoff)
        if self._bounded:
            return self._rounded(case, goal, cutoff, budget)
        # Any bound may be the one that stops a ray, so it is worth an exact solve.
        approx, exact = self.approx, partial(self.program, case, goal, cutoff)
        if approx.maximise(approx.scaled_goal(goal)[0], exact, budget, primal=True) != "optimal":
            return None
        proposed = approx.guide.basis()
        if self._rigid_in is not case:
            self._find_rigid(case, budget)
        return self._rounded(case, goal, cutoff, budget) or self.exactly(case, goal, cutoff, proposed, budget)

    def _ray(self, case: Case, budget: Budget) -> Solved | None:
        """A ray that gains. One that overlaps picks the pair to split, which needs no proof."""
        guide = self.approx.rays(self._gain[0])
        if guide.solve(budget) != "optimal" or guide.value() > -_NOISE:
            return None
        self._z, y = guide.solution()
        if (solved := self._solved(None, np.abs(y), 0)).overlaps:
            return solved
        z = solved_from(self.program(case, self.halves.gain, None, rays=True), guide.basis(), budget).x
        if value_of(self.halves.gain, z) <= 0:
            return None
        overlaps = self._overlaps(z, {})
        return Solved(None, solved.z, overlaps, None if overlaps else Move(self.halves.net(z), None))

    def _find_rigid(self, case: Case, budget: Budget) -> None:
        """Mark the halves of the rays that lose nothing."""
        cutoff_room, self.approx.room[-1] = self.approx.room[-1], 0.0
        guide = self.approx.rays(self._gain[0])
        self.approx.room[-1] = cutoff_room
        self._rigid, self._rigid_in = np.zeros(len(self._rigid), dtype=bool), case
        while True:
            guide.set_cost(-(~self._rigid).astype(float))
            if guide.solve(budget) != "optimal" or not (found := guide.solution()[0] > TOLERANCE)[~self._rigid].any():
                return
            self._rigid |= found

    def _rounded(self, case: Case, exact_goal: Sparse, cutoff: fmpq | None, budget: Budget) -> Solved | None:
        approx, exact = self.approx, partial(self.program, case, exact_goal, cutoff)
        goal, exponent = self._gain if cutoff is None else approx.scaled_goal(exact_goal)
        for margin in _MARGINS if self._ordinary and self._failures <= _PATIENCE + self._successes else ():
            if approx.maximise(goal + margin * ~self._rigid, exact, budget, primal=cutoff is not None) != "optimal":
                return None
            self._z, y = approx.guide.solution()
            y = np.where(approx.is_equation, -y, np.maximum(-y, 0)) * np.isfinite(approx.room)
            y = np.ldexp(np.rint(np.ldexp(y, _BITS)), -_BITS)
            if (bound := self._bound(case, exact_goal, goal, exponent, y, budget)) is not None:
                self._successes += 1
                return self._solved(bound, y, exponent)
            budget.spent["failed roundings"] += 1
        return None

    def _solved(self, bound: Bound | None, y: Floats, exponent: int) -> Solved:
        approx, z, pairs = self.approx, self._z, self._pairs
        of_system = np.where(np.arange(len(y)) < len(self.halves.rows), y, 0)
        price = self._gain[0] - np.bincount(approx.column, of_system[approx.row] * approx.value, len(z))
        both = np.minimum(z[pairs], z[pairs + 1])
        worth = np.ldexp(both * np.maximum(price[pairs] + price[pairs + 1], 0), -exponent)
        chosen = both > TOLERANCE
        return Solved(
            bound, np.ldexp(z, approx.unit).tolist(), dict(zip(pairs[chosen].tolist(), worth[chosen].tolist()))
        )

    # ---- From duals in doubles to a proof.

    def _surplus(self, goal: Floats, y: Floats) -> tuple[Floats, Floats]:
        """yᵀA - goal by half, and a bound on its error."""
        approx = self.approx
        products = y[approx.row] * approx.value
        sizes = np.bincount(approx.column, np.abs(products), len(goal)) + np.abs(goal)
        return np.bincount(approx.column, products, len(goal)) - goal, np.ldexp(sizes * (self._lengths + 4), -52)

    @cached_property
    def _lengths(self) -> NDArray[np.intp]:
        return np.bincount(self.approx.column, minlength=len(self.halves.moves))

    @cached_property
    def _fixed_columns(self) -> list[Sparse]:
        return transpose([fact.terms for fact in self.fixed], len(self.halves.moves))

    def _corrected(self, halves: list[int], goal: Sparse, exponent: int, y: Floats, budget: Budget) -> Sparse | None:
        """Changes to the scaled weights after which they cover the goal on these halves, which have no secant."""
        approx, last = self.approx, len(y) - 1
        columns, lacks = [], []
        for half in halves:
            column = self._fixed_columns[half] | {last: self.halves.cutoff.terms.get(half, ZERO)}
            column = {i: a * power(approx.exponent[i]) for i, a in column.items() if a and y[i]}
            columns.append(column)
            covered = sum((a * exact_double(y[i]) for i, a in column.items()), ZERO)
            lacks.append(goal.get(half, ZERO) * power(exponent) - covered)
        if all(lack <= 0 for lack in lacks):
            return {}
        change = cancelling(columns, lacks, budget)
        if change is None or any(not approx.is_equation[i] and exact_double(y[i]) + v < 0 for i, v in change.items()):
            return None
        return change

    def _bound(
        self, case: Case, exact_goal: Sparse, goal: Floats, exponent: int, y: Floats, budget: Budget
    ) -> Bound | None:
        approx = self.approx
        surplus, error = self._surplus(goal, y)
        unlimited = np.isinf(approx.upper)
        doubtful = unlimited & (error > 0) & (surplus < error + self._rigid * TOLERANCE)
        if (doubtful & (surplus < -_MARGINS[0])).any():
            return None
        change = self._corrected(np.flatnonzero(doubtful).tolist(), exact_goal, exponent, y, budget)
        if change is None:
            return None
        whole = np.ldexp(y, _BITS)
        if change:
            y = y.copy()
            for i, delta in change.items():
                y[i] = approx_float(exact_double(y[i]) + delta)
            surplus, error = self._surplus(goal, y)
            if (unlimited & ~doubtful & (surplus < error)).any():
                return None
        lack = np.where(unlimited, 0, np.maximum(error - surplus, 0))
        lack[list(case.zero)] = 0
        on_limits = np.ceil(np.ldexp(lack, _BITS))
        rows, limited = np.flatnonzero(whole), np.flatnonzero(on_limits)
        parts = np.concatenate(
            [y[rows] * approx.room[rows], np.ldexp(on_limits[limited], -_BITS) * self._limit[limited]]
        )
        value = float(parts.sum() + np.abs(parts).sum() * (len(parts) + 4) * 2.0**-52)
        if not math.isfinite(value) or not all(_ordinary(case.limits[half].room) for half in limited.tolist()):
            return None
        # Back to the facts' own units, as whole numbers over one power of two.
        positions = [self._facts[i].position for i in rows.tolist()]
        positions += [case.limits[half].position for half in limited.tolist()]
        shifts = np.concatenate([approx.exponent[rows], -approx.unit[limited]]) - exponent - _BITS
        least = min(int(shifts.min(initial=0)), 0)
        numbers = np.concatenate([whole[rows], on_limits[limited]]).tolist()
        weights = {p: int(w) << shift for p, w, shift in zip(positions, numbers, (shifts - least).tolist())}
        for i, delta in change.items():
            weights[self._facts[i].position] += delta * power(approx.exponent[i] - exponent - least)
        return Bound(round_up(exact_double(value) * power(-exponent), 9), Weights(weights, 1 << -least))
