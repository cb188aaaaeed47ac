"""A model, and its answer, from a CVXPY `Problem`.

The entries of a variable `x` are `x[0]` or `x[0,1]`. A constraint is named by its label, or `r1`, `r2`, ... by its
position, and its rows are indexed likewise. A `Parameter` with a range is a parameter, and any other has its value.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import cvxpy
import numpy as np

from exactlp.adapters import forms
from exactlp.adapters.answers import Reported, said_unbounded, unsolved
from exactlp.adapters.cvxpy_forms import Forms, Reader, array_of, dense
from exactlp.adapters.forms import Form, Relation
from exactlp.adapters.given_names import checked_names, distinct_names, fresh_name
from exactlp.adapters.parameters import Ranges, add_range, to_range, unknown
from exactlp.adapters.values import not_linear, to_rational, to_side
from exactlp.errors import InputError
from exactlp.formats.messages import warn
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Variable
from exactlp.model.rational import ONE, ZERO, excerpt

_SOURCE = "CVXPY problem"
_SENSES = {"Inequality": "<=", "NonPos": "<=", "NonNeg": ">=", "Equality": "==", "Zero": "=="}
_ATTRIBUTES = ("nonneg", "nonpos", "pos", "neg", "boolean", "integer", "bounds")
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "infeasible_or_unbounded": "infeasible-or-unbounded",
}


def _entry_names(name: str, shape: tuple[int, ...]) -> list[str]:
    return [f"{name}[{','.join(map(str, index))}]" if index else name for index in np.ndindex(shape)]


def _named(leaves: list[Any], what: str) -> dict[int, list[str]]:
    """The names of each leaf's entries, under its id."""
    names = distinct_names([leaf.name() for leaf in leaves], what)
    entries = {leaf.id: _entry_names(name, leaf.shape) for name, leaf in zip(names, leaves)}
    checked_names([name for group in entries.values() for name in group], what)
    return entries


def _variables(problem: Any) -> list[Any]:
    return sorted(problem.variables(), key=lambda variable: variable.id)


def _row_names(problem: Any) -> list[list[str]]:
    labels = [getattr(constraint, "label", None) or "" for constraint in problem.constraints]
    taken = set(labels)
    names = [label or fresh_name(f"r{k}", taken) for k, label in enumerate(labels, 1)]
    names = distinct_names(names, "the CVXPY constraints")
    return [_entry_names(name, constraint.shape) for name, constraint in zip(names, problem.constraints)]


def _spans(value: Any, shape: tuple[int, ...], name: str) -> list[Any]:
    """A range for each entry: one for all, a pair of NumPy arrays of ends, or an array with a last axis of ends."""
    is_pair = isinstance(value, tuple) and len(value) == 2
    try:
        if is_pair and any(isinstance(end, np.ndarray) and end.ndim for end in value):
            return list(zip(*(np.broadcast_to(end, shape).flat for end in value)))
        array = np.asarray(value, dtype=object) if isinstance(value, list | tuple) else value
        if not isinstance(array, np.ndarray) or (array.shape == (2,) and (is_pair or shape != (2,))):
            return [value] * int(np.prod(shape))
        if array.shape == shape and all(isinstance(entry, str) for entry in array.flat):
            return list(array.flat)
        if array.shape == (*shape, 2):
            return [tuple(ends) for ends in array.reshape(-1, 2)]
    except ValueError:
        pass
    raise InputError(
        f"the range of {name}: one range is needed, or (lower, upper) with NumPy arrays of shape {shape}, "
        f"or an array of shape {(*shape, 2)}"
    )


def _ranged(problem: Any, given: Ranges) -> tuple[dict[str, Interval], dict[int, Forms]]:
    """The ranges by name, and the forms of each `Parameter` that has a range in some entry."""
    bounds = [b for v in problem.variables() for b in getattr(v, "bounds", None) or () if hasattr(b, "parameters")]
    held = {p.id: p for p in (*problem.parameters(), *(p for bound in bounds for p in bound.parameters()))}
    held |= {key.id: key for key in given if isinstance(key, cvxpy.Parameter)}
    names = _named(list(held.values()), "the CVXPY parameters")
    for parameter in held.values():
        if given and type(parameter).__name__ == "CallbackParam":
            raise InputError(
                f"parameters: {excerpt(parameter.name())} is a CallbackParam, which may depend on a range unseen: "
                "write it as an expression"
            )
    places = {name: (held[key], k) for key, group in names.items() for k, name in enumerate(group)}

    def present(parameter: Any) -> list[Any]:
        if parameter.value is None:
            return [None] * parameter.size
        return [to_rational(value, parameter.name()) for value in dense(parameter.value).flat]

    ranges: dict[str, Interval] = {}
    centres: dict[int, list[Any]] = {}
    for key, value in given.items():
        whole = [p for p in held.values() if p is key or (isinstance(key, str) and p.name() == key)]
        if len(whole) > 1:
            raise InputError(f"parameters: several are named {excerpt(key)}, so give the Parameter itself")
        if whole:
            parameter, spans = whole[0], list(enumerate(_spans(value, whole[0].shape, whole[0].name())))
        elif isinstance(key, str) and key in places:
            parameter, spans = places[key][0], [(places[key][1], value)]
        elif isinstance(key, str):
            raise unknown(key, [p.name() for p in held.values()])
        else:
            raise InputError(f"parameters: {excerpt(str(key))} is not a whole Parameter, nor a name such as 'p[0]'")
        _refuse_attributes(parameter, "parameter")
        if parameter.id not in centres:
            centres[parameter.id] = present(parameter)
        for k, span in spans:
            name = names[parameter.id][k]
            add_range(ranges, name, to_range(span, name, centres[parameter.id][k]))

    def form(name: str, centre: Any) -> Form:
        if name not in ranges and centre is None:
            raise InputError(f"the parameter {excerpt(name)} has no value: set one, or give it a range")
        return {(None, name): ONE} if name in ranges else forms.number(centre)

    return ranges, {key: array_of(map(form, names[key], centres[key]), held[key].shape) for key in centres}


def _refuse_attributes(leaf: Any, kind: str) -> None:
    for attribute, value in leaf.attributes.items():
        if value and attribute not in _ATTRIBUTES:
            raise InputError(f"the {kind} {leaf.name()!r} has the attribute {attribute}, which is not supported")


def _marked(variable: Any, attribute: str) -> Any:
    """Which entries have the attribute. It is a flag for all, or an index array for each axis."""
    marks, given = np.zeros(max(variable.shape, (1,)), dtype=bool), variable.attributes[attribute]
    if not isinstance(given, list | tuple) and not np.ndim(given):
        marks[...] = bool(given)
    elif len(given):
        try:
            marks[tuple(given)] = True
        except (IndexError, ValueError):
            raise InputError(
                f"{attribute} of the variable {variable.name()!r}: True, or a list of indices for each axis, is needed"
            ) from None
    return marks.ravel()


def _limits(reader: Reader, side: Any, shape: tuple[int, ...], where: str, upper: bool) -> list[Form | None]:
    """The entries of one side of an inequality, with None for each that sets no limit."""
    side = side if isinstance(side, cvxpy.Expression) else cvxpy.Constant(side)
    if reader.is_constant(side) and not side.is_complex():
        values = np.broadcast_to(dense(reader.value(side, where)), shape)
        limits = [to_side(value, where, upper=upper) for value in values.flat]
        if None in limits:
            return [limit and forms.number(limit.lo) for limit in limits]
    return list(np.broadcast_to(reader.forms(side, where), shape).flat)


def _relations(reader: Reader, constraint: Any, names: list[str], where: str) -> Iterator[Relation]:
    sense = _SENSES.get(type(constraint).__name__)
    if sense is None:
        raise not_linear(f"{where} is of the kind {type(constraint).__name__}")
    sides = (*constraint.args, cvxpy.Constant(0))[:2]
    if sense == "==":
        left, right = (list(np.broadcast_to(reader.forms(side, where), constraint.shape).flat) for side in sides)
    else:
        left, right = (_limits(reader, sides[k], constraint.shape, where, (sense == "<=") == (k == 1)) for k in (0, 1))
    for name, first, second in zip(names, left, right):
        if first is not None and second is not None:
            yield _oriented(name, first, sense, second, _is_turned(constraint))


def _is_turned(constraint: Any) -> bool:
    """CVXPY keeps `x >= 1` as `1 <= x`."""
    return len(constraint.args) == 2 and not constraint.args[0].variables()


def _oriented(name: str, left: Form, sense: str, right: Form, turned: bool) -> Relation:
    body = forms.difference(right, left) if turned else forms.difference(left, right)
    lower, upper = sense != "<=", sense != ">="
    if turned:
        lower, upper = upper, lower
    return Relation(name, body, {} if lower else None, {} if upper else None)


def _states_bounds(constraint: Any) -> bool:
    """Whether it has no label, and compares a variable or a part of one with something that has no variable."""
    sides = [side for side in constraint.args if side.variables()]
    if getattr(constraint, "label", None) or len(sides) != 1:
        return False
    side = sides[0]
    while type(side).__name__ in ("index", "special_index"):
        side = side.args[0]
    return isinstance(side, cvxpy.Variable)


def _declared(reader: Reader, variable: Any, names: list[str]) -> Iterator[tuple[str, Relation]]:
    """The bounds in a variable's attributes, each with the end that it is."""
    attributes = variable.attributes
    ends = list(zip(("lower", "upper"), getattr(variable, "bounds", None) or ()))
    ends += [("lower", 0)] * bool(attributes["nonneg"] or attributes["pos"])
    ends += [("upper", 0)] * bool(attributes["nonpos"] or attributes["neg"])
    for end, bound in ends:
        where = f"the {end} bound of {variable.name()}"
        for name, limit in zip(names, _limits(reader, bound, variable.shape, where, end == "upper")):
            if limit is not None:
                yield end, Relation(name, {(name, None): ONE}, *((None, limit) if end == "upper" else (limit, None)))


def model(problem: Any, given: Ranges) -> Model:
    members = _variables(problem)
    names = _named(members, "the CVXPY variables")
    ranges, leaves = _ranged(problem, given)
    leaves |= {v.id: array_of(({(name, None): ONE} for name in names[v.id]), v.shape) for v in members}
    reader = Reader(leaves)
    variables = {name: Variable(name, NOTHING, None, None) for group in names.values() for name in group}
    relations: list[Relation] = []

    def impose(relation: Relation, may_be_bound: bool) -> None:
        if may_be_bound and (bounds := forms.as_bounds(relation)):
            variables[bounds[0]] = forms.bounded(variables[bounds[0]], *bounds[1:])
        else:
            relations.append(relation)

    for member in members:
        _refuse_attributes(member, "variable")
    costs = reader.forms(problem.objective.args[0], "the objective").flat[0]
    row_names = _row_names(problem)
    taken = set(checked_names([name for group in row_names for name in group], "the CVXPY constraints"))
    for k, (constraint, group) in enumerate(zip(problem.constraints, row_names), 1):
        may_be_bound = _states_bounds(constraint)
        for relation in _relations(reader, constraint, group, f"constraint {getattr(constraint, 'label', None) or k}"):
            impose(relation, may_be_bound)
    integers = []
    for member in members:
        for end, relation in _declared(reader, member, names[member.id]):
            impose(relation._replace(name=fresh_name(f"{relation.name}_{end}", taken)), True)
        marks = _marked(member, "boolean"), _marked(member, "integer")
        for name, boolean, integer in zip(names[member.id], *marks):
            if boolean:
                variables[name] = forms.bounded(variables[name], ZERO, ONE)
            if boolean or integer:
                integers.append(name)
    maximize = isinstance(problem.objective, cvxpy.Maximize)
    return forms.assembled(list(variables.values()), costs, relations, ranges, maximize=maximize, integers=integers)


def _duals(problem: Any) -> list[Any] | None:
    """CVXPY's dual y belongs to the term y·(left - right) of the Lagrangian of a minimum, and to -y·left in NonNeg."""
    duals: list[Any] = []
    for constraint in problem.constraints:
        values = problem.solution.dual_vars.get(constraint.id)
        if values is None or np.size(values) != constraint.size:
            return None
        flips = [isinstance(problem.objective, cvxpy.Minimize), _is_turned(constraint)]
        flips.append(type(constraint).__name__ == "NonNeg")
        duals.extend((-1) ** sum(flips) * np.reshape(dense(values), constraint.shape, order="F").ravel())
    return duals


def _status(problem: Any) -> Status:
    word, solver = problem.status.removesuffix("_inaccurate"), getattr(problem.solver_stats, "solver_name", None)
    if word == "infeasible" and solver == "GLOP":  # Glop's presolve has that word for both
        return "infeasible-or-unbounded"
    return said_unbounded(solver) if word == "unbounded" else _STATUSES.get(word, "unknown")


def answer(problem: Any) -> Reported:
    """The problem's own record of its solve. A variable holds the value from the last problem that had it."""
    if problem.status is None:
        raise unsolved(_SOURCE, "call solve() first")
    if (status := _status(problem)) in NO_OPTIMUM:
        return Reported(_SOURCE, status)
    members = _variables(problem)
    values = [problem.solution.primal_vars.get(member.id) for member in members]
    if any(value is None for value in values):
        raise unsolved(_SOURCE, f"its status is {problem.status!r}, but its variables have no values")
    for member, value in zip(members, values):
        if not np.array_equal(member.value, value):
            warn(f"{member.name()} has been given another value since the {_SOURCE} was solved: the solve's is taken")
            break
    return Reported(
        _SOURCE,
        status,
        [name for group in _named(members, "the CVXPY variables").values() for name in group],
        [name for group in _row_names(problem) for name in group],
        objective=problem.value,
        point=[value for array in values for value in dense(array).flat],
        duals=None if problem.is_mixed_integer() else _duals(problem),
    )
