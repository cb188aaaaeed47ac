"""`find`: questions about all plans of an LP with intervals."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import SupportsFloat, Unpack

from flint import fmpq

from exactlp.api.inputs import Progress, Uncertainty, begin, interval_model, save
from exactlp.api.problem import FilePath
from exactlp.api.robustness import input_files, precision_of
from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.model.model import Model
from exactlp.model.separation import equivalent
from exactlp.results.find import FindResult
from exactlp.robust.candidate import nominal_answer
from exactlp.robust.plans.best import Found, find_best
from exactlp.robust.plans.faces import find_faces


def _nominal(model: Model, budget: Budget) -> fmpq | None:
    with contextlib.suppress(LimitReached):
        return nominal_answer(model, budget)[0].objective
    return None


def _least_regret(model: Model, precision: str | SupportsFloat, budget: Budget) -> FindResult:
    from exactlp.results.least_regret import LeastRegretResult
    from exactlp.robust.plans.least_regret import find_least_regret, uncertain_row

    width, needs = precision_of(precision), "--least-regret needs certain rows and right-hand sides"
    instead = "Use `regret` to see how much one plan can lose"
    if model.free_rhs is not None:
        raise InputError(f"{needs}, but --rhs free lets them follow a plan. {instead}")
    if (row := uncertain_row(model)) is not None:
        raise InputError(f"{needs}, but row {row!r} is uncertain. {instead}")
    return LeastRegretResult(model, find_least_regret(model, width, budget))


def find(
    problem: object,
    *,
    all: bool = False,
    least_regret: bool = False,
    precision: str | SupportsFloat | None = None,
    output: FilePath | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    exact_only: bool = False,
    progress: Progress = None,
    **uncertainty: Unpack[Uncertainty],
) -> FindResult:
    """Find the robust point of best midpoint cost, or prove that there is none.

    With `all`, list the whole robust set as its maximal faces. With `least_regret`, find instead the point whose
    `regret` is least, to a `precision` of "1%" by default; rows and sides must then be certain. The other arguments
    are those of `verify`.
    """
    budget = begin(
        output, input_files(problem, None, uncertainty), time_limit, exact_only, progress, workers, scheduler
    )
    if all and least_regret:
        raise InputError("--all lists the robust plans, and --least-regret finds one plan: give one of them")
    if precision is not None and not least_regret:
        raise InputError("--precision is that of the least regret, so it needs --least-regret")
    model = interval_model(problem, uncertainty)
    if least_regret:
        result = _least_regret(model, "1%" if precision is None else precision, budget)
        save(result.proof, output)
        return result
    if model.free_rhs is not None:
        raise InputError("--rhs free fits the right-hand side to one point, so find cannot use it: give a width")
    independent, size = equivalent(model), len(model.variables)  # its further variables come last
    nominal, faces = _nominal(model, budget), None
    if not all:
        found = find_best(independent, budget)
        found = replace(found, point=found.point and found.point[:size])
    else:
        try:
            faces, proof = find_faces(independent, budget)
            faces = [face._replace(point=face.point[:size]) for face in faces]
            found = Found(faces[0].point, model.midpoint_cost(faces[0].point), proof) if faces else Found(proof=proof)
        except LimitReached as limit:
            found = Found(undecided=str(limit))
    save(found.proof, output)
    return FindResult(model, found, nominal, faces)
