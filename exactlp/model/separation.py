"""Separate the parameters: trade each for a variable in every line that it moves.

In a line, a parameter p adds p·(s·x - s_0), with s its slopes on the variables and s_0 that of the right-hand side. A
free variable w = s·x - s_0 with the interval coefficient [p] adds the same. Each line gets its own copy of p, so the
separated model has the same robustly feasible points. It has the same robustly optimal ones if no parameter is in two
lines. The way back is to drop the new variables, which come last.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Parameter, Point, Row, Variable
from exactlp.model.rational import ONE, ZERO, excerpt
from exactlp.model.vectors import Sparse, dot


@dataclass(frozen=True)
class Separated(Model):
    """A proof about all its points is written as one about `stated`, from which the checker derives it again."""

    stated: Model = field(kw_only=True)
    #: a row whose two ends have different slopes had to be split in two, which the checker does not do
    split_rows: bool = field(kw_only=True)

    def extended(self, point: Point) -> list[fmpq]:
        """A point of the stated model, with the values of the new variables."""
        return [
            *point,
            *(dot(_slopes(row, len(point)), point) - (row.lower or NOTHING).lo for row in self._definitions()),
        ]

    def extended_rounding(self, rounding: Point) -> list[fmpq]:
        """How far the new variables can be off, if the stated ones are off by at most so much."""
        slopes = (_slopes(row, len(rounding)) for row in self._definitions())
        return [*rounding, *(dot({j: abs(a) for j, a in s.items()}, rounding) for s in slopes)]

    def _definitions(self) -> tuple[Row, ...]:
        return self.rows[len(self.rows) - len(self.variables) + len(self.stated.variables) :]


def _slopes(definition: Row, size: int) -> Sparse:
    """s, in the equation s·x - w = s_0 over `size` stated variables."""
    return {j: entry.lo for j, entry in definition.terms.items() if j < size}


def rows_moved(parameter: Parameter) -> list[int]:
    return sorted(
        {i for i, slopes in parameter.matrix.items() if slopes} | parameter.lower.keys() | parameter.upper.keys()
    )


def _moves_ends_apart(parameter: Parameter, i: int, row: Row) -> bool:
    return row.lower is not None and row.upper is not None and parameter.lower.get(i) != parameter.upper.get(i)


def separated(model: Model) -> Separated:
    variables, rows = list(model.variables), [row._replace(terms=dict(row.terms)) for row in model.rows]
    apart = {i for p in model.parameters for i in rows_moved(p) if _moves_ends_apart(p, i, rows[i])}
    upper_half = {i: len(rows) + k for k, i in enumerate(sorted(apart))}
    names = set(model.row_index)
    for i in upper_half:
        name = f"upper end of {rows[i].name}"
        while name in names:
            name += "_"
        names.add(name)
        rows.append(Row(name, dict(rows[i].terms), None, rows[i].upper))
        rows[i] = rows[i]._replace(upper=None)
    definitions = []

    def define(name: str, slopes: dict[int, fmpq], constant: fmpq, cost: Interval) -> int:
        terms = {j: Interval.exactly(slope) for j, slope in slopes.items()} | {len(variables): Interval.exactly(-ONE)}
        definitions.append(Row(name, terms, Interval.exactly(constant), Interval.exactly(constant)))
        variables.append(Variable(name, cost, None, None))
        return len(variables) - 1

    for p in model.parameters:
        if p.cost:
            define(f"parameter {p.name}", p.cost, ZERO, p.range)
        for i in rows_moved(p):
            lower, upper = p.lower.get(i, ZERO), p.upper.get(i, ZERO)
            for place, slope in [(i, lower), (upper_half[i], upper)] if i in apart else [(i, lower or upper)]:
                w = define(f"parameter {p.name} in {rows[place].name}", p.matrix.get(i, {}), slope, NOTHING)
                if p.range != NOTHING:
                    rows[place].terms[w] = p.range
    return Separated(
        tuple(variables),
        (*rows, *definitions),
        model.maximize,
        model.constant,
        model.objective_name,
        model.name,
        model.free_rhs,
        stated=model,
        split_rows=bool(apart),
    )


def equivalent(model: Model) -> Model:
    """A model without parameters that has the same robustly optimal points, or an `InputError` that says why not."""
    for p in model.parameters:
        moved = rows_moved(p)
        lines = ["the objective"] * bool(p.cost) + [f"row {excerpt(model.rows[i].name)}" for i in moved[:2]]
        if len(lines) > 1:
            cause = f"is in {lines[0]} and in {lines[1]}"
        elif moved and _moves_ends_apart(p, moved[0], model.rows[moved[0]]):
            cause = f"moves the two ends of {lines[0]} differently"
        else:
            continue
        raise InputError(
            f"find needs each parameter to stay within the objective or one row, but {excerpt(p.name)} {cause}. "
            "verify, radius and regret can judge a given plan"
        )
    if not model.parameters:
        return model
    apart, names = separated(model), {*model.variable_index, *model.row_index}
    for added in apart.variables[len(model.variables) :]:  # a proof names them, by the format's fixed rule
        if added.name in names:
            raise InputError(
                f"the name {excerpt(added.name)} is needed for a parameter, and is in use: "
                "rename the parameter, or the row or variable that gives the same name"
            )
        names.add(added.name)
    return apart
