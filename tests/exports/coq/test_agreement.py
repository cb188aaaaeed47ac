"""A proof that only one of the two checkers accepts is a fault in one of them."""

import itertools
import json
import random
from collections import Counter

from exactlp.exports.statement import COQ_CLAIMS
from tests.exports.coq import agreement


def agreed(built, texts):
    """How often each kind of claim had each outcome."""
    tally = Counter()
    for text, (outcome, said) in zip(texts, agreement.compare(built, texts)):
        assert outcome != "DISAGREE", f"checker.py says {said or 'valid'}: {text}"
        if outcome.startswith("both"):
            tally[json.loads(text)["claim"]["kind"], outcome] += 1
    return tally


def has_both_outcomes(tally):
    return all(tally[kind, outcome] for kind in COQ_CLAIMS for outcome in ("both accept", "both refuse"))


def test_on_the_named_cases(built):
    assert has_both_outcomes(agreed(built, list(agreement.named_cases())))


def test_on_the_products_proofs_and_their_mutants(in_full, built):
    rng, tally = random.Random(0), Counter()
    originals = agreement.own_proofs(rng, 6)
    own = agreed(built, [json.dumps(document) for document in originals])
    assert sum(own[kind, "both accept"] for kind in COQ_CLAIMS) == len(originals)
    stream = agreement.distinct_mutants(rng, originals)
    for _ in range(4):
        tally += agreed(built, list(itertools.islice(stream, agreement.BATCH)))
    assert has_both_outcomes(tally)
