import json
from pathlib import Path

import pytest
from flint import fmpq

from exactlp.errors import InputError, InputWarning
from exactlp.formats.models import parse_model, read_model

pytestmark = pytest.mark.filterwarnings("error")
DATA = Path(__file__).parents[2] / "data" / "models"
PLAIN = "Maximize\n o: x + 2 y\nSubject To\n r: x - y <= 4\nBounds\n -1 <= x <= 3\nEnd\n"


def lp(rows="", objective="x + y", tail="", **options):
    return parse_model(f"Minimize\n {objective}\nSubject To\n {rows}\n{tail}\nEnd\n", "m.lp", **options)


def shown(model):
    return [
        (row.name, str(row.lower), {model.variables[j].name: str(a) for j, a in row.terms.items()}, str(row.upper))
        for row in model.rows
    ]


@pytest.mark.parametrize(
    ("text", "lower", "terms", "upper"),
    [
        ("x - [1, 3] y = [-1, 1]", "[-1, 1]", {"x": "1", "y": "[-3, -1]"}, "[-1, 1]"),
        ("2 <= x + y <= 5", "2", {"x": "1", "y": "1"}, "5"),
        ("[4, 5] >= 3 x >= -[1,2]", "[-2, -1]", {"x": "3"}, "[4, 5]"),
        ("2 <= 3 x", "2", {"x": "3"}, "None"),
        ("-inf <= x <= 1e30", "None", {"x": "1"}, "None"),
        ("x >= -Infinity", "None", {"x": "1"}, "None"),
        ("1/4x+-.5e1y=<1 / 2", "None", {"x": "0.25", "y": "-5"}, "0.5"),
        ("x + x - y + y + 0 z > 1", "1", {"x": "2"}, "None"),
        ("[0, 1] x + [1, 2] x => 0", "0", {"x": "[1, 3]"}, "None"),
        ("[ - 1,\n 2 ] x\n + 2 * y\n ≤\n 3", "None", {"x": "[-1, 2]", "y": "2"}, "3"),
        ("[0, 1e30] x <= 1", "None", {"x": "[0, 1e+30]"}, "1"),
        (">= +0", "0", {}, "None"),
        ("0 >= -1", "-1", {}, "None"),
        ("a[1,b-c] + 2 e1 + ~r_1 + é(1,2) = 0", "0", {"a[1,b-c]": "1", "e1": "2", "~r_1": "1", "é(1,2)": "1"}, "0"),
    ],
)
def test_rows(text, lower, terms, upper):
    assert shown(lp(f"r: {text}")) == [("r", lower, terms, upper)]


def test_numbers_are_exact_and_certain_ones_share_their_ends():
    model = lp("0.1 x + [2, 2.0] y + [0, 0] z >= 1e30/1", objective="- 2/3 y - 1.5 + 0 w")
    assert [variable.name for variable in model.variables] == ["y", "w", "x", "z"]
    assert (model.variables[0].cost.lo, model.constant) == (fmpq(-2, 3), fmpq(-3, 2))
    assert {j: a.lo for j, a in model.rows[0].terms.items() if a.lo is a.hi} == {2: fmpq(1, 10), 0: 2}
    assert model.rows[0].lower.lo == 10**30


def test_unnamed_rows_get_free_names():
    model = lp("x >= 1\n - y <= 2\n c1: x <= 3 d: y >= 0\n 0 >= -1\n 2 x = 1\n 1a : x = 2\n end: x = 1")
    assert [row.name for row in model.rows] == ["c1_2", "c2", "c1", "d", "c5", "c6", "1a", "end"]


@pytest.mark.parametrize(
    "text",
    [
        *(PLAIN.replace("Maximize", word) for word in ("MAX", "maximum", "Maximise", "Maximize:", "\\ c\n  max")),
        *(PLAIN.replace("Subject To", word) for word in ("ST", "s.t.", "st.", "such  that", "Subject To:")),
        PLAIN.replace("\n ", " "),
        PLAIN.replace(" ", "\t").replace("\n", " \\ note\r\n\r\n"),
        PLAIN.replace("Bounds", "bound").replace("End\n", "bin\ngen\nsemi\nSOS\nEND"),
        PLAIN.replace("Subject To", "Subject To\nLazy Constraints"),
        "\ufeff" + PLAIN.replace("-", "\u2212"),
    ],
)
def test_spellings(text):
    assert parse_model(text, "named.mps") == parse_model(PLAIN, "m")


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("x FREE", None, None),
        ("x = -2", -2, -2),
        ("3 >= x", 0, 3),
        ("-Inf <= x <= -1", None, -1),
        ("x >= -1e30\n x <= +infinity", None, None),
        ("x <= -1\n x >= -5", -5, -1),
        ("3 <= x <= [2, 2]", 3, 2),
    ],
)
def test_bounds(text, lower, upper):
    assert lp(tail=f"Bounds\n {text}").variables[0][2:] == (lower, upper)


def test_variables_named_like_keywords():
    model = lp("gen - st >= 1\n max + bin <= 2", objective="0 gen", tail="Bounds\n gen free\n bin <= 3\n st >= 1")
    assert [(v.name, v.lower, v.upper) for v in model.variables] == [
        ("gen", None, None),
        ("st", 1, None),
        ("max", 0, None),
        ("bin", 0, 3),
    ]


def test_an_empty_model():
    model = parse_model("min\nend", "m")
    assert (model.variables, model.rows, model.objective_name) == ((), (), "objective")


def test_relax():
    with pytest.warns(InputWarning, match="'y' are cut to"):
        model = lp(tail="Bounds\n y free\nGenerals\n x\nBinary\n y", relax=True)
    assert [variable[2:] for variable in model.variables] == [(0, None), (0, 1)]


@pytest.mark.parametrize(
    ("parts", "line", "cause"),
    [
        ({"objective": "x + [ x ^ 2 + 2 x * y ] / 2"}, 2, "quadratic"),
        ({"objective": "x + [ x[1] ^2\n + y^2 ]/2"}, 2, "quadratic"),
        ({"rows": "x * y <= 1"}, 4, "quadratic"),
        ({"rows": "x^2 <= 1"}, 4, "quadratic"),
        ({"rows": "x = 1 -> y <= 1"}, 4, "indicator"),
        ({"objective": "x + [1, 2]"}, 2, "constant .* is an interval"),
        ({"rows": "x + [1, 2] <= 3"}, 4, "constant .* is an interval"),
        ({"tail": "Bounds\n x <= [1, 2]"}, 6, "bounds are certain"),
        ({"rows": "[3, 1] x <= 1"}, 4, "reversed"),
        ({"rows": "[1, 2 x <= 1"}, 4, "never closed"),
        ({"rows": "x <= 1,234"}, 4, "comma in '1,234' is ambiguous"),
        ({"rows": "x\n - 1,5 y <= 1"}, 5, "comma"),
        ({"objective": "1,5 x"}, 2, "comma"),
        ({"rows": "[1,5, 2,5] x <= 1"}, 4, "commas"),
        ({"rows": "1/0 x <= 1"}, 4, "zero"),
        ({"rows": "x <= [0, 1e30]"}, 4, "must be finite"),
        ({"rows": "x >= inf"}, 4, "infinity"),
        ({"rows": "x + inf y >= 1"}, 4, "only be a bound"),
        ({"rows": "x <= y"}, 4, "belong on the left"),
        ({"rows": "x <= 4 - y <= 5"}, 4, "belong on the left"),
        ({"rows": "x <= 1 000"}, 4, "new line"),
        ({"rows": "x y <= 1"}, 4, "found 'y'"),
        ({"rows": "x + <= 1"}, 4, "a term"),
        ({"rows": "x + y"}, 4, "end of the section"),
        ({"rows": "2 (x + y) <= 1"}, 4, "parentheses"),
        ({"rows": "1 <= x >= 2"}, 4, "both"),
        ({"objective": "\u2013x"}, 2, "dash"),
        ({"rows": "r: x <= 1\n r: y <= 1"}, 5, "lines 4 and 5"),
        ({"tail": "Bounds:\n -1 <= x <= 1"}, 5, "colon"),
        ({"tail": "General\n x"}, 6, "integer.*--relax"),
        ({"objective": "2 bin", "tail": "General\n bin"}, 6, "section or a variable"),
        ({"tail": "Semi-Continuous\n x", "relax": True}, 5, "semi-continuous"),
        ({"tail": "SOS\n s: S1:: x:1 y:2", "relax": True}, 5, "SOS"),
        ({"tail": "General Constraints\n g: x = MAX ( y )"}, 5, "general constraints"),
        ({"tail": "Maximize\n x"}, 5, "second objective"),
        ({"tail": "End\n x >= 1"}, 6, "after End"),
        ({"tail": '\\ exactlp: variable z is "a"'}, 5, "note"),
    ],
)
def test_refusals(parts, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        lp(**parts)
    assert (caught.value.file, caught.value.line) == ("m.lp", line)


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"tail": "Bounds\n x <= -1"}, "6: .*keeps its lower bound"),
        ({"tail": "Bounds\n x <= 1\n x <= 2"}, "7: .*replaces"),
        ({"tail": "Bounds\n X <= 1"}, "6: .*did you mean 'x'"),
        ({"rows": "x <= 1e20"}, "4: .*read as finite"),
        ({"rows": "x/2 <= 1"}, "4: 'x/2' is read as the name"),
        ({"rows": "x + 1 <= 1\n y + 1 <= 3"}, "4: .*and 1 more"),
    ],
)
def test_warnings(parts, cause):
    with pytest.warns(InputWarning, match=cause):
        lp(**parts)


def test_a_constant_on_the_left_is_moved_across():
    with pytest.warns(InputWarning, match=":5: .*moved across"):
        assert shown(read_model(DATA / "dialect_lhs_constant.lp")) == [("floor", "6", {"unit": "1"}, "None")]
    with pytest.warns(InputWarning):
        assert shown(lp("r: [1, 2] <= 1 + x <= 5")) == [("r", "[0, 1]", {"x": "1"}, "4")]


def test_every_cut_is_refused():
    for size in range(len(PLAIN) - 1):
        with pytest.raises(InputError):
            parse_model(PLAIN[:size], "m.lp")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no model"),
        ("x 1\n", "neither"),
        ("max: 3 x ;\nc: x <= 1;\nend", "lp_solve"),
        ("\\* p *\\\nMinimize\n3z\nend", "PuLP"),
    ],
)
def test_other_kinds_of_file(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_model(text, "m")


@pytest.mark.parametrize("piece", ["[", "a[", "1", "1,", "1 /", " ", "+", "a:", "<", "\n"])
def test_long_runs_of_one_thing(piece):
    with pytest.raises(InputError):
        lp("x " + piece * 150_000 + " x")


def test_shared_problems(cases):
    lines = [line for name in ("verify", "find") for line in (cases / f"{name}.jsonl").read_text().splitlines()]
    models = [parse_model(json.loads(line)["problem"], "m") for line in lines]
    models += [read_model(path) for path in (cases / "paper").glob("*.lp")]
    assert len(models) >= 134
    assert all(model.variables and model.rows for model in models)
