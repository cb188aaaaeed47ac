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
        size, self._m, self._budget = len(lp.bounds), len(lp.row_lower), budget
        self._all = np.arange(size, dtype=np.int32)
        self._vertex, self._prices = approx_vector(vertex), approx_vector(dense(prices, size))
        self._lower = approx_vector([lower for lower, _ in lp.bounds], -np.inf)
        self._upper = approx_vector([upper for _, upper in lp.bounds], np.inf)
        matrix, zeros = approx_triplets([lp.column(k) for k in range(size)]), np.zeros(self._m)
        self._approx = FloatLP(matrix, self._prices, (self._lower, self._upper), (zeros, zeros))
        self._approx.configure(presolve="off", simplex_dual_edge_weight_strategy=1)  # Devex, which starts for free
        self._approx.tighten(1e-10)

    def _solve(self, cost: Floats, lower: Floats, upper: Floats, start: Basis, *, primal: bool) -> Basis | None:
        approx = self._approx
        approx.configure(simplex_strategy=4 if primal else 1)
        approx.set_cost(cost)
        approx.set_bounds(self._all, np.minimum(lower, 1e19), np.maximum(upper, -1e19))
        approx.set_basis(start + [Status.LOWER] * self._m)
        approx.solve(self._budget)
        return approx.basis_of_columns()

    def _start(self, basic: Collection[int], at_upper: NDArray[np.bool_]) -> Basis:
        start = [Status.UPPER if high else Status.LOWER for high in at_upper.tolist()]
        for k in basic:
            start[k] = Status.BASIC
        return start

    def dual_basis(
        self, basic: Collection[int], limits: list[tuple[bool, bool]], target: int, way: int
    ) -> Basis | None:
        falls, rises = (np.array(ends) for ends in zip(*limits))
        lower, upper = np.where(falls, 0.0, -np.inf), np.where(rises, 0.0, np.inf)
        lower[target] += way
        upper[target] += way
        return self._solve(self._prices, lower, upper, self._start(basic, rises & ~falls), primal=False)

    def primal_basis(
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
