"""A model from a SymPy objective and relations.

Each expression is multiplied out here, in rationals, since SymPy's own `expand` would round where there are Floats.
A *parameter* is a symbol that stands for an interval. An entry is a number plus multiples of parameters.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import sympy
from flint import fmpq

from exactlp.adapters.arrays import sparse, to_items
from exactlp.adapters.given_names import checked_names, fresh_name
from exactlp.adapters.values import to_equation_side, to_interval, to_rational, to_side
from exactlp.errors import InputError
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO, excerpt

# (variable, parameter) -> factor. None stands for 1, so the constant term is at (None, None).
Form = dict[tuple[str | None, str | None], fmpq]

_NOTHING = Interval.exactly(ZERO)


def _add(total: Form, form: Form, factor: fmpq = ONE) -> Form:
    for key, value in form.items():
        total[key] = total.get(key, ZERO) + factor * value
    return total


class _Reader:
    """Remembers the symbols that it has met, and where each parameter is used."""

    def __init__(self, intervals: Mapping[Any, object]) -> None:
        names = checked_names([str(symbol) for symbol in intervals], "intervals")
        self.parameters = {name: to_interval(v, f"intervals[{name}]") for name, v in zip(names, intervals.values())}
        self.symbols: dict[str, Any] = {}
        self.uses: dict[str, str] = {}

    def form(self, expression: Any, where: str) -> Form:
        if not isinstance(expression, sympy.Basic):
            return {(None, None): to_rational(expression, where)}
        if isinstance(expression, sympy.Symbol | sympy.Indexed):
            name = str(expression)
            if self.symbols.setdefault(name, expression) != expression:
                raise InputError(f"{where}: two different symbols are named {excerpt(name)}")
            return {(None, name) if name in self.parameters else (name, None): ONE}
        if isinstance(expression, sympy.AccumBounds):  # an interval written in place is a parameter of its own
            name = f"{expression} #{len(self.parameters) + 1}"
            self.parameters[name] = to_interval(expression, where)
            self.symbols[name] = expression
            return {(None, name): ONE}
        if isinstance(expression, sympy.Add):
            total: Form = {}
            for term in expression.args:
                _add(total, self.form(term, where))
            return total
        if isinstance(expression, sympy.Mul):
            product: Form = {(None, None): ONE}
            for factor in expression.args:
                product = self._times(product, self.form(factor, where), expression, where)
            return product
        if expression.free_symbols:
            raise InputError(f"{where}: {excerpt(str(expression))} is not linear")
        return {(None, None): to_rational(expression, where)}

    @staticmethod
    def _times(left: Form, right: Form, expression: Any, where: str) -> Form:
        product: Form = {}
        for (x, p), a in left.items():
            for (y, q), b in right.items():
                if (x and y) or (p and q):
                    raise InputError(f"{where}: {excerpt(str(expression))} is not linear")
                _add(product, {(x or y, p or q): a * b})
        return product

    def entries(self, form: Form, where: str) -> dict[str | None, Interval]:
        """The exact range of each variable's coefficient, and under None that of the constant term."""
        entries: dict[str | None, Interval] = {}
        for (variable, parameter), factor in form.items():
            values = Interval.exactly(ONE) if parameter is None else self.parameters[parameter]
            if parameter is not None and factor and not values.certain:
                place = f"the coefficient of {variable} in {where}" if variable else f"the constant of {where}"
                if self.uses.setdefault(parameter, place) != place:
                    raise InputError(
                        f"the parameter {self.symbols[parameter]} is in {self.uses[parameter]} and in {place}, "
                        "but entries vary independently: give each its own parameter"
                    )
            lo, hi = sorted(factor * end for end in values)
            before = entries.get(variable, _NOTHING)
            entries[variable] = to_interval((before.lo + lo, before.hi + hi), where)
        return entries

    def relation(self, relation: Any, name: str) -> tuple[dict[str | None, Interval], Interval | None, Interval | None]:
        """The coefficients, the lower side and the upper side."""
        where = f"constraint {name}"
        _refuse_unless_closed(relation, where)
        left, right, sense = self.form(relation.lhs, where), self.form(relation.rhs, where), relation.rel_op
        if not any(variable for variable, _ in left):
            left, right, sense = right, left, {"<=": ">=", ">=": "<=", "==": "=="}[sense]
        entries = self.entries(_add(left, right, -ONE), where)
        side = -entries.pop(None, _NOTHING)
        if sense == "==":
            return entries, to_equation_side(side, where), side
        if sense == "<=":
            return entries, None, to_side(side, where, upper=True)
        return entries, to_side(side, where, upper=False), None


def _refuse_unless_closed(relation: Any, where: str) -> None:
    if isinstance(relation, bool):
        raise InputError(f"{where} is Python's {relation}: write an equation as sympy.Eq(left, right), not with ==")
    if relation is sympy.false:
        raise InputError(f"{where} was already simplified to False by SymPy, from the assumptions on its symbols")
    if isinstance(relation, sympy.StrictLessThan | sympy.StrictGreaterThan | sympy.Unequality):
        raise InputError(f"{where}: {excerpt(str(relation))} is strict: use <=, >= or Eq")
    if not isinstance(relation, sympy.LessThan | sympy.GreaterThan | sympy.Equality):
        raise InputError(f"{where}: one SymPy relation is needed, made with <=, >= or Eq")


def _variable(name: str, symbol: Any, cost: Interval) -> Variable:
    if symbol.is_integer:
        raise InputError(f"the variable {name!r} is integer, and only linear programs are supported")
    if symbol.is_zero is False:
        raise InputError(
            f"the variable {name!r} cannot be zero, which is strict: declare it nonnegative or nonpositive"
        )
    return Variable(name, cost, ZERO if symbol.is_nonnegative else None, ZERO if symbol.is_nonpositive else None)


def _bounded(variable: Variable, entry: Interval, lower: Interval | None, upper: Interval | None) -> Variable:
    """The variable under `lower <= entry·variable <= upper`, all of them certain."""
    low, high = (None if side is None else side.lo / entry.lo for side in (lower, upper))
    if entry.lo < 0:
        low, high = high, low
    return variable._replace(
        lower=max((bound for bound in (variable.lower, low) if bound is not None), default=None),
        upper=min((bound for bound in (variable.upper, high) if bound is not None), default=None),
    )


def _natural(name: str) -> list[tuple[int, str]]:
    """A key that puts x2 before x10."""
    return [(len(part) if k % 2 else 0, part) for k, part in enumerate(re.split(r"([0-9]+)", name))]


def sympy_model(objective: object, constraints: Any, *, maximize: bool = False, intervals: object = None) -> Model:
    """In a list, a certain inequality on one variable becomes a bound. A named relation always stays a row."""
    if intervals is not None and not isinstance(intervals, Mapping):
        raise InputError("intervals: a mapping from symbols to intervals is needed")
    named = isinstance(constraints, Mapping)
    if named:
        relations = dict(zip(checked_names(list(constraints), "constraints"), constraints.values()))
    else:
        relations = {f"r{i + 1}": relation for i, relation in enumerate(to_items(constraints, "constraints"))}
    reader = _Reader(intervals or {})
    costs = reader.entries(reader.form(objective, "the objective"), "the objective")
    # SymPy turns x >= 0 into true where x is declared nonnegative.
    stated = {name: reader.relation(each, name) for name, each in relations.items() if each is not sympy.true}
    for name in reader.parameters:
        if name not in reader.symbols:
            raise InputError(f"intervals: the symbol {excerpt(name)} is not in the problem")

    names = checked_names(sorted(reader.symbols.keys() - reader.parameters.keys(), key=_natural), "the symbols")
    index = {name: j for j, name in enumerate(names)}
    variables = [_variable(name, reader.symbols[name], costs.get(name, _NOTHING)) for name in names]
    rows = []
    for name, (entries, lower, upper) in stated.items():
        terms = sparse(sorted((index[variable], entry) for variable, entry in entries.items() if variable))
        row = Row(name, terms, lower, upper)
        certain = all(entry is None or entry.certain for entry in (lower, upper, *terms.values()))
        if not named and len(terms) == 1 and certain and not row.is_equation:
            ((j, entry),) = terms.items()
            variables[j] = _bounded(variables[j], entry, lower, upper)
        else:
            rows.append(row)
    return Model(
        tuple(variables),
        tuple(rows),
        maximize=bool(maximize),
        constant=to_rational(costs.get(None, _NOTHING), "the objective's constant"),
        objective_name=fresh_name("objective", relations),
    )
