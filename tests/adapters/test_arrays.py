import math

import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy
from flint import fmpq, fmpq_mat, fmpz_mat

from exactlp.adapters.arrays import to_bounds, to_matrix, to_vector
from exactlp.adapters.from_scipy import linprog_model
from exactlp.errors import InputError

TENTH = (fmpq(1, 10),) * 2
ROWS = [[0.1, 0, 2], [0, 0, 0]]


@pytest.mark.parametrize(
    "matrix",
    [
        *(ROWS, np.array(ROWS), np.array(ROWS, dtype=np.float32), np.array(ROWS, dtype=object), np.array(ROWS, str)),
        *(sympy.Matrix(ROWS), sympy.ImmutableMatrix(ROWS), sympy.Array(ROWS), mpmath.matrix(ROWS)),
        fmpq_mat([[fmpq(1, 10), 0, 2], [0, 0, 0]]),
        *(kind(np.array(ROWS, dtype=np.float32)) for kind in (scipy.sparse.csc_array, scipy.sparse.lil_matrix)),
        scipy.sparse.csr_matrix(ROWS).todense(),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_matrices(matrix):
    assert to_matrix(matrix, "A", 3) == [{0: TENTH, 2: (2, 2)}, {}]


def test_a_last_axis_of_two_holds_intervals():
    assert to_matrix(np.array([[[1, 2], [0, 0], [-1, 1]]]), "A", 3) == [{0: (1, 2), 2: (-1, 1)}]
    assert to_vector(np.array([[1, 2], [3, 4]]), "c") == [(1, 2), (3, 4)]
    assert to_vector([[1, 2]], "c") == [(1, 2)]


@pytest.mark.parametrize(
    "vector",
    [
        *([1, 2], (1, 2), range(1, 3), iter([1, 2]), np.array([1, 2]), [[1], [2]], fmpz_mat([[1, 2]])),
        *(sympy.Matrix([1, 2]), sympy.Matrix([[1, 2]]), scipy.sparse.csr_array([[1], [2]])),
        scipy.sparse.coo_array([1, 2]),
    ],
    ids=lambda vector: type(vector).__name__,
)
def test_vectors(vector):
    assert to_vector(vector, "c", 2) == [(1, 1), (2, 2)]


def test_a_lone_number_is_a_vector():
    assert to_vector(0.1, "b") == to_vector("0.1", "b") == to_vector(np.float32(0.1), "b") == [TENTH]


def test_a_sparse_matrix_stays_sparse_and_its_repeats_add_exactly():
    matrix = scipy.sparse.coo_array(([0.1, 0.2, 1, -1], ([0, 0, 1, 1], [7, 7, 5, 5])), shape=(2, 10**12))
    assert to_matrix(matrix, "A", 10**12) == [{7: (fmpq(3, 10),) * 2}, {}]


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, 2], [3]], r"A\[1\] has length 1, and needs length 2"),
        ([1, 2], r"A\[0\]: a list or an array"),
        (["12"], r"A\[0\]: a list or an array"),
        ([{0: 1, 1: 2}], r"A\[0\]: a list or an array"),
        ([[1, math.nan]], r"A\[0\]\[1\]: NaN"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), r"A\[0\]\[1\]: a number is needed"),
        (scipy.sparse.csr_array([[0, math.inf]]), r"A\[0\]\[1\]: infinity"),
        (scipy.sparse.csr_array((2, 3)), r"A has shape \(2, 3\)"),
    ],
)
def test_bad_matrices(matrix, message):
    with pytest.raises(InputError, match=message):
        to_matrix(matrix, "A", 2)


def test_bounds_follow_scipy():
    assert to_bounds(None, 2) == to_bounds([], 2) == [(0, None)] * 2
    assert to_bounds((None, 3), 2) == to_bounds([(-math.inf, 3)], 2) == [(None, 3)] * 2
    assert to_bounds(np.array([[1, 2], [3, np.inf]]), 2) == [(1, 2), (3, None)]


@pytest.mark.parametrize("bounds", [5, (1, 2, 3), [(0, 1)] * 2, [(0, 1), None, (0, 1)], (math.inf, None), "01"])
def test_bad_bounds(bounds):
    with pytest.raises(InputError, match="^bounds"):
        to_bounds(bounds, 3)


def test_linprog_model():
    model = linprog_model([1, 2], [[1, 0], [0, 1]], [0.1, math.inf], [[1, 1]], 4, (None, 9))
    assert model.variables == (("x0", (1, 1), None, 9), ("x1", (2, 2), None, 9))
    assert [(row.name, row.lower, row.upper) for row in model.rows] == [
        ("ub0", None, TENTH),
        ("ub1", None, None),
        ("eq0", (4, 4), (4, 4)),
    ]
    assert linprog_model([1], np.zeros((0, 1)), [], None, None, None).rows == ()


@pytest.mark.parametrize(
    ("matrix", "sides", "message"),
    [([[1]], None, "A_ub is given without b_ub"), (None, [1], "b_ub is given without"), ([[1]], [1, 2], "length 2")],
)
def test_a_matrix_and_its_sides_come_together(matrix, sides, message):
    with pytest.raises(InputError, match=message):
        linprog_model([1], matrix, sides, None, None, None)
