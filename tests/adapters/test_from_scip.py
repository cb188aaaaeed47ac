import pytest

import exactlp
from exactlp.adapters.libraries import SCIP
from tests.adapters.builders import KNAPSACK, in_scip

pyscipopt = pytest.importorskip("pyscipopt")


@pytest.fixture
def scip():
    model = pyscipopt.Model()
    model.hideOutput()
    return model


def test_the_original_problem_outlasts_presolving(scip):
    x, again, pick = scip.addVar("x", ub=1e20), scip.addVar("x", lb=None, ub=7), scip.addVar("pick", "B")
    row = scip.addCons((0.1 * x + again <= 4) >= 1, name="mix")
    scip.addCoefLinear(row, x, 0.2)
    scip.addConsKnapsack([pick], [2], 3, name="sack")
    scip.addCons(again >= pick)
    scip.setObjective(x + 9 * pick + 2, "maximize")
    before = SCIP.model(scip, integers=True)
    assert [(v.name, v.lower, v.upper) for v in before.variables] == [("x", 0, None), ("x_2", None, 7), ("pick", 0, 1)]
    assert {j: str(a.lo) for j, a in before.rows[0].terms.items()} == {0: "3/10", 1: "1"}
    assert [(row.name, row.lower and row.lower.lo, row.upper and row.upper.lo) for row in before.rows[:2]] == [
        ("mix", 1, 4),
        ("sack", None, 3),
    ]
    with pytest.raises(exactlp.InputError, match=r"call optimize\(\) first"):
        exactlp.audit(scip)
    scip.optimize()
    assert SCIP.model(scip, integers=True) == before and exactlp.audit(scip).verdict != "wrong"


def test_an_objective_limit_is_no_claim_of_infeasibility():
    model = in_scip(KNAPSACK)
    model.freeTransform()
    model.setObjlimit(100)
    model.optimize()
    with pytest.raises(exactlp.InputError, match="objective limit"):
        exactlp.audit(model)


PARTS = {
    "SOS1": lambda model, x, y: model.addConsSOS1([x, y]),
    "indicator": lambda model, x, y: model.addConsIndicator(x <= 1),
    "quadratic": lambda model, x, y: model.addCons(x * y <= 1),
    "modifiable": lambda model, x, y: model.addCons(x + y <= 1, modifiable=True),
    "handler 'tours'": lambda model, x, y: model.includeConshdlr(pyscipopt.Conshdlr(), "tours", "", needscons=False),
    "pricer 'paths'": lambda model, x, y: model.includePricer(pyscipopt.Pricer(), "paths", ""),
}


@pytest.mark.parametrize("part", PARTS)
def test_other_parts_are_refused_by_name(scip, part):
    PARTS[part](scip, scip.addVar(), scip.addVar())
    with pytest.raises(exactlp.InputError, match=part):
        exactlp.solve(scip, relax=True)


def test_a_semi_continuous_variable_is_refused(scip, written):
    scip.readProblem(
        str(written("s.lp", "Minimize\n o: x\nSubject To\n c: x >= 1\nBounds\n 2 <= x <= 5\nSemi\n x\nEnd\n"))
    )
    with pytest.raises(exactlp.InputError, match="semi-continuous"):
        exactlp.solve(scip)


def test_a_freed_problem_is_bad_input(scip):
    scip.freeProb()
    with pytest.raises(exactlp.InputError, match="has been freed"):
        exactlp.solve(scip)
