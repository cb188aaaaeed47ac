from tests.checker.equivalent import LABELS, is_explained
from tests.checker.weaken import survivors, weakened


def test_every_change_to_the_checker_fails_a_case_or_is_known_to_be_equivalent():
    count, alive = survivors(lambda label: not is_explained(label))
    assert count > 1000 and not alive


def test_every_explained_change_exists():
    labels = set()
    assert not list(weakened(labels.add))
    assert labels >= LABELS
