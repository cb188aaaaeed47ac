"""Has real solvers read model files, and says what each then holds.

`readings` runs a solver in a process of its own: some crash on odd files, and some cannot be loaded together.
"""

import ctypes
import ctypes.util
import functools
import importlib.util
import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple


class Held(NamedTuple):
    maximize: bool
    constant: float
    columns: list  # of name, cost, lower, upper, and whether it is integer
    rows: list  # of {column's position: coefficient}, lower, upper

    def facts(self):
        """What decides the problem, as a set of short texts. The objective is given as one to minimise."""
        sign, names = -1 if self.maximize else 1, [column[0] for column in self.columns]

        def total(terms):
            return " ".join(f"{a:+.9g} {name}" for name, a in sorted(terms) if a) or "0"

        objective = total((name, sign * cost) for name, cost, *_ in self.columns)
        found = {f"min {objective}" + f" {sign * self.constant:+.9g}" * bool(self.constant)}
        used = {j for terms, _, _ in self.rows for j, a in terms.items() if a}
        for j, (name, cost, lower, upper, integer) in enumerate(self.columns):
            if integer:
                lower, upper = (
                    f(end) if abs(end) < 1e15 else end for f, end in ((math.ceil, lower), (math.floor, upper))
                )
            if cost or j in used:
                found.add(f"{'integer ' * integer}{name} in [{lower + 0:.9g}, {upper + 0:.9g}]")
        for terms, lower, upper in self.rows:
            row = total((names[j], a) for j, a in terms.items())
            found |= {
                f"{row} {relation} {end + 0:.9g}"
                for relation, end in ((">=", lower), ("<=", upper))
                if math.isfinite(end)
            }
        return found


def held_by_exactlp(model):
    def number(value, infinity=0):
        return infinity if value is None else int((end := getattr(value, "lo", value)).p) / int(end.q)

    columns = [
        (v.name, number(v.cost), number(v.lower, -math.inf), number(v.upper, math.inf), j in model.integers)
        for j, v in enumerate(model.variables)
    ]
    rows = [
        ({j: number(a) for j, a in row.terms.items()}, number(row.lower, -math.inf), number(row.upper, math.inf))
        for row in model.rows
    ]
    return Held(model.maximize, number(model.constant), columns, rows)


def _held(maximize, constant, columns, rows, infinity=math.inf):
    def end(value):
        return math.copysign(math.inf, value) if abs(value) >= infinity else value

    columns = [(name, cost, end(lower), end(upper), bool(integer)) for name, cost, lower, upper, integer in columns]
    return Held(bool(maximize), constant, columns, [(terms, end(lower), end(upper)) for terms, lower, upper in rows])


def _typed(name, cost, lower, upper, kind):
    """The kind B keeps a variable within [0, 1], whatever bounds are stored beside it."""
    return (name, cost, max(lower, 0), min(upper, 1), True) if kind == "B" else (name, cost, lower, upper, kind != "C")


def _ends(relation, side):
    return -math.inf if relation in "<L" else side, math.inf if relation in ">G" else side


def _without_range_columns(held, prefixes):
    """Some solvers hold a ranged row as an equation with a further column."""
    rows = []
    for terms, lower, upper in held.rows:
        for j in [j for j in terms if held.columns[j][0].startswith(prefixes)]:
            a = terms.pop(j)
            least, most = sorted(-a * end for end in held.columns[j][2:4])
            lower, upper = lower + least, upper + most
        rows.append((terms, lower, upper))
    return held._replace(rows=rows)


def highs(path, infinity=1e20):
    import highspy

    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("infinite_bound", infinity)
    if solver.readModel(path) == highspy.HighsStatus.kError:
        return None
    lp = solver.getLp()
    kinds = [kind == highspy.HighsVarType.kInteger for kind in lp.integrality_] or [False] * lp.num_col_
    terms = [dict(zip(*(part.tolist() for part in solver.getRowEntries(i)[1:]))) for i in range(lp.num_row_)]
    columns = zip(lp.col_names_, lp.col_cost_.tolist(), lp.col_lower_, lp.col_upper_, kinds, strict=True)
    return _held(lp.sense_ == highspy.ObjSense.kMaximize, lp.offset_, columns, zip(terms, lp.row_lower_, lp.row_upper_))


def glpk(path):
    import swiglpk as g

    model = g.glp_create_prob()
    if path.endswith(".lp") and g.glp_read_lp(model, None, path):
        return None
    if path.endswith(".mps") and all(g.glp_read_mps(model, k, None, path) for k in (g.GLP_MPS_FILE, g.GLP_MPS_DECK)):
        return None
    size, rows = g.glp_get_num_cols(model), []
    getters = g.glp_get_col_name, g.glp_get_obj_coef, g.glp_get_col_lb, g.glp_get_col_ub
    columns = [
        (*(get(model, j) for get in getters), g.glp_get_col_kind(model, j) != g.GLP_CV) for j in range(1, size + 1)
    ]
    for i in range(1, g.glp_get_num_rows(model) + 1):
        index, values = g.intArray(size + 1), g.doubleArray(size + 1)
        terms = {index[k] - 1: values[k] for k in range(1, g.glp_get_mat_row(model, i, index, values) + 1)}
        rows.append((terms, g.glp_get_row_lb(model, i), g.glp_get_row_ub(model, i)))
    return _held(g.glp_get_obj_dir(model) == g.GLP_MAX, g.glp_get_obj_coef(model, 0), columns, rows, 1e308)


def coin(path):
    """Clp writes what it read as MPS, with a maximisation negated, and HiGHS reads that."""
    copy = f"{path}.{os.getpid()}.mps"
    command = ["clp", "-import", path, "-presolve", "off", "-outputFormat", "3", "-export", copy]
    subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=20)
    return highs(copy, 1e30) if os.path.exists(copy) else None


def scip(path):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    x = model.getVars()
    place = {v.name: j for j, v in enumerate(x)}
    columns = [(v.name, v.getObj(), v.getLbOriginal(), v.getUbOriginal(), v.vtype() != "CONTINUOUS") for v in x]
    rows = []
    for row in model.getConss():
        terms = {}
        for v, a in zip(model.getConsVars(row), model.getConsVals(row)):
            terms[place[v.name]] = terms.get(place[v.name], 0) + a
        rows.append((terms, model.getLhs(row), model.getRhs(row)))
    return _held(model.getObjectiveSense() == "maximize", model.getObjoffset(), columns, rows, 1e20)


@functools.cache
def _gurobi_environment():
    import gurobipy

    return gurobipy.Env(params={"OutputFlag": 0})


def gurobi(path):
    import gurobipy

    model = gurobipy.read(path, _gurobi_environment())
    columns = [_typed(v.VarName, v.Obj, v.LB, v.UB, v.VType) for v in model.getVars()]
    rows = []
    for row in model.getConstrs():
        total = model.getRow(row)
        rows.append(
            ({total.getVar(k).index: total.getCoeff(k) for k in range(total.size())}, *_ends(row.Sense, row.RHS))
        )
    return _without_range_columns(_held(model.ModelSense < 0, model.ObjCon, columns, rows, 1e20), ("MPS_Rg", "Rg"))


def cplex(path):
    import cplex

    with cplex.Cplex() as model:
        model.read(path)
        x, lines, objective = model.variables, model.linear_constraints, model.objective
        kinds = x.get_types() if model.get_problem_type() else "C" * x.get_num()
        bounds = x.get_lower_bounds(), x.get_upper_bounds()
        columns = map(_typed, x.get_names(), objective.get_linear(), *bounds, kinds)
        rows = [
            (dict(zip(row.ind, row.val)), *(sorted((side, side + width)) if kind == "R" else _ends(kind, side)))
            for row, kind, side, width in zip(
                lines.get_rows(), lines.get_senses(), lines.get_rhs(), lines.get_range_values()
            )
        ]
        return _held(objective.get_sense() < 0, objective.get_offset(), columns, rows, 1e20)


def xpress(path):
    import xpress as xp

    model = xp.problem()
    model.controls.outputlog = 0
    model.readProb(path)
    x, rows = model.getVariable(), []
    columns = [(v.name, cost, v.lb, v.ub, v.vartype != xp.continuous) for v, cost in zip(x, model.getObj())]
    for i, row in enumerate(model.getConstraint()):
        _, variables, values = model.getRows(i, i)
        rows.append(({getattr(v, "index", v): a for v, a in zip(variables, values)}, row.lb, row.ub))
    return _held(model.attributes.objsense < 0, model.attributes.objrhs, columns, rows, 1e20)


@functools.cache
def _copt_environment():
    import coptpy

    return coptpy.Envr()


def copt(path):
    model = _copt_environment().createModel()
    model.read(path)
    columns = [_typed(v.name, v.obj, v.lb, v.ub, v.vtype) for v in model.getVars()]
    rows = []
    for row in model.getConstrs():
        total = model.getRow(row)
        rows.append(({total.getVar(k).index: total.getCoeff(k) for k in range(total.size)}, row.lb, row.ub))
    return _held(model.objsense < 0, model.objconst, columns, rows, 1e30)


def ortools(path):
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    if not (model.import_from_lp_file if path.endswith(".lp") else model.import_from_mps_file)(path):
        return None
    lp = model.export_to_proto()
    columns = [(v.name, v.objective_coefficient, v.lower_bound, v.upper_bound, v.is_integer) for v in lp.variable]
    rows = []
    for row in lp.constraint:
        terms = {}
        for j, a in zip(row.var_index, row.coefficient):
            terms[j] = terms.get(j, 0) + a
        rows.append((terms, row.lower_bound, row.upper_bound))
    return _held(lp.maximize, lp.objective_offset, columns, rows)


@functools.cache
def lp_solve_library():
    """Debian keeps it in a folder of its own, beside the program's."""
    program = shutil.which("lp_solve")
    beside = program and Path(program).resolve().parents[1] / "lib" / "lp_solve" / "liblpsolve55.so"
    found = str(beside) if beside and beside.exists() else ctypes.util.find_library("lpsolve55")
    return found and ctypes.CDLL(found)


def call_lp_solve(name, result, *arguments):
    function = getattr(lp_solve_library(), name)
    function.restype = result
    return function(*(ctypes.c_double(a) if isinstance(a, float) else a for a in arguments))


def lp_solve(path):
    """An LP file is in lp_solve's own format."""
    if path.endswith(".lp"):
        address = call_lp_solve("read_LP", ctypes.c_void_p, path.encode(), 0, b"")
    else:
        address = call_lp_solve("read_freeMPS", ctypes.c_void_p, path.encode(), 0)
        address = address or call_lp_solve("read_MPS", ctypes.c_void_p, path.encode(), 0)
    if not address:
        return None

    def get(name, *place, result=ctypes.c_double):
        return call_lp_solve(name, result, ctypes.c_void_p(address), *place)

    every = range(1, get("get_Ncolumns", result=ctypes.c_int) + 1)
    columns = [
        (
            get("get_col_name", j, result=ctypes.c_char_p).decode(),
            *(get("get_mat", 0, j), get("get_lowbo", j), get("get_upbo", j), get("is_int", j, result=ctypes.c_bool)),
        )
        for j in every
    ]
    rows = [
        ({j - 1: get("get_mat", i, j) for j in every}, get("get_rh_lower", i), get("get_rh_upper", i))
        for i in range(1, get("get_Nrows", result=ctypes.c_int) + 1)
    ]
    return _held(get("is_maxim", result=ctypes.c_bool), get("get_rh", 0), columns, rows, 1e30)


_MODULES = {"highs": "highspy", "glpk": "swiglpk", "scip": "pyscipopt", "gurobi": "gurobipy", "copt": "coptpy"}
SOLVERS = ("cplex", "gurobi", "xpress", "copt", "highs", "scip", "glpk", "coin", "ortools", "lp_solve")


def is_installed(solver):
    if solver in ("coin", "lp_solve"):
        return bool(shutil.which("clp") if solver == "coin" else lp_solve_library())
    return importlib.util.find_spec(_MODULES.get(solver, solver)) is not None


def readings(solver, paths):
    """For each file, the facts of the model that the solver holds, or None if it refuses the file or crashes."""
    log, found = Path(paths[0]).with_name(f"{solver}.jsonl"), []
    while len(found) < len(paths):
        log.write_text("")
        command = [sys.executable, __file__, solver, log, *paths[len(found) :]]
        crashed = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=300).returncode
        found += [json.loads(line) for line in log.read_text().splitlines()] + [None] * bool(crashed)
    return [facts and set(facts) for facts in found]


if __name__ == "__main__":
    _, name, output, *files = sys.argv
    for file in files:
        try:
            held = globals()[name](file)
        except Exception:  # each solver has its own
            held = None
        with open(output, "a") as stream:
            print(json.dumps(held and sorted(held.facts())), file=stream)
