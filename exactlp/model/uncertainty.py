"""Turning an ordinary model into an interval one, and into the model that a floating-point solver sees."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Row, Variable
from exactlp.model.rational import approx_float, approx_text, exact_double, excerpt, parse_rational

MAX_PARAMETERS = 100_000

Change = Callable[[Interval], Interval]


def too_many_parameters() -> str:
    return f"the model has more than {MAX_PARAMETERS:,} parameters, which is the limit"


class Width(NamedTuple):
    """The radius to give a number: `amount` itself, or, if relative, `amount` times its magnitude (5% is 1/20)."""

    amount: fmpq
    relative: bool

    def around(self, value: fmpq) -> Interval:
        radius = self.amount * abs(value) if self.relative else self.amount
        return Interval(value - radius, value + radius) if radius else Interval.exactly(value)


def parse_width(text: str, what: str) -> Width:
    """Read `5%` or `0.01`. `what` names the flag in messages."""
    number = text.strip().removeprefix("\N{PLUS-MINUS SIGN}")
    relative = number.endswith("%")
    try:
        amount = parse_rational(number.removesuffix("%"))
    except InputError as error:
        raise InputError(f"{what} takes a width such as 5% or 0.01, but {error.cause}") from None
    if amount < 0:
        raise InputError(f"{what} takes a width that is not negative, such as 5% or 0.01, and not {excerpt(text)}")
    return Width(amount / 100 if relative else amount, relative)


def _once_a_value(change: Callable[[fmpq], Interval], uncertain: Change = lambda entry: entry) -> Change:
    """Apply `change` once to each certain value. The entries must outlive the result, which knows them by `id`."""
    by_identity: dict[int, Interval] = {}
    by_value: dict[tuple[int, int], Interval] = {}  # an fmpq hashes through Fraction, which is slow

    def changed(entry: Interval) -> Interval:
        known = by_identity.get(id(entry))
        if known is None:
            if entry.certain:
                key = int(entry.lo.p), int(entry.lo.q)
                known = by_value.get(key) or by_value.setdefault(key, change(entry.lo))
            else:
                known = uncertain(entry)
            by_identity[id(entry)] = known
        return known

    return changed


def _with_sides(row: Row, change: Change) -> Row:
    return row._replace(lower=row.lower and change(row.lower), upper=row.upper and change(row.upper))


def widen(
    model: Model,
    *,
    cost: Width | None = None,
    matrix: Width | None = None,
    rhs: Width | Literal["free"] | None = None,
    keep_integers: bool = False,
) -> Model:
    """Give a width to the entries that are not intervals yet.

    Zeros of the matrix stay zero, and with `keep_integers` its other whole numbers stay too. An absolute width does
    widen zero costs and zero sides. `rhs="free"` only marks every row in `free_rhs`, as those sides depend on a point.

    An entry with slopes counts as its value at the parameters' midpoints, and keeps its slopes.
    """
    if model.parameters and (cost or matrix or rhs):
        wide_centre = widen(model.at_centre(), cost=cost, matrix=matrix, rhs=rhs, keep_integers=keep_integers)
        back = replace(wide_centre, parameters=model.parameters).at([-p.range.mid for p in model.parameters])
        return replace(back, parameters=model.parameters)
    variables, rows, free_rhs, origin = model.variables, model.rows, model.free_rhs, model.origin
    if cost is not None:
        wide = _once_a_value(cost.around)
        variables = tuple(variable._replace(cost=wide(variable.cost)) for variable in model.variables)
    if matrix is not None:
        wide = _once_a_value(lambda a: Interval.exactly(a) if keep_integers and a.q == 1 else matrix.around(a))
        rows = tuple(row._replace(terms={j: wide(entry) for j, entry in row.terms.items()}) for row in model.rows)
    if isinstance(rhs, Width):
        wide = _once_a_value(rhs.around)
        rows = tuple(_with_sides(row, wide) for row in rows)
        origin = origin._replace(rhs_share=rhs.amount) if rhs.relative else origin
    elif rhs == "free":
        free_rhs = frozenset(range(len(rows)))
    return replace(model, variables=variables, rows=rows, free_rhs=free_rhs, origin=origin)


def _nearest_double(value: fmpq) -> fmpq:
    double = approx_float(value)
    if math.isinf(double):
        raise InputError(f"the model's number {approx_text(value)} is too large for a double")
    return exact_double(double)


def as_doubles(model: Model) -> Model:
    """The model with every number replaced by the exact value of the nearest double."""
    rounded = _once_a_value(
        lambda value: Interval.exactly(_nearest_double(value)),
        lambda entry: Interval(_nearest_double(entry.lo), _nearest_double(entry.hi)),
    )

    def variable(old: Variable) -> Variable:
        lower, upper = (bound and _nearest_double(bound) for bound in (old.lower, old.upper))
        return old._replace(cost=rounded(old.cost), lower=lower, upper=upper)

    def row(old: Row) -> Row:
        entries = ((j, rounded(entry)) for j, entry in old.terms.items())
        return _with_sides(old, rounded)._replace(terms={j: entry for j, entry in entries if entry.lo or entry.hi})

    def slopes(old: dict[int, fmpq]) -> dict[int, fmpq]:
        return {k: double for k, slope in old.items() if (double := _nearest_double(slope))}

    def parameter(old: Parameter) -> Parameter:
        matrix = {i: line for i, exact in old.matrix.items() if (line := slopes(exact))}
        return Parameter(old.name, rounded(old.range), slopes(old.cost), matrix, slopes(old.lower), slopes(old.upper))

    return replace(
        model,
        parameters=tuple(map(parameter, model.parameters)),
        variables=tuple(map(variable, model.variables)),
        rows=tuple(map(row, model.rows)),
        constant=_nearest_double(model.constant),
        origin=model.origin._replace(rounding=None),  # the solver read these very numbers
    )
