import json
import subprocess
import sys
from fractions import Fraction

import pytest

import exactlp
from exactlp.errors import InputError
from exactlp.search import boxes

CROPS = "Maximize\n profit: [1, 5] a + [2, 3] b + 7\nSubject To\n land: a + b <= 10\nEnd\n"
RANK_TWO = "Parameters\n p in [0, 1]\nMaximize\n c: (2 + 3 p) y\nSubject To\n r: y - z <= 0\n s: (1 + p) z <= 1\nEnd\n"


@pytest.fixture
def crops(written):
    return written("crops.lp", CROPS)


def test_the_shared_cases_come_out_exactly(cases, written):
    for line in (cases / "regret.jsonl").read_text().splitlines():
        case = json.loads(line)
        result = exactlp.regret(written("case.lp", case["problem"]), written("case.sol", case["point"]), precision=0)
        answer = result.to_dict()
        assert (answer["status"], answer["lower"], answer["upper"]) == (case["status"], case["regret"], case["regret"])


def test_it_names_the_data_and_the_rival(crops, tmp_path):
    result = exactlp.regret(crops, output=tmp_path / "proof.json")
    assert (result.status, result.lower, result.upper, result.point) == ("decided", 20, 20, {"a": 10, "b": 0})
    assert (result.scenario["cost"], result.scenario["rival"]) == ({"a": 1, "b": 3}, {"a": 0, "b": 10})
    assert "A better plan gains 20, with profit = 37 in place of 17" in str(result)
    assert exactlp.check(tmp_path / "proof.json", problem=crops).valid


def test_each_status_has_its_proof(crops, written):
    ray = written("ray.lp", "Minimize\n c: [-1, 2] x\nSubject To\n r: x >= 1\nEnd\n")
    empty = written("empty.lp", "Minimize\n c: [1, 2] x\nSubject To\n r: x <= -1\nEnd\n")
    results = exactlp.regret(ray), exactlp.regret(crops, {"a": 11}), exactlp.regret(empty)
    assert [result.status for result in results] == ["unbounded", "not-feasible", "no-candidate"]
    assert results[0].scenario["ray"] == {"x": 1} and results[0].scenario["cost"] == {"x": -1}
    assert results[1].counterexample["violated"]["name"] == "land"
    for result in results:
        assert exactlp.check(result.proof).valid and result.lower is None and result.upper is None
        assert str(result).lower().startswith(result.status.replace("-", " "))


def test_a_rounded_plan_is_snapped(written):
    model = written("thirds.lp", CROPS.replace("a + b <= 10", "3 a + 3 b = 10"))
    plan = written("plan.sol", "a 3.333333\n")
    assert "try --snap" in str(exactlp.regret(model, plan))
    assert exactlp.regret(model, plan, snap=True).upper == Fraction(20, 3)


def test_free_sides_follow_the_plan(written):
    # With the entries 1.1 and 0.9, the plan uses 11 of land, on which a rival grows 110/9 of b.
    result = exactlp.regret(written("crops.lp", CROPS), matrix="10%", rhs="free")
    assert result.lower == result.upper == Fraction(110, 3) - 10


def test_a_parameter_gets_one_value(written):
    text = "Parameters\n p in [-1, 1]\n" + CROPS.replace("[1, 5] a + [2, 3] b", "(3 + 2 p) a + (2.5 + 0.5 p) b")
    result = exactlp.regret(written("tied.lp", text), precision=0)
    assert (result.lower, result.upper, result.scenario["parameters"]) == (10, 10, {"p": -1})


def test_a_parameter_of_rank_two_is_divided(written):
    # The best rival gains (2 + 3p)/(1 + p). Independent copies of p would promise 5.
    result = exactlp.regret(written("rank.lp", RANK_TWO), {"y": 0, "z": 0})
    assert result.lower == Fraction(5, 2) <= result.upper <= Fraction(101, 40)
    assert result.scenario["parameters"] == {"p": 1} and '"divide"' in result.proof.text


def test_a_parameter_in_two_limits_is_decided_exactly(written):
    # The land gains what the water loses, so a rival never has more than 10 of the two together.
    rows = " land: a <= (5 + p)\n water: b <= (5 - p)\n"
    model = written("limits.lp", f"Parameters\n p in [-1, 2]\nMaximize\n c: 3 a + 2 b\nSubject To\n{rows}End\n")
    result = exactlp.regret(model, {"a": 1, "b": 1}, precision=0)
    assert (result.lower, result.upper, result.scenario["rival"]) == (22, 22, {"a": 7, "b": 3})


def test_a_bracket_that_no_division_closes_is_still_proved_and_shown(written, monkeypatch):
    monkeypatch.setattr(boxes, "MOST_BOXES", 4)
    result = exactlp.regret(written("rank.lp", RANK_TWO.replace("y\n", "y + 10\n", 1)), {"y": 0, "z": 0}, precision=0)
    assert result.status == "undecided" and result.lower == Fraction(5, 2) < result.upper
    assert "did not settle it" in result.to_dict()["note"] and exactlp.check(result.proof).valid
    assert (
        f"can lose is between 2.5 and {float(result.upper):.7g}"[:-2] in str(result)
        and "%" not in str(result).splitlines()[1]
    )


@pytest.mark.parametrize("precision", ["-1%", "tight", float("nan")])
def test_a_bad_precision_is_refused(crops, precision):
    with pytest.raises(InputError, match="precision"):
        exactlp.regret(crops, precision=precision)


def test_no_time_leaves_it_undecided(crops):
    result = exactlp.regret(crops, time_limit=0)
    assert (result.status, result.lower, result.upper, result.proof) == ("undecided", None, None, None)


def test_exact_only_loads_no_solver(crops):
    code = f"import exactlp, sys; assert exactlp.regret({str(crops)!r}, exact_only=True).upper == 20"
    subprocess.run([sys.executable, "-c", f"{code}; assert 'highspy' not in sys.modules"], check=True)


@pytest.mark.parametrize(("name", "percent"), [("share2b", 1.316), ("stocfor1", 0.9956), ("afiro", 0), ("blend", None)])
def test_netlib(cases, name, percent):
    result = exactlp.regret(cases / "netlib" / f"{name}.mps.gz", cost="5%")
    if percent is None:
        assert result.status == "unbounded"
    else:
        assert result.upper <= result.lower * Fraction(101, 100)
        assert 100 * result.lower / abs(result.cost) == pytest.approx(percent, rel=0.01)
