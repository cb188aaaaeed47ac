"""A model, and its answer, from PuLP's `LpProblem`. The names and the order are those of the files that PuLP writes."""

from __future__ import annotations

import itertools
from typing import Any

import pulp

from exactlp.adapters.answers import Reported, unsolved
from exactlp.adapters.arrays import Terms, sparse
from exactlp.adapters.given_names import checked_names, completed_names, fresh_name
from exactlp.adapters.values import not_linear, to_bound, to_equation_side, to_interval, to_rational, to_side
from exactlp.formats.solutions.solution import Status
from exactlp.model.interval import NOTHING
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ZERO

_SOURCE = "PuLP problem"
_CBC_DIGITS = 8  # PuLP reads Cbc's answer from a file


def _constraints(problem: Any) -> dict[str, Any]:
    """A row's name is its key in the problem. The constraint's own name may be missing, or be another."""
    held = getattr(problem, "_constraints", None)
    if not isinstance(held, dict):
        held = problem.constraints  # a mapping in older versions of PuLP, and a method in newer ones
    if not callable(held):
        return dict(zip(checked_names([str(key) for key in held], "the PuLP constraints"), held.values()))
    defaults = (f"_C{k}" for k in itertools.count(1))
    return dict(zip(completed_names([row.name for row in held()], defaults, "the PuLP constraints"), held()))


def _objective(problem: Any) -> Any:
    """It may be absent, or a lone variable or number."""
    objective = problem.objective
    return (
        objective
        if isinstance(objective, pulp.LpAffineExpression)
        else pulp.lpSum([] if objective is None else [objective])
    )


def _variables(problem: Any) -> dict[str, Any]:
    """As `problem.variables()`, which would change the problem's own list, less the one that solving adds."""
    groups = [getattr(problem, "_variables", ()), _objective(problem), *_constraints(problem).values()]
    found = {id(v): v for group in groups for v in (group.keys() if hasattr(group, "keys") else group)}
    variables = sorted((v for v in found.values() if v.name != "__dummy"), key=lambda v: v.name)
    return dict(zip(checked_names([v.name for v in variables], "the PuLP variables"), variables))


def _terms(expression: Any, index: dict[str, int], where: str) -> Terms:
    entries = (
        (index[variable.name], to_interval(value, f"the coefficient of {variable.name} in {where}"))
        for variable, value in expression.items()
        if variable.name in index
    )
    return sparse(sorted(entries))


def _row(name: str, constraint: Any, index: dict[str, int]) -> Row:
    """PuLP keeps `terms + constant <= 0`."""
    what, terms, rhs = f"the right-hand side of {name}", _terms(constraint, index, name), -constraint.constant
    if constraint.sense == pulp.LpConstraintEQ:
        side = to_equation_side(rhs, what)
        return Row(name, terms, side, side)
    if constraint.sense == pulp.LpConstraintLE:
        return Row(name, terms, None, to_side(rhs, what, upper=True))
    return Row(name, terms, to_side(rhs, what, upper=False), None)


def model(problem: Any) -> Model:
    if getattr(problem, "sos1", None) or getattr(problem, "sos2", None):
        raise not_linear(f"the {_SOURCE} has SOS constraints")
    variables, constraints, objective = _variables(problem), _constraints(problem), _objective(problem)
    index = {name: j for j, name in enumerate(variables)}
    costs = _terms(objective, index, "the objective")
    return Model(
        tuple(
            Variable(
                name,
                costs.get(index[name], NOTHING),
                to_bound(variable.lowBound, f"the lower bound of {name}", upper=False),
                to_bound(variable.upBound, f"the upper bound of {name}", upper=True),
            )
            for name, variable in variables.items()
        ),
        tuple(_row(name, constraint, index) for name, constraint in constraints.items()),
        maximize=problem.sense == pulp.LpMaximize,
        constant=to_rational(objective.constant, "the objective's constant") if objective.constant else ZERO,
        objective_name=fresh_name(objective.name or "objective", constraints),
        name=problem.name,
        integers=frozenset(index[name] for name, variable in variables.items() if variable.cat != pulp.LpContinuous),
    )


def _infeasibility(problem: Any, solver: set[str]) -> Status:
    """PuLP also says "Infeasible" where these solvers say "infeasible or unbounded"."""
    held = getattr(problem, "solverModel", None)
    if "HiGHS" in solver and held is not None:
        sure = held.getModelStatus().name == "kInfeasible"
    elif "GUROBI" in solver and held is not None:
        sure = _gurobi_is_sure(held)
    elif "CPLEX_PY" in solver:
        sure = getattr(problem, "cplex_status", None) in (3, 103)  # CPX_STAT_INFEASIBLE and CPXMIP_INFEASIBLE
    else:
        sure = bool(solver & {"COIN_CMD", "GLPK_CMD", "SCIP_CMD", "SCIP_PY"})
    return "infeasible" if sure else "infeasible-or-unbounded"


def _gurobi_is_sure(held: Any) -> bool:
    import gurobipy

    try:
        return bool(held.Status == gurobipy.GRB.INFEASIBLE)
    except (gurobipy.GurobiError, AttributeError):  # the solver has been closed
        return False


def answer(problem: Any) -> Reported:
    solver = {kind.__name__ for kind in type(problem.solver).__mro__}
    if problem.status == pulp.LpStatusInfeasible:
        return Reported(_SOURCE, _infeasibility(problem, solver))
    if problem.status == pulp.LpStatusUnbounded:
        return Reported(_SOURCE, "unbounded")
    if problem.status != pulp.LpStatusOptimal:
        advice = "call solve() first" if problem.solver is None else "its solver gave no verdict"
        raise unsolved(_SOURCE, f"its status is {pulp.LpStatus[problem.status]!r}: {advice}")
    variables, constraints = _variables(problem), _constraints(problem)
    used = {v.name for line in (_objective(problem), *constraints.values()) for v, factor in line.items() if factor}
    for name in used & variables.keys():
        if variables[name].varValue is None:
            raise unsolved(_SOURCE, f"{name!r} has no value, so solve it again")
    reported = Reported(
        _SOURCE,
        "feasible" if problem.sol_status == pulp.LpSolutionIntegerFeasible else "optimal",
        list(variables),
        list(constraints),
        point=[variable.valueOrDefault() for variable in variables.values()],  # a default only where it is unused
        digits=_CBC_DIGITS if "COIN_CMD" in solver else None,
    )
    duals = [constraint.pi for constraint in constraints.values()]
    is_integer = any(v.cat != pulp.LpContinuous for v in variables.values()) and getattr(problem.solver, "mip", True)
    if duals and None not in duals and not is_integer:
        negated = problem.sense == pulp.LpMaximize and "HiGHS" in solver  # PuLP has HiGHS minimise the negative
        reported.duals = [-dual for dual in duals] if negated else duals
    return reported
