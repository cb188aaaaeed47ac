"""Expressions that are linear in the variables and in the parameters, and the model that they make.

The modelling libraries hold trees of expressions. Each adapter multiplies its trees out into forms, in rationals.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactlp.adapters.arrays import sparse
from exactlp.adapters.given_names import fresh_name
from exactlp.adapters.parameters import kept
from exactlp.errors import InputError
from exactlp.formats.messages import warn
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Parameter, Row, Variable
from exactlp.model.rational import ONE, ZERO, excerpt
from exactlp.model.vectors import combination

# (variable, parameter) -> factor, which is not zero. None stands for 1, so the constant term is at (None, None).
Form = dict[tuple[str | None, str | None], fmpq]


class NotLinear(Exception):
    """An operation leaves the forms. The words follow the expression, which only the caller can show."""

    def error(self, where: str, expression: object) -> InputError:
        return InputError(f"{where}: {excerpt(str(expression))} {self.args[0] if self.args else 'is not linear'}")


def number(value: fmpq) -> Form:
    return {(None, None): value} if value else {}


def value_of(form: Form) -> fmpq | None:
    """The form's value, if it has neither variables nor parameters."""
    return None if len(form) > ((None, None) in form) else form.get((None, None), ZERO)


def has_variables(form: Form) -> bool:
    return any(variable for variable, _ in form)


def total(forms: Iterable[Form]) -> Form:
    return combination((ONE, form) for form in forms)


def negated(form: Form) -> Form:
    return {key: -value for key, value in form.items()}


def difference(left: Form, right: Form) -> Form:
    return combination([(ONE, left), (-ONE, right)])


def product(left: Form, right: Form) -> Form:
    terms: Form = {}
    for (x, p), a in left.items():
        for (y, q), b in right.items():
            if x and y:
                raise NotLinear
            if p and q:
                raise NotLinear(f"is not linear: it is a product of the parameters {p} and {q}")
            key = x or y, p or q
            terms[key] = terms.get(key, ZERO) + a * b
    return {key: value for key, value in terms.items() if value}


def quotient(top: Form, bottom: Form) -> Form:
    divisor = value_of(bottom)
    if divisor is None:
        if has_variables(bottom):
            raise NotLinear
        raise NotLinear("is not linear: it divides by a parameter, so make the reciprocal the parameter")
    if not divisor:
        raise NotLinear("divides by zero")
    return {key: value / divisor for key, value in top.items()}


class Relation(NamedTuple):
    """lower <= body <= upper. The sides have no variables, and None is no side."""

    name: str
    body: Form
    lower: Form | None
    upper: Form | None


def compared(name: str, left: Form, sense: str, right: Form) -> Relation:
    """`sense` is <=, >= or ==. Where only the right has variables, the relation is turned round."""
    if not has_variables(left) and has_variables(right):
        left, right, sense = right, left, {"<=": ">=", ">=": "<=", "==": "=="}[sense]
    return Relation(name, difference(left, right), None if sense == "<=" else {}, None if sense == ">=" else {})


def as_bounds(relation: Relation) -> tuple[str, fmpq | None, fmpq | None] | None:
    """The variable and its bounds, if the relation is an inequality on one variable without parameters."""
    terms = [(key, factor) for key, factor in relation.body.items() if key != (None, None)]
    if len(terms) != 1 or (relation.lower is not None and relation.upper is not None):
        return None
    (variable, parameter), factor = terms[0]
    side = value_of(relation.lower or relation.upper or {})
    if variable is None or parameter is not None or side is None:
        return None
    bound = (side - relation.body.get((None, None), ZERO)) / factor
    return (variable, bound, None) if (relation.upper is None) == (factor > 0) else (variable, None, bound)


def bounded(variable: Variable, lower: fmpq | None, upper: fmpq | None) -> Variable:
    """The variable under these bounds, besides its own."""
    return variable._replace(
        lower=max((bound for bound in (variable.lower, lower) if bound is not None), default=None),
        upper=min((bound for bound in (variable.upper, upper) if bound is not None), default=None),
    )


class _Entries(NamedTuple):
    """A form by entry: under each variable's name its coefficient, and under None the constant term."""

    values: dict[str | None, Interval]
    slopes: dict[tuple[str | None, str], fmpq]

    @property
    def constant(self) -> Interval:
        return self.values.get(None, NOTHING)


def _entries(form: Form, intervals: Mapping[str, Interval]) -> _Entries:
    entries = _Entries({}, {})
    for (variable, symbol), factor in form.items():
        if symbol is None or symbol in intervals:
            span = Interval(ONE, ONE) if symbol is None else intervals[symbol]
            entries.values[variable] = entries.values.get(variable, NOTHING).plus(factor, span)
        else:
            entries.slopes[variable, symbol] = factor
    return entries


def _without_constants(relations: Sequence[Relation]) -> Iterator[Relation]:
    """Move each body's constant to the sides. Sides that agree only where the parameters are 0 get a row each,
    as one row would pass for an equation."""
    taken = {relation.name for relation in relations}
    for name, body, *sides in relations:
        constant = {key: factor for key, factor in body.items() if key[0] is None}
        body = {key: factor for key, factor in body.items() if key[0] is not None}
        lower, upper = (None if side is None else difference(side, constant) for side in sides)
        if lower is None or upper is None or lower == upper or (None, None) in difference(lower, upper):
            yield Relation(name, body, lower, upper)
        else:
            yield Relation(fresh_name(f"{name}_lower", taken), body, lower, None)
            yield Relation(fresh_name(f"{name}_upper", taken), body, None, upper)


def assembled(
    variables: Sequence[Variable],
    objective: Form,
    relations: Sequence[Relation],
    ranges: Mapping[str, Interval],
    *,
    intervals: Mapping[str, Interval] | None = None,
    maximize: bool = False,
    integers: Iterable[str] = (),
    objective_name: str = "objective",
    name: str = "",
) -> Model:
    """The model of these forms. The symbols in `ranges` become its parameters; those in `intervals` just vanish
    into the entries that they stand in."""
    index = {variable.name: j for j, variable in enumerate(variables)}
    parameters = {symbol: Parameter(symbol, span, {}, {}, {}, {}) for symbol, span in ranges.items()}
    independent = intervals or {}

    costs = _entries(objective, independent)
    if not costs.constant.certain:
        raise InputError(f"the objective's constant: one number is needed, not the interval {costs.constant}")
    constant = costs.constant.lo
    for (variable, symbol), slope in costs.slopes.items():
        if variable is None:
            constant += slope * ranges[symbol].mid
        else:
            parameters[symbol].cost[index[variable]] = slope
    if moving := [symbol for variable, symbol in costs.slopes if variable is None and not ranges[symbol].certain]:
        warn(
            f"the objective's constant is taken at the middle of the range of {excerpt(moving[0])}: "
            "a constant changes neither the best plan nor any regret"
        )

    rows: list[Row] = []
    for i, relation in enumerate(_without_constants(relations)):
        body = _entries(relation.body, independent)
        for (variable, symbol), slope in body.slopes.items():
            parameters[symbol].matrix.setdefault(i, {})[index[str(variable)]] = slope
        lower, upper = (None if side is None else _entries(side, independent) for side in relation[2:])
        for (_, symbol), slope in lower.slopes.items() if lower else ():
            parameters[symbol].lower[i] = slope
        for (_, symbol), slope in upper.slopes.items() if upper else ():
            parameters[symbol].upper[i] = slope
        terms = sparse(sorted((index[str(variable)], entry) for variable, entry in body.values.items()))
        rows.append(Row(relation.name, terms, lower.constant if lower else None, upper.constant if upper else None))

    model = Model(
        tuple(variable._replace(cost=costs.values.get(variable.name, NOTHING)) for variable in variables),
        tuple(rows),
        maximize=maximize,
        constant=constant,
        objective_name=fresh_name(objective_name, {row.name for row in rows}),
        name=name,
        integers=frozenset(index[variable] for variable in integers),
    )
    return kept(model, list(parameters.values()), quiet={symbol for _, symbol in costs.slopes})
