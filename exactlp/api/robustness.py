"""`verify`, and what all questions about one plan of an LP with intervals share."""

from __future__ import annotations

from typing import Literal, SupportsFloat, Unpack

from exactlp.adapters.values import to_rational
from exactlp.api.inputs import (
    Progress,
    Uncertainty,
    begin,
    choice,
    interval_model,
    save,
    solution_of,
    with_point,
)
from exactlp.api.problem import FilePath
from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.model.model import Model
from exactlp.model.uncertainty import Width, parse_width
from exactlp.results.verify import VerifyResult
from exactlp.robust.choice import Choice, choose_candidate, choose_given, nominal_beside
from exactlp.robust.verify import loss_under, verify_plan


def input_files(problem: object, point: object, uncertainty: Uncertainty) -> list[object]:
    """What a proof must not be written over."""
    return [problem, point, uncertainty.get("intervals"), uncertainty.get("parameters")]


def precision_of(precision: str | SupportsFloat) -> Width:
    text = precision if isinstance(precision, str) else str(to_rational(precision, "precision"))
    return parse_width(text, "--precision")


def _chosen(model: Model, point: object, snap: bool, encoding: str | None, budget: Budget) -> Choice:
    if point is None:
        if snap:
            raise InputError("--snap moves a given point, so it needs --point")
        return choose_candidate(model, budget)
    try:
        given = with_point(solution_of(point, model, encoding=encoding), model, point, budget)
    except LimitReached as limit:
        return Choice(model, undecided=str(limit))
    return choose_given(model, given, snap, budget)


def choose_plan(problem: object, point: object, snap: bool, uncertainty: Uncertainty, budget: Budget) -> Choice:
    """The user's point, which may be given as a basis, or else the candidate."""
    model, rhs = interval_model(problem, uncertainty), uncertainty.get("rhs")
    width = None if rhs is None or str(rhs).strip().casefold() == "free" else precision_of(rhs)
    return _chosen(model, point, snap, uncertainty.get("encoding"), budget)._replace(rhs=width)


def verify(
    problem: object,
    point: object = None,
    *,
    snap: bool = False,
    method: Literal["auto", "enclosure", "zonotope", "tree", "enumerate"] = "auto",
    arithmetic: Literal["arb", "mpmath"] = "arb",
    output: FilePath | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    exact_only: bool = False,
    progress: Progress = None,
    **uncertainty: Unpack[Uncertainty],
) -> VerifyResult:
    """Decide whether a point stays optimal for all costs and matrix entries in their intervals, with a proof.

    `problem` is a `Problem`, the path of an LP or MPS file, or a modelling library's model; the uncertainty arguments
    of `read` widen it. `point` is a file, a map from names to values, or a sequence in the model's order; without
    one, the paper's candidate is taken. `snap` first moves a rounded point to the nearest exact one.
    `output` is where to write the proof.
    """
    budget = begin(
        output, input_files(problem, point, uncertainty), time_limit, exact_only, progress, workers, scheduler
    )
    choice(method, "the method", ("auto", "enclosure", "zonotope", "tree", "enumerate"))
    choice(arithmetic, "the arithmetic", ("arb", "mpmath"))
    chosen = choose_plan(problem, point, snap, uncertainty, budget)
    verdict = verify_plan(chosen, method, arithmetic, budget)
    save(verdict.proof, output)
    loss = loss_under(chosen.plan, verdict.witness, budget)
    return VerifyResult(chosen, verdict, loss, nominal_beside(chosen, budget), method)
