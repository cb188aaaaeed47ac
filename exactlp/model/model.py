"""The linear program in general form, with interval data, exactly as its author stated it.

    minimise or maximise  cost·x + constant
    subject to            row.lower <= row.terms·x <= row.upper    for each row
                          variable.lower <= x_j <= variable.upper  for each variable

Costs and matrix entries are chosen against the plan, anywhere in their intervals. The sides of the rows are then
chosen in the plan's favour. Nothing is rewritten to a standard form, since splitting an equation or a free
variable would make two independent copies of one uncertain number.

A parameter p adds slope·p to some costs, entries and sides. It is chosen against the plan, in sides too. The
variables and rows hold what the entries are at p = 0, so they describe the problem only together with `parameters`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from exactlp.model.box import Box
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.rational import ZERO
from exactlp.model.rounding import Rounding
from exactlp.model.vectors import dot, inner

Point = Sequence[fmpq]  # one value for each variable, in the model's order


class Variable(NamedTuple):
    name: str
    cost: Interval
    lower: fmpq | None = ZERO  # None is minus infinity; a bound is always certain
    upper: fmpq | None = None  # None is plus infinity; under `lower`, it makes the model infeasible


class Row(NamedTuple):
    name: str
    terms: dict[int, Interval]  # index of a variable -> coefficient; a certain zero is left out
    lower: Interval | None  # None where the row has no such side
    upper: Interval | None  # equal to `lower` in an equation
    free_lower: bool = False  # this side is the row's own range at one point: see `ranges.free_sides`
    free_upper: bool = False

    @property
    def is_equation(self) -> bool:
        return self.lower is not None and self.lower == self.upper


class Parameter(NamedTuple):
    """One uncertain quantity, and its slope in each entry that it moves. A slope of zero is left out."""

    name: str
    range: Interval
    cost: dict[int, fmpq]  # variable -> slope
    matrix: dict[int, dict[int, fmpq]]  # row -> variable -> slope; the row's `terms` need not have that variable
    lower: dict[int, fmpq]  # row -> slope of its lower side, which exists
    upper: dict[int, fmpq]  # likewise; an equation has the same slope in both


class AddedColumn(NamedTuple):
    """A column that a writer added to the model, for a row's range or for the objective's constant."""

    variable: Variable  # as in the file
    terms: dict[str, Interval]  # its entry in each row, by the row's name
    bounding: tuple[Row, ...]  # those of its rows that do nothing but bound it, with their terms left out
    lower: fmpq  # from its own bounds and those rows
    upper: fmpq


class Origin(NamedTuple):
    """What a model's file says of how it was written. It is no part of the problem."""

    writer: str = ""  # as users call it; empty where it is unknown
    format: str = ""  # "lp" or "mps"
    rounding: Rounding | None = None
    added: tuple[AddedColumn, ...] = ()  # see `formats.added_columns`
    variables: tuple[str, ...] = ()  # in the file's order, if it has added columns
    rows: tuple[str, ...] = ()
    rhs_share: fmpq = ZERO  # the relative width that the sides were given since
    spared: frozenset[str] = frozenset()  # see `proofs.as_written`


@dataclass(frozen=True)
class Model:
    """Names are non-empty and unique among the variables, and among the rows. Nothing here is ever changed."""

    variables: tuple[Variable, ...]
    rows: tuple[Row, ...]
    maximize: bool = False
    constant: fmpq = ZERO
    objective_name: str = "objective"
    name: str = ""
    free_rhs: frozenset[int] | None = None  # under `--rhs free`, the rows whose sides wait for a point
    parameters: tuple[Parameter, ...] = ()  # their names are unique, and none is a variable's
    integers: frozenset[int] = frozenset()  # variables that must be whole; only `audit` takes a model that has any
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @cached_property
    def variable_index(self) -> dict[str, int]:
        return {variable.name: j for j, variable in enumerate(self.variables)}

    @cached_property
    def row_index(self) -> dict[str, int]:
        return {row.name: i for i, row in enumerate(self.rows)}

    @cached_property
    def is_certain(self) -> bool:
        """Whether this is an ordinary LP."""
        lines = [[variable.cost for variable in self.variables], *(row.terms.values() for row in self.rows)]
        lines.append([side for row in self.rows for side in (row.lower, row.upper) if side])
        return not self.parameters and all(lo is hi or lo == hi for line in lines for lo, hi in line)

    def midpoint_cost(self, point: Point) -> fmpq:
        """The objective at the point, with its constant, when every cost is at its midpoint."""
        value = inner((variable.cost.mid for variable in self.variables), point) + self.constant
        return sum((p.range.mid * dot(p.cost, point) for p in self.parameters), value)

    def scaled(self, factor: fmpq) -> Model:
        """The model with its cost, matrix and parameter intervals scaled about their midpoints. The sides stay."""

        def scale(entry: Interval) -> Interval:
            return entry if entry.certain else entry.widened(entry.radius * factor)

        def terms(row: Row) -> dict[int, Interval]:
            return {j: scale(entry) for j, entry in row.terms.items() if factor or entry.mid}

        return replace(
            self,
            variables=tuple(variable._replace(cost=scale(variable.cost)) for variable in self.variables),
            rows=tuple(row._replace(terms=terms(row)) for row in self.rows),
            parameters=tuple(parameter._replace(range=scale(parameter.range)) for parameter in self.parameters),
        )

    @cached_property
    def box(self) -> Box:
        return Box(parameter.range for parameter in self.parameters)

    def within(self, box: Sequence[Interval]) -> Model:
        """The model whose parameters have these ranges."""
        return replace(self, parameters=tuple(p._replace(range=part) for p, part in zip(self.parameters, box)))

    def at(self, values: Sequence[fmpq]) -> Model:
        """The model without parameters in which each has this value."""
        return self.loosened([Interval.exactly(value) for value in values])

    def loosened(self, ranges: Sequence[Interval]) -> Model:
        """The model without parameters in which each entry has its own copy of each, within these ranges."""
        variables, rows = list(self.variables), list(self.rows)
        for i in {i for parameter in self.parameters for i in parameter.matrix}:
            rows[i] = rows[i]._replace(terms=dict(rows[i].terms))
        for parameter, within in zip(self.parameters, ranges):
            for j, slope in parameter.cost.items():
                variables[j] = variables[j]._replace(cost=variables[j].cost.plus(slope, within))
            for i, slopes in parameter.matrix.items():
                terms = rows[i].terms
                for j, slope in slopes.items():
                    terms[j] = terms.get(j, NOTHING).plus(slope, within)
                    if terms[j] == NOTHING:
                        del terms[j]
            for i, slope in parameter.lower.items():
                rows[i] = rows[i]._replace(lower=(rows[i].lower or NOTHING).plus(slope, within))
            for i, slope in parameter.upper.items():
                rows[i] = rows[i]._replace(upper=(rows[i].upper or NOTHING).plus(slope, within))
        return replace(self, variables=tuple(variables), rows=tuple(rows), parameters=())

    def at_centre(self) -> Model:
        """The model without parameters in which each is at the midpoint of its range."""
        return self.at([parameter.range.mid for parameter in self.parameters]) if self.parameters else self

    def midpoint(self) -> Model:
        """The ordinary LP that has every interval, the sides too, at its midpoint."""

        def centre(side: Interval | None) -> Interval | None:
            return None if side is None else Interval.exactly(side.mid)

        model = self.at_centre().scaled(ZERO)
        rows = tuple(Row(row.name, row.terms, centre(row.lower), centre(row.upper)) for row in model.rows)
        return replace(model, rows=rows, free_rhs=None)
