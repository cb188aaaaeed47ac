from pathlib import Path

import pytest
from flint import fmpq

from exactlp.errors import InputError, InputWarning
from exactlp.formats.models import parse_model, read_model

pytestmark = pytest.mark.filterwarnings("error")
DATA = Path(__file__).parents[2] / "data" / "models"
PLAIN = """NAME m
ROWS
 N cost
 L r
COLUMNS
 x cost 1 r 2
 y r 3
RHS
 b r 4
BOUNDS
 UP B x 5
ENDATA
"""
FIXED = """NAME          m
ROWS
 N  cost      $ a remark
 L  r
COLUMNS
    x         cost                 1                                    CARD0001
              r                    2
    y         r                    3   $ a remark
RHS
    SET 1     r                    4
BOUNDS
 UP SET 1     x                    5
ENDATA
"""
MARKED = " M 'MARKER' 'INTORG'\n y r 3\n M 'MARKER' 'INTEND'\n z r 1"


def mps(old="", new="", **options):
    assert old in PLAIN
    return parse_model(PLAIN.replace(old, new), "m.mps", **options)


def sides(model):
    return [(str(row.lower), str(row.upper)) for row in model.rows]


@pytest.mark.parametrize(
    "text",
    [
        FIXED,
        PLAIN.lower(),
        PLAIN.replace(" ", "\t").replace("\n", "\r\n\r\n"),
        PLAIN.replace("\n ", "\n").replace("b r", "RHS r").rstrip(),
        "  " + PLAIN.replace("\n", "\n  "),
        PLAIN.replace(" b r", " r").replace(" B x", " x"),
        PLAIN.replace("r 3", "r 3 $ remark\n* comment").replace("NAME m", "NAME m FREE"),
        PLAIN.replace("r 3", "r [3, 3] cost 0").replace("r 2", "r 4/2").replace("r 4\n", "r .4D1\n"),
        PLAIN.replace(" L r", "LAZYCONS\n L r").replace("ENDATA", "RANGES\nQUADOBJ\nENDATA"),
    ],
)
def test_spellings(text):
    assert parse_model(text, "named.lp") == mps()


@pytest.mark.parametrize("header", ["OBJSENSE MAX", "OBJSENSE\n  MAXIMIZE", "objsense\nmax", "OBJSENS\n MAX"])
def test_sense(header):
    assert mps("ROWS", f"{header}\nROWS").maximize
    assert mps("NAME", f"{header}\nNAME").maximize


def test_extra_free_rows_stay_and_objname_picks_the_objective():
    assert sides(mps(" L r", " N r")) == [("None", "None")]
    with pytest.warns(InputWarning, match="as OBJNAME says"):
        model = mps("ROWS\n N cost\n L r", "OBJNAME\n r\nROWS\n N cost\n N r")
    assert (model.objective_name, model.rows[0].name, model.variables[1].cost.lo) == ("r", "cost", 3)


def test_files_on_which_readers_go_wrong():
    ranges = [("5", "6.5"), ("2.5", "5"), ("4", "7"), ("3", "7"), ("2", "8"), ("2", "2.3")]
    assert sides(read_model(DATA / "ranges_signs.mps")) == ranges
    assert read_model(DATA / "d_exponent.mps").rows[0].terms[1].lo == fmpq(7, 10)
    assert read_model(DATA / "objsense_same_line.mps").maximize
    assert read_model(DATA / "dialect_objective_rhs.mps").constant == -10
    assert read_model(DATA / "dialect_huge_bound.mps").variables[0].upper is None
    spaces = read_model(DATA / "names_with_spaces.mps")
    assert [(v.name, v.upper) for v in spaces.variables] == [("BIN A", fmpq(5, 2)), ("BIN B", None)]
    assert sides(spaces) == [("8", "None"), ("10", "None")]
    with pytest.warns(InputWarning, match=":11: .*minus infinity"):
        assert read_model(DATA / "dialect_negative_up.mps").variables[0][2:] == (None, -2)
    with pytest.raises(InputError, match="lines 7 and 8"):
        read_model(DATA / "dialect_duplicate_entry.mps")


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("LO B x -1", -1, None),
        ("FX B x -2", -2, -2),
        ("FR B x", None, None),
        ("FR x", None, None),
        ("MI B x 0", None, None),
        ("PL B x", 0, None),
        ("UP B x 0", 0, 0),
        ("UP B x -1\n LO B x 0", 0, -1),
        ("LO B x -Inf\n UP B x 1e+100", None, None),
        ("BV B x", 0, 1),
        ("LI B x 2\n UI B x 3", 2, 3),
    ],
)
def test_bounds(text, lower, upper):
    assert mps("UP B x 5", text, relax=True).variables[0][2:] == (lower, upper)


def test_markers_under_relax():
    with pytest.warns(InputWarning, match="between 0 and 1"):
        assert [v.upper for v in mps(" y r 3", MARKED, relax=True).variables] == [5, 1, None]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" b r 4", " b r 4\n c r 9", "10: only the first RHS set"),
        (" UP B x 5", " UP B x 5\n UP C y 1", "12: only the first BOUNDS set"),
        ("BOUNDS", "RANGES\n a cost 1\nBOUNDS", "11: .*ignored"),
        (" UP B x 5", " FX B x 0\n UP B x 5", "12: .*replaces"),
        (" x cost 1 r 2\n y r 3", " x cost 1\n y r 3\n x r 2", "8: .*together"),
    ],
)
def test_warnings(old, new, cause):
    with pytest.warns(InputWarning, match=cause):
        assert mps(old, new) == mps()


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        (" y r 3", " y r 0 r 3", 7, "lines 7 and 7"),
        (" y r 3", " y costs 3", 7, "did you mean 'cost'"),
        (" y r 3", " y r 1,234", 7, "comma"),
        (" y r 3", " y r nan", 7, "not a number"),
        (" y r 3", " y r 1_0", 7, "not a number"),
        (" y r 3", " y r", 7, "expected a column"),
        (" y r 3", " y r [2,1]", 7, "reversed"),
        (" y r 3", MARKED, 8, "integer.*--relax"),
        (" L r", " L r\n G r", 5, "lines 4 and 5"),
        (" L r", " Q r", 4, "N, L, G or E"),
        (" b r 4", " b r 4\n b r 4", 10, "lines 9 and 10"),
        (" b r 4", " b r", 9, "expected"),
        (" b r 4", " b r -1e30", 9, "infinity"),
        (" b r 4", " b cost [1,2]", 9, "constant"),
        (" b r 4", " b r [1,2]\nRANGES\n a r 1", 11, "certain"),
        ("BOUNDS", "BOUND", 10, "did you mean 'BOUNDS'"),
        ("x 5", "x [1,2]", 11, "certain"),
        ("x 5", "x 5\n UP B x 6", 12, "lines 11 and 12"),
        ("B x 5", "B x", 11, "expected"),
        ("UP B", "SC B", 11, "semi-continuous"),
        ("UP B", "UI B", 11, "integer"),
        ("ENDATA", "QMATRIX\n x x 1\nENDATA", 12, "quadratic"),
        ("ENDATA", "ENDATA\nNAME m\nQUADOBJ\n x x 1\nENDATA", 14, "quadratic"),
        ("ENDATA", "SOS\n S1 SOS s 1\nENDATA", 12, "SOS"),
        ("ENDATA", "ENDATA\n UP B y 1", 13, "after ENDATA"),
        ("ROWS", "OBJSENSE UP\nROWS", 2, "MIN or MAX"),
        ("ROWS", "OBJNAME r\nROWS", 2, "OBJNAME"),
    ],
)
def test_refusals(old, new, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        mps(old, new)
    assert (caught.value.file, caught.value.line) == ("m.mps", line)


def test_an_error_in_a_fixed_file_is_its_own():
    text = (DATA / "names_with_spaces.mps").read_text().replace("2.5", "2x5")
    with pytest.raises(InputError, match="m:15: '2x5' is not a number"):
        parse_model(text, "m")


def test_every_cut_is_refused():
    for size in range(len(PLAIN) - 1):
        with pytest.raises(InputError):
            parse_model(PLAIN[:size], "m.mps")
