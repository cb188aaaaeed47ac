"""The LP that decides one case of the tree, in exact arithmetic.

    minimise  least_cost·z + cap·t   subject to   each inequality·z <= 0,   weight·z + t = 1,   z, t >= 0

The inequalities are the rows, once for each sign of their multiplier, and the lemmas. Halves that the case fixes are
zero; with one half of every pair fixed, this is the paper's system (4). If the value is at least 0 the duals are a
leaf. If it is negative and no uncertain pair has both halves positive, z is a counterexample. The column t keeps the
LP feasible.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide, finish
from exactlp.linear.program import Basis, LinearProgram
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.steps import Lemma, leaf_step

if TYPE_CHECKING:
    from exactlp.linear.guide import Floats

Case = tuple[int, ...]  # the halves that are fixed to zero


class Verdict(NamedTuple):
    """Exactly one field is set."""

    leaf: Json = None
    split: int | None = None  # a pair
    move: Sparse | None = None  # a counterexample, by column


class Relaxation:
    def __init__(self, cone: Cone, lemmas: Sequence[Lemma]) -> None:
        self.cone, self.lemmas = cone, lemmas
        #: (row, sign) of each inequality from a row; a certain row gives one equation, with a multiplier of any sign
        self.signed_rows = [(i, 1) for i in range(len(cone.rows))] + [(i, -1) for i, r in enumerate(cone.radius) if r]
        self.weight = [ONE] * cone.halves
        self.cap = ONE
        self._basis: Basis | None = None  # of the last case
        self._bases: dict[Case, Basis] = {}  # the basis of a case stays dual feasible in its two subcases

    @cached_property
    def inequalities(self) -> list[Sparse]:
        return [self.cone.least_entries(i, sign) for i, sign in self.signed_rows] + [x.alpha for x in self.lemmas]

    @cached_property
    def _program(self) -> LinearProgram:
        count = len(self.inequalities)
        columns: list[Sparse] = [{count: weight} for weight in (*self.weight, ONE)]
        for index, inequality in enumerate(self.inequalities):
            for half, value in inequality.items():
                columns[half][index] = value
        equations = [None if self.cone.radius[i] else ZERO for i, _ in self.signed_rows] + [None] * len(self.lemmas)
        return LinearProgram(
            columns,
            [*self.cone.least_cost, self.cap],
            [ZERO] * len(columns),
            [None] * len(columns),
            [*equations, ONE],
            [*[ZERO] * count, ONE],
        )

    def restart(self) -> None:
        """Forget all bases, so that what follows does not depend on what came before."""
        self._basis, self._bases = None, {}

    def hint(self) -> Floats | None:
        """The last case's move in doubles, by column, as a start for a local search."""
        return None

    def leaf(self, multipliers: Sparse) -> Json:
        """The leaf of multipliers on the inequalities. Netting a row's two can only raise its least value."""
        y: Sparse = {}
        mu: Sparse = {}
        for index, value in multipliers.items():
            if index < len(self.signed_rows):
                i, sign = self.signed_rows[index]
                y[i] = y.get(i, ZERO) + sign * value
            else:
                mu[index - len(self.signed_rows)] = value
        return leaf_step(self.cone, y, mu)

    def settle(self, case: Case, budget: Budget) -> Verdict:
        return self.settle_exactly(case, None, budget)

    def settle_exactly(self, case: Case, proposed: Basis | None, budget: Budget) -> Verdict:
        cone = self.cone
        upper: list[fmpq | None] = list(self._program.upper)
        for half in case:
            upper[half] = ZERO
        lp = replace(self._program, upper=upper)
        if proposed is None:
            outcome = decide(lp, budget, self._bases.get(case[:-1], self._basis))
        else:
            outcome = finish(Vertex(lp, proposed, budget), budget, feasible=True)
        self._basis = self._bases[case] = outcome.basis
        z = outcome.x
        if outcome.y[-1] >= 0:  # the value, since the last row alone has a side other than zero
            return Verdict(leaf=self.leaf({index: -y for index, y in enumerate(outcome.y[:-1]) if y}))
        exposure = cone.cost_radius[: cone.pairs]
        for (i, _), y in zip(self.signed_rows, outcome.y):
            for k in range(cone.pairs) if y and cone.radius[i] else ():
                exposure[k] += abs(y) * cone.radius[i].get(k, ZERO)
        overlaps = {k: both for k in cone.uncertain_pairs if (both := min(z[k], z[cone.columns + k]))}
        if overlaps:
            return Verdict(split=max(overlaps, key=lambda k: (overlaps[k] * exposure[k], overlaps[k])))
        return Verdict(move=cone.net(z))
