"""One model with a ranged row and a constant, as each writer has it. The proofs beside them are never written again."""

import re
import warnings
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import exactlp
from exactlp.errors import InputError, InputWarning
from exactlp.formats.added_columns import folded, unfolded
from exactlp.formats.models import parse_model, read_model
from exactlp.formats.solutions import AT_LOWER, AT_UPPER, BASIC, parse_solution
from exactlp.model.interval import parse_interval as interval

DATA = Path(__file__).parents[1] / "data" / "added-columns"
RANGED = ["gurobi.lp", "cplex.lp", "copt.lp", "glpk.lp"]
GUROBI = (DATA / "gurobi.lp").read_text()


@pytest.mark.parametrize("name", RANGED)
def test_a_range_column_is_a_ranged_row(name):
    model = read_model(DATA / name)
    assert (list(model.variable_index), list(model.row_index)) == (["oats", "soy"], ["band", "bulk"])
    assert model.rows[0][2:4] == (interval("250"), interval("300"))
    assert model.constant == (0 if name == "glpk.lp" else 40)
    assert exactlp.verify(DATA / name, matrix="2%").to_dict()["point"]["oats"] == "25000/49"
    assert "Rg" not in (text := str(exactlp.ranging(DATA / name))) and "~r" not in text and "Constant" not in text


@pytest.mark.parametrize("name", [*RANGED, "pyomo.mps"])
def test_unfolding_gives_the_model_of_the_file(name):
    model = read_model(DATA / name)
    written = unfolded(model, model.origin.added)
    with warnings.catch_warnings(action="ignore"):
        unsigned = parse_model(re.sub(r"(?m)^[\\*].*\n", "", (DATA / name).read_text()), name)
    assert (written.variables, written.rows, written.constant) == (unsigned.variables, unsigned.rows, unsigned.constant)
    assert len(written.variables) > 2 and folded(written) == model


def test_columns_for_a_constant_or_for_nothing():
    model = read_model(DATA / "pyomo.mps")
    assert (list(model.variable_index), len(model.rows), model.constant) == (["oats", "soy"], 2, 40)
    pulp = "\\* p *\\\nMinimize\nOBJ: __dummy\nSubject To\nr: x >= 1\n_dummy: __dummy = 0\ne: __dummy <= 3\n"
    model = parse_model(pulp + "Bounds\n __dummy = 0\nEnd\n", "m.lp")
    assert (list(model.variable_index), [(row.name, len(row.terms)) for row in model.rows]) == (
        ["x"],
        [("r", 1), ("e", 0)],
    )


def test_intervals_and_parameters_that_were_typed_into_the_file_stay():
    text = GUROBI.replace("Minimize", "Parameters\n p in [-1, 1]\nMinimize").replace("= 300", "= [290, 310]")
    model = parse_model(text.replace("soy >= 100", "soy + (1 + p) late >= 100"), "m.lp")
    assert model.rows[0][2:4] == (interval("[240, 260]"), interval("[290, 310]"))
    assert model.parameters[0].matrix == {1: {model.variable_index["late"]: 1}}


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("+ 40 Constant", "+ 40 Constant + Rgband", "Rgband"),
        ("soy >= 100", "soy + Rgband >= 100", "Rgband"),
        ("+ Rgband", "+ 2 Rgband", "Rgband"),
        ("+ Rgband", "+ [0.9, 1.1] Rgband", "Rgband"),
        ("Rgband = 300", "Rgband <= 300", "Rgband"),
        (" Rgband <= 50\n", "", "Rgband"),
        (" Rgband <= 50", " 10 <= Rgband <= 50", "Rgband"),
        ("End", "Generals\n Rgband\nEnd", "Rgband"),
        ("Rgband", "Rgbulk", "Rgbulk"),
        ("soy >= 100", "soy >= 100\n c3: Rgband <= 20", "Rgband"),
        ("soy >= 100", "soy >= 100\n c3: Constant = 1", "Constant"),
        ("Constant = 1", "Constant <= 1", "Constant"),
        ("40 Constant", "[30, 50] Constant", "Constant"),
        ("soy >= 100", "soy + Constant >= 100", "Constant"),
    ],
)
def test_a_column_that_does_more_is_the_users_own(old, new, kept):
    assert set(parse_model(GUROBI.replace(old, new), "m.lp", relax=True).variable_index) == {"oats", "soy", kept}


def test_a_file_of_another_writer_keeps_its_columns_until_the_user_says():
    with pytest.warns(InputWarning, match="'Rgband' is read as a variable.*--dialect gurobi"):
        assert set(read_model(DATA / "exactlp.lp").variable_index) == {"oats", "soy", "Rgband", "Constant"}
    assert len(read_model(DATA / "exactlp.lp", dialect="highs").variables) == 4
    assert read_model(DATA / "exactlp.lp", dialect="gurobi") == read_model(DATA / "gurobi.lp")


@pytest.mark.parametrize(
    "point",
    [
        "oats 500",
        "oats 500\nRgband 50\nConstant 1",
        "# Objective value = 540\noats 500\nsoy 0\nRgband 50",
        "Optimal - objective value 540\n0 band 300 2\n1 bulk 500 0\n0 oats 500 0\n1 soy 0 0.6\n2 Constant 1 40\n"
        "3 Rgband 50 -2",
        "objective value: 540\noats 500 (obj:1)",
        {"oats": 500, "Rgband": 50, "Constant": 1},
        {"oats": 500},
        [500, 0, 1, 50],
        [500, 0],
    ],
)
def test_an_answer_may_list_the_columns_or_not(point, written):
    result = exactlp.audit(DATA / "gurobi.lp", written("a.sol", point) if isinstance(point, str) else point)
    assert (result.verdict, result.objective, result.duals or "exact") == ("exact", 540, "exact")


def test_a_part_of_the_model_has_no_added_columns():
    model = read_model(DATA / "copt.lp")
    assert parse_solution("oats 1", replace(model, rows=model.rows[1:])).point == [1, 0]


def test_a_mistyped_name_is_the_error_in_every_view():
    for text in ("Rgband 50\noat 500", "oat 500"):
        with pytest.raises(InputError, match="no variable 'oat'"):
            parse_solution(text, read_model(DATA / "gurobi.lp"))


@pytest.mark.parametrize(
    ("name", "lines", "side"),
    [
        ("gurobi.lp", " XL oats band\n UL Rgband", AT_LOWER),
        ("gurobi.lp", " XL oats band", AT_UPPER),
        ("glpk.lp", " XU oats band", AT_LOWER),
        ("glpk.lp", " XL oats band\n UL ~r_1", AT_UPPER),
        ("copt.lp", " XL oats band\n XU Rg_band c3\n XL ObjConstant c4", AT_UPPER),
    ],
)
def test_the_status_of_a_range_column_is_that_of_its_row(name, lines, side):
    basis = parse_solution(f"NAME\n{lines}\nENDATA\n", read_model(DATA / name)).basis
    assert basis == [BASIC, AT_LOWER, side, BASIC]


@pytest.mark.filterwarnings("ignore:.*takes rows and no costs")
def test_a_table_may_speak_of_the_file(written):
    sides = exactlp.read(DATA / "gurobi.lp", intervals=DATA / "side.csv")._model
    assert list(sides.variable_index) == ["oats", "soy"]
    assert sides.rows[0][2:4] == (interval("[244, 256]"), interval("[294, 306]"))
    named = exactlp.read(DATA / "gurobi.lp", intervals=DATA / "constant.csv")._model
    assert [(v.name, v.cost) for v in named.variables[2:]] == [("Constant", interval("[35, 45]"))]
    lower = exactlp.read(DATA / "gurobi.lp", intervals=written("t.csv", "row,column,width\nband,>=,1\n"))._model
    assert lower.rows[0][2:4] == (interval("[249, 251]"), interval("300"))
    tied = written("p.csv", "parameter,row,column,change\np,band,,10\n")
    (parameter,) = exactlp.read(DATA / "gurobi.lp", parameters=tied)._model.parameters
    assert parameter.lower == parameter.upper == {0: 10}


ALL = {"cost": "5%", "matrix": "1%", "rhs": "5%"}
PROOFS = {
    "gurobi-solve": {},
    "gurobi-audit": {},
    "cplex-ranging": {},
    "cplex-doubles": {"as_doubles": True},
    "gurobi-verify": ALL,
    "copt-verify": ALL,
    "pyomo-verify": ALL,
    "exactlp-verify": ALL,
    "gurobi-free": {"matrix": "1%", "rhs": "free"},
    "glpk-verify": {"matrix": "2%"},
    "empty-verify": ALL,
    "glpk-table": {"intervals": DATA / "side.csv"},
    "gurobi-table": {"intervals": DATA / "constant.csv"},
}


@pytest.mark.filterwarnings("ignore::exactlp.errors.InputWarning")
@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_with_the_columns_is_about_the_file_and_no_other(name, written):
    proof, (model,) = DATA / f"{name}.proof.json", DATA.glob(name.split("-")[0] + ".*")
    assert exactlp.check(proof, model, **PROOFS[name]).valid
    assert not exactlp.check(proof, model, **PROOFS[name] | {"cost": "6%"}).valid
    changed = written(model.name, model.read_text().replace("50", "51"))
    assert not exactlp.check(proof, changed, **PROOFS[name]).valid


def test_such_a_proof_and_a_problem_with_its_intervals(written):
    proof, model = DATA / "gurobi-verify.proof.json", DATA / "gurobi.lp"
    with pytest.warns(InputWarning, match="takes 'Rgband' for a variable"):
        assert exactlp.check(proof, exactlp.read(model, **ALL)).valid
    other_side = written("t.csv", "row,column,width\nband,>=,1\n")
    assert not exactlp.check(proof, model, intervals=other_side, **ALL).valid
    assert not exactlp.check(proof, exactlp.read(model, intervals=other_side, **ALL)).valid


@pytest.mark.filterwarnings("ignore::exactlp.errors.InputWarning")
def test_a_side_of_zero_hides_no_width_of_the_other(written):
    text = (DATA / "glpk.lp").read_text().replace("= 250", "= 0").replace("<= 50", "<= 300")
    model = written("m.lp", text)
    equation = text.partition("\n")[2].replace(">= 100", ">= [95, 105]")
    proof = exactlp.verify(written("typed.lp", equation)).proof
    assert exactlp.check(proof, model, rhs="5%").valid and exactlp.check(proof, exactlp.read(model, rhs="5%")).valid
    other_side = written("t.csv", "row,column,width\nband,<=,1\n")
    assert not exactlp.check(proof, exactlp.read(model, rhs="5%", intervals=other_side)).valid


@pytest.mark.filterwarnings("ignore::exactlp.errors.InputWarning")
@pytest.mark.parametrize(
    ("name", "line"),
    [("exactlp", "band,Rgband,1%"), ("exactlp", "objective,Constant,9"), ("empty", "band,,1"), ("copt", "c3,,1")],
)
def test_a_width_that_a_table_gives_must_be_in_the_proof(name, line, written):
    table = written("t.csv", f"row,column,width\n{line}\n")
    assert not exactlp.check(DATA / f"{name}-verify.proof.json", DATA / f"{name}.lp", intervals=table, **ALL).valid


def test_a_proof_that_spares_a_users_column_says_so():
    with pytest.warns(InputWarning, match="takes 'Constant' for a column that a writer added"):
        assert exactlp.check(DATA / "exactlp-verify.proof.json", DATA / "exactlp.lp", dialect="highs", **ALL).valid


def test_a_new_proof_has_the_ranged_row():
    result = exactlp.solve(DATA / "copt.lp")
    assert result.point == {"oats": Fraction(500), "soy": 0}
    assert exactlp.check(result.proof, DATA / "copt.lp").valid
