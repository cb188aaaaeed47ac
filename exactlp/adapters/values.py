"""Exact numbers and intervals from the objects of Python and its libraries.

One rule for floats: a float means the shortest decimal that prints it, at its own precision. So 0.1 is 1/10, as a
double, a float32, a SymPy Float or an mpmath mpf. A ball or an mpmath interval keeps its exact binary ends.

No library is imported to recognise its objects: if one of them is here, the library is already loaded.
`what` names the entry for error messages, as in "A[2][0]".
"""

from __future__ import annotations

import math
import numbers
import sys
from decimal import Decimal
from typing import Any

from flint import arb, fmpq, fmpz

from exactlp.adapters.binary_floats import check_size, exact_binary, shortest_decimal
from exactlp.errors import InputError
from exactlp.model.interval import Interval, parse_interval
from exactlp.model.rational import parse_rational

INFINITE = fmpq(10) ** 30  # as a float, a bound or side of this magnitude is no limit at all

_INFINITIES = {
    sign + word: value
    for sign, value in (("", math.inf), ("+", math.inf), ("-", -math.inf), ("\N{MINUS SIGN}", -math.inf))
    for word in ("inf", "infinity")
}


def is_instance(value: object, library: str, *names: str) -> bool:
    """`isinstance` for classes of a library that may not be loaded."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name, ()) for name in names))


def not_linear(fact: str) -> InputError:
    return InputError(f"{fact}, and only linear programs are supported")


def _binary(parts: Any, precision: int | None) -> fmpq | float:
    """From mpmath's (sign, mantissa, exponent, bits). Without a precision, the exact binary value."""
    negative, mantissa, exponent, _ = parts
    if not mantissa and exponent:  # how mpmath marks what is not finite
        return _number(sys.modules["mpmath"].libmp.to_float(parts))
    signed = -int(mantissa) if negative else int(mantissa)
    if precision is None:
        return exact_binary(signed, int(exponent))
    return shortest_decimal(signed, int(exponent), precision)


def _ratio(numerator: Any, denominator: Any) -> fmpq:
    top, bottom = int(numerator), int(denominator)
    check_size(max(top.bit_length(), bottom.bit_length()))
    return fmpq(top, bottom)


def _number(value: Any) -> fmpq | float:
    """The exact value. The only floats that come back are the two infinities."""
    if isinstance(value, float):
        if math.isnan(value):
            raise InputError("NaN is not a number")
        return float(value) if math.isinf(value) else parse_rational(float.__repr__(value))
    if isinstance(value, int | fmpz):
        return _ratio(value, 1)
    if isinstance(value, fmpq):
        return _ratio(value.p, value.q)
    if isinstance(value, str | Decimal):
        text = str(value).strip()
        return _INFINITIES.get(text.lower()) or parse_rational(text)
    if is_instance(value, "numpy", "floating"):
        return _number(sys.modules["numpy"].format_float_scientific(value, unique=True))
    if is_instance(value, "numpy", "generic"):
        if value.dtype.kind in "biu":
            return _ratio(value, 1)
    elif is_instance(value, "numpy", "ndarray"):
        if value.ndim == 0 and not is_instance(value[()], "numpy", "ndarray"):
            return _number(value[()])
    elif isinstance(value, numbers.Rational):
        return _ratio(value.numerator, value.denominator)
    elif is_instance(value, "sympy", "Float"):
        return _binary(value._mpf_, value._prec)
    elif is_instance(value, "sympy", "Basic"):
        if getattr(value, "is_Number", False):  # what is left of them: the infinities and NaN
            return _number(float(value))
        raise InputError(f"{str(value)[:40]} is not a rational number: give an interval around it")
    elif is_instance(value, "mpmath.ctx_mp_python", "_mpf"):
        return _binary(value._mpf_, value.context.prec)
    raise InputError(
        f"a number is needed, not {'None' if value is None else 'a value of type ' + type(value).__name__}"
    )


def _ends(value: Any) -> tuple[fmpq | float, fmpq | float] | None:
    """The ends of an object that stands for an interval; None for any other."""
    if isinstance(value, int | float):
        return None
    if isinstance(value, str):
        return parse_interval(value) if value.lstrip().startswith("[") else None
    if isinstance(value, tuple | list) or (is_instance(value, "numpy", "ndarray") and value.ndim):
        if len(value) != 2:
            raise InputError(f"a number or a pair (lower, upper) is needed, not a sequence of length {len(value)}")
        return _number(value[0]), _number(value[1])
    if isinstance(value, arb):
        if not value.is_finite():
            raise InputError("the ball is not finite")
        mid, radius = (exact_binary(*map(int, part.man_exp())) for part in (value.mid(), value.rad()))
        return mid - radius, mid + radius
    if is_instance(value, "mpmath.ctx_iv", "ivmpf"):
        return _binary(value._mpi_[0], None), _binary(value._mpi_[1], None)
    if is_instance(value, "sympy", "AccumBounds"):
        return _number(value.min), _number(value.max)
    if is_instance(value, "sympy", "Set"):
        if is_instance(value, "sympy", "FiniteSet") and len(value) == 1:  # what Interval(1, 1) becomes
            return _number(value.args[0]), _number(value.args[0])
        if not is_instance(value, "sympy", "Interval") or value.left_open or value.right_open:
            raise InputError(f"{str(value)[:40]} is not a closed, bounded interval")
        return _number(value.start), _number(value.end)
    return None


def is_interval(value: object) -> bool:
    """Whether a value that `to_interval` takes is written as an interval, even if its ends agree."""
    return _ends(value) is not None


def _extended(value: object, what: str) -> Interval | float:
    """An interval, or an infinity."""
    try:
        ends = _ends(value)
        if ends is None:
            number = _number(value)
            return number if isinstance(number, float) else Interval.exactly(number)
        lo, hi = ends
        if isinstance(lo, float) or isinstance(hi, float):
            raise InputError("the ends of an interval must be finite")
        return Interval.exactly(lo) if lo == hi else Interval.between(lo, hi)
    except InputError as error:
        raise InputError(f"{what}: {error.cause}") from None


def _certain(interval: Interval, what: str) -> fmpq:
    if not interval.certain:
        raise InputError(f"{what}: one number is needed, not the interval {interval}")
    return interval.lo


def to_interval(value: object, what: str) -> Interval:
    found = _extended(value, what)
    if isinstance(found, float):
        raise InputError(f"{what}: infinity is allowed only as a bound, or as the side of an inequality")
    return found


def to_rational(value: object, what: str) -> fmpq:
    return _certain(to_interval(value, what), what)


def _is_spelled_out(value: object) -> bool:
    """Whether all its digits are given, as those of an integer or a fraction. Nobody writes infinity that way."""
    if isinstance(value, tuple | list):
        return all(map(_is_spelled_out, value))
    if isinstance(value, str | Decimal):
        return not set(str(value)) & set("eEdD")
    return isinstance(value, numbers.Rational | fmpz | fmpq)


def _is_finite(value: object, side: Interval, what: str) -> bool:
    if (side.lo > -INFINITE and side.hi < INFINITE) or _is_spelled_out(value):
        return True
    if not side.certain:
        raise InputError(f"{what}: the ends of an interval must be finite (1e30 and more count as infinite here)")
    return False


def to_side(value: object, what: str, *, upper: bool) -> Interval | None:
    """One side of an inequality. None where it sets no limit: for None, infinity, or a float of 1e30 or more."""
    if value is None:
        return None
    found = _extended(value, what)
    if isinstance(found, Interval) and _is_finite(value, found, what):
        return found
    positive = found.lo > 0 if isinstance(found, Interval) else found > 0
    if positive != upper:
        limit = "an upper limit of minus" if upper else "a lower limit of plus"
        raise InputError(f"{what}: {limit} infinity can never be met (1e30 and more count as infinite)")
    return None


def to_equation_side(value: object, what: str) -> Interval:
    side = to_interval(value, what)
    if not _is_finite(value, side, what):
        raise InputError(f"{what}: an equation needs a finite right-hand side (1e30 and more count as infinite)")
    return side


def to_bound(value: object, what: str, *, upper: bool) -> fmpq | None:
    """A bound on a variable, which is certain. None as in `to_side`."""
    side = to_side(value, what, upper=upper)
    return None if side is None else _certain(side, what)
