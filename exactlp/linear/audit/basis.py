"""The exact state of the basis in a solver's file."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from exactlp.budget import Budget
from exactlp.formats.solutions import Solution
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
    """The file's basis, solved exactly. Where the file allows both sides of a row, those that the duals ask for."""
    if solution.basis is None:
        return None
    lp, basis = program_of(model), [Status(status) for status in solution.basis]
    vertex = Vertex(lp, basis, budget)
    if vertex.repaired or not solution.unsure_sides or vertex.optimal:
        return vertex
    for k in (len(lp.columns) + i for i in solution.unsure_sides):
        if basis[k] != Status.BASIC and (y := vertex.dual[0].get(k)):
            basis[k] = Status.LOWER if y > 0 else Status.UPPER
    other = Vertex(lp, basis, budget)
    return other if other.optimal else vertex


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
    move = dense({repaired.head[position]: -value for position, value in parts.items()} | {dropped: ONE}, n)
    assert any(move) and all(basis[j] == Status.BASIC for j in range(n) if move[j])
    variables = tuple(Variable(variable.name, NOTHING, None, None) for variable in model.variables)
    rows = tuple(
        Row(row.name, row.terms, NOTHING, NOTHING) for row, at in zip(model.rows, basis[n:]) if at != Status.BASIC
    )
    system = Model(variables, rows)
    certify(system, *Answer("optimal", ZERO, move).statement(system), budget)
