"""A model, and its answer, from highspy. Unnamed parts get HiGHS's own names: c0, r0, ..."""

from __future__ import annotations

from typing import Any

from exactlp.adapters.answers import Reported, unsolved
from exactlp.adapters.given_names import numbered_names
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model
from exactlp.adapters.values import not_linear
from exactlp.errors import InputError
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, NO_OPTIMUM, Status
from exactlp.model.model import Model

_SOURCE = "HiGHS model"
_STATUSES: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible-or-unbounded",
}
_INFINITE = 1e20  # a `HighsLp` keeps such a number, and HiGHS by default takes it as infinite
_FEASIBLE = 2  # kSolutionStatusFeasible
_SEMI = {"kSemiContinuous": "semi-continuous", "kSemiInteger": "semi-integer"}


def _linear_part(source: Any) -> Any:
    if hasattr(source, "getModel"):
        if hasattr(source, "getNumLinearObjectives") and source.getNumLinearObjectives():
            raise InputError("the HiGHS model has a list of objectives: state one objective through the column costs")
        source = source.getModel()
    if not hasattr(source, "hessian_"):
        return source
    if any(source.hessian_.value_):
        raise not_linear("the HiGHS model has a quadratic objective")
    return source.lp_


def _array(lp: Any, field: str, length: int) -> list[Any]:
    values = list(getattr(lp, field))
    if len(values) != length:
        raise InputError(f"{field} of the HiGHS model has length {len(values)}, and needs length {length}")
    return values


def _names(lp: Any, field: str, prefix: str, count: int) -> list[str]:
    given = _array(lp, field, count) if getattr(lp, field) else [""] * count
    return numbered_names(given, prefix, field)


def _integers(lp: Any, names: list[str]) -> list[bool]:
    kinds = (
        [kind.name for kind in _array(lp, "integrality_", len(names))]
        if lp.integrality_
        else ["kContinuous"] * len(names)
    )
    for name, kind in zip(names, kinds):
        if kind in _SEMI:
            raise not_linear(f"the variable {name!r} is {_SEMI[kind]}")
    return [kind != "kContinuous" for kind in kinds]


def _terms(matrix: Any, rows: list[str], columns: list[str]) -> list[dict[int, float]]:
    by_column = matrix.format_.name == "kColwise"
    outer, inner = (len(columns), len(rows)) if by_column else (len(rows), len(columns))
    starts, indices, values = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    terms: list[dict[int, float]] = [{} for _ in rows]
    if not indices and not values and not any(starts):
        return terms
    starts = starts[: outer + 1]
    if len(starts) <= outer or starts[0] or starts != sorted(starts) or starts[-1] > min(len(indices), len(values)):
        raise InputError("a_matrix_.start_ of the HiGHS model does not fit its size and its entries")
    for k in range(outer):
        for place in range(starts[k], starts[k + 1]):
            if not 0 <= indices[place] < inner:
                raise InputError(f"a_matrix_.index_[{place}] of the HiGHS model is out of range")
            i, j = (indices[place], k) if by_column else (k, indices[place])
            if j in terms[i]:
                raise InputError(f"the coefficient of {columns[j]} in {rows[i]} is given twice")
            terms[i][j] = values[place]
    return terms


def model(source: Any) -> Model:
    lp = _linear_part(source)
    columns, rows = _names(lp, "col_names_", "c", lp.num_col_), _names(lp, "row_names_", "r", lp.num_row_)
    costs, lower, upper = (_array(lp, field, len(columns)) for field in ("col_cost_", "col_lower_", "col_upper_"))
    sides = (_array(lp, field, len(rows)) for field in ("row_lower_", "row_upper_"))
    options = source.getOptions() if hasattr(source, "getOptions") else None
    for name, cost in zip(columns, costs):
        if abs(cost) >= (options.infinite_cost if options else _INFINITE):
            raise InputError(f"the cost of {name}: HiGHS takes {cost:g} as infinity, and a cost must be finite")
    return matrix_model(
        list(map(HeldColumn, columns, costs, lower, upper, _integers(lp, columns))),
        map(MatrixRow, rows, (terms.items() for terms in _terms(lp.a_matrix_, rows, columns)), *sides),
        maximize=lp.sense_.name == "kMaximize",
        constant=lp.offset_,
        name=lp.model_name_,
        infinity=options.infinite_bound if options else _INFINITE,
    )


def _ray(highs: Any, kind: str) -> list[float] | None:
    """Only one that HiGHS has already: asked for another, it would solve the model again."""
    if not getattr(highs, f"get{kind}RayExist")()[1]:
        return None
    _, known, values = getattr(highs, f"get{kind}Ray")()
    return list(values) if known else None


def answer(highs: Any) -> Reported:
    if not hasattr(highs, "getModelStatus"):
        raise unsolved(type(highs).__name__, "pass the Highs object that solved it")
    lp, stopped, solution = highs.getLp(), highs.getModelStatus().name, highs.getSolution()
    columns, rows = _names(lp, "col_names_", "c", lp.num_col_), _names(lp, "row_names_", "r", lp.num_row_)
    status = _STATUSES.get(stopped, "feasible" if highs.getInfo().primal_solution_status == _FEASIBLE else "unknown")
    reported = Reported(
        _SOURCE, status, columns, rows, nameless=not any(lp.col_names_), nameless_rows=not any(lp.row_names_)
    )
    if status == "unbounded":
        reported.ray = _ray(highs, "Primal")
    elif status == "infeasible":
        reported.multipliers = _ray(highs, "Dual")
    elif stopped == "kNotset":
        raise unsolved(_SOURCE, "call run() first, and again after any change")
    elif status not in NO_OPTIMUM:
        if not solution.value_valid:
            raise unsolved(_SOURCE, f"it stopped without a point, with the status {stopped.removeprefix('k')}")
        reported.point, reported.objective = solution.col_value, highs.getObjectiveValue()
        reported.duals = solution.row_dual if solution.dual_valid else None
        if (basis := highs.getBasis()).valid:
            codes = {"kBasic": BASIC, "kUpper": AT_UPPER}
            reported.basis = [codes.get(code.name, AT_LOWER) for code in (*basis.col_status, *basis.row_status)]
    return reported
