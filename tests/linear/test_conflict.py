import json
from fractions import Fraction

import pytest
import z3
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.errors import LimitReached
from exactlp.model.sides import SideOf, sides_of
from tests import oracle
from tests.generators import ordinary, randoms

SHORT = """Minimize
 cost: a + 2 b + c
Subject To
 order: a + b >= 10
 oven: 2 a <= 8
 spare: a + c <= 50
Bounds
 b <= 3
End
"""


def infeasible(rng):
    while True:
        model = ordinary(rng, 4, 5)
        if (result := exactlp.solve(Problem._wrap(model), exact_only=rng.random() < 0.5)).status == "infeasible":
            return model, result


@given(rng=randoms)
def test_the_weighted_sides_sum_to_a_contradiction(rng):
    model, result = infeasible(rng)
    if rng.random() < 0.5:
        result = exactlp.solve(Problem._wrap(model), irreducible=True)
    assert [{key: side[key] for key in ("kind", "name", "side")} for side in result.multipliers] == result.conflict
    sums, total, ends = [0] * len(model.variables), 0, dict(sides_of(model))
    for item in result.multipliers:
        kind, index = ("row", model.row_index) if item["kind"] == "row" else ("variable", model.variable_index)
        side = SideOf(kind, index[item["name"]], 1 if item["side"] == "upper" else -1)
        terms = {j: a.lo for j, a in model.rows[side.position].terms.items()} if kind == "row" else {side.position: 1}
        for j, entry in terms.items():
            sums[j] += item["weight"] * side.sign * oracle.fraction(entry)
        total += item["weight"] * oracle.fraction(ends[side].lo)
        assert item["weight"] > 0
    assert not any(sums) and total < 0


@given(rng=randoms)
def test_the_least_violation_agrees_with_z3(rng):
    model, result = infeasible(rng)
    x, misses = oracle.unknowns(model), []
    for side, end in sides_of(model):
        if side.kind == "row":
            excess = side.sign * oracle.least(model.rows[side.position].terms, x) - oracle.real(end.lo)
            misses.append(z3.If(excess > 0, excess, 0))
    box = z3.And([met for (kind, _, _), (met, _) in oracle.conditions(model, x).items() if kind == "variable"])
    least = oracle.real(result.least_violation)
    assert oracle.satisfiable(box, oracle.total(misses) == least)
    assert not oracle.satisfiable(box, oracle.total(misses) < least)
    assert sum(side["violation"] for side in result.violations) == result.least_violation


def test_bounds_that_cross_leave_no_point_to_measure(written):
    result = exactlp.solve(written("m.lp", "Minimize\n x\nSubject To\n r: x >= 0\nBounds\n 2 <= x <= 1\nEnd\n"))
    assert result.least_violation is None and [side["weight"] for side in result.multipliers] == [1, 1]
    assert "violation" not in str(result)


def test_a_late_least_violation_takes_nothing_from_the_verdict(written, monkeypatch):
    def late(*_):
        raise LimitReached("the time limit was reached")

    monkeypatch.setattr("exactlp.linear.violation.certify", late)
    result = exactlp.solve(written("m.lp", SHORT))
    assert (result.status, result.least_violation) == ("infeasible", None) and "left out" in str(result)


def test_a_large_model_gets_its_least_violation_only_on_request(written, monkeypatch):
    monkeypatch.setattr("exactlp.api.ordinary._SHORT_PROOF", 100)
    found = [exactlp.solve(written("m.lp", SHORT), irreducible=asked).least_violation for asked in (False, True)]
    assert found == [None, 3]


@pytest.mark.parametrize("name", ["conflict.lp", "conflict.mps.gz"])
def test_the_conflict_as_a_model(name, written, tmp_path):
    result = exactlp.solve(written("m.lp", SHORT), conflict_model=tmp_path / name)
    assert (result.least_violation, json.dumps(result.to_dict()["least_violation"])) == (Fraction(3), '"3"')
    conflict = exactlp.read(tmp_path / name)._model
    assert [row.name for row in conflict.rows] == ["order", "oven"]
    assert [(v.name, v.lower, v.upper) for v in conflict.variables] == [("a", None, None), ("b", None, 3)]
    assert exactlp.solve(tmp_path / name).conflict == result.conflict


@given(rng=randoms)
def test_any_conflict_can_be_written_and_is_infeasible(rng, tmp_path):
    path = tmp_path / rng.choice(["c.lp", "c.mps"])
    exactlp.solve(Problem._wrap(infeasible(rng)[0]), conflict_model=path, exact_only=True)
    assert exactlp.solve(path, exact_only=True).status == "infeasible"


def test_no_conflict_file_is_written_for_a_feasible_model(tmp_path):
    result = exactlp.solve(Problem([1], [[1]], [1]), conflict_model=tmp_path / "c.lp")
    assert "was not written" in str(result) and result.multipliers is None and not (tmp_path / "c.lp").exists()


@pytest.mark.parametrize(
    ("name", "cause"), [("c.txt", "must end in"), ("m.lp", "also an input"), ("p.lp", "a file each")]
)
def test_a_bad_conflict_file_is_refused_before_the_work(name, cause, written, tmp_path):
    with pytest.raises(exactlp.InputError, match=cause):
        exactlp.solve(written("m.lp", SHORT), conflict_model=tmp_path / name, output=tmp_path / "p.lp")
    assert [path.name for path in tmp_path.iterdir()] == ["m.lp"] and (tmp_path / "m.lp").read_text() == SHORT
