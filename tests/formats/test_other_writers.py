"""Files as other programs really write them, and our files as other programs read them."""

import gzip
import math
import warnings
from dataclasses import replace
from pathlib import Path

import highspy
import pytest

from exactlp.errors import InputError, InputWarning
from exactlp.formats.models import parse_model, read_model, write_model
from exactlp.model.rational import ZERO, approx_float
from tests.long import LONG

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.errors.InputWarning", "ignore::DeprecationWarning")
DATA = Path(__file__).parents[1] / "data" / "models"
SAMPLE = """Maximize
 gain: 3 x + 2 y - 0.5 inflow + 0 idle + fix + 7
Subject To
 span: 1 <= x + y <= 4
 tie: x - inflow = 2.5
 loose: x + 3 y >= -inf
 empty: 0 x <= 1
Bounds
 -1 <= x <= 3
 y free
 -inf <= inflow <= -0.25
 fix = 2
End
"""
OPTIMUM = 19.375


def highs(path):
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    return solver


def optimum(model, tmp_path, name="ours.mps"):
    write_model(model, tmp_path / name)
    solver = highs(tmp_path / name)
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return pytest.approx(solver.getObjectiveValue())


def assert_highs_agrees(model, path):
    def ends(values, infinity):
        return [infinity if value is None else approx_float(value) for value in values]

    lp = highs(path).getLp()
    rows = [row for row in model.rows if row.lower or row.upper]  # HiGHS drops the others
    assert (model.maximize, approx_float(model.constant)) == (lp.sense_ == highspy.ObjSense.kMaximize, lp.offset_)
    assert [v.name for v in model.variables] == lp.col_names_
    assert [approx_float(v.cost.lo) for v in model.variables] == list(lp.col_cost_)
    assert ends((v.lower for v in model.variables), -math.inf) == lp.col_lower_
    assert ends((v.upper for v in model.variables), math.inf) == lp.col_upper_
    assert ends((row.lower and row.lower.lo for row in rows), -math.inf) == pytest.approx(lp.row_lower_, rel=1e-14)
    assert ends((row.upper and row.upper.lo for row in rows), math.inf) == pytest.approx(lp.row_upper_, rel=1e-14)
    start, index, value = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    theirs = {(index[k], j): value[k] for j in range(lp.num_col_) for k in range(start[j], start[j + 1])}
    ours = {(i, j): approx_float(a.lo) for i, row in enumerate(rows) for j, a in row.terms.items()}
    assert {place: a for place, a in ours.items() if abs(a) > 1e-9} == theirs  # and tiny entries


@pytest.mark.parametrize("name", ["ours.lp", "ours.mps"])
def test_highs_reads_our_files(tmp_path, name):
    assert optimum(parse_model(SAMPLE, "m"), tmp_path, name) == OPTIMUM


@pytest.mark.parametrize("name", ["highs.lp", "highs.mps"])
def test_files_from_highs(tmp_path, name):
    write_model(parse_model(SAMPLE, "m"), tmp_path / "m.mps")
    highs(tmp_path / "m.mps").writeModel(str(tmp_path / name))
    assert optimum(read_model(tmp_path / name), tmp_path) == OPTIMUM


@pytest.mark.parametrize("form", ["lp", "fixed", "free"])
def test_files_to_and_from_glpk(tmp_path, form):
    glpk = pytest.importorskip("swiglpk")
    model = replace(parse_model(SAMPLE, "m"), maximize=False, constant=ZERO)
    model = replace(model, variables=tuple(v._replace(cost=-v.cost) for v in model.variables))
    write_model(model, tmp_path / "m.mps")
    write_model(model, tmp_path / "m.lp")
    problem, path = glpk.glp_create_prob(), str(tmp_path / "glpk")
    assert glpk.glp_read_lp(problem, None, str(tmp_path / "m.lp")) == 0
    assert glpk.glp_read_mps(problem, glpk.GLP_MPS_DECK, None, str(tmp_path / "m.mps")) == 0
    glpk.glp_set_col_name(problem, 1, "x[a,1]")
    if form == "lp":
        glpk.glp_write_lp(problem, None, path)
    else:
        glpk.glp_write_mps(problem, glpk.GLP_MPS_DECK if form == "fixed" else glpk.GLP_MPS_FILE, None, path)
    glpk.glp_delete_prob(problem)
    assert optimum(read_model(path), tmp_path) == 7 - OPTIMUM


@pytest.mark.parametrize("form", ["lp", "mps", "objsense"])
def test_files_from_pulp(tmp_path, form):
    pulp = pytest.importorskip("pulp")
    problem, path = pulp.LpProblem("plan", pulp.LpMaximize), str(tmp_path / "pulp")
    x, y = pulp.LpVariable("x_('a',_1)", -1, 3), pulp.LpVariable("3y", None, 9)
    count = pulp.LpVariable("e1", 0, None, pulp.LpInteger)
    problem += 3 * x + 2 * y + count
    problem += x + y <= 4, "a row"
    problem += 2 * count <= 5
    problem += pulp.LpAffineExpression() <= 1
    if form == "lp":
        problem.writeLP(path)
    else:
        problem.writeMPS(path, with_objsense=form == "objsense")
    with pytest.raises(InputError, match="--relax"):
        read_model(path)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        model = read_model(path, relax=True)
    assert ["SENSE" in str(warning.message) for warning in caught] == [True] * (form == "mps")
    assert {x.name, "3y", "e1"} <= set(model.variable_index)
    assert optimum(model, tmp_path) == 13.5


@pytest.mark.parametrize("symbolic", [True, False])
@pytest.mark.parametrize("name", ["pyomo.lp", "pyomo.mps"])
def test_files_from_pyomo(tmp_path, name, symbolic):
    pyomo = pytest.importorskip("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x, model.y = pyomo.Var([(1, "a b")], bounds=(None, 3)), pyomo.Var()
    model.max = pyomo.Objective(expr=3 * model.x[1, "a b"] + 2 * model.y + 7, sense=pyomo.maximize)
    model.span = pyomo.Constraint(expr=(1, model.x[1, "a b"] + model.y, 4))
    model.write(str(tmp_path / name), io_options={"symbolic_solver_labels": symbolic})
    assert optimum(read_model(tmp_path / name), tmp_path) == 18


@pytest.mark.parametrize(
    "name", ["ranges_signs.mps", "d_exponent.mps", "dialect_objective_rhs.mps", "objective_constant.lp"]
)
def test_small_files_read_as_in_highs(name):
    assert_highs_agrees(read_model(DATA / name), DATA / name)


def test_shared_files_read_as_in_highs(cases, tmp_path):
    """A sample of Netlib, or all of it with EXACTLP_LONG=1."""
    netlib = sorted(cases.glob("netlib*/*.mps.gz"))
    if not LONG:
        netlib = [path for path in netlib if path.stat().st_size < 15_000 or "forplan" in path.name]
    assert netlib
    for path in netlib:
        lines = gzip.decompress(path.read_bytes()).splitlines(keepends=True)
        if path.match("netlib-infeasible/greenbea.*"):  # HiGHS would merge its second set of bounds with the first
            lines = [line for line in lines if b" 85BOUND " not in line]
        (tmp_path / "m.mps").write_bytes(b"".join(lines))
        assert_highs_agrees(read_model(path), tmp_path / "m.mps")
    for path in cases.glob("large/*.lp"):
        assert_highs_agrees(read_model(path), path)
