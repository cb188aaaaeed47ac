"""A model, and its answer, from a Pyomo `ConcreteModel`.

The problem is the active objective and constraints, over the variables that stand in them. A mutable `Param` with a
range is a parameter, and any other has its present value.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Any, NamedTuple

import pyomo.core as pyomo
from flint import fmpq
from pyomo.common.errors import PyomoException
from pyomo.core import expr

from exactlp.adapters import forms
from exactlp.adapters.answers import Reported, said_unbounded, unsolved
from exactlp.adapters.forms import Form, Relation
from exactlp.adapters.given_names import checked_names, fresh_name
from exactlp.adapters.parameters import Ranges, add_range, to_range, unknown
from exactlp.adapters.values import not_linear, to_rational, to_side
from exactlp.errors import InputError
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Variable
from exactlp.model.rational import ONE, excerpt
from exactlp.model.vectors import combination

_SOURCE = "Pyomo model"
# The kinds of component that demand nothing, or nothing but what `model` reads.
_UNDERSTOOD = {
    *("Block", "Var", "Constraint", "Objective", "Param", "Expression", "Set", "RangeSet", "SetOf", "Suffix"),
    *("BuildAction", "BuildCheck", "BooleanVar", "ExternalFunction", "Port", "ContinuousSet"),
}
_STATUSES: dict[str, Status] = {
    **dict.fromkeys(["optimal", "globallyOptimal", "locallyOptimal", "convergenceCriteriaSatisfied"], "optimal"),
    **dict.fromkeys(["infeasible", "provenInfeasible", "locallyInfeasible"], "infeasible"),
    "infeasibleOrUnbounded": "infeasible-or-unbounded",
    "feasible": "feasible",
}
_SOS_SUFFIXES = ("sosno", "sos")  # the NL writer passes them on, and AMPL's solvers make sets of them
_LARGEST_POWER = 64  # a higher one is left to Pyomo's floats, as its exact value could be huge


def _is_component(node: Any) -> bool:
    return hasattr(node, "is_expression_type")


def _members(block: Any, key: Any, value: Any) -> Iterator[tuple[Any, object]]:
    """Each single `Param` that an item of `parameters` means, with its range."""
    found = block.find_component(key) if isinstance(key, str) else key
    if found is None:
        raise unknown(key, [component.name for component in block.component_objects(pyomo.Param)])
    if getattr(found, "ctype", None) is not pyomo.Param and not isinstance(key, str):
        raise InputError(f"parameters: {excerpt(str(key))} is not a Param, nor the name of one")
    component = found.parent_component() if hasattr(found, "parent_component") else None
    if component is not None and component.ctype is not pyomo.Param:
        raise InputError(f"parameters: {excerpt(key)} is a {component.ctype.__name__}, and not a Param")
    if component is None or not component.mutable:
        raise InputError(
            f"parameters: Pyomo has replaced {excerpt(key if isinstance(key, str) else key.name)} by its value: "
            "declare the Param with mutable=True"
        )
    if found.model() is not block.model():
        raise InputError(f"parameters: {excerpt(found.name)} belongs to another model: give its name instead")
    if not found.is_indexed():
        yield found, value
    elif isinstance(value, Mapping):
        for index, span in value.items():
            if index not in found.index_set():
                raise InputError(f"parameters: {excerpt(found.name)} has no index {index!r}")
            yield found[index], span
    else:
        yield from ((member, value) for member in found.values())


class _Reader:
    """Multiplies expressions out, and remembers the variables that it has met."""

    def __init__(self, block: Any, given: Ranges) -> None:
        self.ranges: dict[str, Interval] = {}
        self.ranged: dict[int, str] = {}  # the id of a Param -> its name
        for key, value in given.items():
            for member, span in _members(block, key, value):
                present = pyomo.value(member, exception=False)
                centre = None if present is None or not math.isfinite(present) else to_rational(present, member.name)
                add_range(self.ranges, member.name, to_range(span, member.name, centre))
                self.ranged[id(member)] = member.name
        self.names: dict[int, str] = {}  # the id of a variable -> its name
        self.fixed: dict[str, fmpq] = {}
        self.where = ""
        self.walker = expr.StreamBasedExpressionVisitor(exitNode=self._combined)

    def form(self, expression: Any, where: str) -> Form:
        self.where = where
        form: Form = self.walker.walk_expression(expression)
        return form

    def limit(self, expression: Any, where: str, *, upper: bool) -> Form | None:
        """A side or a bound, or None where it is absent or infinite."""
        if expression is None:
            return None
        if not any(id(leaf) in self.ranged for leaf in _leaves(expression)):
            present = pyomo.value(expression, exception=False)
            if present is not None and to_side(present, where, upper=upper) is None:
                return None
        return self._settled(self.form(expression, where))

    def _settled(self, form: Form) -> Form:
        """The form with each fixed variable at its value."""
        return combination(
            (factor * self.fixed[x], {(None, p): ONE}) if x in self.fixed else (factor, {(x, p): ONE})
            for (x, p), factor in form.items()
        )

    def _value(self, node: Any) -> fmpq:
        try:
            value = pyomo.value(node, exception=False)
        except (ArithmeticError, ValueError):
            value = None
        if value is None:
            raise InputError(f"{self.where}: {excerpt(str(node))} has no value")
        return to_rational(value, self.where)

    def _leaf(self, node: Any) -> Form:
        if not _is_component(node):
            return forms.number(to_rational(node, self.where))
        if node.is_variable_type():
            if id(node) not in self.names:
                self.names[id(node)] = node.name
                if node.fixed:
                    self.fixed[node.name] = self._value(node)
            return {(self.names[id(node)], None): ONE}
        return {(None, self.ranged[id(node)]): ONE} if id(node) in self.ranged else forms.number(self._value(node))

    def _combined(self, node: Any, parts: list[Form]) -> Form:
        if not _is_component(node) or not node.is_expression_type():
            return self._leaf(node)
        if node.is_named_expression_type() or isinstance(node, expr.SumExpression):
            return forms.total(parts)
        if isinstance(node, expr.NegationExpression):
            return forms.negated(parts[0])
        try:
            if isinstance(node, expr.ProductExpression):
                return self._product(*parts)
            if isinstance(node, expr.DivisionExpression):
                return forms.quotient(parts[0], self._settled(parts[1]))
            return self._function(node, parts)
        except forms.NotLinear as reason:
            raise reason.error(self.where, node) from None

    def _product(self, left: Form, right: Form) -> Form:
        if forms.has_variables(left) and forms.has_variables(right):
            settled = self._settled(left)
            left, right = (left, self._settled(right)) if forms.has_variables(settled) else (settled, right)
        return forms.product(left, right)

    def _function(self, node: Any, parts: list[Form]) -> Form:
        values = [forms.value_of(self._settled(part)) for part in parts]
        if isinstance(node, expr.Expr_ifExpression) and values[0] is not None:
            return parts[1] if values[0] else parts[2]
        if isinstance(node, expr.PowExpression) and (power := values[1]) is not None and power.q == 1:
            if values[0] and abs(power) <= _LARGEST_POWER:
                return forms.number(to_rational(values[0] ** int(power.p), self.where))
            if 0 <= power <= 2:
                return reduce(self._product, [parts[0]] * int(power.p), forms.number(ONE))
            if power == -1:
                return forms.quotient(forms.number(ONE), self._settled(parts[0]))
        if any(value is None for value in values):
            raise forms.NotLinear
        return forms.number(self._value(node))


def _leaves(expression: Any) -> Iterator[Any]:
    waiting = [expression]
    while waiting:
        node = waiting.pop()
        if _is_component(node) and node.is_expression_type():
            waiting.extend(node.args)
        else:
            yield node


def _parts(block: Any) -> tuple[Any, list[Any], list[Any]]:
    """The objective or None, the constraints and the variables."""
    if not block.parent_component().is_constructed():
        raise InputError(f"the {_SOURCE} is abstract: pass what its create_instance() returns")
    for component in block.component_objects(active=True):
        if component.ctype.__name__ not in _UNDERSTOOD:
            raise not_linear(f"the {_SOURCE} has the {component.ctype.__name__} {component.name!r}")
        is_exported = component.ctype is pyomo.Suffix and component.export_enabled()
        if is_exported and component.local_name in _SOS_SUFFIXES and any(component.values()):
            raise not_linear(f"the {_SOURCE} has SOS constraints, by the Suffix {component.name!r}")
    objectives = list(block.component_data_objects(pyomo.Objective, active=True))
    if len(objectives) > 1:
        first, second = (objective.name for objective in objectives[:2])
        raise InputError(f"the {_SOURCE} has the active objectives {first!r} and {second!r}: deactivate all but one")
    constraints = list(block.component_data_objects(pyomo.Constraint, active=True))
    used = {
        id(leaf): leaf
        for expression in [*(objective.expr for objective in objectives), *(row.body for row in constraints)]
        for leaf in _leaves(expression)
        if _is_component(leaf) and leaf.is_variable_type()
    }
    declared = {id(v): v for v in block.component_data_objects(pyomo.Var) if id(v) in used}
    return next(iter(objectives), None), constraints, list((declared | used).values())


def _is_whole(variable: Any) -> bool:
    if variable.is_continuous():
        return False
    start = variable.domain.bounds()[0] if variable.is_integer() else None
    if not variable.is_integer() or (start is not None and start != int(start)):
        raise not_linear(f"the domain of the variable {variable.name!r} is neither an interval nor its integers")
    return True


def _limits(bound: Any, kind: Any) -> list[Any]:
    """Pyomo joins a variable's own bound and its domain's with `max` or `min`."""
    return list(bound.args) if isinstance(bound, kind) else [bound]


def model(block: Any, given: Ranges) -> Model:
    objective, constraints, members = _parts(block)
    reader = _Reader(block, given)
    costs = {} if objective is None else reader.form(objective.expr, "the objective")
    relations = []
    for name, row in zip(checked_names([row.name for row in constraints], "the Pyomo constraints"), constraints):
        where = f"constraint {name}"
        try:
            lower, upper = row.lower, row.upper
        except ValueError as error:  # Pyomo's refusal of a ranged row with a variable in a side
            raise InputError(f"{where}: {error}") from None
        sides = reader.limit(lower, where, upper=False), reader.limit(upper, where, upper=True)
        relations.append(Relation(name, reader.form(row.body, where), *sides))

    variables, taken = [], {relation.name for relation in relations}
    for name, member in zip(checked_names([member.name for member in members], "the Pyomo variables"), members):
        variable = Variable(name, NOTHING, reader.fixed.get(name), reader.fixed.get(name))
        ends = () if member.fixed else (("lower", expr.MaxExpression), ("upper", expr.MinExpression))
        for end, kind in ends:
            for bound in _limits(getattr(member, end), kind):
                if (limit := reader.limit(bound, f"the {end} bound of {name}", upper=end == "upper")) is None:
                    continue
                if (value := forms.value_of(limit)) is not None:
                    variable = forms.bounded(variable, *((None, value) if end == "upper" else (value, None)))
                else:  # bounds are certain, so one that a parameter moves is a row
                    sides = (None, limit) if end == "upper" else (limit, None)
                    relations.append(Relation(fresh_name(f"{name}_{end}", taken), {(name, None): ONE}, *sides))
                    taken.add(relations[-1].name)
        variables.append(variable)
    return forms.assembled(
        variables,
        costs,
        relations,
        reader.ranges,
        maximize=objective is not None and not objective.is_minimizing(),
        integers=[member.name for member in members if not member.fixed and _is_whole(member)],
        objective_name="objective" if objective is None else objective.name,
        name="" if block.name == "unknown" else block.name,
    )


class _Values(NamedTuple):
    """What a solver found, under the names of the variables and constraints."""

    point: dict[str, Any]
    duals: dict[str, Any]


def _loaded(block: Any) -> _Values:
    _, constraints, members = _parts(block)
    suffix = block.component("dual")
    duals = {row.name: suffix[row] for row in constraints if row in suffix} if isinstance(suffix, pyomo.Suffix) else {}
    return _Values({member.name: member.value for member in members}, duals)


def _reported(block: Any, status: Status | None, values: _Values, advice: str) -> Reported:
    _, constraints, members = _parts(block)
    point = [member.value if member.fixed else values.point.get(member.name) for member in members]
    rows = [row.name for row in constraints]
    reported = Reported(_SOURCE, status, [member.name for member in members], rows, point=point, advice=advice)
    if values.duals and all(member.fixed or member.is_continuous() for member in members):
        reported.duals = [values.duals.get(row) or 0 for row in rows]
    return reported


def answer(block: Any) -> Reported:
    """The model holds values and perhaps duals. The status is in the results that the solver returned."""
    advice = "solve it first, or pass the solver's results too, as in audit(model, results)"
    return _reported(block, None, _loaded(block), advice)


def _listed(results: Any, block: Any) -> _Values | None:
    """The values in a `SolverResults`, in which zeros may be left out. None if they have been moved into the model."""
    symbols = vars(results).get("_smap")
    if symbols is not None:  # solved with load_solutions=False
        named = {symbol: part.name for symbol, part in (symbols.aliases | symbols.bySymbol).items()}
    elif len(results.solution) and vars(results).get("_smap_id") is None:  # stored from a model, or read from a file
        label = pyomo.ComponentUID if results.solution(0)._cuid else str
        named = {label(part): part.name for parts in _parts(block)[1:] for part in parts}
    else:
        return None
    if not len(results.solution):
        return _Values({}, {})
    variables, constraints = results.solution(0).variable, results.solution(0).constraint
    point = {name: variables[symbol].get("Value", 0) for symbol, name in named.items() if symbol in variables}
    duals: dict[str, Any] = {}
    for symbol, entry in constraints.items():
        if symbol in named and "Dual" in entry:  # a ranged row may have been written as two
            duals[named[symbol]] = duals.get(named[symbol], 0) + entry["Dual"]
    return _Values(dict.fromkeys(named.values(), 0) | point, duals)


def _fetched(results: Any) -> _Values | None:
    """The values behind the `Results` of the newer interfaces. None once the solver has gone on to something else."""
    loader = results.solution_loader
    try:
        point = loader.get_vars() if hasattr(loader, "get_vars") else loader.get_primals()
    except (RuntimeError, PyomoException):
        return None
    try:
        duals = loader.get_duals()
    except (RuntimeError, PyomoException):
        duals = {}
    return _Values(*({part.name: value for part, value in found.items()} for found in (point, duals)))


def result_answer(results: Any, block: Any) -> Reported:
    """Results hold the status, and the point unless it has been moved into the model. That is `block`, or unknown."""
    is_new = hasattr(results, "solution_loader")
    name = getattr((results if is_new else results.solver).termination_condition, "name", "")
    solver = getattr(results, "solver_name", None) if is_new else results.solver.name
    status = said_unbounded(solver) if name == "unbounded" else _STATUSES.get(name, "unknown")
    if status in NO_OPTIMUM:
        return Reported("Pyomo result", status)
    if block is None:
        raise unsolved("Pyomo result", "its point is in the model, so pass the model")
    values = _fetched(results) if is_new else _listed(results, block)
    advice = "solve it again"
    if status == "unknown":
        advice = f"the solver stopped without a point, and its condition is {name!r}"
    reported = _reported(block, status, values or _loaded(block), advice)
    if is_new and values is None:
        reported.doubt = "its results hold no point any more, and the model's values may be others. Solve it again"
    return reported
