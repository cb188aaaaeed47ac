"""How far a writer of model files can have moved a number by keeping only so much of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.rational import ZERO, decimal_exponent, parse_rational
from exactlp.model.vectors import inner

_TEN = fmpq(10)
_MANY_ZEROS = 5  # at the end of a number: they show that it was short, and not that it was rounded there
_FEW_DIGITS = 6  # but a writer that keeps no more than this makes 1e+06 of 1000004
_ALL_DIGITS = 15  # that a double is sure to hold


class Rounding(NamedTuple):
    """The most that a writer keeps of a number."""

    size: int
    unit: Literal["digits", "decimals", "characters"] = "digits"  # significant ones; after the point; the sign too
    below: str = ""  # the size from which it keeps all of a number, if there is one

    def __str__(self) -> str:
        return f"{self.size} {self.unit} of a number" + (self.below and f" below {self.below}")

    def _last_place(self, value: fmpq) -> int:
        if self.unit == "decimals":
            return -self.size
        first = decimal_exponent(abs(value))
        if self.unit == "digits":
            return first + 1 - self.size
        room = self.size - (value < 0) - len(".")
        if -4 <= first < room:
            return max(first, 0) + 1 - room
        return first + 1 - (room - len("e-05"))

    def error(self, value: fmpq) -> fmpq:
        """Half a unit in the last place, or 0 for a number that is too long or too short to have been rounded."""
        if not value or self.size >= _ALL_DIGITS or (self.below and abs(value) >= parse_rational(self.below)):
            return ZERO
        unit = _TEN ** self._last_place(value)
        kept = value / unit
        coarse = self.unit == "digits" and self.size <= _FEW_DIGITS
        return unit / 2 if kept.q == 1 and (coarse or kept.p % 10**_MANY_ZEROS) else ZERO

    def of_sum(self, terms: Mapping[int, Interval], point: Sequence[fmpq]) -> fmpq:
        """The error of terms·point."""
        used = [j for j in terms if point[j]]
        return inner((self.error(terms[j].mid) for j in used), (abs(point[j]) for j in used))

    def of_sides(self, lower: Interval | None, upper: Interval | None) -> fmpq:
        """The error of either side of a row. Of a ranged row, files hold one side and the distance to the other."""
        numbers = {side.mid for side in (lower, upper) if side}
        if lower and upper:
            numbers.add(upper.mid - lower.mid)
        return sum(map(self.error, numbers), ZERO)
