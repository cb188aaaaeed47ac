import json

import pytest
from flint import fmpq

from exactlp.errors import InputError, InputWarning
from exactlp.formats.lp import parameters
from exactlp.formats.lp.writer import lp_text
from exactlp.formats.models import parse_model
from exactlp.model.interval import parse_interval as interval
from exactlp.model.model import Parameter
from exactlp.model.uncertainty import as_doubles, parse_width, widen

pytestmark = pytest.mark.filterwarnings("error")
FREIGHT = """Parameters
 fuel in [0.9, 1.3]
 wear in [-0.05, 0.05]
Minimize
 cost: (2 + 3 fuel) truck + (4 + fuel) rail
Subject To
 load: (1 - wear) truck + (1 - 0.5 wear) rail >= ([90, 110] + 20 wear)
End
"""


def lp(row="x >= 0", objective="(p + q) x", declared="p in [0, 2]\n q in [-1, 1]", tail=""):
    return parse_model(f"Parameters\n {declared}\nMinimize\n {objective}\nSubject To\n {row}\n{tail}\nEnd\n", "m.lp")


def test_slopes_are_read_and_written():
    model = parse_model(FREIGHT, "m")
    assert model.parameters == (
        Parameter("fuel", interval("[0.9, 1.3]"), {0: 3, 1: 1}, {}, {}, {}),
        Parameter("wear", interval("[-0.05, 0.05]"), {}, {0: {0: -1, 1: fmpq(-1, 2)}}, {0: 20}, {}),
    )
    assert [v.cost for v in model.variables] == [interval("2"), interval("4")]
    assert model.rows[0].lower == interval("[90, 110]")
    assert lp_text(model) == FREIGHT


@pytest.mark.parametrize(
    "spelling",
    [
        "(2+3fuel)truck",
        "( 3 * fuel\n + 2 ) * truck",
        "(fuel * 3 + 2) truck",
        "- (-2 - 3 fuel) truck",
        "(fuel + 2 fuel) truck + 2 truck",
        "(1 + 4 fuel + wear) truck - (fuel + wear - 1) truck",
    ],
)
def test_spellings(spelling):
    assert parse_model(FREIGHT.replace("(2 + 3 fuel) truck", spelling), "m") == parse_model(FREIGHT, "m")


def test_names_keep_their_parentheses_and_may_be_keywords():
    declared = "p(1,a) in [0, 1]\n max in [0, 1]"
    model = lp("r(1): (max) x(1,2) = -(1 - p(1,a))", "(p(1,a)) x(1,2)", declared)
    assert [v.name for v in model.variables] == ["x(1,2)"]
    assert [(p.name, p.lower, p.upper) for p in model.parameters] == [("p(1,a)", {0: 1}, {0: 1}), ("max", {}, {})]
    assert (model.rows[0].terms, model.rows[0].lower) == ({}, interval("-1"))


def test_each_side_of_a_ranged_row_has_its_own_slopes():
    p, q = lp("(1 + p) <= x <= (5 - q)").parameters
    assert (p.lower, p.upper, q.lower, q.upper) == ({0: 1}, {}, {}, {0: -1})


def test_sides_that_differ_in_slopes_alone_make_no_equation():
    with pytest.warns(InputWarning, match=":7: .*two rows"):
        model = lp("r: 0 <= (1 + q) x <= (p)").at([fmpq(2), fmpq(1)])
    assert [(row.name, str(row.lower), str(row.terms[0]), str(row.upper)) for row in model.rows] == [
        ("r", "0", "2", "None"),
        ("r_upper", "None", "2", "2"),
    ]


@pytest.mark.parametrize(
    ("parts", "line", "cause"),
    [
        ({"row": "(p q) x >= 1"}, 7, "product of 'p' and 'q'"),
        ({"row": "(1 + 2 p * q) x >= 1"}, 7, "product of 'p' and 'q'"),
        ({"row": "(p^2) x >= 1"}, 7, "power of 'p'"),
        ({"row": "(p) (q) x >= 1"}, 7, "product"),
        ({"row": "(p) q x >= 1"}, 7, "product"),
        ({"row": "([1, 2] p) x >= 1"}, 7, "product of an interval"),
        ({"row": "x >= (1 + pp)"}, 7, "no parameter 'pp'.*did you mean 'p'"),
        ({"row": "(1 + x) y >= 1"}, 7, "'x' is a variable"),
        ({"row": "(p/2) x >= 1"}, 7, "1/2 p"),
        ({"row": "(1 + 2 + p) x >= 1"}, 7, "at most one"),
        ({"row": "(1 + (p)) x >= 1"}, 7, "nest"),
        ({"row": "2 (1 + p) x >= 1"}, 7, "multiply it out"),
        ({"row": "() x >= 1"}, 7, "a number or a parameter"),
        ({"row": "(p 2) x >= 1"}, 7, r"\+, - or \)"),
        ({"row": "(1 + p >= 1"}, 7, r"\+, - or \)"),
        ({"row": "x + (p) >= 1"}, 7, "a variable must follow"),
        ({"row": "x >= p"}, 7, "stands in parentheses"),
        ({"row": "x + 2 p >= 1"}, 7, "'p' is a parameter, and cannot be a variable"),
        ({"row": "0 <= [1, 2] x <= (p)"}, 7, "two rows"),
        ({"tail": "Bounds\n x <= (p)"}, 9, "bounds are certain"),
        ({"declared": "p in [0, 1]\n p in [0, 1]"}, 3, "twice, on lines 2 and 3"),
        ({"declared": "p in [2, 1]\n q in [0, 1]"}, 2, "reversed"),
        ({"declared": "p in [0, 1e30]"}, 2, "must be finite"),
        ({"declared": "p\n q in [0, 1]"}, 2, "needs a range"),
        ({"declared": "0 <= p <= 1"}, 2, "such as fuel in"),
    ],
)
def test_refusals(parts, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        lp(**parts)
    assert (caught.value.file, caught.value.line) == ("m.lp", line)


def test_the_section_comes_first():
    with pytest.raises(InputError, match="m:3: the Parameters section must come first"):
        parse_model("Minimize\n x\nParameters\n p in [0, 1]\nEnd", "m")
    with pytest.raises(InputError, match="m:2: only a file that starts with Parameters"):
        parse_model("Minimize\n (1 + p) x\nEnd", "m")


def test_every_cut_is_refused():
    for size in range(len(FREIGHT) - 1):
        with pytest.raises(InputError):
            parse_model(FREIGHT[:size], "m.lp")


def test_an_unused_parameter_gets_a_warning():
    with pytest.warns(InputWarning, match="m.lp:3: the parameter 'q' is never used"):
        lp(objective="(p + q - q) x")


def test_the_limit(monkeypatch):
    assert parameters.MAX_PARAMETERS > 10_000
    monkeypatch.setattr(parameters, "MAX_PARAMETERS", 1)
    with pytest.raises(InputError, match=":3: .*the limit"):
        lp()


def test_a_width_is_taken_of_the_value_at_the_midpoints():
    model = lp("(10 p) x + (q) y + ([1, 2] + p) z >= (10 + 10 p)", "(1 + p) x")
    tenth = parse_width("10%", "")
    wide = widen(model, cost=tenth, matrix=tenth, rhs=tenth)
    assert wide.parameters == model.parameters
    assert (wide.variables[0].cost, wide.rows[0].lower) == (interval("[0.8, 1.2]"), interval("[8, 12]"))
    assert wide.rows[0].terms == {0: interval("[-1, 1]"), 2: interval("[1, 2]")}


def test_slopes_and_ranges_round_to_doubles():
    (p,) = as_doubles(lp("(1e-400 p) x >= 0", "(0.1 p) x", "p in [0, 0.1]")).parameters
    tenth = fmpq(*(0.1).as_integer_ratio())
    assert (p.range.hi, p.cost, p.matrix) == (tenth, {0: tenth}, {})


@pytest.mark.filterwarnings("ignore:.*never used")
def test_shared_problems(cases):
    for line in (cases / "parameters.jsonl").read_text().splitlines():
        model = parse_model(json.loads(line)["problem"], "m")
        assert model.parameters and parse_model(lp_text(model), "m") == model
