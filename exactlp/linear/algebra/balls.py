"""Factors of a matrix of Arb's balls, at the precision in force. A ball that holds zero is taken for zero.

That test needs no tolerance and depends on no units, since a radius records whatever has cancelled. It can be wrong, so
these factors only propose.
"""

from __future__ import annotations

from typing import Any

from flint import arb, arb_mat, fmpz

from exactlp.budget import Budget
from exactlp.linear.algebra.factor import Factor

Balls = dict[int, Any]  # index -> arb; typed loosely, since it stands wherever rationals do
NO_BALL: Any = arb(0)


def ball_matrix(rows: list[Balls], columns: list[int]) -> arb_mat:
    return arb_mat(len(rows), len(columns), [row.get(label, NO_BALL) for row in rows for label in columns])


def times(vector: Balls, matrix: arb_mat, sources: list[int], targets: list[int]) -> Balls:
    """The row vector times the matrix, whose rows and columns have these labels."""
    product = ball_matrix([vector], sources) * matrix
    return {label: value for label, value in zip(targets, product.entries()) if value != NO_BALL}


class BallNucleus:
    """What `Nucleus` is for rationals, by an explicit inverse."""

    def __init__(self, rows: dict[int, Balls], columns: list[int], budget: Budget) -> None:
        self.rows, self.columns = list(rows), columns
        self._inverse = ball_matrix(list(rows.values()), columns).inv(nonstop=True)
        self._transposed = self._inverse.transpose()

    def independent(self) -> tuple[list[int], list[int]]:
        return (self.rows, self.columns) if self._inverse[0, 0].is_finite() else ([], [])

    def solve(self, rhs: Balls, transposed: bool) -> tuple[Balls, fmpz]:
        if not rhs:
            return {}, fmpz(1)
        if transposed:
            return times(rhs, self._inverse, self.columns, self.rows), fmpz(1)
        return times(rhs, self._transposed, self.rows, self.columns), fmpz(1)


class BallFactor(Factor):
    zero = NO_BALL
    dense_part: Any = BallNucleus
