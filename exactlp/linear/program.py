"""The ordinary LP that the exact core solves, and the forms of its answer.

    minimise cost·x  subject to  row_lower <= A x <= row_upper,  lower <= x <= upper

Variables 0..n-1 are the columns of A. Variable n+i is the activity of row i, with that row's sides as its bounds.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal

from flint import fmpq

from exactlp.model.rational import ONE
from exactlp.model.vectors import Sparse, add_multiple, transpose


class Status(IntEnum):
    """Where a variable stands in a basis. The values are those of HiGHS's basis files."""

    LOWER = 0
    BASIC = 1
    UPPER = 2
    ZERO = 3  # not basic and without a bound


Basis = list[Status]  # n + m entries, m of them BASIC


@dataclass(frozen=True)
class LinearProgram:
    """None is an infinite bound. No lower bound or side exceeds its upper one."""

    columns: list[Sparse]  # n columns of A, each mapping a row in 0..m-1 to its entry
    cost: list[fmpq]  # n
    lower: list[fmpq | None]  # n
    upper: list[fmpq | None]  # n
    row_lower: list[fmpq | None]  # m
    row_upper: list[fmpq | None]  # m

    @cached_property
    def bounds(self) -> list[tuple[fmpq | None, fmpq | None]]:
        """Of all n + m variables."""
        return list(zip(self.lower + self.row_lower, self.upper + self.row_upper))

    @cached_property
    def rows(self) -> list[Sparse]:
        return transpose(self.columns, len(self.row_lower))

    def column(self, k: int) -> Sparse:
        """Column k of (A | -I), whose product with all n + m variables is zero."""
        return self.columns[k] if k < len(self.columns) else {k - len(self.columns): -ONE}

    def price(self, y: Sparse) -> Sparse:
        """yᵀ(A | -I), which may hold zeros."""
        n = len(self.columns)
        result = {n + i: -weight for i, weight in y.items()}
        for i, weight in y.items():
            add_multiple(result, weight, self.rows[i])
        return result

    def slack_basis(self) -> Basis:
        return [Status.LOWER] * len(self.columns) + [Status.BASIC] * len(self.row_lower)


@dataclass(frozen=True)
class Outcome:
    """An exact answer. A positive y_i weighs the lower side of row i, and a negative one its upper side.

    optimal:     `x` is optimal and `y` holds its duals; the reduced costs are cost - Aᵀy.
    infeasible:  `y` is a Farkas certificate: within the bounds, yᵀA x stays below the weighted sum of the sides.
    unbounded:   `x` is feasible, stays so along `ray`, and cost·ray < 0.

    The vectors that a status does not name are empty. `basis` is the last basis, a good start for a similar LP.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    x: list[fmpq]
    y: list[fmpq]
    ray: list[fmpq]
    basis: Basis
