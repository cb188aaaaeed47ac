"""The default arithmetic: Arb's balls, with matrix products in C."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import arb, arb_mat, fmpq

from exactlp.budget import Budget
from exactlp.enclosures.arithmetic import identity
from exactlp.linear.algebra.precision import at_precision
from exactlp.model.interval import Interval


def _dyadic(exact: arb) -> fmpq:
    mantissa, exponent = exact.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


class ArbArithmetic:
    """See `Arithmetic`."""

    def __init__(self, precision: int, budget: Budget) -> None:
        self.precision = precision
        self.budget = budget

    def _each(self, function: Callable[[Any], arb], values: Iterable[Any]) -> list[arb]:
        return at_precision(self.precision, list, map(function, list(values)))

    def matrix(self, rows: Sequence[Sequence[fmpq]]) -> arb_mat:
        self.budget.check()
        return at_precision(self.precision, arb_mat, rows)

    def add(self, left: arb_mat, right: arb_mat) -> arb_mat:
        return at_precision(self.precision, arb_mat.__add__, left, right)

    def subtract(self, left: arb_mat, right: arb_mat) -> arb_mat:
        return at_precision(self.precision, arb_mat.__sub__, left, right)

    def multiply(self, left: arb_mat, right: arb_mat) -> arb_mat:
        self.budget.check()
        return at_precision(self.precision, arb_mat.__mul__, left, right)

    def magnitude(self, matrix: arb_mat) -> arb_mat:
        self.budget.check()
        return arb_mat(matrix.nrows(), matrix.ncols(), self._each(arb.abs_upper, matrix.entries()))

    def approx_inverse(self, matrix: arb_mat) -> arb_mat | None:
        unit = identity(self, matrix.nrows())
        inverse = at_precision(self.precision, matrix.mid().solve, unit, nonstop=True, algorithm="approx").mid()
        return inverse if all(entry.is_finite() for entry in inverse.entries()) else None

    def _ends(self, lowest: list[arb], highest: list[arb]) -> list[Interval]:
        ends = zip(self._each(arb.lower, lowest), self._each(arb.upper, highest))
        return [Interval(_dyadic(lower), _dyadic(upper)) for lower, upper in ends]

    def ends(self, matrix: arb_mat, places: Iterable[tuple[int, int]]) -> list[Interval]:
        entries = [matrix[place] for place in places]
        return self._ends(entries, entries)

    def outward(self, interval: Interval) -> Interval:
        lower, upper = self._each(arb, interval)
        return self._ends([lower], [upper])[0]
