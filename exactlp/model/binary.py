"""Powers of two, by which exact numbers are scaled for doubles without any rounding."""

from __future__ import annotations

import operator
from typing import SupportsIndex

from flint import fmpq


def power(exponent: SupportsIndex) -> fmpq:
    return fmpq(2) ** operator.index(exponent)


def binary_exponent(value: fmpq) -> int:
    """An `e` with 2^(e-1) < |value| < 2^(e+1), for a value other than zero. It is exact for a power of two."""
    return value.p.bit_length() - value.q.bit_length()
