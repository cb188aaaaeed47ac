"""The rational simplex method: revised, sparse, with bounded variables, primal and dual.

With (A | -I) v = 0 over all n + m variables v, a basis B and the rest N give

    v_B = -B⁻¹ N v_N,    y = B⁻ᵀ c_B,    d = c - yᵀ(A | -I).

Floating point only ranks the candidates for a pivot, by logarithms, so that none is out of its range.
After a run of pivots that make no progress, Bland's rule takes over until one does, so the method cannot cycle.

`ball_simplex` runs the same steps on Arb's balls. That is why zero and equality are always tested with `!=`, which
for balls means "certainly differs".
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import chain

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.algebra.factor import Factor
from exactlp.linear.program import LinearProgram, Outcome, Status
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse, dense

PATIENCE = 200  # pivots without progress before Bland's rule
_STALE_WEIGHT = 20  # as a logarithm; beyond it the Devex weights start afresh
_BASIC, _LOWER, _UPPER = Status.BASIC, Status.LOWER, Status.UPPER


class OutOfWork(Exception):
    """The allowance is used up. The basis is a valid one to go on from."""


def approx_log(value: fmpq) -> float:
    """log2 |value|, for a value other than zero."""
    return math.log2(abs(int(value.p))) - math.log2(int(value.q))


class Simplex:
    """Between pivots, `values` solve (A | -I) v = 0 with the nonbasic variables at rest, `header` names the basic
    variable at each position, and `reduced` holds the nonzero reduced costs of `cost`. B is the factored matrix
    times one elementary matrix for each of `updates`. `stalled` counts the pivots since the objective last moved.
    """

    zero, one = ZERO, ONE
    size = staticmethod(approx_log)
    most_updates = 12  # pivots between factorisations; exact update columns are long, so few pay
    label = "rational simplex"

    def __init__(self, start: Vertex, budget: Budget) -> None:
        self.lp, self.budget = start.lp, budget
        self._begin(start.lp)
        self.basis, self.header = list(start.basis), list(start.header)
        self.dual_feasible = not start.dual_error
        self.factor = start.factor
        values, over = start.primal
        self.values = dense({k: value / over for k, value in values.items()}, self.n + self.m)
        reduced, over = start.dual
        self.reduced = {k: value / over for k, value in reduced.items()}

    def _begin(self, exact: LinearProgram) -> None:
        self.n, self.m = len(self.lp.columns), len(self.lp.row_lower)
        self.updates: list[tuple[int, fmpq, Sparse]] = []  # (position, pivot, rest of B⁻¹a) of each later pivot
        self.true_cost = self.cost = {j: c for j, c in enumerate(self.lp.cost) if c != self.zero}
        self.fixed = {k for k, (lower, upper) in enumerate(exact.bounds) if lower is not None and lower == upper}
        self.pivots = self.stalled = 0
        self.unbounded: int | None = None  # the variable of an unbounded ray, found or expected: it is tried first
        self.work, self.allowance = 0.0, math.inf

    def run(self) -> Outcome:
        return self._dual() if self.dual_feasible else self._primal()

    def attempt(self, allowance: float) -> Outcome | None:
        """`run`, or None once the work exceeds the allowance. A unit of work is about a microsecond's worth."""
        self.allowance = allowance
        try:
            return self.run()
        except OutOfWork:
            return None

    def _forward(self, k: int) -> Sparse:
        """B⁻¹ times the column of variable k, by position."""
        x, zero = self.factor.solve_reduced(self.lp.column(k)), self.zero
        for position, pivot, rest in self.updates:
            if (value := x.get(position, zero)) != zero:
                x[position] = value = value / pivot
                for other, entry in rest.items():
                    x[other] = x.get(other, zero) - entry * value
        return {position: value for position, value in x.items() if value != zero}

    def _backward(self, by_position: Sparse) -> Sparse:
        """B⁻ᵀ times a vector."""
        v, zero = dict(by_position), self.zero
        for position, pivot, rest in reversed(self.updates):
            total = v.pop(position, zero)
            for other in rest.keys() & v.keys():
                total -= rest[other] * v[other]
            if total != zero:
                v[position] = total / pivot
        return self.factor.solve_reduced(v, transposed=True)

    def _price(self, y: Sparse) -> Sparse:
        return self.lp.price(y)

    def _tableau_row(self, position: int) -> tuple[Sparse, Sparse]:
        """That row of B⁻¹, and of B⁻¹N."""
        inverse, basis, zero = self._backward({position: self.one}), self.basis, self.zero
        return inverse, {k: a for k, a in self._price(inverse).items() if basis[k] != _BASIC and a != zero}

    def _reprice(self) -> None:
        cost, zero = self.cost, self.zero
        priced = self._price(self._backward({p: cost[k] for p, k in enumerate(self.header) if k in cost}))
        outside = (k for k in priced.keys() | cost.keys() if self.basis[k] != _BASIC)
        self.reduced = {k: d for k in outside if (d := cost.get(k, zero) - priced.get(k, zero)) != zero}

    def _refactor(self) -> None:
        self.factor = Factor([self.lp.column(k) for k in self.header], self.m, self.budget)

    def _violated(self, candidates: Iterable[int]) -> dict[int, int]:
        """The slope of the violation: -1 for a variable under its bound, +1 for one over it."""
        slopes, bounds, values = {}, self.lp.bounds, self.values
        for k in candidates:
            lower, upper = bounds[k]
            if lower is not None and values[k] < lower:
                slopes[k] = -1
            elif upper is not None and values[k] > upper:
                slopes[k] = 1
        return slopes

    def _improving(self, slopes: Sparse, *, turned: bool = False) -> list[int]:
        """The variables that can move against their slope, none of which is zero; if `turned`, with it."""
        basis, zero, fixed = self.basis, self.zero, self.fixed
        blocked = (_LOWER, _UPPER) if turned else (_UPPER, _LOWER)
        return [k for k, slope in slopes.items() if basis[k] != blocked[slope > zero] and k not in fixed]

    def _move(self, entering: int, column: Sparse, step: fmpq) -> None:
        if step != self.zero:
            values, header = self.values, self.header
            values[entering] += step
            for position, entry in column.items():
                values[header[position]] -= entry * step

    def _rest(self, k: int, at_upper: bool) -> None:
        bound = self.lp.bounds[k][at_upper]
        assert bound is not None
        self.basis[k], self.values[k] = _UPPER if at_upper and k not in self.fixed else _LOWER, bound

    def _pivot(self, entering: int, position: int, column: Sparse, row: Sparse, at_upper: bool) -> None:
        leaving, pivot, reduced, zero = self.header[position], column.pop(position), self.reduced, self.zero
        if entering in reduced:
            ratio = reduced[entering] / pivot
            for k, entry in chain(row.items(), [(leaving, self.one)]):
                if (d := reduced.pop(k, zero) - ratio * entry) != zero and k != entering:
                    reduced[k] = d
        self._rest(leaving, at_upper)
        self.basis[entering], self.header[position] = _BASIC, entering
        self.updates.append((position, pivot, column))
        self.work += (len(row) + len(column)) * self._entry_work(pivot)
        if self._is_stale(pivot):
            self.updates = []
            self._refactor()

    def _pivot_entry(self, column: Sparse, position: int) -> fmpq:
        """The entry of the entering column at a position that was chosen from the tableau's row."""
        return column[position]

    def _entry_work(self, pivot: fmpq) -> float:
        return 6 * (1 + pivot.height_bits() / 48)

    def _is_stale(self, pivot: fmpq) -> bool:
        return len(self.updates) >= self.most_updates

    def _count(self, progress: fmpq) -> None:
        self.pivots += 1
        self.budget.spent["pivots"] += 1
        self.stalled = 0 if progress != self.zero else self.stalled + 1
        self.work += 50 + (self.m + len(self.reduced)) / 2
        self.budget.check()
        self.budget.report(f"{self.label}: {self.pivots:,} pivots")
        if self.work > self.allowance:
            raise OutOfWork

    def _optimal(self) -> Outcome:
        y = [self.reduced.get(self.n + i, ZERO) for i in range(self.m)]
        return Outcome("optimal", self.values[: self.n], y, [], self.basis)

    def _infeasible(self) -> Outcome:
        y = self._backward({p: self.cost[k] for p, k in enumerate(self.header) if k in self.cost})
        return Outcome("infeasible", [], dense(y, self.m), [], self.basis)

    def _primal(self) -> Outcome:
        """Minimise the sum of the violations while there is one, and then the cost. Devex weights rank the moves."""
        size, weights = self.size, [0.0] * (self.n + self.m)
        slopes = self._violated(self.header)
        priced: dict[int, int] = {}  # the slopes that `reduced` belongs to; none for the true cost
        while True:
            slopes = self._violated(slopes)  # a variable within its bounds stays there
            if slopes != priced:
                priced, self.cost = slopes, {k: slope * self.one for k, slope in slopes.items()} or self.true_cost
                self._reprice()
            if not (moves := self._improving(self.reduced)):
                return self._infeasible() if slopes else self._optimal()
            bland = self.stalled > PATIENCE
            entering = min(moves) if bland else max(moves, key=lambda k: size(self.reduced[k]) - weights[k])
            if not self.pivots and self.unbounded is not None and self.unbounded in moves:
                entering = self.unbounded
            rises = self.reduced[entering] < self.zero
            column = self._forward(entering)
            step, position = self._ratio_test(entering, rises, column, slopes, bland)
            if step is None:
                self.unbounded = entering
                ray = {self.header[p]: -entry for p, entry in column.items()} | {entering: self.one}
                ray = ray if rises else {k: -value for k, value in ray.items()}
                return Outcome("unbounded", self.values[: self.n], [], dense(ray, self.n), self.basis)
            self._move(entering, column, step if rises else -step)
            if position is None:
                self._rest(entering, rises)
            else:
                row, leaving = self._tableau_row(position)[1], self.header[position]
                scale = weights[entering] - size(column[position])
                for k, entry in row.items():
                    if (weight := size(entry) + scale) > weights[k]:
                        weights[k] = weight
                weights[leaving] = max(scale, 0.0)
                if scale > _STALE_WEIGHT:
                    weights = [0.0] * len(weights)
                at_upper = ((column[position] > self.zero) != rises) != (leaving in slopes)
                self._pivot(entering, position, column, row, at_upper)
            self._count(step)

    def _ratio_test(
        self, entering: int, entering_rises: bool, column: Sparse, slopes: dict[int, int], bland: bool
    ) -> tuple[fmpq | None, int | None]:
        """The longest step (None if it is unbounded) and the position that ends it (None for the variable itself)."""
        bounds, values, header, zero = self.lp.bounds, self.values, self.header, self.zero
        lower, upper = bounds[entering]
        step = None if lower is None or upper is None else upper - lower
        blocking: list[int] = []
        for position, entry in column.items():
            k = header[position]
            rises = (entry > zero) != entering_rises
            if k in slopes and rises == (slopes[k] > 0):
                continue  # it moves further past the bound that it violates
            if (bound := bounds[k][rises != (k in slopes)]) is None:
                continue
            ratio = abs(gap / entry) if (gap := bound - values[k]) != zero else zero
            if step is None or ratio < step:
                step, blocking = ratio, [position]
            elif blocking and not ratio > step:
                blocking.append(position)
        if bland:
            return step, min(blocking, key=header.__getitem__, default=None)
        return step, max(blocking, key=lambda position: self.size(column[position]), default=None)

    def _dual(self) -> Outcome:
        """Keep the reduced costs right, and move one violated variable to its bound at a time."""
        size, bounds, zero = self.size, self.lp.bounds, self.zero
        slopes = self._violated(self.header)
        while slopes:
            bland = self.stalled > PATIENCE
            excess = {k: self.values[k] - bound for k, s in slopes.items() if (bound := bounds[k][s > 0]) is not None}
            leaving = min(excess) if bland else max(excess, key=lambda k: size(excess[k]))
            position, over = self.header.index(leaving), slopes[leaving] > 0
            inverse, row = self._tableau_row(position)
            ratios = {k: abs(self.reduced.get(k, zero) / row[k]) for k in self._improving(row, turned=over)}
            if not ratios:
                return Outcome("infeasible", [], [y if over else -y for y in dense(inverse, self.m)], [], self.basis)
            least = min(ratios.values())
            blocking = [k for k, ratio in ratios.items() if not ratio > least]
            entering = min(blocking) if bland else max(blocking, key=lambda k: size(row[k]))
            column = self._forward(entering)
            self._move(entering, column, excess[leaving] / self._pivot_entry(column, position))
            moved = [self.header[p] for p in column]
            self._pivot(entering, position, column, row, over)
            self._count(least)
            slopes = self._violated(chain(slopes, moved, [entering]) if self.updates else self.header)
        return self._optimal()
