import itertools
import json
from dataclasses import replace
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given

import exactlp
from exactlp.audits.judge import judge
from exactlp.budget import Budget
from exactlp.formats.solutions import Solution
from exactlp.results.audit import AuditResult
from tests import oracle
from tests.generators import ordinary, randoms

TRUCKS = "Maximize\n load: 5 big + 4 small\nSubject To\n mass: 6 big + 4 small <= 24\n room: big + 2 small <= {}\n"
PLANT = """Minimize
 cost: 1000 open + make + 50 buy
Subject To
 need: make + buy >= 100
 link: make - 1000000000 open <= 0
{}Binaries
 open
End
"""


@pytest.fixture
def trucks(written):
    return lambda room=6: written("trucks.lp", TRUCKS.format(room) + "Generals\n big small\nEnd\n")


@pytest.mark.parametrize(
    ("room", "point", "verdict", "objective"),
    [
        (6, [4, 0], "feasible", None),
        (6, [0, 0], "feasible", None),
        (8, [2, 3], "exact", 22),
        (8, [2, "2.9999999"], "within-tolerance", 22),
        (8, [2, "2.99999"], "wrong", 22),
        (6, [3, "1.5"], "wrong", None),
        (6, [0, 4], "wrong", None),
    ],
)
def test_verdicts(room, point, verdict, objective, trucks):
    result = exactlp.audit(trucks(room), point)
    assert (result.verdict, result.objective, result.bound) == (verdict, objective, 21 if room == 6 else 22)
    assert json.loads(result.proof.text)["claim"]["kind"] == "integer-audit"


def test_the_best_completion_exposes_a_leak_through_a_big_m_row(written):
    result = exactlp.audit(written("plant.lp", PLANT.format("")), {"open": "1e-7", "make": 100})
    assert (result.verdict, result.leak, result.fractionality) == ("within-tolerance", True, Fraction(1, 10**7))
    assert result.completion == {"status": "optimal", "objective": 5000, "point": {"open": 0, "make": 0, "buy": 100}}
    assert "rests on" in str(result).splitlines()[0] and "big-M" in str(result) and result.objective is None
    shut = exactlp.audit(written("plant.lp", PLANT.format(" none: buy <= 0\n")), {"open": "1e-7", "make": 100})
    assert (shut.leak, shut.completion["status"], shut.status) == (True, "infeasible", "undecided")


def test_a_completion_that_does_better_is_named(written):
    result = exactlp.audit(written("plant.lp", PLANT.format("")), {"open": 1, "buy": 100})
    assert (result.verdict, result.leak, result.completion["objective"]) == ("feasible", False, 1100)
    assert "better by 4900" in str(result)


def test_the_claimed_objective_must_be_the_points(trucks, written):
    def claiming(objective):
        answer = {"status": "optimal", "objective": objective, "point": {"big": "4"}}
        return exactlp.audit(trucks(), written("a.json", json.dumps(answer))).verdict

    assert (claiming("20"), claiming("21")) == ("feasible", "wrong")


def test_relax_says_what_was_judged(trucks):
    result = exactlp.audit(trucks(), [4, 0], relax=True)
    assert (result.verdict, result.objective, result.bound) == ("wrong", 21, None)
    assert "against the relaxation" in str(result) and "without --relax" in result.to_dict()["note"]
    assert "relaxation" not in str(exactlp.audit(exactlp.Problem([1], [[1]], [1]), [1], relax=True))


@pytest.mark.parametrize(
    ("row", "status", "objective", "verdict"),
    [
        ("x <= -1", "infeasible", None, "exact"),
        ("x <= -1", "optimal", "1", "wrong"),
        ("2 x = 1", "infeasible", None, "undecided"),
        ("2 x <= 3", "unbounded", None, "wrong"),
        ("2 x <= 3", "optimal", "2", "wrong"),
        ("2 x <= 3", "optimal", "1", "undecided"),
        ("2 x <= 3", "optimal", "1.5", "undecided"),
        ("x >= 1", "unbounded", None, "undecided"),
        ("x >= 1", "infeasible", None, "undecided"),
        ("x >= 1", "optimal", "1", "wrong"),
    ],
)
def test_an_answer_without_a_point(row, status, objective, verdict, written):
    model = written("m.lp", f"Maximize\n x\nSubject To\n r: {row}\nGenerals\n x\nEnd\n")
    answer = written("a.json", json.dumps({"status": status, "objective": objective, "point": None}))
    result = exactlp.audit(model, answer)
    assert (result.verdict, result.proof is None) == (verdict, verdict == "undecided")
    assert result.objective is None and "relaxation" in str(result)


def test_the_bound_is_printed_on_its_safe_side(written):
    model = written("m.lp", "Maximize\n x\nSubject To\n r: 3 x <= 4\nGenerals\n x\nEnd\n")
    assert "above 1.333334, so none beats this one by more than 0.3333334 (33.4%)" in str(exactlp.audit(model, [1]))


@given(rng=randoms)
def test_whole_points_agree_with_z3(rng):
    model = ordinary(rng, 3, 3)
    model = replace(model, integers=frozenset(j for j in range(len(model.variables)) if rng.random() < 0.7))
    points = list(itertools.product([fmpq(k) for k in (-1, 0, 1, 3)], repeat=len(model.variables)))
    for point in rng.sample(points, min(3, len(points))) if model.integers else ():
        point = [x + rng.choice([0, 0, 0, fmpq(1, 2)]) for x in point]
        result = AuditResult(judge(model, Solution("point", point=point), fmpq(0), Budget(exact_only=True)))
        x, here = oracle.unknowns(model), [*map(oracle.real, point)]
        allowed = oracle.satisfiable(oracle.feasible(model, here)) and all(point[j].q == 1 for j in model.integers)
        better = oracle.midpoint_cost(model, x) < oracle.midpoint_cost(model, here)
        expected = "feasible" if oracle.satisfiable(oracle.feasible(model, x), better) else "exact"
        assert result.verdict == (expected if allowed else "wrong") and str(result)
