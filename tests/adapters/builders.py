"""One random LP, built and solved in each modelling library by that library's own means."""

import math
import random
from typing import NamedTuple

import pytest


class Data(NamedTuple):
    cost: list
    constant: float
    maximize: bool
    bounds: list  # (lower, upper), with None for no bound
    rows: list  # (coefficients, lower, upper)
    integers: tuple = ()


def random_data(seed, ranges=True):
    """Feasible and bounded, with rows of every kind, and duals that are mostly not zero."""
    rng = random.Random(seed)
    point = [rng.randint(1, 3) for _ in range(5)]
    bounds = [rng.choice([(0, None), (None, None), (-1, 4), (None, 5)]) for _ in point]
    rows, cost = [], [0] * len(point)
    for kind in ["<=", ">=", "=", "range" if ranges else "<=", ">="]:
        line = [rng.choice([-2, -1, 0.5, 1.25, 3, 7]) for _ in point]
        at = sum(a * x for a, x in zip(line, point))
        sides = {"<=": (None, at + 1), ">=": (at - 2, None), "=": (at, at), "range": (at - 1, at + 3)}[kind]
        rows.append((line, *sides))
        weight = rng.randint(1, 4) * {"<=": -1, ">=": 1}.get(kind, rng.choice([-1, 1]))
        cost = [c + weight * a for c, a in zip(cost, line)]
    maximize = bool(seed % 2)
    return Data([-c if maximize else c for c in cost], 2.5, maximize, bounds, rows)


INFEASIBLE = Data([1, 1], 0, False, [(0, None)] * 2, [([1, 2], None, 1), ([3, 1], 6, None)])
UNBOUNDED = Data([1, 2], 0, True, [(0, None)] * 2, [([1, -1], None, 1), ([1, 1], 1, None)])
# Infeasible, and with an improving ray, so that many solvers call it unbounded.
BOTH = Data([-1, 0, 0], 0, False, [(0, None)] * 3, [([0, 1, 1], 2, None), ([0, 1, 1], None, 1)])
KNAPSACK = Data([5, 4, 1], 0, True, [(0, None)] * 3, [([6, 4, 3], None, 24), ([1, 2, 1], None, 6)], (0, 1))


def dot(line, variables):
    return sum(a * x for a, x in zip(line, variables))


def finite(lower, upper):
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def in_highs(data, **options):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    for j, (cost, bounds) in enumerate(zip(data.cost, data.bounds)):
        highs.addCol(cost, *finite(*bounds), 0, [], [])
        if j in data.integers:
            highs.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for line, *sides in data.rows:
        highs.addRow(*finite(*sides), len(line), list(range(len(line))), line)
    highs.changeObjectiveOffset(data.constant)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if data.maximize else highspy.ObjSense.kMinimize)
    highs.run()
    return highs


def gurobi_model():
    gurobipy = pytest.importorskip("gurobipy")
    try:
        return gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0, "Threads": 1}))
    except gurobipy.GurobiError as error:
        pytest.skip(f"Gurobi does not start: {error}")


def in_gurobi(data, **options):
    model = gurobi_model()
    for name, value in options.items():
        model.setParam(name, value)
    x = [
        model.addVar(*finite(*bounds), vtype="I" if j in data.integers else "C", name=f"x{j}")
        for j, bounds in enumerate(data.bounds)
    ]
    for line, *sides in data.rows:
        model.addRange(dot(line, x), *finite(*sides))
    model.setObjective(dot(data.cost, x) + data.constant, -1 if data.maximize else 1)
    model.optimize()
    return model


def comparisons(body, lower, upper):
    if lower == upper:
        return [body == lower]
    return ([] if lower is None else [body >= lower]) + ([] if upper is None else [body <= upper])


def in_pulp(data, solver="HiGHS"):
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("random", pulp.LpMaximize if data.maximize else pulp.LpMinimize)
    x = [
        pulp.LpVariable(f"x{j}", *bounds, "Integer" if j in data.integers else "Continuous")
        for j, bounds in enumerate(data.bounds)
    ]
    problem += dot(data.cost, x) + data.constant
    for line, *sides in data.rows:
        for constraint in comparisons(dot(line, x), *sides):
            problem += constraint
    if not (engine := pulp.getSolver(solver, msg=False)).available():
        pytest.skip(f"PuLP does not find {solver}")
    problem.solve(engine)
    return problem


def pyomo_model(data):
    pyomo = pytest.importorskip("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(
        range(len(data.cost)),
        bounds=lambda _, j: data.bounds[j],
        domain=lambda _, j: pyomo.Integers if j in data.integers else pyomo.Reals,
    )
    x = list(model.x.values())
    sense = pyomo.maximize if data.maximize else pyomo.minimize
    model.worth = pyomo.Objective(expr=dot(data.cost, x) + data.constant, sense=sense)
    model.rows = pyomo.ConstraintList()
    for line, lower, upper in data.rows:
        model.rows.add(dot(line, x) == lower if lower == upper else (lower, dot(line, x), upper))
    if not data.integers:
        model.dual = pyomo.Suffix(direction=pyomo.Suffix.IMPORT)
    return model


def pyomo_solver(name):
    solver = pytest.importorskip("pyomo.environ").SolverFactory(name)
    if not solver.available(exception_flag=False):
        pytest.skip(f"Pyomo does not find {name}")
    return solver


def in_pyomo(data, solver="highs"):
    model = pyomo_model(data)
    pyomo_solver(solver).solve(model)
    return model


def in_cvxpy(data, solver="HIGHS"):
    cvxpy = pytest.importorskip("cvxpy")
    x = [cvxpy.Variable(name=f"x{j}", integer=j in data.integers) for j in range(len(data.cost))]
    constraints = [c for line, *sides in data.rows for c in comparisons(dot(line, x), *sides)]
    constraints += [c for v, bounds in zip(x, data.bounds) if bounds != (None, None) for c in comparisons(v, *bounds)]
    objective = (cvxpy.Maximize if data.maximize else cvxpy.Minimize)(dot(data.cost, x) + data.constant)
    problem = cvxpy.Problem(objective, constraints)
    problem.solve(solver=solver)
    return problem


def in_linopy(data, solver="highs", **options):
    """linopy has no constant in the objective, so a fixed variable carries it."""
    linopy = pytest.importorskip("linopy")
    if solver not in linopy.available_solvers:
        pytest.skip(f"linopy does not find {solver}")
    model = linopy.Model()
    x = [
        model.add_variables(*finite(*bounds), name=f"x{j}", integer=j in data.integers)
        for j, bounds in enumerate(data.bounds)
    ]
    for line, *sides in data.rows:
        for constraint in comparisons(model.linexpr(*zip(line, x)), *sides):
            model.add_constraints(constraint)
    terms = [*zip(data.cost, x), (data.constant, model.add_variables(1, 1, name="one"))]
    model.add_objective(model.linexpr(*terms), sense="max" if data.maximize else "min")
    model.solve(solver, **options)
    return model


def in_cobra(data, solver="glpk"):
    """A whole variable is optlang's own, and any other is a flux."""
    cobra = pytest.importorskip("cobra")
    model, x = cobra.Model("random"), []
    model.solver = solver
    for j, bounds in enumerate(data.bounds):
        if j in data.integers:
            x.append(model.problem.Variable(f"x{j}", *bounds, type="integer"))
            model.add_cons_vars(x[-1])
        else:
            model.add_reactions([cobra.Reaction(f"x{j}", "", "", *finite(*bounds))])
            x.append(model.reactions[-1].flux_expression)
    for i, (line, lower, upper) in enumerate(data.rows):
        model.add_cons_vars(model.problem.Constraint(dot(line, x), lb=lower, ub=upper, name=f"r{i}"))
    direction = "max" if data.maximize else "min"
    model.objective = model.problem.Objective(dot(data.cost, x) + data.constant, direction=direction)
    model.slim_optimize()
    return model


def in_scip(data):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    x = [model.addVar(f"x{j}", "I" if j in data.integers else "C", *bounds) for j, bounds in enumerate(data.bounds)]
    for line, *sides in data.rows:
        for constraint in comparisons(dot(line, x), *sides):
            model.addCons(constraint)
    model.setObjective(dot(data.cost, x) + data.constant, "maximize" if data.maximize else "minimize")
    model.optimize()
    return model


def in_pywraplp(data, solver=None):
    pywraplp = pytest.importorskip("ortools.linear_solver.pywraplp")
    model = pywraplp.Solver.CreateSolver(solver or ("SCIP" if data.integers else "GLOP"))
    x = [model.Var(*finite(*bounds), j in data.integers, f"x{j}") for j, bounds in enumerate(data.bounds)]
    for line, *sides in data.rows:
        row = model.Constraint(*finite(*sides))
        for a, variable in zip(line, x):
            row.SetCoefficient(variable, a)
    (model.Maximize if data.maximize else model.Minimize)(dot(data.cost, x) + data.constant)
    model.Solve()
    return model


def in_model_builder(data, solver=None):
    """The model, and the solver that holds its answer."""
    builder = pytest.importorskip("ortools.linear_solver.python.model_builder")
    model = builder.Model()
    x = [model.new_var(*finite(*bounds), j in data.integers, f"x{j}") for j, bounds in enumerate(data.bounds)]
    for line, *sides in data.rows:
        model.add_linear_constraint(dot(line, x), *finite(*sides))
    (model.maximize if data.maximize else model.minimize)(dot(data.cost, x) + data.constant)
    engine = builder.Solver(solver or ("scip" if data.integers else "glop"))
    engine.solve(model)
    return model, engine


def in_mathopt(data, solver=None):
    """The model and its result."""
    mathopt = pytest.importorskip("ortools.math_opt.python.mathopt")
    model, x = mathopt.Model(), []
    model.delete_variable(model.add_variable())  # so that ids are not places
    for j, (lower, upper) in enumerate(finite(*bounds) for bounds in data.bounds):
        x.append(model.add_variable(lb=lower, ub=upper, is_integer=j in data.integers, name=f"x{j}"))
    for line, *sides in data.rows:
        lower, upper = finite(*sides)
        model.add_linear_constraint(lb=lower, ub=upper, expr=dot(line, x))
    model.set_objective(dot(data.cost, x) + data.constant, is_maximize=data.maximize)
    return model, mathopt.solve(model, mathopt.SolverType[solver or ("GSCIP" if data.integers else "GLOP")])
