"""The dense part of a basis that sparse elimination leaves over. FLINT solves it, or numeric lifting if it is large."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from flint import fmpq, fmpq_mat, fmpz, nmod_mat

from exactlp.budget import Budget
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse, transpose

if TYPE_CHECKING:
    from exactlp.linear.algebra.lifting import Lifting

T = TypeVar("T")
_PRIME = 2**61 - 1
_LIFTED = range(120, 3000)  # sizes; below FLINT is faster, and above one inverse in doubles takes over a second
_QUICK = 4e7  # size³ · bits of an entry, up to which a call ends within about a tenth of a second


def _pivots(matrix: nmod_mat) -> list[int]:
    echelon, rank = matrix.rref()
    pivots, column = [], 0
    for row in range(rank):
        while not echelon[row, column]:
            column += 1
        pivots.append(column)
    return pivots


class Nucleus:
    """The matrix with the given rows, over the given columns. Both keep their labels from the whole basis."""

    def __init__(self, rows: dict[int, Sparse], columns: list[int], budget: Budget) -> None:
        self.rows, self.columns, self._budget = list(rows), columns, budget
        place, bits = {label: k for k, label in enumerate(columns)}, 0
        self._sparse = [{place[label]: value for label, value in row.items()} for row in rows.values()]
        self._matrix = fmpq_mat(len(rows), len(columns))
        for i, row in enumerate(self._sparse):
            budget.check()
            for j, value in row.items():
                self._matrix[i, j] = value
                bits = max(bits, value.height_bits())
        self._liftings: dict[bool, Lifting] = {}
        self._divisor = fmpz(1)  # the longest so far, which is close to the determinant
        self._slow = max(len(rows), len(columns)) ** 3 * bits > _QUICK

    def _run(self, call: Callable[[], T]) -> T:
        if not self._slow:
            return call()
        from exactlp.linear.interruptible import interruptibly

        return interruptibly(call, self._budget)

    def independent(self) -> tuple[list[int], list[int]]:
        """The rows and columns of a largest non-singular part. What is so modulo a prime is so over the rationals."""

        def find() -> tuple[list[int], list[int]]:
            whole = self._matrix.numer_denom()[0]
            residues = nmod_mat(whole, _PRIME)
            if (rank := residues.rank()) < min(whole.nrows(), whole.ncols()) and whole.rank() > rank:
                residues = self._at_lucky_prime(whole.rank())
            elif rank == len(self.rows) == len(self.columns):
                return self.rows, self.columns
            return [self.rows[i] for i in _pivots(residues.transpose())], [self.columns[j] for j in _pivots(residues)]

        return self._run(find)

    def _at_lucky_prime(self, rank: int) -> nmod_mat:
        whole = self._matrix.numer_denom()[0]
        primes = (p for p in range(_PRIME - 2, 2, -2) if fmpz(p).is_prime())
        return next(residues for p in primes if (residues := nmod_mat(whole, p)).rank() == rank)

    def _lifted(self, rhs: list[fmpq], transposed: bool) -> tuple[list[fmpz], fmpz] | None:
        if len(rhs) not in _LIFTED:
            return None
        from exactlp.linear.algebra.lifting import Lifting

        if transposed not in self._liftings:
            self._liftings[transposed] = Lifting(
                transpose(self._sparse, len(rhs)) if transposed else self._sparse, self._budget
            )
        if solution := self._liftings[transposed].solve(rhs, self._divisor):
            self._divisor = max(self._divisor, solution[1])
        return solution

    def solve(self, rhs: Sparse, transposed: bool) -> tuple[Sparse, fmpz]:
        """Whole numbers x and their divisor, with N x = rhs (or Nᵀ x = rhs). Takes its entries out of `rhs`."""
        sources, targets = (self.columns, self.rows) if transposed else (self.rows, self.columns)
        values = [rhs.pop(label, ZERO) for label in sources]
        if not any(values):
            return {}, fmpz(1)

        def by_flint() -> tuple[list[fmpz], fmpz]:
            matrix = self._matrix.transpose() if transposed else self._matrix
            whole, over = matrix.solve(fmpq_mat(len(values), 1, values)).numer_denom()
            return whole.entries(), over

        numerators, over = self._budget.guide.ask(self._lifted, values, transposed) or self._run(by_flint)
        return {label: fmpq(value) for label, value in zip(targets, numerators) if value}, over
