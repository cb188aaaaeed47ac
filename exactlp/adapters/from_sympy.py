"""A model from a SymPy objective and relations.

Each expression is multiplied out here, in rationals, since SymPy's own `expand` would round where there are Floats.
A symbol that has a range is a parameter. One that has an interval becomes that interval where it stands in one entry.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

import sympy

from exactlp.adapters import forms
from exactlp.adapters.arrays import to_items
from exactlp.adapters.forms import Form, Relation
from exactlp.adapters.given_names import checked_names, fresh_name
from exactlp.adapters.parameters import add_range, checked_ranges, to_range
from exactlp.adapters.values import not_linear, to_interval, to_rational, to_side
from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Variable
from exactlp.model.rational import ONE, ZERO, excerpt


class _Reader:
    """Remembers the symbols that it has met."""

    def __init__(self, intervals: Mapping[Any, object], parameters: Mapping[Any, object]) -> None:
        names = checked_names([str(symbol) for symbol in intervals], "intervals")
        self.intervals = {name: to_interval(v, f"intervals[{name}]") for name, v in zip(names, intervals.values())}
        self.spans = dict(self.intervals)
        for symbol, value in parameters.items():
            add_range(self.spans, str(symbol), to_range(value, str(symbol)))
        self.symbols: dict[str, Any] = {}

    def form(self, expression: Any, where: str) -> Form:
        if not isinstance(expression, sympy.Basic):
            return forms.number(to_rational(expression, where))
        if isinstance(expression, sympy.Symbol | sympy.Indexed):
            name = str(expression)
            if self.symbols.setdefault(name, expression) != expression:
                raise InputError(f"{where}: two different symbols are named {excerpt(name)}")
            if name not in self.spans:
                return {(name, None): ONE}
            return forms.number(self.spans[name].lo) if self.spans[name].certain else {(None, name): ONE}
        if isinstance(expression, sympy.AccumBounds):  # an interval written in place is a symbol of its own
            name = f"{expression} #{len(self.spans) + 1}"
            self.spans[name] = self.intervals[name] = to_interval(expression, where)
            self.symbols[name] = expression
            return {(None, name): ONE}
        try:
            if isinstance(expression, sympy.Add):
                return forms.total(self.form(term, where) for term in expression.args)
            if isinstance(expression, sympy.Mul):
                return reduce(forms.product, (self.form(factor, where) for factor in expression.args))
            if isinstance(expression, sympy.Pow) and expression.free_symbols and expression.exp in (-1, 2):
                base = self.form(expression.base, where)
                return forms.product(base, base) if expression.exp == 2 else forms.quotient(forms.number(ONE), base)
            if expression.free_symbols:
                raise forms.NotLinear
        except forms.NotLinear as reason:
            raise reason.error(where, expression) from None
        return forms.number(to_rational(expression, where))

    def relation(self, relation: Any, name: str) -> Relation:
        where = f"constraint {name}"
        _refuse_unless_closed(relation, where)
        sides = [relation.lhs, relation.rhs]
        for k, side in enumerate(sides):
            is_upper = (relation.rel_op == "<=") == (k == 1)
            if side.is_Number and relation.rel_op != "==" and to_side(side, where, upper=is_upper) is None:
                return Relation(name, self.form(sides[1 - k], where), None, None)
        return forms.compared(name, self.form(sides[0], where), relation.rel_op, self.form(sides[1], where))

    def independent(self, objective: Form, relations: list[Relation]) -> dict[str, Interval]:
        """Those of `intervals` that stand in one entry. The others are parameters, if that leaves their meaning."""
        uses: dict[str, list[tuple[str | None, str]]] = {name: [] for name in self.intervals}
        for where, form in [("the objective", objective), *((f"constraint {r.name}", r.body) for r in relations)]:
            for variable, symbol in form:
                if symbol in uses:
                    uses[symbol].append((variable, where))
        for symbol, places in uses.items():
            in_side = any(variable is None and where != "the objective" for variable, where in places)
            if len(places) > 1 and (in_side or isinstance(self.symbols[symbol], sympy.AccumBounds)):
                first, second = (
                    f"the coefficient of {x} in {where}" if x else f"the constant of {where}"
                    for x, where in sorted(places, key=lambda place: place[0] is not None)[:2]
                )
                raise InputError(
                    f"{self.symbols[symbol]} is in {first} and in {second}, but intervals vary independently: to tie "
                    "entries, give a symbol a range in parameters=, and the plan must then suit its every value"
                )
        return {symbol: self.intervals[symbol] for symbol, places in uses.items() if len(places) <= 1}


def _refuse_unless_closed(relation: Any, where: str) -> None:
    if isinstance(relation, bool):
        raise InputError(f"{where} is Python's {relation}: write an equation as sympy.Eq(left, right), not with ==")
    if relation is sympy.false:
        raise InputError(f"{where} was already simplified to False by SymPy, from the assumptions on its symbols")
    if isinstance(relation, sympy.StrictLessThan | sympy.StrictGreaterThan | sympy.Unequality):
        raise InputError(f"{where}: {excerpt(str(relation))} is strict: use <=, >= or Eq")
    if not isinstance(relation, sympy.LessThan | sympy.GreaterThan | sympy.Equality):
        raise InputError(f"{where}: one SymPy relation is needed, made with <=, >= or Eq")


def _variable(name: str, symbol: Any) -> Variable:
    if symbol.is_integer:
        raise not_linear(f"the variable {name!r} is integer")
    if symbol.is_zero is False:
        raise InputError(
            f"the variable {name!r} cannot be zero, which is strict: declare it nonnegative or nonpositive"
        )
    return Variable(name, NOTHING, ZERO if symbol.is_nonnegative else None, ZERO if symbol.is_nonpositive else None)


def _natural(name: str) -> list[tuple[int, str]]:
    """A key that puts x2 before x10."""
    return [(len(part) if k % 2 else 0, part) for k, part in enumerate(re.split(r"([0-9]+)", name))]


def sympy_model(
    objective: object, constraints: Any, *, maximize: bool = False, intervals: object = None, parameters: object = None
) -> Model:
    """In a list, a certain inequality on one variable becomes a bound. A named relation always stays a row."""
    if intervals is not None and not isinstance(intervals, Mapping):
        raise InputError("intervals: a mapping from symbols to intervals is needed")
    named = isinstance(constraints, Mapping)
    if named:
        given = dict(zip(checked_names(list(constraints), "constraints"), constraints.values()))
    else:
        given = {f"r{i + 1}": relation for i, relation in enumerate(to_items(constraints, "constraints"))}
    reader = _Reader(intervals or {}, checked_ranges(parameters))
    costs = reader.form(objective, "the objective")
    # SymPy turns x >= 0 into true where x is declared nonnegative.
    stated = [reader.relation(relation, name) for name, relation in given.items() if relation is not sympy.true]
    for name in reader.spans:
        if name not in reader.symbols:  # a misspelt name would leave its symbol a variable
            what = "intervals" if name in reader.intervals else "parameters"
            raise InputError(f"{what}: the symbol {excerpt(name)} is not in the problem{suggest(name, reader.symbols)}")

    names = checked_names(sorted(reader.symbols.keys() - reader.spans.keys(), key=_natural), "the symbols")
    variables = {name: _variable(name, reader.symbols[name]) for name in names}
    relations = []
    for relation in stated:
        if not named and (bounds := forms.as_bounds(relation)):
            variables[bounds[0]] = forms.bounded(variables[bounds[0]], *bounds[1:])
        else:
            relations.append(relation)
    independent = reader.independent(costs, relations)
    ranges = {name: span for name, span in reader.spans.items() if name not in independent and not span.certain}
    model = forms.assembled(
        list(variables.values()), costs, relations, ranges, intervals=independent, maximize=bool(maximize)
    )
    return replace(model, objective_name=fresh_name("objective", given))
