"""A sample of `python -m tests.checker.mutants`, and evidence that it would notice an unsound checker."""

import itertools
import json
import os
import random
from collections import Counter
from fractions import Fraction

import pytest

from exactlp import checker
from exactlp.audits import tolerance
from tests.checker import (
    cases_integers,
    cases_linear,
    cases_parameters,
    cases_printing,
    cases_ranging,
    cases_regret,
    cases_robust,
    cases_sets,
    oracle,
)
from tests.checker.forms import PLAIN
from tests.checker.mutants import ALL_KINDS, capped_proofs, judge, later_proofs, mutants, printed_audits, proofs
from tests.checker.weaken import weakened
from tests.checker.writing import in_version_3
from tests.checker.writing import outcome as said
from tests.long import long


@pytest.fixture(scope="module")
def originals():
    return proofs(random.Random(0), 5) + later_proofs(random.Random(0), 4) + capped_proofs(random.Random(0), 4)


def test_z3_confirms_the_products_own_claims(originals):
    assert all(map(oracle.holds, originals))


@long
def test_every_accepted_mutant_is_true(originals):
    count, tally = 25 * max(30, int(os.environ.get("EXACTLP_EXAMPLES", "60"))), Counter()
    for kind, text in itertools.islice(mutants(random.Random(0), originals), count):
        outcome = judge(checker, text)
        assert outcome in ("syntax", "rule", "true"), text
        assert said(PLAIN, text) == said(checker, text), text
        tally[kind, outcome] += 1
    assert all(tally[kind, "true"] and tally[kind, "rule"] for kind in ALL_KINDS)


def test_the_product_writes_no_audit_past_the_cap():
    results = list(itertools.islice(printed_audits(random.Random(1)), 60))
    sentences = [checker.check(json.dumps(in_version_3(json.loads(r.proof.text)))) for r in results if r.proof]
    assert any("rests on the allowance" in sentence for sentence in sentences)
    assert any(result.verdict == "undecided" for result in results)
    assert Fraction(str(tolerance.PRINTING_CAP)) == checker.PRINTING_CAP


@pytest.mark.parametrize(
    ("rule", "original"),
    [
        ("require(is_met(x, side)", cases_robust.TREE),
        ("require(met,", cases_parameters.HALVES),
        ("leaf: a move may still improve", cases_robust.TREE),
        ("leaf: a move may still improve", cases_parameters.FACTOR),
        ("leaf: a move may still improve", cases_regret.ROOMY),
        ("witness: the side is not violated", cases_robust.OVER),
        ("witness: a side that can be active", cases_robust.BETTER),
        ("witness: a parameter is outside", cases_parameters.FAILS),
        ("farkas:", cases_linear.INFEASIBLE),
        ("bound: a better point", cases_linear.OPTIMAL),
        ("require(not blockers(direction)", cases_linear.UNBOUNDED),
        ("audit: the verdict", cases_linear.EXACT),
        ("audit: the verdict", cases_integers.FEASIBLE),
        ("audit: the allowance", cases_printing.LENIENT),
        ("search: a blocker", cases_sets.NONE),
        ("regret: the rival violates", cases_regret.ROOMY),
        ("regret: a point may lose less", cases_regret.LEAST),
        ("ranging: a price does not fit", cases_ranging.RANGING),
    ],
    ids=lambda value: value if isinstance(value, str) else value["claim"]["kind"],
)
def test_a_checker_without_one_rule_is_caught(rule, original):
    ((_, module),) = weakened(
        lambda label: rule in label and ": require(" in label and label.endswith("-> pass"), rule[:9]
    )
    sample = itertools.islice(mutants(random.Random(0), [original]), 5000)
    assert any(judge(checker, text) == "rule" and judge(module, text) == "FALSE" for _, text in sample)
