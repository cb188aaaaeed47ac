"""A model, and its answer, from a linopy `Model`, or from the one of a PyPSA `Network`.

An entry is named by its array and its coordinates, as in `flow[north,2030]`. What is masked is left out. The arrays
are read as the user made them, since linopy's matrices are scaled, and have repeated terms summed in floats.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any

import linopy
import numpy as np
from flint import fmpq

from exactlp.adapters.answers import Reported, said_unbounded, unsolved
from exactlp.adapters.given_names import distinct_names
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model, sided
from exactlp.adapters.values import not_linear, to_rational
from exactlp.errors import InputError
from exactlp.formats.messages import warn
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status
from exactlp.model.model import Model
from exactlp.model.rational import ZERO

_SOURCE = "linopy model"
_MASKED = -1  # the label of an entry or a term that does not exist
_DIGITS = {"cbc": 8, "glpk": 6}  # linopy reads these solvers' answers from printed reports
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "infeasible_or_unbounded": "infeasible-or-unbounded",
}


def _held(source: Any) -> Any:
    """A network's model as it was last built, or None."""
    return source if isinstance(source, linopy.Model) else getattr(source, "_model", None)


def _at(array: Any, labels: Any) -> Any:
    """What an array holds at the entries that exist. An axis of terms stays, as the second."""
    spread = array.broadcast_like(labels).transpose(*labels.dims, ...)
    return spread.values[labels.values != _MASKED]


def _coordinate(value: object) -> str:
    return ",".join(map(_coordinate, value)) if isinstance(value, tuple) else str(value)


def _names(groups: dict[str, Any], what: str) -> list[str]:
    names = []
    for name, group in groups.items():
        labels = group.labels
        axes = [list(map(_coordinate, labels.get_index(dimension))) for dimension in labels.dims]
        places = itertools.compress(itertools.product(*axes), labels.values.ravel() != _MASKED)
        names += [f"{name}[{','.join(place)}]" if place else str(name) for place in places]
    return distinct_names(names, f"the linopy {what}")


def _variables(source: Any) -> dict[str, Any]:
    return dict(source.variables.items())


def _constraints(source: Any) -> dict[str, Any]:
    """Each in its dense form, which for a frozen one is a copy."""
    return {name: group.mutable() if hasattr(group, "mutable") else group for name, group in source.constraints.items()}


def _refuse_other_parts(source: Any) -> None:
    if not source.objective.is_linear:
        raise not_linear(f"the {_SOURCE} has a quadratic objective")
    for name, group in source.variables.items():
        if group.attrs.get("semi_continuous"):
            raise not_linear(f"the variable {name!r} is semi-continuous")
        if group.attrs.get("sos_type"):
            raise not_linear(f"the {_SOURCE} has SOS constraints on {name!r}")
    for name, group in source.constraints.items():
        if getattr(group, "is_indicator", False):
            raise not_linear(f"the {_SOURCE} has the indicator constraint {name!r}")


def _terms(labels: Any, factors: Any, place: dict[int, int], where: str) -> list[tuple[int, Any]]:
    present = (labels != _MASKED) & (factors != 0) & ~np.isnan(factors)
    try:
        return list(zip((place[label] for label in labels[present].tolist()), factors[present]))
    except KeyError:
        raise InputError(f"{where} has a variable that is not in the {_SOURCE}") from None


def _rows(source: Any, place: dict[int, int]) -> Iterator[MatrixRow]:
    """linopy sends its solvers no row that lacks terms or a finite side, so those are no part of the problem."""
    groups, unmet = _constraints(source), []
    names = iter(_names(groups, "constraints"))
    for group in groups.values():
        parts = (_at(array, group.labels) for array in (group.vars, group.coeffs, group.sign, group.rhs))
        for labels, factors, sense, rhs, name in zip(*parts, names):
            row = sided(name, _terms(labels, factors, place, name), sense, rhs)
            if row.terms and (sense[0], rhs) not in (("<", math.inf), (">", -math.inf)):
                yield row
            elif (row.lower or 0) > 0 or (row.upper or 0) < 0:
                unmet.append(name)
    if unmet:
        warn(
            f"{unmet[0]} has no variables and cannot be met, but linopy leaves such rows out, and so does this problem"
        )


def model(given: Any) -> Model:
    if (source := _held(given)) is None:
        source = given.copy().optimize.create_model()
    _refuse_other_parts(source)
    groups = _variables(source)
    existing = (label for group in groups.values() for label in _at(group.labels, group.labels).tolist())
    place = {label: j for j, label in enumerate(existing)}
    names, objective = _names(groups, "variables"), source.objective
    costs: list[fmpq] = [ZERO] * len(names)
    for j, cost in _terms(objective.vars.values.ravel(), objective.coeffs.values.ravel(), place, "the objective"):
        costs[j] += to_rational(cost, f"the cost of {names[j]}")
    columns: list[HeldColumn] = []
    for group in groups.values():
        is_binary = bool(group.attrs.get("binary"))
        for lower, upper in zip(_at(group.lower, group.labels), _at(group.upper, group.labels)):
            bounds = (max(lower, 0), min(upper, 1)) if is_binary else (lower, upper)
            j = len(columns)
            columns.append(HeldColumn(names[j], costs[j], *bounds, is_binary or bool(group.attrs.get("integer"))))
    return matrix_model(columns, _rows(source, place), maximize=objective.sense == "max")


def _solved(groups: dict[str, Any], field: str) -> list[Any]:
    """The values or the duals, with None where the solver gave none."""
    values: list[Any] = []
    for group in groups.values():
        array = group.data[field] if field in group.data else group.labels * math.nan
        values += [None if math.isnan(value) else value for value in _at(array, group.labels).tolist()]
    return values


def answer(given: Any) -> Reported:
    source = _held(given)
    if source is None or source.status == "initialized":
        raise unsolved(_SOURCE, "solve it first")
    word, solver = str(source.termination_condition), getattr(source, "solver_name", None)
    status = said_unbounded(solver) if word == "unbounded" else _STATUSES.get(word, "unknown")
    if status in NO_OPTIMUM:
        return Reported(_SOURCE, status)
    if source.status != "ok":
        raise unsolved(_SOURCE, f"the solver stopped without a point, and its condition is {word!r}")
    variables, constraints = _variables(source), _constraints(source)
    duals = zip(_names(constraints, "constraints"), _solved(constraints, "dual"))
    priced = {name: dual for name, dual in duals if dual is not None}
    digits, objective = _DIGITS.get(str(solver)), source.objective.value
    return Reported(
        _SOURCE,
        status,
        _names(variables, "variables"),
        list(priced),
        objective=None if digits or objective is None or not math.isfinite(objective) else objective,
        point=_solved(variables, "solution"),
        duals=list(priced.values()) if priced and source.type == "LP" else None,
        digits=digits,
    )
