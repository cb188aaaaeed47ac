"""The tolerance rule, and the cap on its allowance for printing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import inner

# A 0 printed to four decimals, times a coefficient of 1e9, could excuse an error of 50,000. So printing may explain
# at most this share of a line's size. Past it the digits show neither that the answer is right nor that it is wrong.
PRINTING_CAP = fmpq(1, 1000)

Grade = Literal["exact", "within-tolerance", "undecided", "wrong"]
_BY_GRAVITY: tuple[Grade, ...] = ("exact", "within-tolerance", "undecided", "wrong")


class Error(NamedTuple):
    """An exact distance, how much of it the printed digits can explain, and the size of what it belongs to."""

    amount: fmpq
    printing: fmpq
    size: fmpq

    def grade(self, tolerance: fmpq) -> Grade:
        if not self.amount:
            return "exact"
        excess = self.amount - tolerance * self.size
        if excess > self.printing:
            return "wrong"
        return "undecided" if excess > PRINTING_CAP * self.size else "within-tolerance"

    @property
    def relative(self) -> fmpq:
        return self.amount / (self.size or ONE)

    @property
    def severity(self) -> tuple[fmpq, fmpq]:
        return max(self.amount - self.printing, ZERO) / (self.size or ONE), self.relative


class Printed(NamedTuple):
    """A vector as a file gives it, and the most that printing can have moved each value."""

    values: Sequence[fmpq]
    rounding: Sequence[fmpq]

    @staticmethod
    def of(values: Sequence[fmpq], rounding: Sequence[fmpq] | None) -> Printed:
        return Printed(values, rounding or [ZERO] * len(values))

    def error(self, amount: fmpq, line: Mapping[int, fmpq], target: fmpq) -> Error:
        """The error of the line with these coefficients, which misses its target by the amount."""
        sizes = {j: abs(a) for j, a in line.items()}
        terms = (a * abs(self.values[j]) for j, a in sizes.items())
        size = max(abs(target), min(ONE, max(sizes.values(), default=ZERO)), *terms)
        return Error(amount, inner(sizes.values(), (self.rounding[j] for j in sizes)), size)


def gravest(grades: Iterable[Grade]) -> Grade:
    return max(grades, key=_BY_GRAVITY.index, default="exact")
