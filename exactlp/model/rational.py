"""Exact rationals. Inside the package every number is FLINT's `fmpq`; users receive `Fraction`s."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from exactlp.errors import InputError

MAX_DIGITS = 100_000  # in one number; exact optima of Netlib models reach about 7,000
MAX_EXPONENT = 5_000  # in magnitude; a double ends at 308
_FRACTION_DIGITS = 6  # a reader takes in 1180/11, and not much more

ZERO = fmpq(0)
ONE = fmpq(1)

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?)([0-9]+))?")


def excerpt(text: str) -> str:
    """Quote a piece of input for a message, cut to a readable length."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _parse_decimal(text: str, whole: str) -> fmpq:
    match = _DECIMAL.fullmatch(text)
    if match is None:
        raise InputError(f"{excerpt(whole)} is not a number")
    sign, before, after, exponent_sign, exponent_digits = match.groups("")
    if len(before) + len(after) > MAX_DIGITS:
        raise InputError(f"{excerpt(whole)} has more than {MAX_DIGITS:,} digits, which is the limit")
    exponent_digits = exponent_digits.lstrip("0") or "0"
    if len(exponent_digits) > 9 or int(exponent_digits) > MAX_EXPONENT:
        raise InputError(f"the exponent of {excerpt(whole)} is beyond the limit of {MAX_EXPONENT:,}")
    shift = int(exponent_sign + exponent_digits) - len(after)
    digits = fmpz(before + after)
    if sign == "-":
        digits = -digits
    return fmpq(digits * fmpz(10) ** shift) if shift >= 0 else fmpq(digits, fmpz(10) ** -shift)


def parse_rational(text: str) -> fmpq:
    """Read `12`, `-0.1`, `2.5e-3`, `1D2` or `2/3` exactly. The `InputError` has no location: the caller adds it."""
    top, slash, bottom = text.replace("\N{MINUS SIGN}", "-").partition("/")
    value = _parse_decimal(top.strip(), text)
    if not slash:
        return value
    divisor = _parse_decimal(bottom.strip(), text)
    if not divisor:
        raise InputError(f"{excerpt(text)} divides by zero")
    return value / divisor


class _LowestTerms(NamedTuple):
    numerator: int
    denominator: int


# `Fraction` copies the terms of a registered Rational. Given two integers it would repeat the gcd, slowly.
numbers.Rational.register(_LowestTerms)


def to_fraction(value: fmpq) -> Fraction:
    terms: Any = _LowestTerms(int(value.p), int(value.q))
    return Fraction(terms)


def from_fraction(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def approx_float(value: fmpq) -> float:
    """The nearest double, or an infinity where the value overflows."""
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def exact_double(value: float) -> fmpq:
    """The binary value of a finite double, with no rounding to decimal."""
    return fmpq(*value.as_integer_ratio())


def common_denominator(values: Iterable[fmpq]) -> fmpz:
    common = fmpz(1)
    for value in values:
        denominator = value.q
        if denominator != 1 and common % denominator:
            common = common.lcm(denominator)
    return common


def whole_multiple(values: Sequence[fmpq]) -> tuple[list[fmpq], fmpz]:
    """The values times their common denominator, and that. Sums and comparisons of them take no long gcd."""
    over = common_denominator(values)
    return [fmpq(value.p * (over // value.q)) if value else ZERO for value in values], over


def decimal_exponent(value: fmpq) -> int:
    """The `e` with 10^e <= |value| < 10^(e+1), for a value other than zero."""
    size = abs(value)
    exponent = math.floor((size.p.bit_length() - size.q.bit_length() - 1) * math.log10(2))
    while size >= fmpq(10) ** (exponent + 1):
        exponent += 1
    return exponent


def approx_text(value: fmpq, digits: int = 7) -> str:
    """The value to so many significant digits, like `%g`, at any magnitude."""
    if not value:
        return "0"
    exponent = decimal_exponent(value)
    mantissa = str((abs(value) * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor())
    exponent += len(mantissa) - digits
    mantissa = mantissa.rstrip("0")
    sign = "-" if value < 0 else ""
    if not -5 <= exponent < max(digits, 12):
        return f"{sign}{mantissa[0]}{'.' if mantissa[1:] else ''}{mantissa[1:]}e{exponent:+03d}"
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{mantissa}"
    whole, rest = mantissa[: exponent + 1].ljust(exponent + 1, "0"), mantissa[exponent + 1 :]
    return f"{sign}{whole}.{rest}" if rest else sign + whole


def is_short_fraction(value: fmpq, digits: int = _FRACTION_DIGITS) -> bool:
    """Whether the numerator and the denominator have at most so many digits together."""
    return value.height_bits() <= 64 and len(f"{abs(value.p)}{value.q}") <= digits


def decimal_text(value: fmpq, digits: int = 7) -> str:
    """A decimal: exact where that is short, and otherwise marked with `~` and rounded, though not before the point."""
    if value.height_bits() <= 64 and value.q == 1:
        return str(value)
    if value.height_bits() <= 128 and parse_rational(exact := approx_text(value, max(digits, 12))) == value:
        return exact
    whole_digits = decimal_exponent(value) + 1
    return "~" + approx_text(value, whole_digits if digits < whole_digits <= 12 else digits)


def readable(value: fmpq) -> str:
    """Short text for a reader: a decimal, after the fraction if that is short and the decimal is rounded."""
    decimal = decimal_text(value)
    return f"{value} ({decimal})" if "~" in decimal and is_short_fraction(value) else decimal


def round_down(value: fmpq, digits: int = 7) -> fmpq:
    """The largest decimal of so many significant digits that is at most the value."""
    if not value:
        return value
    unit = fmpq(10) ** (decimal_exponent(value) + 1 - digits)
    return (value / unit).floor() * unit


def round_up(value: fmpq, digits: int = 7) -> fmpq:
    """The smallest decimal of so many significant digits that is at least the value."""
    return -round_down(-value, digits)


def readable_down(value: fmpq, digits: int = 7) -> str:
    """A decimal that is never above the value: for "at least ...", and the lower end of a bracket.

    The sentence stays true as printed, so the text carries no `~`. Integers and short decimals are exact.
    """
    return _exact_decimal(value, digits) or approx_text(round_down(value, digits), digits)


def readable_up(value: fmpq, digits: int = 7) -> str:
    """A decimal that is never below the value: for "at most ...", and the upper end of a bracket."""
    return _exact_decimal(value, digits) or approx_text(round_up(value, digits), digits)


def _exact_decimal(value: fmpq, digits: int) -> str | None:
    """The value itself, if it is a short integer or needs only a few digits more than were asked for."""
    if value.q == 1 and value.height_bits() <= 64:
        return str(value)
    return approx_text(value, digits + 3) if round_down(value, digits + 3) == value else None
