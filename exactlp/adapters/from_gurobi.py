"""A model, and its answer, from gurobipy's `Model`."""

from __future__ import annotations

from typing import Any, NamedTuple

import gurobipy
from gurobipy import GRB

from exactlp.adapters.answers import NO_OPTIMUM, Reported, unsolved
from exactlp.adapters.arrays import Terms, sparse
from exactlp.adapters.forms import bounded
from exactlp.adapters.given_names import distinct_names, fresh_name
from exactlp.adapters.values import not_linear, to_bound, to_equation_side, to_interval, to_rational, to_side
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, Status
from exactlp.formats.text import warn
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO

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
    GRB.UNBOUNDED: "unbounded",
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


def _row(source: Any, layout: _Layout, i: int, place: dict[int, int]) -> Row:
    constraint, name = layout.constraints[i], layout.rows[i]
    expression = source.getRow(constraint)
    terms: Terms = {}
    for k in range(expression.size()):
        if (j := place.get(expression.getVar(k).index)) is not None:
            terms[j] = to_interval(expression.getCoeff(k), f"the coefficient of {layout.variables[j]} in {name}")
    terms = sparse(sorted(terms.items()))
    what, rhs = f"the right-hand side of {name}", constraint.RHS
    if abs(rhs) >= _INFINITE:
        rhs *= GRB.INFINITY
    if constraint.Sense == GRB.LESS_EQUAL:
        return Row(name, terms, None, to_side(rhs, what, upper=True))
    if constraint.Sense == GRB.GREATER_EQUAL:
        return Row(name, terms, to_side(rhs, what, upper=False), None)
    side = to_equation_side(rhs, what)
    if (column := layout.ranges.get(i)) is None:
        return Row(name, terms, side, side)
    other = Interval.exactly(side.lo - to_rational(source.getCoeff(constraint, column) * column.UB, what))
    return Row(name, terms, min(side, other), max(side, other))


def model(source: Any) -> Model:
    layout = _layout(source)
    _refuse_other_parts(source)
    if source.Params.LazyConstraints:
        warn(f"the {_SOURCE} allows lazy constraints, and those that a callback adds are not part of the problem")
    variables, integers = [], set()
    fields = (_attribute(source, field, layout.columns) for field in ("VType", "Obj", "LB", "UB"))
    for j, (name, kind, cost, lower, upper) in enumerate(zip(layout.variables, *fields)):
        if kind in _SEMI:
            raise not_linear(f"the variable {name!r} is {_SEMI[kind]}")
        variable = Variable(
            name,
            to_interval(cost, f"the cost of {name}") if cost else NOTHING,
            to_bound(lower, f"the lower bound of {name}", upper=False),
            to_bound(upper, f"the upper bound of {name}", upper=True),
        )
        variables.append(bounded(variable, ZERO, ONE) if kind == GRB.BINARY else variable)
        if kind != GRB.CONTINUOUS:
            integers.add(j)
    place = {column.index: j for j, column in enumerate(layout.columns)}
    return Model(
        tuple(variables),
        tuple(_row(source, layout, i, place) for i in range(len(layout.rows))),
        maximize=source.ModelSense == GRB.MAXIMIZE,
        constant=to_rational(source.ObjCon, "the objective's constant"),
        objective_name=fresh_name("objective", layout.rows),
        name=source.ModelName,
        integers=frozenset(integers),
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
    if status == "unbounded":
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
