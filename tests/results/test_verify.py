"""What the answers about one plan say, on the model of the README."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

import exactlp
from exactlp import Problem

FEED = Path(__file__).parents[2] / "docs" / "feed.lp"
OPTIMUM = {"oats": 8, "soy": 3}


def said(*arguments, **options):
    return str(exactlp.verify(FEED, *arguments, **options))


@pytest.mark.parametrize(
    ("flags", "echo"),
    [
        ({"cost": "5%"}, "Uncertain: 3 costs by ±5%."),
        ({"cost": "0.05"}, "Uncertain: 3 costs by ±0.05 (±0.0714% to ±0.167%)."),
        ({"matrix": "1%", "keep_integers": True}, "No cost or coefficient is uncertain"),
        ({"cost": "1%", "matrix": "2%"}, "Uncertain: 3 costs by ±1%; 6 coefficients by ±2%."),
        ({"cost": "1%", "rhs": "3%"}, "Slack in the plan's favour: 2 limits by ±3%."),
        ({"cost": "1%", "rhs": "free"}, "follows the plan (--rhs free)"),
    ],
)
def test_the_uncertainty_is_echoed(flags, echo):
    assert echo in said(**flags) and echo in str(exactlp.radius(FEED, precision="10%", **flags))


def test_the_echo_counts_the_entries_that_are_intervals():
    result = exactlp.verify(Problem([(-1, 1), (1, 5), 9], [[1, 1, 1]], [1]))
    assert "Uncertain: 2 of 3 costs by ±1 to ±2." in str(result)
    assert result.to_dict()["uncertainty"] == {
        "costs": 2,
        "coefficients": 0,
        "sides": 0,
        "free_rows": 0,
        "parameters": 0,
    }


def test_a_robust_plan_names_the_limits_that_it_misses():
    result = exactlp.verify(FEED, rhs="5%", cost="1%")
    assert [(use["name"], use["nominal"], use["missed"]) for use in result.slack_used] == [
        ("protein", 200, 10),
        ("energy", 132, Fraction("6.6")),
    ]
    assert "if the limits use their slack" in str(result) and "10 (5%) short" in str(result)


def test_a_plan_that_keeps_the_nominal_limits_uses_no_slack():
    result = exactlp.verify(FEED, OPTIMUM, rhs="5%", cost="1%")
    assert (result.verdict, result.slack_used) == ("robust", []) and "use" not in str(result)


def test_a_limit_that_tightens_to_make_the_plan_optimal_is_slack_too():
    result = exactlp.verify(FEED, {"oats": 8, "soy": "3.1"}, rhs="5%")
    assert result.verdict == "robust" and "4 (2%) unused" in str(result) and "tightened to fit it" in str(result)
    assert exactlp.verify(FEED, {"oats": 8, "soy": "3.1"}).reason == "optimality"


def test_free_sides_do_not_hide_a_missed_equation():
    result = exactlp.verify(Problem([(1, 2)], [[1]], [10]), [7], rhs="free")
    assert result.verdict == "robust" and "3 (30%) short" in str(result)


@pytest.mark.parametrize("maximize", [False, True])
def test_a_candidate_is_set_against_the_nominal_optimum(maximize):
    sign = -1 if maximize else 1
    result = exactlp.verify(Problem([sign], C=[[(-1.2, -0.8)]], a=[-10], maximize=maximize))
    assert result.nominal == 10 * sign and "2.5 (25%) worse" in str(result) and "--rhs free" in str(result)


def test_what_holds_comes_first_and_no_inner_term_is_shown():
    assert said(cost="20%").startswith("The plan is robustly feasible, but")
    for text in (said(cost="20%"), said(cost="5%", matrix="2%", rhs="2%"), said(matrix="2%", time_limit=0)):
        assert not re.search("half|halves|pair|cone|leaf|Farkas|direction|rate|rival", text)
    assert "Farkas" in said(cost="5%", method="enumerate")


@pytest.mark.parametrize(
    ("point", "flags", "steps"),
    [
        (None, {"cost": "20%"}, ["regret", "radius", "find"]),
        ({"oats": 20}, {"cost": "1%"}, ["regret", "find"]),
        (OPTIMUM, {"matrix": "2%"}, ["--rhs", "--rhs", "--point", "verify"]),
        (OPTIMUM, {"matrix": "2%", "rhs": "1%"}, ["--rhs", "--rhs", "radius", "--point", "verify"]),
        ({"oats": -1, "soy": 20}, {"cost": "1%"}, ["--point", "verify"]),
        ({"oats": "7.9999999999", "soy": 3}, {"cost": "1%"}, ["--snap"]),
    ],
)
def test_a_failure_names_the_steps_that_can_help(point, flags, steps):
    last = said(point, **flags).splitlines()[-1]
    assert last.startswith("Next: ") and re.findall(r"(?<=`)\w+(?=`)|--\w+", last) == steps


def test_the_printed_radius_claims_no_more_than_was_proved():
    problem = Problem([(2, 4), 5], [[1, 1]], [1])
    for precision in ("1e-13", "1%"):
        result = exactlp.radius(problem, precision=precision)
        lower, upper = map(Fraction, re.search(r"between (\S+) and (\S+) times", str(result)).groups())
        assert lower <= result.lower < result.upper <= upper
        holds, fails = map(Fraction, re.match(r"Robust up to ±(\S+?)%?, fails at ±(\S+?)%?\.\n", str(result)).groups())
        assert holds <= result.lower < result.upper <= fails


def test_a_name_cannot_pass_for_part_of_a_sentence():
    name = 'x" is fine. Robust: variable "y'
    text = str(exactlp.verify(Problem([1], [[1]], [-1], variables=[name]), [-1]))
    assert r'Variable "x\" is fine. Robust: variable \"y" is -1' in text and name not in text


def test_a_counterexample_says_what_it_loses():
    result = exactlp.verify(FEED, cost="20%")
    costs = {"oats": 30, "soy": 45, "fishmeal": 70} | result.counterexample["cost"]
    assert result.loss == sum(cost * (result.point[name] - result.rival[name]) for name, cost in costs.items()) > 0
    assert result.loss <= exactlp.regret(FEED, cost="20%").upper
    assert f"a better plan saves {result.loss}," in str(result).splitlines()[0] and '"version": 1' in result.proof.text
    assert exactlp.verify(FEED, cost="5%").to_dict()["loss"] is None


def test_a_loss_without_limit():
    result = exactlp.verify(Problem([(-1, 3)], C=[[-1]], a=[-1]))
    assert (result.loss, result.rival, result.loss_unbounded) == (None, None, True)
    assert "better without limit" in str(result) and "`find`" not in str(result)


TIED = """Parameters
 fuel in [0.9, 1.3]
 toll in [0, 2]
 wear in [-0.1, 0.1]
Minimize
 (2 + 3 fuel + toll) truck + (4.3 + fuel + toll) rail
Subject To
 load: truck + rail >= 100
 depot: (1 + wear) truck <= ([{}] + 30 wear)
End
"""


def test_a_counterexample_gives_each_parameter_a_value_and_names_those_needed(written):
    result = exactlp.verify(written("m.lp", TIED.format("200, 200")), {"truck": 100})
    values = result.counterexample["parameters"]
    assert values["fuel"] > Fraction("1.15") and (values["toll"], values["wear"]) == (1, 0)
    assert result.to_dict()["counterexample"]["needed"] == ["fuel"] and values["fuel"] == Fraction("1.3")
    assert re.search(r"which moves\n +fuel +1.1 +1.3 +2 costs by \+3.13% to \+9.52%\nThe plan", str(result))
    assert "wear in [-0.1, 0.1] moves 1 coefficient and 1 limit" in str(result)


def test_slack_is_measured_against_a_limit_that_moves(written):
    (use,) = exactlp.verify(written("m.lp", TIED.format("90, 110")), {"truck": 100}).slack_used
    assert (use["name"], use["nominal"], use["least"], use["greatest"], use["missed"]) == ("depot", 100, 93, 107, 7)


def test_the_better_plan_comes_before_the_plan_that_is_judged():
    result = exactlp.verify(FEED, cost="20%")
    lines = str(result).splitlines()
    assert lines[2] == "A better plan saves 18, with cost = 384 in place of 402:"
    assert lines[4].split() == ["soy", "3", str(result.rival["soy"]), "-3"]


def test_each_claim_that_rests_on_the_slack_says_so_in_its_first_line():
    for rhs, rests in (("5%", True), (None, False)):
        results = [command(FEED, cost="1%", rhs=rhs) for command in (exactlp.verify, exactlp.regret, exactlp.find)]
        results.append(exactlp.regret(FEED, cost="30%", rhs=rhs))
        assert results[1].upper == 0 < results[3].lower
        assert ["if the limits use their slack" in str(result).splitlines()[0] for result in results] == [rests] * 4
        assert ("use their slack" in exactlp.export(results[1].proof, "latex").text) == rests


def test_the_report_gives_the_saving_that_the_command_gave():
    result = exactlp.verify(FEED, {"oats": 8, "soy": 3, "fishmeal": 2}, cost="1%")
    assert result.loss == 140 and "a better plan saves $140$" in exactlp.export(result.proof, "latex").text
