"""Why a radius is zero."""

import re
from fractions import Fraction

import pytest

import exactlp

TIED = "Minimize\n 4 road + {} rail\nSubject To\n load: road + rail >= {}\nEnd\n"


@pytest.mark.parametrize("flags", [{"cost": "5%"}, {"matrix": "5%", "rhs": "free"}])
def test_a_tie_is_named_and_regret_is_advised(flags, written):
    model = written("m.lp", TIED.format(4, 10))
    result = exactlp.radius(model, **flags)
    assert str(result).startswith("Radius zero, to this precision: the plan ties with another at the midpoints")
    assert exactlp.ranging(model, values=True).unique is False
    assert "Next: `regret`" in str(result) and exactlp.regret(model, **flags).status == "decided"
    assert "the plan ties with another" in exactlp.export(result.proof, "latex").text


def test_a_tie_leads_to_regret_also_where_the_stated_widths_break_a_limit(written):
    model = written("m.lp", TIED.format(4, "10\n near: road + rail <= 10.1"))
    result = exactlp.radius(model, matrix="5%", rhs="free")
    assert "the plan ties" in str(result) and "also breaks a limit.\nNext: use --rhs 5%" in str(result)
    assert "then `regret`" in str(result)
    assert exactlp.regret(model, result.point, matrix="5%", rhs="5%").status == "decided"


def test_a_near_tie_is_not_called_a_tie(written):
    model = written("m.lp", TIED.format("4.000000000001", 10))
    assert "the plan very nearly ties with another" in str(exactlp.radius(model, cost="5%"))
    assert exactlp.ranging(model, values=True).unique


def test_a_limit_without_slack_is_named_with_the_slack_that_it_needs(written):
    model = written("m.lp", TIED.format(5, 10))
    result = exactlp.radius(model, {"road": 10}, matrix="5%")
    assert 'the plan leaves row "load" no slack' in str(result) and "use --rhs 5%" in str(result)
    assert "regret" not in str(result) and exactlp.radius(model, {"road": 10}, matrix="5%", rhs="5%").lower == 1


def test_a_limit_that_binds_for_the_midpoints_alone_is_named(written):
    result = exactlp.radius(written("m.lp", TIED.format(5, "[9, 11]")), {"road": 11}, matrix="5%")
    assert 'any uncertainty in row "load" can leave room' in str(result) and "tie" not in str(result)


def test_a_radius_that_rests_on_the_slack_says_so(written):
    model = written("m.lp", TIED.format(5, 10))
    assert ", if the limits use their slack; fails at" in str(exactlp.radius(model, cost="5%", rhs="5%"))
    assert "slack" not in str(exactlp.radius(model, cost="5%"))


def test_the_page_tells_apart_two_values_that_nearly_agree(written):
    page = exactlp.export(exactlp.radius(written("m.lp", TIED.format(4, "33.3333333")), cost="5%").proof, "html").text
    better, own = re.search(
        r"value is <data.*?>(?:&#8776;)?([\d.]+)</data>, in place of <data.*?([\d.]+)<", page
    ).groups()
    assert Fraction(better) < Fraction(own)
