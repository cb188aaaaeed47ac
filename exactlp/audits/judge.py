"""One audit from the answer to the checked verdict."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, replace
from typing import Literal

from flint import fmpq

from exactlp.audits.basis import BasisState, completed, confirm_singular, state_of, vertex_of
from exactlp.audits.certificates import Judgement, judge_duals, judge_ray
from exactlp.audits.findings import Findings, stated_status
from exactlp.audits.integers import IntegerFindings, best_completion, relaxation_of, relaxation_settles
from exactlp.audits.rounded_model import has_gross_error, has_rounded_entries, rounding_explains, violations_explained
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.formats.solutions import Solution
from exactlp.linear.solve import Answer, solve_model
from exactlp.model.model import Model
from exactlp.proofs.proof import Proof, certify

Obstacle = Literal["singular", "digits", "integers", "rounded"]

_VIOLATION_SECONDS = 5.0


@dataclass(frozen=True)
class Audit:
    """There is a verdict exactly when there is a proof. `truth` has passed the checker even where there is none."""

    model: Model
    truth: Answer | None = None  # of the relaxation, if the model has integers
    findings: Findings | None = None
    proof: Proof | None = None
    obstacle: Obstacle | LimitReached | None = None
    basis: BasisState | None = None
    duals: Judgement | None = None
    ray: Judgement | None = None
    fits_other_sense: bool = False  # the answer is wrong, but would be right if the sense were the opposite
    infeasibility: fmpq | None = None  # the rows' least total violation, where they refute a point that nearly fits
    may_be_rounded: bool = False  # the answer is wrong, but may be right for the model that the writer rounded


def _status_may_be_rounded(found: Findings) -> bool:
    """Whether the status is refuted, in a model with rounded numbers and with no point to measure that by."""
    if found.status_right or not violations_explained(found):
        return False
    return (found.point is None or found.truth.status == "unbounded") and has_rounded_entries(found.model)


def _fits_other_sense(findings: Findings, budget: Budget) -> bool:
    if any(e.grade(findings.tolerance) == "wrong" for e in findings.violations.values()):
        return False
    if "infeasible" in (findings.truth.status, findings.stated):
        return False
    if findings.gap and findings.gap.grade(findings.tolerance) != "wrong":
        return False
    opposite = replace(findings.model, maximize=not findings.model.maximize)
    with contextlib.suppress(LimitReached):
        other = Findings(opposite, findings.solution, solve_model(opposite, budget), findings.tolerance)
        return other.verdict in ("exact", "within-tolerance")
    return False


def _infeasibility(lp: Model, findings: Findings, budget: Budget) -> fmpq | None:
    if findings.truth.status != "infeasible" or findings.point is None or not violations_explained(findings):
        return None
    from exactlp.linear.violation import least_violation

    with contextlib.suppress(LimitReached):
        least = least_violation(lp, findings.truth, budget.part(_VIOLATION_SECONDS))
        return least.total if least else None
    return None


def judge(model: Model, solution: Solution, tolerance: fmpq, budget: Budget) -> Audit:
    """Raises `LimitReached` if there is no verdict in time."""
    lp = relaxation_of(model)
    vertex = vertex_of(lp, solution, budget)
    solution, truth = completed(solution, vertex), solve_model(lp, budget, vertex)

    def undecided(obstacle: Obstacle, findings: Findings | None = None) -> Audit:
        certify(lp, *truth.statement(lp), budget)
        return Audit(model, truth, findings, obstacle=obstacle, basis="singular" if obstacle == "singular" else None)

    claims_optimum = stated_status(solution) == "optimal"
    if claims_optimum and solution.point is None and solution.objective is None:
        assert vertex is not None and solution.basis is not None
        confirm_singular(lp, solution.basis, vertex, budget)
        return undecided("singular")
    findings: Findings
    if model.integers and claims_optimum and solution.point is not None:
        findings = IntegerFindings(model, solution, truth, tolerance, best_completion(model, solution.point, budget))
    else:
        findings = Findings(lp, solution, truth, tolerance)
        if model.integers and not relaxation_settles(findings):
            return undecided("integers", findings)
    if findings.verdict == "undecided":
        return undecided("digits", findings)
    infeasibility = _infeasibility(lp, findings, budget)
    explained = findings.verdict == "wrong" and rounding_explains(findings, infeasibility)
    if explained and not has_gross_error(findings):
        return undecided("rounded", findings)
    if any(error.grade(tolerance) != "within-tolerance" for error in findings.errors):
        infeasibility = None
    proof = certify(findings.model, *findings.statement(), budget)
    may_be_rounded = explained or _status_may_be_rounded(findings)
    audit = Audit(model, truth, findings, proof, infeasibility=infeasibility, may_be_rounded=may_be_rounded)
    if model.integers:  # a basis or duals would belong to some LP of the solver's search
        return audit
    return replace(
        audit,
        basis=state_of(vertex),
        duals=judge_duals(lp, solution, truth, tolerance),
        ray=judge_ray(lp, solution, truth, tolerance),
        fits_other_sense=findings.verdict == "wrong" and _fits_other_sense(findings, budget),
    )
