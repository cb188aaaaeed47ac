"""Find an exact improving move with given signs. Within one orthant the question is a single LP."""

from __future__ import annotations

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide, finish
from exactlp.linear.program import LinearProgram
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.cone import Cone


def _program(cone: Cone, signs: dict[int, int]) -> LinearProgram:
    """Sizes z of the moves, the first of them at most 1, with least(A z) <= 0 <= greatest(A z) in each row."""
    columns: dict[int, Sparse] = {k: {} for k in signs}
    lower: list[fmpq | None] = []
    for mids, radii in zip(cone.mid, cone.radius):
        uncertain = not signs.keys().isdisjoint(radii)
        present = [k for k in mids | radii if k in signs]
        for turn in (1, -1) if uncertain else (1,) if present else ():
            for k in present:
                if value := turn * signs[k] * mids.get(k, ZERO) - radii.get(k, ZERO):
                    columns[k][len(lower)] = value
            lower.append(None if uncertain else ZERO)
    cost = [sign * cone.cost_mid[k] - cone.cost_radius[k] for k, sign in signs.items()]
    upper: list[fmpq | None] = [ONE, *[None] * (len(signs) - 1)]
    return LinearProgram(list(columns.values()), cost, [ZERO] * len(signs), upper, lower, [ZERO] * len(lower))


def improving_move(cone: Cone, signs: dict[int, int], budget: Budget) -> Sparse | None:
    """A move, by column, in only these columns and with these signs. None says that there is no such move."""
    if not signs:
        return None
    lp = _program(cone, signs)

    def move(sizes: list[fmpq]) -> Sparse | None:
        d = {k: sign * size for (k, sign), size in zip(signs.items(), sizes) if size}
        return d if cone.worst_cost(d) < 0 else None

    if budget.exact_only:
        outcome = decide(lp, budget)
    else:
        from exactlp.linear.guide import propose

        vertex = Vertex(lp, propose(lp, None, budget)[1] or lp.slack_basis(), budget)
        if not vertex.primal_error and (d := move(vertex.x)):  # it need not be the best move, so the duals can wait
            return d
        outcome = finish(vertex, budget, feasible=True)
    return move(outcome.ray or outcome.x)
