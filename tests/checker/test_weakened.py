import zlib

import pytest

from tests.checker.equivalent import LABELS, is_explained
from tests.checker.weaken import survivors, weakened

SHARES = 4


@pytest.mark.parametrize("share", range(SHARES))
def test_every_change_to_the_checker_fails_a_case_or_is_known_to_be_equivalent(share):
    def wanted(label):
        return not is_explained(label) and zlib.crc32(label.partition(":")[0].encode()) % SHARES == share

    count, alive = survivors(wanted)
    assert count > 100 and not alive


def test_every_explained_change_exists():
    labels = set()
    assert not list(weakened(labels.add))
    assert labels >= LABELS
