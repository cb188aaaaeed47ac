"""The cone in doubles, scaled by powers of two so that HiGHS's tolerances mean the same everywhere."""

from __future__ import annotations

import numpy as np
from flint import fmpq

from exactlp.linear.guide import Floats, Indices, Triplets, approx_triplets, approx_vector
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.cone import Cone


def unit_exponents(owners: Indices, values: Floats, size: int) -> Indices:
    """For each owner, the e that brings its largest value, times 2^e, near 1."""
    largest = np.zeros(size)
    np.maximum.at(largest, owners, np.abs(values))
    return np.clip(-np.frexp(largest)[1], -400, 400).astype(np.int32)


def power(exponent: int) -> fmpq:
    return fmpq(2) ** int(exponent)


def joined(*parts: Triplets) -> Triplets:
    rows, columns, values = (np.concatenate(arrays) for arrays in zip(*parts))
    kept = values != 0
    return rows[kept].astype(np.int32), columns[kept].astype(np.int32), values[kept]


def full_row(row: int, values: Floats) -> Triplets:
    return np.full(len(values), row, np.int32), np.arange(len(values), dtype=np.int32), values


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
        self.row_exponent = unit_exponents(self.row, np.where(is_slack, 0, size), len(cone.rows))
        self.column_exponent = unit_exponents(self.column, np.ldexp(size, self.row_exponent[self.row]), cone.columns)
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

    def dense(self, values: Floats) -> Floats:
        matrix = np.zeros((len(self.cone.rows), self.cone.columns))
        matrix[self.row, self.column] = values
        return matrix

    def exposure(self, y: Floats) -> Floats:
        """How far each column's reduced cost can move while the duals stay at y: c^Δ + |y|ᵀA^Δ."""
        return self.cost_radius + np.bincount(self.column, np.abs(y)[self.row] * self.radius, self.cone.columns)

    def rounded(self, y: Floats, bits: int = 30) -> Sparse:
        """Exact weights on the unscaled rows that are a multiple of y, to so many bits."""
        whole = np.rint(np.ldexp(y, bits - np.frexp(np.abs(y).max(initial=0))[1]))
        return {int(i): int(whole[i]) * power(self.row_exponent[i]) for i in np.flatnonzero(whole)}
