"""A model, and its answer, from PuLP's `LpProblem`. The names and the order are those of the files that PuLP writes."""

from __future__ import annotations

import gc
import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import pulp

from exactlp.adapters.answers import Reported, is_sum, said_unbounded, unsolved
from exactlp.adapters.given_names import checked_names, completed_names
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model, sided
from exactlp.adapters.values import not_linear
from exactlp.errors import InputError
from exactlp.formats.messages import warn
from exactlp.formats.solutions.solution import Status
from exactlp.model.model import Model

_SOURCE = "PuLP problem"
_CBC_DIGITS = 8  # PuLP reads Cbc's answer from a file
_SENSES = {pulp.LpConstraintLE: "<=", pulp.LpConstraintGE: ">=", pulp.LpConstraintEQ: "="}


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


def _row(name: str, constraint: Any, index: dict[str, int]) -> MatrixRow:
    """PuLP keeps `terms + constant <= 0`."""
    terms = [(index[variable.name], value) for variable, value in constraint.items() if variable.name in index]
    return sided(name, terms, _SENSES[constraint.sense], -constraint.constant)


def _check_categories(variables: dict[str, Any]) -> None:
    """PuLP takes any word for a category, and only "Integer" makes a variable integer. Its constructor turns "Binary"
    into that; where "Binary" is assigned later, its LP and MPS writers disagree."""
    odd = {v.cat: name for name, v in variables.items() if v.cat not in (pulp.LpInteger, pulp.LpContinuous)}
    if pulp.LpBinary in odd:
        raise InputError(
            f"the variable {odd[pulp.LpBinary]!r} was given the category 'Binary' after it was made, which only some "
            "of PuLP's solvers see: make it 'Integer', with the bounds 0 and 1"
        )
    for category, name in odd.items():
        if str(category).lower() not in ("continuous", "none"):
            warn(f"PuLP does not know the category {category!r} of {name!r}, so that variable is continuous")


def model(problem: Any) -> Model:
    if getattr(problem, "sos1", None) or getattr(problem, "sos2", None):
        raise not_linear(f"the {_SOURCE} has SOS constraints")
    variables, objective = _variables(problem), _objective(problem)
    _check_categories(variables)
    index = {name: j for j, name in enumerate(variables)}
    costs = {variable.name: cost for variable, cost in objective.items()}
    return matrix_model(
        [
            HeldColumn(name, costs.get(name, 0), v.lowBound, v.upBound, v.cat == pulp.LpInteger)
            for name, v in variables.items()
        ],
        (_row(name, constraint, index) for name, constraint in _constraints(problem).items()),
        maximize=problem.sense == pulp.LpMaximize,
        constant=objective.constant or 0,
        objective_name=objective.name or "objective",
        name=problem.name,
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


def _stray_figure(problem: Any, duals: Sequence[Any] | None) -> str | None:
    """A solve leaves slacks and duals in the constraints, and values and reduced costs in the variables, where the next
    solve of any problem overwrites them. The signs of slacks and reduced costs vary with the solver."""
    constraints = _constraints(problem)
    for name, row in constraints.items():
        terms = [float(row.constant), *(float(a) * (v.varValue or 0) for v, a in row.items())]
        if row.slack is not None and not is_sum(row.slack, terms, signed=False):
            return f"the slack of {name!r} does not follow from the values"
    if duals is None:
        return None
    prices = defaultdict(list, {v.name: [float(cost)] for v, cost in _objective(problem).items()})
    for dual, row in zip(duals, constraints.values()):
        for variable, a in row.items():
            prices[variable.name].append(-dual * float(a))
    for name, variable in _variables(problem).items():
        if variable.dj is not None and not is_sum(variable.dj, prices[name], signed=False):
            return f"the reduced cost of {name!r} does not follow from the duals"
    return None


def _sharer(problem: Any) -> Any:
    """Another solved problem that has one of its variables, or None. A variable does not know its problems."""
    own = set(map(id, _variables(problem).values()))
    for other in gc.get_referrers(type(problem), pulp.LpProblem):
        is_solved = isinstance(other, pulp.LpProblem) and other is not problem and getattr(other, "status", None)
        if is_solved and not own.isdisjoint(map(id, getattr(other, "_variables", ()))):
            return other
    return None


def answer(problem: Any) -> Reported:
    solver = {kind.__name__ for kind in type(problem.solver).__mro__}
    if problem.status == pulp.LpStatusInfeasible:
        return Reported(_SOURCE, _infeasibility(problem, solver))
    if problem.status == pulp.LpStatusUnbounded:
        return Reported(_SOURCE, said_unbounded(type(problem.solver).__name__))
    if problem.status != pulp.LpStatusOptimal:
        advice = "call solve() first" if problem.solver is None else "its solver gave no verdict"
        raise unsolved(_SOURCE, f"its status is {pulp.LpStatus[problem.status]!r}: {advice}")
    variables, constraints = _variables(problem), _constraints(problem)
    reported = Reported(
        _SOURCE,
        "feasible" if problem.sol_status == pulp.LpSolutionIntegerFeasible else "optimal",
        list(variables),
        list(constraints),
        point=[variable.varValue for variable in variables.values()],
        digits=_CBC_DIGITS if "COIN_CMD" in solver else None,
    )
    duals = [constraint.pi for constraint in constraints.values()]
    is_integer = any(v.cat == pulp.LpInteger for v in variables.values()) and getattr(problem.solver, "mip", True)
    if duals and None not in duals and not is_integer:
        negated = problem.sense == pulp.LpMaximize and "HiGHS" in solver  # PuLP has HiGHS minimise the negative
        reported.duals = [-dual for dual in duals] if negated else duals
    if (figure := _stray_figure(problem, reported.duals)) and (other := _sharer(problem)) is not None:
        reported.doubt = f"{figure}, and the solved problem {other.name!r} shares a variable with it. Solve it again"
    return reported
