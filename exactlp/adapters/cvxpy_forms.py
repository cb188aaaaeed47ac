"""CVXPY's expressions as NumPy arrays of forms. CVXPY's own reduction to matrices would round, and lose the names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import cvxpy
import numpy as np
import scipy.sparse

from exactlp.adapters import forms
from exactlp.adapters.arrays import to_matrix
from exactlp.adapters.forms import Form
from exactlp.adapters.values import to_rational
from exactlp.errors import InputError
from exactlp.model.rational import excerpt
from exactlp.model.vectors import combination

Forms = Any  # an array of objects, each a Form; they are shared, so none is ever changed

# Atoms that only choose, repeat or reorder entries, perhaps among zeros.
_MOVING = {
    *("index", "special_index", "reshape", "transpose", "Promote", "broadcast_to", "Hstack", "Vstack", "Concatenate"),
    *("diag_vec", "diag_mat", "upper_tri", "Wrap", "real", "conj"),
}


def array_of(items: Iterable[Form], shape: tuple[int, ...]) -> Forms:
    return np.fromiter(items, dtype=object).reshape(shape)


def dense(value: Any) -> Any:
    return value.toarray() if scipy.sparse.issparse(value) else np.asarray(value)


def _each(operation: Callable[..., Form], *arrays: Forms) -> Forms:
    arrays = np.broadcast_arrays(*arrays)
    return array_of(map(operation, *(array.flat for array in arrays)), arrays[0].shape)


def _moved(atom: Any, arguments: list[Forms]) -> Forms:
    """Let the atom itself move the entries' numbers, so that its conventions need not be known here."""
    entries: list[Form] = [{}]
    numbered = []
    for argument in arguments:
        numbered.append(np.arange(len(entries), len(entries) + argument.size, dtype=float).reshape(argument.shape))
        entries.extend(argument.flat)
    return array_of((entries[int(k)] for k in dense(atom.numeric(numbered)).flat), atom.shape)


def _summed(array: Forms, axis: int | tuple[int, ...] | None, shape: tuple[int, ...]) -> Forms:
    axes = tuple(range(array.ndim)) if axis is None else (axis,) if np.isscalar(axis) else axis
    lines = np.moveaxis(array, axes, range(-len(axes), 0)).reshape(int(np.prod(shape)), -1)  # type: ignore[arg-type]
    return array_of(map(forms.total, lines), shape)


def _accumulated(array: Forms, axis: int | None, shape: tuple[int, ...]) -> Forms:
    add = np.frompyfunc(lambda a, b: forms.total([a, b]), 2, 1)
    return add.accumulate(array.ravel() if axis is None else array, axis=axis or 0).reshape(shape)


def _dot(row: Forms, column: Forms) -> Form:
    return forms.total(forms.product(a, b) for a, b in zip(row, column) if a and b)


def _matrix_product(left: Forms, right: Forms, shape: tuple[int, ...]) -> Forms:
    if not left.ndim or not right.ndim:
        return _each(forms.product, left, right)
    left, right = np.atleast_2d(left), right if right.ndim > 1 else right[:, None]
    batch = np.broadcast_shapes(left.shape[:-2], right.shape[:-2])
    left, right = (np.broadcast_to(array, batch + array.shape[-2:]) for array in (left, right))
    return array_of((_dot(row, column) for k in np.ndindex(batch) for row in left[k] for column in right[k].T), shape)


def _convolved(first: Forms, second: Forms, shape: tuple[int, ...]) -> Forms:
    table = _each(forms.product, first.reshape(-1, 1), second.reshape(1, -1))[::-1]
    return array_of((forms.total(table.diagonal(k)) for k in range(1 - first.size, second.size)), shape)


class Reader:
    """`leaves` holds the forms of each variable and of each parameter, under its id."""

    def __init__(self, leaves: Mapping[int, Forms]) -> None:
        self.leaves = leaves
        self.known: dict[int, tuple[Any, Forms]] = {}  # the expression is kept, so that its id stays its own

    def forms(self, expression: Any, where: str) -> Forms:
        if isinstance(expression, cvxpy.Variable | cvxpy.Parameter) and expression.id in self.leaves:
            return self.leaves[expression.id]
        if id(expression) not in self.known:
            try:
                self.known[id(expression)] = expression, self._atom(expression, where).reshape(expression.shape)
            except forms.NotLinear as reason:
                raise reason.error(where, expression) from None
        return self.known[id(expression)][1]

    def is_constant(self, expression: Any) -> bool:
        return not any(leaf.id in self.leaves for leaf in (*expression.variables(), *expression.parameters()))

    def value(self, expression: Any, where: str) -> Any:
        if (value := expression.value) is None:
            raise InputError(f"{where}: {excerpt(str(expression))} has no value: set one, or give it a range")
        return value

    def _constant(self, expression: Any, where: str) -> Forms:
        values = dense(self.value(expression, where))
        return array_of((forms.number(to_rational(v, where)) if v else {} for v in values.flat), values.shape)

    def _sparse_product(self, matrix: Any, other: Forms, where: str) -> Forms:
        rows = to_matrix(matrix, where, matrix.shape[1])
        columns = other.reshape(matrix.shape[1], -1).T
        entries = (combination((entry.lo, column[j]) for j, entry in row.items()) for row in rows for column in columns)
        return array_of(entries, (len(rows), len(columns)))

    def _sparse_factor(self, factor: Any, where: str) -> Any:
        """The matrix, if it is a constant: a large one is mostly zeros, and is never spelled out."""
        if type(factor).__name__ == "transpose" and factor.ndim == 2 and factor.axes is None:
            inner = self._sparse_factor(factor.args[0], where)
            return None if inner is None else inner.T
        if isinstance(factor, cvxpy.Constant) and factor.ndim == 2 and not factor.is_complex():
            return scipy.sparse.coo_array(factor.value)
        return None

    def _atom(self, atom: Any, where: str) -> Forms:
        kinds, shape = {kind.__name__ for kind in type(atom).__mro__}, atom.shape
        if atom.is_complex():
            raise forms.NotLinear("is complex")
        if not atom.args:
            return self._constant(atom, where)
        if "MulExpression" in kinds and "multiply" not in kinds and all(1 <= a.ndim <= 2 for a in atom.args):
            left, right = atom.args
            if (matrix := self._sparse_factor(left, where)) is not None:
                return self._sparse_product(matrix, self.forms(right, where), where)
            if (matrix := self._sparse_factor(right, where)) is not None:
                return self._sparse_product(matrix.T, self.forms(left, where).T, where).T
        if operation := self._operation(atom, kinds, shape):
            return operation(*(self.forms(argument, where) for argument in atom.args))
        if self.is_constant(atom):
            return self._constant(atom, where)
        raise forms.NotLinear(f"is not linear: it has the atom {type(atom).__name__}")

    @staticmethod
    def _operation(atom: Any, kinds: set[str], shape: tuple[int, ...]) -> Callable[..., Forms] | None:
        operations: dict[str, Callable[..., Forms]] = {
            "AddExpression": lambda *terms: _each(lambda *entries: forms.total(entries), *terms),
            "NegExpression": lambda a: _each(forms.negated, a),
            "multiply": lambda a, b: _each(forms.product, a, b),
            "MulExpression": lambda a, b: _matrix_product(a, b, shape),  # after its subclass, `multiply`
            "DivExpression": lambda a, b: _each(forms.quotient, a, b),
            "Sum": lambda a: _summed(a, atom.axis, shape),
            "cumsum": lambda a: _accumulated(a, atom.axis, shape),
            "Trace": lambda a: _summed(a.diagonal(axis1=-2, axis2=-1), -1, shape),
            "kron": lambda a, b: _each(forms.product, a[:, None, :, None], b[None, :, None, :]),
            "conv": lambda a, b: _convolved(a, b, shape),
        }
        operations |= {"trace": operations["Trace"], "convolve": operations["conv"]}
        if kinds & _MOVING:
            return lambda *arguments: _moved(atom, list(arguments))
        return next((operation for kind, operation in operations.items() if kind in kinds), None)
