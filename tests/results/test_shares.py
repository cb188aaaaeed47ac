"""A percentage of the objective does not depend on its constant, however a writer spells that."""

import re

import pytest

import exactlp

ROWS = "Subject To\n load: road + rail >= 10\n"
CONSTANTS = {
    "none": f"\n{ROWS}",
    "stated": f" + 1000000\n{ROWS}",
    "fixed by bounds": f" + offset\n{ROWS}Bounds\n offset = 1000000\n",
    "fixed by a row": f" + 4 unit\n{ROWS} one: 2 unit = 500000\n",
}


@pytest.mark.parametrize("kind", CONSTANTS)
def test_a_loss_is_a_share_of_what_a_plan_can_change(kind, written):
    model = written("m.lp", f"Minimize\n cost: [3, 5] road + 4.5 rail{CONSTANTS[kind]}End\n")
    without = "" if kind == "none" else " without its constant part of 1000000"
    for result in (exactlp.verify(model), exactlp.regret(model)):
        assert f"""5, or 12.5% of the plan's "cost" at the midpoints{without}.\n""" in str(result)
    least = str(exactlp.find(model, least_regret=True, precision=0))  # a quarter goes by rail
    assert re.findall(r"(?<=[ (])[\d.]+%", least) == ["9.09%", "3.13%"]
    assert ("3.13%, leaving out the constant part" in least) == (kind != "none")


def test_the_report_takes_the_same_share(written):
    model = written("m.lp", f"Minimize\n cost: [3, 5] road + 4.5 rail{CONSTANTS['fixed by bounds']}End\n")
    for result in (exactlp.verify(model), exactlp.regret(model)):
        text = exactlp.export(result.proof, "latex").text
        assert r"$5$ (12.5\%)" in text and "leave out its constant part of $1000000$" in text


def test_the_gap_of_an_integer_answer_takes_it_too(written):
    model = written("m.lp", "Minimize\n cost: x + 1000000\nSubject To\n r: 2 x >= 3\nGeneral\n x\nEnd\n")
    assert 'by more than 0.5 (25% of "cost" without its constant part' in str(exactlp.audit(model, {"x": 2}))
