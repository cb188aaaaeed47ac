"""A solver's own model and its own solution must audit, whichever formats it wrote them in.

EXACTLP_ROUND_TRIPS sets the number of models for each solver. Run with `-s` to see the counts.
"""

import os
import warnings
from collections import Counter
from pathlib import Path

import pytest

import exactlp
from exactlp.errors import InputError
from tests.formats.solutions.awkward import awkward
from tests.formats.solutions.solvers import MODELS, SOLVERS, NoAnswer
from tests.long import LONG

COUNT = int(os.environ.get("EXACTLP_ROUND_TRIPS", "12"))
COIN = ("clp", "cbc", "python_mip")


def is_another_model(solver, plan, model):
    """Whether the writer is known to spoil the file, so that the solver itself cannot get the model back."""
    if model == "model.lp":
        if solver == "lp_solve":
            return plan.style == "odd"  # it writes names that are no names in its format
        return solver == "scip" and plan.style == "spaced"  # it writes the spaces
    if solver == "glpk":  # it takes any free row for the objective, and then writes none
        return plan.reread != "mps" and any(row.sense == "N" for row in plan.rows)
    return solver == "soplex" and plan.style in ("long", "odd", "spaced")  # it cuts names to 8 bytes


def allowed_refusal(solver, plan, model, answer):
    """Words of the error, where the two files lack what is needed to match them."""
    if solver == "gurobi" and plan.style == "spaced" and answer in ("basis.bas", "short.json"):
        return "made up names"  # one file has the true names, the other numbers, and the list is not complete
    if (
        solver in COIN
        and model == "model.lp"
        and plan.style in ("odd", "spaced")
        and answer in ("basis.bas", "plain.sol")
    ):
        return "MPS"
    if solver == "lp_solve" and plan.style in ("long", "spaced") and answer == "basis.bas":
        return "cuts names to 8"
    if solver == "clp" and answer == "basis.bas":
        return "superbasic"  # it may stop with a variable at an artificial bound
    return None


def audited(solver, plan, model, answer):
    """The result, and the sense that had to be given because the model file lost it."""
    lost = plan.maximize and (model, plan.reread) in (("model.mps", None), ("model.mps", "lp"))
    lost &= solver in ("glpk", "clp", "python_mip")
    try:
        if not (lost and plan.integer and solver == "python_mip"):  # nothing in those files shows the sense
            return exactlp.audit(model, answer), None
    except InputError as error:
        if not (lost and "--sense max" in error.cause):
            raise
    return exactlp.audit(model, answer, sense="max"), "max"


def optima(solver, plan, model, optimum):
    """The solver's optimum, in the terms in which it is known to write its model."""
    if solver in ("highs", "scip", "gurobi", "xpress", "glpk", "copt", "ortools", "linopy") or (solver, model) == (
        "cplex",
        "model.lp",
    ):
        return [optimum, *[optimum + plan.constant] * (solver == "glpk" and plan.reread == "lp")]
    constants = {0, plan.constant, -plan.constant}
    return [
        sign * (optimum - held) + written
        for sign in {1, 1 - 2 * plan.maximize}
        for held in constants
        for written in constants
    ]


def check(solver, plan, optimum, model, answer):
    """What became of this pair of files."""
    try:
        result, sense = audited(solver, plan, model, answer)
    except InputError as error:
        if (words := allowed_refusal(solver, plan, model, answer)) and words in error.cause:
            return f"refused: {words}"
        raise
    found = result.to_dict()
    if solver in COIN and "infeasible" not in plan.spoilt and Path(answer).read_bytes().startswith(b"Infeasible"):
        assert result.verdict == "wrong"
        return "wrong, as the model is feasible by construction"
    if plan.integer and optimum is None and result.verdict == "undecided":
        return "undecided, as only a search for integers could tell"
    assert result.verdict in ("exact", "within-tolerance", "feasible"), str(result)
    assert plan.integer or (optimum is None) == (result.status != "optimal")
    assert found["ray"] != "wrong"
    if solver not in ("cbc", "clp"):  # they leave the duals of their presolved model, with its tightened bounds
        assert found["duals"] != "wrong", str(result)
    if optimum is not None:
        value = float(result.objective if result.verdict != "feasible" else result.completion["objective"])
        assert any(value == pytest.approx(own, rel=1e-4, abs=1e-4) for own in optima(solver, plan, model, optimum))
    return "passed with --sense max" if sense else "passed"


def pairs(solver, plan):
    """The files in the current folder that belong together. A solver that read a model file answers that one."""
    written = [name for name in MODELS if os.path.exists(name)]
    models = [name for name in written if name == f"model.{plan.reread}"] or written
    answers = sorted(path.name for path in Path().glob("*.*") if path.stem not in ("model", "given"))
    return [(model, answer) for model in models if not is_another_model(solver, plan, model) for answer in answers]


@pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.__name__)
def test_own_model_and_own_solution(solver, tmp_path, monkeypatch):
    name, outcomes = solver.__name__, Counter()
    first = 1000 * SOLVERS.index(solver)
    count = COUNT // 6 if name == "linopy" and not LONG else COUNT  # it builds models slowly
    for seed in range(first, first + count):
        plan = awkward(seed)
        (tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(tmp_path / str(seed))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                optimum = solver(plan)
            except NoAnswer:
                continue
            for model, answer in pairs(name, plan):
                try:
                    outcomes[check(name, plan, optimum, model, answer)] += 1
                except (AssertionError, InputError) as error:
                    error.add_note(f"{model} and {answer} in {Path.cwd()}")
                    raise
    print(f"\n{name}: {count} models, {dict(outcomes)}")
    assert outcomes["passed"] >= count // 2
