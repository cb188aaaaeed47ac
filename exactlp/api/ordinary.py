"""`solve` and `audit`: questions about an LP without intervals."""

from __future__ import annotations

import contextlib
import os
from typing import TYPE_CHECKING, Literal, SupportsFloat

from exactlp.api.inputs import Progress, begin, check_output, file_name, ordinary_model, save, solution_of
from exactlp.api.problem import FilePath
from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.formats.messages import warn
from exactlp.linear import conflict
from exactlp.linear.program import Status
from exactlp.linear.solve import Answer, solve_model
from exactlp.model.model import Model
from exactlp.proofs.proof import Proof, certify
from exactlp.results.solve import SolveResult

if TYPE_CHECKING:
    from exactlp.results.audit import AuditResult

# The least violation takes a second proof. Unless the conflict was asked about, it is sought only where that is cheap.
_SHORT_PROOF, _VIOLATION_SECONDS = 1_000_000, 5.0


def _check_conflict_file(path: FilePath, inputs: list[object], output: FilePath | None) -> None:
    from exactlp.formats.models import format_to_write

    name = os.fsdecode(path)
    format_to_write(name)
    if output is not None and os.path.realpath(output) == os.path.realpath(path):
        raise InputError("the proof and the conflict need a file each", name)
    check_output(path, inputs)


def _explained(
    lp: Model, answer: Answer, proof: Proof, reduce: bool, file: FilePath | None, budget: Budget
) -> tuple[SolveResult, Answer]:
    """What goes with the verdict "infeasible". A limit that strikes here takes nothing from that verdict."""
    from exactlp.linear.violation import least_violation

    shown, least, unreduced = answer, None, ""
    if reduce:
        try:
            smaller = conflict.irreducible(lp, answer, budget)
            proof, shown = certify(lp, *smaller.statement(lp), budget), smaller
        except LimitReached as limit:
            unreduced = str(limit)
    with contextlib.suppress(LimitReached):
        if reduce or file is not None:
            least = least_violation(lp, answer, budget)
        elif len(proof.text) <= _SHORT_PROOF:
            least = least_violation(lp, answer, budget.part(_VIOLATION_SECONDS))
    done = reduce and not unreduced
    result = SolveResult(
        lp, shown, proof, irreducible=done, unreduced=unreduced, least=least, conflict_file=file_name(file)
    )
    return result, shown


def solve(
    model: object,
    *,
    basis: FilePath | None = None,
    irreducible: bool = False,
    conflict_model: FilePath | None = None,
    as_doubles: bool = False,
    relax: bool = False,
    dialect: str | None = None,
    sense: Literal["min", "max"] | None = None,
    encoding: str | None = None,
    output: FilePath | None = None,
    time_limit: float | None = None,
    exact_only: bool = False,
    progress: Progress = None,
) -> SolveResult:
    """Solve an LP exactly, with a proof of its status.

    `model` is a `Problem`, the path of an LP or MPS file, or a modelling library's model.
    `basis` is a solver's file to start from. `irreducible` reduces the conflict of an infeasible model, and
    `conflict_model` is where to write that conflict as a model. `as_doubles` rounds each number of the model to the
    double that a floating-point solver would see. `dialect`, `sense` and `encoding` are those of `read`. `output` is
    where to write the proof.
    """
    budget = begin(output, [model, basis], time_limit, exact_only, progress)
    if conflict_model is not None:
        _check_conflict_file(conflict_model, [model, basis], output)
    lp = ordinary_model(model, relax, as_doubles, dialect=dialect, sense=sense, encoding=encoding)
    statuses = None if basis is None else solution_of(basis, lp, encoding=encoding).basis
    if basis is not None and statuses is None:
        raise InputError("this file holds no basis", file_name(basis))
    try:
        answer = solve_model(lp, budget, None if statuses is None else [Status(status) for status in statuses])
        proof = certify(lp, *answer.statement(lp), budget)
    except LimitReached as limit:
        return SolveResult(lp, None, None, note=str(limit), conflict_file=file_name(conflict_model))
    if answer.status != "infeasible":
        save(proof, output)
        return SolveResult(lp, answer, proof, conflict_file=file_name(conflict_model))
    result, shown = _explained(lp, answer, proof, irreducible, conflict_model, budget)
    save(result.proof, output)
    if conflict_model is not None:
        from exactlp.formats.models import write_model

        write_model(conflict.conflict_model(lp, shown.conflict or ()), conflict_model)
    return result


def audit(
    model: object,
    solution: object = None,
    *,
    tolerance: str | SupportsFloat = "1e-6",
    as_doubles: bool = False,
    relax: bool = False,
    dialect: str | None = None,
    sense: Literal["min", "max"] | None = None,
    encoding: str | None = None,
    output: FilePath | None = None,
    time_limit: float | None = None,
    exact_only: bool = False,
    progress: Progress = None,
) -> AuditResult:
    """Judge a solver's answer against the exact one, with a proof of the verdict.

    `solution` is a solver's solution or basis file, a result of SciPy's `linprog`, a map from names to values, or a
    sequence in the model's order. Without it, `model` must be a solved model of another library. The model may have
    integer variables, unless `relax` drops them. The other arguments are those of `solve`.
    """
    from exactlp.adapters.values import to_rational
    from exactlp.api.problem import Problem
    from exactlp.audits.findings import stated_status
    from exactlp.audits.integers import relaxation_of
    from exactlp.audits.judge import Audit, judge
    from exactlp.results.audit import AuditResult

    budget = begin(output, [model, solution], time_limit, exact_only, progress)
    if (allowed := to_rational(tolerance, "the tolerance")) < 0:
        raise InputError("the tolerance must not be negative")
    if solution is None and (file_name(model) or isinstance(model, Problem)):
        raise InputError("there is no answer to audit: give a solution, or a solved model of another library")
    stated = ordinary_model(model, False, as_doubles, integers=True, dialect=dialect, sense=sense, encoding=encoding)
    given = solution_of(model if solution is None else solution, stated, encoding=encoding, problem=model)
    if given.disagreement is not None:
        raise given.disagreement
    if stated_status(given) == "optimal" and given.point is None and given.objective is None and given.basis is None:
        raise InputError("the answer holds no point, basis, objective or status to audit", file_name(solution))
    judged = relaxation_of(stated) if relax else stated
    try:
        outcome = judge(judged, given, allowed, budget)
    except LimitReached as limit:
        outcome = Audit(judged, obstacle=limit)
    result = AuditResult(outcome, relaxed=len(stated.integers) if relax else 0)
    if outcome.fits_other_sense and given.other_sense is not None and sense is None:
        raise given.other_sense
    if result.verdict == "wrong" and given.doubt is not None:
        raise given.doubt
    if outcome.may_be_rounded:
        kept = f"{stated.origin.writer} keeps {stated.origin.rounding}"
        warn(f"{kept}, so the answer may be right for the model that the solver held", file_name(model))
    save(result.proof, output)
    return result
