"""`regret`: how much one plan of an LP with intervals can lose."""

from __future__ import annotations

from typing import SupportsFloat, Unpack

from exactlp.api.inputs import Progress, Uncertainty, begin, save
from exactlp.api.problem import FilePath
from exactlp.api.robustness import choose_plan, input_files, precision_of
from exactlp.results.regret import RegretResult
from exactlp.robust.choice import nominal_beside
from exactlp.robust.regret.question import measure_regret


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
    chosen = choose_plan(problem, point, snap, uncertainty, budget)
    measured = measure_regret(chosen, width, budget)
    save(measured.proof, output)
    return RegretResult(chosen, measured, nominal_beside(chosen, budget))
