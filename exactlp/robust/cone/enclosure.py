"""The paper's sufficient condition (sections 2.1 and 4.3), and its proof.

Let J be the pairs and I the other columns. The duals u* maximise α in (A_I^c)ᵀu + α <= c_I^c, (A_J^c)ᵀu = c_J^c.
With N a basis of the null space of (A_J^c)ᵀ, the square interval system

    A_Jᵀ u = c_J,   Nᵀu = Nᵀu*

is enclosed in a box. The point is robustly optimal if A_Iᵀ·box <= least c_I. The proof is one lemma for each column
of the midpoint's inverse, and one leaf with y = -u* and the radii of the equations as its μ.
"""

from __future__ import annotations

from functools import partial
from typing import Literal, NamedTuple

from flint import fmpq, fmpq_mat

from exactlp.budget import Budget
from exactlp.enclosures.square import enclose
from exactlp.enclosures.with_arb import ArbArithmetic
from exactlp.linear.interruptible import interruptibly
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse, dense, dot, sparse
from exactlp.robust.cone.basis import central_duals
from exactlp.robust.cone.cone import Cone, Proved
from exactlp.robust.cone.lemmas import as_matrix, holds, lemmas_from, proved_at_root, spread
from exactlp.search.correction import shortened
from exactlp.search.inequalities import Cut

ArithmeticName = Literal["arb", "mpmath"]
_QUICK_ROWS = 50  # up to here the exact inverse is cheap, and no call of FLINT's lasts long


class DualBox(NamedTuple):
    """By the model's names. A margin is the least reduced cost over the box; the condition needs all >= 0."""

    duals: dict[str, Interval]
    margins: dict[str, fmpq]  # of the variables at a bound
    row_margins: dict[str, fmpq]  # of the active inequalities

    @property
    def passes(self) -> bool:
        return all(margin >= 0 for margins in (self.margins, self.row_margins) for margin in margins.values())


class Enclosed(NamedTuple):
    box: DualBox | None = None
    proof: Proved | None = None
    obstacle: str = ""  # why there is no box


def _null_space(cone: Cone) -> list[Sparse]:
    vectors, count = as_matrix(cone.mid_columns[: cone.pairs], len(cone.rows)).numer_denom()[0].nullspace()
    return [{i: fmpq(value) for i, value in enumerate(line) if value} for line in vectors.transpose().table()[:count]]


def dual_box(cone: Cone, duals: list[Interval]) -> DualBox:
    least = cone.least_cost[: cone.columns]
    for (lo, hi), mids, radii in zip(duals, cone.mid, cone.radius):
        for k in mids | radii:
            mid, radius = mids.get(k, ZERO), radii.get(k, ZERO)
            least[k] -= max(lo * mid + abs(lo) * radius, hi * mid + abs(hi) * radius)
    model, names = cone.model, [cone.model.rows[i].name for i in cone.rows]
    return DualBox(
        {name: -dual if model.maximize else dual for name, dual in zip(names, duals)},
        {model.variables[j].name: least[k] for k, (j, _) in enumerate(cone.moves) if k >= cone.pairs},
        {names[i]: least[k] for k in range(len(cone.moves), cone.columns) for i in cone.mid_columns[k]},
    )


def _leaf(cone: Cone, lemmas: list[Cut], y: Sparse, arithmetic: ArithmeticName, budget: Budget) -> Proved | None:
    """On the pairs, the leaf asks for Σ_l μ_l α^l_k >= c^Δ_k + |y|ᵀA^Δ_k. Solve that with a little to spare."""
    of_matrix = spread(cone, y, budget)
    needs = [cone.cost_radius[k] + of_matrix.get(k, ZERO) for k in range(cone.pairs)]
    matrix = [[lemma.inequality.terms.get(k, ZERO) for lemma in lemmas] for k in range(cone.pairs)]
    spare = max(needs, default=ZERO) / 2**30
    system = [[Interval.exactly(value) for value in line] for line in matrix]
    radii = enclose(system, [Interval.exactly(need + spare) for need in needs], arithmetic=arithmetic, budget=budget)
    if radii is None or any(radius.hi < 0 for radius in radii.box):
        return None
    mu = {index: radius.hi for index, radius in enumerate(radii.box) if radius.hi}
    if not holds(cone, lemmas, y, mu, budget):
        if not 0 < cone.pairs <= 30:
            return None
        exact = fmpq_mat(matrix).solve(fmpq_mat(cone.pairs, 1, needs)).entries()  # a tie leaves nothing to spare
        mu = {index: radius for index, radius in enumerate(exact) if radius > 0}
        if not holds(cone, lemmas, y, mu, budget):
            return None
    return proved_at_root("enclosure", cone, lemmas, y, mu)


def enclose_duals(cone: Cone, arithmetic: ArithmeticName, budget: Budget, *, persist: bool = False) -> Enclosed:
    """Without a proof the test is inconclusive, which says nothing against the point.

    The leaf keeps correlations that the box loses. With `persist` it is tried even if the box fails.
    """
    budget.report("enclosing the duals")
    quick = len(cone.rows) <= _QUICK_ROWS
    return interruptibly(partial(_enclosed, cone, arithmetic, budget, persist), budget, quick=quick)


def _inverse_columns(lines: list[Sparse], precision: int, budget: Budget) -> list[Sparse]:
    """Exact for a small matrix, which can settle a tie, and otherwise at the precision that the enclosure needed."""
    m = len(lines)
    if m > _QUICK_ROWS:
        numbers = ArbArithmetic(precision, budget)
        if (inverse := numbers.approx_inverse(numbers.matrix([dense(line, m) for line in lines]))) is not None:
            columns = (numbers.ends(inverse, ((i, k) for i in range(m))) for k in range(m))
            return [{i: entry.lo for i, entry in enumerate(column) if entry.lo} for column in columns]
    table = as_matrix(lines, m).inv().transpose().table() if m else []
    return [sparse(column) for column in table]


def _enclosed(cone: Cone, arithmetic: ArithmeticName, budget: Budget, persist: bool) -> Enclosed:
    m = len(cone.rows)
    null = [] if cone.pairs > m else _null_space(cone)
    if cone.pairs + len(null) != m:
        return Enclosed(obstacle="the columns of the variables between their bounds are dependent")
    if not (centre := central_duals(cone, budget)):
        return Enclosed(obstacle="the midpoint problem has no duals at this point")
    lines = cone.mid_columns[: cone.pairs] + null
    matrix = [[Interval.exactly(line[i]) if i in line else NOTHING for i in range(m)] for line in lines]
    for i, radii in enumerate(cone.radius):
        for k, radius in radii.items():
            if k < cone.pairs:
                matrix[k][i] = matrix[k][i].widened(radius)
    rhs = [Interval.exactly(cone.cost_mid[k]).widened(cone.cost_radius[k]) for k in range(cone.pairs)]
    rhs += [Interval.exactly(dot(line, centre)) for line in null]
    if (found := enclose(matrix, rhs, arithmetic=arithmetic, budget=budget)) is None:
        return Enclosed(obstacle="the intervals are too wide to enclose the duals")
    if not (box := dual_box(cone, found.box)).passes and not persist:
        return Enclosed(box)
    inverse = _inverse_columns(lines, found.precision, budget)
    weights = [(k, shortened(inverse[k], max(48, found.precision - 16), budget)) for k in range(cone.pairs)]
    y = {i: -value for i, value in enumerate(centre[:m]) if value}
    return Enclosed(box, _leaf(cone, lemmas_from(cone, weights, budget), y, arithmetic, budget))
