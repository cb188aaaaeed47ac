import re
from dataclasses import replace
from pathlib import Path

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactlp.errors import InputError
from exactlp.formats.models import parse_model, read_model, write_model
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Row, Variable

AWKWARD = "x y C1 R1 obj r r_upper End st free inf nan e1 3x 1 RHS BND NAME MAX 'MARKER' $a *a a\\b x[1] [1] é x² a:"
names = st.sampled_from([*AWKWARD.split(), "a b", " a", "a FREE", "e\u0301", "\u2212", "a\nb"]) | st.text(min_size=1)
numbers = st.one_of(
    st.integers(-3, 3).map(fmpq),
    st.builds(fmpq, st.integers(), st.integers(1, 60)),
    st.builds(lambda m, e: m * fmpq(10) ** e, st.integers(-999, 999), st.sampled_from([-6000, -9, -3, 17, 30, 6000])),
)
certain = numbers.map(Interval.exactly)
uncertain = certain | st.tuples(numbers, numbers).map(lambda ends: Interval(*sorted(ends)))


@st.composite
def models(draw):
    entries = draw(st.sampled_from([certain, uncertain]))
    variables = tuple(
        Variable(name, draw(entries), draw(st.none() | numbers), draw(st.none() | numbers))
        for name in draw(st.lists(names, max_size=4, unique=True))
    )
    rows = []
    for name in draw(st.lists(names, max_size=4, unique=True)):
        terms = {j: draw(entries) for j in range(len(variables)) if draw(st.booleans())}
        lower = draw(st.none() | entries)
        upper = draw(st.none() | st.just(lower) | entries)
        rows.append(Row(name, {j: a for j, a in terms.items() if a.lo or a.hi}, lower, upper))
    model = Model(variables, tuple(rows), draw(st.booleans()), draw(numbers), draw(names), draw(st.just("") | names))
    return replace(model, integers=frozenset(j for j in range(len(variables)) if draw(st.booleans())))


@pytest.mark.filterwarnings("error", "ignore:.*is read as finite")
@pytest.mark.parametrize("name", ["m.lp", "m.MPS.gz"])
@given(model=models())
def test_round_trip(tmp_path_factory, name, model):
    path = tmp_path_factory.getbasetemp() / name
    write_model(model, path)
    assert read_model(path, integers=True) == model


@st.composite
def tied_models(draw):
    model = draw(models())

    def slopes(keys):
        return {key: slope for key in keys if draw(st.booleans()) and (slope := draw(numbers))}

    parameters = []
    for name in draw(st.lists(names.filter(lambda name: name not in model.variable_index), max_size=3, unique=True)):
        columns, rows = range(len(model.variables)), list(enumerate(model.rows))
        lower = slopes(i for i, row in rows if row.lower)
        upper = slopes(i for i, row in rows if row.upper and not row.is_equation)
        upper |= {i: slope for i, slope in lower.items() if model.rows[i].is_equation}
        matrix = {i: line for i, _ in rows if (line := slopes(columns))}
        parameters.append(Parameter(name, draw(uncertain), slopes(columns), matrix, lower, upper))
    return replace(model, parameters=tuple(parameters))


@pytest.mark.filterwarnings("error", "ignore:.*is read as finite", "ignore:.*is never used")
@given(model=tied_models())
def test_round_trip_with_parameters(tmp_path_factory, model):
    path = tmp_path_factory.getbasetemp() / "tied.lp"
    write_model(model, path)
    assert read_model(path, integers=True) == model


def test_an_ordinary_model_needs_no_extension(tmp_path):
    text = "Maximize\n gain: 0.1 x - y + 3\nSubject To\n r: x + 2.5e-7 y <= 4\nBounds\n y free\nEnd\n"
    (tmp_path / "a.lp").write_text(text)
    write_model(read_model(tmp_path / "a.lp"), tmp_path / "b.lp")
    assert (tmp_path / "b.lp").read_text() == text


@pytest.mark.parametrize(
    ("model", "name", "cause"),
    [
        (Model((), ()), "m.txt", "must end in"),
        (Model((), (), constant=fmpq(3) ** 300_000), "m.lp", "digits"),
        (Model((), (), parameters=(Parameter("fuel", Interval(0, 1), {}, {}, {}, {}),)), "m.mps", "parameters.*fuel"),
        (Model((), (), name="\ud800"), "m.mps", "Unicode"),
    ],
)
def test_what_cannot_be_written(tmp_path, model, name, cause):
    with pytest.raises(InputError, match=cause):
        write_model(model, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_examples_of_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "models.md").read_text(encoding="utf-8")
    manual = manual.partition("## Dialects")[0]
    examples = [parse_model(text, "m") for text in re.findall(r"```(?:lp|mps)\n(.*?)```", manual, re.DOTALL)]
    assert [[row.name for row in model.rows] for model in examples] == [["skew", "band", "c3"], ["load"], ["room"]]
