"""The first line of an audit, and the top of its page."""

import re
from fractions import Fraction

import pytest

import exactlp

EITHER = "solution status: infeasible or unbounded\nno solution available\n"
NARROW = "Minimize\n x\nSubject To\n low: x >= 1.000000003\n high: x <= 1\n{}End\n"
BAKERY = "Maximize\n 3 bread + 2 cake\nSubject To\n oven: 2 bread + cake <= 10\n flour: bread + 4 cake <= 13\nEnd\n"


def first_line(result):
    return str(result).splitlines()[0]


def page(result):
    return exactlp.export(result.proof, "html").text.partition("<body>")[2]


def banner(result):
    return re.sub(r"<.*?>", "", page(result).partition("<details")[0])


@pytest.mark.parametrize("truth", ["infeasible", "unbounded"])
def test_infeasible_or_unbounded_is_told_which(truth, data, written):
    result = exactlp.audit(data / "solutions" / f"{truth}.lp", written("a.sol", EITHER))
    assert (result.verdict, result.status) == ("exact", truth)
    assert first_line(result).startswith(f"Exact: the LP is {truth}, and") and f"The LP is {truth}." in banner(result)


def test_infeasible_or_unbounded_can_be_wrong(written):
    result = exactlp.audit(written("m.lp", BAKERY), written("a.sol", EITHER))
    assert first_line(result).endswith("is refuted, since the LP has an optimum.")


def test_an_unbounded_relaxation_does_not_tell_which(written):
    model = written("m.lp", "Maximize\n y\nSubject To\n r: 2 x = 1\n s: y >= 0\nGeneral\n x\nEnd\n")
    assert "leaves open which is true" in first_line(exactlp.audit(model, written("a.sol", EITHER)))


@pytest.mark.parametrize("integers", ["", "General\n x\n"])
def test_a_model_that_is_barely_infeasible_says_by_how_much(integers, written):
    model = written("m.lp", NARROW.format(integers))
    result = exactlp.audit(model, {"x": "1.00000005"})
    assert result.verdict == "wrong" and "is infeasible, though by only 3e-09, and every error" in first_line(result)
    assert exactlp.solve(model, relax=True).least_violation == Fraction("3e-9")
    assert "by only 3e&#8722;09" in banner(result) and "alert" not in page(result)
    assert "though" not in first_line(exactlp.audit(model, {"x": 2}))


def test_crossed_bounds_get_the_violation_of_the_point_as_their_size(written):
    model = written("m.lp", "Minimize\n x\nSubject To\n r: x >= 0\nBounds\n 1.000000003 <= x <= 1\nEnd\n")
    assert "though by no more than 3e-09" in first_line(exactlp.audit(model, {"x": 1}))


def test_a_page_marks_only_the_rows_that_count_against_the_answer(written):
    model = written("m.lp", BAKERY)
    near = exactlp.audit(model, {"bread": "3.8571429", "cake": "2.2857143"})
    assert near.verdict == "within-tolerance" and "within tolerance, off by 1e-07" in page(near)
    assert not re.search(
        "alert|span out|violated", page(near).partition("The reported rows</h2>")[2].partition("<h2>")[0]
    )
    assert "violated}" not in exactlp.export(near.proof, "latex").text
    far = page(exactlp.audit(model, {"bread": "4", "cake": "2.2500001"}))
    assert "1 violated, 1 met within the tolerance" in far and far.count('class="alert"') == 1
