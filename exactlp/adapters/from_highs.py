"""A model from highspy's `Highs`, `HighsModel` or `HighsLp`. Unnamed parts get HiGHS's own names: c0, r0, ..."""

from __future__ import annotations

from typing import Any

from exactlp.adapters.arrays import Terms, sparse
from exactlp.adapters.given_names import checked_names, fresh_name
from exactlp.adapters.values import is_instance, to_bound, to_interval, to_rational, to_side
from exactlp.errors import InputError
from exactlp.model.model import Model, Row, Variable

_SEMI = {"kSemiContinuous": "semi-continuous", "kSemiInteger": "semi-integer"}


def is_highs(source: object) -> bool:
    return is_instance(source, "highspy._core", "_Highs", "HighsModel", "HighsLp")


def _linear_part(source: Any) -> Any:
    if not is_highs(source):
        raise InputError(f"a Highs, HighsModel or HighsLp is needed, not a value of type {type(source).__name__}")
    if hasattr(source, "getModel"):
        if hasattr(source, "getNumLinearObjectives") and source.getNumLinearObjectives():
            raise InputError("the HiGHS model has a list of objectives: state one objective through the column costs")
        source = source.getModel()
    if not hasattr(source, "hessian_"):
        return source
    if any(source.hessian_.value_):
        raise InputError("the HiGHS model has a quadratic objective, and only linear programs are supported")
    return source.lp_


def _array(lp: Any, field: str, length: int) -> list[Any]:
    values = list(getattr(lp, field))
    if len(values) != length:
        raise InputError(f"{field} of the HiGHS model has length {len(values)}, and needs length {length}")
    return values


def _names(lp: Any, field: str, prefix: str, count: int) -> list[str]:
    given = _array(lp, field, count) if getattr(lp, field) else [""] * count
    taken = set(given)
    return checked_names([name or fresh_name(f"{prefix}{k}", taken) for k, name in enumerate(given)], field)


def _refuse_integers(lp: Any, names: list[str], relax: bool) -> None:
    for name, kind in zip(names, _array(lp, "integrality_", len(names)) if lp.integrality_ else ()):
        if kind.name in _SEMI:
            raise InputError(f"the variable {name!r} is {_SEMI[kind.name]}, and only linear programs are supported")
        if kind.name != "kContinuous" and not relax:
            raise InputError(f"the variable {name!r} is integer: pass relax=True to drop integrality")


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


def highs_model(source: object, *, relax: bool = False) -> Model:
    lp = _linear_part(source)
    columns, rows = _names(lp, "col_names_", "c", lp.num_col_), _names(lp, "row_names_", "r", lp.num_row_)
    _refuse_integers(lp, columns, relax)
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
    )
