"""A model, and its answer, from OR-Tools.

pywraplp and model_builder both export an `MPModelProto`, and answer with an `MPSolutionResponse`. MathOpt has its own
messages. Unnamed parts are x0, x1, ... and r0, r1, ...
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from exactlp.adapters.answers import Reported, unsolved
from exactlp.adapters.given_names import numbered_names
from exactlp.adapters.matrix_form import HeldColumn, MatrixRow, matrix_model
from exactlp.adapters.values import is_instance, not_linear
from exactlp.errors import InputError
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, NO_OPTIMUM, Status
from exactlp.model.model import Model

_SOURCE, _RESULT = "OR-Tools model", "OR-Tools result"
_RESPONSE_STATUSES: dict[str, Status] = {
    "MPSOLVER_OPTIMAL": "optimal",
    "MPSOLVER_FEASIBLE": "feasible",
    # A response has no word for "infeasible or unbounded", and its solvers use both of these for that.
    "MPSOLVER_INFEASIBLE": "infeasible-or-unbounded",
    "MPSOLVER_UNBOUNDED": "infeasible-or-unbounded",
}
_MATHOPT_STATUSES: dict[str, Status] = {
    "OPTIMAL": "optimal",
    "FEASIBLE": "feasible",
    "INFEASIBLE": "infeasible",
    "UNBOUNDED": "unbounded",
    "INFEASIBLE_OR_UNBOUNDED": "infeasible-or-unbounded",
}
_MATHOPT_LINEAR = ("name", "variables", "objective", "linear_constraints", "linear_constraint_matrix")


def _variable_names(names: Sequence[str]) -> list[str]:
    return numbered_names(names, "x", "the OR-Tools variables")


def _row_names(names: Sequence[str]) -> list[str]:
    return numbered_names(names, "r", "the OR-Tools constraints")


def _given_names(parts: Sequence[Any]) -> list[str]:
    """Without those that pywraplp makes up."""
    return ["" if part.name.startswith(("auto_v_", "auto_c_")) else part.name for part in parts]


def _is_pywraplp(source: object) -> bool:
    return is_instance(source, "ortools.linear_solver.pywraplp", "Solver")


def _exported(source: Any) -> Any:
    """The `MPModelProto` of anything but MathOpt."""
    if not _is_pywraplp(source):
        return source.export_to_proto() if hasattr(source, "export_to_proto") else source
    from ortools.linear_solver.linear_solver_pb2 import MPModelProto

    source.ExportModelToProto(proto := MPModelProto())
    return proto


def _proto_model(proto: Any) -> Model:
    for general in proto.general_constraint:
        kind = str(general.WhichOneof("general_constraint")).removesuffix("_constraint").replace("sos", "SOS")
        raise not_linear(f"the {_SOURCE} has the {kind} constraint {general.name!r}".removesuffix(" ''"))
    if any(proto.quadratic_objective.coefficient):
        raise not_linear(f"the {_SOURCE} has a quadratic objective")
    names, rows = _variable_names(_given_names(proto.variable)), _row_names(_given_names(proto.constraint))
    for name, row in zip(rows, proto.constraint):
        if len(row.var_index) != len(row.coefficient) or not all(0 <= j < len(names) for j in row.var_index):
            raise InputError(f"the constraint {name!r} has a variable that is not in the {_SOURCE}")
    return matrix_model(
        [
            HeldColumn(name, v.objective_coefficient, v.lower_bound, v.upper_bound, v.is_integer)
            for name, v in zip(names, proto.variable)
        ],
        (
            MatrixRow(name, zip(row.var_index, row.coefficient), row.lower_bound, row.upper_bound)
            for name, row in zip(rows, proto.constraint)
        ),
        maximize=proto.maximize,
        constant=proto.objective_offset,
        name=proto.name,
    )


def _mathopt_model(proto: Any) -> Model:
    """Parts go by ids, which have gaps where some were deleted."""
    for field, _ in proto.ListFields():
        if field.name not in _MATHOPT_LINEAR:
            raise not_linear(f"the {_SOURCE} has {field.name.replace('_', ' ').replace('sos', 'SOS')}")
    variables, objective, rows = proto.variables, proto.objective, proto.linear_constraints
    if any(objective.quadratic_coefficients.coefficients):
        raise not_linear(f"the {_SOURCE} has a quadratic objective")
    place, matrix = {key: j for j, key in enumerate(variables.ids)}, proto.linear_constraint_matrix
    terms: dict[int, list[tuple[int, float]]] = {key: [] for key in rows.ids}
    for row, column, value in zip(matrix.row_ids, matrix.column_ids, matrix.coefficients):
        terms[row].append((place[column], value))
    given = dict(zip(objective.linear_coefficients.ids, objective.linear_coefficients.values))
    names, costs = _variable_names(variables.names or [""] * len(place)), [given.get(key, 0) for key in place]
    return matrix_model(
        list(map(HeldColumn, names, costs, variables.lower_bounds, variables.upper_bounds, variables.integers)),
        map(
            MatrixRow, _row_names(rows.names or [""] * len(terms)), terms.values(), rows.lower_bounds, rows.upper_bounds
        ),
        maximize=objective.maximize,
        constant=objective.offset,
        name=proto.name,
    )


def model(source: Any) -> Model:
    return _mathopt_model(source.export_model()) if hasattr(source, "export_model") else _proto_model(_exported(source))


def _response_answer(response: Any, source: str) -> Reported:
    """A response has no names, so it goes by position."""
    word = response.DESCRIPTOR.fields_by_name["status"].enum_type.values_by_number[response.status].name
    if word not in _RESPONSE_STATUSES:
        raise unsolved(source, f"its status is {word.removeprefix('MPSOLVER_')}, so solve it, or use another solver")
    if (status := _RESPONSE_STATUSES[word]) in NO_OPTIMUM:
        return Reported(source, status)
    point, duals = list(response.variable_value), list(response.dual_value)
    return Reported(
        source,
        status,
        [""] * len(point),
        [""] * len(duals),
        nameless=True,
        nameless_rows=True,
        objective=response.objective_value,
        point=point,
        duals=duals or None,
    )


def answer(source: Any) -> Reported:
    if not _is_pywraplp(source):
        raise unsolved(_SOURCE, "pass its solver or its result too, as in audit(model, result)")
    from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

    source.FillSolutionResponseProto(response := MPSolutionResponse())
    reported = _response_answer(response, _SOURCE)
    if reported.point is None:
        return reported
    if len(source.ComputeConstraintActivities()) != source.NumConstraints():  # pywraplp then gives 0 for each value
        raise unsolved(_SOURCE, "it has changed, so solve it again")
    proto = _exported(source)
    variables, rows = _given_names(proto.variable), _given_names(proto.constraint)
    reported.variables, reported.nameless = _variable_names(variables), not any(variables)
    reported.rows, reported.nameless_rows = _row_names(rows), not any(rows)
    if source.SolverVersion().startswith(("Glop", "Clp")):
        codes = {source.BASIC: BASIC, source.AT_UPPER_BOUND: AT_UPPER}
        parts = (*source.variables(), *source.constraints())
        reported.basis = [codes.get(part.basis_status(), AT_LOWER) for part in parts]
    return reported


def _by_id(values: Mapping[Any, Any]) -> list[Any]:
    return [values[part] for part in sorted(values, key=lambda part: part.id)]


def _mathopt_answer(result: Any) -> Reported:
    reason = result.termination.reason.name
    reported = Reported(_RESULT, _MATHOPT_STATUSES.get(reason, "unknown"))
    if reported.status in NO_OPTIMUM:
        return reported
    if not result.has_primal_feasible_solution():
        raise unsolved(_RESULT, f"the solver stopped without a point, for the reason {reason}")
    point = result.variable_values()
    duals = result.dual_values() if result.has_dual_feasible_solution() else {}
    try:
        variables, rows = (_by_id({part: part.name for part in parts}) for parts in (point, duals))
    except ValueError:
        raise unsolved(_RESULT, "a part of its model has been deleted, so solve it again") from None
    reported.variables, reported.nameless = _variable_names(variables), not any(variables)
    reported.rows, reported.nameless_rows = _row_names(rows), not any(rows)
    reported.objective, reported.point, reported.duals = result.objective_value(), _by_id(point), _by_id(duals) or None
    if duals and result.has_basis():
        codes = {"BASIC": BASIC, "AT_UPPER_BOUND": AT_UPPER}
        statuses = _by_id(result.variable_status()) + _by_id(result.constraint_status())
        reported.basis = [codes.get(status.name, AT_LOWER) for status in statuses]
    return reported


def result_answer(result: Any, source: Any) -> Reported:
    if hasattr(result, "termination"):
        return _mathopt_answer(result)
    if helper := getattr(result, "_Solver__solve_helper", None):  # model_builder's `Solver` does not show its status
        if not helper.has_response():
            raise unsolved(_RESULT, "solve it first")
        result = helper.response()
    return _response_answer(result, _RESULT)
