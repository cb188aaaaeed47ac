"""Closed intervals with exact ends. A certain number is an interval whose ends agree."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.rational import ZERO, excerpt, parse_rational, readable


class Interval(NamedTuple):
    """All reals from `lo` to `hi`, where lo <= hi. `between` checks the order; the constructor trusts it."""

    lo: fmpq
    hi: fmpq

    @staticmethod
    def exactly(value: fmpq) -> Interval:
        return Interval(value, value)

    @staticmethod
    def between(lo: fmpq, hi: fmpq) -> Interval:
        if lo > hi:
            raise InputError(f"the interval [{readable(lo)}, {readable(hi)}] is reversed: its lower end comes first")
        return Interval(lo, hi)

    @property
    def certain(self) -> bool:
        return self.lo is self.hi or self.lo == self.hi

    @property
    def mid(self) -> fmpq:
        return self.lo if self.lo is self.hi else (self.lo + self.hi) / 2

    @property
    def radius(self) -> fmpq:
        return (self.hi - self.lo) / 2

    def __neg__(self) -> Interval:
        return Interval.exactly(-self.lo) if self.certain else Interval(-self.hi, -self.lo)

    def furthest(self, direction: fmpq | int) -> fmpq:
        """The end at which direction·value is greatest."""
        return self.hi if direction > 0 else self.lo

    def widened(self, radius: fmpq) -> Interval:
        """The interval with the same midpoint and this radius."""
        mid = self.mid
        return Interval(mid - radius, mid + radius) if radius else Interval(mid, mid)

    def plus(self, factor: fmpq, other: Interval) -> Interval:
        """self + factor·other."""
        if self.certain and other.certain:
            return Interval.exactly(self.lo + factor * other.lo)
        least, greatest = other if factor >= 0 else (other.hi, other.lo)
        return Interval(self.lo + factor * least, self.hi + factor * greatest)

    def __str__(self) -> str:
        return readable(self.lo) if self.certain else f"[{readable(self.lo)}, {readable(self.hi)}]"


NOTHING = Interval(ZERO, ZERO)


def parse_interval(text: str) -> Interval:
    """Read `[lo, hi]` or one number. The `InputError` has no location: the caller adds it."""
    text = text.strip()
    if not text.startswith("["):
        return Interval.exactly(parse_rational(text))
    ends = text[1:-1].split(",")
    if not text.endswith("]") or len(ends) != 2:
        raise InputError(f"{excerpt(text)} is not an interval: write [lower, upper]")
    return Interval.between(parse_rational(ends[0]), parse_rational(ends[1]))
