"""The dense part of a basis that sparse elimination leaves over. FLINT solves it, or numeric lifting if it is large."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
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
_BEARABLE = 20 * _QUICK  # without a fork, up to which starting an interpreter would take a large share of the time


def _pivots(matrix: nmod_mat) -> list[int]:
    echelon, rank = matrix.rref()
    pivots, column = [], 0
    for row in range(rank):
        while not echelon[row, column]:
            column += 1
        pivots.append(column)
    return pivots


class _Matrix:
    """The long calls of FLINT. It pickles as its rows, so that a fresh interpreter can make them."""

    def __init__(self, rows: list[Sparse], width: int, budget: Budget) -> None:
        self._arguments = rows, width, budget
        self._dense, bits = fmpq_mat(len(rows), width), 0
        for i, row in enumerate(rows):
            budget.check()
            for j, value in row.items():
                self._dense[i, j] = value
                bits = max(bits, value.height_bits())
        self.work = max(len(rows), width) ** 3 * bits

    def __reduce__(self) -> tuple[type[_Matrix], tuple[list[Sparse], int, Budget]]:
        return _Matrix, self._arguments

    def independent(self) -> tuple[Sequence[int], Sequence[int]]:
        """The places of a largest non-singular part. What is so modulo a prime is so over the rationals."""
        whole = self._dense.numer_denom()[0]
        residues = nmod_mat(whole, _PRIME)
        if (rank := residues.rank()) == whole.nrows() == whole.ncols():
            return range(rank), range(rank)
        if rank < min(whole.nrows(), whole.ncols()) and (true_rank := whole.rank()) > rank:
            primes = (p for p in range(_PRIME - 2, 2, -2) if fmpz(p).is_prime())
            residues = next(lucky for p in primes if (lucky := nmod_mat(whole, p)).rank() == true_rank)
        return _pivots(residues.transpose()), _pivots(residues)

    def solve(self, rhs: list[fmpq], transposed: bool) -> tuple[list[fmpz], fmpz]:
        matrix = self._dense.transpose() if transposed else self._dense
        whole, over = matrix.solve(fmpq_mat(len(rhs), 1, rhs)).numer_denom()
        return whole.entries(), over


class Nucleus:
    """The matrix with the given rows, over the given columns. Both keep their labels from the whole basis."""

    def __init__(self, rows: dict[int, Sparse], columns: list[int], budget: Budget) -> None:
        self.rows, self.columns, self._budget = list(rows), columns, budget
        place = {label: k for k, label in enumerate(columns)}
        self._sparse = [{place[label]: value for label, value in row.items()} for row in rows.values()]
        self._matrix = _Matrix(self._sparse, len(columns), budget)
        self._liftings: dict[bool, Lifting] = {}
        self._divisor = fmpz(1)  # the longest so far, which is close to the determinant

    def _run(self, call: Callable[[], T]) -> T:
        if self._matrix.work <= _QUICK:
            return call()
        from exactlp.linear.host import may_fork
        from exactlp.linear.interruptible import interruptibly

        return interruptibly(call, self._budget, quick=self._matrix.work <= _BEARABLE and not may_fork())

    def independent(self) -> tuple[list[int], list[int]]:
        """The rows and columns of a largest non-singular part."""
        rows, columns = self._run(self._matrix.independent)
        return [self.rows[i] for i in rows], [self.columns[j] for j in columns]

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
        by_flint = partial(self._matrix.solve, values, transposed)
        numerators, over = self._budget.guide.ask(self._lifted, values, transposed) or self._run(by_flint)
        return {label: fmpq(value) for label, value in zip(targets, numerators) if value}, over
