"""The ranges that a caller gives to parameters, and the checks that every source of parameters shares."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import Any

from flint import fmpq

from exactlp.adapters.values import is_interval, to_interval
from exactlp.errors import InputError
from exactlp.formats.messages import suggest, warn
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter
from exactlp.model.rational import excerpt
from exactlp.model.uncertainty import MAX_PARAMETERS, parse_width, too_many_parameters

Ranges = Mapping[Any, object]  # a parameter, or its name -> its range, not yet converted


def checked_ranges(ranges: object) -> Ranges:
    if ranges is not None and not isinstance(ranges, Mapping):
        raise InputError(
            f"parameters: a map from each parameter to its range is needed, not a value of type {type(ranges).__name__}"
        )
    return ranges or {}


def is_percentage(value: object) -> bool:
    return isinstance(value, str) and value.rstrip().endswith("%")


def to_range(value: object, name: str, centre: fmpq | None = None) -> Interval:
    """An interval, or a percentage about `centre`. One number is refused: it could be a value or a radius."""
    what = f"the range of {name}"
    if is_percentage(value):
        if centre is None:
            raise InputError(f"{what}: a percentage needs a value to start from, and {name} has none")
        return parse_width(str(value), what).around(centre)
    span = to_interval(value, what)
    if not is_interval(value):
        raise InputError(f"{what}: a pair (lower, upper) or a percentage such as '5%' is needed, not one number")
    return span


def add_range(ranges: dict[str, Interval], name: str, span: Interval) -> None:
    if name in ranges:
        raise InputError(f"parameters: {excerpt(name)} is given twice")
    ranges[name] = span


def unknown(name: str, names: Sequence[str]) -> InputError:
    return InputError(f"parameters: the problem has no parameter {excerpt(name)}{suggest(name, names)}")


def kept(model: Model, parameters: Sequence[Parameter], quiet: Container[str] = ()) -> Model:
    """The model with those of the parameters that move something. One whose range is a single value becomes that."""
    if len(parameters) > MAX_PARAMETERS:
        raise InputError(too_many_parameters())
    used, idle = [], []
    for parameter in parameters:
        if parameter.name in model.variable_index:
            raise InputError(f"parameters: {excerpt(parameter.name)} is also the name of a variable")
        if parameter.cost or parameter.matrix or parameter.lower or parameter.upper:
            used.append(parameter)
        elif parameter.name not in quiet:
            idle.append(parameter.name)
    if idle:
        more = f" (and {len(idle) - 1:,} more like it)" if idle[1:] else ""
        warn(f"the parameter {excerpt(idle[0])} is never used{more}")
    moving = tuple(parameter for parameter in used if not parameter.range.certain)
    settled = replace(model, parameters=tuple(parameter for parameter in used if parameter.range.certain)).at_centre()
    # Two sides that move apart must not come to agree at 0, where they would pass for an equation.
    if any(settled.rows[i].is_equation and p.lower.get(i) != p.upper.get(i) for p in moving for i in p.lower | p.upper):
        return replace(model, parameters=tuple(used))
    return replace(settled, parameters=moving)


def with_ranges(model: Model, given: Ranges) -> Model:
    """The model in which the named parameters have new ranges. A percentage is of the old range's midpoint."""
    old = {parameter.name: parameter.range for parameter in model.parameters}
    new: dict[str, Interval] = {}
    for key, value in given.items():
        if (name := str(key)) not in old:
            raise unknown(name, list(old))
        add_range(new, name, to_range(value, name, old[name].mid))
    parameters = [parameter._replace(range=new.get(parameter.name, parameter.range)) for parameter in model.parameters]
    return kept(model, parameters, quiet=old)
