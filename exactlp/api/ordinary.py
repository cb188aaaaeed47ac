"""`solve` and `audit`: questions about an LP without intervals."""

from __future__ import annotations

from typing import SupportsFloat

from exactlp.api.inputs import Progress, begin, file_name, ordinary_model, save, solution_of
from exactlp.api.problem import FilePath
from exactlp.errors import InputError, LimitReached
from exactlp.linear.program import Basis, Status
from exactlp.linear.solve import solve_model
from exactlp.proofs.proof import certify
from exactlp.results.audit import AuditResult
from exactlp.results.solve import SolveResult


def _start(statuses: list[int] | None) -> Basis | None:
    return None if statuses is None else [Status(status) for status in statuses]


def solve(
    model: object,
    *,
    basis: FilePath | None = None,
    irreducible: bool = False,
    as_doubles: bool = False,
    relax: bool = False,
    output: FilePath | None = None,
    time_limit: float | None = None,
    exact_only: bool = False,
    progress: Progress = None,
) -> SolveResult:
    """Solve an LP exactly, with a proof of its status.

    `model` is a `Problem`, the path of an LP or MPS file, or a model of highspy or PuLP. `basis` is a solver's file
    to start from. `irreducible` reduces the conflict of an infeasible model. `as_doubles` rounds each number of the
    model to the double that a floating-point solver would see. `output` is where to write the proof.
    """
    budget = begin(output, [model, basis], time_limit, exact_only, progress)
    lp = ordinary_model(model, relax, as_doubles)
    start = None if basis is None else _start(solution_of(basis, lp).basis)
    if basis is not None and start is None:
        raise InputError("this file holds no basis", file_name(basis))
    result = None
    try:
        answer = solve_model(lp, budget, start)
        result = SolveResult(lp, answer, certify(lp, *answer.statement(lp), budget))
        if irreducible and answer.status == "infeasible":
            from exactlp.linear.conflict import irreducible as reduced

            smaller = reduced(lp, answer, budget)
            result = SolveResult(lp, smaller, certify(lp, *smaller.statement(lp), budget), irreducible=True)
    except LimitReached as limit:
        if result is None:
            return SolveResult(lp, None, None, note=str(limit))
        result = SolveResult(lp, answer, result.proof, note=f"The set was not reduced: {limit}.")
    save(result.proof, output)
    return result


def audit(
    model: object,
    solution: object,
    *,
    tolerance: str | SupportsFloat = "1e-6",
    as_doubles: bool = False,
    relax: bool = False,
    output: FilePath | None = None,
    time_limit: float | None = None,
    exact_only: bool = False,
    progress: Progress = None,
) -> AuditResult:
    """Judge a solver's answer against the exact one, with a proof of the verdict.

    `solution` is a solver's solution or basis file, a map from names to values, or a sequence in the model's order.
    The other arguments are those of `solve`.
    """
    from exactlp.adapters.values import to_rational
    from exactlp.linear.audit import Findings, with_basis_point

    budget = begin(output, [model, solution], time_limit, exact_only, progress)
    if (allowed := to_rational(tolerance, "the tolerance")) < 0:
        raise InputError("the tolerance must not be negative")
    lp = ordinary_model(model, relax, as_doubles)
    given, basis = solution_of(solution, lp), None
    claims_optimum = given.status in (None, "optimal", "feasible", "unknown")
    if claims_optimum and given.point is None and given.objective is None and given.basis is None:
        raise InputError("the file holds no point, basis, objective or status to audit", file_name(solution))
    try:
        given, basis = with_basis_point(lp, given, budget)
        truth = solve_model(lp, budget, _start(given.basis))
        if claims_optimum and given.point is None and given.objective is None:
            certify(lp, *truth.statement(lp), budget)
            return AuditResult(None, truth, basis, None, "the file's basis defines no point to judge")
        findings = Findings(lp, given, truth, allowed)
        proof = certify(lp, *findings.statement(), budget)
    except LimitReached as limit:
        return AuditResult(None, None, basis, None, str(limit))
    save(proof, output)
    return AuditResult(findings, truth, basis, proof)
