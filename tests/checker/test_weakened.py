import itertools

from tests.checker.equivalent import LABELS, is_explained
from tests.checker.weaken import survivors, weakened
from tests.long import LONG


def test_every_change_to_the_checker_fails_a_case_or_is_known_to_be_equivalent():
    """A tenth of the changes, unless the tests are long."""
    stride = 1 if LONG else 10
    turns = itertools.cycle(range(stride))
    count, alive = survivors(lambda label: not is_explained(label) and not next(turns))
    assert count > 1000 / stride and not alive


def test_every_explained_change_exists():
    labels = set()
    assert not list(weakened(labels.add))
    assert labels >= LABELS
