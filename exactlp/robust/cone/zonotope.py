"""The best zonotope: a sufficient condition that chooses the inverse, where a degenerate point leaves a choice.

Keep the duals in u + G·[-1, 1]^|J|, with w >= |u| + |G|·1. For the pairs J and the other columns I, maximise ε in

    j in J:  A_j^c·u = c_j^c,   GᵀA_j^c = r_j e_j,   A_j^Δ·w + c_j^Δ <= r_j
    i in I:  A_i^c·u + ‖GᵀA_i^c‖₁ + A_i^Δ·w + ε <= least c_i

Each column of G gives a lemma. If ε > 0 they close the root of the tree at once.
"""

from __future__ import annotations

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import LinearProgram
from exactlp.model.rational import ONE, ZERO, exact_double
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.lemmas import lemmas_from
from exactlp.search.correction import shortened
from exactlp.search.inequalities import UNSTATED, Cut, Inequality
from exactlp.search.node_lp import program


def entries(cone: Cone) -> int:
    """About how many non-zeros the LP has."""
    return 2 * (cone.pairs + 1) * (sum(map(len, cone.mid)) + cone.columns + len(cone.rows))


class _Builder:
    def __init__(self) -> None:
        self.columns = 0
        self.rows: list[Inequality] = []

    def new(self) -> int:
        """A variable >= 0."""
        self.columns += 1
        return self.columns - 1

    def signed(self) -> int:
        """A free variable as the difference of this one and the next, whose sum bounds its size."""
        self.new()
        return self.new() - 1

    def require(self, plain: Sparse, signed: Sparse, rhs: fmpq, *, equal: bool) -> None:
        terms = plain | signed | {v + 1: -value for v, value in signed.items()}
        self.rows.append(Inequality(UNSTATED, terms, rhs, equation=equal))


def _program(cone: Cone, budget: Budget) -> tuple[LinearProgram, list[list[int]]]:
    lp, rows, pairs = _Builder(), range(len(cone.rows)), range(cone.pairs)
    margin, u, w = lp.new(), [lp.signed() for _ in rows], [lp.new() for _ in rows]
    g, r = [[lp.signed() for _ in rows] for _ in pairs], [lp.new() for _ in pairs]
    for i in rows:
        sizes = {v + part: ONE for v in (u[i], *(column[i] for column in g)) for part in (0, 1)}
        lp.require(sizes | {w[i]: -ONE}, {}, ZERO, equal=False)
    for k, column in enumerate(cone.mid_columns):
        budget.check()
        spread = {w[i]: radii[k] for i, radii in enumerate(cone.radius) if k in radii}
        centre = {u[i]: value for i, value in column.items()}
        for j in pairs:
            product = {g[j][i]: value for i, value in column.items()}
            if k >= cone.pairs:
                product[size := lp.signed()] = -ONE
                spread |= {size: ONE, size + 1: ONE}
            lp.require({r[j]: -ONE} if j == k else {}, product, ZERO, equal=True)
        if k < cone.pairs:
            lp.require({}, centre, cone.cost_mid[k], equal=True)
            lp.require(spread | {r[k]: -ONE}, {}, -cone.cost_radius[k], equal=False)
        else:
            lp.require(spread | {margin: ONE}, centre, cone.least_cost[k], equal=False)
    cap, others = max(map(abs, cone.cost_mid), default=ZERO) + 1, lp.columns - 1
    return program(lp.rows, {margin: ONE}, [None, *[ZERO] * others], [cap, *[None] * others]), g


def _approx_optimum(lp: LinearProgram, budget: Budget) -> list[fmpq]:
    from exactlp.linear.guide import approx_program

    guide = approx_program(lp)
    return [exact_double(value) for value in guide.solution()[0].tolist()] if guide.solve(budget) == "optimal" else []


def zonotope_lemmas(cone: Cone, budget: Budget) -> list[Cut]:
    """The lemmas of the best G, whether or not its ε is positive. There are none if the LP has no solution."""
    budget.report("fitting the best zonotope")
    lp, g = _program(cone, budget)
    if (x := budget.guide.ask(_approx_optimum, lp, budget)) is None:
        x = decide(lp, budget).x
    columns = [{i: value for i, v in enumerate(column) if (value := x[v] - x[v + 1])} for column in g] if x else []
    return lemmas_from(cone, [(j, shortened(y, 40, budget)) for j, y in enumerate(columns) if y], budget)
