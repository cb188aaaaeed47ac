"""Solve a large sparse system exactly by numeric lifting (Wan, 2006).

With A and b whole, an inverse in doubles proposes the next k bits of the solution, and the residual stays exact:

    digit = round(A⁻¹ r),    r <- 2^k (r - A·digit).

Once there are enough bits, continued fractions recover the common denominator. The result is then tested exactly, so
doubles decide nothing: where the matrix is too ill-conditioned for them, there is simply no result.
Each step takes about a millisecond, against the many seconds of one dense p-adic solve.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.model.rational import common_denominator
from exactlp.model.vectors import Sparse

Whole = NDArray[np.int64]

_STEPS = (24, 16, 8)  # bits a step, in whole bytes; an ill-conditioned matrix needs a shorter one
_GUARD = 96  # bits between the unit of A and the place where the digits of b enter
_NOISE = 48  # last bits of an approximation that may be wrong
_CERTAIN = 64  # bits of agreement that make a fraction worth testing
_LONGEST_ENTRY = 800  # bits, so that a residual fits in a double


def _limbs(values: Sequence[int], step: int, count: int) -> Whole:
    """Digits in base 2^step, with the sign of their number: one row for each place, the lowest first."""
    width = step // 8
    raw = np.frombuffer(b"".join(abs(value).to_bytes(count * width, "little") for value in values), np.uint8)
    digits = raw.reshape(len(values), count, width).astype(np.int64) @ (256 ** np.arange(width))
    return np.asarray(digits.T * np.array([-1 if value < 0 else 1 for value in values]), dtype=np.int64)


def _numbers(digits: Sequence[Whole], step: int) -> list[int]:
    """For each position, the number with these signed digits, the highest first."""
    table, carry = np.empty((len(digits[0]), len(digits)), "<u4"), np.zeros(len(digits[0]), np.int64)
    for place, digit in enumerate(reversed(digits)):
        table[:, place], carry = (digit + carry) & ((1 << step) - 1), (digit + carry) >> step
    raw = table.view(np.uint8).reshape(*table.shape, 4)[:, :, : step // 8]
    return [int.from_bytes(low.tobytes(), "little") + (int(top) << step * len(digits)) for low, top in zip(raw, carry)]


def _denominator(approximation: fmpz, bits: int) -> fmpz | None:
    """The q of a fraction that matches approximation / 2^bits to its last bits, which its size cannot explain."""
    a, b, before, q = fmpz(1) << bits, approximation % (fmpz(1) << bits), fmpz(0), fmpz(1)
    while 2 * q.bit_length() + _NOISE + _CERTAIN <= bits:
        if b.bit_length() <= q.bit_length() + _NOISE:
            return q
        quotient, remainder = divmod(a, b)
        a, b, before, q = b, remainder, q, before + quotient * q
    return None


class Lifting:
    """Solves with the non-singular matrix of these rows, whose columns are numbered from 0."""

    def __init__(self, rows: Sequence[Sparse], budget: Budget) -> None:
        self._budget, self._size = budget, len(rows)
        self._scales = [common_denominator(row.values()) for row in rows]
        whole = [{j: a.p * (scale // a.q) for j, a in row.items()} for row, scale in zip(rows, self._scales)]
        self._lengths = np.array([max(a.bit_length() for a in row.values()) for row in whole])
        # Each column is doubled until one of its entries leads a row, so that all unknowns need the same precision.
        self._shifts = [_LONGEST_ENTRY] * self._size
        for row, length in zip(whole, self._lengths.tolist()):
            for j, a in row.items():
                self._shifts[j] = min(self._shifts[j], length - a.bit_length())
        self._rows = [{j: a << self._shifts[j] for j, a in row.items()} for row in whole]
        self._steps = list(_STEPS) if self._lengths.max() <= _LONGEST_ENTRY else []
        self._row = np.repeat(np.arange(self._size), [len(row) for row in rows])
        self._column = np.array([j for row in rows for j in row])
        self._entries = [int(a) for row in self._rows for a in row.values()]
        if self._steps:
            matrix = np.zeros((self._size, self._size))
            matrix[self._row, self._column] = np.ldexp(np.array(self._entries, float), -self._lengths[self._row])
            try:
                self._inverse = np.linalg.inv(matrix)
            except np.linalg.LinAlgError:
                self._steps = []

    def _digits(self, b: list[int], places: int, step: int) -> Iterator[Whole]:
        """The digits of A⁻¹b / 2^(step·places + guard), the highest first. They end if the doubles lose track."""
        n, guard, count = self._size, _GUARD // step, int(self._lengths.max()) // step + 1
        limbs = _limbs(self._entries, step, count)
        place, entry = np.nonzero(limbs)
        values, columns = limbs[place, entry], self._column[entry]
        targets, starts = np.unique((place + guard) * n + self._row[entry], return_index=True)
        residual, incoming = np.zeros((guard + count + 3, n), np.int64), list(_limbs(b, step, places))
        weights = np.ldexp(1.0, (step * np.arange(len(residual)) - _GUARD)[:, None] - self._lengths)
        while True:
            self._budget.check()
            residual[1:] = residual[:-1].copy()
            residual[0] = incoming.pop() if incoming else 0
            guess = self._inverse @ np.einsum("ij,ij->j", residual, weights)
            if not np.abs(guess).max() < 2.0 ** (step + 3):
                return
            digit = np.rint(guess).astype(np.int64)
            residual.reshape(-1)[targets] -= np.add.reduceat(values * digit.take(columns), starts)
            for _ in range(2):  # that leaves the digits nearly balanced, so that no long cancellation remains
                carry = (residual[:-1] + (1 << (step - 1))) >> step
                residual[:-1] -= carry << step
                residual[1:] += carry
            if residual[-1].any():
                return
            yield digit

    def _recovered(
        self, b: list[int], digits: list[Whole], step: int, bits: int, over: fmpz
    ) -> tuple[list[fmpz], fmpz] | None:
        """The solution, if the digits over 2^bits show it. `over` is most of its denominator."""
        unused = max(0, bits - over.bit_length() - 1024) // step
        bits -= unused * step
        approximations = [fmpz(value) for value in _numbers(digits[: len(digits) - unused], step)]
        whole: list[fmpz] = []
        for approximation in approximations:
            self._budget.check()
            known = bits - over.bit_length()
            if (missing := _denominator(approximation * over >> (bits - known), max(known, 0))) is None:
                return None
            if missing != 1:
                over, whole = over * missing, [value * missing for value in whole]
            whole.append((approximation * over + (fmpz(1) << (bits - 1))) >> bits)
        for row, side in zip(self._rows, b):
            self._budget.check()
            if sum(a * whole[j] for j, a in row.items()) != side * over:
                return None
        return whole, over

    def _lift(self, b: list[int], step: int, hint: fmpz) -> tuple[list[fmpz], fmpz] | None:
        places = max(value.bit_length() for value in b) // step + 1
        generator = random.Random(0)
        mixture = np.array([generator.randrange(1, 1 << 16) for _ in b])  # has almost the whole denominator
        most = 2 * (int(self._lengths.sum()) + self._size * self._size.bit_length()) + 4096  # by Hadamard's bound
        digits, mixed, due = [], fmpz(0), 256
        for digit in self._digits(b, places, step):
            digits.append(digit)
            mixed = (mixed << step) + int(mixture @ digit)
            if (bits := step * (len(digits) - places) - _GUARD) < due:
                continue
            self._budget.report(f"solving the basis exactly: {bits:,} bits")
            for known in {fmpz(1), hint}:
                spare = bits - known.bit_length()
                rest = _denominator(mixed * known >> known.bit_length(), spare) if spare > 2 * _CERTAIN else None
                if rest is not None and (solution := self._recovered(b, digits, step, bits, known * rest)):
                    return solution
            if bits > most:
                break
            due = min(mark for mark in (bits * 6 // 5, hint.bit_length() + 1024) if mark > bits)
        return None

    def solve(self, rhs: Sequence[fmpq], hint: fmpz) -> tuple[list[fmpz], fmpz] | None:
        """Whole numbers and their divisor. `hint`, the divisor of an earlier solution, saves half of the steps."""
        scaled = [value * scale for value, scale in zip(rhs, self._scales)]
        over = common_denominator(scaled)
        while self._steps:
            if solution := self._lift([int((value * over).p) for value in scaled], self._steps[0], hint):
                return [value << shift for value, shift in zip(solution[0], self._shifts)], solution[1] * over
            self._steps.pop(0)
        return None
