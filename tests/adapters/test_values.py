import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq, fmpz
from hypothesis import example, given
from hypothesis import strategies as st

from exactlp.adapters.values import to_bound, to_equation_side, to_interval, to_rational, to_side
from exactlp.errors import InputError

TENTHS = [
    *(0.1, "0.1", " 1/10 ", "[0.1, 1e-1]", (0.1, "1/10"), Fraction(1, 10), Decimal("0.1"), fmpq(1, 10)),
    *(np.float16(0.1), np.float32(0.1), np.float64(0.1), np.longdouble("0.1"), np.array(0.1, dtype=np.float32)),
    *(sympy.Rational(1, 10), sympy.Float(0.1), sympy.Float("0.1", 3), sympy.Float("0.1", 50), mpmath.mpf("0.1")),
    sympy.Interval(0.1, 0.1),
]


@pytest.mark.parametrize("value", TENTHS, ids=repr)
def test_one_tenth_is_one_tenth_in_every_type(value):
    assert to_rational(value, "x") == fmpq(1, 10)


@pytest.mark.parametrize("kind", [int, str, Decimal, fmpz, arb, np.int64, np.uint64, sympy.Integer])
def test_whole_numbers_do_not_pass_through_a_double(kind):
    assert to_rational(kind(2**62 + 1), "x") == 2**62 + 1


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
@example(0.1 + 0.2)
@example(1e23)
@example(2.0**-44)
@example(-(2.0**89))
def test_floats_of_sympy_and_mpmath_agree_with_repr(value):
    expected = fmpq(*Fraction(repr(value)).as_integer_ratio())
    assert [to_rational(kind(value), "x") for kind in (float, sympy.Float, mpmath.mpf)] == [expected] * 3


def test_a_long_float_keeps_its_digits():
    text = "1.2345678901234567890123456789"
    with mpmath.workdps(40):
        long = mpmath.mpf(text)
    assert to_rational(long, "x") == to_rational(sympy.Float(text, 40), "x") == to_rational(text, "x")


@pytest.mark.parametrize(
    "value",
    [
        *("[-1/2, 1.5]", (-0.5, "3/2"), [Fraction(-1, 2), 1.5], np.array([-0.5, 1.5]), mpmath.iv.mpf([-0.5, 1.5])),
        *(sympy.Interval(-0.5, 1.5), sympy.AccumBounds(-sympy.S.Half, 1.5)),
    ],
    ids=repr,
)
def test_intervals(value):
    assert to_interval(value, "x") == (fmpq(-1, 2), fmpq(3, 2))


@pytest.mark.parametrize("third", [arb(1) / 3, mpmath.iv.mpf(1) / 3])
def test_an_enclosure_still_encloses(third):
    lo, hi = to_interval(third, "x")
    assert lo < fmpq(1, 3) < hi < lo + fmpq(1, 10**15)


REFUSED = {
    "not a number": [math.nan, np.float32("nan"), Decimal("NaN"), sympy.nan, mpmath.nan, "one", ""],
    "infinity is allowed only": [math.inf, "-inf", Decimal("Infinity"), sympy.oo, mpmath.inf, np.float32("inf")],
    "limit": [Decimal("1e999999999"), "1e-999999999", mpmath.mpf("1e999999999"), arb(2) ** 10**9, 1 << 400_000],
    "finite": [(0, math.inf), mpmath.iv.mpf([0, "inf"]), arb("nan")],
    "reversed": [(2, 1), "[2, 1]"],
    "closed": [sympy.Interval.open(0, 1), sympy.Interval(0, sympy.oo), sympy.Interval(2, 1)],
    "not a rational": [sympy.sqrt(2), sympy.pi, sympy.Symbol("t"), sympy.zoo],
    "is needed": [None, 1j, np.complex64(1), b"1", {}, (1, 2, 3), ((1, 2), 3), np.timedelta64(1, "s"), np.ma.masked],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_entry_and_the_cause(cause):
    for value in REFUSED[cause]:
        with pytest.raises(InputError, match=rf"^c\[3\]: .*{cause}"):
            to_interval(value, "c[3]")


@pytest.mark.parametrize("value", [None, math.inf, 1e30, "1e31", "+Inf", sympy.oo, mpmath.inf, Decimal("inf")])
def test_no_upper_bound(value):
    assert to_bound(value, "x", upper=True) is None


@pytest.mark.parametrize("value", [10**31, fmpq(10**31), "1" + "0" * 31, Decimal(10**31), sympy.Integer(10**31)])
def test_a_long_exact_number_is_not_infinity(value):
    assert to_bound(value, "x", upper=True) == to_equation_side(value, "b").lo == 10**31


def test_bounds_and_sides():
    assert to_bound(-1e30, "x", upper=False) is None
    assert to_bound(1e29, "x", upper=True) == 10**29
    assert to_side((1, 2), "x", upper=True) == (1, 2)
    assert to_rational(1e30, "a coefficient") == 10**30
    with pytest.raises(InputError, match="never be met"):
        to_bound(1e30, "x", upper=False)
    with pytest.raises(InputError, match="one number is needed"):
        to_bound((1, 2), "x", upper=True)
    with pytest.raises(InputError, match="finite right-hand side"):
        to_equation_side(1e30, "b")
    with pytest.raises(InputError, match="must be finite"):
        to_side((0, 1e30), "a", upper=True)


def test_no_library_is_loaded_to_recognise_its_objects():
    code = (
        "import sys; from exactlp.api.problem import Problem, model_of;"
        "model_of(Problem([0.1, '2/3'], [[(1, 2), 3]], [4], bounds=(0, None)));"
        "sys.exit(bool({'numpy', 'scipy', 'sympy', 'mpmath', 'highspy', 'pulp', 'pandas'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
