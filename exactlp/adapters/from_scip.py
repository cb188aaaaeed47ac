"""A model, and its answer, from PySCIPOpt's `Model`. The problem is the original one, whatever presolving has done."""

from __future__ import annotations

from functools import cache
from typing import Any

import pyscipopt

from exactlp.adapters.answers import Reported, unsolved
from exactlp.adapters.given_names import numbered_names
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model
from exactlp.adapters.values import not_linear
from exactlp.errors import InputError
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status
from exactlp.model.model import Model

_SOURCE = "SCIP model"
_LINEAR = ("linear", "knapsack", "setppc", "logicor", "varbound")  # the handlers whose constraints are rows
_KINDS = {"nonlinear": "quadratic or non-linear", "bounddisjunction": "semi-continuous or disjunctive"}
_PLUGINS = {"constraints": "constraint handler", "pricers": "pricer", "benders": "Benders decomposition"}
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "inforunbd": "infeasible-or-unbounded",
}


def _variables(source: Any) -> dict[str, Any]:
    """In the order in which they were made. SCIP's own list is sorted by type."""
    variables = sorted(source.getVars(transformed=False), key=lambda variable: variable.getIndex())
    return dict(zip(numbered_names([v.name for v in variables], "x", "the SCIP variables"), variables))


def _plugins(source: Any) -> set[tuple[str, str]]:
    """Those that can add to the problem, as (kind, name). Only their parameters show them."""
    paths = (name.split("/") for name in source.getParams())
    return {(_PLUGINS[path[0]], path[1]) for path in paths if len(path) > 2 and path[0] in _PLUGINS}


@cache
def _default_plugins() -> set[tuple[str, str]]:
    return _plugins(pyscipopt.Model())


def _refuse_plugins(source: Any) -> None:
    for kind, name in sorted(_plugins(source) - _default_plugins()):
        raise InputError(f"the {_SOURCE} has the {kind} {name!r}, and what that adds to the problem cannot be read")


def _row(source: Any, name: str, constraint: Any, place: dict[int, int]) -> MatrixRow:
    if constraint.isModifiable():
        raise InputError(f"the constraint {name!r} is modifiable, so a pricer may add variables that the model lacks")
    places = [place.get(variable.ptr()) for variable in source.getConsVars(constraint)]
    terms = [(j, value) for j, value in zip(places, source.getConsVals(constraint)) if j is not None]
    if len(terms) < len(places):
        raise InputError(f"the constraint {name!r} has a negated variable, or one of another model: write it as 1 - x")
    return MatrixRow(name, terms, source.getLhs(constraint), source.getRhs(constraint))


def _require_problem(source: Any) -> None:
    """Asked about a problem that it does not have, SCIP ends the process."""
    if source.getStage() == pyscipopt.SCIP_STAGE.INIT:
        raise InputError(f"the {_SOURCE} holds no problem: it has been freed, or was never made")


def model(source: Any) -> Model:
    _require_problem(source)
    variables, constraints = _variables(source), source.getConss(transformed=False)
    for constraint in constraints:
        if (kind := constraint.getConshdlrName()) not in _LINEAR:
            raise not_linear(f"the {_SOURCE} has the {_KINDS.get(kind, kind)} constraint {constraint.name!r}")
    _refuse_plugins(source)
    place = {variable.ptr(): j for j, variable in enumerate(variables.values())}
    rows = numbered_names([constraint.name for constraint in constraints], "c", "the SCIP constraints")
    return matrix_model(
        [
            HeldColumn(name, v.getObj(), v.getLbOriginal(), v.getUbOriginal(), v.vtype() in ("BINARY", "INTEGER"))
            for name, v in variables.items()
        ],
        (_row(source, name, constraint, place) for name, constraint in zip(rows, constraints)),
        maximize=source.getObjectiveSense() == "maximize",
        constant=source.getObjoffset(),
        name=source.getProbName(),
        infinity=source.infinity(),
    )


def answer(source: Any) -> Reported:
    _require_problem(source)
    word = source.getStatus()
    if word == "unknown":
        raise unsolved(_SOURCE, "call optimize() first, and again after any change")
    status = _STATUSES.get(word, "feasible")
    if status == "infeasible" and abs(source.getObjlimit()) < source.infinity():
        raise unsolved(_SOURCE, "with an objective limit, 'infeasible' only means that no point is better than that")
    if status in NO_OPTIMUM:
        return Reported(_SOURCE, status)
    if not source.getNSols():
        raise unsolved(_SOURCE, f"it stopped without a point, with the status {word!r}")
    variables, best = _variables(source), source.getBestSol()
    return Reported(
        _SOURCE,
        status,
        list(variables),
        nameless=all(name == f"x{j}" for j, name in enumerate(variables, 1)),
        objective=source.getSolObjVal(best),
        point=[source.getSolVal(best, variable) for variable in variables.values()],
    )
