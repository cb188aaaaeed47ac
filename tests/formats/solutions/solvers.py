"""Have each solver write a plan as `model.lp` and `model.mps`, solve it, and write every kind of answer that it can.

Each function works in the current folder, and returns the optimum that the solver reports, or None if it finds none.
"""

import contextlib
import functools
import gzip
import os
import re
import shutil
import subprocess
from math import inf
from pathlib import Path

import pytest

from tests.apart import apart

MODELS = ("model.lp", "model.mps")


def _run(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    done = subprocess.run(
        [program, *arguments], capture_output=True, errors="replace", timeout=60, stdin=subprocess.DEVNULL
    )
    return done.stdout


def highs(plan):
    highspy = pytest.importorskip("highspy")
    solver = highspy.Highs()
    solver.silent()
    for j, column in enumerate(plan.columns):
        solver.addCol(column.cost, column.lower, column.upper, 0, [], [])
        if column.integer:
            solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
        if plan.named:
            solver.passColName(j, column.name)
    for i, row in enumerate(plan.rows):
        solver.addRow(row.lower, row.upper, len(row.terms), list(row.terms), list(row.terms.values()))
        if plan.named:
            solver.passRowName(i, row.name)
    solver.changeObjectiveOffset(plan.constant)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize if plan.maximize else highspy.ObjSense.kMinimize)
    for name in MODELS:
        solver.writeModel(name)
    if plan.reread and solver.readModel(f"model.{plan.reread}") == highspy.HighsStatus.kError:
        raise NoAnswer
    if plan.interior:
        solver.setOptionValue("solver", "ipm")
        solver.setOptionValue("run_crossover", "off")
    solver.run()
    for style, name in enumerate(["old", "raw", "pretty", "glpsol-raw", "glpsol-pretty", "sparse"], -1):
        solver.writeSolution(f"{name}.sol", style)
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        os.remove("old.sol")  # it has no status
        for name in ("glpsol-raw.sol", "glpsol-pretty.sol"):
            if "UNDEFINED" in Path(name).read_text():  # these styles have no word for "infeasible or unbounded"
                os.remove(name)
        return None
    if solver.getBasis().valid:
        solver.writeBasis("basis.bas")
        solver.setOptionValue("ranging", "on")
        solver.writeSolution("raw-ranging.sol", 0)
        solver.writeSolution("pretty-ranging.sol", 1)
    return solver.getObjectiveValue()


class NoAnswer(Exception):
    """The solver cannot read its own file back, or does not finish."""


def glpk(plan):
    glp = pytest.importorskip("swiglpk")
    glp.glp_term_out(glp.GLP_OFF)

    def bounds(entry):
        kind = [glp.GLP_FR, glp.GLP_UP, glp.GLP_LO, glp.GLP_DB][(entry.upper < inf) + 2 * (entry.lower > -inf)]
        return glp.GLP_FX if entry.lower == entry.upper else kind, entry.lower, entry.upper

    lp = glp.glp_create_prob()
    glp.glp_add_cols(lp, len(plan.columns))
    glp.glp_add_rows(lp, len(plan.rows))
    for j, column in enumerate(plan.columns, 1):
        glp.glp_set_col_name(lp, j, column.name if plan.named else "")
        glp.glp_set_col_bnds(lp, j, *bounds(column))
        glp.glp_set_obj_coef(lp, j, column.cost)
        glp.glp_set_col_kind(lp, j, glp.GLP_IV if column.integer else glp.GLP_CV)
    for i, row in enumerate(plan.rows, 1):
        glp.glp_set_row_name(lp, i, row.name if plan.named else "")
        glp.glp_set_row_bnds(lp, i, *bounds(row))
        indices, values = glp.intArray(len(row.terms) + 1), glp.doubleArray(len(row.terms) + 1)
        for k, (j, a) in enumerate(row.terms.items(), 1):
            indices[k], values[k] = j + 1, a
        glp.glp_set_mat_row(lp, i, len(row.terms), indices, values)
    glp.glp_set_obj_coef(lp, 0, plan.constant)
    glp.glp_set_obj_dir(lp, glp.GLP_MAX if plan.maximize else glp.GLP_MIN)
    glp.glp_write_lp(lp, None, "model.lp")
    glp.glp_write_mps(lp, glp.GLP_MPS_FILE, None, "model.mps")
    if plan.reread == "lp" and glp.glp_read_lp(lp, None, "model.lp"):
        raise NoAnswer
    if plan.reread == "mps" and glp.glp_read_mps(lp, glp.GLP_MPS_FILE, None, "model.mps"):
        raise NoAnswer
    if plan.interior:
        glp.glp_interior(lp, None)
        report, write, status, value = glp.glp_print_ipt, glp.glp_write_ipt, glp.glp_ipt_status, glp.glp_ipt_obj_val
    else:
        glp.glp_simplex(lp, None)
        report, write, status, value = glp.glp_print_sol, glp.glp_write_sol, glp.glp_get_status, glp.glp_get_obj_val
    if plan.integer and status(lp) == glp.GLP_OPT:
        options = glp.glp_iocp()
        glp.glp_init_iocp(options)
        options.tm_lim = 2000  # milliseconds: with free integers, its search may never end
        if glp.glp_intopt(lp, options):
            raise NoAnswer
        report, write, status, value = glp.glp_print_mip, glp.glp_write_mip, glp.glp_mip_status, glp.glp_mip_obj_val
    if status(lp) not in (glp.GLP_UNDEF, glp.GLP_INFEAS):  # those claim nothing
        report(lp, "report.txt")
        write(lp, "plain.sol")
    optimum = value(lp) if status(lp) == glp.GLP_OPT else None
    glp.glp_delete_prob(lp)
    return optimum


def _given_mps(plan, integers):
    """The plan for programs that only take files. The sense is left to the caller."""
    columns = [column.name.replace(" ", "_") if plan.named else f"C{j}" for j, column in enumerate(plan.columns)]
    rows = [row.name.replace(" ", "_") if plan.named else f"R{i}" for i, row in enumerate(plan.rows)]
    lines = ["NAME given FREE", "ROWS", " N cost"]
    lines += [f" {row.sense.replace('R', 'G')} {name}" for name, row in zip(rows, plan.rows)] + ["COLUMNS"]
    for j, column in enumerate(plan.columns):
        entries = [("cost", column.cost), *((name, r.terms[j]) for name, r in zip(rows, plan.rows) if j in r.terms)]
        written = [f" {columns[j]} {name} {a}" for name, a in entries]
        marked = [" M 'MARKER' 'INTORG'", *written, " M 'MARKER' 'INTEND'"]
        lines += marked if column.integer and integers else written
    lines += ["RHS", f" RHS cost {-plan.constant}", *(f" RHS {name} {r.side}" for name, r in zip(rows, plan.rows))]
    lines += ["RANGES", *(f" RNG {name} {r.upper - r.lower}" for name, r in zip(rows, plan.rows) if r.sense == "R")]
    lines.append("BOUNDS")
    for name, column in zip(columns, plan.columns):
        lines.append(f" LO BND {name} {column.lower}" if column.lower > -inf else f" MI BND {name}")
        lines.append(f" UP BND {name} {column.upper}" if column.upper < inf else f" PL BND {name}")
    Path("given.mps").write_text("\n".join([*lines, "ENDATA", ""]))
    return "given.mps"


def _unpack(name):
    """COIN compresses MPS files unasked, where it can."""
    if os.path.exists(name):
        Path("model.mps").write_bytes(gzip.decompress(Path(name).read_bytes()))
        os.remove(name)


def _coin(program, plan, integers):
    start = [_given_mps(plan, integers), *(["-maximize"] if plan.maximize else [])]
    kinds = ["mps", "lp"] if integers else ["mps"]  # Clp writes MPS whatever the name
    _run(program, *start, "-presolve", "off", *(word for kind in kinds for word in ("-export", f"model.{kind}")))
    _unpack("model.mps.gz")
    integer = integers and plan.integer
    steps = [f"model.{plan.reread}"] if plan.reread in kinds else start
    steps += ["-crossover", "off", "-barrier"] if plan.interior and not plan.spoilt else ["-solve"]
    steps += [] if integer or plan.interior else ["-basisOut", "basis.bas"]
    for option in ("normal", "rows", "all", "csv", "allcsv")[: 5 if integers else 3]:
        steps += ["-printingOptions", option, "-solution", f"{option}.sol"]
    _run(program, *steps)
    if not os.path.exists("normal.sol"):
        raise NoAnswer
    optimum = re.match(r"Optimal - objective value +(\S+)", Path("normal.sol").read_text("utf-8"))
    if not optimum:
        Path("basis.bas").unlink(missing_ok=True)
        for path in Path().glob("*.sol"):
            if not path.read_bytes().lower().startswith((b"infeasible", b"unbounded", b"integer infeasible")):
                path.unlink()  # it claims nothing
    return optimum and float(optimum[1])


def clp(plan):
    return _coin("clp", plan, False)


def cbc(plan):
    return _coin("cbc", plan, True)


def _with_sense(plan, integers):
    given = Path(_given_mps(plan, integers))
    given.write_text(given.read_text().replace("ROWS", "OBJSENSE\n MAX\nROWS" if plan.maximize else "ROWS"))
    return given


def soplex(plan):
    given = _with_sense(plan, False)
    for name in MODELS:
        _run("soplex", f"--writefile={name}", given.name)
    source = f"model.{plan.reread}" if plan.reread else given.name
    log = _run("soplex", "-x=both.sol", "-y=both.sol", source)
    _run("soplex", "-s0", "--writebas=basis.bas", source)  # after presolve it may write an empty one
    Path("log.sol").write_text(_run("soplex", "-x", "-y", source))
    exact = ["--readmode=1", "--solvemode=2", "-f0", "-o0"]
    Path("exact-log.sol").write_text(_run("soplex", *exact, "-X", "-Y", source))
    _run("soplex", *exact, "-X=exact.sol", source)
    if "SoPlex status" not in log:
        raise NoAnswer
    if "[optimal]" not in log:
        for name in ("basis.bas", "exact.sol", "both.sol"):  # only a ray says what happened
            if name == "basis.bas" or " ray " not in Path(name).read_text():
                Path(name).unlink(missing_ok=True)
        return None
    return float(re.search(r"Objective value +: (\S+)", log)[1])


def scip(plan):
    pyscipopt = pytest.importorskip("pyscipopt")
    model = pyscipopt.Model()
    model.hideOutput()

    def finite(value):
        return None if abs(value) == inf else value

    x = [
        model.addVar(c.name if plan.named else "", "I" if c.integer else "C", finite(c.lower), finite(c.upper), c.cost)
        for c in plan.columns
    ]
    for row in plan.rows:
        total = pyscipopt.quicksum(a * x[j] for j, a in row.terms.items())
        sides = max(row.lower, -1e20), min(row.upper, 1e20)
        model.addCons(pyscipopt.ExprCons(total, *sides), row.name if plan.named else "")
    model.addObjoffset(plan.constant)
    if plan.maximize:
        model.setMaximize()
    for name in MODELS:
        model.writeProblem(name, verbose=False)
    if plan.reread and plan.style == "spaced":
        raise NoAnswer  # it writes the spaces, and then reads each name up to the first
    if plan.reread:
        try:
            model.readProblem(f"model.{plan.reread}")
        except OSError:
            raise NoAnswer from None
    model.optimize()
    if model.getStatus() != "optimal":
        return None
    model.writeBestSol("nonzero.sol")
    model.writeBestSol("all.sol", write_zeros=True)
    return model.getObjVal()


def gurobi(plan):
    gp = pytest.importorskip("gurobipy")
    with gp.Env(params={"OutputFlag": 0, "Threads": 1}) as env:
        model = gp.Model(env=env)
        x = [
            model.addVar(c.lower, c.upper, c.cost, "I" if c.integer else "C", c.name if plan.named else "")
            for c in plan.columns
        ]
        for row in plan.rows:
            total, name = gp.LinExpr([(a, x[j]) for j, a in row.terms.items()]), row.name if plan.named else ""
            if row.sense == "R":
                model.addRange(total, row.lower, row.upper, name)
            else:
                sense = {"L": "<", "G": ">", "E": "=", "N": "<"}[row.sense]
                model.addLConstr(total, sense, inf if row.sense == "N" else row.side, name)
        model.ObjCon, model.ModelSense = plan.constant, -1 if plan.maximize else 1
        for name in MODELS:
            model.write(name)
        if plan.reread:
            try:
                model = gp.read(f"model.{plan.reread}", env)
            except gp.GurobiError:
                raise NoAnswer from None
        if plan.interior and not plan.spoilt:
            model.Params.Method, model.Params.Crossover = 2, 0
        model.Params.InfUnbdInfo = len(plan.rows) % 2
        model.optimize()
        if model.Status == gp.GRB.OPTIMAL:
            model.write("plain.sol")  # after a detailed JSON file, this would hold the last solution of the pool
        model.write("short.json")
        model.Params.JSONSolDetail = 1
        model.write("detailed.json")
        if model.Status != gp.GRB.OPTIMAL:
            return None
        with contextlib.suppress(gp.GurobiError):  # where it has no basis
            model.write("basis.bas")
        return model.ObjVal


def cplex(plan):
    library = pytest.importorskip("cplex")
    with library.Cplex() as model:
        for stream in ("log", "results", "warning", "error"):
            getattr(model, f"set_{stream}_stream")(None)
        model.parameters.threads.set(1)
        columns, rows = plan.columns, plan.rows
        model.variables.add(
            [float(c.cost) for c in columns],
            [float(c.lower) for c in columns],
            [float(c.upper) for c in columns],
            "".join("I" if c.integer else "C" for c in columns) if plan.integer else "",
            [c.name for c in columns] if plan.named else None,
        )
        model.linear_constraints.add(
            [[list(r.terms), list(map(float, r.terms.values()))] for r in rows],
            "".join(r.sense.replace("N", "L") for r in rows),
            [library.infinity if r.sense == "N" else float(r.side) for r in rows],
            [float(r.upper - r.lower) if r.sense == "R" else 0.0 for r in rows],
            [r.name for r in rows] if plan.named else None,
        )
        model.objective.set_offset(plan.constant)
        model.objective.set_sense(-1 if plan.maximize else 1)
        for name in MODELS:
            model.write(name)
        if plan.reread:
            try:
                model.read(f"model.{plan.reread}")
            except library.exceptions.CplexError:
                raise NoAnswer from None
        if plan.interior:
            model.parameters.lpmethod.set(4)
            model.parameters.solutiontype.set(2)
        model.parameters.preprocessing.presolve.set(len(rows) % 2)
        model.solve()
        with contextlib.suppress(library.exceptions.CplexError):  # where it has no solution, or no basis
            for level in (1, 3):
                model.parameters.output.writelevel.set(level)
                model.solution.write(f"level{level}.sol")
            if model.solution.get_status() == 1:
                model.solution.basis.write("basis.bas")
        return model.solution.get_objective_value() if model.solution.get_status() in (1, 101, 102) else None


def xpress(plan):
    xp = pytest.importorskip("xpress")
    model = xp.problem()
    model.controls.outputlog, model.controls.threads = 0, 1
    columns, rows = plan.columns, plan.rows
    lower, upper = [max(c.lower, -1e20) for c in columns], [min(c.upper, 1e20) for c in columns]
    model.addCols([c.cost for c in columns], [0] * (len(columns) + 1), [], [], lower, upper)
    for r in rows:
        side, width = (r.upper, r.upper - r.lower) if r.sense == "R" else (r.side, 0)
        model.addRows([r.sense], [side], [width], [0, len(r.terms)], list(r.terms), list(r.terms.values()))
    for j, column in enumerate(columns):
        if column.integer:
            model.chgColType([j], ["I"])
    if plan.named:
        model.addNames(xp.Namespaces.ROW, [r.name for r in rows], 0, len(rows) - 1)
        model.addNames(xp.Namespaces.COLUMN, [c.name for c in columns], 0, len(columns) - 1)
    model.chgObj([-1], [-plan.constant])
    model.chgObjSense(xp.ObjSense.MAXIMIZE if plan.maximize else xp.ObjSense.MINIMIZE)
    model.writeProb("model.lp", "l")
    model.writeProb("model.mps")
    if plan.reread:
        try:
            model.readProb(f"model.{plan.reread}")
        except xp.SolverError:
            raise NoAnswer from None
    if plan.interior:
        model.controls.crossover = 0
    model.optimize("b" if plan.interior else "")
    if model.attributes.solstatus != xp.SolStatus.OPTIMAL:
        return None
    model.writeSlxSol("short.slx")
    model.writeSlxSol("full.slx", "s" if plan.integer else "sdr")
    model.writeSol("table")
    model.writePrtSol("report.prt")
    os.remove("table.hdr")
    if not plan.integer and not plan.interior:
        model.writeBasis("basis.bss")
    return model.attributes.objval


def python_mip(plan):
    return apart("mip", _python_mip, plan)


def _python_mip(plan):
    import mip

    model = mip.Model(sense=mip.MAXIMIZE if plan.maximize else mip.MINIMIZE, solver_name=mip.CBC)
    model.verbose = 0
    x = [
        model.add_var(c.name if plan.named else "", c.lower, c.upper, c.cost, "I" if c.integer else "C")
        for c in plan.columns
    ]
    for row in plan.rows:  # it has neither ranges nor empty rows
        total, name = mip.xsum(a * x[j] for j, a in row.terms.items()), row.name if plan.named else ""
        if row.terms and row.sense == "E":
            model.add_constr(total == row.side, name)
        if row.terms and row.sense in "GR":
            model.add_constr(total >= row.lower, name)
        if row.terms and row.sense in "LR":
            model.add_constr(total <= row.upper, name and name + "_u" * (row.sense == "R"))
    model.objective_const = plan.constant
    for name in MODELS:
        model.write(name)
    _unpack("model.mps.mps.gz")
    if plan.reread and plan.style == "spaced":
        raise NoAnswer
    if plan.reread:
        model = mip.Model(solver_name=mip.CBC)
        model.verbose = 0
        model.read(f"model.{plan.reread}")
    if model.optimize() != mip.OptimizationStatus.OPTIMAL:
        return None
    model.write("plain.sol")
    return model.objective_value


def copt(plan):
    library = pytest.importorskip("coptpy")
    model, limits = _copt_environment().createModel(), library.COPT
    model.setParam("Logging", 0)
    model.setParam("Threads", 1)

    def finite(entry):
        return max(entry.lower, -limits.INFINITY), min(entry.upper, limits.INFINITY)

    x = [model.addVar(*finite(c), c.cost, "I" if c.integer else "C", c.name * plan.named) for c in plan.columns]
    for row in plan.rows:
        total = library.LinExpr([(x[j], a) for j, a in row.terms.items()])
        model.addBoundConstr(total, *finite(row), name=row.name * plan.named)
    model.setObjConst(plan.constant)
    model.setObjSense(limits.MAXIMIZE if plan.maximize else limits.MINIMIZE)
    for name in MODELS:
        model.write(os.path.abspath(name))  # it keeps to the folder in which its environment was made
    if plan.reread:
        try:
            model.read(os.path.abspath(f"model.{plan.reread}"))
        except library.CoptError:
            raise NoAnswer from None
    if plan.interior:
        model.setParam("LpMethod", 2)
        model.setParam("Crossover", 0)
    model.solve()
    if model.status != limits.OPTIMAL:
        return None
    for name in ("plain.sol", "full.json", *["basis.bas"] * (model.hasbasis and not plan.integer)):
        model.write(os.path.abspath(name))
    return model.objval


@functools.cache
def _copt_environment():
    library = pytest.importorskip("coptpy")
    settings = library.EnvrConfig()
    settings.set("nobanner", "1")
    return library.Envr(settings)


def lp_solve(plan):
    start = ["-fmps", _with_sense(plan, True).name]
    _run("lp_solve", *start, "-parse_only", "-wfmps", "model.mps")
    _run("lp_solve", *start, "-parse_only", "-wlp", "model.lp")
    if not os.path.exists("model.mps"):
        raise NoAnswer
    steps = [*{"mps": ["-fmps", "model.mps"], "lp": ["model.lp"], None: start}[plan.reread], "-timeout", "2"]
    for name, options in {"short": [], "nonzero": ["-S3", "-ia"], "duals": ["-S4", "-wbas", "basis.bas"]}.items():
        Path(f"{name}.sol").write_text(printed := _run("lp_solve", *steps, *options))
    optimum = re.search(r"Value of objective function: (\S+)", printed)
    if "Timeout" in printed or "Suboptimal" in printed or not re.search("Value of|This problem", printed):
        raise NoAnswer
    optimum = float(optimum[1]) if optimum and abs(float(optimum[1])) < 1e29 else None
    if optimum is None or plan.integer:
        Path("basis.bas").unlink(missing_ok=True)
    return optimum


def ortools(plan):
    return apart("ortools", _ortools, plan)


def _ortools(plan):
    from google.protobuf.json_format import MessageToJson
    from ortools.linear_solver import linear_solver_pb2, pywraplp

    model = pywraplp.Solver.CreateSolver("SCIP" if plan.integer else "GLOP")
    x = [model.Var(c.lower, c.upper, c.integer, c.name * plan.named) for c in plan.columns]
    for row in plan.rows:
        constraint = model.Constraint(row.lower, row.upper, row.name * plan.named)
        for j, a in row.terms.items():
            constraint.SetCoefficient(x[j], a)
    for column, variable in zip(plan.columns, x):
        model.Objective().SetCoefficient(variable, column.cost)
    model.Objective().SetOffset(plan.constant)
    model.Objective().SetOptimizationDirection(plan.maximize)
    obfuscated = plan.reread is not None  # it reads neither file back, so this choice takes that one's place
    Path("model.lp").write_text(model.ExportModelAsLpFormat(obfuscated), "utf-8")
    Path("model.mps").write_text(model.ExportModelAsMpsFormat(False, obfuscated), "utf-8")
    model.SetTimeLimit(2000)
    status, response = model.Solve(), linear_solver_pb2.MPSolutionResponse()
    if status not in (model.OPTIMAL, model.INFEASIBLE, model.UNBOUNDED):
        raise NoAnswer
    model.FillSolutionResponseProto(response)
    Path("response.txt").write_text(str(response))
    Path("response.json").write_text(MessageToJson(response))
    if status != model.OPTIMAL:
        return None
    if not obfuscated:  # as its program `solve` writes --sol_file
        lines = [("=obj=", response.objective_value), *((v.name(), v.solution_value()) for v in x)]
        Path("plain.sol").write_text("".join(f"{name} {value!r}\n" for name, value in lines), "utf-8")
    return response.objective_value


def linopy(plan):
    """It has neither ranges, empty rows nor a constant. Its answers are the files of the solver that it calls."""
    library, pandas = pytest.importorskip("linopy"), pytest.importorskip("pandas")
    model = library.Model()
    x = [
        model.add_variables(c.lower, c.upper, [pandas.Index([c.name], name="at")], f"v{j}", integer=c.integer).sum()
        for j, c in enumerate(plan.columns)
    ]
    for row in plan.rows:
        total = sum(a * x[j] for j, a in row.terms.items())
        for sense, side in [("=", row.side)] if row.sense == "E" else [(">=", row.lower), ("<=", row.upper)]:
            if row.terms and abs(side) < inf:
                model.add_constraints(total, sense, side)
    model.add_objective(sum(c.cost * y for c, y in zip(plan.columns, x)), sense="max" if plan.maximize else "min")
    model.to_file("model.lp", explicit_coordinate_names=plan.named, progress=False)
    names = plan.named and plan.reread == "lp" and plan.style != "odd"
    options = {"keep_files": True, "problem_fn": "given.lp", "solution_fn": "raw.sol", "output_flag": False}
    _, condition = model.solve("highs", io_api="lp", explicit_coordinate_names=names, progress=False, **options)
    return model.objective.value if condition == "optimal" else None


SOLVERS = [highs, glpk, clp, cbc, scip, gurobi, cplex, xpress, soplex, python_mip, copt, lp_solve, ortools, linopy]
