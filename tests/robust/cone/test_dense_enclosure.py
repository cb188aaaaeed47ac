"""Whatever the enclosure in doubles accepts, the checker must accept too."""

import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mat

import exactlp
from exactlp import Problem
from exactlp.budget import Budget
from exactlp.model.ranges import free_sides
from exactlp.proofs.encoding import encode_vector
from exactlp.proofs.proof import certify
from exactlp.robust.cone import enclosure, methods
from exactlp.robust.cone.cone import Cone
from exactlp.robust.feasibility import Activity


def planted(seed, rows, positive, width, per_column=6, decades=0):
    """Equations with twice as many columns, and a plan that is optimal for midpoint data with some margin."""
    rng = random.Random(seed)
    duals, matrix = [rng.randint(-5, 5) for _ in range(rows)], [[0] * (2 * rows) for _ in range(rows)]
    for j in range(2 * rows):
        for i in rng.sample(range(rows), min(per_column, rows)):
            matrix[i][j] = rng.choice([-1, 1]) * rng.randint(1, 9)
        if j < positive:
            matrix[j][j] = 40
    costs = [
        sum(u * row[j] for u, row in zip(duals, matrix)) + (j >= positive) * rng.randint(20, 40)
        for j in range(2 * rows)
    ]
    by_row, by_column = ([Fraction(10) ** rng.randint(-decades, decades) for _ in range(n)] for n in (rows, 2 * rows))

    def around(value):
        return (value - abs(value) * width, value + abs(value) * width) if value else 0

    point = [Fraction(j < positive) / unit for j, unit in enumerate(by_column)]
    entries = [[around(a * unit * other) for a, other in zip(row, by_column)] for row, unit in zip(matrix, by_row)]
    sides = [(-(10**4) * unit, 10**4 * unit) for unit in by_row]
    return Problem([around(c * unit) for c, unit in zip(costs, by_column)], entries, sides), point


def in_doubles(problem, point):
    """The checked enclosure, or None."""
    point = [fmpq(x.numerator, x.denominator) for x in point]
    model = free_sides(problem._model, point)
    cone = Cone(model, Activity(model, point).active)
    if found := methods.ConeMethods(cone, Budget())._in_doubles:
        certify(model, {"kind": "robust", "point": encode_vector(model, point)}, found.proof.steps, Budget())
    return cone, found


@pytest.mark.parametrize("positive", [5, 8])
@pytest.mark.parametrize("decades", [0, 12])
def test_the_checker_agrees_up_to_the_very_edge(positive, decades):
    passes, fails = Fraction(1, 1000), Fraction(1, 2)
    for _ in range(24):
        middle = (passes + fails) / 2
        if in_doubles(*planted(decades, 8, positive, middle, decades=decades))[1]:
            passes = middle
        else:
            fails = middle
    assert Fraction(1, 100) < passes < Fraction(1, 3)


def test_the_box_holds_the_duals_of_every_realisation():
    rng, (cone, found) = random.Random(0), in_doubles(*planted(1, 8, 8, Fraction(1, 50)))
    for _ in range(50):
        matrix = [
            [mids.get(k, 0) + rng.choice([-1, 1]) * radii.get(k, 0) for mids, radii in zip(cone.mid, cone.radius)]
            for k in range(8)
        ]
        costs = [[cone.cost_mid[k] + rng.choice([-1, 1]) * cone.cost_radius[k]] for k in range(8)]
        assert all(lo <= u <= hi for u, (lo, hi) in zip(fmpq_mat(matrix).solve(fmpq_mat(costs)).entries(), found.duals))


def test_numbers_beyond_doubles_are_left_to_the_other_methods():
    problem, point = planted(0, 6, 6, Fraction(1, 1000), decades=400)
    assert in_doubles(problem, point)[1] is None
    assert exactlp.verify(problem, point).verdict == "robust"


@pytest.mark.parametrize("positive", [85, 100])
def test_auto_builds_no_exact_lemma_on_a_large_cone(positive, monkeypatch):
    monkeypatch.setattr("exactlp.robust.cone.basis.lemmas_from", None)
    result = exactlp.verify(*planted(0, 100, positive, Fraction(1, 400), per_column=14))
    assert (result.verdict, result.method) == ("robust", "enclosure")


def test_arb_takes_over_where_doubles_cannot_invert(monkeypatch):
    size, tiny = 14, Fraction(1, 10**45)
    monkeypatch.setattr(methods, "_ARB_ROWS", 0)
    monkeypatch.setattr(enclosure, "_QUICK_ROWS", 0)
    hilbert = [[Fraction(1, i + j + 1) for j in range(size)] for i in range(size)]
    costs = [sum(row) for row in hilbert] + [size + 1]
    entries = [[(a - tiny, a + tiny) for a in row] + [1] for row in hilbert]
    problem, point = Problem(costs, entries, [(0, 9)] * size), [Fraction(1)] * size + [Fraction(0)]
    assert in_doubles(problem, point)[1] is None
    monkeypatch.setattr(methods.ConeMethods, "_tree", None)
    assert exactlp.verify(problem, point, method="enclosure").verdict == "robust"
