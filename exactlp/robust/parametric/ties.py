"""From a system with parameters to one with independent intervals, by the ties of docs/proof-format.md.

A parameter's slopes over the objective and the rows are a sum of terms u·vᵀ. With w = v·z and w' = p·w, such a term
adds u·w' to the lines, so p is left in the one entry that defines w'. Where u or v has a single entry, one new variable
is enough. With one term for each parameter the loosened system is equivalent; otherwise each term has a copy of p.
The way back is to drop the new variables, which come last.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Parameter, Point, Row, Variable
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse, dot
from exactlp.proofs.encoding import Json

OBJECTIVE = -1  # among the positions of rows


class Term(NamedTuple):
    u: Sparse  # by row, or OBJECTIVE
    v: Sparse  # by variable


class Tied(NamedTuple):
    """`model.loosened(box)` is the system that the checker derives from `ties`, on all variables that can move."""

    model: Model
    ties: list[Json]
    terms: list[list[Term]]  # of each parameter; dividing its range helps only where there are several

    def disagreeing(self, direction: Point) -> set[int]:
        """The parameters with several terms that the direction uses, and so with copies that can differ."""
        return {k for k, terms in enumerate(self.terms) if sum(bool(dot(v, direction)) for _, v in terms) > 1}


def _classes(vectors: dict[int, Sparse]) -> list[tuple[Sparse, Sparse]]:
    """Each class of proportional vectors, as the factor of each member and the vector that they are multiples of."""
    found: dict[tuple[tuple[int, str], ...], tuple[Sparse, Sparse]] = {}
    for owner, vector in vectors.items():
        first = vector[min(vector)]
        key = tuple((k, str(vector[k] / first)) for k in sorted(vector))
        factors, member = found.setdefault(key, ({}, vector))
        factors[owner] = first / member[min(member)]
    return list(found.values())


def _terms(system: Model, parameter: Parameter) -> list[Term]:
    """One term for each class of lines, or for each class of columns if those are fewer."""
    lines: dict[int, Sparse] = defaultdict(dict)
    columns: dict[int, Sparse] = defaultdict(dict)
    for i, slopes in ({OBJECTIVE: parameter.cost} | parameter.matrix).items():
        for j, slope in slopes.items():
            if slope and (system.variables[j].lower is None or system.variables[j].upper is None):
                lines[i][j] = columns[j][i] = slope
    by_line = [Term(u, v) for u, v in _classes(lines)]
    return by_line if len(by_line) <= 1 else min(by_line, [Term(u, v) for v, u in _classes(columns)], key=len)


def tie(system: Model) -> Tied:
    """`system` minimises, and all its bounds and sides are 0. It keeps its variables and rows, in their places."""
    variables, rows = list(system.variables), list(system.rows)
    ties: list[Json] = []
    certain_parts: dict[int, dict[int, Interval]] = defaultdict(dict)  # the coefficients of the products, by row

    def add(step: Json, terms: dict[int, Interval], cost: fmpq = ZERO) -> int:
        name = f"tie {len(ties)}"
        ties.append(step)
        rows.append(Row(name, terms | {len(variables): Interval.exactly(ONE)}, NOTHING, NOTHING))
        variables.append(Variable(name, Interval.exactly(cost), None, None))
        return len(variables) - 1

    def summed(parameter: Parameter, u: Sparse, v: Sparse) -> int:
        step = {
            "sum": {variables[j].name: str(value) for j, value in v.items()},
            "parameter": parameter.name,
            "cost": str(u.get(OBJECTIVE, ZERO)),
            "rows": {rows[i].name: str(value) for i, value in u.items() if i != OBJECTIVE},
        }
        return add(step, {j: Interval.exactly(-value) for j, value in v.items()})

    all_terms, parameters = [_terms(system, parameter) for parameter in system.parameters], []
    for parameter, terms in zip(system.parameters, all_terms):
        on_one_variable: dict[int, Sparse] = {}  # variable -> slope in each line
        for u, v in terms:
            j, factor = next(iter(v.items())) if len(v) == 1 else (summed(parameter, u, v), ONE)
            on_one_variable[j] = {i: factor * value for i, value in u.items()}
        left: dict[int, Sparse] = defaultdict(dict)
        for j, column in on_one_variable.items():
            if len(column) == 1:
                [(i, slope)] = column.items()
                left[i][j] = slope
                continue
            w = add({"product": variables[j].name, "parameter": parameter.name}, {}, column.pop(OBJECTIVE, ZERO))
            left[len(rows) - 1][j] = -ONE
            for i, slope in column.items():
                certain_parts[i][w] = Interval.exactly(slope)
        parameters.append(parameter._replace(cost=left.pop(OBJECTIVE, {}), matrix=dict(left)))
    for i, parts in certain_parts.items():
        rows[i] = rows[i]._replace(terms=rows[i].terms | parts)
    model = replace(system, variables=tuple(variables), rows=tuple(rows), parameters=tuple(parameters))
    return Tied(model, ties, all_terms)
