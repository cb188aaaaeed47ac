"""Exact vectors and matrices as NumPy's doubles."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactlp.model.rational import approx_float
from exactlp.model.vectors import Sparse

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Triplets = tuple[Indices, Indices, Floats]  # rows, columns and values of a sparse matrix


def approx_vector(values: Sequence[fmpq | None], missing: float = 0.0) -> Floats:
    distinct = {id(value): value for value in values}  # readers share one object among equal entries
    doubles = {key: missing if value is None else approx_float(value) for key, value in distinct.items()}
    return np.array([doubles[id(value)] for value in values], dtype=float)


def approx_triplets(columns: Sequence[Sparse]) -> Triplets:
    rows = np.array([i for column in columns for i in column], dtype=np.int32)
    owners = np.repeat(np.arange(len(columns), dtype=np.int32), [len(column) for column in columns])
    values = approx_vector([value for column in columns for value in column.values()])
    return rows, owners, np.clip(values, -1e150, 1e150)
