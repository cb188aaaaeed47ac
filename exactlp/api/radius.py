"""`radius`: how much uncertainty one plan of an LP with intervals withstands."""

from __future__ import annotations

from typing import SupportsFloat, Unpack

from exactlp.api.inputs import Progress, Uncertainty, begin, save
from exactlp.api.problem import FilePath
from exactlp.api.robustness import choose_plan, input_files, precision_of
from exactlp.errors import InputError
from exactlp.results.radius import RadiusResult
from exactlp.robust.choice import ADVICE, nominal_beside
from exactlp.robust.radius import Bracket
from exactlp.robust.upper_end import UpperEnd, explain_upper_end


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
    chosen = choose_plan(problem, point, snap, uncertainty, budget)
    bracket, undecided, proof = None, chosen.undecided, chosen.proof
    if chosen.plan is not None and not undecided:
        bracket = Bracket(chosen.plan.model, chosen.plan.point, width, budget)
        undecided, proof = bracket.narrow(), bracket.proof
    save(proof, output)
    upper_end = explain_upper_end(chosen.plan, bracket, budget.part(ADVICE)) if chosen.plan and bracket else UpperEnd()
    return RadiusResult(chosen, bracket, proof, undecided, upper_end, nominal_beside(chosen, budget))
