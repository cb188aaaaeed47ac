"""A model, and its answer, from gurobipy's `Model`."""

from __future__ import annotations

from typing import Any, NamedTuple

import gurobipy
from gurobipy import GRB

from exactlp.adapters.answers import Reported, unsolved
from exactlp.adapters.given_names import distinct_names
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model, sided
from exactlp.adapters.values import not_linear, to_rational
from exactlp.formats.messages import warn
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, NO_OPTIMUM, Status
from exactlp.model.model import Model

_SOURCE = "Gurobi model"
_INFINITE = 1e20  # Gurobi takes a side of this magnitude as infinite, but hands it back as it was given
_SEMI = {GRB.SEMICONT: "semi-continuous", GRB.SEMIINT: "semi-integer"}
_COUNTED = {
    "NumQNZs": "a quadratic objective",
    "NumPWLObjVars": "a piecewise-linear objective",
    "NumQConstrs": "quadratic constraints",
    "NumNLConstrs": "non-linear constraints",
    "IsNLP": "non-linear parts",
    "NumSOS": "SOS constraints",
    "IsMultiObj": "a list of objectives",
    "NumScenarios": "several scenarios",
}
_STATUSES: dict[int, Status] = {
    GRB.OPTIMAL: "optimal",
    GRB.INFEASIBLE: "infeasible",
    GRB.UNBOUNDED: "infeasible-or-unbounded",  # there is an improving ray, but perhaps no feasible point
    GRB.INF_OR_UNBD: "infeasible-or-unbounded",
}


def _refuse_other_parts(source: Any) -> None:
    for general in source.getGenConstrs():
        kinds = (
            name for name in dir(GRB) if name.startswith("GENCONSTR_") and getattr(GRB, name) == general.GenConstrType
        )
        kind = next(kinds, "general").removeprefix("GENCONSTR_").lower()
        raise not_linear(f"the {_SOURCE} has the {kind} constraint {general.GenConstrName!r}")
    for attribute, part in _COUNTED.items():
        if getattr(source, attribute, 0):  # older versions lack some
            raise not_linear(f"the {_SOURCE} has {part}")


def _attribute(source: Any, name: str, items: list[Any]) -> list[Any]:
    return list(source.getAttr(name, items)) if items else []


def _if_known(source: Any, name: str, items: list[Any]) -> list[Any] | None:
    try:
        return _attribute(source, name, items)
    except (gurobipy.GurobiError, AttributeError):
        return None


class _Layout(NamedTuple):
    """Gurobi holds a ranged row as an equation with a column of its own, which is no variable of the user's."""

    columns: list[Any]
    variables: list[str]
    constraints: list[Any]
    rows: list[str]
    ranges: dict[int, Any]  # row -> its column


def _layout(source: Any) -> _Layout:
    source.update()  # Until then Gurobi answers with the model as it was before the latest changes.
    columns, constraints = source.getVars(), source.getConstrs()
    ranges: dict[int, Any] = {}
    for column, name in zip(columns, _attribute(source, "VarName", columns)):
        if name.startswith(("Rg", "MPS_Rg")) and column.VType == GRB.CONTINUOUS and not column.Obj and not column.LB:
            entries = source.getCol(column)
            if entries.size() == 1 and abs(entries.getCoeff(0)) == 1 and 0 <= column.UB < _INFINITE:
                row = entries.getConstr(0)
                if row.Sense == GRB.EQUAL and name.removeprefix("MPS_") == f"Rg{row.ConstrName}":
                    ranges.setdefault(row.index, column)
    added = {column.index for column in ranges.values()}
    columns = [column for column in columns if column.index not in added]
    return _Layout(
        columns,
        distinct_names(_attribute(source, "VarName", columns), "the Gurobi variables"),
        constraints,
        distinct_names(_attribute(source, "ConstrName", constraints), "the Gurobi constraints"),
        ranges,
    )


def _row(source: Any, layout: _Layout, i: int, place: dict[int, int]) -> MatrixRow:
    constraint, name = layout.constraints[i], layout.rows[i]
    expression = source.getRow(constraint)
    entries = ((place.get(expression.getVar(k).index), expression.getCoeff(k)) for k in range(expression.size()))
    terms = [(j, value) for j, value in entries if j is not None]
    if (column := layout.ranges.get(i)) is None or abs(constraint.RHS) >= _INFINITE:
        return sided(name, terms, constraint.Sense, constraint.RHS)
    what = f"the right-hand side of {name}"
    side = to_rational(constraint.RHS, what)
    other = side - to_rational(source.getCoeff(constraint, column) * column.UB, what)
    return MatrixRow(name, terms, min(side, other), max(side, other))


def model(source: Any) -> Model:
    layout = _layout(source)
    _refuse_other_parts(source)
    if source.Params.LazyConstraints:
        warn(f"the {_SOURCE} allows lazy constraints, and those that a callback adds are not part of the problem")
    columns = []
    fields = (_attribute(source, field, layout.columns) for field in ("VType", "Obj", "LB", "UB"))
    for name, kind, cost, lower, upper in zip(layout.variables, *fields):
        if kind in _SEMI:
            raise not_linear(f"the variable {name!r} is {_SEMI[kind]}")
        if kind == GRB.BINARY:
            lower, upper = max(lower, 0), min(upper, 1)
        columns.append(HeldColumn(name, cost, lower, upper, kind != GRB.CONTINUOUS))
    place = {column.index: j for j, column in enumerate(layout.columns)}
    return matrix_model(
        columns,
        (_row(source, layout, i, place) for i in range(len(layout.rows))),
        maximize=source.ModelSense == GRB.MAXIMIZE,
        constant=source.ObjCon,
        name=source.ModelName,
        infinity=_INFINITE,
    )


def _basis(source: Any, layout: _Layout) -> list[int] | None:
    codes = {GRB.BASIC: BASIC, GRB.NONBASIC_UPPER: AT_UPPER}
    columns, rows = _if_known(source, "VBasis", layout.columns), _if_known(source, "CBasis", layout.constraints)
    if columns is None or rows is None:
        return None
    for i, column in layout.ranges.items():
        if GRB.BASIC in (rows[i], column.VBasis):
            rows[i] = GRB.BASIC
        elif (column.VBasis == GRB.NONBASIC_UPPER) == (source.getCoeff(layout.constraints[i], column) < 0):
            rows[i] = GRB.NONBASIC_UPPER
    return [codes.get(code, AT_LOWER) for code in columns + rows]


def answer(source: Any) -> Reported:
    layout = _layout(source)
    status = _STATUSES.get(source.Status, "feasible")
    reported = Reported(
        _SOURCE,
        status,
        layout.variables,
        layout.rows,
        nameless=all(name == f"C{column.index}" for name, column in zip(layout.variables, layout.columns)),
        nameless_rows=all(name == f"R{i}" for i, name in enumerate(layout.rows)),
    )
    if source.Status == GRB.UNBOUNDED:
        reported.ray = _if_known(source, "UnbdRay", layout.columns)
    elif status == "infeasible" and (farkas := _if_known(source, "FarkasDual", layout.constraints)):
        reported.multipliers = [-weight for weight in farkas]
    elif status not in NO_OPTIMUM:
        if source.Status == GRB.LOADED:
            raise unsolved(_SOURCE, "call optimize() first, and again after any change")
        if not source.SolCount:
            raise unsolved(_SOURCE, f"it stopped with status {source.Status}, and without a point")
        reported.point, reported.objective = _attribute(source, "X", layout.columns), source.ObjVal
        if not source.IsMIP:
            reported.duals, reported.basis = _if_known(source, "Pi", layout.constraints), _basis(source, layout)
    return reported
