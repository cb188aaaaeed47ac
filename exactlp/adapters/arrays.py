"""Vectors, matrices and bounds from nested lists and from NumPy, SciPy, SymPy and FLINT.

The first axis of a vector, and the first two of a matrix, are always its indices. One more axis, of length 2, holds
the ends of intervals. So [1, 2] is two numbers, and [[1, 2]] as a vector is one interval.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Set, Sized
from typing import Any

from flint import arb_mat, fmpq, fmpq_mat, fmpz_mat

from exactlp.adapters.labels import as_pandas, is_labelled
from exactlp.adapters.values import is_instance, to_bound, to_equation_side, to_interval, to_rational, to_side
from exactlp.errors import InputError
from exactlp.model.interval import Interval
from exactlp.model.model import Row
from exactlp.model.rational import ZERO

Terms = dict[int, Interval]
Bounds = tuple[fmpq | None, fmpq | None]


def _is_sparse(values: object) -> bool:
    module = sys.modules.get("scipy.sparse")
    return module is not None and bool(module.issparse(values))


def _is_matrix(values: object) -> bool:
    """Whether the type has two axes even when it holds a vector."""
    return (
        isinstance(values, fmpz_mat | fmpq_mat | arb_mat)
        or is_instance(values, "sympy", "MatrixBase")
        or is_instance(values, "numpy", "matrix")
        or is_instance(values, "mpmath.matrices.matrices", "_matrix")
    )


def _items(values: Any) -> list[Any] | None:
    """What lies along the first axis; None where there is no axis."""
    if isinstance(values, list | tuple):
        return list(values)
    if isinstance(values, str | bytes | bytearray | Mapping | Set | int | float):
        return None
    if _is_matrix(values) and not is_instance(values, "numpy", "matrix"):
        return list(values.tolist())
    if is_instance(values, "sympy", "Basic") and not is_instance(values, "sympy", "Tuple", "NDimArray"):
        return None
    if is_instance(values, "polars", "DataFrame"):  # as one array, its columns would be cast to one dtype
        return list(zip(*(column.to_numpy() for column in values.get_columns())))
    if hasattr(values, "__array__") and not is_instance(values, "sympy", "NDimArray"):
        if is_instance(values, "numpy.ma", "MaskedArray") and values.mask.any():
            return list(values.tolist()) if values.ndim else None  # masked entries become None, and are named later
        array = sys.modules["numpy"].asarray(as_pandas(values))
        if array.ndim == 0:
            return None
        # `tolist` would turn a float32 into a double, which prints differently.
        return list(array.tolist() if array.dtype.kind in "biu" or array.dtype == float else array)
    return list(values) if isinstance(values, Iterable) else None


def to_items(values: object, what: str) -> list[Any]:
    """What lies along the first axis of an array, not yet converted."""
    items = _items(values)
    if items is None:
        raise InputError(f"{what}: a list or an array is needed, not a value of type {type(values).__name__}")
    return items


def to_entries(values: Any, what: str, length: int | None = None) -> list[Any]:
    """The entries of a vector, not yet converted. A row, a column or a lone number will do for a vector."""
    if _is_sparse(values):
        if values.ndim == 2 and 1 not in values.shape:
            raise InputError(f"{what}: a vector is needed, not a matrix of shape {values.shape}")
        size = values.shape[0] * values.shape[-1] if values.ndim == 2 else values.shape[0]
        terms = _sparse_rows(values.reshape((1, size)), what)[0]
        entries: list[Any] = [terms.get(j, 0) for j in range(size)]
    elif isinstance(values, Mapping | Set):
        entries = to_items(values, what)
    elif (items := _items(values)) is None:
        entries = [values]
    else:
        entries = items
        inner = [_items(item) for item in items]
        if all(item is not None and len(item) == 1 for item in inner):
            entries = [item[0] for item in inner if item]
        elif len(inner) == 1 and inner[0] is not None and (len(inner[0]) != 2 or _is_matrix(values)):
            entries = inner[0]
    if length is not None and len(entries) != length:
        raise InputError(f"{what} has length {len(entries)}, and needs length {length}")
    return entries


def to_vector(values: object, what: str, length: int | None = None) -> list[Interval]:
    return [to_interval(entry, f"{what}[{j}]") for j, entry in enumerate(to_entries(values, what, length))]


def sparse(entries: Iterable[tuple[int, Interval]]) -> Terms:
    """The terms of a row: a certain zero is left out."""
    return {j: entry for j, entry in entries if entry.lo or entry.hi}


def _sparse_rows(matrix: Any, what: str) -> list[Terms]:
    """SciPy means the sum where an entry is stored twice. That sum is taken here, exactly."""
    stored = matrix.tocoo()
    rows: list[dict[int, fmpq]] = [{} for _ in range(matrix.shape[0])]
    for i, j, value in zip(stored.row.tolist(), stored.col.tolist(), to_items(stored.data, what)):
        rows[i][j] = rows[i].get(j, ZERO) + to_rational(value, f"{what}[{i}][{j}]")
    return [sparse((j, Interval.exactly(row[j])) for j in sorted(row)) for row in rows]


def to_matrix(values: Any, what: str, columns: int) -> list[Terms]:
    if _is_sparse(values):
        if values.ndim != 2 or values.shape[1] != columns:
            raise InputError(f"{what} has shape {values.shape}, and needs rows of length {columns}")
        return _sparse_rows(values, what)
    rows = []
    for i, row in enumerate(to_items(values, what)):
        entries = to_items(row, f"{what}[{i}]")
        if len(entries) != columns:
            raise InputError(f"{what}[{i}] has length {len(entries)}, and needs length {columns}")
        nonzero = ((j, entry) for j, entry in enumerate(entries) if not isinstance(entry, int | float) or entry)
        rows.append(sparse((j, to_interval(entry, f"{what}[{i}][{j}]")) for j, entry in nonzero))
    return rows


def _bound_pair(pair: object, what: str) -> Bounds:
    ends = _items(pair)
    if ends is None or len(ends) != 2:
        raise InputError(f"{what}: a pair (lower, upper) is needed, with None for no bound")
    return to_bound(ends[0], f"{what}[0]", upper=False), to_bound(ends[1], f"{what}[1]", upper=True)


def is_one_pair(bounds: Any) -> bool:
    """Whether the bounds are the same for all variables, so that they have no order."""
    if is_labelled(bounds) or not isinstance(bounds, Sized):
        return bounds is None
    pairs = _items(bounds) or []
    return len(pairs) < 2 or all(_items(end) is None for end in pairs)


def to_bounds(bounds: object, count: int) -> list[Bounds]:
    """As in SciPy's `linprog`: None for x >= 0, one (lower, upper) for all variables, or one for each."""
    pairs = [] if bounds is None else to_items(bounds, "bounds")
    if not pairs:
        return [(ZERO, None)] * count
    if all(_items(end) is None for end in pairs):
        return [_bound_pair(pairs, "bounds")] * count
    if len(pairs) == 1:
        return [_bound_pair(pairs[0], "bounds[0]")] * count
    if len(pairs) != count:
        raise InputError(f"bounds has {len(pairs)} pairs: give one for all variables, or one for each of the {count}")
    return [_bound_pair(pair, f"bounds[{j}]") for j, pair in enumerate(pairs)]


def to_rows(blocks: Mapping[str, tuple[object, int]], what: str, sides: object, *, equal: bool) -> list[Row]:
    """The rows `blocks = sides` or `blocks <= sides`, still without names.

    `blocks` maps the name of each matrix, from left to right, to the matrix and its width. None is a zero matrix.
    """
    given = [name for name, (matrix, _) in blocks.items() if matrix is not None]
    entries = [] if sides is None else to_entries(sides, what)
    if entries and not given:
        raise InputError(f"{what} is given without {' or '.join(blocks)}")
    terms: list[Terms] = [{} for _ in entries]
    offset = 0
    for name, (matrix, width) in blocks.items():
        if matrix is not None:
            rows = to_matrix(matrix, name, width)
            if rows and sides is None:
                raise InputError(f"{name} is given without {what}")
            if len(rows) != len(entries):
                raise InputError(
                    f"{what} has length {len(entries)}, and needs one entry for each row of {name}: {len(rows)}"
                )
            for whole, part in zip(terms, rows):
                whole.update((offset + j, entry) for j, entry in part.items())
        offset += width
    if not equal:
        return [Row("", terms[i], None, to_side(entry, f"{what}[{i}]", upper=True)) for i, entry in enumerate(entries)]
    fixed = [to_equation_side(entry, f"{what}[{i}]") for i, entry in enumerate(entries)]
    return [Row("", row, side, side) for row, side in zip(terms, fixed)]
