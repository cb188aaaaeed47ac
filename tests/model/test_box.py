import itertools

from flint import fmpq
from hypothesis import given

from exactlp.model.box import Box, least_entries
from exactlp.model.interval import Interval
from exactlp.model.vectors import dot
from tests.generators import randoms


def box_and_direction(rng):
    box = Box(Interval(*sorted(fmpq(rng.randint(-5, 5), 2) for _ in range(2))) for _ in range(4))
    return box, {k: fmpq(rng.randint(-3, 3)) for k in range(4) if rng.random() < 0.7}


@given(rng=randoms)
def test_the_support_is_the_greatest_value_at_a_corner(rng):
    box, direction = box_and_direction(rng)
    values = [dot(direction, corner) for corner in itertools.product(*box)]
    assert box.span(direction) == (min(values), max(values))
    assert dot(direction, box.maximiser(direction)) == box.support(direction) == max(values)
    assert max(part.support(direction) for part in box.divided(2, box[2].mid)) == max(values)


@given(rng=randoms)
def test_the_least_entries_give_the_least_value_in_each_orthant(rng):
    box, direction = box_and_direction(rng)
    parts = {j: [(2 * j, 1), (2 * j + 1, -1)] for j in range(4)}
    z = {2 * j + (value < 0): abs(value) for j, value in direction.items()}
    least, negated = (dot(least_entries(dict(enumerate(box)), parts, sign), z) for sign in (1, -1))
    assert (least, -negated) == box.span(direction)
