"""Numbers for a reader: exact where that is short, and otherwise rounded and marked."""

from __future__ import annotations

from flint import fmpq

from exactlp.model.rational import approx_text, parse_rational


def shown(value: fmpq, longest: int) -> tuple[str, bool]:
    """A decimal or a fraction of at most so many characters, and whether it is exact."""
    if value.height_bits() <= 128:
        decimal = approx_text(value, 12)
        if parse_rational(decimal) == value:
            return decimal, True
        if len(fraction := str(value)) <= longest:
            return fraction, True
    return approx_text(value, 7), False
