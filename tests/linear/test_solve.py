import json
import os
from dataclasses import replace
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.budget import Budget
from exactlp.linear import decide, simplex
from exactlp.linear.program import Status
from exactlp.linear.solve import solve_model
from exactlp.model.interval import Interval
from tests import oracle
from tests.generators import ordinary, permuted, randoms
from tests.long import long

both_ways = pytest.mark.parametrize("exact_only", [False, True])


@both_ways
@given(rng=randoms)
def test_answers_agree_with_z3_in_any_order(exact_only, rng):
    model = ordinary(rng)
    result = exactlp.solve(Problem._wrap(model), exact_only=exact_only)
    oracle.assert_lp_answer(model, result.status, result.objective)
    again = exactlp.solve(Problem._wrap(permuted(rng, model)), exact_only=exact_only)
    assert (again.status, again.objective) == (result.status, result.objective)


@given(rng=randoms)
def test_any_start_and_blands_rule_alone_reach_the_answer(rng):
    model = ordinary(rng, 8, 7)
    start = [rng.choice(list(Status)) for _ in model.variables + model.rows]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(simplex, "PATIENCE", rng.choice([-1, 200]))
        patch.setattr(simplex.Simplex, "most_updates", rng.choice([1, 3, 50]))
        answer = solve_model(model, Budget(exact_only=True), start)
    oracle.assert_lp_answer(model, answer.status, answer.objective)


def test_beales_cycling_example():
    rows = [["1/4", -60, "-1/25", 9], ["1/2", -90, "-1/50", 3], [0, 0, 1, 0]]
    beale = Problem(["-3/4", 150, "-1/50", 6], C=rows, a=[0, 0, 1])
    assert exactlp.solve(beale, exact_only=True).objective == Fraction(-1, 20)


@both_ways
def test_numbers_beyond_the_range_of_a_double(exact_only, written):
    text = "Maximize\n 1e400 x + y\nSubject To\n a: 1e-400 x + 1e-400 y <= 3e-400\n b: 1e350 x - y <= 1\nEnd\n"
    result = exactlp.solve(written("wide.lp", text), exact_only=exact_only)
    x = Fraction(4, 10**350 + 1)
    assert result.point == {"x": x, "y": 3 - x}


@pytest.mark.parametrize("sense", [1, -1])
def test_a_dual_is_the_rate_of_the_optimum_in_its_right_hand_side(sense):
    def solved(first):
        return exactlp.solve(Problem([3 * sense, 2 * sense], C=[[2, 1], [1, 4]], a=[first, 13], maximize=sense > 0))

    assert solved(10).duals["r1"] == solved(11).objective - solved(10).objective == sense * Fraction(10, 7)


def test_crossed_bounds_and_sides_are_named(written):
    bounds = exactlp.solve(written("a.lp", "Minimize\n x\nSubject To\n r: x >= 0\nBounds\n 2 <= x <= 1\nEnd\n"))
    assert [(side["kind"], side["name"]) for side in bounds.conflict] == [("bound", "x")] * 2
    sides = exactlp.solve(written("b.lp", "Minimize\n x\nSubject To\n r: 2 <= x <= 1\nEnd\n"), irreducible=True)
    assert [(side["kind"], side["name"]) for side in sides.conflict] == [("row", "r")] * 2


def only(model, conflict):
    kept = {(side["kind"], side["name"], side["side"]) for side in conflict}

    def stripped(kind, item):
        return item._replace(**{end: None for end in ("lower", "upper") if (kind, item.name, end) not in kept})

    variables, rows = [stripped("bound", v) for v in model.variables], [stripped("row", row) for row in model.rows]
    return replace(model, variables=tuple(variables), rows=tuple(rows))


@given(rng=randoms)
def test_a_conflict_is_infeasible_and_a_reduced_one_is_irreducible(rng):
    while (first := exactlp.solve(Problem._wrap(model := ordinary(rng, 5, 8)))).status != "infeasible":
        pass
    x, conflict = oracle.unknowns(model), exactlp.solve(Problem._wrap(model), irreducible=True).conflict
    for sides in (first.conflict, conflict):
        assert not oracle.satisfiable(oracle.feasible(only(model, sides), x))
    for k in range(len(conflict)):
        assert oracle.satisfiable(oracle.feasible(only(model, conflict[:k] + conflict[k + 1 :]), x))


def test_refinement_sees_costs_that_differ_far_below_a_double():
    size, tiny = 2 * decide._PIVOTS_ARE_CHEAP, Fraction(1, 10**40)
    rows = [[int(j // 2 == i) for j in range(2 * size)] for i in range(size)]
    costs = [1 + tiny * ((j + j // 2) % 2) for j in range(2 * size)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decide, "Simplex", None)
        assert exactlp.solve(Problem(costs, rows, [1] * size)).objective == size


def test_an_optimal_basis_file_needs_no_pivot(data, monkeypatch):
    monkeypatch.setattr("exactlp.linear.solve.decide", None)
    result = exactlp.solve(data / "solutions/bakery.mps", basis=data / "solutions/bakery.cplex.bas")
    assert result.objective == Fraction(2501, 28)


def test_a_model_with_intervals_is_refused(certificates):
    with pytest.raises(exactlp.InputError, match="use verify"):
        exactlp.solve(certificates / "example1.lp")


def test_a_time_limit_gives_undecided_and_no_proof(data):
    result = exactlp.solve(data / "solutions/bakery.mps", time_limit=0)
    assert (result.status, result.objective, result.conflict, result.proof) == ("undecided", None, None, None)


def test_values_past_pythons_digit_limit():
    chain = [[10**400 + 1 if j == i else -(10**399) if j == i + 1 else 0 for j in range(12)] for i in range(12)]
    result = exactlp.solve(Problem([1] + [0] * 11, chain, [0] * 11 + [1]))
    assert result.objective == Fraction(10 ** (399 * 11), (10**400 + 1) ** 12)
    assert "Optimal" in repr(result) and len(result.to_dict()["objective"]) > 9000


@both_ways
def test_models_on_which_solvers_go_wrong(cases, exact_only):
    for name, expected in json.loads((cases / "lp/expected.json").read_text()).items():
        answer = exactlp.solve(cases / "lp" / name, exact_only=exact_only).to_dict()
        assert (answer["status"], answer["objective"]) == (expected["status"], expected["objective"]), name


@pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
@pytest.mark.parametrize(("exact_only", "count"), [(False, 80), (True, 20)])
@long
def test_the_smaller_netlib_models(cases, exact_only, count):
    expected = json.loads((cases / "netlib.json").read_text())
    for name in sorted(expected, key=lambda name: os.path.getsize(cases / name))[:count]:
        answer = exactlp.solve(cases / name, exact_only=exact_only).to_dict()
        assert (answer["status"], answer["objective"]) == (expected[name]["status"], expected[name]["objective"]), name


def test_as_doubles_solves_the_model_that_a_solver_sees():
    problem = Problem([1], [["0.1"]], ["0.3"])
    assert exactlp.solve(problem).objective == 3
    assert exactlp.solve(problem, as_doubles=True).objective == Fraction(0.3) / Fraction(0.1)
    assert problem._model.rows[0].terms[0] == Interval.exactly(fmpq(1, 10))
