"""Each writer's habits, and files in which two readings remain."""

import warnings

import pytest

from exactlp.errors import InputError, InputWarning
from exactlp.formats.dialects import dialect_of
from exactlp.formats.models import parse_model

pytestmark = pytest.mark.filterwarnings("error")
GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"
FLOWS = "Minimize\n  4 flow_A-B + 3 flow_A-C\nSubject To\n need: flow_A-B + flow_A-C >= 10\nEnd\n"
FREED = "Minimize\n obj: a\nSubject To\nBounds\na <= 5\n a Free\nEnd\n"
MPS = "NAME\nROWS\n N cost\n L r\nCOLUMNS\n x cost -2 r 1\nRHS\n B r 4\nBOUNDS\n UP B x 5\nENDATA\n"


def names(text, **options):
    return [variable.name for variable in parse_model(text, "m", **options).variables]


def lp(rows, head="", **options):
    return parse_model(f"{head}Minimize\n x + y\nSubject To\n {rows}\nEnd\n", "m", **options)


def test_a_header_or_the_option_settles_a_hyphen():
    assert names(GUROBI + FLOWS) == names(FLOWS, dialect="gurobi") == ["flow_A-B", "flow_A-C"]
    assert names(FLOWS, dialect="cplex") == ["flow_A", "B", "C"]


@pytest.mark.parametrize("text", [FLOWS, FLOWS.replace("flow_A-B", "x-1").replace("flow_A-C", "x-2")])
def test_without_either_both_readings_are_named(text):
    with warnings.catch_warnings(), pytest.raises(InputError, match="m:2: .*one name.*gurobi.*cplex"):
        parse_model(text, "m")


@pytest.mark.parametrize("rows", ["x-y <= 1\n x-y >= -1", "x+y<=1", "3x + 2y <= 1", "x-z <= 1", "2 x+3 y <= 1"])
def test_typed_sums_need_no_blanks(rows):
    assert [variable.name for variable in lp(rows).variables][:2] == ["x", "y"]


def test_a_name_that_only_gurobi_writes_brings_a_hint():
    with pytest.raises(InputError, match="if 'A->B' is a name.*--dialect gurobi"):
        parse_model(FLOWS.replace("flow_A-", "A->"), "m")


def test_extensions_may_be_typed_into_a_written_file():
    text = FLOWS.replace("4 flow", "(4 + 2 fuel) flow").replace("3 flow", "[2, 3] flow").replace("10", "21/2")
    model = parse_model(GUROBI + "Parameters\n fuel in [0, 1]\n" + text, "m")
    assert [(v.name, str(v.cost)) for v in model.variables] == [("flow_A-B", "4"), ("flow_A-C", "[2, 3]")]
    assert (model.parameters[0].cost, str(model.rows[0].lower)) == ({0: 2}, "10.5")
    assert lp("r: 2 <= x + y <= 5\n -2 x - y >= -[1, 2]", GUROBI) == lp("r: 2 <= x + y <= 5\n -2 x - y >= -[1, 2]")


def test_an_edit_is_never_misread_in_silence():
    with pytest.warns(InputWarning, match=":5: .*read as if typed"):
        assert lp("r: x + y<=4", GUROBI) == lp("r: x + y <= 4")
    with pytest.raises(InputError, match=":5: 'x-y' could be one name"):
        lp("r: x-y <= 4", GUROBI)
    with pytest.raises(InputError, match=":6: .*'flow_A-B' is a name"):
        parse_model(GUROBI + FLOWS.replace("End", " flow_A-C<=6\nEnd"), "m")
    with pytest.warns(InputWarning, match="'3' is read as the name"):
        lp("r: x + 3 <= 4", GUROBI)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("q: [ x ^2 + x * y ] <= 1", "quadratic"), ("i: x = 1 -> y <= 1", "indicator"), ("r: 2 + + y <= 1", "name is +")],
)
def test_what_gurobi_writes_and_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        lp(rows, GUROBI)


def test_two_variables_that_a_writer_gave_one_name():
    with pytest.raises(InputError, match="m:4: .*GLPK gave two variables"):
        lp("r: + x(1) + 2 x(1) <= 1", dialect="glpk")
    with pytest.warns(InputWarning, match="may have held two"):
        lp("r: +1 x +2 x <= +1", "\\ SCIP STATISTICS\n")


def test_repeated_row_names_and_lazy_rows():
    with pytest.warns(InputWarning, match="lines 5 and 7"):
        model = lp("cap: x <= 1\nLazy Constraints 3\n cap: y <= 2\n cap_2: x >= 0", GUROBI)
    assert list(model.row_index) == ["cap", "cap_3", "cap_2"]
    assert len(lp("x <= 1\nLazy Constraints 2\n y <= 2").rows) == 2


def test_free_after_an_upper_bound():
    coin = "\\Problem name: m\n\n" + FREED.replace(" obj", "obj")
    assert (
        parse_model(coin, "m").variables[0][2:] == parse_model(FREED, "m", dialect="coin").variables[0][2:] == (None, 5)
    )
    with pytest.warns(InputWarning, match="replaces"):
        assert parse_model(FREED, "m", dialect="cplex").variables[0][2:] == (None, None)
    with pytest.raises(InputError, match="m:6: .*--dialect coin or --dialect cplex"):
        parse_model(FREED, "m")


@pytest.mark.parametrize("side", ["1e30", "1.0E+030", "1e+100", "1.79769e+308", f"{1.7976931348623157e308:.0f}"])
def test_spellings_of_infinity(side):
    assert lp(f"x <= {side}").rows[0].upper is None


@pytest.mark.parametrize(
    ("side", "value"), [(str(10**31 + 2), 10**31 + 2), (str(10**30), 10**30), ("2.5e40", 25 * 10**39), ("1e20", 10**20)]
)
def test_a_long_number_is_a_number(side, value):
    with pytest.warns(InputWarning, match="read as finite"):
        assert lp(f"x <= {side}").rows[0].upper.lo == value


def test_some_writers_spell_infinity_1e20():
    assert lp("x <= 1e+20", dialect="cplex").rows[0].upper is None


@pytest.mark.parametrize("word", ["end", "max", "st", "general", "bin", "bounds"])
def test_a_row_named_like_a_keyword_on_its_own_line(word):
    assert list(lp(f"x >= 1\n{word}:\n 2 x + y <= 2").row_index) == ["c1", word]


def test_a_keyword_with_a_colon_where_only_a_section_fits():
    assert lp("x >= 1\nBounds:\n y free\nGenerals:\n x", integers=True) == lp(
        "x >= 1\nBounds\n y free\nGen\n x", integers=True
    )


def test_an_empty_row_without_a_label():
    with pytest.warns(InputWarning, match=":5: .*row without terms"):
        assert [(row.terms, str(row.lower)) for row in lp("x >= 1\n >= -1").rows][1] == ({}, "-1")


@pytest.mark.parametrize("text", [MPS, "min\n x\nend\n"])
def test_remarks_after_the_end(text):
    with pytest.warns(InputWarning, match="taken for a remark"):
        assert parse_model(text + "\nName of the plan: winter.\nRHS values are in tons, 3 each\n", "m") == parse_model(
            text, "m"
        )


@pytest.mark.parametrize(
    "text",
    [MPS + "Remark\nRANGES\n R r 2\n", MPS + " B r 5\n", MPS + MPS, "min\n x\nend\nRemark\nGenerals\n x\n"],
)
def test_more_of_the_model_after_the_end(text):
    with pytest.raises(InputError, match="stands after"):
        parse_model(text, "m")


def test_a_column_only_in_bounds():
    with pytest.warns(InputWarning, match=":10: 'X' is not in COLUMNS.*did you mean 'x'"):
        assert [v[2:] for v in parse_model(MPS.replace("B x", "B X"), "m").variables] == [(0, None), (0, 5)]


def test_a_negative_upper_bound_from_a_writer():
    with pytest.warns(InputWarning, match="stays 0"):
        assert parse_model(MPS.replace("x 5", "x -5"), "m", dialect="scip").variables[0][2:] == (0, -5)


def test_names_that_only_their_writer_explains():
    soplex = "NAME          MPSDATA\nROWS\n N  MINIMIZE\nCOLUMNS\n    C0000001MINIMIZE  1.000000000000000\nENDATA\n"
    with pytest.warns(InputWarning, match="cuts names"):
        assert names(soplex) == ["C0000001"]
    with pytest.warns(InputWarning, match="'z 1' is in no row"):
        assert names("Minimize\n Obj: +1 x\nBounds\n 4 <= z 1\nEnd\n", dialect="scip") == ["x", "z 1"]


def test_the_sense():
    def objective(text, **options):
        model = parse_model(text, "m", **options)
        return model.maximize, model.variables[0].cost.lo, model.constant

    mps = MPS.replace("r 4", "r 4 cost -7")
    assert objective(mps, sense="max", dialect="highs") == (True, -2, 7)
    assert objective(mps, sense="max", dialect="glpk") == (True, -2, -7)
    with pytest.warns(InputWarning, match="GLPK writes no sense"):
        assert objective(mps, dialect="glpk") == (False, -2, -7)
    with pytest.warns(InputWarning, match="negates them back"):
        assert objective(mps, sense="max", dialect="cplex") == (True, 2, 7)
    with pytest.warns(InputWarning, match="says to minimise"):
        assert objective("min\n x\nend", sense="max") == (True, 1, 0)


@pytest.mark.parametrize("options", [{"dialect": "lindo"}, {"sense": "up"}])
def test_bad_options(options):
    with pytest.raises(InputError, match="takes"):
        parse_model(MPS, "m", **options)


def test_our_own_files_pass_for_no_other_writer():
    assert not dialect_of("\\Problem name: m\nMinimize\n obj: x\nSubject To\nEnd\n").name
