from fractions import Fraction

import pytest
import z3
from flint import fmpq
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.audits.judge import judge
from exactlp.budget import Budget
from exactlp.formats.solutions import Solution
from exactlp.linear.solve import solve_model
from exactlp.model.rational import parse_rational
from exactlp.results.audit import AuditResult
from tests import oracle
from tests.generators import ordinary, randoms

MIX = Problem([3, 2], C=[[2, 1], [1, 4], [1, 1]], a=[10, 13, 100], maximize=True)  # duals 10/7, 1/7 and 0


def audited(problem, status, tolerance="1e-6", **vectors):
    parts = {key: [parse_rational(str(value)) for value in values] for key, values in vectors.items()}
    return AuditResult(judge(problem._model, Solution("answer", status, **parts), parse_rational(tolerance), Budget()))


@pytest.mark.parametrize(
    ("duals", "grade", "said"),
    [
        (["10/7", "1/7", 0], "exact", "exactly right"),
        (["1.4285714", "0.1428571", "-1e-9"], "within-tolerance", "within the tolerance"),
        (["-10/7", "-1/7", 0], "wrong", "wrong sign"),
        (["10/7", "1/7", "0.001"], "wrong", 'dual of row "r3" is 0.001'),
        ([2, 0, 0], "wrong", 'reduced cost of "x1" is 1'),
    ],
)
def test_duals_leave_the_verdict_alone(duals, grade, said):
    result = audited(MIX, "optimal", point=["27/7", "16/7"], duals=duals)
    assert (result.verdict, result.duals, result.ray, result.to_dict()["duals"]) == ("exact", grade, None, grade)
    assert said in str(result) and "outside the proof" in str(result)


def test_printing_excuses_duals_only_up_to_the_cap():
    def grade(duals, rounding):
        return audited(MIX, "optimal", point=["27/7", "16/7"], duals=duals, dual_rounding=[rounding] * 3).duals

    assert grade(["1.4286", "0.1429", 0], "0.00005") == "within-tolerance"
    assert (grade(["1.4286", "0.1429", 0], 0), grade(["1.4", "0.1", 0], "0.05")) == ("wrong", "undecided")


def test_a_far_bound_does_not_magnify_noise():
    problem = Problem([1], [[3]], [1], bounds=[("-1e15", "1e15")])
    assert audited(problem, "optimal", point=["1/3"], duals=["0.333333333333"]).duals == "within-tolerance"


def test_noise_in_the_duals_of_a_model_without_costs():
    problem = Problem([0], C=[[1]], a=[5], bounds=[(None, None)])
    assert [audited(problem, "optimal", point=[1], duals=[y]).duals for y in ("-1e-11", -1)] == [
        "within-tolerance",
        "wrong",
    ]


@given(rng=randoms)
def test_duals_are_exact_where_z3_finds_their_bound_optimal(rng):
    while (truth := solve_model(model := ordinary(rng, 4, 3), Budget(exact_only=True))).status != "optimal":
        pass
    duals = [y + rng.choice([0, 0, 0, fmpq(1, 2), -y]) for y in truth.duals]
    result = audited(Problem._wrap(model), "optimal", "0", point=truth.point, duals=duals)
    x, sense, charges = oracle.unknowns(model), -1 if model.maximize else 1, []
    for row, y in zip(model.rows, duals):
        side = row.lower if sense * y > 0 else row.upper
        if y and side is None:
            assert result.duals == "wrong"
            return
        charges += [oracle.real(sense * y) * (oracle.real(side.lo) - oracle.least(row.terms, x))] if y else []
    box = z3.And([met for (kind, _, _), (met, _) in oracle.conditions(model, x).items() if kind == "variable"])
    optimum = oracle.real(sense * (truth.objective - model.constant))
    loose = oracle.satisfiable(box, oracle.midpoint_cost(model, x) + oracle.total(charges) < optimum)
    assert result.duals == ("wrong" if loose else "exact")


@pytest.mark.parametrize(
    ("ray", "grade", "said"),
    [
        ([3, 1], "exact", "exactly right"),
        (["1e-9", "3.3333333e-10"], "within-tolerance", "within the tolerance"),
        (["1e-9", 0], "wrong", 'runs into the upper side of row "r1"'),
        ([0, 1], "wrong", "does not improve"),
        ([0, 0], "wrong", "does not improve"),
    ],
)
def test_a_ray_has_no_length(ray, grade, said):
    result = audited(Problem([-1, 0], C=[[1, -3]], a=[5]), "unbounded", ray=ray)
    assert (result.verdict, result.ray) == ("exact", grade) and said in str(result)


def test_a_nearly_right_ray_of_a_bounded_model_is_wrong():
    problem = Problem([-1, 0], C=[[1, -1], [-1, 1 + Fraction(1, 10**9)]], a=[1, 1])
    result = audited(problem, "unbounded", ray=[1, 1])
    assert (result.verdict, result.ray) == ("wrong", "wrong")


@pytest.mark.parametrize(
    ("weights", "grade"),
    [([-1, -3], "exact"), (["-0.3333333", -1], "within-tolerance"), ([-1, 0], "wrong"), ([1, 3], "wrong")],
)
def test_a_farkas_ray(weights, grade):
    result = audited(Problem([0], C=[[3], [-1]], a=[3, -2]), "infeasible", multipliers=weights)
    assert (result.verdict, result.ray) == ("exact", grade) and "Farkas" in str(result)


def test_a_real_solvers_duals(data):
    folder = data / "solutions"
    assert exactlp.audit(folder / "bakery.mps", folder / "bakery.glpsol-o.txt").duals == "within-tolerance"
    assert exactlp.audit(folder / "bakery.mps", folder / "bakery.gurobi.sol").duals is None
