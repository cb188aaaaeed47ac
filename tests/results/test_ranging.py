import re

import pytest

import exactlp

RANGED = "{}\n 2 x\nSubject To\n band: 5 <= x <= 8\nBounds\n 1 <= x <= 20\nEnd\n"


@pytest.mark.parametrize(
    ("sense", "cells", "ends"),
    [("Minimize", ">= 5 2 1 2 20", (4, 23)), ("Maximize", "<= 8 2 1 2 20", (1, 20))],
)
def test_a_ranged_row_is_shown_by_the_side_that_binds(sense, cells, ends, written):
    result = exactlp.ranging(written("m.lp", RANGED.format(sense)))
    assert f"band {cells}\n" in re.sub(" +", " ", str(result))
    assert (result.rows["band"]["lower"], result.rows["band"]["upper"]) == ends  # those of the upper side
    page = re.sub(r"(<.*?>)+", " ", exactlp.export(result.proof, "html").text)
    assert cells.replace(">=", "at least").replace("<=", "at most") in re.sub(" +", " ", page)


def test_only_takes_patterns_over_variables_and_rows():
    problem = exactlp.Problem([1, 2, 3], [[1, 1, 1]], [1], variables=["x[1,a]", "x[1,b]", "x[2,a]"])
    result = exactlp.ranging(problem, only=["x[1,*]", "r?"])
    assert ([*result.costs], [*result.rows]) == (["x[1,a]", "x[1,b]"], ["r1"])
