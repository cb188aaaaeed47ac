"""The exact state of the basis in a solver's file."""

from __future__ import annotations

from dataclasses import replace
from itertools import product
from typing import Literal

from exactlp.budget import Budget
from exactlp.formats.solutions import Solution
from exactlp.formats.solutions.solution import TRIED_SIDES
from exactlp.linear.program import Status
from exactlp.linear.solve import Answer, program_of
from exactlp.linear.vertex import Vertex
from exactlp.model.interval import NOTHING
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import dense
from exactlp.proofs.proof import certify

BasisState = Literal["optimal", "not-dual-feasible", "not-primal-feasible", "singular"]


def vertex_of(model: Model, solution: Solution, budget: Budget) -> Vertex | None:
    """The file's basis, solved exactly. Where the file allows both sides of a row, any that make it optimal."""
    if solution.basis is None:
        return None
    lp, basis = program_of(model), [Status(status) for status in solution.basis]
    vertex = Vertex(lp, basis, budget)
    if vertex.repaired or not solution.unsure_sides or vertex.optimal:
        return vertex
    nonbasic = [k for i in solution.unsure_sides if basis[k := len(lp.columns) + i] != Status.BASIC]
    duals = {k: vertex.dual[0].get(k) for k in nonbasic}
    for k, dual in duals.items():
        if dual:
            basis[k] = Status.LOWER if dual > 0 else Status.UPPER
    tied = [k for k, dual in duals.items() if not dual][:TRIED_SIDES]
    for sides in product((Status.LOWER, Status.UPPER), repeat=len(tied)):
        chosen = dict(zip(tied, sides))
        other = Vertex(lp, [chosen.get(k, status) for k, status in enumerate(basis)], budget)
        if other.optimal:
            return other
        if other.dual_error:  # the sides of rows without a dual cannot mend that
            break
    return vertex


def state_of(vertex: Vertex | None) -> BasisState | None:
    if vertex is None:
        return None
    if vertex.repaired:
        return "singular"
    return "not-primal-feasible" if vertex.primal_error else "not-dual-feasible" if vertex.dual_error else "optimal"


def completed(solution: Solution, vertex: Vertex | None) -> Solution:
    """A file with nothing but a basis gets that basis's point."""
    if vertex is None or vertex.repaired or solution.point is not None:
        return solution
    return replace(solution, point=vertex.x)


def with_basis_point(model: Model, solution: Solution, budget: Budget) -> tuple[Solution, BasisState | None]:
    vertex = vertex_of(model, solution, budget)
    return completed(solution, vertex), state_of(vertex)


def confirm_singular(model: Model, basis: list[int], repaired: Vertex, budget: Budget) -> None:
    """Have the checker confirm that the basic variables can move while no row outside the basis does."""
    n = len(model.variables)
    dropped = next(k for k, status in enumerate(basis) if status == Status.BASIC != repaired.basis[k])
    parts = repaired.factor.solve_reduced(repaired.lp.column(dropped))
    move = dense({repaired.header[position]: -value for position, value in parts.items()} | {dropped: ONE}, n)
    assert any(move) and all(basis[j] == Status.BASIC for j in range(n) if move[j])
    variables = tuple(Variable(variable.name, NOTHING, None, None) for variable in model.variables)
    rows = tuple(
        Row(row.name, row.terms, NOTHING, NOTHING) for row, at in zip(model.rows, basis[n:]) if at != Status.BASIC
    )
    system = Model(variables, rows)
    certify(system, *Answer("optimal", ZERO, move).statement(system), budget)
