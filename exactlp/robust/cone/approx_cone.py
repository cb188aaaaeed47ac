"""The cone in doubles, scaled by powers of two so that HiGHS's tolerances mean the same everywhere."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from exactlp.linear.doubles import Floats, approx_triplets, approx_vector
from exactlp.linear.scaling import largest_to_one
from exactlp.model.binary import power
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.cone import Cone
from exactlp.search.rounding import as_whole_numbers


class ApproxCone:
    """Entry (i, k) is the exact one times 2^(row_exponent[i] + column_exponent[k]); costs use `cost_exponent`."""

    def __init__(self, cone: Cone) -> None:
        self.cone = cone
        positions = [mids | radii for mids, radii in zip(cone.mid, cone.radius)]
        self.column, self.row, _ = approx_triplets(positions)
        mid, radius = (
            np.clip(approx_vector([part.get(k) for part, row in zip(parts, positions) for k in row]), -1e150, 1e150)
            for parts in (cone.mid, cone.radius)
        )
        size, is_slack = np.abs(mid) + radius, self.column >= len(cone.moves)
        self.row_exponent = largest_to_one(self.row, np.where(is_slack, 0, size), len(cone.rows))
        self.column_exponent = largest_to_one(self.column, np.ldexp(size, self.row_exponent[self.row]), cone.columns)
        shift = self.row_exponent[self.row] + self.column_exponent[self.column]
        self.mid, self.radius = np.ldexp(mid, shift), np.ldexp(radius, shift)
        cost_mid, cost_radius = (
            np.ldexp(np.clip(approx_vector(costs), -1e100, 1e100), self.column_exponent)
            for costs in (cone.cost_mid, cone.cost_radius)
        )
        sizes = np.abs(cost_mid) + cost_radius
        self.cost_exponent = int(np.clip(-np.frexp(np.median(sizes[sizes > 0]))[1], -400, 400)) if sizes.any() else 0
        self.cost_mid = np.ldexp(cost_mid, self.cost_exponent)
        self.cost_radius = np.ldexp(cost_radius, self.cost_exponent)

    def dense(self, entries: Floats, columns: Sequence[int]) -> Floats:
        """These columns of `mid` or `radius`, or of other values in their places."""
        place = np.full(self.cone.columns, -1)
        place[columns] = np.arange(len(columns))
        matrix, kept = np.zeros((len(self.cone.rows), len(columns))), np.flatnonzero(place[self.column] >= 0)
        matrix[self.row[kept], place[self.column[kept]]] = entries[kept]
        return matrix

    def product(self, y: Floats, entries: Floats) -> Floats:
        """yᵀ times the matrix with these entries."""
        return np.asarray(np.bincount(self.column, y[self.row] * entries, self.cone.columns), float)

    def exposure(self, y: Floats) -> Floats:
        """How far each column's reduced cost can move while the duals stay at y: c^Δ + |y|ᵀA^Δ."""
        return self.cost_radius + self.product(np.abs(y), self.radius)

    def rounded(self, y: Floats, bits: int = 30) -> Sparse:
        """Exact weights on the unscaled rows that are a multiple of y, to so many bits."""
        whole = as_whole_numbers(y, bits)
        return {int(i): int(whole[i]) * power(self.row_exponent[i]) for i in np.flatnonzero(whole)}
