"""The regret against z3, which is asked from the definition."""

from dataclasses import replace

from flint import fmpq
from hypothesis import given, settings

from exactlp.budget import Budget
from exactlp.model.ranges import free_sides
from exactlp.model.uncertainty import parse_width
from exactlp.robust.choice import Choice, Plan
from exactlp.robust.feasibility import Activity
from exactlp.robust.regret.bracket import bracket, loss_of
from exactlp.robust.verify import verify_plan
from tests import oracle
from tests.generators import randoms
from tests.robust.regret.cases import can_lose_more, crowded, feasible_case, with_parameters

EXACT = parse_width("0", "")


def assert_is_the_regret(model, point, ends):
    lower = ends.scenario.loss
    if lower is None:
        assert can_lose_more(model, point, 10**9)
        return
    assert ends.upper == lower
    assert not can_lose_more(model, point, lower)
    assert can_lose_more(model, point, lower - fmpq(1, 10**12))
    assert (lower == 0) == (oracle.verdict(model, point)[0] == "robust")


@given(rng=randoms)
def test_the_exact_regret_is_z3s(rng):
    model, point = feasible_case(rng)
    ends, stopped = bracket(Activity(model, point), EXACT, Budget(exact_only=rng.random() < 0.3))
    assert not stopped
    assert_is_the_regret(model, point, ends)


@settings(max_examples=settings().max_examples // 15 + 1)
@given(rng=randoms)
def test_tightening_and_splitting_reach_the_exact_regret(rng):
    model, point = crowded(rng, 6, 2, rng.random() < 0.3)
    ends, _ = bracket(Activity(model, point), EXACT, Budget(exact_only=rng.random() < 0.3))
    assert_is_the_regret(model, point, ends)


@settings(max_examples=settings().max_examples // 3)
@given(rng=randoms)
def test_a_counterexample_loses_something_and_no_more_than_the_regret(rng):
    model, point = feasible_case(rng)
    witness = verify_plan(Choice(model, Plan(model, point)), "auto", "arb", Budget()).witness
    if witness is not None:
        scenario = loss_of(model, point, witness, Budget()).scenario
        assert (scenario.cost, scenario.matrix) == (witness.cost, witness.matrix)
        assert scenario.loss is None or scenario.loss > 0
        assert can_lose_more(model, point, 10**9 if scenario.loss is None else scenario.loss - fmpq(1, 10**12))


@settings(max_examples=settings().max_examples // 3)
@given(rng=randoms)
def test_with_parameters_no_value_loses_more_and_the_scenario_loses_that_much(rng):
    while True:
        model, point = feasible_case(rng, 4, 3)
        model = replace(model, rows=tuple(row._replace(free_lower=False, free_upper=False) for row in model.rows))
        model = with_parameters(rng, model, rng.randint(1, 2))
        if rng.random() < 0.5:
            model = free_sides(replace(model, free_rhs=frozenset(range(len(model.rows)))), point)
        if not Activity(model, point).violations:
            break
    ends, stopped = bracket(Activity(model, point), parse_width("5%", ""), Budget())
    assert not stopped
    lower = ends.scenario.loss
    assert can_lose_more(ends.scenario.fixed(model), point, 10**9 if lower is None else lower - fmpq(1, 10**12))
    for _ in range(4 if lower is not None else 0):
        values = [rng.choice([*within, within.lo + fmpq(rng.randint(0, 12), 8)]) for within in model.box]
        assert not can_lose_more(model.at(values), point, ends.upper)
