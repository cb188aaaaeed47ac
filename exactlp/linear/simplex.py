"""The rational simplex method: revised, sparse, with bounded variables, primal and dual.

With (A | -I) v = 0 over all n + m variables v, a basis B and the rest N give

    v_B = -B⁻¹ N v_N,    y = B⁻ᵀ c_B,    d = c - yᵀ(A | -I).

Floating point only ranks the candidates for a pivot. After a run of pivots that make no progress, Bland's rule
takes over until one does, so the method cannot cycle.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.algebra.factor import Factor
from exactlp.linear.program import Outcome, Sparse, Status, dense
from exactlp.linear.vertex import Vertex, improves
from exactlp.model.rational import ONE, ZERO, approx_float

UPDATES = 12  # pivots between factorisations; exact update columns are long, so few pay
PATIENCE = 200  # pivots without progress before Bland's rule


def _approx_size(value: fmpq) -> float:
    return min(abs(approx_float(value)), 1e60)


class Simplex:
    def __init__(self, start: Vertex, budget: Budget) -> None:
        self.lp, self.budget = start.lp, budget
        self.n, self.m = len(self.lp.columns), len(self.lp.row_lower)
        self.basis, self.head, self.factor = list(start.basis), list(start.head), start.factor
        self.updates: list[tuple[int, fmpq, Sparse]] = []  # (position, pivot, rest of B⁻¹a) of each later pivot
        values, over = start.primal
        self.values = dense({k: value / over for k, value in values.items()}, self.n + self.m)
        reduced, over = start.dual
        self.reduced = {k: value / over for k, value in reduced.items()}
        self.pivots = self.stalled = 0
        self.dual_feasible = not start.dual_error

    def run(self) -> Outcome:
        return self._dual() if self.dual_feasible else self._primal()

    def _forward(self, k: int) -> Sparse:
        """B⁻¹ times the column of variable k, by position."""
        x = self.factor.solve_reduced(self.lp.column(k))
        for position, pivot, rest in self.updates:
            if value := x.get(position):
                x[position] = value = value / pivot
                for other, entry in rest.items():
                    x[other] = x.get(other, ZERO) - entry * value
        return {position: value for position, value in x.items() if value}

    def _backward(self, by_position: Sparse) -> Sparse:
        """B⁻ᵀ times a vector."""
        v = dict(by_position)
        for position, pivot, rest in reversed(self.updates):
            total = v.pop(position, ZERO)
            for other in rest.keys() & v.keys():
                total -= rest[other] * v[other]
            if total:
                v[position] = total / pivot
        return self.factor.solve_reduced(v, transposed=True)

    def _tableau_row(self, position: int) -> tuple[Sparse, Sparse]:
        """That row of B⁻¹, and of B⁻¹N."""
        inverse = self._backward({position: ONE})
        return inverse, {k: a for k, a in self.lp.price(inverse).items() if a and self.basis[k] != Status.BASIC}

    def _reprice(self, cost: Sparse) -> None:
        priced = self.lp.price(self._backward({p: cost[k] for p, k in enumerate(self.head) if k in cost}))
        self.reduced = {k: d for k in priced.keys() | cost.keys() if (d := cost.get(k, ZERO) - priced.get(k, ZERO))}

    def _violated(self, candidates: Iterable[int]) -> dict[int, fmpq]:
        """The slope of the violation: -1 for a variable under its bound, +1 for one over it."""
        slopes = {}
        for k in candidates:
            lower, upper = self.lp.bounds[k]
            if lower is not None and self.values[k] < lower:
                slopes[k] = -ONE
            elif upper is not None and self.values[k] > upper:
                slopes[k] = ONE
        return slopes

    def _move(self, entering: int, column: Sparse, step: fmpq) -> None:
        if step:
            self.values[entering] += step
            for position, entry in column.items():
                self.values[self.head[position]] -= entry * step

    def _pivot(self, entering: int, position: int, column: Sparse, row: Sparse) -> None:
        leaving, pivot = self.head[position], column.pop(position)
        if ratio := self.reduced.get(entering, ZERO) / pivot:
            for k, entry in (row | {leaving: ONE}).items():
                self.reduced[k] = self.reduced.get(k, ZERO) - ratio * entry
        self.basis[leaving] = Status.LOWER if self.lp.bounds[leaving][0] == self.values[leaving] else Status.UPPER
        self.basis[entering], self.head[position] = Status.BASIC, entering
        self.updates.append((position, pivot, column))
        if len(self.updates) >= UPDATES:
            self.factor, self.updates = Factor([self.lp.column(k) for k in self.head], self.m, self.budget), []

    def _count(self, progress: fmpq) -> None:
        self.pivots += 1
        self.budget.spent["pivots"] += 1
        self.stalled = 0 if progress else self.stalled + 1
        self.budget.check()
        if self.pivots % 16 == 0:
            self.budget.report(f"rational simplex: {self.pivots:,} pivots")

    def _optimal(self) -> Outcome:
        y = [self.reduced.get(self.n + i, ZERO) for i in range(self.m)]
        return Outcome("optimal", self.values[: self.n], y, [], self.basis)

    def _infeasible(self, slopes: Sparse) -> Outcome:
        y = self._backward({p: slopes[k] for p, k in enumerate(self.head) if k in slopes})
        return Outcome("infeasible", [], dense(y, self.m), [], self.basis)

    def _primal(self) -> Outcome:
        """Minimise the sum of the violations while there is one, and then the cost. Devex weights rank the moves."""
        true_cost = {j: c for j, c in enumerate(self.lp.cost) if c}
        weights = [1.0] * (self.n + self.m)
        slopes, priced = self._violated(self.head), true_cost
        while True:
            slopes = self._violated(slopes)  # a variable within its bounds stays there
            if (cost := slopes or true_cost) is not priced and cost != priced:
                self._reprice(priced := cost)
            moves = [k for k, d in self.reduced.items() if improves(self.basis[k], d, *self.lp.bounds[k])]
            if not moves:
                return self._infeasible(slopes) if slopes else self._optimal()
            bland = self.stalled > PATIENCE
            entering = min(moves) if bland else max(moves, key=lambda k: _approx_size(self.reduced[k]) / weights[k])
            sign = -1 if self.reduced[entering] > 0 else 1
            column = self._forward(entering)
            step, position = self._ratio_test(entering, sign, column, slopes, bland)
            if step is None:
                ray = {self.head[p]: -sign * entry for p, entry in column.items()} | {entering: fmpq(sign)}
                return Outcome("unbounded", self.values[: self.n], [], dense(ray, self.n), self.basis)
            self._move(entering, column, sign * step)
            if position is None:
                self.basis[entering] = Status.UPPER if sign > 0 else Status.LOWER
            else:
                row = self._tableau_row(position)[1]
                scale = min(weights[entering] / max(_approx_size(column[position]), 1e-60), 1e60)
                for k, entry in row.items():
                    weights[k] = max(weights[k], _approx_size(entry) * scale)
                weights[self.head[position]] = max(scale, 1.0)
                if scale > 1e6:
                    weights = [1.0] * len(weights)
                self._pivot(entering, position, column, row)
            self._count(step)

    def _ratio_test(
        self, entering: int, sign: int, column: Sparse, slopes: Sparse, bland: bool
    ) -> tuple[fmpq | None, int | None]:
        """The longest step (None if it has no end) and the position that ends it (None for the variable itself)."""
        lower, upper = self.lp.bounds[entering]
        step = None if lower is None or upper is None else upper - lower
        ties: list[int] = []
        for position, entry in column.items():
            k = self.head[position]
            rises = (entry > 0) == (sign < 0)
            if k in slopes and rises == (slopes[k] > 0):
                continue  # it moves further past the bound that it violates
            if (bound := self.lp.bounds[k][rises != (k in slopes)]) is None:
                continue
            room = abs((bound - self.values[k]) / entry)
            if step is None or room < step:
                step, ties = room, [position]
            elif ties and room == step:
                ties.append(position)
        if bland:
            return step, min(ties, key=self.head.__getitem__, default=None)
        return step, max(ties, key=lambda position: _approx_size(column[position]), default=None)

    def _dual(self) -> Outcome:
        """Keep the reduced costs right, and move one violated variable to its bound at a time."""
        while slopes := self._violated(self.head):
            bland = self.stalled > PATIENCE
            excess = {k: self.values[k] - (self.lp.bounds[k][slope > 0] or ZERO) for k, slope in slopes.items()}
            leaving = min(excess) if bland else max(excess, key=lambda k: _approx_size(excess[k]))
            position, slope = self.head.index(leaving), slopes[leaving]
            inverse, row = self._tableau_row(position)
            ratios = {
                k: abs(self.reduced.get(k, ZERO) / entry)
                for k, entry in row.items()
                if improves(self.basis[k], -slope * entry, *self.lp.bounds[k])
            }
            if not ratios:
                return Outcome("infeasible", [], [slope * y for y in dense(inverse, self.m)], [], self.basis)
            least = min(ratios.values())
            ties = [k for k, ratio in ratios.items() if ratio == least]
            entering = min(ties) if bland else max(ties, key=lambda k: _approx_size(row[k]))
            column = self._forward(entering)
            self._move(entering, column, excess[leaving] / column[position])
            self._pivot(entering, position, column, row)
            self._count(least)
        return self._optimal()
