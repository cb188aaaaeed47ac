"""`ranging`: the sensitivity report of an LP without intervals."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal

from flint import fmpq

from exactlp.api.inputs import Progress, begin, file_name, ordinary_model, save, solution_of, with_point
from exactlp.api.problem import FilePath
from exactlp.audits.findings import Findings
from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.formats.patterns import names_asked
from exactlp.formats.solutions import Solution
from exactlp.linear.ranging.survey import survey
from exactlp.linear.solve import Answer, solve_model
from exactlp.model.model import Model
from exactlp.proofs.proof import certify
from exactlp.results.ranging import RangingResult, why_not_optimal
from exactlp.robust.snap import snapped

_TOLERANCE = fmpq(1, 10**6)  # within which a given point stands for an optimal one, as in an audit


def _asked(model: Model, only: str | Iterable[str] | None, values: bool) -> dict[str, Sequence[int]]:
    variables: Sequence[int] = range(len(model.variables))
    rows: Sequence[int] = range(len(model.rows))
    if only is not None:
        names = names_asked(only, model.variable_index | model.row_index, "--only", "variable or row")
        variables = [model.variable_index[name] for name in names if name in model.variable_index]
        rows = [model.row_index[name] for name in names if name in model.row_index]
    return {"costs": variables, "rows": rows} | ({"values": variables} if values else {})


def _optimal_point(model: Model, given: Solution, answer: Answer, file: str | None, budget: Budget) -> list[fmpq]:
    """The given point, or the optimal one that a solver's rounded answer stands for."""

    def judged(point: list[fmpq], rounding: list[fmpq] | None = None) -> Findings:
        return Findings(model, Solution(given.source, point=point, rounding=rounding), answer, _TOLERANCE)

    assert given.point is not None
    findings = judged(given.point, given.rounding)
    if findings.verdict == "exact":
        return given.point
    if findings.verdict == "within-tolerance":
        moved = snapped(model, given.point, given.rounding or [fmpq(0)] * len(given.point), budget)
        if moved is not None and judged(moved).verdict == "exact":
            return moved
    raise InputError(why_not_optimal(findings), file)


def ranging(
    model: object,
    point: object = None,
    *,
    only: str | Iterable[str] | None = None,
    values: bool = False,
    as_doubles: bool = False,
    relax: bool = False,
    dialect: str | None = None,
    sense: Literal["min", "max"] | None = None,
    encoding: str | None = None,
    output: FilePath | None = None,
    time_limit: float | None = None,
    exact_only: bool = False,
    progress: Progress = None,
) -> RangingResult:
    """Find how far each cost can move before the plan changes, and each right-hand side before its price does.

    The ranges are the true ones, which depend on no basis, and each end is proved both ways. `point` is the optimal
    point that the ranges of the costs are about; a solver's rounded answer stands for the exact one beside it.
    `only` names the variables and rows to range, or gives patterns for them with `*` and `?`. `values` adds each
    variable's range over all optimal points. The other arguments are those of `solve`.
    """
    budget = begin(output, [model, point], time_limit, exact_only, progress)
    lp = ordinary_model(model, relax, as_doubles, dialect=dialect, sense=sense, encoding=encoding)
    asked = _asked(lp, only, values)
    given = None if point is None else solution_of(point, lp, encoding=encoding, problem=model)
    try:
        given = None if given is None else with_point(given, lp, point, budget)
        answer = solve_model(lp, budget)
        if answer.status != "optimal" or answer.point is None:
            result = RangingResult(lp, asked, answer, proof=certify(lp, *answer.statement(lp), budget))
        else:
            about = answer.point if given is None else _optimal_point(lp, given, answer, file_name(point), budget)
            found = survey(lp, answer, about, asked, budget)
            written = None if given is None else given.point
            result = RangingResult(lp, asked, answer, about, written, found.ranges, found.proof, found.stopped)
    except LimitReached as limit:
        return RangingResult(lp, asked, None, stopped=str(limit))
    save(result.proof, output)
    return result
