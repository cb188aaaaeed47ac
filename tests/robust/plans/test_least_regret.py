import json
import random
from dataclasses import replace
from fractions import Fraction

import pytest
import z3
from flint import fmpq
from hypothesis import given, settings

import exactlp
from exactlp.budget import Budget
from exactlp.errors import InputError
from exactlp.model.uncertainty import parse_width
from exactlp.robust.plans import cutting_planes as cuts
from exactlp.robust.plans.least_regret import find_least_regret
from tests import oracle
from tests.generators import ordinary, randoms
from tests.robust.regret.cases import can_lose_more, crowded

EXACT = parse_width("0", "")
CROPS = "Maximize\n profit: [1, 5] a + [2, 3] b\nSubject To\n land: a + b <= 10\nEnd\n"


def some_plan_loses_less(model, amount):
    """Cuts from z3's own rivals, until no plan is left or one has no rival that gains so much."""
    x, y, costs = oracle.unknowns(model), oracle.unknowns(model, "y"), oracle.costs(model)
    plans = z3.Optimize()
    worst = z3.Real("worst")
    plans.add(oracle.feasible(model, x), worst >= 0, worst < oracle.real(amount))
    plans.minimize(worst)
    while plans.check() == z3.sat:
        plan = [plans.model().eval(value, True) for value in x]
        rivals = z3.Optimize()
        gain = -oracle.least(costs, [b - a for a, b in zip(plan, y)])
        rivals.add(oracle.feasible(model, y), gain >= oracle.real(amount))
        rivals.maximize(gain)
        if rivals.check() == z3.unsat:
            return True
        rival = [rivals.model().eval(value, True) for value in y]
        plans.add(worst >= -oracle.least(costs, [b - a for a, b in zip(x, rival)]))
    return False


@settings(max_examples=settings().max_examples // 3)
@given(rng=randoms)
def test_the_least_regret_is_z3s(rng):
    model = ordinary(rng, 4, 3) if rng.random() < 0.6 else crowded(rng, 3, 1)[0]
    widened = (v._replace(cost=v.cost.widened(fmpq(rng.choice([0, 1, 3])))) for v in model.variables)
    model = replace(model, variables=tuple(widened))
    found = find_least_regret(model, EXACT, Budget(exact_only=rng.random() < 0.3))
    assert found.proof is not None and not found.undecided
    assert (found.point is not None) == oracle.satisfiable(oracle.feasible(model, oracle.unknowns(model)))
    if found.unbounded is not None:
        assert can_lose_more(model, found.point, 10**9)
    elif found.point is not None:
        assert found.regret == found.bound
        assert not can_lose_more(model, found.point, found.regret)
        assert not some_plan_loses_less(model, found.bound)


def test_the_shared_cases_come_out_exactly(cases, written):
    for line in (cases / "least-regret.jsonl").read_text().splitlines():
        case = json.loads(line)
        result = exactlp.find(written("case.lp", case["problem"]), least_regret=True, precision=0)
        assert (result.verdict, result.regret, result.regret_bound) == ("found", *[Fraction(case["regret"])] * 2)


def test_the_plan_hedges_and_its_proof_is_kept(written, tmp_path):
    # With a + b = 10, it loses 3b if a pays 5 and b pays 2, and 2a if a pays 1 and b pays 3.
    result = exactlp.find(written("crops.lp", CROPS), least_regret=True, output=tmp_path / "proof.json")
    assert (result.point, result.regret, result.regret_bound) == ({"a": 6, "b": 4}, 12, 12)
    assert 'can lose is 12, or 42.9% of the plan\'s "profit"' in str(result)
    assert (result.cost, result.nominal, result.price) == (28, 30, 2)
    assert exactlp.check(tmp_path / "proof.json", problem=tmp_path / "crops.lp").valid


@pytest.mark.parametrize("seed", range(2))
def test_the_steadied_cuts_of_a_large_problem_meet_the_precision(monkeypatch, seed):
    model = crowded(random.Random(seed), 5, 1)[0]
    exact = find_least_regret(model, EXACT, Budget()).regret
    monkeypatch.setattr(cuts, "SMALL_ENTRIES", 0)
    found = find_least_regret(model, parse_width("2%", ""), Budget())
    assert found.bound <= exact <= found.regret <= found.bound * fmpq(102, 100)
    assert find_least_regret(model, EXACT, Budget()).bound == exact


def test_one_price_on_both_crops_moves_them_together(written):
    text = "Parameters\n p in [-1, 1]\n" + CROPS.replace("[1, 5] a + [2, 3] b", "(3 + 2 p) a + (2.5 + 0.5 p) b")
    # It loses 2b at p = 1, and a at p = -1.
    result = exactlp.find(written("tied.lp", text), least_regret=True, precision=0)
    assert (result.regret, result.point) == (Fraction(20, 3), {"a": Fraction(20, 3), "b": Fraction(10, 3)})


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Minimize\n c: [-1, 2] x\nSubject To\n r: x >= 1\nEnd\n", "every plan can lose without limit"),
        ("Minimize\n c: [-2, -1] x\nSubject To\n r: x >= 1\nEnd\n", "every plan can lose without limit"),
        ("Minimize\n c: [1, 2] x\nSubject To\n r: x <= -1\nEnd\n", "no plan meets the limits"),
    ],
)
def test_there_may_be_no_plan_of_finite_regret(written, text, note):
    result = exactlp.find(written("none.lp", text), least_regret=True)
    assert (result.verdict, result.point, result.regret, result.to_dict()["note"]) == ("none", None, None, note)
    assert exactlp.check(result.proof).valid and note in str(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"matrix": "1%"}, "row 'land' is uncertain. Use `regret`"),
        ({"rhs": "1%"}, "row 'land' is uncertain. Use `regret`"),
        ({"rhs": "free"}, "--rhs free.*Use `regret`"),
        ({"all": True}, "give one of them"),
        ({"precision": "-1"}, "--precision"),
        ({"least_regret": False, "precision": 0}, "needs --least-regret"),
    ],
)
def test_what_it_cannot_do_is_refused_by_name(written, options, message):
    with pytest.raises(InputError, match=message):
        exactlp.find(written("crops.lp", CROPS), **{"least_regret": True} | options)


def test_no_time_leaves_it_undecided(written):
    result = exactlp.find(written("crops.lp", CROPS), least_regret=True, time_limit=0)
    assert (result.verdict, result.regret, result.proof) == ("undecided", None, None)
    assert str(result).startswith("Undecided")


def test_plain_find_takes_a_parameter_within_one_line(written):
    text = "Parameters\n p in [0.5, 1.5]\n" + CROPS.replace("[1, 5] a + [2, 3] b", "(3 p) a + (2 p) b")
    for everything in (False, True):
        result = exactlp.find(written("scaled.lp", text), all=everything)
        assert (result.verdict, result.point, result.cost) == ("found", {"a": 10, "b": 0}, 30)
        assert exactlp.check(result.proof).valid and "parameter p" not in str(result)
    with pytest.raises(InputError, match="'p' is in the objective and in row 'land'"):
        exactlp.find(written("two.lp", text.replace("land: a", "land: (p) a")))
