import random
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest
from hypothesis import given

import exactlp
from exactlp import Problem
from tests import oracle
from tests.generators import planted, randoms


def test_stigler_as_printed_fails_and_snaps_to_a_robust_point(certificates):
    arguments = certificates / "stigler.lp", certificates / "stigler-printed.sol"
    written = exactlp.verify(*arguments, matrix="5%", rhs="10%")
    assert (written.reason, written.counterexample["violated"]["name"]) == ("feasibility", "vitamin_a")
    assert "±10.65" in str(written) and "--snap" in str(written)
    snapped = exactlp.verify(*arguments, matrix="5%", rhs="10%", snap=True)
    assert snapped.verdict == "robust"
    assert snapped.snap_distance == sum(abs(snapped.point[n] - x) for n, x in written.point.items()) < Fraction(1, 2500)
    assert [x == 0 for x in snapped.point.values()] == [x == 0 for x in written.point.values()]


@pytest.mark.parametrize("name", ["bakery.glpsol-o.txt", "bakery.cbc.sol", "bakery.gurobi.sol", "bakery.highs.bas"])
def test_a_solvers_file_snaps_to_the_exact_vertex(name, data):
    model = data / "solutions/bakery.mps"
    result = exactlp.verify(model, data / "solutions" / name, cost="1%", snap=True)
    assert (result.verdict, result.point) == ("robust", exactlp.solve(model).point)


def test_with_free_sides_a_nearly_tight_row_is_made_tight(written):
    problem, point = Problem([1], C=[[3]], a=[1], maximize=True), written("p.sol", "x1 0.33333\n")
    near_miss = exactlp.verify(problem, point, matrix="1%", rhs="free")
    assert near_miss.verdict == "not-robust" and "--snap" in str(near_miss)
    snapped = exactlp.verify(problem, point, matrix="1%", rhs="free", snap=True)
    assert (snapped.verdict, snapped.point) == ("robust", {"x1": Fraction(1, 3)})


def test_a_gross_error_is_no_near_miss():
    assert "--snap" not in str(exactlp.verify(Problem([1], [[1]], [1]), [2]))


def test_a_point_that_cannot_be_snapped_is_judged_as_written():
    result = exactlp.verify(Problem([1], [[1]], [1]), [0], snap=True)
    assert (result.reason, result.snap_distance) == ("feasibility", None) and "as written" in str(result)


@given(rng=randoms)
def test_noise_is_undone(rng):
    model, point = planted(rng)
    while oracle.verdict(model, point)[1] == "feasibility":
        model, point = planted(rng)
    noisy = [oracle.fraction(x) + Fraction(rng.randint(-1, 1), 10**14) for x in point]
    result = exactlp.verify(Problem._wrap(model), noisy, snap=True)
    assert result.snap_distance <= Fraction(len(point), 10**14)
    assert oracle.active_sides(model, result.point.values()) >= oracle.active_sides(model, point)


def by_highs(model, answer):
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(model))
    for name, value in {"solver": "ipm", "run_crossover": "off", "presolve": "off"}.items():
        solver.setOptionValue(name, value)
    solver.run()
    solver.writeSolution(str(answer), 0)


def by_glpk(model, answer):
    if shutil.which("glpsol") is None:
        pytest.skip("glpsol is not installed")
    subprocess.run(["glpsol", "--lp", model, "--interior", "-o", answer], check=True, capture_output=True)


def by_gurobi(model, answer):
    gurobipy = pytest.importorskip("gurobipy")
    with gurobipy.Env(params={"OutputFlag": 0, "Method": 2, "Crossover": 0, "Presolve": 0}) as environment:
        solver = gurobipy.read(str(model), environment)
        solver.optimize()
        solver.write(str(answer))


@pytest.mark.parametrize("uncertainty", [{"cost": "0.01%"}, {"matrix": "0.001%", "rhs": "free"}])
@pytest.mark.parametrize("solve", [by_highs, by_glpk, by_gurobi])
def test_an_interior_point_answer_snaps_to_the_optimum(solve, uncertainty, tmp_path):
    rng, model, answer = random.Random(5), tmp_path / "m.lp", tmp_path / "m.sol"
    rows = [[rng.randint(1, 99) for _ in range(12)] for _ in range(8)]
    Problem([rng.randint(50, 999) for _ in range(12)], C=rows, a=[9000] * 8, maximize=True).write(model)
    solve(model, answer)
    written = exactlp.verify(model, answer, **uncertainty)
    assert written.verdict == "not-robust" and "--snap" in str(written)
    snapped = exactlp.verify(model, answer, snap=True, **uncertainty)
    assert (snapped.verdict, snapped.point) == ("robust", exactlp.solve(model).point)


def test_the_centre_of_an_optimal_face_stays_on_that_face():
    result = exactlp.verify(Problem([1, 1, 2], [[1, 1, 1]], [4]), ["1.99999985", "1.99999985", "3e-7"], snap=True)
    assert result.verdict == "robust" and result.point["x3"] == 0 and result.snap_distance < Fraction(1, 10**6)


def test_a_small_value_that_was_meant_is_not_snapped_to_the_optimum():
    result = exactlp.verify(Problem([10**9, 1], [[1, 0]], [1000]), [1000, "0.5"], snap=True)
    assert (result.verdict, result.snap_distance) == ("not-robust", 0)
