"""The general form in the paper's notation:  min cᵀx + dᵀy,  Ax + By = b,  Cx + Dy <= a,  x >= 0."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from flint import fmpq

from exactlp.adapters.arrays import Terms, is_one_pair, to_bounds, to_entries, to_matrix, to_rows, to_vector
from exactlp.adapters.given_names import checked_names, fresh_name
from exactlp.adapters.labelled_bounds import BoundedVariables, labelled_bounds
from exactlp.adapters.labels import Shape, aligned, as_vector
from exactlp.adapters.parameters import add_range, checked_ranges, kept, to_range
from exactlp.adapters.values import to_rational
from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Variable
from exactlp.model.rational import excerpt

_X, _Y, _EQUATIONS, _INEQUALITIES = "the variables x", "the variables y", "the equations", "the inequalities"
_SHAPES: dict[str, Shape] = {
    "c": (_X,),
    "d": (_Y,),
    "A": (_EQUATIONS, _X),
    "B": (_EQUATIONS, _Y),
    "b": (_EQUATIONS,),
    "C": (_INEQUALITIES, _X),
    "D": (_INEQUALITIES, _Y),
    "a": (_INEQUALITIES,),
}

Spans = dict[str, range]  # for each axis, its places among the model's variables or rows


def _slope_name(parameter: str, part: str) -> str:
    return f"slopes[{parameter!r}][{part!r}]"


def _slope_arrays(slopes: object, ranges: Mapping[str, Interval]) -> dict[str, tuple[Any, Shape]]:
    if slopes is not None and not (
        isinstance(slopes, Mapping) and all(isinstance(v, Mapping) for v in slopes.values())
    ):
        raise InputError("slopes: a map such as {'fuel': {'c': [3, 1]}} is needed")
    arrays = {}
    for key, parts in (slopes or {}).items():
        if (name := str(key)) not in ranges:
            raise InputError(f"slopes: {excerpt(name)} has no range in parameters{suggest(name, ranges)}")
        for part, array in parts.items():
            if part not in _SHAPES:
                raise InputError(f"slopes[{name!r}]: {part!r} is not one of {', '.join(_SHAPES)}")
            arrays[_slope_name(name, part)] = array, _SHAPES[part]
    return arrays


def _certain(terms: Terms, places: range, what: str) -> dict[int, fmpq]:
    return {places[k]: to_rational(entry, f"{what}[{k}]") for k, entry in terms.items() if entry.lo or entry.hi}


def _parameter(name: str, span: Interval, arrays: Mapping[str, Any], spans: Spans, model: Model) -> Parameter:
    parameter = Parameter(name, span, {}, {}, {}, {})
    for part, shape in _SHAPES.items():
        if (array := arrays.get(what := _slope_name(name, part))) is None:
            continue
        places, columns = spans[shape[0]], spans[shape[-1]]
        if len(shape) == 2:
            lines = to_matrix(array, what, len(columns))
            if len(lines) != len(places):
                raise InputError(f"{what} has {len(lines)} rows, and needs {len(places)}")
            for k, line in enumerate(lines):
                if line:
                    parameter.matrix.setdefault(places[k], {}).update(_certain(line, columns, f"{what}[{k}]"))
            continue
        slopes = _certain(dict(enumerate(to_vector(array, what, len(places)))), places, what)
        if part in "cd":
            parameter.cost.update(slopes)
        else:
            parameter.lower.update({i: slope for i, slope in slopes.items() if model.rows[i].lower})
            parameter.upper.update({i: slope for i, slope in slopes.items() if model.rows[i].upper})
    return parameter


def _names(labels: Mapping[str, list[str]], defaults: Mapping[str, list[str]]) -> list[str]:
    """The labels of two axes, one after the other. The defaults stand in for those that are absent or would clash."""
    names = [name for axis, default in defaults.items() for name in labels.get(axis, default)]
    return names if len(set(names)) == len(names) else [name for default in defaults.values() for name in default]


def _split(names: list[str] | None, first: Any, what: str) -> tuple[list[str] | None, list[str] | None]:
    """The names of x and of y, or of the equations and the inequalities. `first` is a vector over the former."""
    if names is None:
        return None, None
    count = 0 if first is None else len(to_entries(as_vector(first), what))
    return names[:count], names[count:]


def general_model(
    arrays: Mapping[str, object],
    *,
    bounds: object = None,
    maximize: bool = False,
    constant: object = 0,
    variables: object = None,
    rows: object = None,
    parameters: object = None,
    slopes: object = None,
) -> Model:
    """`arrays` holds c, d, A, B, b, C, D and a. The variables are x and then y; the rows are the equations and then
    the inequalities."""
    ranges: dict[str, Interval] = {}
    for key, value in checked_ranges(parameters).items():
        add_range(ranges, checked_names([str(key)], "parameters")[0], to_range(value, str(key)))
    arrays = {part: list(array) if isinstance(array, Iterator) else array for part, array in arrays.items()}
    names = None if variables is None else checked_names(variables, "variables")
    row_names = None if rows is None else checked_names(rows, "rows")
    arguments = {part: (arrays.get(part), shape) for part, shape in _SHAPES.items()} | _slope_arrays(slopes, ranges)
    if not is_one_pair(bounds := labelled_bounds(bounds, BoundedVariables(arguments, names))):
        arguments["bounds"] = bounds, (_X,)
    stated = (*_split(names, arrays["c"], "c"), *_split(row_names, arrays.get("b"), "b"))
    given, labels = aligned(arguments, dict(zip((_X, _Y, _EQUATIONS, _INEQUALITIES), stated)))

    x_costs = to_vector(given["c"], "c")
    y_costs = [] if given["d"] is None else to_vector(given["d"], "d")
    n, free = len(x_costs), len(y_costs)
    body = to_rows({"A": (given["A"], n), "B": (given["B"], free)}, "b", given["b"], equal=True)
    m = len(body)
    body += to_rows({"C": (given["C"], n), "D": (given["D"], free)}, "a", given["a"], equal=False)
    spans = {_X: range(n), _Y: range(n, n + free), _EQUATIONS: range(m), _INEQUALITIES: range(m, len(body))}
    if names is None:
        names = _names(labels, {_X: [f"x{j + 1}" for j in range(n)], _Y: [f"y{j + 1}" for j in range(free)]})
    if row_names is None:
        row_names = _names(labels, {axis: [f"r{i + 1}" for i in spans[axis]] for axis in (_EQUATIONS, _INEQUALITIES)})
    names, row_names = checked_names(names, "variables", n + free), checked_names(row_names, "rows", len(body))
    limits = to_bounds(given.get("bounds", bounds), n) + [(None, None)] * free
    model = Model(
        tuple(Variable(name, cost, *pair) for name, cost, pair in zip(names, x_costs + y_costs, limits)),
        tuple(row._replace(name=name) for row, name in zip(body, row_names)),
        maximize=bool(maximize),
        constant=to_rational(constant, "constant"),
        objective_name=fresh_name("objective", row_names),
    )
    return kept(model, [_parameter(name, span, given, spans, model) for name, span in ranges.items()])
