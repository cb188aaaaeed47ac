"""Bounds that are given with pandas labels, which may name the variables or the two ends."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from exactlp.adapters.arrays import to_vector
from exactlp.adapters.labels import (
    Shape,
    aligned,
    as_pandas,
    as_vector,
    ends_order,
    is_default,
    is_labelled,
    label_texts,
    named_end,
)
from exactlp.adapters.values import is_instance
from exactlp.errors import InputError


class BoundedVariables:
    """What the other arguments, with the costs under "c", say of the variables. Only doubtful bounds ask."""

    def __init__(self, arguments: Mapping[str, tuple[Any, Shape]], names: Sequence[str] | None = None) -> None:
        self._arguments, self._names = dict(arguments), names or ()

    @cached_property
    def count(self) -> int:
        return len(to_vector(as_vector(self._arguments["c"][0]), "c"))

    def include_any(self, labels: Iterable[object]) -> bool:
        axis = self._arguments["c"][1][0]
        along = {what: argument for what, argument in self._arguments.items() if axis in argument[1]}
        known = {*self._names, *(label for one in along.items() for label in aligned(dict([one])).names.get(axis, ()))}
        return any(label in known or re.fullmatch(r"x[0-9]+", label) for label in label_texts(labels))


def _is_series(value: object) -> bool:
    return is_instance(value, "pandas", "Series")


def _is_single(value: object) -> bool:
    return isinstance(value, str) or not hasattr(value, "__len__")


def _has_labels(series: Any) -> bool:
    return not is_default(label_texts(series.index))


def _as_pair(value: Any, *, loosely: bool = False) -> Any:
    """A Series whose labels name the two ends as (lower, upper), and any other value as it is."""
    if _is_series(value) and (order := ends_order(value.index, loosely=loosely)) and all(map(_is_single, value)):
        return tuple(value.to_numpy()[order])
    return value


def _are_ends(items: list[Any], variables: BoundedVariables, *, in_tuple: bool) -> bool:
    """Whether two items are the lower and the upper bounds, and not the pairs of two variables."""
    if not (series := list(filter(_is_series, items))):
        return False
    if any(_is_single(item) or len(item) != 2 for item in items):
        return True
    if any(_has_labels(item) and variables.include_any(item.index) for item in series):
        return True
    if all(item.name is not None and variables.include_any([item.name]) for item in series):
        return False
    if all(named_end(item.name, loosely=True) for item in series):
        return True
    if not any(map(_has_labels, series)):
        return False
    if not in_tuple:
        raise InputError(
            "bounds: these two Series may be the lower and the upper bounds, or the pairs of two variables. "
            "Give a frame with the columns 'lower' and 'upper'"
        )
    return True


def _zipped(lower: Any, upper: Any) -> Any:
    """The Series of pairs. One of the two is a Series, and the other may be a single bound or a list."""
    given = {"the lower bounds": lower, "the upper bounds": upper}
    vectors = aligned({what: (end, ("x",)) for what, end in given.items() if not _is_single(end)}).values
    index = max(filter(_is_series, vectors.values()), key=_has_labels).index
    ends = [vectors.get(what, [end] * len(index)) for what, end in given.items()]
    if len(ends[0]) != len(ends[1]):
        raise InputError(f"bounds has {len(ends[0])} lower bounds, and {len(ends[1])} upper bounds")
    pairs = list(zip(*(end.to_numpy() if _is_series(end) else end for end in ends)))
    return sys.modules["pandas"].Series(pairs, index=index, dtype=object)


def labelled_bounds(bounds: Any, variables: BoundedVariables) -> Any:
    """Bounds in which each pair is in order, and which are labelled only where the labels name variables."""
    if isinstance(bounds, list | tuple):
        items = [_as_pair(as_pandas(item)) for item in bounds]
        if len(items) == 2 and _are_ends(items, variables, in_tuple=isinstance(bounds, tuple)):
            return _zipped(*items)
        return [_as_pair(item, loosely=True) for item in items]
    if not is_labelled(bounds := _as_pair(as_vector(bounds))):
        return bounds
    holds_ends = bounds.ndim == 1 and any(map(_is_single, bounds))
    if not _has_labels(bounds):
        return list(bounds.to_numpy()) if len(bounds) < 2 or holds_ends else bounds
    if len(bounds) == 1 + holds_ends != variables.count and not variables.include_any(bounds.index):  # one pair for all
        return list(bounds.to_numpy()) if is_labelled(pair := _as_pair(bounds, loosely=True)) else pair
    if holds_ends:
        raise InputError(
            "bounds: a Series needs a pair (lower, upper) under each label, or the labels 'lower' and 'upper'. "
            "For one end alone, give (0, series) or (series, None)"
        )
    return bounds
