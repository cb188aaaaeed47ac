import json
import math
from fractions import Fraction

import pytest
import z3
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.errors import LimitReached
from exactlp.linear.program import Status
from exactlp.linear.ranging import approx_bases, ends, survey, tableau
from tests import oracle
from tests.generators import ordinary, randoms

FARM = """Maximize
 profit: 3 wheat + 2 barley
Subject To
 land: wheat + barley <= 4
 water: 2 wheat + barley <= 6
 labour: 3 wheat + 2 barley <= 10
End
"""
TIED = Problem([1, 1, 2], [[1, 1, 1]], [4])


@pytest.fixture
def farm(written):
    return written("farm.lp", FARM)


@pytest.mark.parametrize("exact_only", [False, True])
def test_the_known_cases(cases, exact_only, written):
    lines = (cases / "ranging.jsonl").read_text().splitlines()
    assert len(lines) == 30
    for case in map(json.loads, lines):
        files = written("case.lp", case["problem"]), written("case.sol", case["point"])
        found = exactlp.ranging(*files, exact_only=exact_only).to_dict()
        assert (found["costs"], found["rows"]) == (case["costs"], case["rows"]), case["problem"]


def real(value):
    return z3.RealVal(str(value))


def assert_cost_range(model, point, j, found):
    x, here = oracle.unknowns(model), [*map(real, point)]
    feasible, loss = oracle.feasible(model, x), oracle.midpoint_cost(model, here) - oracle.midpoint_cost(model, x)
    sense, cost = -1 if model.maximize else 1, oracle.fraction(model.variables[j].cost.lo)

    def beaten_at(value):
        return oracle.satisfiable(feasible, loss + real(sense * (value - cost)) * (here[j] - x[j]) > 0)

    for way, end in ((-1, found["lower"]), (1, found["upper"])):
        assert not beaten_at(cost + way * 10**9 if end is None else end)
        assert end is None or beaten_at(end + Fraction(way, 10**9))


def assert_row_range(model, optimum, i, found):
    x, row, sense = oracle.unknowns(model), model.rows[i], -1 if model.maximize else 1
    others = [met for (kind, k, _), (met, _) in oracle.conditions(model, x).items() if (kind, k) != ("row", i)]
    side = oracle.fraction((row.upper or row.lower or [0])[0])

    def moved(by):
        activity = oracle.least(row.terms, x) - real(by)
        lower = [activity >= real(row.lower.lo)] if row.lower else []
        return z3.And(*others, *lower, *([activity <= real(row.upper.lo)] if row.upper else []))

    def on_the_line(by, price):
        cost, value = oracle.midpoint_cost(model, x), real(sense * (optimum + price * by))
        return oracle.satisfiable(moved(by), cost == value) and not oracle.satisfiable(moved(by), cost < value)

    for way, price, end in ((-1, found["price_below"], found["lower"]), (1, found["price_above"], found["upper"])):
        hair = Fraction(way, 10**9)
        if price is None:
            assert end == side and not oracle.satisfiable(moved(hair))
        else:
            assert on_the_line(hair, price) and on_the_line(way * 10**9 if end is None else end - side, price)
            assert end is None or not on_the_line(end - side + hair, price)


def assert_value_range(model, optimum, j, found):
    x = oracle.unknowns(model)
    value = real(-optimum if model.maximize else optimum)
    optimal = z3.And(oracle.feasible(model, x), oracle.midpoint_cost(model, x) == value)
    for way, end in ((-1, found["lower"]), (1, found["upper"])):
        if end is None:
            assert oracle.satisfiable(optimal, way * x[j] > 10**9)
        else:
            assert oracle.satisfiable(optimal, x[j] == real(end))
            assert not oracle.satisfiable(optimal, way * x[j] > way * real(end))


def with_an_optimum(rng, *size):
    while exactlp.solve(Problem._wrap(model := ordinary(rng, *size)), exact_only=True).status != "optimal":
        pass
    return model


@given(rng=randoms)
def test_every_end_agrees_with_z3(rng):
    model = with_an_optimum(rng, 4, 3)
    problem = Problem._wrap(model)
    first, second = (exactlp.solve(problem, exact_only=way).point for way in (False, True))
    point = rng.choice([None, {name: (first[name] + second[name]) / 2 for name in first}])
    result = exactlp.ranging(problem, point, values=True, exact_only=rng.random() < 0.5)
    optimum = result.objective - oracle.fraction(model.constant)
    assert point in (None, result.point)
    if model.variables:
        j = rng.randrange(len(model.variables))
        assert_cost_range(model, result.point.values(), j, result.costs[model.variables[j].name])
        assert_value_range(model, optimum, j, result.values[model.variables[j].name])
    if model.rows:
        i = rng.randrange(len(model.rows))
        assert_row_range(model, optimum, i, result.rows[model.rows[i].name])


@given(rng=randoms)
def test_no_guide_and_no_rule_of_pivoting_changes_a_range(rng):
    problem = Problem._wrap(with_an_optimum(rng, 8, 8))
    plain = exactlp.ranging(problem, values=True, exact_only=True)
    honest = approx_bases.ApproxBases._solve

    def lying(guide, *arguments, **options):
        basis = honest(guide, *arguments, **options) or [Status.BASIC]
        return rng.choice([basis, basis, None, rng.sample(basis, len(basis))])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tableau, "_WORK_BEFORE_GUIDE", -1000)
        patch.setattr(tableau, "_PATIENCE", rng.choice([-1, 200]))
        patch.setattr(tableau, "_DEEPEST", rng.choice([1, 16]))
        patch.setattr(approx_bases.ApproxBases, "_solve", lying)
        assert exactlp.ranging(problem, plain.point, values=True).to_dict() == plain.to_dict()


@pytest.mark.parametrize("name", ["afiro", "share2b"])
def test_netlib_with_and_without_the_guide(cases, name):
    guided = exactlp.ranging(cases / f"netlib/{name}.mps.gz", values=True)
    alone = exactlp.ranging(cases / f"netlib/{name}.mps.gz", guided.point, values=True, exact_only=True)
    assert guided.status == "optimal" and guided.to_dict() == alone.to_dict()


def test_a_degenerate_row_has_two_prices(farm):
    result = exactlp.ranging(farm, {"wheat": 2, "barley": 2})
    assert result.rows["land"] == {"price_below": 1, "price_above": 0, "lower": 3, "upper": None}
    assert result.costs["wheat"] == {"lower": 2, "upper": 4}
    assert exactlp.check(result.proof).valid and result.values is None and "values" not in result.to_dict()


def test_the_ranges_of_costs_are_about_the_given_point():
    inside, corner = (exactlp.ranging(TIED, point, values=True) for point in ([1, 3, 0], [4, 0, 0]))
    assert (inside.costs["x1"], corner.costs["x1"]) == ({"lower": 1, "upper": 1}, {"lower": None, "upper": 1})
    assert (inside.rows, inside.values, inside.unique) == (corner.rows, corner.values, False)
    assert inside.values["x2"] == {"lower": 0, "upper": 4} and "not unique" in str(inside)


def test_only_picks_variables_and_rows(farm):
    result = exactlp.ranging(farm, only=["water", "barley", "water"], values=True)
    assert (list(result.costs), list(result.rows), list(result.values)) == (["barley"], ["water"], ["barley"])
    assert result.unique is None and exactlp.ranging(farm, only="land").costs == {}
    assert exactlp.ranging(farm, values=True).unique
    with pytest.raises(exactlp.InputError, match="no variable or row 'weat'.*wheat"):
        exactlp.ranging(farm, only="weat")


@pytest.mark.parametrize("name", ["bakery.glpsol-o.txt", "bakery.gurobi.sol", "bakery.highs.bas"])
def test_a_solvers_answer_stands_for_the_exact_optimum(name, data):
    model = data / "solutions/bakery.mps"
    result = exactlp.ranging(model, data / "solutions" / name)
    assert result.point == exactlp.solve(model).point
    assert ("was moved" in str(result)) == (not name.endswith(".bas"))


@pytest.mark.parametrize(("point", "cause"), [([1, 1], "objective 5 where the optimum is 10"), ([5, 0], 'row "land"')])
def test_a_point_that_is_not_optimal_is_refused(point, cause, farm):
    with pytest.raises(exactlp.InputError, match=cause):
        exactlp.ranging(farm, point)


@pytest.mark.parametrize(("side", "status"), [(-1, "infeasible"), (1, "unbounded")])
def test_a_model_without_an_optimum_has_a_proved_status_and_no_ranges(side, status):
    result = exactlp.ranging(Problem([0, -1], [[1, 0]], [side]))
    assert (result.status, result.costs, result.to_dict()["rows"]) == (status, None, None) and result.proof


def test_a_limit_keeps_the_ranges_so_far(farm, monkeypatch, tmp_path):
    def late(*_):
        raise LimitReached("the time limit was reached")

    whole, said = exactlp.ranging(farm), []
    monkeypatch.setattr(ends.EndFinder, "row_end", late)
    result = exactlp.ranging(farm, output=tmp_path / "p.json", progress=said.append)
    assert (result.status, result.costs, result.rows) == ("undecided", whole.costs, {})
    assert "2 of 5 ranges proved" in str(result) and exactlp.check(tmp_path / "p.json").valid
    assert "ranging the costs: 1 of 2" in said
    assert exactlp.ranging(farm, time_limit=0).to_dict()["costs"] is None


def test_a_proof_stops_growing_at_its_limit(farm, monkeypatch):
    monkeypatch.setattr(survey, "_MOST_BYTES", 200)
    result = exactlp.ranging(farm)
    assert result.status == "undecided" and "too large" in str(result) and result.proof


def test_printed_ends_are_rounded_inwards():
    text = str(exactlp.ranging(Problem([1, 2], [[3, 1]], [1]), only="x2"))
    assert text.splitlines()[-1].split() == ["x2", "0", "2", "0.3333334", "no", "limit"]
    text = str(exactlp.ranging(Problem(["1/3", 1], [[1, 3]], [1]), ["1/2", "1/6"], only="x1"))
    assert text.splitlines()[-1].split()[2:] == ["~0.3333333"] * 3


def test_frames(farm):
    pytest.importorskip("pandas")
    result = exactlp.ranging(farm)
    assert result.to_frame("costs").loc["wheat"].to_dict() == {"now": 3, "lower": 2, "upper": 4}
    assert result.to_frame().loc[("rows", "land"), "upper"] == math.inf
    exact = result.to_frame("rows", exact=True).loc["land"]
    assert exact["upper"] is None and type(exact["price_below"]) is Fraction
    assert exactlp.ranging(farm, only="land").to_frame("costs").empty
    with pytest.raises(exactlp.InputError, match="no ranges of 'values'"):
        result.to_frame("values")
