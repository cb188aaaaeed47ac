"""Runs checker.py and the Coq checker on the same proofs: the named cases, the product's own, and mutants of those.

python -m tests.exports.coq.agreement MUTANTS [SEED]
"""

import inspect
import itertools
import json
import random
import re
import sys
import tempfile
from collections import Counter

from exactlp import checker
from exactlp.exports.coq.claims import Translation
from exactlp.exports.statement import COQ_CLAIMS
from tests.checker import mutants
from tests.checker.cases import CASES
from tests.exports.coq.coqc import Built

BATCH = 500
#: The Coq checker reads terms and no JSON, so it has no say on the form of a file.
FORM = re.compile(
    r"(version|limit): "
    r"|syntax: (?!no such (pair|rise|fall|active row|lemma|side|variable:|row:)|a divisor|reversed)"
    r"|radius: (an end lacks|nothing is claimed)|regret: there is evidence"
)
OUTCOMES = ("both accept", "both refuse", "no Coq term", "form", "DISAGREE")


def covered(document):
    return document["claim"]["kind"] in COQ_CLAIMS


def named_cases():
    """The text of each case that is a proof of a covered claim."""
    for case in CASES.values():
        text = inspect.getclosurevars(case).nonlocals.get("text", "")
        if any(f'"claim": {{"kind": "{kind}"' in text for kind in COQ_CLAIMS):
            yield text


def own_proofs(rng, each):
    return [document for document in mutants.proofs(rng, each) + mutants.later_proofs(rng, each) if covered(document)]


def distinct_mutants(rng, originals):
    seen = set()
    for _, text in mutants.mutants(rng, originals):
        if text not in seen and covered(json.loads(text)):
            seen.add(text)
            yield text


def refusal(text):
    try:
        checker.check(text)
    except (checker.Invalid, checker.Unreadable) as error:
        return str(error)
    return None


def coq_test(text):
    """Lines that print whether the Coq checker accepts, or None if the proof names something that it never declares."""
    try:
        translation = Translation(json.loads(text))
    except (KeyError, TypeError, ValueError):
        return None
    tests = "; ".join(f"{part.test} {part.arguments}" for part in translation.parts)
    return [*translation.stated, *translation.evidence, f"Eval vm_compute in fold_right andb true [{tests}]."]


def compare(built, texts):
    """The outcome for each text, with what checker.py said of it."""
    refusals = [refusal(text) for text in texts]
    outcomes, tests = {}, {}
    for k, (text, said) in enumerate(zip(texts, refusals)):
        if said and FORM.match(said):
            outcomes[k] = "form"
        elif (lines := coq_test(text)) is None:
            outcomes[k] = "no Coq term" if said else "DISAGREE"
        else:
            tests[k] = lines
    verdicts = re.findall(r"= (true|false)\s+: bool", built.run(*tests.values()))
    for k, verdict in zip(tests, verdicts, strict=True):
        agree = (verdict == "true") == (refusals[k] is None)
        outcomes[k] = "DISAGREE" if not agree else "both refuse" if refusals[k] else "both accept"
    return [(outcomes[k], said) for k, said in enumerate(refusals)]


def main(count, seed=1):
    rng, tally = random.Random(seed), Counter()
    originals = own_proofs(rng, max(2, min(40, count // 500)))
    groups = {
        "named cases": named_cases(),
        "own proofs": map(json.dumps, originals),
        "mutants": itertools.islice(distinct_mutants(rng, originals), count),
    }
    with tempfile.TemporaryDirectory() as folder:
        built = Built(folder)
        for group, stream in groups.items():
            while texts := list(itertools.islice(stream, BATCH)):
                for text, (outcome, said) in zip(texts, compare(built, texts)):
                    tally[group, outcome] += 1
                    if outcome == "DISAGREE":
                        print(f"DISAGREE, checker.py says {said or 'valid'}: {text}", flush=True)
    print(f"{'':12}" + "".join(f"{outcome:>13}" for outcome in OUTCOMES))
    for group in groups:
        print(f"{group:12}" + "".join(f"{tally[group, outcome]:>13}" for outcome in OUTCOMES))
    return 1 if any(tally[group, "DISAGREE"] for group in groups) else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
