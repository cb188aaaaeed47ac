"""`linprog`: SciPy's call and result, with exact numbers and a proof."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from exactlp.adapters.from_scipy import linprog_model
from exactlp.api.inputs import begin
from exactlp.errors import InputError, InputWarning, LimitReached
from exactlp.formats.messages import suggest
from exactlp.linear.solve import Answer, program_of, solve_model
from exactlp.model.model import Model
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ZERO, from_fraction, readable, to_fraction
from exactlp.model.vectors import sparse
from exactlp.proofs.proof import certify
from exactlp.results.solve import SolveResult

_STATUS = {"optimal": 0, "undecided": 1, "infeasible": 2, "unbounded": 3}
_SHOWN = ("message", "success", "status", "fun", "x", "nit", "proof", "residual", "marginals")

_OPTIONS = ("time_limit", "exact_only")
# These tune SciPy's floating-point solvers, and have no effect here.
_SCIPY_OPTIONS = {
    *("maxiter", "disp", "presolve", "dual_feasibility_tolerance", "primal_feasibility_tolerance", "mip_rel_gap"),
    *("ipm_optimality_tolerance", "simplex_dual_edge_weight_strategy", "mip_max_nodes", "tol", "autoscale", "rr"),
    *("rr_method", "bland", "alpha0", "beta", "sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip", "permc_spec"),
    *("maxupdate", "mast", "pivot"),
}


class LinprogResult(dict[str, Any]):
    """Like SciPy's `OptimizeResult`: a dictionary whose keys are also attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        return "\n".join(f"{key:>9}: {_text(self[key])}" for key in _SHOWN if key in self)


def _text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"[{', '.join([*map(_text, value[:20])] + ['...'] * (len(value) > 20))}]"
    return readable(from_fraction(value)) if isinstance(value, Fraction) else str(value)


def _array(values: Iterable[fmpq | None]) -> Any:
    """Fractions, with the float infinity for the distance to an absent bound."""
    return np.array([np.inf if value is None else to_fraction(value) for value in values], dtype=object)


def _optimum_fields(model: Model, point: list[fmpq], duals: list[fmpq]) -> dict[str, Any]:
    lp = program_of(model)
    priced = lp.price(sparse(duals))
    reduced = [cost - priced.get(j, ZERO) for j, cost in enumerate(lp.cost)]
    slack = [None if side is None else side - span.lo for side, span in zip(lp.row_upper, row_ranges(model, point))]
    split = sum(not row.is_equation for row in model.rows)
    parts = {
        "ineqlin": (slack[:split], duals[:split]),
        "eqlin": (slack[split:], duals[split:]),
        "lower": ([None if b is None else x - b for x, b in zip(point, lp.lower)], [max(d, ZERO) for d in reduced]),
        "upper": ([None if b is None else b - x for x, b in zip(point, lp.upper)], [min(d, ZERO) for d in reduced]),
    }
    fields = {name: LinprogResult(residual=_array(r), marginals=_array(y)) for name, (r, y) in parts.items()}
    return {"x": _array(point), "slack": fields["ineqlin"].residual, "con": fields["eqlin"].residual, **fields}


def _warn(message: str) -> None:
    """As SciPy's own warning where SciPy is in use, so that the caller's filters apply."""
    warnings.warn(message, getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", InputWarning), stacklevel=3)


def linprog(
    c: object,
    A_ub: object = None,
    b_ub: object = None,
    A_eq: object = None,
    b_eq: object = None,
    bounds: object = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: object = None,
    integrality: object = None,
) -> LinprogResult:
    """Minimise c·x subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds, as `scipy.optimize.linprog` does.

    The numbers of the result are `Fraction`s, in NumPy arrays of objects, and `proof` is attached. `options` may hold
    `time_limit` and `exact_only`. SciPy's other options, `method` and `x0` only tune a floating-point solver, so they
    are accepted and have no effect.
    """
    if callback is not None:
        raise InputError("callback is not supported, as with SciPy's HiGHS methods")
    if integrality is not None and np.any(np.asarray(integrality)):
        if str(method).lower() == "highs":
            raise InputError("integrality: exactlp solves linear programs only")
        _warn(f"integrality is ignored with the method {method!r}, as in SciPy: this solves the relaxation")
    options = options or {}
    for name in options:
        if name not in _SCIPY_OPTIONS and name not in _OPTIONS:
            _warn(f"the unknown option {name!r} is ignored{suggest(str(name), _OPTIONS)}")
    budget = begin(None, [], options.get("time_limit"), bool(options.get("exact_only")), None)
    model = linprog_model(c, A_ub, b_ub, A_eq, b_eq, bounds)
    if not model.is_certain:
        raise InputError("linprog takes numbers, not intervals: use Problem with verify, radius or find")
    try:
        answer = solve_model(model, budget)
        solved = SolveResult(model, answer, certify(model, *answer.statement(model), budget))
    except LimitReached as limit:
        answer, solved = Answer("infeasible"), SolveResult(model, None, None, note=str(limit))
    result = LinprogResult(x=None, fun=solved.objective, slack=None, con=None, success=solved.status == "optimal")
    result.update(status=_STATUS[solved.status], message=str(solved).partition("\n")[0], nit=budget.spent["pivots"])
    result.update(
        {name: LinprogResult(residual=None, marginals=None) for name in ("ineqlin", "eqlin", "lower", "upper")}
    )
    if answer.point is not None and answer.duals is not None:
        result.update(_optimum_fields(model, answer.point, answer.duals))
    result.update(crossover_nit=0, mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0, proof=solved.proof)
    return result
