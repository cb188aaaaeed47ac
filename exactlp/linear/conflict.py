"""The conflict of an infeasible LP: its multipliers, an irreducible part of it, and the conflict as a model.

Write the conflicting sides as a_k·x <= b_k. The Farkas certificates w >= 0 with Σ w_k a_k = 0 and Σ w_k b_k = -1 form a
polyhedron, and the support of each of its vertices is an irreducible infeasible set (Gleeson and Ryan, 1990).
So one more exact LP finds such a set.
"""

from __future__ import annotations

from collections.abc import Collection

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import LinearProgram
from exactlp.linear.solve import Answer, program_of
from exactlp.model.interval import NOTHING
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.model.vectors import combination


def irreducible(model: Model, answer: Answer, budget: Budget) -> Answer:
    budget.report("reducing the conflict")
    lp, sides, n = program_of(model), answer.conflict or [], len(model.variables)
    columns = []
    for kind, position, sign in sides:
        terms = lp.rows[position] if kind == "row" else {position: ONE}
        end = lp.bounds[n + position if kind == "row" else position][sign > 0]
        columns.append({j: sign * value for j, value in terms.items()} | ({n: sign * end} if end else {}))
    totals = [*[ZERO] * n, -ONE]
    count = len(sides)
    weights = decide(
        LinearProgram(columns, [ONE] * count, [ZERO] * count, [None] * count, [*totals], [*totals]), budget
    ).x
    used = {side: weight for side, weight in zip(sides, weights) if weight}
    return Answer("infeasible", weights={side: w for side, w in used.items() if side.kind == "row"}, conflict=[*used])


def bounds_cross(model: Model) -> bool:
    return any(v.lower is not None and v.upper is not None and v.lower > v.upper for v in model.variables)


def multipliers(model: Model, answer: Answer) -> dict[SideOf, fmpq]:
    """A weight w_k > 0 for each side of the conflict, bounds included, with Σ w_k a_k = 0 and Σ w_k b_k < 0."""
    sums = combination(
        (side.sign * weight, {j: entry.lo for j, entry in model.rows[side.position].terms.items()})
        for side, weight in answer.weights.items()
    )
    sides = answer.conflict or []
    # Two bounds that cross cancel each other, with no row between them.
    return {s: answer.weights[s] if s.kind == "row" else abs(sums.get(s.position, ZERO)) or ONE for s in sides}


def conflict_model(model: Model, sides: Collection[SideOf]) -> Model:
    """The model that has these sides and no others, only the variables that they use, and no objective."""
    kept = set(sides)
    rows = sorted({side.position for side in kept if side.kind == "row"})
    used = {j for i in rows for j in model.rows[i].terms} | {s.position for s in kept if s.kind == "variable"}
    place = {j: k for k, j in enumerate(sorted(used))}

    def variable(j: int) -> Variable:
        name, _, lower, upper = model.variables[j]
        has_lower, has_upper = (SideOf("variable", j, sign) in kept for sign in (-1, 1))
        return Variable(name, NOTHING, lower if has_lower else None, upper if has_upper else None)

    def row(i: int) -> Row:
        old = model.rows[i]
        has_lower, has_upper = (SideOf("row", i, sign) in kept for sign in (-1, 1))
        terms = {place[j]: entry for j, entry in old.terms.items()}
        return Row(old.name, terms, old.lower if has_lower else None, old.upper if has_upper else None)

    return Model(tuple(map(variable, place)), tuple(map(row, rows)), objective_name=model.objective_name)
