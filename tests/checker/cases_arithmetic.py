"""Cases for the part that only saves time: on awkward numbers, it gives what the plain definitions give."""

import random
from fractions import Fraction

from tests.checker.forms import PLAIN
from tests.checker.writing import lp, text_of


def problem_of(checker, variables, rows=None):
    return checker.read_problem(text_of(lp(variables, rows)), 1, lambda: None)


def cone_of(checker, size):
    problem = problem_of(checker, {f"x{k}": (0, None, 0) for k in range(size)})
    return checker.Cone(problem, set(problem.sides.values()))


def dense_parts(checker, rng, bits, size=6, fractions=False):
    def coefficient():
        value = rng.choice([-(2**bits), 2**bits, rng.randint(-(2**bits), 2**bits)])
        return Fraction(value, 3) if fractions else value

    return [
        (rng.randrange(9), checker.Form({k: coefficient() for k in range(size) if rng.random() < 0.9}))
        for _ in range(20)
    ]


def assert_sum(checker, parts, size=6):
    fast, plain = (cone_of(module, size).total(parts) for module in (checker, PLAIN))
    assert [fast.get(k, 0) for k in range(size)] == [plain.get(k, 0) for k in range(size)]


def sums_dense_parts_exactly(checker):
    rng = random.Random(0)
    for bits in (0, 5, 56, 57, 63, 64, 127, 600):
        parts = dense_parts(checker, rng, bits)
        assert (checker.packing_width(parts, 6) is None) == (bits == 600)
        assert_sum(checker, parts)
        assert_sum(checker, [(weight * 2**70, form) for weight, form in parts])
    assert_sum(checker, dense_parts(checker, rng, 5, fractions=True))
    assert_sum(checker, [(Fraction(weight, 7), form) for weight, form in dense_parts(checker, rng, 5)])


def sums_that_fill_their_digits(checker):
    for most in (2**127 - 1, 2**127, 2**128):
        for sign in (1, -1):
            one, nothing = (checker.Form({0: value, 1: 0}) for value in (sign, 0))
            assert_sum(checker, [(most, one), *[(1, nothing)] * 9], 2)
            assert_sum(checker, [(0, checker.Form({0: sign * most, 1: 1})), *[(1, nothing)] * 9], 2)
    mixed = checker.Form({0: 1, 1: Fraction(1, 2)})
    assert_sum(checker, [(1, mixed)] * 9, 2)


def multiplies_by_any_unit(checker):
    for value in (3, Fraction(-5, 6)):
        for unit in (1, 4, 12):
            assert checker.product(value, unit) == value * unit


def everything_computed(checker, seed):
    """From one random problem, whose denominators are now and then too long for a common unit."""
    rng = random.Random(seed)

    def number():
        return Fraction(rng.randint(-9, 9), rng.choice([1, 1, 2, 3, 7, 7 if seed % 4 else 3**2600]))

    def entry():
        return tuple(map(str, sorted([number(), number()]))) if seed % 2 and rng.random() < 0.5 else str(number())

    def some(names):
        return {name: number() for name in names if rng.random() < 0.8}

    rows = {row: (str(number()), {name: entry() for name in some("xyz")}, str(number())) for row in "rs"}
    problem = problem_of(checker, {name: (-9, 9, entry()) for name in "xyz"}, rows)
    lines, sides = [*problem.lines(), *problem.variables.values()], list(problem.sides.values())
    x = checker.Vector(problem, some("xyz"), abs(number()) + 1)
    lowest = {row: {name: str(a.lo) for name, a in list(line.terms.items())[1:]} for row, line in problem.rows.items()}
    realised = checker.Realised(x, checker.read_realisation(problem, {"cost": {}, "matrix": lowest}))
    found = [checker.count_uncertain(problem), x["x"], x.dot(some("xyz"))]
    for vector in (x, realised):
        found += [vector.mid(line) for line in lines]
        for side in sides:
            least, greatest = span = vector.span(side)
            found += [span, *((vector.at_most(side, b), vector.at_least(side, b)) for b in (least, greatest, number()))]
    found.append(checker.least_sum(problem, [checker.Term(line, number(), number(), number()) for line in lines], ()))
    if seed % 2 == 0:  # an ordinary LP
        prices = checker.prices(problem, some("rs"), Fraction(3, 2), some("xyz"))
        changes = checker.changes(problem, some("xyz"), Fraction(5, 3), {problem.rows["r"]: number()})
        found += [checker.rooms(x)[side] for side in sides] + [(prices[line], changes[line]) for line in lines]
    return found


def computes_what_the_plain_definitions_do(checker):
    for seed in range(8):
        assert everything_computed(checker, seed) == everything_computed(PLAIN, seed)


CASES = [
    sums_dense_parts_exactly,
    sums_that_fill_their_digits,
    multiplies_by_any_unit,
    computes_what_the_plain_definitions_do,
]
