from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from hypothesis import given

import exactlp
from tests.generators import randoms


@given(rng=randoms)
def test_it_agrees_with_scipy(rng):
    generator, n = np.random.default_rng(rng.randrange(2**32)), rng.randint(2, 5)
    data = {
        "c": generator.normal(size=n),
        "A_ub": scipy.sparse.csr_array(generator.normal(size=(3, n))),
        "b_ub": generator.normal(size=3) + 1,
        "A_eq": generator.normal(size=(1, n)),
        "b_eq": generator.normal(size=1),
        "bounds": [rng.choice([(0, None), (-1, 2), (None, 3)]) for _ in range(n)],
    }
    ours, theirs = exactlp.linprog(**data), scipy.optimize.linprog(**data, options={"presolve": False})
    assert (ours.status, ours.success) == (theirs.status, theirs.success) and exactlp.check(ours.proof)
    assert set(theirs) <= set(ours)
    if ours.success:
        pairs = [(ours[name], theirs[name]) for name in ("x", "fun", "slack", "con")]
        for name in ("ineqlin", "eqlin", "lower", "upper"):
            pairs += [(ours[name].residual, theirs[name].residual), (ours[name].marginals, theirs[name].marginals)]
        assert all(np.allclose(np.array(a, dtype=float), b, atol=1e-6) for a, b in pairs)
    else:
        assert ours.x is None and ours.fun is None


def test_the_numbers_are_exact_and_print_plainly():
    result = exactlp.linprog([-1, -1], [[0.3, 0.1], [0.1, 0.4]], [1, 1], options={"exact_only": True})
    assert (list(result.x), result.fun) == ([Fraction(30, 11), Fraction(20, 11)], Fraction(-50, 11))
    assert result.nit >= 2 and "fun: -50/11" in repr(result)


def test_a_row_with_an_infinite_side_keeps_its_place():
    assert list(exactlp.linprog([-1], [[1], [1]], [np.inf, 2]).slack) == [np.inf, 0]


def test_a_time_limit_is_status_1():
    result = exactlp.linprog([1], [[1]], [1], options={"time_limit": 0})
    assert (result.status, result.success, result.proof) == (1, False, None)


@pytest.mark.parametrize("extra", [{"integrality": [1]}, {"callback": print}, {"b_ub": ["[1, 2]"]}])
def test_what_it_cannot_honour_is_refused(extra):
    with pytest.raises(exactlp.InputError):
        exactlp.linprog(**{"c": [1], "A_ub": [[1]], "b_ub": [1]} | extra)


@pytest.mark.parametrize(
    "change",
    [
        *({"c": c} for c in ([[-1, -2]], np.array([[[-1], [-2]]]), scipy.sparse.csr_matrix([[-1, -2]]).todense())),
        *({"b_ub": b} for b in ([[4, 3]], np.array([[4, 3]]), [[4], [3]], [np.array([4]), np.array([3])])),
        *({"bounds": b} for b in ((np.nan, 2), [[0], [1]], [[]], np.array([[0, np.nan], [np.nan, 1]]), [[-1, None]])),
        *({"bounds": b} for b in ((np.inf, np.inf), [(0, 1), (None, -np.inf)], (2, 1))),
        {"integrality": 0},
        {"c": -1, "A_ub": [[2]], "b_ub": 3},
        {"A_eq": np.zeros((0, 2)), "b_eq": []},
    ],
    ids=str,
)
def test_it_takes_the_shapes_and_bounds_that_scipy_does(change):
    data = {"c": [-1, -2], "A_ub": [[1, 1], [0, 1]], "b_ub": [4, 3]} | change
    ours, theirs = exactlp.linprog(**data), scipy.optimize.linprog(**data)
    assert (ours.status, ours.fun) == (theirs.status, theirs.fun)


def test_it_warns_where_scipy_does():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="'timelimit' is ignored; did you mean 'time_limit'"):
        exactlp.linprog([1], options={"timelimit": 5, "presolve": False})
    with pytest.warns(scipy.optimize.OptimizeWarning, match="relaxation"):
        assert exactlp.linprog([-1], [[2]], [1], method="highs-ds", integrality=1).fun == Fraction(-1, 2)
