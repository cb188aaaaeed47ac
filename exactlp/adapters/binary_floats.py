"""Binary floating-point numbers of any precision, as Arb, mpmath and SymPy hold them: mantissa·2^exponent."""

from __future__ import annotations

import math

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.rational import MAX_DIGITS, MAX_EXPONENT, ZERO, decimal_exponent

MAX_BITS = math.floor(MAX_DIGITS * math.log2(10)) + 1
_MAX_BINARY_EXPONENT = math.ceil((MAX_EXPONENT + 1) * math.log2(10))


def check_size(bits: int) -> None:
    if bits > MAX_BITS:
        raise InputError(f"the number has more than {MAX_DIGITS:,} digits, which is the limit")


def exact_binary(mantissa: int, exponent: int) -> fmpq:
    if not mantissa:
        return ZERO
    check_size(mantissa.bit_length())
    if abs(exponent + mantissa.bit_length()) > _MAX_BINARY_EXPONENT:
        raise InputError(f"the number's exponent is beyond the limit of {MAX_EXPONENT:,}")
    return mantissa * fmpq(2) ** exponent


def shortest_decimal(mantissa: int, exponent: int, precision: int) -> fmpq:
    """The decimal with the fewest digits that rounds to this float of `precision` bits. `repr` does it for doubles."""
    value = abs(exact_binary(mantissa, exponent))
    if not value:
        return ZERO
    check_size(precision)
    spare = max(0, precision - mantissa.bit_length())
    ulp = fmpq(2) ** (exponent - spare)
    is_power_of_two = mantissa.bit_count() == 1  # the floats under it lie twice as close
    lo, hi = value - ulp / (4 if is_power_of_two else 2), value + ulp / 2
    wins_ties = spare > 0 or mantissa % 2 == 0

    def multiples(place: int) -> list[fmpq]:
        """The multiples of 10^place on either side of the value that round to it, the better one first."""
        unit = fmpq(10) ** place
        below = (value / unit).floor()
        near = (below * unit, (below + 1) * unit) if below % 2 == 0 else ((below + 1) * unit, below * unit)
        return sorted((x for x in near if lo < x < hi or (wins_ties and x in (lo, hi))), key=lambda x: abs(x - value))

    fine, coarse = decimal_exponent(ulp) - 1, decimal_exponent(hi) + 1
    while coarse - fine > 1:
        middle = (fine + coarse) // 2
        fine, coarse = (middle, coarse) if multiples(middle) else (fine, middle)
    best = multiples(fine)[0]
    return best if mantissa > 0 else -best
