"""Where a search for an end grows long, HiGHS proposes its last basis. The search checks it exactly and goes on."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.linear.doubles import Floats, approx_triplets, approx_vector
from exactlp.linear.guide import FloatLP
from exactlp.linear.program import Basis, LinearProgram, Status
from exactlp.model.rational import approx_float
from exactlp.model.vectors import Sparse, dense


class ApproxBases:
    """One LP in doubles over all n + m variables, of which each question sets the bounds and the costs."""

    def __init__(self, lp: LinearProgram, vertex: Sequence[fmpq], prices: Sparse, budget: Budget) -> None:
        self._n, self._m, self._budget = len(lp.columns), len(lp.row_lower), budget
        size = self._n + self._m
        self._all = np.arange(size, dtype=np.int32)
        self._vertex, self._prices = approx_vector(vertex), approx_vector(dense(prices, size))
        self._lower = approx_vector([lower for lower, _ in lp.bounds], -np.inf)
        self._upper = approx_vector([upper for _, upper in lp.bounds], np.inf)
        matrix, zeros = approx_triplets([lp.column(k) for k in range(size)]), np.zeros(self._m)
        self._guide = FloatLP(matrix, self._prices, (self._lower, self._upper), (zeros, zeros))
        self._guide.configure(presolve="off", simplex_dual_edge_weight_strategy=1)  # Devex, which starts for free
        self._guide.tighten(1e-10)

    def _solve(self, cost: Floats, lower: Floats, upper: Floats, start: Basis, *, primal: bool) -> Basis | None:
        guide, size = self._guide, self._n + self._m
        guide.configure(simplex_strategy=4 if primal else 1)
        guide.set_cost(cost)
        guide.set_bounds(self._all, np.minimum(lower, 1e19), np.maximum(upper, -1e19))
        guide.set_basis(start + [Status.LOWER] * self._m)
        guide.solve(self._budget)
        if (basis := guide.basis()) is None:
            return None
        for i, status in enumerate(basis[size:]):
            if status == Status.BASIC:  # the equation's own activity has the same column as the row's
                basis[self._n + i] = status
        return basis[:size]

    def _start(self, basic: Collection[int], at_upper: NDArray[np.bool_]) -> Basis:
        start = [Status.UPPER if high else Status.LOWER for high in at_upper.tolist()]
        for k in basic:
            start[k] = Status.BASIC
        return start

    def push(self, basic: Collection[int], limits: list[tuple[bool, bool]], pushed: int, way: int) -> Basis | None:
        falls, rises = (np.array(ends) for ends in zip(*limits))
        lower, upper = np.where(falls, 0.0, -np.inf), np.where(rises, 0.0, np.inf)
        lower[pushed] += way
        upper[pushed] += way
        return self._solve(self._prices, lower, upper, self._start(basic, rises & ~falls), primal=False)

    def slide(
        self, basic: Collection[int], z: Sparse, priced: Iterable[int], target: int, way: int, free: bool
    ) -> Basis | None:
        lower, upper, cost, at = self._lower.copy(), self._upper.copy(), np.zeros(len(self._all)), self._vertex.copy()
        fixed = list(priced)
        lower[fixed] = upper[fixed] = self._vertex[fixed]
        if free:
            lower[target], upper[target] = -np.inf, np.inf
        cost[target] = -way
        at[list(z)] += [approx_float(value) for value in z.values()]
        with np.errstate(invalid="ignore"):
            start = self._start(basic, upper - at < at - lower)
        return self._solve(cost, lower, upper, start, primal=True)
