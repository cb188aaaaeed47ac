"""A model from PuLP's `LpProblem`. The names and the order are those of the files that PuLP writes."""

from __future__ import annotations

import itertools
from typing import Any

from exactlp.adapters.arrays import Terms, sparse
from exactlp.adapters.given_names import checked_names, completed_names, fresh_name
from exactlp.adapters.values import is_instance, to_bound, to_equation_side, to_interval, to_rational, to_side
from exactlp.errors import InputError
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ZERO

_MAXIMIZE = -1  # PuLP's LpMaximize
_AT_MOST, _EQUAL = -1, 0  # its LpConstraintLE and LpConstraintEQ


def is_pulp(source: object) -> bool:
    return is_instance(source, "pulp", "LpProblem")


def _terms(expression: Any, index: dict[str, int], where: str) -> Terms:
    entries = (
        (index[variable.name], to_interval(value, f"the coefficient of {variable.name} in {where}"))
        for variable, value in expression.items()
    )
    return sparse(sorted(entries))


def _row(name: str, constraint: Any, index: dict[str, int]) -> Row:
    """PuLP keeps `terms + constant <= 0`."""
    what = f"the right-hand side of {name}"
    terms, rhs = _terms(constraint, index, name), -to_interval(constraint.constant, what)
    if constraint.sense == _EQUAL:
        return Row(name, terms, to_equation_side(rhs, what), rhs)
    if constraint.sense == _AT_MOST:
        return Row(name, terms, None, to_side(rhs, what, upper=True))
    return Row(name, terms, to_side(rhs, what, upper=False), None)


def pulp_model(problem: Any, *, relax: bool = False) -> Model:
    if not is_pulp(problem):
        raise InputError(f"a PuLP LpProblem is needed, not a value of type {type(problem).__name__}")
    if getattr(problem, "sos1", None) or getattr(problem, "sos2", None):
        raise InputError("the PuLP problem has SOS constraints, and only linear programs are supported")
    variables = problem.variables()
    index = {name: j for j, name in enumerate(checked_names([v.name for v in variables], "the PuLP variables"))}
    for variable in variables:
        if variable.cat != "Continuous" and not relax:
            raise InputError(f"the variable {variable.name!r} is integer: pass relax=True to drop integrality")

    held = problem.constraints  # a mapping in older versions of PuLP, and a method in newer ones
    constraints = list(held() if callable(held) else held.values())
    defaults = (f"_C{k}" for k in itertools.count(1))
    names = completed_names([constraint.name for constraint in constraints], defaults, "the PuLP constraints")
    objective = problem.objective
    costs = {} if objective is None else _terms(objective, index, "the objective")
    return Model(
        tuple(
            Variable(
                name,
                costs.get(j, Interval.exactly(ZERO)),
                to_bound(variables[j].lowBound, f"the lower bound of {name}", upper=False),
                to_bound(variables[j].upBound, f"the upper bound of {name}", upper=True),
            )
            for name, j in index.items()
        ),
        tuple(_row(name, constraint, index) for name, constraint in zip(names, constraints)),
        maximize=problem.sense == _MAXIMIZE,
        constant=ZERO if objective is None else to_rational(objective.constant, "the objective's constant"),
        objective_name=fresh_name(getattr(objective, "name", None) or "objective", names),
        name=problem.name,
    )
