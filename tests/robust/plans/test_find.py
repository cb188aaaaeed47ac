import json
from fractions import Fraction

import pytest
import z3
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.errors import LimitReached
from exactlp.robust.plans import best as find
from tests import oracle
from tests.generators import planted, randoms

both_ways = pytest.mark.parametrize("exact_only", [False, True])


def sides(model, face):
    index = {"row": model.row_index, "bound": model.variable_index}
    return {
        ("row" if s["kind"] == "row" else "variable", index[s["kind"]][s["name"]], 1 if s["side"] == "upper" else -1)
        for s in face["active"]
    }


@both_ways
def test_example_1_is_two_isolated_points(exact_only, certificates):
    faces = exactlp.find(certificates / "example1.lp", all=True, exact_only=exact_only).faces
    assert sorted(tuple(face["point"].values()) for face in faces) == [(0, 1, 0), (1, 0, 0)]
    assert {face["component"] for face in faces} == {0, 1}


def test_the_price_is_measured_from_the_nominal_optimum():
    result = exactlp.find(Problem([(1, 3), 1], [[1, (0.5, 1.5)], [0, 1]], [(3, 5), (0, 4)]))
    assert result.verdict == "found" and result.price == result.cost - result.nominal and result.nominal == 6


@both_ways
def test_the_known_cases(cases, exact_only, written):
    lines = (cases / "find.jsonl").read_text().splitlines()
    assert len(lines) == 30
    for case in map(json.loads, lines):
        for everything in (False, True):
            answer = exactlp.find(written("case.lp", case["problem"]), all=everything, exact_only=exact_only).to_dict()
            assert (answer["verdict"], answer["cost"]) == (case["verdict"], case.get("cost")), case["problem"]


@given(rng=randoms)
def test_the_best_point_agrees_with_brute_force(rng):
    model = planted(rng, 4, 3)[0]
    result, robust = exactlp.find(Problem._wrap(model), exact_only=rng.random() < 0.3), oracle.robust_active_sets(model)
    assert result.verdict == ("found" if robust else "none")
    if robust:
        x, point = oracle.unknowns(model), list(result.point.values())
        assert oracle.verdict(model, point)[0] == "robust" and result.bound == result.cost
        better = oracle.midpoint_cost(model, x) < oracle.midpoint_cost(model, [*map(oracle.real, point)])
        assert not oracle.satisfiable(oracle.in_faces(model, x, robust), better)


@given(rng=randoms)
def test_the_faces_are_the_robust_set_and_are_grouped_by_contact(rng):
    model = planted(rng, 4, 3)[0]
    listed, x = exactlp.find(Problem._wrap(model), all=True).faces, oracle.unknowns(model)
    faces = [oracle.in_faces(model, x, [sides(model, face)]) for face in listed]
    assert not oracle.satisfiable(z3.Or(faces) != oracle.in_faces(model, x, oracle.robust_active_sets(model)))
    kinked = any(
        not a.certain and (v.lower is None or v.lower < 0) and (v.upper is None or v.upper > 0)
        for row in model.rows
        for a, v in ((a, model.variables[j]) for j, a in row.terms.items())
    )
    for a, face in enumerate(faces):
        touching = [b for b, other in enumerate(faces) if b != a and oracle.satisfiable(face, other)]
        peers = [b for b in range(len(faces)) if b != a and listed[b]["component"] == listed[a]["component"]]
        assert set(touching) <= set(peers) and bool(touching) == bool(peers)
        assert kinked or all(oracle.satisfiable(face, z3.Not(faces[b])) for b in touching)


def test_an_objective_without_limit_has_no_robust_point(data):
    assert exactlp.find(data / "models/unbounded_empty_column.lp", cost="1%").verdict == "none"


@pytest.mark.parametrize("allowed", range(6))
def test_a_limit_gives_a_proved_bound_and_the_best_so_far(allowed, monkeypatch):
    problem = Problem([(1, 5), (2, 5), (1, 7), (3, 6)], [[1, 1, 1, 1], [1, -1, 2, 0]], [(4, 5), (-5, 8)])
    truth, expand, calls = exactlp.find(problem).cost, find.BestSearch._visit, iter(range(allowed))

    def limited(search, node):
        if next(calls, None) is None:
            raise LimitReached("the time limit was reached")
        return expand(search, node)

    monkeypatch.setattr(find.BestSearch, "_visit", limited)
    result = exactlp.find(problem)
    assert truth > Fraction(12)
    assert result.proof and (allowed > 1 or result.verdict == "undecided")
    assert result.bound <= truth
    assert result.cost is None or result.cost >= truth


BRANCHING = Problem([(1, 5), (2, 5), (1, 7), (3, 6)], [[1, 1, 1, 1], [1, -1, 2, 0]], [(4, 5), (-5, 8)])


def stop(*_):
    raise LimitReached("the time limit was reached")


def test_no_time_at_all_still_gives_the_first_bound():
    result = exactlp.find(BRANCHING, time_limit=0)
    assert (result.verdict, result.bound, result.point) == ("undecided", 12, None) and result.proof


@pytest.mark.parametrize(("checks", "has_point"), [(1, False), (2, True)])
def test_a_check_that_runs_late_loses_no_earlier_bound(checks, has_point, monkeypatch):
    calls = iter([find.certify_all_plans] * checks)
    monkeypatch.setattr(find, "certify_all_plans", lambda *arguments: next(calls, stop)(*arguments))
    result = exactlp.find(BRANCHING, time_limit=1000)
    assert (result.verdict, result.bound, result.point is not None) == ("undecided", 12, has_point) and result.proof


@pytest.mark.parametrize(("bounds", "bound"), [((1, 4), 5), ((None, 4), None)])
def test_before_the_first_lp_ends_the_bound_is_that_of_the_box(bounds, bound, monkeypatch):
    monkeypatch.setattr(find.BestSearch, "solve", stop)
    result = exactlp.find(Problem([(1, 3), 3], [[1, 1]], [6], bounds=[bounds] * 2), time_limit=1000)
    assert (result.verdict, result.bound, result.proof is None) == ("undecided", bound, bound is None)


def test_free_sides_are_refused(certificates):
    with pytest.raises(exactlp.InputError, match="give a width"):
        exactlp.find(certificates / "example1.lp", rhs="free")
