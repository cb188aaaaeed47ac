"""Each library solves a model, and its own answer must audit, with duals, rays and basis."""

from functools import partial

import numpy as np
import pytest
import scipy.optimize

import exactlp
from exactlp.api.inputs import ordinary_model, solution_of
from tests.adapters.builders import (
    BOTH,
    INFEASIBLE,
    KNAPSACK,
    UNBOUNDED,
    gurobi_model,
    in_cobra,
    in_cvxpy,
    in_gurobi,
    in_highs,
    in_linopy,
    in_mathopt,
    in_model_builder,
    in_pulp,
    in_pyomo,
    in_pywraplp,
    in_scip,
    pyomo_model,
    pyomo_solver,
    random_data,
)

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

RIGHT = ("exact", "within-tolerance")
LIBRARIES = {"highspy": in_highs, "gurobipy": in_gurobi, "pulp": in_pulp, "pyomo": in_pyomo, "cvxpy": in_cvxpy}
OTHER_SOLVERS = {
    "pulp-cbc": partial(in_pulp, solver="COIN_CMD"),
    "pyomo-glpk": partial(in_pyomo, solver="glpk"),
    "pyomo-cbc": partial(in_pyomo, solver="cbc"),
    "cvxpy-clarabel": partial(in_cvxpy, solver="CLARABEL"),
}


def answer_of(solved):
    return solution_of(solved, ordinary_model(solved, False, False, integers=True))


@pytest.mark.parametrize("library", LIBRARIES | OTHER_SOLVERS)
def test_an_optimum_audits_with_its_duals(library):
    for seed in range(4):
        data = random_data(seed)
        solved = (LIBRARIES | OTHER_SOLVERS)[library](data)
        assert exactlp.solve(solved).objective == exactlp.solve(in_highs(data)).objective
        report = exactlp.audit(solved, tolerance="1e-5").to_dict()
        assert (report["verdict"] in RIGHT, report["duals"] in RIGHT) == (True, True), (seed, report)
        assert any(answer_of(solved).duals)


@pytest.mark.parametrize("build", [in_highs, in_gurobi])
def test_the_basis_is_optimal(build):
    for seed in range(8):
        assert exactlp.audit(build(random_data(seed))).to_dict()["basis"] == "optimal"


@pytest.mark.parametrize("library", LIBRARIES)
def test_integrality_is_kept_for_an_audit_only(library):
    solved = LIBRARIES[library](KNAPSACK)
    assert exactlp.audit(solved).verdict == "feasible" and answer_of(solved).duals is None
    assert exactlp.solve(solved, relax=True).objective == 21
    with pytest.raises(exactlp.InputError, match="is integer.*relax"):
        exactlp.solve(solved)


@pytest.mark.parametrize("library", ["highspy", "gurobipy", "pulp", "cvxpy"])
@pytest.mark.parametrize("data", [INFEASIBLE, UNBOUNDED], ids=["infeasible", "unbounded"])
def test_a_status_without_an_optimum(library, data):
    solved = LIBRARIES[library](data)
    assert exactlp.audit(solved).verdict == "exact" and answer_of(solved).point is None


@pytest.mark.parametrize("build", [partial(in_highs, presolve="off"), partial(in_gurobi, InfUnbdInfo=1)])
@pytest.mark.parametrize("maximize", [False, True])
def test_rays_and_multipliers(build, maximize):
    ray = answer_of(build(UNBOUNDED._replace(cost=[1, 2] if maximize else [-1, -2], maximize=maximize))).ray
    assert 0 <= ray[0] <= ray[1] and ray[1] > 0
    at_most, at_least = answer_of(build(INFEASIBLE._replace(maximize=maximize))).multipliers
    assert at_most < 0 < at_least and at_most + 6 * at_least > 0


def with_results(data, solver):
    model = pyomo_model(data)
    return model, pyomo_solver(solver).solve(model, load_solutions=False)


def audited(solved, **options):
    return exactlp.audit(*(solved if isinstance(solved, tuple) else [solved]), **options)


NEWER = [in_linopy, in_cobra, in_scip, in_pywraplp, in_model_builder, in_mathopt]


@pytest.mark.parametrize("build", NEWER)
def test_each_library_gives_the_same_problem_and_a_right_answer(build):
    for data in map(random_data, [1] if build is in_linopy else [0, 1]):  # linopy is slow to build
        solved = build(data)
        model = solved[0] if isinstance(solved, tuple) else solved
        assert exactlp.solve(model).objective == exactlp.solve(in_highs(data)).objective
        report = audited(solved).to_dict()
        assert report["verdict"] in RIGHT and (build is in_scip or report["duals"] in RIGHT)
        assert build not in (in_pywraplp, in_mathopt) or report["basis"] == "optimal"
    for data in (INFEASIBLE, UNBOUNDED, BOTH):
        assert audited(build(data)).verdict == "exact"


@pytest.mark.parametrize("build", NEWER)
def test_each_library_keeps_integrality(build):
    solved = build(KNAPSACK)
    model = solved[0] if isinstance(solved, tuple) else solved
    held = ordinary_model(model, False, False, integers=True)
    assert {held.variables[j].name for j in held.integers} == {"x0", "x1"}
    assert audited(solved).verdict != "wrong" and exactlp.solve(model, relax=True).objective == 21


@pytest.mark.parametrize(
    ("build", "data"),
    [
        (partial(in_gurobi, InfUnbdInfo=1), BOTH),
        (partial(in_pulp, solver="PULP_CBC_CMD"), BOTH),
        (partial(with_results, solver="glpk"), BOTH),
        (partial(in_cvxpy, solver="SCS"), BOTH),
        (partial(in_cvxpy, solver="CLARABEL"), BOTH),
        (partial(in_cvxpy, solver="GLOP"), UNBOUNDED),
    ],
)
def test_a_word_that_only_rules_out_an_optimum_is_right(build, data):
    if build.keywords.get("solver") == "GLOP":
        pytest.importorskip("ortools")
    assert audited(build(data)).verdict == "exact"


def test_unbounded_claims_a_point_only_from_a_solver_that_means_it():
    assert answer_of(in_cvxpy(UNBOUNDED)).status == answer_of(in_pulp(UNBOUNDED)).status == "unbounded"
    assert answer_of(in_cvxpy(UNBOUNDED, "CLARABEL")).status == "infeasible-or-unbounded"
    bounded = exactlp.Problem([1, 2], bounds=(0, 1), maximize=True)
    assert exactlp.audit(bounded, in_cvxpy(UNBOUNDED, "CLARABEL")).verdict == "wrong"


@pytest.mark.parametrize("solver", ["glpk", "cbc", "highs", "appsi_highs"])
def test_pyomo_results_that_were_not_loaded(solver):
    model, results = with_results(random_data(1), solver)
    model.x.set_values(dict.fromkeys(model.x, 0))
    report = exactlp.audit(model, results).to_dict()
    assert report["verdict"] in RIGHT and report["duals"] in RIGHT and model.x[0].value == 0
    model.solutions.load_from(results)
    assert exactlp.audit(model, results).verdict in RIGHT
    model.solutions.store_to(results)
    model.x[0].value += 1
    assert exactlp.audit(model, results).verdict in RIGHT and exactlp.audit(model).verdict == "wrong"


@pytest.mark.parametrize("module", ["pyomo.contrib.solver.solvers.highs", "pyomo.contrib.appsi.solvers.highs"])
def test_pyomo_results_of_the_newer_interfaces(module):
    model, solver = pyomo_model(random_data(1)), pytest.importorskip(module).Highs()
    setattr(solver.config, "load_solution" if "appsi" in module else "load_solutions", False)
    model.x.set_values(dict.fromkeys(model.x, 0))
    results = solver.solve(model)
    assert exactlp.audit(model, results).to_dict()["duals"] in RIGHT
    solver.solve(pyomo_model(random_data(2)))
    with pytest.raises(exactlp.InputError, match="hold no point any more"):
        exactlp.audit(model, results)


def test_cvxpy_problems_that_share_variables_and_constraints():
    cvxpy = pytest.importorskip("cvxpy")
    x, price = cvxpy.Variable((2, 2), nonneg=True, name="x"), cvxpy.Parameter(value=3)
    shared = [x + x.T[::-1] <= np.array([[4, 5], [6, 7]])]
    first, second = (cvxpy.Problem(cvxpy.Maximize(worth), shared) for worth in (price * x[0, 1] + x[0, 0], x[1, 0]))
    first.solve(solver="HIGHS")
    second.solve(solver="HIGHS")
    with pytest.warns(exactlp.InputWarning, match="x has been given another value"):
        report = exactlp.audit(first).to_dict()
    assert (report["verdict"], report["duals"]) == ("exact", "exact")
    first.solve(solver="HIGHS")
    price.value = -1
    assert exactlp.audit(first).verdict == exactlp.audit(second, first).verdict == "wrong"


@pytest.mark.parametrize("solver", ["HiGHS", "PULP_CBC_CMD"])
@pytest.mark.parametrize("limit", [4, 3])
def test_pulp_problems_that_share_variables(solver, limit):
    pulp = pytest.importorskip("pulp")
    x, y = pulp.LpVariable("x", 0), pulp.LpVariable("y", 0)
    first, second = (pulp.LpProblem(name, pulp.LpMaximize) for name in "ab")
    for problem, worth, most in ((first, x, 4), (second, y, limit)):
        problem += worth
        problem += x + y <= most
        problem.solve(pulp.getSolver(solver, msg=False))
    assert exactlp.audit(second).verdict == "exact"
    with pytest.raises(exactlp.InputError, match="the solved problem 'b' shares a variable"):
        exactlp.audit(first)


def test_a_pulp_value_that_was_set_by_hand_is_judged():
    solved = in_pulp(random_data(1))
    for variable in solved.variables():
        variable.varValue += 1
    assert exactlp.audit(solved).verdict == "wrong"


def test_pulp_says_infeasible_for_infeasible_or_unbounded():
    gurobi_model()
    solved = in_pulp(UNBOUNDED._replace(rows=[([1, 0], None, 1), ([1, 1], 1, None)]), "GUROBI")
    assert solved.status == -1 and exactlp.audit(solved).verdict == "exact"


def test_cbc_digits_are_allowed_for():
    assert exactlp.audit(in_pulp(random_data(0), "COIN_CMD"), tolerance=0).verdict == "within-tolerance"


@pytest.mark.parametrize(("data", "status"), [(INFEASIBLE, "infeasible"), (random_data(1), "optimal")])
def test_pyomo_keeps_its_status_in_the_results(data, status):
    model = pyomo_model(data)
    results = pyomo_solver("highs").solve(model, load_solutions=status == "optimal")
    assert solution_of(results, ordinary_model(model, False, False), problem=model).status == status
    assert exactlp.audit(model, results).verdict in RIGHT


def test_a_spoilt_answer_is_wrong():
    model = in_pyomo(random_data(0))
    model.x[0].value += 0.01
    assert exactlp.audit(model).verdict == "wrong"


def test_an_unsolved_or_changed_model_has_no_answer():
    highs, gurobi, problem = in_highs(random_data(0)), in_gurobi(random_data(0)), in_pulp(random_data(0))
    highs.changeColCost(0, 99)
    gurobi.getVars()[0].Obj = 99
    problem.status = 0
    cvxpy = pytest.importorskip("cvxpy")
    fresh = cvxpy.Problem(cvxpy.Minimize(cvxpy.Variable(nonneg=True)))
    for source in (highs, highs.getLp(), gurobi, problem, pyomo_model(KNAPSACK), fresh):
        with pytest.raises(exactlp.InputError, match="holds no answer"):
            exactlp.audit(source)


def test_an_answer_is_matched_to_another_problem_by_name():
    solved = in_gurobi(KNAPSACK._replace(integers=()))
    rows = [[3, 4, 6], [1, 2, 1]]
    problem = exactlp.Problem([1, 4, 5], C=rows, a=[24, 6], maximize=True, variables=["x2", "x1", "x0"])
    report = exactlp.audit(problem, solved).to_dict()
    assert (report["verdict"], report["duals"], report["basis"]) == ("exact", "exact", "optimal")
    with pytest.raises(exactlp.InputError, match="has a variable 'x0', which the problem lacks"):
        exactlp.audit(exactlp.Problem([1, 4, 5]), solved)
    with pytest.raises(exactlp.InputError, match="has 3 variables, but the problem has 2"):
        exactlp.audit(exactlp.Problem([1, 4]), in_highs(KNAPSACK))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("linprog", [scipy.optimize.linprog, exactlp.linprog])
def test_a_scipy_result_answers_the_problem_in_its_form(linprog, seed):
    data = random_data(seed, ranges=False)
    equations = [(line, upper) for line, lower, upper in data.rows if lower == upper]
    inequalities = [
        (line, upper) if lower is None else ([-a for a in line], -lower)
        for line, lower, upper in data.rows
        if lower != upper
    ]
    result = linprog(
        [-c if data.maximize else c for c in data.cost], *zip(*inequalities), *zip(*equations), data.bounds
    )
    report = exactlp.audit(in_highs(data), result).to_dict()
    assert (report["verdict"] in RIGHT, report["duals"] in RIGHT) == (True, True)


def test_scipy_statuses():
    problem = exactlp.Problem([1], C=[[1]], a=[-1])
    assert exactlp.audit(problem, scipy.optimize.linprog([1], [[1]], [-1])).verdict == "exact"
    assert exactlp.audit(problem, scipy.optimize.linprog([-1])).verdict == "wrong"
    other = scipy.optimize.OptimizeResult(
        x=[0.0], fun=0.0, status=2
    )  # as from `minimize`, where 2 is no status of an LP
    assert exactlp.audit(exactlp.Problem([1]), other).verdict == "exact"
    with pytest.raises(exactlp.InputError, match="Iteration limit"):
        exactlp.audit(problem, scipy.optimize.OptimizeResult(x=None, slack=None, status=1, message="Iteration limit"))


def test_the_users_objects_stay_as_they_were():
    highs = in_highs(UNBOUNDED)
    problem, gurobi = in_pulp(KNAPSACK), in_gurobi(random_data(2))
    problem._variables.reverse()

    def state():
        info = highs.getModelStatus(), highs.getInfo().simplex_iteration_count, highs.getSolution().col_value
        return info, [v.name for v in problem._variables], gurobi.Status, gurobi.X, gurobi.Fingerprint

    before = state()
    for source in (highs, problem, gurobi):
        exactlp.audit(source)
    assert state() == before
