"""Facts in doubles, scaled by powers of two so that HiGHS's tolerances mean the same everywhere."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from exactlp.budget import Budget
from exactlp.linear.guide import FloatLP, Floats, Guess, Indices, approx_triplets, approx_vector, propose
from exactlp.linear.program import LinearProgram
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.approx_cone import unit_exponents
from exactlp.robust.regret.halves import Fact, Halves

TOLERANCE = 1e-9
_PASSES = 4
_COLD_ENTRIES = 10_000  # from here on the first basis comes from presolve and HiGHS's own scaling
_PRIMAL, _DUAL = 4, 1  # HiGHS's numbers for its simplex methods


def _means(owners: Indices, values: Floats, size: int) -> Floats:
    return np.bincount(owners, values, size) / np.maximum(np.bincount(owners, minlength=size), 1)


def _logs(values: Floats) -> Floats:
    logs: Floats = np.log2(np.clip(np.abs(values), 1e-100, 1e100))
    return logs


def half_exponents(halves: Halves) -> Indices:
    """The unit of each half: geometric means bring the entries near 1, and a typical room too."""
    columns, rows, values = approx_triplets([fact.terms for fact in halves.rows])
    variable = np.array([j for j, _ in halves.moves], dtype=np.int32)
    logs, unit, by_row = _logs(values), np.zeros(len(halves.system.variables)), np.zeros(len(halves.rows))
    for _ in range(_PASSES):
        by_row = -_means(rows, logs + unit[variable[columns]], len(by_row))
        unit = -_means(variable[columns], logs + by_row[rows], len(unit))
    rooms = approx_vector([fact.room for fact in (*halves.rows, *halves.limits.values())])
    sizes = (_logs(rooms) + np.concatenate([by_row, -unit[variable[list(halves.limits)]]]))[rooms != 0]
    typical = np.quantile(sizes, 0.75) if len(sizes) else 0.0
    return np.rint(unit[variable] + typical).astype(np.int32)


class ApproxProgram:
    """The greatest goal·z. Half k is counted in units of 2^unit[k], and row i is multiplied by 2^exponent[i]."""

    def __init__(self, halves: Halves, rows: Sequence[Fact]) -> None:
        self.unit = half_exponents(halves)
        self.column, self.row, values = approx_triplets([fact.terms for fact in rows])
        values = np.ldexp(values, self.unit[self.column])
        self.exponent = unit_exponents(self.row, values, len(rows))
        self.value = np.ldexp(values, self.exponent[self.row])
        self.room = np.ldexp(np.clip(approx_vector([fact.room for fact in rows]), -1e150, 1e150), self.exponent)
        self.is_equation = np.array([fact.equation for fact in rows], dtype=bool)
        self.lower, self.upper = np.zeros(len(self.unit)), np.full(len(self.unit), np.inf)
        self.guide = self._guide(np.zeros(len(self.unit)), self.lower, self.upper, self.room)
        self._warm = False

    def _guide(self, goal: Floats, lower: Floats, upper: Floats, room: Floats) -> FloatLP:
        sides = np.where(self.is_equation, room, -np.inf), room
        guide = FloatLP((self.row, self.column, self.value), -goal, (lower, upper), sides)
        guide.configure(simplex_dual_edge_weight_strategy=1, dual_feasibility_tolerance=TOLERANCE)
        guide.configure(simplex_scale_strategy=0, simplex_iteration_limit=5 * (guide.n + guide.m) + 999)
        return guide

    def scaled_goal(self, goal: Sparse) -> tuple[Floats, int]:
        """The goal times 2^e, and that e."""
        values = np.zeros(len(self.unit))
        values[list(goal)] = np.clip(approx_vector(list(goal.values())), -1e150, 1e150)
        values = np.ldexp(values, self.unit)
        sizes = np.abs(values[values != 0])
        typical = max(np.median(sizes) if len(sizes) > 2 else sizes.min(), sizes.max() / 1e4) if len(sizes) else 1.0
        exponent = int(np.clip(-np.frexp(typical)[1], -400, 400))
        return np.ldexp(values, exponent), exponent

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        """In the scaled units."""
        changed = np.flatnonzero((lower != self.lower) | (upper != self.upper)).astype(np.int32)
        self.lower, self.upper = lower, upper
        self.guide.set_bounds(changed, lower[changed], upper[changed])

    def maximise(self, goal: Floats, exact: Callable[[], LinearProgram], budget: Budget, primal: bool = False) -> Guess:
        """`exact` gives the same LP for a cold start. `primal` says that only the goal has changed since last time."""
        if self._warm or self.guide.entries < _COLD_ENTRIES:
            self.guide.set_cost(-goal)
            self.guide.configure(presolve="off", simplex_strategy=_PRIMAL if primal and self._warm else _DUAL)
            self._warm = True
            if (guess := self.guide.solve(budget)) != "unknown":
                return guess
        guess, basis = propose(exact(), None, budget)
        self.guide, self._warm = self._guide(goal, self.lower, self.upper, self.room), False
        if basis is None or guess != "optimal":
            return "unknown"
        self._warm = True
        self.guide.set_basis(basis)
        self.guide.configure(presolve="off")
        return self.guide.solve(budget)

    def rays(self, goal: Floats) -> FloatLP:
        """The LP at t = 0, within the unit box."""
        room = np.where(np.isfinite(self.room), 0.0, np.inf)
        return self._guide(goal, -np.isinf(self.lower).astype(float), np.isinf(self.upper).astype(float), room)
