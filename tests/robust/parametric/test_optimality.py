import json
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given

import exactlp
from exactlp.budget import Budget
from exactlp.model.interval import Interval
from exactlp.model.rational import to_fraction
from exactlp.proofs.encoding import encode_model
from exactlp.robust.parametric.chart import chart
from exactlp.robust.parametric.moves import system_of_moves
from exactlp.robust.parametric.ties import tie
from tests.checker.oracle import Undecided
from tests.checker.oracle_later import Symbolic
from tests.generators import SHAPES, randoms, with_parameters

TWO_ROUTES = """Parameters
 fuel in [{}]
 toll in [-0.1, 0.1]
Minimize
 cost: (2 + 3 fuel + toll) truck + (4 + fuel) rail
Subject To
 load: truck + rail >= 10
End
"""


def problem(model):
    return exactlp.Problem._wrap(model)


def values(point):
    return [to_fraction(value) for value in point]


def z3_says(model, point):
    try:
        return Symbolic(encode_model(model, 2)).robust({v.name: x for v, x in zip(model.variables, values(point))})
    except Undecided:
        return None


@given(randoms)
def test_verdicts_agree_with_z3(rng):
    model, point = with_parameters(rng)
    result = exactlp.verify(problem(model), values(point), exact_only=rng.random() < 0.5)
    assert z3_says(model, point) in (None, result.verdict == "robust")
    assert exactlp.check(result.proof, problem(model)).valid


@given(randoms)
def test_a_parameter_of_rank_one_is_left_in_one_entry(rng):
    model, point = with_parameters(rng, SHAPES[:-1])
    active = {side for side in exactlp.model.sides.stated_ends(model) if side.kind == "row"}
    for parameter in tie(system_of_moves(model, active)).model.parameters:
        assert len(parameter.cost) + sum(map(len, parameter.matrix.values())) <= 1


@given(randoms)
def test_free_sides_follow_the_parameters(rng):
    model, point = with_parameters(rng, SHAPES[:-1], 3, 2)
    result = exactlp.verify(problem(model), values(point), rhs="free")
    assert result.verdict != "undecided" and exactlp.check(result.proof, problem(model), rhs="free").valid


@given(randoms)
def test_the_candidate_and_find(rng):
    model, point = with_parameters(rng, ("objective", "row"), 3, 2)
    candidate, found = exactlp.verify(problem(model)), exactlp.find(problem(model))
    assert candidate.reason != "feasibility" and exactlp.check(found.proof, problem(model)).valid
    assert exactlp.check(candidate.proof, problem(model)).valid
    sense = -1 if model.maximize else 1
    if found.verdict == "found":
        assert list(found.point) == [v.name for v in model.variables]
        assert exactlp.verify(problem(model), found.point).verdict == "robust"
    if z3_says(model, point):
        assert sense * found.cost <= sense * to_fraction(model.midpoint_cost(point))


def test_one_factor_on_all_costs_changes_no_optimum(certificates, written):
    table = written("all.csv", "parameter,row,column,change\nprices,cost,*,30%\n")
    model = certificates / "stigler.lp"
    assert exactlp.verify(model, parameters=table, rhs="free").verdict == "robust"
    assert exactlp.verify(model, cost="30%", rhs="free").verdict == "not-robust"
    bracket = exactlp.radius(model, parameters=table, rhs="free", precision="1%")
    assert bracket.lower <= Fraction(10, 3) < bracket.upper <= bracket.lower * Fraction(101, 100)


def test_a_counterexample_moves_only_the_parameters_that_it_needs(written):
    result = exactlp.verify(written("m.lp", TWO_ROUTES.format("0.5, 1.3")), {"truck": 10})
    assert result.counterexample["parameters"] == {"fuel": Fraction(13, 10), "toll": 0}


def test_the_radius_scales_the_ranges(written):
    bracket = exactlp.radius(written("m.lp", TWO_ROUTES.format("0.5, 0.7")), {"truck": 10})
    assert bracket.lower <= Fraction(8, 3) < bracket.upper  # 2·(0.6 + 0.1 f) + 0.1 f <= 2


def test_a_side_that_is_active_for_some_values_only(written):
    """x would rise where p > 0, and just there the row holds it back."""
    text = "Parameters\n p in [-1, 1]\nMinimize\n cost: (0 - p) x\nSubject To\n r: x + (0 + p) y <= [0, 1]\n"
    text += "Bounds\n y = 1\nEnd\n"
    result = exactlp.verify(written("m.lp", text), {"y": 1})
    assert result.verdict == "robust" and json.loads(result.proof.text)["evidence"][0] == {"divide": "p", "at": "0"}


def test_find_refuses_a_parameter_in_two_lines_by_name(written):
    text = "Parameters\n wear in [0, 0.1]\nMinimize\n c: (1 + wear) x\nSubject To\n r: (1 - wear) x >= 1\nEnd\n"
    with pytest.raises(exactlp.InputError, match="'wear' is in the objective and in row 'r'"):
        exactlp.find(written("m.lp", text))


@pytest.mark.parametrize("rest", ["r: (1 - wear) x >= 1\n s: (1 + wear) x <= 1", "r: (1 - wear) x - y <= 1"])
def test_no_candidate_is_proved_for_a_parameter_in_two_lines(written, rest):
    path = written("m.lp", f"Parameters\n wear in [0, 0.1]\nMaximize\n c: (1 + wear) x\nSubject To\n {rest}\nEnd\n")
    result = exactlp.verify(path)
    assert result.verdict == "no-candidate" and exactlp.check(result.proof, path).valid


def test_a_rounded_plan_is_snapped(written):
    path = written("m.lp", "Parameters\n p in [0, 1]\nMinimize\n c: x\nSubject To\n r: (3 + p) x >= [1, 2]\nEnd\n")
    result = exactlp.verify(path, written("x.txt", "x 0.333333\n"), snap=True)
    assert (result.verdict, result.point) == ("robust", {"x": Fraction(1, 3)})


def test_the_chart_finds_where_the_plan_stops_being_optimal(written):
    model = exactlp.read(written("m.lp", TWO_ROUTES.format("0.5, 1.5")))._model
    cells = chart(model, [fmpq(10), fmpq(0)], [0, 1], Budget())
    assert sum(fuel.radius * toll.radius for (fuel, toll), _, _ in cells) == fmpq(1, 20)
    for (fuel, toll), state, _ in cells:
        advantage = Interval.exactly(fmpq(2)).plus(-2, fuel).plus(-1, toll)
        assert state == ("optimal" if advantage.lo >= 0 else "not-optimal" if advantage.hi < 0 else "open")


def test_the_chart_fills_cells_where_the_parameter_is_in_an_active_row(written):
    """y is the better buy where its yield 1 + p is over 3/2."""
    text = "Parameters\n p in [0, 1]\nMinimize\n c: 2 x + 3 y\nSubject To\n r: x + (1 + p) y >= 1\nEnd\n"
    cells = chart(exactlp.read(written("m.lp", text))._model, [fmpq(1), fmpq(0)], [0], Budget())
    for (p,), state, _ in cells:
        assert state == ("optimal" if 2 * p.hi <= 1 else "not-optimal" if 2 * p.lo > 1 else "open")


def test_the_shared_cases(cases, written):
    for line in (cases / "parameters.jsonl").read_text().splitlines():
        case = json.loads(line)
        assert (
            exactlp.verify(written("m.lp", case["problem"]), written("x.txt", case["point"])).verdict == case["verdict"]
        )
