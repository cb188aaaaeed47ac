"""The LP of a case, solved in doubles from the last case's basis.

A positive value is a margin, within which the duals can be rounded to short dyadic numbers; exact arithmetic then
confirms the leaf. A negative value picks the pair to split, which needs no proof. Anything else, ties above all, goes
to the exact solver with the proposed basis.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from exactlp.budget import Budget
from exactlp.linear.guide import FloatLP, Floats, approx_triplets
from exactlp.model.rational import ONE
from exactlp.model.vectors import Sparse
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.approx_cone import ApproxCone, full_row, joined, power, unit_exponents
from exactlp.robust.cone.relaxation import Case, Relaxation, Verdict
from exactlp.robust.cone.steps import Lemma, as_matrix, combined

NOISE = 1e-9  # in the scaled LP, a value this small says nothing about its sign
_DENSE_CELLS = 400_000


def _shrunk(alpha: Sparse) -> tuple[Sparse, int]:
    """A lemma times 2^e, and that e. Its whole numbers may be far beyond the range of a double."""
    exponent = -max((value.p.bit_length() - value.q.bit_length() for value in alpha.values()), default=0)
    scale = power(exponent)
    return {half: value * scale for half, value in alpha.items()}, exponent


class GuidedRelaxation(Relaxation):
    def __init__(self, approx: ApproxCone, lemmas: Sequence[Lemma]) -> None:
        cone = approx.cone
        super().__init__(cone, lemmas)
        self.approx = approx
        half_exponent = np.concatenate([approx.column_exponent, approx.column_exponent[: cone.pairs]])
        self.weight = [power(-exponent) for exponent in half_exponent]
        self.cap = power(-approx.cost_exponent)
        self._row_of = np.array([i for i, _ in self.signed_rows], dtype=np.int32)
        mirror = np.full(len(cone.rows), -1)
        mirror[self._row_of[len(cone.rows) :]] = np.arange(len(cone.rows), len(self._row_of))
        parts = []
        for sign, place in ((1, approx.row), (-1, mirror[approx.row])):
            for turn, offset, kept in (
                (1, 0, place >= 0),
                (-1, cone.columns, (place >= 0) & (approx.column < cone.pairs)),
            ):
                parts.append(
                    (place[kept], approx.column[kept] + offset, (sign * turn * approx.mid - approx.radius)[kept])
                )
        shrunk = [_shrunk(lemma.alpha) for lemma in lemmas]
        halves, owners, values = approx_triplets([alpha for alpha, _ in shrunk])
        values = np.ldexp(values, half_exponent[halves])
        further = unit_exponents(owners, values, len(lemmas))
        parts.append((owners + len(self._row_of), halves, np.ldexp(values, further[owners])))
        self._exponents = [
            *approx.row_exponent[self._row_of].tolist(),
            *(e + int(f) for (_, e), f in zip(shrunk, further)),
        ]
        count = len(self._exponents)
        self._matrix = joined(*parts, full_row(count, np.ones(cone.halves + 1)))
        self._is_equation = np.concatenate([mirror[self._row_of] < 0, np.zeros(len(lemmas), bool)])
        self._column_sum = np.bincount(self._matrix[1], np.abs(self._matrix[2])).max()
        self._uncertain = np.array(cone.uncertain_pairs, dtype=np.int32)
        self.z: Floats = np.zeros(cone.halves)  # of the last case
        self.restart()

    def restart(self) -> None:
        super().restart()
        approx, size = self.approx, self.cone.halves + 1
        falls = (-approx.cost_mid - approx.cost_radius)[: self.cone.pairs]
        self._guide = FloatLP(
            self._matrix,
            np.concatenate([approx.cost_mid - approx.cost_radius, falls, [1.0]]),
            (np.zeros(size), np.full(size, np.inf)),
            (np.append(np.where(self._is_equation, 0, -np.inf), 1), np.append(np.zeros(len(self._exponents)), 1)),
        )
        self._guide.configure(presolve="off")
        self._guide.tighten(NOISE)
        self._fixed: set[int] = set()

    def approx_value(self, case: Case, budget: Budget) -> float | None:
        """Solve the case in doubles, and keep its solution in `z`."""
        wanted = set(case)
        changed = sorted(wanted ^ self._fixed)
        upper = np.array([0 if half in wanted else np.inf for half in changed], dtype=float)
        self._guide.set_bounds(np.array(changed, dtype=np.int32), np.zeros(len(changed)), upper)
        self._fixed = wanted
        if self._guide.solve(budget) != "optimal":
            return None
        z, y = self._guide.solution()
        self.z, self._multipliers = z[:-1], np.where(self._is_equation, -y[:-1], np.maximum(-y[:-1], 0))
        self.z[list(case)] = 0
        return self._guide.value()

    def hint(self) -> Floats:
        d = self.z[: self.cone.columns].copy()
        d[: self.cone.pairs] -= self.z[self.cone.columns :]
        return d

    def settle(self, case: Case, budget: Budget) -> Verdict:
        value = self.approx_value(case, budget)
        if value is None:
            self.restart()
            return self.settle_exactly(case, None, budget)
        if value > NOISE and (leaf := self._rounded_leaf(case, value)):
            return Verdict(leaf=leaf)
        if value < -NOISE and (pair := self._pair_to_split()) is not None:
            return Verdict(split=pair)
        return self.settle_exactly(case, self._guide.basis(), budget)

    def _pair_to_split(self) -> int | None:
        """The pair whose overlap, as the harmonic mean of its halves, buys the relaxation the most."""
        rise, fall = np.maximum(self.z[self._uncertain], 0), np.maximum(self.z[self.cone.columns + self._uncertain], 0)
        overlap = rise * fall / (rise + fall + NOISE)
        y = np.bincount(self._row_of, np.abs(self._multipliers[: len(self._row_of)]), len(self.cone.rows))
        gain = np.where(overlap > NOISE, overlap * (self.approx.exposure(y.astype(float))[self._uncertain] + NOISE), 0)
        return int(self._uncertain[gain.argmax()]) if gain.any() else None

    def _rounded_leaf(self, case: Case, margin: float) -> Json:
        bits = max(0, math.ceil(math.log2(self._column_sum) - math.log2(margin))) + 1
        rounded = np.rint(np.ldexp(self._multipliers, bits)).tolist()
        whole = {index: int(value) for index, value in enumerate(rounded) if value}
        if not set(case).issuperset(self._negative_halves(whole, bits)):
            return None
        unit = power(-bits - self.approx.cost_exponent)
        return self.leaf({index: value * unit * self._scales[index] for index, value in whole.items()})

    @cached_property
    def _scales(self) -> list[fmpq]:
        return [power(exponent) for exponent in self._exponents] + [power(self.approx.cost_exponent)]

    @cached_property
    def _scaled(self) -> list[Sparse] | fmpz_mat:
        """The inequalities and then the costs, scaled as the guide's rows are; one matrix where that is small."""
        rows = [*self.inequalities, dict(enumerate(self.cone.least_cost))]
        rows = [{half: value * scale for half, value in row.items()} for row, scale in zip(rows, self._scales)]
        if len(rows) * self.cone.halves > min(_DENSE_CELLS, 20 * sum(map(len, rows))):
            return rows
        matrix: fmpq_mat = as_matrix(rows, self.cone.halves)
        return matrix.numer_denom()[0]

    def _negative_halves(self, whole: dict[int, int], bits: int) -> list[int]:
        """Exactly where the leaf's sum is negative, for multipliers whole / 2^bits."""
        weights = whole | {len(self._exponents): 1 << bits}
        if isinstance(self._scaled, list):
            sums = combined({index: value * ONE for index, value in weights.items()}, self._scaled)
            return [half for half, value in sums.items() if value < 0]
        vector = fmpz_mat(1, len(self._scales), [weights.get(index, 0) for index in range(len(self._scales))])
        return [half for half, value in enumerate((vector * self._scaled).entries()) if value < 0]
