"""Solve a model without intervals, and state the answer and its proof in the model's own rows."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide, finish
from exactlp.linear.program import Basis, LinearProgram, Outcome
from exactlp.linear.vertex import Vertex
from exactlp.model.model import Model
from exactlp.model.rational import ONE
from exactlp.model.sides import SideOf
from exactlp.model.vectors import sparse
from exactlp.proofs.encoding import Json, encode_vector, encode_weights

_NEARLY = fmpq(1, 10**5)  # the errors of a basis that a floating-point solver could take for optimal


@dataclass(frozen=True)
class Answer:
    """`duals[i]` is the rate at which the optimal value changes as row i's sides rise, in either sense."""

    status: Literal["optimal", "infeasible", "unbounded"]
    objective: fmpq | None = None
    point: list[fmpq] | None = None  # optimal; or, if unbounded, where the ray starts
    duals: list[fmpq] | None = None
    ray: list[fmpq] | None = None
    weights: dict[SideOf, fmpq] = field(default_factory=dict)  # on the rows' sides: the dual or Farkas certificate
    conflict: list[SideOf] | None = None  # sides and bounds that cannot hold together
    basis: Basis | None = None  # the last one, a good start for a similar LP

    def statement(self, model: Model) -> tuple[Json, Json]:
        """The claim and the evidence."""
        if self.status == "infeasible" or self.point is None:
            return {"kind": "infeasible"}, encode_weights(model, self.weights)
        point = encode_vector(model, self.point)
        if self.ray is not None:
            return {"kind": "unbounded"}, {"point": point, "ray": encode_vector(model, self.ray)}
        claim = {"kind": "optimal", "objective": str(self.objective), "point": point}
        return claim, encode_weights(model, self.weights)


def program_of(model: Model) -> LinearProgram:
    columns: list[dict[int, fmpq]] = [{} for _ in model.variables]
    for i, row in enumerate(model.rows):
        for j, entry in row.terms.items():
            columns[j][i] = entry.lo
    return LinearProgram(
        columns,
        [-variable.cost.lo if model.maximize else variable.cost.lo for variable in model.variables],
        [variable.lower for variable in model.variables],
        [variable.upper for variable in model.variables],
        [None if row.lower is None else row.lower.lo for row in model.rows],
        [None if row.upper is None else row.upper.lo for row in model.rows],
    )


def crossed(lp: LinearProgram) -> Answer | None:
    """The answer where some lower bound or side exceeds its upper one, which the simplex does not expect."""
    n = len(lp.columns)
    for k, (lower, upper) in enumerate(lp.bounds):
        if lower is not None and upper is not None and lower > upper:
            sides = [SideOf("variable", k, s) if k < n else SideOf("row", k - n, s) for s in (-1, 1)]
            return Answer("infeasible", weights={} if k < n else dict.fromkeys(sides, ONE), conflict=sides)
    return None


def answer_of(model: Model, lp: LinearProgram, outcome: Outcome) -> Answer:
    if outcome.status == "unbounded":
        return Answer("unbounded", point=outcome.x, ray=outcome.ray)
    weights = {SideOf("row", i, -1 if y > 0 else 1): abs(y) for i, y in enumerate(outcome.y) if y}
    if outcome.status == "infeasible":
        # The weighted rows bound Σ t_j x_j from below; the bounds on the other side of each term contradict that.
        sums = lp.price(sparse(outcome.y))
        bounds = [SideOf("variable", j, 1 if t > 0 else -1) for j in range(len(lp.columns)) if (t := sums.get(j))]
        return Answer("infeasible", weights=weights, conflict=[*weights, *bounds], basis=outcome.basis)
    duals = [-y for y in outcome.y] if model.maximize else outcome.y
    return Answer("optimal", model.midpoint_cost(outcome.x), outcome.x, duals, weights=weights, basis=outcome.basis)


def solve_model(model: Model, budget: Budget, start: Basis | Vertex | None = None) -> Answer:
    """`start` is a basis to try first, or its exact solution where the caller already has that."""
    lp = start.lp if isinstance(start, Vertex) else program_of(model)
    if answer := crossed(lp):
        return answer
    if start is None:
        return answer_of(model, lp, decide(lp, budget))
    vertex = start if isinstance(start, Vertex) else Vertex(lp, start, budget)
    if max(vertex.primal_error, vertex.dual_error) <= _NEARLY:
        return answer_of(model, lp, finish(vertex, budget))
    return answer_of(model, lp, decide(lp, budget, vertex))
