import json
from pathlib import Path

import pytest

from exactlp import checker
from tests.checker import cases_arithmetic
from tests.checker.cases import CASES, TEXTS
from tests.checker.forms import PLAIN, fresh_copy
from tests.checker.writing import in_version_3, outcome

FROZEN = sorted(Path(__file__).parents[1].glob("data/proofs-*/*.json"))


@pytest.mark.parametrize("name", CASES)
def test_the_checker(name):
    CASES[name](checker)
    if name in TEXTS:
        assert outcome(PLAIN, TEXTS[name]) == outcome(checker, TEXTS[name])


@pytest.mark.parametrize("case", cases_arithmetic.CASES)
def test_the_part_for_speed(case):
    case(checker)


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_frozen_proof_says_the_same_in_the_plain_form_and_in_version_3(path):
    text = checker.load(path)
    assert checker.check(text) == PLAIN.check(text) == checker.check(json.dumps(in_version_3(json.loads(text))))


def test_no_problem_changes_once_it_is_made():
    """The part for speed keeps what it computes from a problem."""

    def state(problem):
        lines = [*problem.lines(), *problem.variables.values()]
        parts = [(line.terms, line.slopes, line.side_slopes, module.ends_of(line)) for line in lines]
        return repr((vars(problem), parts))

    def init(problem, *parts, **named):
        plain_init(problem, *parts, **named)
        made.append((problem, state(problem)))

    module, made = fresh_copy(fast=True), []
    plain_init, module.Problem.__init__ = module.Problem.__init__, init
    for path in FROZEN:
        module.check(checker.load(path))
    assert len(made) > len(FROZEN) and all(state(problem) == at_first for problem, at_first in made)
