"""The arithmetic that only saves time gives what the plain formula in fractions gives."""

import random
from fractions import Fraction

from tests.checker.writing import case, lp, text_of


def dense_parts(checker, rng, bits, size=6, fractions=False):
    def coefficient():
        value = rng.choice([-(2**bits), 2**bits, rng.randint(-(2**bits), 2**bits)])
        return Fraction(value, 3) if fractions else value

    return [
        (rng.randrange(9), checker.Summand({k: coefficient() for k in range(size) if rng.random() < 0.9}))
        for _ in range(20)
    ]


def assert_sum(checker, parts, size=6):
    total = checker.weighted_sum(parts, size)
    assert [total.get(k, 0) for k in range(size)] == [
        sum(w * s.coefficients.get(k, 0) for w, s in parts) for k in range(size)
    ]


@case
def sums_dense_parts_exactly(checker):
    rng = random.Random(0)
    for bits in (0, 5, 56, 57, 63, 64, 127, 600):
        parts = dense_parts(checker, rng, bits)
        assert (checker.packing_width(parts, 6) is None) == (bits == 600)
        assert_sum(checker, parts)
        assert_sum(checker, [(weight * 2**70, summand) for weight, summand in parts])
    assert_sum(checker, dense_parts(checker, rng, 5, fractions=True))
    assert_sum(checker, [(Fraction(weight, 7), summand) for weight, summand in dense_parts(checker, rng, 5)])


@case
def sums_that_fill_their_digits(checker):
    for most in (2**127 - 1, 2**127, 2**128):
        for sign in (1, -1):
            one, nothing = (checker.Summand({0: value, 1: 0}) for value in (sign, 0))
            assert_sum(checker, [(most, one), *[(1, nothing)] * 9], 2)
            assert_sum(checker, [(0, checker.Summand({0: sign * most, 1: 1})), *[(1, nothing)] * 9], 2)
    mixed = checker.Summand({0: 1, 1: Fraction(1, 2)})
    assert_sum(checker, [(1, mixed)] * 9, 2)


@case
def multiplies_by_any_unit(checker):
    for value in (3, Fraction(-5, 6)):
        for unit in (1, 4, 12):
            assert checker.product(value, unit) == value * unit


@case
def evaluates_a_vector_with_a_divisor(checker):
    problem = checker.read_problem(text_of(lp({"x": (0, None, "1/2"), "y": (0, None, 0)})), 1, lambda: None)
    x = checker.Vector(problem, {"x": Fraction(3, 2)}, 5)
    assert (x["x"], x.dot({"x": 2, "y": 7}), x.mid(problem.objective)) == (
        Fraction(3, 10),
        Fraction(3, 5),
        Fraction(3, 20),
    )
