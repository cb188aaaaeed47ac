"""A model, and its answer, from highspy. Unnamed parts get HiGHS's own names: c0, r0, ..."""

from __future__ import annotations

from typing import Any

from exactlp.adapters.answers import NO_OPTIMUM, Reported, unsolved
from exactlp.adapters.arrays import Terms, sparse
from exactlp.adapters.given_names import distinct_names, fresh_name
from exactlp.adapters.values import not_linear, to_bound, to_interval, to_rational, to_side
from exactlp.errors import InputError
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, Status
from exactlp.model.model import Model, Row, Variable

_SOURCE = "HiGHS model"
_STATUSES: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible-or-unbounded",
}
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
    taken = set(given)
    return distinct_names([name or fresh_name(f"{prefix}{k}", taken) for k, name in enumerate(given)], field)


def _integers(lp: Any, names: list[str]) -> frozenset[int]:
    kinds = [kind.name for kind in _array(lp, "integrality_", len(names))] if lp.integrality_ else []
    for name, kind in zip(names, kinds):
        if kind in _SEMI:
            raise not_linear(f"the variable {name!r} is {_SEMI[kind]}")
    return frozenset(j for j, kind in enumerate(kinds) if kind != "kContinuous")


def _terms(matrix: Any, rows: list[str], columns: list[str]) -> list[Terms]:
    by_column = matrix.format_.name == "kColwise"
    outer, inner = (len(columns), len(rows)) if by_column else (len(rows), len(columns))
    starts, indices, values = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    terms: list[Terms] = [{} for _ in rows]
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
            what = f"the coefficient of {columns[j]} in {rows[i]}"
            if j in terms[i]:
                raise InputError(f"{what} is given twice")
            terms[i][j] = to_interval(values[place], what)
    return [sparse(sorted(row.items())) for row in terms]


def model(source: object) -> Model:
    lp = _linear_part(source)
    columns, rows = _names(lp, "col_names_", "c", lp.num_col_), _names(lp, "row_names_", "r", lp.num_row_)
    column_data = (_array(lp, field, len(columns)) for field in ("col_cost_", "col_lower_", "col_upper_"))
    row_data = (_array(lp, field, len(rows)) for field in ("row_lower_", "row_upper_"))
    return Model(
        tuple(
            Variable(
                name,
                to_interval(cost, f"the cost of {name}"),
                to_bound(lower, f"the lower bound of {name}", upper=False),
                to_bound(upper, f"the upper bound of {name}", upper=True),
            )
            for name, cost, lower, upper in zip(columns, *column_data)
        ),
        tuple(
            Row(
                name,
                terms,
                to_side(lower, f"the lower side of {name}", upper=False),
                to_side(upper, f"the upper side of {name}", upper=True),
            )
            for name, terms, lower, upper in zip(rows, _terms(lp.a_matrix_, rows, columns), *row_data)
        ),
        maximize=lp.sense_.name == "kMaximize",
        constant=to_rational(lp.offset_, "the objective's constant"),
        objective_name=fresh_name("objective", rows),
        name=lp.model_name_,
        integers=_integers(lp, columns),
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
