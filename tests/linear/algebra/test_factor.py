import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given

from exactlp.budget import Budget
from exactlp.linear.algebra import factor
from exactlp.linear.algebra.factor import Factor, Singular
from tests.generators import randoms


def random_columns(rng, rows, count):
    density = rng.choice([0.15, 0.4, 1])
    entries = ({i: rng.randint(-3, 3) for i in range(rows) if rng.random() < density} for _ in range(count))
    return [{i: fmpq(value, rng.choice([1, 7])) for i, value in column.items() if value} for column in entries]


def matrix_of(columns, rows):
    return fmpq_mat(rows, len(columns), [column.get(i, 0) for i in range(rows) for column in columns])


@pytest.mark.parametrize("limit", [0, 4, 10**6])
@given(rng=randoms)
def test_a_repaired_matrix_solves_both_ways(limit, rng):
    size = rng.randint(0, 14)
    columns = random_columns(rng, size, max(0, size + rng.randint(-2, 2)))
    rank = matrix_of(columns, size).rank()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(factor, "MARKOWITZ_LIMIT", limit)
        try:
            solver = Factor(columns, size, Budget())
            assert rank == size == len(columns)
        except Singular as singular:
            assert len(columns) - len(singular.dependent) == size - len(singular.uncovered) == rank
            columns = [c for j, c in enumerate(columns) if j not in singular.dependent]
            columns += [{i: fmpq(1)} for i in singular.uncovered]
            solver = Factor(columns, size, Budget())
    (rhs,), matrix = random_columns(rng, size, 1), matrix_of(columns, size)
    assert matrix * matrix_of([solver.solve_reduced(rhs)], size) == matrix_of([rhs], size)
    x = solver.solve_reduced(rhs, transposed=True)
    assert matrix.transpose() * matrix_of([x], size) == matrix_of([rhs], size)


def test_a_determinant_that_the_test_prime_divides_is_not_singular(monkeypatch):
    monkeypatch.setattr(factor, "MARKOWITZ_LIMIT", 0)
    columns = [{0: fmpq(1), 1: fmpq(1)}, {0: fmpq(1), 1: fmpq(2**61)}]
    assert Factor(columns, 2, Budget()).solve_reduced({1: fmpq(2**61 - 1)}) == {0: -1, 1: 1}
