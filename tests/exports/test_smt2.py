import json
from dataclasses import replace

import pytest
import z3
from flint import fmpq

import exactlp
from exactlp.exports.smt2 import to_smt2
from exactlp.exports.statement import Statement
from tests.exports import samples


def answer(proof):
    solver = z3.SolverFor("QF_LRA")
    solver.from_string(to_smt2(Statement(proof)))
    return str(solver.check())


@pytest.mark.parametrize("kind", samples.MAKERS)
def test_each_kind_is_confirmed(kind):
    assert answer(samples.proof(kind)) == "unsat"


ORIGIN = {"values": {}, "over": "1"}
GOOD = {"values": {"x": "1", "y": "1"}, "over": "1"}


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("robust", {"point": ORIGIN}),
        ("robust", {"point": {"values": {"z": "3/2"}, "over": "1"}}),
        ("robust", {"model": samples.plan(fmpq(1, 2))}),
        ("beaten", {"point": GOOD}),
        ("violated", {"point": GOOD}),
        ("radius", {"lower": "100"}),
        ("radius", {"upper": "1/100"}),
        ("best", {"bound": "100"}),
        ("best", {"cost": "100"}),
        ("faces", {"faces": []}),
        ("faces", {"faces": [{"point": GOOD, "active": []}]}),
        ("optimal", {"objective": "0"}),
        ("optimal", {"point": ORIGIN, "objective": "7/2"}),
        ("infeasible", {"model": samples.ordinary()}),
        ("unbounded", {"model": replace(samples.ordinary(), maximize=True)}),
    ],
)
def test_a_false_claim_is_satisfiable(kind, change):
    assert answer(samples.unchecked(samples.proof(kind), **change)) == "sat"


def test_the_solver_agrees_on_random_points():
    verdicts = set()
    for seed in range(60):
        solved = exactlp.solve(samples.problem(samples.random_model(seed, fmpq(0))))
        if solved.status == "optimal":
            result = exactlp.verify(samples.problem(samples.random_model(seed, fmpq(1, 5))), solved.point)
            verdicts.add(result.verdict)
            assert answer(result.proof) == "unsat"
            as_robust = samples.unchecked(result.proof, kind="robust")
            assert answer(as_robust) == ("unsat" if result.verdict == "robust" else "sat")
    assert verdicts == {"robust", "not-robust"}


def test_robustness_is_stated_without_the_evidence():
    texts = {exactlp.export(samples.proof(kind), "smt2").text for kind in ("robust", "enclosure")}
    assert len(texts) == 1
    assert json.loads(samples.proof("robust").text) != json.loads(samples.proof("enclosure").text)


@pytest.mark.parametrize("start", [0, 3])
def test_names_cannot_assert_anything(start):
    assert answer(samples.odd_names(start)) == "unsat"
    assert answer(samples.unchecked(samples.odd_names(start), point=ORIGIN)) == "sat"
