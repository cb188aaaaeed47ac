"""The outline of a proof: what its kind of claim tells, with the uncertainty above and the problem below."""

from __future__ import annotations

from collections.abc import Callable

from exactlp.exports.report import ordinary_claims, regret_claims, robust_claims
from exactlp.exports.report.outline import Outline, Told
from exactlp.exports.report.problem import problem
from exactlp.exports.report.rounding import with_decimals
from exactlp.exports.statement import Statement
from exactlp.results.uncertainty import uncertainty_report

# A teller is also told whether it writes for a page, which has room for the sections that only help to explore.
_WITH_UNCERTAINTY: dict[str, Callable[[Statement, bool], Told]] = {
    "robust": robust_claims.robust,
    "not-robust": robust_claims.not_robust,
    "radius": robust_claims.radius,
    "best": robust_claims.best,
    "faces": robust_claims.faces,
    "regret": regret_claims.regret,
    "least-regret": regret_claims.least_regret,
}
_ORDINARY: dict[str, Callable[[Statement], Told]] = {
    "optimal": ordinary_claims.solved,
    "infeasible": ordinary_claims.solved,
    "unbounded": ordinary_claims.solved,
    "audit": ordinary_claims.audit,
    "integer-audit": ordinary_claims.integer_audit,
    "ranging": ordinary_claims.ranging,
}


def tell(statement: Statement, for_page: bool = False) -> Outline:
    if statement.kind in _ORDINARY:
        told, uncertainty = _ORDINARY[statement.kind](statement), []
    else:
        told = _WITH_UNCERTAINTY[statement.kind](statement, for_page)
        uncertainty = [line for line in uncertainty_report(statement.model) if line]
    found = [*told.sections, problem(statement.model)]
    return Outline(told.verdict, told.tone, told.meaning, uncertainty, with_decimals(statement.words), found)
