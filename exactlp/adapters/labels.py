"""pandas labels say which entry is which, so labelled arguments are brought into one order before they are read.

The default index 0, 1, 2, ... says nothing, unless another argument has those very labels in another order.
"""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from exactlp.adapters.values import is_instance
from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.model.rational import excerpt

Shape = tuple[str] | tuple[str, str]  # what each axis of an argument runs over, such as ("rows", "variables")

_ENDS = {
    **dict.fromkeys(("lower", "lo", "low", "lb", "min", "minimum", "lowbound", "lowerbound", "from"), "lower"),
    **dict.fromkeys(("upper", "hi", "high", "ub", "max", "maximum", "up", "upbound", "upperbound", "to"), "upper"),
}


class _Axis(NamedTuple):
    what: str
    labels: list[str] | None  # None where the argument goes by position


def is_labelled(value: object) -> bool:
    is_array = is_instance(value, "xarray", "DataArray") and getattr(value, "ndim", 0) in (1, 2)
    return is_array or is_instance(value, "pandas", "Series", "DataFrame")


def as_pandas(value: Any) -> Any:
    """A labelled value as a Series or a frame, and any other as it is.

    pandas casts whatever spans columns to one dtype, which turns a float32 or a large integer into another number.
    So a frame of several dtypes becomes one of objects, each as its column held it.
    """
    if is_instance(value, "xarray", "DataArray") and is_labelled(value):
        return value.to_pandas()
    numpy = sys.modules.get("numpy")
    if numpy is None or not is_instance(value, "pandas", "DataFrame"):
        return value
    if len(dtypes := set(value.dtypes)) == 1 and isinstance(dtypes.pop(), numpy.dtype):
        return value
    cells = numpy.full(value.shape, numpy.nan, dtype=object)
    for j, (_, column) in enumerate(value.items()):
        for i, cell in zip(numpy.flatnonzero(column.notna()), column.dropna().to_numpy()):
            cells[i, j] = cell
    return sys.modules["pandas"].DataFrame(cells, index=value.index, columns=value.columns, dtype=object)


def label_text(label: object) -> str:
    return "_".join(map(str, label)) if isinstance(label, tuple) else str(label)


def label_texts(index: Iterable[object]) -> list[str]:
    return [label_text(label) for label in index]


def is_default(labels: Sequence[str]) -> bool:
    return all(label == str(k) for k, label in enumerate(labels))


def named_end(label: object, *, loosely: bool = False) -> str | None:
    """The end of an interval that a label such as `lb` or `Upper bound` names. Only `loosely` does `max_load` name one,
    since it could be a variable."""
    words = [word for word in re.findall(r"[^\W_]+", str(label).casefold()) if word not in ("bound", "bounds", "limit")]
    ends = {_ENDS[word] for word in words if word in _ENDS}
    return ends.pop() if len(ends) == 1 and (loosely or len(words) == 1) else None


def ends_order(labels: Sequence[object], *, loosely: bool = False) -> list[int] | None:
    """Where the lower and the upper end stand, if the labels name just these."""
    ends = tuple(named_end(label, loosely=loosely) for label in labels) if len(labels) == 2 else ()
    return [0, 1] if ends == ("lower", "upper") else [1, 0] if ends == ("upper", "lower") else None


def as_vector(value: Any) -> Any:
    """A frame that stands for a vector, with its entries along the index and any ends of intervals in order."""
    if not is_instance(value := as_pandas(value), "pandas", "DataFrame"):
        return value
    if order := ends_order(value.columns, loosely=len(value.index) > 1):
        return value.iloc[:, order]
    if value.shape[1] > 1 and (order := ends_order(value.index)):
        return value.T.iloc[:, order]
    is_one_interval = value.shape[1] == 2 and is_default(label_texts(value.columns))
    return value.T if len(value.index) == 1 and value.shape[1] > 1 and not is_one_interval else value


def _as_matrix(value: Any) -> Any:
    return list(map(as_pandas, value)) if isinstance(value, list | tuple) else as_pandas(value)


def _axes(what: str, value: Any, shape: Shape) -> Iterator[tuple[str, _Axis]]:
    """Each axis of an argument, with what it runs over. A matrix may also be a list of labelled rows."""
    yield shape[0], _Axis(what, label_texts(value.index) if is_labelled(value) else None)
    if len(shape) == 1:
        return
    if is_instance(value, "pandas", "DataFrame"):
        yield shape[1], _Axis(f"the columns of {what}", label_texts(value.columns))
    elif isinstance(value, list | tuple) and any(map(is_labelled, value)):
        for i, row in enumerate(value):
            yield shape[1], _Axis(f"{what}[{i}]", label_texts(row.index) if is_labelled(row) else None)
    else:
        yield shape[1], _Axis(f"the columns of {what}", None)


def _require_same(axis: _Axis, other: _Axis) -> None:
    for first, second in ((axis, other), (other, axis)):
        counts, known = Counter(first.labels), set(second.labels or ())
        for label, count in counts.items():
            if count > 1:
                raise InputError(f"the label {excerpt(label)} is in {first.what} twice, so it cannot be aligned")
            if label not in known:
                hint = suggest(label, known - counts.keys())
                raise InputError(f"the label {excerpt(label)} is in {first.what}, but not in {second.what}{hint}")


def _order(axes: list[_Axis], over: str, names: Sequence[str] | None) -> list[str] | None:
    """The labels in the order that all arguments are to follow; None where none has any."""
    telling = [axis for axis in axes if axis.labels and not is_default(axis.labels)]
    if not telling:
        return None
    labels = set(telling[0].labels or ())
    telling = [axis for axis in axes if axis.labels and (not is_default(axis.labels) or set(axis.labels) == labels)]
    named = names is not None and not labels.isdisjoint(names)  # names that share nothing with the labels rename them
    leader = _Axis(over, list(names or ())) if named else telling[0]
    if differing := [axis for axis in telling if axis.labels != leader.labels]:
        for axis in differing:
            _require_same(axis, leader)
        if not named and (plain := [axis for axis in axes if axis not in telling]):
            raise InputError(
                f"{leader.what} and {differing[0].what} have their labels in different orders, and there are none on "
                f"{plain[0].what}, so its order is unclear: give it labels too"
            )
    return leader.labels


def _reordered(value: Any, order: list[str] | None, axis: int = 0) -> Any:
    if order is None or not is_labelled(value) or (labels := label_texts(value.axes[axis])) == order:
        return value
    place = {label: k for k, label in enumerate(labels)}
    return value.take([place[label] for label in order], axis=axis) if place.keys() == set(order) else value


class Aligned(NamedTuple):
    values: dict[str, Any]
    names: dict[str, list[str]]  # for each axis whose labels can serve as names


def aligned(
    arguments: Mapping[str, tuple[Any, Shape]], names: Mapping[str, Sequence[str] | None] | None = None
) -> Aligned:
    """Bring the arguments that are given into one order along each axis: that of `names`, or else of the first."""
    values = {what: (as_vector if len(shape) == 1 else _as_matrix)(value) for what, (value, shape) in arguments.items()}
    axes: dict[str, list[_Axis]] = {}
    for what, (_, shape) in arguments.items():
        for over, axis in () if values[what] is None else _axes(what, values[what], shape):
            axes.setdefault(over, []).append(axis)
    orders = {over: _order(group, over, (names or {}).get(over)) for over, group in axes.items()}
    for what, (_, shape) in arguments.items():
        value = _reordered(values[what], orders.get(shape[0]))
        if len(shape) == 2 and is_instance(value, "pandas", "DataFrame"):
            value = _reordered(value, orders.get(shape[1]), axis=1)
        elif len(shape) == 2 and isinstance(value, list | tuple):
            value = [_reordered(row, orders.get(shape[1])) for row in value]
        values[what] = value
    usable = {
        over: order
        for over, order in orders.items()
        if order and len(set(order)) == len(order) and all(label.strip() and label.isprintable() for label in order)
    }
    return Aligned(values, {over: order for over, order in usable.items() if not is_default(order)})


def labelled_point(value: Any, variables: Mapping[str, int]) -> Any:
    """A Series or a frame as a map from names to values, or as it is where it goes by position.

    In a table of several rows and columns, the cell of `Brno` and `Linz` is the variable `Brno_Linz`.
    """
    if (value := as_pandas(value)).ndim == 2 and 1 not in value.shape:
        rows, columns, present = label_texts(value.index), label_texts(value.columns), value.notna().to_numpy()
        cells = [(i, j) for i in range(len(rows)) for j in range(len(columns)) if present[i, j]]
        labels, entries = [f"{rows[i]}_{columns[j]}" for i, j in cells], [value.iat[i, j] for i, j in cells]
    else:
        if value.ndim == 2:
            value = (
                value.iloc[:, 0]
                if value.shape[1] == 1 and label_text(value.columns[0]) not in variables
                else value.iloc[0]
            )
        labels, entries = label_texts(value.index), list(value.to_numpy())
        if is_default(labels) and set(labels) != variables.keys():
            return entries
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(f"point: the label {excerpt(label)} is used twice")
    return dict(zip(labels, entries))


def without_gaps(table: Any) -> Any:
    """A frame with None in its empty cells, as a pivot leaves them where there is no edge."""
    if not is_instance(table := as_pandas(table), "pandas", "DataFrame"):
        return table
    return [
        [None if gap else cell for cell, gap in zip(*line)] for line in zip(table.to_numpy(), table.isna().to_numpy())
    ]


def aligned_table(
    table: tuple[str, Any], by_row: tuple[str, Any], by_column: tuple[str, Any], rows: Any, columns: Any
) -> tuple[Any, Any, Any, Any, Any]:
    """A table, a vector over its rows and one over its columns, each after its name in messages, and the names of
    the rows and columns or None. The same five come back in one order, with labels for names that were None."""
    names = {"the names of the rows": rows, "the names of the columns": columns}
    across, down = names
    arguments: dict[str, tuple[Any, Shape]] = {
        table[0]: (table[1], (across, down)),
        by_row[0]: (by_row[1], (across,)),
        by_column[0]: (by_column[1], (down,)),
    }
    values, labels = aligned(arguments, names)
    rows, columns = (labels.get(axis) if given is None else given for axis, given in names.items())
    return values[table[0]], values[by_row[0]], values[by_column[0]], rows, columns
