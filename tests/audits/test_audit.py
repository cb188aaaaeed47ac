import json
from fractions import Fraction

import highspy
import pytest
from flint import fmpq
from hypothesis import given

import exactlp
from exactlp import Problem
from exactlp.audits.judge import judge
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.formats.solutions import Solution
from exactlp.linear.vertex import Vertex
from exactlp.results.audit import AuditResult
from tests.generators import ordinary, randoms


def highs_answer(model, folder):
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(model))
    solver.run()
    solver.writeSolution(str(folder / "highs.sol"), 0)
    return folder / "highs.sol"


@pytest.mark.parametrize(("model", "optimum"), [("afiro", "-406659/875"), ("bakery", "2501/28")])
def test_every_solvers_file_is_accepted(cases, model, optimum):
    files = [path for path in (cases / "solutions").glob(f"{model}.*") if path.suffix != ".mps"]
    assert len(files) == 16
    for path in files:
        result = exactlp.audit(cases / f"solutions/{model}.mps", path)
        assert result.verdict in ("exact", "within-tolerance"), path.name
        assert result.objective == Fraction(optimum)
        assert path.suffix != ".bas" or (result.verdict, result.basis) == ("exact", "optimal"), path.name


@pytest.mark.parametrize("name", ["tiny_reduced_cost.lp", "tiny_row_scale.lp"])
def test_highs_is_wrong_on_tiny_units(name, data, tmp_path):
    result = exactlp.audit(data / "models" / name, highs_answer(data / "models" / name, tmp_path))
    assert (result.verdict, result.status) == ("wrong", "optimal")
    assert not result.rounding_only


def test_the_worst_row_and_bound_are_named():
    problem = Problem([1, 1], C=[[-1, 0], [0, "-1e-12"]], a=[-1000, "-1e-12"], bounds=[(0, None), (1, 2)])
    report = exactlp.audit(problem, ["999.9999", "0.5"]).to_dict()
    assert report["verdict"] == "wrong"
    assert (report["worst_row"]["name"], report["worst_row"]["violation"]) == ("r2", "1/2000000000000")
    assert (report["worst_bound"]["name"], report["violation"], report["gap"]) == ("x2", "1/2", "5001/10000")


def test_the_tolerance_is_inclusive_and_can_be_set():
    problem = Problem([0], [[1]], [1])
    assert exactlp.audit(problem, ["0.999999"]).verdict == "within-tolerance"
    assert exactlp.audit(problem, ["0.9999989"]).verdict == "wrong"
    assert exactlp.audit(problem, ["0.9999989"], tolerance=1e-5).verdict == "within-tolerance"
    assert exactlp.audit(problem, [1], tolerance=0).verdict == "exact"


def test_printed_digits_are_allowed_for_and_named(written):
    problem = Problem([1, 1], [[3, 0], [0, 7]], [1, 1])
    rounded = exactlp.audit(problem, written("a.sol", "x1 0.3333\nx2 0.1429\n"))
    assert (rounded.verdict, rounded.rounding_only, rounded.violation) == ("within-tolerance", True, Fraction(3, 10000))
    assert exactlp.audit(problem, written("b.sol", "x1 0.3335\nx2 0.1429\n")).verdict == "wrong"


def test_a_claimed_status_and_objective_are_judged(written):
    def audited(problem, **claims):
        return exactlp.audit(problem, written("claim.json", json.dumps(claims))).verdict

    feasible, infeasible = Problem([1], [[1]], [2]), Problem([1], [[1]], ["-1e-12"])
    assert audited(feasible, status="optimal", objective="2", point={"x1": "2"}) == "exact"
    assert audited(feasible, status="optimal", objective="3", point={"x1": "2"}) == "wrong"
    assert audited(feasible, status="infeasible", point=None) == "wrong"
    assert audited(infeasible, status="infeasible", point=None) == "exact"
    assert audited(infeasible, status="optimal", point={"x1": "0"}) == "wrong"


@pytest.mark.parametrize(
    ("records", "verdict", "basis"),
    [
        (" XL x r\n", "exact", "optimal"),
        (" XL y r\n", "wrong", "not-dual-feasible"),
        (" LL x\n", "wrong", "not-primal-feasible"),
        (" XL idle r\n", "undecided", "singular"),
    ],
)
def test_a_basis_is_judged_exactly(records, verdict, basis, written):
    model = written("m.lp", "Minimize\n x + 2 y + idle\nSubject To\n r: x + y >= 1\nEnd\n")
    result = exactlp.audit(model, written("m.bas", f"NAME m\n{records}ENDATA\n"))
    assert (result.verdict, result.basis, result.status) == (verdict, basis, "optimal")


def test_gurobis_basis_for_a_ranged_greater_row(written):
    mps = "NAME m\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n rhs r 2\nRANGES\n rng r 3\nENDATA\n"
    basis = written("m.bas", "NAME m 2 Variables 1 Constraints\n XL x r\nENDATA\n")
    assert exactlp.audit(written("m.mps", mps), basis).basis == "optimal"


def test_as_doubles_tells_input_rounding_from_solver_error(data):
    model = data / "models/decimal_single_point.lp"
    assert exactlp.audit(model, ["0.1234567", "0.7654319"]).verdict == "exact"
    assert exactlp.audit(model, ["0.1234567", "0.7654319"], as_doubles=True).verdict != "exact"


@given(rng=randoms)
def test_the_checker_agrees_with_every_verdict_near_an_optimum(rng):
    problem = Problem._wrap(ordinary(rng))
    truth = exactlp.solve(problem)
    shift = rng.choice([0, Fraction(1, 10**12), Fraction(1, 10**6), 1])
    point = {name: value + shift * rng.randint(-1, 1) for name, value in (truth.point or {}).items()}
    verdict = exactlp.audit(problem, point).verdict
    if truth.status != "optimal":
        assert verdict == "wrong"
    elif shift < Fraction(1, 10**6):
        assert verdict in (("exact", "within-tolerance") if shift else ("exact",))


@pytest.mark.parametrize(
    ("model", "point"),
    [
        ("Minimize\n make + 1e9 short\nSubject To\n need: make + 1e9 short >= 1000\nEnd\n", "make 0.1234\nshort 0\n"),
        ("Minimize\n make + 1e9 short\nSubject To\n need: make + short >= 1\nEnd\n", "make 5.1234\nshort 0\n"),
        ("Minimize\n make\nSubject To\n r: make >= 0.1234\n s: 1e3 z - make >= -0.1\nEnd\n", "make 0.1234\nz 0\n"),
    ],
)
def test_printing_cannot_excuse_a_gross_error(model, point, written, tmp_path):
    result = exactlp.audit(written("m.lp", model), written("p.txt", point), output=tmp_path / "proof.json")
    assert (result.verdict, result.status, result.rounding_only, result.proof) == ("undecided", "optimal", False, None)
    assert "more digits" in str(result) and not (tmp_path / "proof.json").exists()


def test_an_error_that_no_digits_explain_outranks_one_that_needs_more(written):
    model = written("m.lp", "Minimize\n x\nSubject To\n r: x + 1e9 y >= 1000\n s: x >= 1\nEnd\n")
    assert exactlp.audit(model, written("p.txt", "x 0.1234\ny 0\n")).verdict == "wrong"


def test_a_bare_objective_with_too_few_digits_is_undecided():
    answer = Solution("answer", "optimal", fmpq(0), fmpq(1, 2000))
    audit = judge(Problem(["0.0004"], [[1]], [1])._model, answer, fmpq(1, 10**6), Budget())
    assert (audit.obstacle, audit.proof) == ("digits", None) and "NEEDS MORE DIGITS" in str(AuditResult(audit))


@pytest.mark.parametrize(("claimed", "verdict"), [("1.002", "exact"), ("1.004", "undecided"), ("1.6", "wrong")])
def test_a_coarse_objective_beside_a_point_is_capped_too(claimed, verdict):
    """Its digits can be coarse for its size where the solver printed it without a constant that nearly cancels it."""
    answer = Solution("answer", "optimal", fmpq(*Fraction(claimed).as_integer_ratio()), fmpq(1, 2), (fmpq(1),))
    audit = judge(Problem([1], [[1]], [1])._model, answer, fmpq(1, 10**6), Budget())
    assert audit.findings.verdict == verdict
    assert audit.obstacle == "digits" if verdict == "undecided" else "says little" not in audit.proof.claim


def test_an_undecided_audit_says_nothing_of_the_basis(data, monkeypatch):
    def late(*_):
        raise LimitReached("the time limit was reached")

    monkeypatch.setattr("exactlp.audits.judge.certify", late)
    result = exactlp.audit(data / "solutions/bakery.mps", data / "solutions/bakery.cplex.bas")
    assert (result.verdict, result.basis, result.duals) == ("undecided", None, None) and "basis" not in str(result)


@pytest.mark.parametrize("exact_only", [False, True])
def test_the_files_basis_is_factorised_once(exact_only, data, monkeypatch):
    made, make = [], Vertex.__init__
    monkeypatch.setattr(Vertex, "__init__", lambda *arguments: made.append(make(*arguments)))
    result = exactlp.audit(data / "solutions/bakery.mps", data / "solutions/bakery.cplex.bas", exact_only=exact_only)
    assert (result.verdict, len(made)) == ("exact", 1)


@pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
def test_a_lost_sense_is_suspected_and_can_be_given(written):
    model = written("m.lp", "Minimize\n x\nSubject To\n r: x <= 3\nEnd\n")
    assert "--sense max" in str(exactlp.audit(model, [3])) and "--sense" not in str(exactlp.audit(model, [2]))
    assert exactlp.audit(model, [3], sense="max").verdict == "exact"
    assert exactlp.solve(model, sense="max").objective == exactlp.ranging(model, sense="max").objective == 3


def test_a_solved_model_is_its_own_answer(data):
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(data / "solutions/bakery.mps"))
    solver.run()
    result = exactlp.audit(solver)
    assert (result.verdict, result.duals, result.basis) == ("within-tolerance", "within-tolerance", "optimal")
    with pytest.raises(exactlp.InputError, match="no answer to audit"):
        exactlp.audit(data / "solutions/bakery.mps")
