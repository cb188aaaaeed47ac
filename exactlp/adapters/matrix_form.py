"""The model of a library that holds columns, rows and their numbers, and no expressions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from exactlp.adapters.arrays import Terms, sparse
from exactlp.adapters.given_names import fresh_name
from exactlp.adapters.values import to_bound, to_equation_side, to_interval, to_rational, to_side
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE


class HeldColumn(NamedTuple):
    """The numbers are the library's own. A bound may be None or infinite."""

    name: str
    cost: Any
    lower: Any
    upper: Any
    integer: bool = False


class MatrixRow(NamedTuple):
    name: str
    terms: Iterable[tuple[int, Any]]  # (place of a column, coefficient); a column that is repeated has the sum
    lower: Any
    upper: Any


def sided(name: str, terms: Iterable[tuple[int, Any]], sense: str, rhs: Any) -> MatrixRow:
    """`sense` begins with <, > or =."""
    return MatrixRow(name, terms, None if sense[0] == "<" else rhs, None if sense[0] == ">" else rhs)


def matrix_model(
    columns: Sequence[HeldColumn],
    rows: Iterable[MatrixRow],
    *,
    maximize: bool,
    constant: object = 0,
    name: str = "",
    objective_name: str = "objective",
    infinity: float | None = None,
) -> Model:
    """Names must be unique. A bound or side of the magnitude `infinity` is none, and every smaller one is finite.
    A library without such a number of its own gets the rule of `to_side`."""
    known: dict[float, Interval] = {}  # most entries of a large model repeat

    def limit(value: Any, what: str) -> Any:
        if infinity is None or not isinstance(value, float):
            return value
        return math.copysign(math.inf, value) if abs(value) >= infinity else to_rational(value, what)

    def entry(value: Any, j: int, row: str) -> Interval:
        if isinstance(value, float) and value in known:
            return known[value]
        found = to_interval(value, f"the coefficient of {columns[j].name} in {row}")
        return known.setdefault(value, found) if isinstance(value, float) else found

    def variable(column: HeldColumn) -> Variable:
        lower, upper = f"the lower bound of {column.name}", f"the upper bound of {column.name}"
        return Variable(
            column.name,
            to_interval(column.cost, f"the cost of {column.name}"),
            to_bound(limit(column.lower, lower), lower, upper=False),
            to_bound(limit(column.upper, upper), upper, upper=True),
        )

    def row(held: MatrixRow) -> Row:
        terms: Terms = {}
        for j, value in held.terms:
            found = entry(value, j, held.name)
            terms[j] = terms[j].plus(ONE, found) if j in terms else found
        terms, what = sparse(sorted(terms.items())), f"the right-hand side of {held.name}"
        lower, upper = limit(held.lower, what), limit(held.upper, what)
        if lower is not None and lower == upper:
            side = to_equation_side(lower, what)
            return Row(held.name, terms, side, side)
        return Row(held.name, terms, to_side(lower, what, upper=False), to_side(upper, what, upper=True))

    variables, converted = tuple(map(variable, columns)), tuple(map(row, rows))
    return Model(
        variables,
        converted,
        maximize=maximize,
        constant=to_rational(constant, "the objective's constant"),
        objective_name=fresh_name(objective_name, {row.name for row in converted}),
        name=name,
        integers=frozenset(j for j, column in enumerate(columns) if column.integer),
    )
