import pytest
from flint import fmpq

from exactlp.errors import InputError, InputWarning
from exactlp.formats.loading import apply_uncertainty
from exactlp.formats.models import parse_model
from exactlp.formats.tables import parameters
from exactlp.formats.tables.intervals import parse_intervals
from exactlp.formats.tables.parameters import parse_parameters
from exactlp.model.interval import parse_interval as interval
from exactlp.model.model import Parameter

pytestmark = pytest.mark.filterwarnings("error")
MODEL = parse_model(
    """Parameters
 toll in [1, 3]
Minimize
 cost: 10 truck[1] - [10, 30] truck[2] + 0 truck[3] + (1 + 2 toll) rail
Subject To
 supply_a: truck[1] + 2 truck[3] <= 50
 supply_b: truck[2] + rail = 40
 supply_c: rail >= 0
 band: 1 <= truck[1] - rail <= 9
End""",
    "m",
)
HEADER = "parameter,row,column,change\n"
UNIT = interval("[-1, 1]")


def tied(body):
    return parse_parameters(HEADER + body, MODEL, "p.csv").parameters[1:]


def test_patterns_take_the_entries_that_are_not_zero():
    assert tied("fuel,cost,truck[?],10%\nharvest,supply_*,,-30\nfuel,objective,r*,20%") == (
        Parameter("fuel", UNIT, {0: 1, 1: -2, 3: 1}, {}, {}, {}),
        Parameter("harvest", UNIT, {}, {}, {1: -30}, {0: -30, 1: -30}),
    )


def test_rows_sides_and_an_entry_that_was_zero():
    a, b = tied("a,supply_?,truck*,50%\na,band,truck[2],3\nb,b*,,100%\nb,supply_c,>=,1")
    assert a.matrix == {0: {0: fmpq(1, 2), 2: 1}, 1: {1: fmpq(1, 2)}, 3: {1: 3}}
    assert (b.lower, b.upper) == ({3: 1, 2: 1}, {3: 9})


@pytest.mark.parametrize("lines", [["a,cost,*,1", "a,cost,rail,2"], ["a,cost,rail,2", "a,cost,*,1"]])
def test_a_name_overrides_a_pattern(lines):
    assert tied("\n".join(lines))[0].cost == {0: 1, 1: 1, 3: 2}


def test_a_pattern_takes_the_objective_only_if_it_fits_no_row():
    assert tied("a,co*,rail,1")[0].cost == {3: 1}
    assert tied("a,*,rail,1\na,cost,rail,1")[0].cost == {3: 1}
    with pytest.warns(InputWarning, match="p.csv:2: .*takes rows and no costs"):
        assert tied("a,*,rail,1")[0][2:4] == ({}, {1: {3: 1}, 2: {3: 1}, 3: {3: 1}})


def test_the_tables_and_the_flags_mix(written):
    model = apply_uncertainty(
        MODEL,
        cost="10%",
        rhs="free",
        intervals=written("i.csv", "row,column,lower,upper\ncost,truck[1],19,21\n"),
        parameters=written("p.csv", HEADER + "a,cost,truck[1],50%\na,supply_a,,1\n"),
    )
    assert (model.variables[3].cost, model.parameters[1].cost) == (interval("[0.5, 1.5]"), {0: 10})
    assert model.free_rhs == {1, 2, 3}


def test_two_spellings_of_one_name():
    with pytest.warns(InputWarning, match=":3: 'Fuel' and 'fuel' are read as two"):
        tied("fuel,cost,rail,1\nFuel,cost,rail,1")


def test_a_parameter_that_moves_nothing():
    with pytest.warns(InputWarning) as caught:
        tied("a,cost,truck[3],5%")
    assert ["midpoint 0" in str(caught[0].message), "never used" in str(caught[1].message)] == [True, True]


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("a,cost,ship*,1", 2, "'ship.' takes nothing"),
        ("a,demand*,,1", 2, "'demand.' takes nothing"),
        ("a,supply_c,truck*,1", 2, "takes nothing.*zero"),
        ("a,cost,rail,1\na,cost,rail,2", 3, "twice, here and on line 2"),
        ("a,cost,*,1\na,cost,r*,2", 3, "'rail' in the objective is given twice"),
        ("toll,cost,rail,1", 2, "twice, here and in the model"),
        ("rail,cost,rail,1", 2, "both a parameter and a variable"),
        (",cost,rail,1", 2, "no name"),
        ("a,cost,rail,", 2, "missing"),
        ("a,cost,rail,much", 2, "not a number"),
        ("a,band,,1", 2, "ranged"),
        ("", 1, "no entries"),
    ],
)
def test_refusals(body, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        tied(body)
    assert (caught.value.file, caught.value.line) == ("p.csv", line)


def test_the_limit(monkeypatch):
    monkeypatch.setattr(parameters, "MAX_PARAMETERS", 2)
    with pytest.raises(InputError, match=":3: .*the limit"):
        tied("a,cost,rail,1\nb,cost,rail,1")


def test_widths_and_percentages_in_the_intervals_table():
    table = "row;column;width;lower;upper\ncost;*;10 %;;\nsupply_*;;±0,5;;\nband;rail;;-10%;+20%\n"
    model = parse_intervals(table, MODEL)
    assert [str(v.cost) for v in model.variables] == ["[9, 11]", "[-22, -18]", "0", "[0.5, 1.5]"]
    assert [str(row.upper or row.lower) for row in model.rows] == ["[49.5, 50.5]", "[39.5, 40.5]", "0", "9"]
    assert model.rows[3].terms[3] == interval("[-1.1, -0.8]")


def test_ends_are_those_at_the_parameters_midpoints():
    with pytest.warns(InputWarning, match="still moves with its parameters"):
        model = parse_intervals("row,column,lower,upper\ncost,rail,4,6", MODEL)
    assert model.at_centre().variables[3].cost == interval("[4, 6]")


@pytest.mark.parametrize(
    ("body", "cause"), [("5%,1,2", "either the width"), ("-5%,,", "not negative"), (",90%,110%", "with its sign")]
)
def test_refused_widths(body, cause):
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        parse_intervals("row,column,width,lower,upper\ncost,rail," + body, MODEL)
