"""A sample of `python -m tests.checker.mutants`, and evidence that it would notice an unsound checker."""

import itertools
import os
import random
from collections import Counter

import pytest

from exactlp import checker
from tests.checker import oracle
from tests.checker.mutants import ALL_KINDS, judge, later_proofs, mutants, proofs
from tests.checker.weaken import weakened


@pytest.fixture(scope="module")
def originals():
    return proofs(random.Random(0), 5) + later_proofs(random.Random(0), 4)


def test_z3_confirms_the_products_own_claims(originals):
    assert all(map(oracle.holds, originals))


def test_every_accepted_mutant_is_true(originals):
    count, tally = 25 * max(30, int(os.environ.get("EXACTLP_EXAMPLES", "60"))), Counter()
    for kind, text in itertools.islice(mutants(random.Random(0), originals), count):
        outcome = judge(checker, text)
        assert outcome in ("syntax", "rule", "true"), text
        tally[kind, outcome] += 1
    assert all(tally[kind, "true"] and tally[kind, "rule"] for kind in ALL_KINDS)


@pytest.mark.parametrize(
    "rule",
    [
        "feasibility: violated",
        "leaf: a move may still improve",
        "witness: the side is not violated",
        "witness: a side that can be active",
        "farkas:",
        "bound: a better point",
        "ray: a side blocks",
        "audit: the verdict",
        "search: a blocker",
        "witness: a parameter is outside",
        "regret: the rival violates",
        "regret: a point may lose less",
        "ranging: a price does not fit",
        "ranging: the move violates",
    ],
)
def test_a_checker_without_one_rule_is_caught(originals, rule):
    ((_, module),) = weakened(lambda label: rule in label and ": require(" in label and label.endswith("-> pass"))
    sample = itertools.islice(mutants(random.Random(0), originals), 20_000)
    assert any(judge(checker, text) == "rule" and judge(module, text) == "FALSE" for _, text in sample)
