"""A basis of the midpoint cone that holds the pairs, and the lemmas that the rows of its inverse give."""

from __future__ import annotations

import random
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import approx_basis, decide
from exactlp.linear.program import Basis, LinearProgram, Status
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse, dot
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.lemmas import lemmas_from
from exactlp.search.correction import shortened
from exactlp.search.inequalities import Cut

if TYPE_CHECKING:
    from exactlp.robust.cone.approx_cone import ApproxCone

DENSE_ROWS = 400
_DEAR_NUCLEUS = 40  # rows
_DEAR_BITS = 20_000_000  # in all the exact lemmas' weights
_SAMPLES = 8


def midpoint_program(cone: Cone, cost: list[fmpq], rhs: list[fmpq] | None = None) -> LinearProgram:
    """minimise cost·d subject to A^c d = rhs, with the pairs free and the other columns >= 0."""
    sides: list[fmpq | None] = list(rhs or [ZERO] * len(cone.rows))
    lower: list[fmpq | None] = [None if k < cone.pairs else ZERO for k in range(cone.columns)]
    return LinearProgram(cone.mid_columns, cost, lower, [None] * cone.columns, sides, sides)


def central_duals(cone: Cone, budget: Budget) -> list[fmpq]:
    """The midpoint duals that maximise the least reduced cost α, and then α; empty if there are no duals.

    This solves the dual of that LP, whose last column caps α.
    """
    lp, m = midpoint_program(cone, cone.cost_mid), len(cone.rows)
    columns = [column if k < cone.pairs else column | {m: ONE} for k, column in enumerate(lp.columns)] + [{m: ONE}]
    cap, sides = max(map(abs, cone.cost_mid), default=ZERO) + 1, [*lp.row_lower, ONE]
    return decide(LinearProgram(columns, [*lp.cost, cap], [*lp.lower, ZERO], [*lp.upper, None], sides, sides), budget).y


class ConeBasis:
    """Where the point is degenerate, cheap columns complete the basis: the lemmas are zero on those.

    A generic right-hand side makes the midpoint LP choose them, and puts every independent pair in its basis.
    """

    def __init__(self, cone: Cone, budget: Budget) -> None:
        self.cone, self._budget = cone, budget

    @cached_property
    def vertex(self) -> Vertex:
        cone, budget = self.cone, self._budget
        m = len(cone.rows)
        lp = midpoint_program(cone, cone.cost_mid)
        basis: Basis = [Status.BASIC if k < cone.pairs else Status.LOWER for k in range(cone.columns + m)]
        if cone.pairs >= m and (vertex := Vertex(lp, basis, budget)).header[-1:] < [cone.columns]:
            return vertex
        generator = random.Random(0)
        generic = [fmpq(generator.randrange(1000, 2000), 1000) for _ in range(cone.columns)]
        shifted = midpoint_program(cone, cone.cost_mid, [dot(row, generic) for row in cone.mid])
        return Vertex(lp, approx_basis(shifted, budget) or decide(shifted, budget, basis).basis, budget)

    def inverse_rows(self, pairs: list[int]) -> list[tuple[int, Sparse]]:
        """For each of these pairs that is in the basis, its exact row of the inverse."""
        position = {k: p for p, k in enumerate(self.vertex.header)}
        rows = []
        for done, k in enumerate(pairs):
            self._budget.check()
            self._budget.report(f"bounding the moves: {done:,} of {len(pairs):,}")
            if k in position:
                rows.append((k, self.vertex.factor.solve({position[k]: ONE}, transposed=True)[0]))
        return rows

    def has_dear_inverse(self) -> bool:
        """Whether exact lemmas would be slow to find or long to write, judged by the factors and by a few of them."""
        if self.vertex.factor.dense_size >= _DEAR_NUCLEUS:
            return True
        pairs = self.cone.uncertain_pairs
        stride = len(pairs) // _SAMPLES + 1
        bits = sum(value.height_bits() for _, y in self.inverse_rows(pairs[::stride]) for value in y.values())
        return bits * stride > _DEAR_BITS

    @cached_property
    def exact_lemmas(self) -> list[Cut]:
        """They lose nothing to rounding, so they can close a node in which two plans tie."""
        return lemmas_from(self.cone, self.inverse_rows(self.cone.uncertain_pairs), self._budget)

    def has_margin(self) -> bool:
        """Whether, for midpoint data, every move costs something."""
        independent = all(status == Status.BASIC for status in self.vertex.basis[: self.cone.pairs])
        return independent and central_duals(self.cone, self._budget)[-1:] > [ZERO]

    def rounded_lemmas(self, approx: ApproxCone | None) -> list[Cut]:
        """Short ones. Rounding spills onto the other pairs, so every pair needs one, and each node needs a margin.

        With doubles at hand they come from the pseudo-inverse, which tends to give smaller trees than a basis.
        """
        cone = self.cone
        if approx is None:
            weights = [(k, shortened(y, 24, self._budget)) for k, y in self.inverse_rows(list(range(cone.pairs)))]
        else:
            import numpy as np

            inverse = np.linalg.pinv(approx.dense(approx.mid, range(cone.pairs)))
            weights = [(k, approx.rounded(y)) for k, y in enumerate(inverse)]
        return lemmas_from(cone, weights, self._budget)
