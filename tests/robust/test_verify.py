import json
from fractions import Fraction

import pytest
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.robust.cone import methods as optimality
from exactlp.robust.cone import tree
from tests import oracle
from tests.generators import planted, randoms
from tests.long import long

both_ways = pytest.mark.parametrize("exact_only", [False, True])
complete_methods = pytest.mark.parametrize("method", ["auto", "tree", "enumerate"])
STIGLER = {"matrix": "5%", "rhs": "10%"}


def support(result):
    return {name: value for name, value in result.point.items() if value}


@both_ways
@complete_methods
@given(rng=randoms)
def test_verdicts_agree_with_z3(method, exact_only, rng):
    model, point = planted(rng)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tree, "TASK_SIZE", rng.choice([1, 3, 100]))
        result = exactlp.verify(Problem._wrap(model), point, method=method, exact_only=exact_only)
    assert (result.verdict, result.reason) == oracle.verdict(model, point)


@pytest.mark.parametrize(("method", "arithmetic"), [("enclosure", "arb"), ("enclosure", "mpmath"), ("zonotope", "arb")])
@given(rng=randoms)
def test_a_sufficient_condition_never_refutes_optimality(method, arithmetic, rng):
    model, point = planted(rng)
    result = exactlp.verify(
        Problem._wrap(model), point, method=method, arithmetic=arithmetic, exact_only=rng.random() < 0.3
    )
    assert result.reason != "optimality"
    assert result.verdict == "undecided" or (result.verdict, result.reason) == oracle.verdict(model, point)


@given(rng=randoms)
def test_the_candidate_is_the_cheapest_robustly_feasible_point(rng):
    model = planted(rng)[0]
    result, x = exactlp.verify(Problem._wrap(model), exact_only=rng.random() < 0.5), oracle.unknowns(model)
    if result.verdict == "no-candidate":
        assert not oracle.robust_active_sets(model)
    else:
        cost = oracle.midpoint_cost(model, [oracle.real(value) for value in result.point.values()])
        assert result.reason != "feasibility"
        assert not oracle.satisfiable(oracle.feasible(model, x), oracle.midpoint_cost(model, x) < cost)


@both_ways
@complete_methods
def test_the_known_cases(cases, method, exact_only, written):
    lines = (cases / "verify.jsonl").read_text().splitlines()
    assert len(lines) == 100
    for case in map(json.loads, lines):
        problem, point = written("case.lp", case["problem"]), written("case.sol", case["point"])
        result = exactlp.verify(problem, point, method=method, exact_only=exact_only)
        assert (result.verdict, result.reason) == (case["verdict"], case["reason"]), case["problem"]


@long
def test_the_large_cases(cases):
    for case in json.loads((cases / "large/expected.json").read_text()):
        stem, width = cases / "large" / case["model"], case["width"]
        result = exactlp.verify(f"{stem}.lp", f"{stem}.sol", cost=width, matrix=width, rhs="free")
        assert result.verdict == case["verdict"], case


@both_ways
@pytest.mark.parametrize("name", ["example2.lp", "example2-edge22-certain.lp"])
def test_example_2_has_the_papers_candidate(name, exact_only, certificates):
    result = exactlp.verify(certificates / name, method="enumerate", exact_only=exact_only)
    assert support(result) == {"x13": 99, "x21": 144, "x32": 189, "x33": 36}
    assert (result.verdict, result.cost, result.leaves) == ("robust", 5040, 16)


def test_example_2s_nominal_plan_is_feasible_but_not_optimal(certificates):
    result = exactlp.verify(certificates / "example2.lp", certificates / "example2-nominal.sol")
    assert (result.verdict, result.reason) == ("not-robust", "optimality")
    assert result.counterexample["direction"]


@pytest.mark.parametrize("arithmetic", ["arb", "mpmath"])
def test_the_enclosure_proves_example_2_with_a_certain_edge(arithmetic, certificates):
    result = exactlp.verify(certificates / "example2-edge22-certain.lp", method="enclosure", arithmetic=arithmetic)
    assert (result.verdict, result.method, len(result.enclosure)) == ("robust", "enclosure", 6)


def test_the_enclosure_holds_the_duals_in_the_sign_of_solve():
    data = {"C": [[2, 1], [1, 4]], "a": [10, 13], "maximize": True}
    duals = exactlp.solve(Problem([3.1, 1.9], **data)).duals
    box = exactlp.verify(Problem([(2.9, 3.1), (1.9, 2.1)], **data)).enclosure
    assert all(0 < box[row][0] <= duals[row] <= box[row][1] for row in duals)


def test_stigler(certificates):
    result = exactlp.verify(certificates / "stigler.lp", method="enumerate", **STIGLER)
    assert result.cost == Fraction(698238575304655319207370, 5609380351568406547002491)
    assert (result.verdict, result.leaves) == ("robust", 256)
    printed = [line.split() for line in (certificates / "stigler-printed.sol").read_text().splitlines()]
    assert {name: round(value, 4) for name, value in result.point.items()} == {n: Fraction(v) for n, v in printed}
    inconclusive = exactlp.verify(certificates / "stigler.lp", method="enclosure", **STIGLER)
    assert (inconclusive.verdict, inconclusive.proof, len(inconclusive.enclosure)) == ("undecided", None, 9)


def test_the_zonotope_proves_stigler_to_3_6_percent(certificates):
    problem, point = certificates / "stigler.lp", certificates / "stigler-candidate.sol"
    verdicts = [
        exactlp.verify(problem, point, matrix=w, rhs="free", method="zonotope").verdict for w in ("3.5%", "3.8%")
    ]
    assert verdicts == ["robust", "undecided"]


def test_proofs_are_the_same_on_every_run(certificates):
    first, second = (exactlp.verify(certificates / "stigler.lp", **STIGLER).proof.text for _ in range(2))
    assert first == second


def test_a_violated_row_comes_with_the_tolerance_it_needs():
    result = exactlp.verify(Problem([1], [[(0.8, 1.1)]], [(9, 11)]), [10])
    violated = result.counterexample["violated"]
    assert (violated["name"], violated["side"], violated["value"], violated["tolerance_needed"]) == (
        "r1",
        "lower",
        8,
        2,
    )
    assert result.counterexample["matrix"] == {"r1": {"x1": Fraction(4, 5)}} and "±20%" in str(result)


@pytest.mark.parametrize(("cost", "verdict"), [("x", "robust"), ("- x", "not-robust")])
def test_a_ranged_row_beyond_proposition_3_is_named_and_decided(cost, verdict, written):
    problem = written("m.lp", f"Minimize\n {cost}\nSubject To\n band: [0, 4] <= [1, 3] x <= [2, 5]\nEnd\n")
    result = exactlp.verify(problem, {"x": 1})
    assert result.verdict == verdict and 'Proposition 3 does not cover row "band"' in str(result)


def test_free_sides_leave_a_slack_row_as_it_is(written):
    text = "Maximize\n x\nSubject To\n tight: 2 x <= 2\n slack: 2 x <= {}\nEnd\n"
    assert exactlp.verify(written("a.lp", text.format(3)), matrix="10%", rhs="free").verdict == "robust"
    assert exactlp.verify(written("b.lp", text.format(2.1)), matrix="10%", rhs="free").reason == "feasibility"


@pytest.mark.parametrize("rhs", ["free", "1%"])
@pytest.mark.parametrize("name", ["phase1_infeasible.lp", "unbounded_empty_column.lp"])
def test_no_candidate_is_proved(name, rhs, data):
    result = exactlp.verify(data / "models" / name, cost="1%", rhs=rhs)
    assert (result.verdict, result.point) == ("no-candidate", None)
    assert exactlp.check(result.proof, data / "models" / name, cost="1%", rhs=rhs).valid


@both_ways
@pytest.mark.parametrize(("last", "verdict"), [(162, "robust"), ("161.999999999999999999", "not-robust")])
def test_a_certain_matrix_with_a_nondegenerate_basis_needs_no_tree(last, verdict, exact_only, monkeypatch):
    monkeypatch.setattr(optimality, "ConeTree", None)
    size = 81
    rows = [[int(i == j) for j in range(size)] + [1] for i in range(size)]
    result = exactlp.verify(
        Problem([(1, 2)] * size + [last], rows, [1] * size), [1] * size + [0], exact_only=exact_only
    )
    assert result.verdict == verdict


@pytest.mark.parametrize("name", ["afiro", "sc50b", "adlittle", "kb2", "scagr7", "recipe", "share2b", "israel"])
@pytest.mark.parametrize("matrix", [None, "0.01%"])
def test_netlib_models_are_decided(name, matrix, cases):
    path, flags = (
        cases / f"netlib/{name}.mps.gz",
        {"cost": "0.01%", "matrix": matrix, "keep_integers": True, "rhs": "free"},
    )
    assert exactlp.check(exactlp.verify(path, **flags).proof, path, **flags).valid


def test_a_time_limit_keeps_the_point_and_gives_no_verdict(certificates):
    result = exactlp.verify(certificates / "example1.lp", [1, 0, 0], time_limit=0)
    assert (result.verdict, result.proof, result.point["x1"]) == ("undecided", None, 1)


def test_a_mistyped_name_in_a_point_gets_a_suggestion(certificates):
    with pytest.raises(exactlp.InputError, match="did you mean 'wheat'"):
        exactlp.verify(certificates / "stigler.lp", {"weat": 1})


def test_a_forgotten_flag_gets_a_hint(certificates):
    assert "use --cost or --matrix" in str(exactlp.verify(certificates / "stigler.lp"))
    assert "use --rhs" in str(exactlp.verify(certificates / "stigler.lp", matrix="5%"))
