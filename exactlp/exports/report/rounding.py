"""Numbers for a reader: exact where that is short, and otherwise rounded and marked."""

from __future__ import annotations

import re

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.rational import (
    approx_text,
    decimal_exponent,
    decimal_text,
    is_short_fraction,
    parse_rational,
    round_down,
    round_up,
)


def shown(value: fmpq, digits: int, direction: int = 0, significant: int = 7) -> tuple[str, bool]:
    """A decimal, or a fraction of at most so many digits, and whether it is exact.

    It is rounded down for the direction -1, up for +1, and otherwise to the nearest.
    """
    if value.height_bits() <= 128:
        decimal = approx_text(value, 12)
        if parse_rational(decimal) == value:
            return decimal, True
        if is_short_fraction(value, digits):
            return str(value), True
    if direction:
        value = (round_up if direction > 0 else round_down)(value, significant)
    return approx_text(value, significant), False


def with_decimals(words: str) -> str:
    """The checker's sentence with each long fraction as a decimal, marked as the checker marks longer ones."""

    def decimal(match: re.Match[str]) -> str:
        if match[1] is None or is_short_fraction(value := parse_rational(match[1]), 9):
            return match[0]
        return decimal_text(value, 12).replace("~", "about ")

    return re.sub(r"(?<!\w)'[^']*'|(-?\d+/\d+)", decimal, words)  # a name in quotes stays as it is


def ticks(span: Interval, most: int = 6) -> list[tuple[fmpq, str]]:
    """Round values along an axis: the multiples of 1, 2 or 5 times a power of ten."""
    width = span.hi - span.lo
    unit = fmpq(10) ** decimal_exponent(width / most)
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * most >= width)
    values = [k * step for k in range(int((span.lo / step).ceil()), int((span.hi / step).floor()) + 1)]
    return [(value, approx_text(value, 12)) for value in values]
