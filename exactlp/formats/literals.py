"""Numbers as LP and MPS files spell them, in both directions."""

from __future__ import annotations

import re
import sys
from enum import Enum

from flint import fmpq, fmpz

from exactlp.errors import InputError
from exactlp.formats.dialects import UNKNOWN, Dialect
from exactlp.model.interval import Interval
from exactlp.model.rational import MAX_DIGITS, MAX_EXPONENT, ZERO, excerpt, parse_rational, readable

NIL = Interval.exactly(ZERO)  # every zero that is read is this one object

FORTRAN = r"[+-]?[0-9.]+[dD][+-]?[0-9]+"
WITHOUT_INFINITY = ("glpk", "ortools")  # to these, every double but the largest is finite

_HUGE = fmpq(10**20)
_SENTINELS = (fmpq(10**30), fmpq(10**100))
_SENTINEL_DOUBLES = (fmpq(int(1e30)), fmpq(int(1e100)))
_LARGEST_DOUBLE = fmpq(int(sys.float_info.max))
_NEAR_THE_LARGEST = Interval(fmpq(179 * 10**306), fmpq(180 * 10**306))
_PLAIN = re.compile(r"(?=[+-]?\.?[0-9])([+-]?[0-9]*+)\.?([0-9]*+)(?:[eE]([+-]?[0-9]{1,3}))?").fullmatch
_GROUPED = r"[+-]?[0-9][0-9.]*,[0-9][0-9.,]*(?:[eEdD][+-]?[0-9]+)?"


class Infinity(Enum):
    MINUS = "-infinity"
    PLUS = "+infinity"


Side = Interval | Infinity


class Numbers(dict[str, Interval]):
    """Maps the text of a number or interval to its value, parsing each text once. Errors have no location."""

    def __init__(self, dialect: Dialect = UNKNOWN) -> None:
        self.dialect = dialect

    def __missing__(self, text: str) -> Interval:
        if len(text) <= 40 and (plain := _PLAIN(text)):
            whole, decimals, exponent = plain.groups("")
            digits, places = int(whole + decimals), len(decimals) - int(exponent or 0)
            value = fmpq(digits, 10**places) if places > 0 else fmpq(digits * 10**-places)
            entry = Interval(value, value) if digits else NIL
        else:
            ends = [parse_rational(end) for end in _ends(text)]
            entry = Interval.between(*ends) if ends[0] != ends[-1] else Interval.exactly(ends[0]) if ends[0] else NIL
        self[text] = entry
        return entry

    def side(self, text: str) -> Side:
        """The value where it may be infinite: as a bound, a side or a range."""
        if is_infinity(text):
            return Infinity.MINUS if text[0] == "-" else Infinity.PLUS
        entry = self[text]
        if not is_huge(entry) or not any(_spells_infinity(end, self.dialect) for end in _ends(text)):
            return entry
        if not entry.certain:
            raise InputError(
                f"an end of {excerpt(text)} counts as infinite, and an interval must be finite: "
                "write such an end as a fraction, like 1e30/1"
            )
        return Infinity.PLUS if entry.lo > 0 else Infinity.MINUS


class Ordinary(dict[str, Interval | None]):
    """Maps the text of a bound or a side to its value, if that is certain and far from infinite; else to None."""

    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers

    def __missing__(self, text: str) -> Interval | None:
        entry = None if is_infinity(text) else self.numbers[text]
        self[text] = entry if entry and entry.lo is entry.hi and not is_huge(entry) else None
        return self[text]


def is_infinity(text: str) -> bool:
    return text[-1] in "fFyY" and (text[1:] if text[0] in "+-" else text).lower() in ("inf", "infinity")


def is_huge(entry: Interval) -> bool:
    """Whether an end is 1e20 or more in magnitude, from where some solvers take it as infinite."""
    lo, hi = entry
    return not (lo is hi and lo.height_bits() < 60) and max(-lo, hi) >= _HUGE


def _spells_infinity(text: str, dialect: Dialect) -> bool:
    """Writers spell infinity as 1e30, 1e100 or the largest double: rounded with an exponent, or to the last bit."""
    if "/" in text:
        return False
    size, rounded = abs(parse_rational(text)), bool(re.search("[eEdD]", text))
    if size == _LARGEST_DOUBLE or (rounded and _NEAR_THE_LARGEST.lo <= size <= _NEAR_THE_LARGEST.hi):
        return True
    if dialect.stated and dialect.name in WITHOUT_INFINITY:
        return False
    if dialect.infinity and size >= 10**dialect.infinity and (rounded or dialect.stated):
        return True
    return size in _SENTINEL_DOUBLES or (rounded and size in _SENTINELS)


def _ends(text: str) -> list[str]:
    if not text.startswith("["):
        if "," in text and re.fullmatch(_GROUPED, text):
            raise InputError(
                f"the comma in {excerpt(text)} is ambiguous: write a decimal point, and no thousands separator"
            )
        return [text]
    ends = re.sub(r"([+-])\s+", r"\1", text[1:-1]).split(",")
    if len(ends) > 2:
        raise InputError(
            f"the commas in {excerpt(text)} are ambiguous: write [lower, upper] with decimal points, "
            "and no thousands separator"
        )
    if len(ends) != 2 or not text.endswith("]"):
        raise InputError(f"{excerpt(text)} is not an interval: write [lower, upper]")
    return ends


def finite(side: Side, absent: Infinity, owner: str) -> Interval | None:
    """A lower side is absent at minus infinity, and an upper side at plus infinity. The reverse is refused."""
    if not isinstance(side, Infinity):
        return side
    if side is not absent:
        raise InputError(f"{excerpt(owner)} would have to be {side.value} (1e30 and 1e100 stand for infinity)")
    return None


def bound(side: Side, absent: Infinity, owner: str) -> fmpq | None:
    entry = finite(side, absent, owner)
    if entry is not None and not entry.certain:
        raise InputError(f"a bound of {excerpt(owner)} is an interval, but bounds are certain: state it as a row")
    return None if entry is None else entry.lo


def number_text(value: fmpq, *, side: bool = False) -> str:
    """A decimal where that is exact, and otherwise a fraction. A huge `side` is a fraction, to stay finite."""
    if value.q == 1 and value.height_bits() < 50:
        return str(value)
    decimal = _decimal_text(value)
    if decimal is not None:
        return decimal + "/1" if side and abs(value) >= _SENTINELS[0] else decimal
    top, bottom = str(value.p), str(value.q)
    if max(len(top.lstrip("-")), len(bottom)) > MAX_DIGITS:
        raise InputError(f"the number {readable(value)} has more than {MAX_DIGITS:,} digits, which is the limit")
    return f"{top}/{bottom}"


def _decimal_text(value: fmpq) -> str | None:
    places = value.q.bit_length()
    factor, remainder = divmod(fmpz(10) ** places, value.q)
    if remainder:
        return None
    padded = str(abs(value.p) * factor)
    digits = padded.rstrip("0")
    point = len(padded) - places  # the value is 0.digits times 10^point
    if len(digits) > MAX_DIGITS - 6 or abs(point - 1) > MAX_EXPONENT:
        return None
    if point < -5 or point > max(len(digits), 15):
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1}"
    elif point <= 0:
        text = "0." + "0" * -point + digits
    else:
        text = f"{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")
    return "-" + text if value < 0 else text


def entry_text(entry: Interval, *, side: bool = False) -> str:
    if entry.certain:
        return number_text(entry.lo, side=side)
    return f"[{number_text(entry.lo, side=side)}, {number_text(entry.hi, side=side)}]"
