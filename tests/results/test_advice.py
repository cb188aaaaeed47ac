"""Advice is followed, to see that it works."""

import json
import random
import re
from pathlib import Path

import pytest

import exactlp
from exactlp.robust import choice
from exactlp.search import boxes

FEED = Path(__file__).parents[2] / "docs" / "feed.lp"
BALANCED = "Minimize\n cost: 2 make + sell\nSubject To\n flow: 0.9 make - 1.1 sell = 0\n order: sell >= {}\nEnd\n"


def next_line(result):
    return str(result).splitlines()[-1]


def advised(result):
    """The values of --rhs in the advice."""
    return re.findall(r"--rhs (free|\d[\d.e+-]*%?)", next_line(result))


def test_a_percentage_says_which_zeros_it_leaves_and_the_advice_is_a_plain_number(written):
    model = written("m.lp", BALANCED.format(90))
    result = exactlp.verify(model, matrix="1%", rhs="5%")
    assert result.verdict == "no-candidate" and result.to_dict()["nominal"] is None
    assert "A percentage does not widen the 1 limit that is 0; a plain number for --rhs does." in str(result)
    assert 'no percentage can, since the limit of "flow" is 0' in next_line(result)
    assert advised(result) == ["1.98", "free"]  # 1% of 0.9 * 110 + 1.1 * 90
    assert "percentage does not" not in str(exactlp.verify(model, matrix="1%", rhs="1.98"))


@pytest.mark.parametrize("command", [exactlp.verify, exactlp.radius, exactlp.regret, exactlp.find])
def test_every_command_says_that_a_percentage_did_nothing(command, written):
    model = written(
        "m.lp", "Maximize\n a + 0 b + 0 c\nSubject To\n r: a - b = 0\n s: b - c = 0\nBounds\n c <= 1\nEnd\n"
    )
    assert "does not widen the 2 costs and 2 limits that are 0" in str(command(model, cost="5%", rhs="5%"))


def test_whole_coefficients_are_not_sent_back_to_the_flags_that_skipped_them():
    assert "--matrix without --keep-integers" in str(exactlp.verify(FEED, matrix="1%", keep_integers=True))


def test_an_interval_of_the_model_is_not_left_to_the_flag(written):
    text = "Minimize\n x\nSubject To\n r: [0.5, 1.5] x = [{}]\nEnd\n"
    for flags in ({}, {"rhs": "1%"}):
        result = exactlp.verify(written("m.lp", text.format("9, 11")), **flags)
        assert 'widen the interval of "r" to ±5 where it is stated' in next_line(result) and not advised(result)
    assert exactlp.verify(written("m.lp", text.format("5, 15"))).verdict == "robust"


def test_free_sides_are_not_advised_for_limits_that_a_table_moves(written):
    table = written("load.csv", "parameter,row,column,change\nload,order,,5%\n")
    model = written("m.lp", "Minimize\n x\nSubject To\n order: x = 20\n cap: x <= 90\nEnd\n")
    assert advised(exactlp.verify(model, parameters=table)) == ["5%"]
    free = exactlp.verify(model, parameters=table, rhs="free")
    assert free.reason == "feasibility" and "except in the 1 row whose limits a table sets" in str(free)
    assert exactlp.verify(model, parameters=table, rhs="5%").verdict == "robust"


def test_no_slack_is_advised_for_a_model_that_is_infeasible_at_its_midpoints(data):
    result = exactlp.verify(data / "solutions" / "infeasible.lp", matrix="1%")
    assert "infeasible even with all data and limits at their midpoints" in str(result) and "--rhs" not in str(result)


def random_model(rng):
    point, lines = [rng.randint(0, 4) for _ in range(3)], []
    for i in range(3):
        row, relation = [rng.randint(-3, 3) for _ in point], rng.choice(["=", "<=", ">="])
        side = sum(a * x for a, x in zip(row, point)) + {"=": 0, "<=": 1, ">=": -1}[relation] * rng.choice([0, 0.1, 9])
        lines.append(f" r{i}: {' '.join(f'{a:+} x{j}' for j, a in enumerate(row))} {relation} {side:.1f}\n")
    return f"Minimize\n x0 + 2 x1 + 3 x2\nSubject To\n{''.join(lines)}End\n", point


def test_each_advised_slack_makes_the_plan_robustly_feasible(written):
    rng, followed = random.Random(1), 0
    for _ in range(40):
        text, point = random_model(rng)
        model, point = written("m.lp", text), rng.choice([point, None])
        flags = {"matrix": rng.choice(["3%", "0.2"]), "rhs": rng.choice([None, "1%", "0.05", "free"])}
        result = exactlp.verify(model, point, exact_only=True, **flags)
        assert advised(result) or (result.verdict != "no-candidate" and result.reason != "feasibility"), text
        for width in advised(result):
            again = exactlp.verify(model, point, exact_only=True, **flags | {"rhs": width})
            assert again.verdict == "robust" or again.reason == "optimality", (text, flags, width)
            followed += 1
    assert followed > 20


def test_a_margin_to_a_limit_of_zero_needs_a_plain_number(written):
    model = written("m.lp", "Minimize\n x\nSubject To\n r: 1.5 x - y >= 0\nBounds\n y >= 3\nEnd\n")
    assert "With a plain number for --rhs, and not a percentage" in str(exactlp.verify(model, matrix="1%"))
    assert exactlp.verify(model, matrix="1%", rhs="0.1").verdict == "robust"


@pytest.mark.parametrize(
    ("rows", "flags"),
    [
        ("r: x + y >= 1", {"cost": "5%"}),  # a tie
        ("r: x + 0.5 y >= 1\n s: 2.5 x - 1.5 z = 0", {"matrix": "5%", "keep_integers": True}),  # the worst-case plan
        ("r: x >= 1\n s: y - x >= 0", {"cost": "10%", "matrix": "2%", "rhs": "3%"}),  # a margin to a limit of 0
    ],
)
def test_radius_is_not_advised_where_it_is_known_to_be_zero(rows, flags, written):
    model = written("m.lp", f"Minimize\n x + y\nSubject To\n {rows}\nEnd\n")
    result = exactlp.verify(model, **flags)
    assert result.reason == "optimality" and "`radius`" not in str(result)
    assert not exactlp.radius(model, **flags).lower


def test_radius_is_not_advised_for_a_plan_that_the_nominal_optimum_beats_within_the_slack(written):
    model = written("m.lp", "Maximize\n sell\nSubject To\n flow: make - sell = 0\n oven: make <= 9\nEnd\n")
    flags = {"matrix": "2%", "rhs": "5%"}  # only the plan of zeros keeps the balance
    result = exactlp.verify(model, **flags)
    assert result.reason == "optimality" and "`radius`" not in str(result)
    assert exactlp.radius(model, **flags).lower is None


def test_advice_that_takes_too_long_gives_way_to_a_step_that_leads_on(written, monkeypatch):
    monkeypatch.setattr(choice, "ADVICE", 0)
    model = written("m.lp", BALANCED.format(90))
    assert advised(exactlp.verify(model, matrix="1%", rhs="5%")) == ["free"]
    assert exactlp.verify(model, matrix="1%", rhs="free").verdict == "robust"


def test_snapping_is_advised_for_a_near_miss_alone():
    assert "--snap" in str(exactlp.radius(FEED, {"oats": "7.9999999999", "soy": 3}, cost="1%"))
    assert "--snap" not in str(exactlp.radius(FEED, {"oats": 1}, cost="1%"))


def test_time_is_advised_against_the_time_limit_alone(written, monkeypatch):
    assert "more time" in str(exactlp.verify(FEED, {"oats": 8, "soy": 3}, cost="5%", time_limit=0))
    monkeypatch.setattr(boxes, "MOST_BOXES", 0)
    model = written("m.lp", "Parameters\n p in [1, 2]\nMinimize\n (p) x\nSubject To\n r: x >= 1\nEnd\n")
    result = exactlp.verify(model)
    assert result.verdict == "undecided" and "more time" not in str(result)


def test_the_json_of_the_least_regret_is_a_point_for_regret(written):
    least = exactlp.find(FEED, cost="30%", least_regret=True, precision=0)
    assert "--json" in next_line(least)
    plan = written("plan.json", json.dumps(least.to_dict()))
    assert exactlp.regret(FEED, plan, cost="30%", precision=0).lower == least.regret
