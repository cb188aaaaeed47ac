"""`regret`: how much one plan of an LP with intervals can lose."""

from __future__ import annotations

from typing import SupportsFloat, Unpack

from exactlp.api.inputs import Progress, Uncertainty, begin, interval_model, save
from exactlp.api.problem import FilePath
from exactlp.api.robustness import input_files, inquiry_about, precision_of
from exactlp.errors import LimitReached
from exactlp.results.regret import RegretResult
from exactlp.robust.regret.question import measure_regret
from exactlp.robust.verify import Inquiry


def regret(
    problem: object,
    point: object = None,
    *,
    snap: bool = False,
    precision: str | SupportsFloat = "1%",
    output: FilePath | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    exact_only: bool = False,
    progress: Progress = None,
    **uncertainty: Unpack[Uncertainty],
) -> RegretResult:
    """Bracket the most that a point can lose against the best point in hindsight, with a proof of both ends.

    A `precision` such as "1%" bounds the bracket's width relative to its lower end. A plain number bounds it both
    relatively and absolutely, and 0 asks for the exact value. Under a `time_limit`, the bracket so far is proved and
    written. The other arguments are those of `verify`.
    """
    budget = begin(
        output, input_files(problem, point, uncertainty), time_limit, exact_only, progress, workers, scheduler
    )
    width = precision_of(precision)
    model = interval_model(problem, uncertainty)
    try:
        inquiry = inquiry_about(model, point, snap, budget, uncertainty.get("encoding"))
    except LimitReached as limit:
        return RegretResult(Inquiry(model, undecided=str(limit)), None)
    ends = measure_regret(inquiry, snap, width, budget)
    save(inquiry.proof, output)
    inquiry.compare_with_nominal(budget)
    return RegretResult(inquiry, ends)
