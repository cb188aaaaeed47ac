"""A printed bound must stay true as printed."""

import random

from flint import fmpq

from exactlp.model.rational import parse_rational, readable_down, readable_up


def test_short_numbers_are_printed_exactly():
    for text in ["0", "12", "-0.125", "123456789012", "1.23456789", "1e-30"]:
        assert readable_down(parse_rational(text)) == readable_up(parse_rational(text)) == text


def test_long_numbers_are_rounded_in_the_named_direction():
    assert (readable_down(fmpq(2, 3)), readable_up(fmpq(1, 3))) == ("0.6666666", "0.3333334")
    assert (readable_down(fmpq(-1, 3), 3), readable_up(fmpq(-2, 3), 3)) == ("-0.334", "-0.666")
    assert readable_up(1 - fmpq(1, 3 * 10**20)) == "1"


def test_the_printed_ends_enclose_the_value_closely_at_any_magnitude():
    rng = random.Random(1)
    for _ in range(500):
        value = fmpq(rng.randint(-(10**30), 10**30), rng.randint(1, 10**30)) * fmpq(10) ** rng.randint(-400, 400)
        digits = rng.randint(1, 12)
        lower, upper = parse_rational(readable_down(value, digits)), parse_rational(readable_up(value, digits))
        assert lower <= value <= upper
        assert upper - lower <= abs(value) * fmpq(10) ** (1 - digits)
