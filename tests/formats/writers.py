"""Has real programs write a model.

Each function takes columns, rows and a path, and maximises, most with a constant.
"""

import ctypes
import functools
import math
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.apart import apart
from tests.formats.readers import call_lp_solve, is_installed

CONSTANT = 7


class Column(NamedTuple):
    name: str
    cost: float
    lower: float
    upper: float
    integer: bool


class Line(NamedTuple):
    name: str
    terms: dict
    relation: str
    side: float

    @property
    def ends(self):
        return -math.inf if self.relation == "<" else self.side, math.inf if self.relation == ">" else self.side

    def constraint(self, total):
        return (
            total <= self.side
            if self.relation == "<"
            else total >= self.side
            if self.relation == ">"
            else total == self.side
        )


def _finite(value):
    return None if math.isinf(value) else value


def gurobi(columns, rows, path):
    gurobipy = pytest.importorskip("gurobipy")
    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.Model("m", env) as model:
        x = [model.addVar(c.lower, c.upper, c.cost, "CI"[c.integer], c.name) for c in columns]
        for row in rows:
            model.addLConstr(gurobipy.LinExpr([(a, x[j]) for j, a in row.terms.items()]), *row[2:], row.name)
        model.ModelSense, model.ObjCon = -1, CONSTANT
        model.write(path)


def cplex(columns, rows, path):
    with pytest.importorskip("cplex").Cplex() as model:
        model.set_warning_stream(None)
        model.variables.add(
            obj=[c.cost for c in columns],
            lb=[max(c.lower, -1e20) for c in columns],
            ub=[min(c.upper, 1e20) for c in columns],
            types="".join("CI"[c.integer] for c in columns),
            names=[c.name for c in columns],
        )
        for row in rows:
            sense = {"<": "L", ">": "G", "=": "E"}[row.relation]
            model.linear_constraints.add(
                [[list(row.terms), list(row.terms.values())]], sense, [row.side], [0], [row.name]
            )
        model.objective.set_sense(model.objective.sense.maximize)
        model.objective.set_offset(CONSTANT)
        model.write(path)


def scip(columns, rows, path):
    pyscipopt = pytest.importorskip("pyscipopt")
    model = pyscipopt.Model("m")
    model.hideOutput()
    x = [model.addVar(c.name, "CI"[c.integer], _finite(c.lower), _finite(c.upper), c.cost) for c in columns]
    for row in rows:
        model.addCons(row.constraint(pyscipopt.quicksum(a * x[j] for j, a in row.terms.items())), row.name)
    model.setMaximize()
    model.addObjoffset(CONSTANT)
    model.writeProblem(path, verbose=False)


def xpress(columns, rows, path):
    xp = pytest.importorskip("xpress")
    model = xp.problem()
    model.controls.outputlog = 0
    kinds = xp.continuous, xp.integer
    x = [model.addVariable(c.name, max(c.lower, -1e20), min(c.upper, 1e20), vartype=kinds[c.integer]) for c in columns]
    for row in rows:
        lower, upper = row.ends
        total = xp.Sum([a * x[j] for j, a in row.terms.items()])
        model.addConstraint(xp.constraint(body=total, lb=max(lower, -1e20), ub=min(upper, 1e20), name=row.name))
    model.setObjective(xp.Sum([c.cost * y for c, y in zip(columns, x)]) + CONSTANT, sense=xp.maximize)
    model.writeProb(path, "l" if path.endswith(".lp") else "")


def glpk(columns, rows, path):
    g = pytest.importorskip("swiglpk")

    def kind(lower, upper):
        kinds = [[g.GLP_DB, g.GLP_LO], [g.GLP_UP, g.GLP_FR]]
        return g.GLP_FX if lower == upper else kinds[math.isinf(lower)][math.isinf(upper)]

    model = g.glp_create_prob()
    for c in columns:
        j = g.glp_add_cols(model, 1)
        g.glp_set_col_name(model, j, c.name)
        g.glp_set_obj_coef(model, j, c.cost)
        g.glp_set_col_bnds(model, j, kind(c.lower, c.upper), c.lower, c.upper)
        g.glp_set_col_kind(model, j, g.GLP_IV if c.integer else g.GLP_CV)
    for row in rows:
        i = g.glp_add_rows(model, 1)
        g.glp_set_row_name(model, i, row.name)
        g.glp_set_row_bnds(model, i, kind(*row.ends), *row.ends)
        index, values = g.intArray(len(columns) + 1), g.doubleArray(len(columns) + 1)
        for k, (j, a) in enumerate(row.terms.items(), 1):
            index[k], values[k] = j + 1, a
        g.glp_set_mat_row(model, i, len(row.terms), index, values)
    g.glp_set_obj_dir(model, g.GLP_MAX)
    g.glp_set_obj_coef(model, 0, CONSTANT)
    if path.endswith(".lp"):
        g.glp_write_lp(model, None, path)
    else:
        g.glp_write_mps(model, g.GLP_MPS_FILE, None, path)
    g.glp_delete_prob(model)


def highs(columns, rows, path):
    import highspy

    model = highspy.Highs()
    model.silent()
    for j, c in enumerate(columns):
        model.addCol(c.cost, c.lower, c.upper, 0, [], [])
        model.passColName(j, c.name)
        if c.integer:
            model.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for i, row in enumerate(rows):
        model.addRow(*row.ends, len(row.terms), list(row.terms), list(row.terms.values()))
        model.passRowName(i, row.name)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    model.changeObjectiveOffset(CONSTANT)
    model.writeModel(path)


def pulp(columns, rows, path):
    lib = pytest.importorskip("pulp")
    model = lib.LpProblem("m", lib.LpMaximize)
    kinds = lib.LpContinuous, lib.LpInteger
    x = [lib.LpVariable(c.name, _finite(c.lower), _finite(c.upper), kinds[c.integer]) for c in columns]
    for row in rows:
        model.addConstraint(row.constraint(lib.lpSum(a * x[j] for j, a in row.terms.items())), row.name)
    model += lib.lpSum(c.cost * y for c, y in zip(columns, x))
    (model.writeLP if path.endswith(".lp") else model.writeMPS)(path)


def mip(*job):
    apart("mip", _mip, *job)


def _mip(columns, rows, path):
    import mip as lib

    model = lib.Model("m", lib.MAXIMIZE, "cbc")
    x = [model.add_var(c.name, c.lower, c.upper, c.cost, "CI"[c.integer]) for c in columns]
    for row in rows:
        model.add_constr(row.constraint(lib.xsum(a * x[j] for j, a in row.terms.items())), row.name)
    model.write(path)


def pyomo(columns, rows, path):
    lib = pytest.importorskip("pyomo.environ")
    model = lib.ConcreteModel()
    model.x = lib.Var([c.name for c in columns])
    x = [model.x[c.name] for c in columns]
    for c, y in zip(columns, x):
        y.domain, y.bounds = lib.Integers if c.integer else lib.Reals, (_finite(c.lower), _finite(c.upper))
    model.rows = lib.ConstraintList()
    for row in rows:
        model.rows.add(row.constraint(sum(a * x[j] for j, a in row.terms.items())))
    model.gain = lib.Objective(expr=sum(c.cost * y for c, y in zip(columns, x)), sense=lib.maximize)
    model.write(path)


def copt(columns, rows, path):
    cp = pytest.importorskip("coptpy")
    model = copt_model()
    x = [model.addVar(max(c.lower, -1e30), min(c.upper, 1e30), c.cost, "CI"[c.integer], c.name) for c in columns]
    for row in rows:
        model.addConstr(row.constraint(cp.quicksum(a * x[j] for j, a in row.terms.items())), name=row.name)
    model.setObjSense(cp.COPT.MAXIMIZE)
    model.setObjConst(CONSTANT)
    model.write(path)


@functools.cache
def _copt_environment():
    return pytest.importorskip("coptpy").Envr()


def copt_model():
    model = _copt_environment().createModel()
    model.setParam("Logging", 0)
    return model


def _ortools(columns, rows, path):
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    x = [model.new_var(c.lower, c.upper, c.integer, c.name) for c in columns]
    for row in rows:
        model.add_linear_constraint(sum(a * x[j] for j, a in row.terms.items()), *row.ends, row.name)
    model.maximize(sum(c.cost * y for c, y in zip(columns, x)) + CONSTANT)
    export = model.export_to_lp_string if path.endswith(".lp") else model.export_to_mps_string
    Path(path).write_text(export(), "utf-8")


def ortools(*job):
    apart("ortools", _ortools, *job)


def lp_solve(columns, rows, path):
    """Writes its own LP format, or MPS: fixed if the name says so."""
    if not is_installed("lp_solve"):
        pytest.skip("lp_solve is not installed")
    model = ctypes.c_void_p(call_lp_solve("make_lp", ctypes.c_void_p, len(rows), len(columns)))

    def call(name, *arguments):
        call_lp_solve(name, None, model, *arguments)

    call("set_verbose", 0)
    for j, c in enumerate(columns, 1):
        call("set_col_name", j, c.name.encode())
        call("set_obj", j, float(c.cost))
        call("set_bounds", j, float(max(c.lower, -1e30)), float(min(c.upper, 1e30)))
        call("set_int", j, c.integer)
    for i, row in enumerate(rows, 1):
        call("set_row_name", i, row.name.encode())
        for j, a in row.terms.items():
            call("set_mat", i, j + 1, float(a))
        call("set_constr_type", i, " <>=".index(row.relation))
        call("set_rh", i, float(row.side))
    call("set_rh", 0, float(CONSTANT))
    call("set_maxim")
    call(
        "write_lp" if path.endswith(".lp") else "write_mps" if path.endswith("fixed.mps") else "write_freemps",
        path.encode(),
    )
    call("delete_lp")


def linopy(columns, rows, path):
    """The names are coordinates, as those of PyPSA's generators and lines are."""
    lib, pandas = pytest.importorskip("linopy"), pytest.importorskip("pandas")
    model = lib.Model()
    x = [
        model.add_variables(c.lower, c.upper, [pandas.Index([c.name], name="at")], f"v{j}", integer=c.integer).sum()
        for j, c in enumerate(columns)
    ]
    for row in rows:
        model.add_constraints(row.constraint(sum(a * x[j] for j, a in row.terms.items())), name=row.name)
    model.add_objective(sum(c.cost * y for c, y in zip(columns, x)), sense="max")
    model.to_file(path, explicit_coordinate_names=True)
