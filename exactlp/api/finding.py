"""`find`: questions about all plans of an LP with intervals."""

from __future__ import annotations

import contextlib
from typing import Unpack

from flint import fmpq

from exactlp.api.inputs import Progress, Uncertainty, begin, interval_model, save
from exactlp.api.problem import FilePath
from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.linear.solve import solve_model
from exactlp.model.model import Model
from exactlp.proofs.proof import certify
from exactlp.results.find import FindResult
from exactlp.robust.plans.best import Found, find_best
from exactlp.robust.plans.faces import find_faces


def _nominal(model: Model, budget: Budget) -> fmpq | None:
    with contextlib.suppress(LimitReached):
        middle = model.midpoint()
        answer = solve_model(middle, budget)
        certify(middle, *answer.statement(middle), budget)
        return answer.objective
    return None


def find(
    problem: object,
    *,
    all: bool = False,
    output: FilePath | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    exact_only: bool = False,
    progress: Progress = None,
    **uncertainty: Unpack[Uncertainty],
) -> FindResult:
    """Find the robust point of best midpoint cost, or prove that there is none.

    With `all`, list the whole robust set as its maximal faces. The other arguments are those of `verify`.
    """
    budget = begin(
        output, [problem, uncertainty.get("intervals")], time_limit, exact_only, progress, workers, scheduler
    )
    model = interval_model(problem, uncertainty)
    if model.free_rhs is not None:
        raise InputError("--rhs free fits the right-hand side to one point, so find cannot use it: give a width")
    nominal, faces = _nominal(model, budget), None
    if not all:
        found = find_best(model, budget)
    else:
        try:
            faces, proof = find_faces(model, budget)
            found = Found(faces[0].point, model.midpoint_cost(faces[0].point), proof) if faces else Found(proof=proof)
        except LimitReached as limit:
            found = Found(undecided=str(limit))
    save(found.proof, output)
    return FindResult(model, found, nominal, faces)
