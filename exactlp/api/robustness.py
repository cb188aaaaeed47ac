"""`verify` and `radius`: questions about one plan of an LP with intervals."""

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
from exactlp.results.radius import RadiusResult
from exactlp.results.verify import VerifyResult
from exactlp.robust.radius import Bracket
from exactlp.robust.verify import Inquiry, verify_point


def input_files(problem: object, point: object, uncertainty: Uncertainty) -> list[object]:
    """What a proof must not be written over."""
    return [problem, point, uncertainty.get("intervals"), uncertainty.get("parameters")]


def precision_of(precision: str | SupportsFloat) -> Width:
    text = precision if isinstance(precision, str) else str(to_rational(precision, "precision"))
    return parse_width(text, "--precision")


def inquiry_about(model: Model, point: object, snap: bool, budget: Budget, encoding: str | None = None) -> Inquiry:
    """The question about the user's point, which may be given as a basis, or about the candidate."""
    if point is None:
        if snap:
            raise InputError("--snap moves a given point, so it needs --point")
        return Inquiry(model)
    return Inquiry(model, with_point(solution_of(point, model, encoding=encoding), model, point, budget))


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

    `problem` is a `Problem`, the path of an LP or MPS file, or a model of highspy or PuLP; the uncertainty arguments
    of `read` widen it. `point` is a file, a map from names to values, or a sequence in the model's order; without
    one, the paper's candidate is taken. `snap` first moves a rounded point to the nearest exact one.
    `output` is where to write the proof.
    """
    budget = begin(
        output, input_files(problem, point, uncertainty), time_limit, exact_only, progress, workers, scheduler
    )
    choice(method, "the method", ("auto", "enclosure", "zonotope", "tree", "enumerate"))
    choice(arithmetic, "the arithmetic", ("arb", "mpmath"))
    model = interval_model(problem, uncertainty)
    try:
        inquiry = inquiry_about(model, point, snap, budget, uncertainty.get("encoding"))
    except LimitReached as limit:
        return VerifyResult(Inquiry(model, undecided=str(limit)))
    verify_point(inquiry, snap, method, arithmetic, budget)
    save(inquiry.proof, output)
    inquiry.measure_loss(budget)
    inquiry.compare_with_nominal(budget)
    return VerifyResult(inquiry, method)


def radius(
    problem: object,
    point: object = None,
    *,
    snap: bool = False,
    precision: str | SupportsFloat = "0.01%",
    output: FilePath | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    exact_only: bool = False,
    progress: Progress = None,
    **uncertainty: Unpack[Uncertainty],
) -> RadiusResult:
    """Bracket the factor by which the cost and matrix intervals can grow before the point stops being robust.

    A `precision` such as "1%" bounds the bracket's width relative to its lower end. A plain number bounds it both
    relatively and absolutely. The other arguments are those of `verify`.
    """
    budget = begin(
        output, input_files(problem, point, uncertainty), time_limit, exact_only, progress, workers, scheduler
    )
    width = precision_of(precision)
    if not width.amount:
        raise InputError("--precision must be positive")
    model = interval_model(problem, uncertainty)
    inquiry, bracket = Inquiry(model), None
    try:
        inquiry = inquiry_about(model, point, snap, budget, uncertainty.get("encoding"))
        inquiry.choose_point(snap, budget)
        if inquiry.point is not None:
            bracket = Bracket(inquiry.model, inquiry.point, width, budget)
            inquiry.undecided = bracket.narrow()
    except LimitReached as limit:
        inquiry.undecided = str(limit)
    save(bracket.proof if bracket else inquiry.proof, output)
    inquiry.compare_with_nominal(budget)
    return RadiusResult(inquiry, bracket)
