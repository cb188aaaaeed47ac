import pytest
from flint import fmpq, fmpq_mat, fmpz
from hypothesis import given

from exactlp.budget import Budget
from exactlp.linear.algebra import factor, nucleus
from exactlp.linear.algebra.factor import Factor
from exactlp.linear.algebra.lifting import Lifting
from exactlp.robust.cone.lemmas import as_matrix
from tests.generators import randoms


def exact(rows, rhs):
    return as_matrix(rows, len(rows)).solve(fmpq_mat(len(rhs), 1, rhs)).entries()


@given(rng=randoms)
def test_it_solves_what_flint_solves(rng):
    size, bits = rng.randint(1, 12), rng.choice([2, 30, 90])
    units = [fmpq(10) ** rng.randint(-2, 2) for _ in range(size)]
    rows = [{j: fmpq(rng.randint(1, 2**bits), 7) for j in rng.sample(range(size), size // 2)} for _ in range(size)]
    rows = [{j: a * units[j] for j, a in (row | {i: fmpq(-size * 2**bits)}).items()} for i, row in enumerate(rows)]
    solver, hint = Lifting(rows, Budget()), fmpz(1)
    for _ in range(2):
        rhs = [fmpq(rng.randint(-9, 9) ** rng.choice([1, 500]), rng.choice([1, 3, 10**40])) for _ in range(size)]
        whole, hint = solver.solve(rhs, hint)
        assert [fmpq(value, hint) for value in whole] == exact(rows, rhs)


@pytest.mark.parametrize("corner", [fmpq(1, 10**30), fmpq(10**300)])
def test_flint_takes_over_where_doubles_cannot_cope(corner, monkeypatch):
    rows = [{0: fmpq(1), 1: fmpq(1)}, {0: fmpq(1), 1: 1 + corner}]
    assert Lifting(rows, Budget()).solve([fmpq(1), fmpq(2)], fmpz(1)) is None
    monkeypatch.setattr(factor, "MARKOWITZ_LIMIT", 0)
    monkeypatch.setattr(nucleus, "_LIFTED", range(9))
    assert Factor(rows, 2, Budget()).solve_reduced({0: fmpq(1), 1: fmpq(2)}) == {0: 1 - 1 / corner, 1: 1 / corner}
