"""Find an exact improving move with given signs. Within one orthant the question is a single LP."""

from __future__ import annotations

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import approx_basis, decide, finish
from exactlp.linear.program import LinearProgram
from exactlp.linear.vertex import Vertex
from exactlp.model.box import least_entries
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.cone import Cone
from exactlp.search.inequalities import Inequality
from exactlp.search.node_lp import program


def _program(cone: Cone, signs: dict[int, int]) -> LinearProgram:
    """Sizes z of the moves, the first of them at most 1, with least(A z) <= 0 <= greatest(A z) in each row."""
    place = {k: index for index, k in enumerate(signs)}
    parts = {j: [(place[k], turn * signs[k])] for k, (j, turn) in enumerate(cone.moves) if k in signs}
    rows = []
    for i, (row, radii) in enumerate(zip(cone.rows, cone.radius)):
        certain, slack = signs.keys().isdisjoint(radii), place.get(cone.slacks.get(i, -1))
        for sign in (1,) if certain else (1, -1):
            terms = least_entries(cone.model.rows[row].terms, parts, sign)
            if slack is not None:
                terms[slack] = fmpq(sign * cone.sense[i])
            if terms:
                rows.append(Inequality(i, terms, equation=certain))
    gain = {place[k]: -cone.costs.least({k: sign * ONE}) for k, sign in signs.items()}
    return program(rows, gain, [ZERO] * len(signs), [ONE, *[None] * (len(signs) - 1)])


def improving_direction(cone: Cone, signs: dict[int, int], budget: Budget) -> list[fmpq] | None:
    """One that moves only these columns, with these signs. None says that there is none."""
    if not signs:
        return None
    lp = _program(cone, signs)

    def direction(sizes: list[fmpq]) -> list[fmpq] | None:
        d: Sparse = {k: sign * size for (k, sign), size in zip(signs.items(), sizes) if size}
        return cone.direction(d) if cone.costs.least(d) < 0 else None

    if (proposed := approx_basis(lp, budget)) is None:
        outcome = decide(lp, budget)
    else:
        vertex = Vertex(lp, proposed, budget)
        if not vertex.primal_error and (found := direction(vertex.x)):
            return found  # it need not be the best move, so the duals can wait
        outcome = finish(vertex, budget, feasible=True)
    return direction(outcome.ray or outcome.x)
