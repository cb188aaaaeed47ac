"""lp_solve's own LP format, beside the real lp_solve."""

import os
import random

import pytest

from exactlp.errors import InputError, InputWarning
from exactlp.formats.models import parse_model
from tests.formats.readers import held_by_exactlp, is_installed, readings

START = "min: x + 2 y;\nc: x + y >= 1;\n"
WRITTEN = "/* Objective function */\nmax: +3 a +b;\n\n/* Constraints */\n"


def facts(text):
    return held_by_exactlp(parse_model(text, "m.lp", integers=True)).facts()


def test_a_whole_model():
    model = parse_model(
        "// a workshop\nMAX: 5desk + 4 * shelf + 12; /* a; b */\ntimber: 6 desk + 4 shelf <= 25;\n"
        "desk + 2 shelf <= 7;\n3 desk <= 10;\ntimber: >= 0.1;\nint shelf;\n",
        "m.txt",
        integers=True,
    )
    assert (model.maximize, model.constant, model.integers) == (True, 12, {1})
    assert [(v.name, str(v.cost), str(v.upper)) for v in model.variables] == [
        ("desk", "5", "10/3"),
        ("shelf", "4", "None"),
    ]
    assert [(row.name, str(row.lower), str(row.upper)) for row in model.rows] == [
        ("timber", "0.1", "25"),
        ("R2", "None", "7"),
    ]


@pytest.mark.parametrize(
    ("statements", "fact"),
    [
        ("x >= -3;", "x in [-3, inf]"),
        ("d: x >= -3;", "+1 x >= -3"),
        ("x + x >= -3;", "+2 x >= -3"),
        ("-5 <= -2 x + 1 <= 3;", "x in [-1, 3]"),
        ("x >= -1e30;", "x in [-inf, inf]"),
        ("-Inf <= x < 4;", "x in [-inf, 4]"),
        ("3 x + 2 >= 2 y - 4;", "+3 x -2 y >= -6"),
        ("3 >= x - -y;", "+1 x +1 y <= 3"),
        ("3 x y <= 2e1;", "+3 x +1 y <= 20"),
        ("free x, y;", "y in [-inf, inf]"),
        ("bin x y;", "integer y in [0, 1]"),
        ("int + x >= 2;", "+1 int +1 x >= 2"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_statements(statements, fact):
    assert fact in facts(START + statements)


@pytest.mark.parametrize(
    ("statements", "fact", "cause"),
    [
        ("x <= 1; x <= 2;", "x in [0, 1]", "the tighter counts"),
        ("x >= 1;\nbin x;", "integer x in [0, 1]", "bin replaces the bounds"),
        ("int z;", "x in [0, inf]", "'z' is no variable"),
    ],
)
def test_warnings(statements, fact, cause):
    with pytest.warns(InputWarning, match=cause):
        assert fact in facts(START + statements)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("x + y;\nx <= 1;", 1, "must start with min: or max:"),
        (START + "x <= 4", 3, "no semicolon"),
        (START + "x <= 4\nd: y <= 2;", 4, "semicolon before a new statement"),
        (START + "x <= 4\ny <= 2;", 4, "variables only between"),
        (START + "/* x <= 4;", 3, "never closed"),
        (START + "3 4 x <= 4;", 3, "expected a term"),
        (START + "x <= inf;", 3, "needs a sign"),
        (START + "x >= 1e30;", 3, "would have to be"),
        (START + "c: >= 2;", 3, "has this side already"),
        (START + "d: <= 2;", 3, "there is no row 'd'"),
        (START + "c: x <= 2;", 3, "given twice"),
        (START + "0 x <= 2;", 3, "coefficient 0"),
        (START + "x + y// z\n<= 2;", 3, "put a blank"),
        (START + "int x;\nx <= 2;", 4, "must come before"),
        (START + "free x;\nbin x;", 4, "both bin and free"),
        (START + "sec x;", 3, "semi-continuous"),
        (START + "sos2\ns: x:1, y:2;", 3, "SOS"),
        (WRITTEN + "r: +a-b <= 1;", 5, "write the model as MPS"),
        (WRITTEN + "r: +a +2x <= 1;", 5, "write the model as MPS"),
        (WRITTEN + "r: +a +12 <= 1;", 5, "write the model as MPS"),
    ],
)
def test_refusals(text, line, cause):
    with pytest.raises(InputError, match=f"m.lp:{line}: .*{cause}.*lp_solve"):
        facts(text)


def test_integers_need_leave():
    with pytest.raises(InputError, match="--relax"):
        parse_model(START + "int x;", "m.lp")


def generated(seed):
    rng = random.Random(seed)
    names = ["x", "y2", "e1", "z[1].a", "Int_"]

    def number():
        return rng.choice(["2", "3", "0.5", ".25", "1e1", "4."])

    def total(variables, constants=0):
        terms = [rng.choice(["", f"{number()} ", f"{number()} * "]) + name for name in variables]
        terms += [number() for _ in range(constants)]
        rng.shuffle(terms)
        return " ".join(f"{rng.choice(['+', '-', '- -', '+-'])} {term}" for term in terms)

    def some(most):
        return rng.choices(names, k=rng.randint(1, most))

    lines = [f"{rng.choice(['min', 'Max', 'maximise'])}: {total(names, rng.randint(0, 2))}"]
    for i in range(rng.randint(1, 4)):
        relation = rng.choice(["<=", ">=", "=", "<", ">"])
        lines += rng.choice(
            [
                [f"{total(names[:2] + some(3), 1)} {relation} {total([], 2)}"],
                [f"r{i}: {total(some(3))} {relation} {total(some(2), 1)}"],
                [f"r{i}: {total([], 1)} {relation} {total(some(3), 1)}"],
                [f"r{i}: -{number()} <= {total(some(3), 1)} <= {number()}"],
            ]
        )
    for name in names[1:]:
        forms = [f"{total([name], 1)} <= {number()}", f"{number()} >= {total([name])} >= -{number()}"]
        lines += rng.sample([*forms, f"{name} = -{number()}", f"{name} >= -1e30"], rng.randint(0, 1))
    lines += [f"last: {total(some(3))} <= 1", "last: >= -2"]  # lp_solve would add a later row's constant to this one
    lines += [f"{rng.choice(['free', 'bin', 'int'])} x", f"int {', '.join(rng.sample(names[1:], 2))}"]
    return "".join(f"{line};\n" for line in lines)


def test_typed_models_are_read_as_lp_solve_reads_them(tmp_path):
    if not is_installed("lp_solve"):
        pytest.skip("lp_solve is not installed")
    texts = [generated(seed) for seed in range(int(os.environ.get("EXACTLP_EXAMPLES", "60")))]
    paths = [tmp_path / f"{seed}.lp" for seed in range(len(texts))]
    for path, text in zip(paths, texts):
        path.write_text(text)
    for text, theirs in zip(texts, readings("lp_solve", paths), strict=True):
        assert facts(text) == theirs, text
