"""The simplex method on Arb's balls, for LPs whose numbers outrun doubles. It proposes a basis, and decides nothing.

A pivot costs the same however long the exact values would be. The radii show when the precision is too low: the basis
is then factored afresh, and if that does not help the precision doubles.

Invariant: a sparse vector holds only balls that exclude zero. A ball that holds zero is dropped, which may be wrong,
so two ways to the same number can disagree on whether it is zero. Each sign of that raises `_Imprecise`.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from exactlp.budget import Budget
from exactlp.linear.algebra.balls import NO_BALL, BallFactor, Balls, ball_matrix, times
from exactlp.linear.algebra.factor import Singular
from exactlp.linear.algebra.precision import held_precision
from exactlp.linear.approx_tableau import ApproxTableau
from exactlp.linear.interruptible import interruptibly
from exactlp.linear.program import Basis, LinearProgram, Status
from exactlp.linear.simplex import Simplex
from exactlp.linear.vertex import Vertex
from exactlp.model.vectors import add_multiple

FIRST_PRECISION = 256
MAX_PRECISION = 16_384
_FRESH_BITS, _USED_BITS = 128, 40  # that must be known of each number after a factorisation, and at any time
_DENSE = 0.15  # the share of entries from which a product is quicker in C
_WORTHWHILE = 8  # pivots in doubles that pay for computing a tableau
_PIVOTS = 20  # for each variable, at one precision; more suggests that wrong zeros make it cycle


class Proposal(NamedTuple):
    basis: Basis
    precision: int  # at which the simplex got there
    unbounded: int | None  # as in `Simplex`
    by_dual: bool

    def confirming(self, vertex: Vertex, budget: Budget) -> Simplex:
        """The rational simplex at this basis, set to see an infeasible or unbounded end the way that the balls did."""
        simplex = Simplex(vertex, budget)
        simplex.unbounded = self.unbounded
        simplex.dual_feasible &= self.by_dual
        return simplex


class _Imprecise(Exception):
    """The precision is too low to go on. The simplex's `basis` is the last one that it reached."""


def _approx_log(value: arb) -> float:
    if 1e-300 < (size := abs(float(value))) < 1e300:
        return math.log2(size)
    mantissa, exponent = value.mid().man_exp()
    return math.log2(abs(int(mantissa)) or 1) + int(exponent)


def _in_balls(lp: LinearProgram) -> LinearProgram:
    def balls(values: list[Any]) -> list[Any]:
        return [None if value is None else arb(value) for value in values]

    columns = [dict(zip(column, balls(list(column.values())))) for column in lp.columns]
    return LinearProgram(
        columns, balls(lp.cost), balls(lp.lower), balls(lp.upper), balls(lp.row_lower), balls(lp.row_upper)
    )


class _BallSimplex(Simplex):
    zero = NO_BALL
    one: Any = arb(1)
    size: Any = staticmethod(_approx_log)
    most_updates = 30

    def __init__(self, lp: LinearProgram, basis: Basis, exponents: list[int], precision: int, budget: Budget) -> None:
        self.lp, self.budget, self.precision = _in_balls(lp), budget, precision
        self.label = f"simplex with {precision:,} bits"
        self._begin(lp)
        self._take(basis)
        self.dual_feasible = True  # until the first reduced costs say otherwise
        self._rows, self._columns = list(range(self.m)), list(range(self.n))
        self._units: list[Any] = [arb((1, exponent)) for exponent in exponents]
        dense = sum(map(len, self.lp.columns)) > _DENSE * self.m * self.n
        self._matrix = ball_matrix(self.lp.rows, self._columns) if dense else None

    def run(self) -> Any:
        """Leaps in doubles come first, while they pay. Each ends in fresh factors, so no double outlives its leap."""
        self._refactor()
        while self._matrix is not None and not self._is_optimal() and self._leap() >= _WORTHWHILE:
            pass
        self.dual_feasible = not self._improving(self.reduced)
        return super().run()

    def _is_optimal(self) -> bool:
        return not self._improving(self.reduced) and not self._violated(self.header)

    def _approx_tableau(self) -> ApproxTableau:
        outside = [k for k, status in enumerate(self.basis) if status != Status.BASIC]
        units, header, bounds = self._units, self.header, self.lp.bounds
        table = np.zeros((self.m + 1, self.n + 2))
        for j, k in enumerate(outside):
            column = self._forward(k)
            table[list(column), j] = [-float(entry * units[k] / units[header[p]]) for p, entry in column.items()]
        costs = [self.reduced.get(k, self.zero) * units[k] for k in outside]
        largest = max(map(abs, costs)) if self.reduced else self.one
        table[-1, :-2] = [float(cost / largest) for cost in costs]
        for i, k in enumerate(header):
            gaps = (self.zero if end is None else self.values[k] - end for end in bounds[k])
            table[i, -2:] = [float(gap / units[k]) if gap != self.zero else 0 for gap in gaps]
        spans = [
            math.inf if lower is None or upper is None else float((upper - lower) / unit)
            for (lower, upper), unit in zip(bounds, units)
        ]
        bounded = [[end is not None for end in ends] for ends in bounds]
        return ApproxTableau(table, self.basis, header, outside, np.array(spans), np.array(bounded))

    def _leap(self) -> int:
        """Take as many pivots as doubles can follow, and return their number."""
        tableau = self._approx_tableau()
        count = tableau.advance(2 * (self.n + self.m), self.budget)
        self._take(tableau.basis)
        self.pivots += count
        self.budget.spent["pivots"] += count
        self._refactor()
        self._count(self.one)
        return count

    def _take(self, basis: Basis) -> None:
        self.basis, self.header = list(basis), [k for k, status in enumerate(basis) if status == Status.BASIC]

    def _price(self, y: Balls) -> Balls:
        if self._matrix is None:
            return super()._price(y)
        return times(y, self._matrix, self._rows, self._columns) | {self.n + i: -value for i, value in y.items()}

    def _refactor(self) -> None:
        """The values and reduced costs are computed afresh too, which sheds the width that updates gave them."""
        lp, zero = self.lp, self.zero
        try:
            self.factor = BallFactor([lp.column(k) for k in self.header], self.m, self.budget)
        except Singular:
            raise _Imprecise from None
        self.values = [zero] * (self.n + self.m)
        rhs: Balls = {}
        for k, status in enumerate(self.basis):
            if status in (Status.LOWER, Status.UPPER):
                self._rest(k, status == Status.UPPER)
                if (value := self.values[k]) != zero:
                    add_multiple(rhs, -value, lp.column(k))
        solution = self.factor.solve_reduced(rhs)
        for position, value in solution.items():
            self.values[self.header[position]] = value
        self._reprice()
        if self._accuracy(solution, self.reduced) < _FRESH_BITS:
            raise _Imprecise

    def _accuracy(self, *vectors: Balls) -> int:
        """The fewest bits that are known of any entry."""
        return min((min(map(arb.rel_accuracy_bits, v.values())) for v in vectors if v), default=self.precision)

    def _pivot_entry(self, column: Balls, position: int) -> Any:
        if position not in column:  # its ball excludes zero in the tableau's row, and holds it in the column
            raise _Imprecise
        return column[position]

    def _entry_work(self, pivot: Any) -> float:
        return 0

    def _is_stale(self, pivot: Any) -> bool:
        accuracy = min(pivot.rel_accuracy_bits(), self._accuracy(self.updates[-1][2], self.reduced))
        return super()._is_stale(pivot) or accuracy < _USED_BITS

    def _count(self, progress: Any) -> None:
        super()._count(progress)
        if self.pivots > _PIVOTS * (self.n + self.m):
            raise _Imprecise


def _pivot_in_balls(lp: LinearProgram, basis: Basis, exponents: list[int], precision: int, budget: Budget) -> Proposal:
    while True:
        with held_precision(precision):
            simplex = _BallSimplex(lp, basis, exponents, precision, budget)
            try:
                simplex.run()
                ended = True
            except _Imprecise:
                ended = False
        basis = simplex.basis
        if ended or precision >= MAX_PRECISION:
            return Proposal(basis, precision, simplex.unbounded, simplex.dual_feasible)
        precision *= 2


def propose_in_balls(start: Vertex, exponents: list[int], precision: int, budget: Budget) -> Proposal:
    """Where the simplex seems to end, at this precision or more.

    `exponents` give the variables' natural units, as in `scaling`. A child does the work, and keeps the precision.
    """
    return interruptibly(partial(_pivot_in_balls, start.lp, start.basis, exponents, precision, budget), budget)
