"""A pandas DataFrame as a table: the cells that its CSV file would hold, with each column's own precision."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from exactlp.adapters.labels import as_pandas
from exactlp.adapters.values import is_instance, is_interval, to_interval
from exactlp.errors import InputError
from exactlp.formats.tables.number_formats import plain_decimal
from exactlp.formats.tables.reader import Frame
from exactlp.formats.text import clean


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def _text(value: Any) -> str:
    """What is neither a number nor an interval stays as it prints: it may be a name, or stand in an unused column."""
    pandas = sys.modules["pandas"]
    if isinstance(value, str):
        return clean(value).strip()
    if pandas.isna(value) is True:
        return ""
    if isinstance(value, bool) or is_instance(value, "numpy", "bool_"):
        return str(value)
    if isinstance(value, float) or is_instance(value, "numpy", "floating"):
        return plain_decimal(Decimal(sys.modules["numpy"].format_float_scientific(value, unique=True)))
    if isinstance(value, pandas.Interval):
        value = (value.left, value.right)
    try:
        entry = to_interval(value, "")
    except InputError:
        return str(value)
    return f"[{entry.lo}; {entry.hi}]" if is_interval(value) else str(entry.lo)


def _heading(label: object) -> str:
    levels = map(_text, label if isinstance(label, tuple) else [label])
    return " ".join(level for level in levels if level and not re.match(r"Unnamed: [0-9]", level))  # from read_csv


def _columns(frame: Any) -> Iterator[tuple[object, Any]]:
    """The index counts too, unless it only numbers the rows or repeats a column."""
    for k, name in enumerate(frame.index.names):
        level = frame.index.get_level_values(k)
        if name not in list(frame.columns) and (name is not None or level.dtype.kind not in "iu"):
            yield name, level.to_numpy()
    yield from zip(frame.columns, as_pandas(frame).to_numpy().T)


def frame_table(frame: Any, what: str) -> Frame:
    columns = list(_columns(frame))
    cells = [list(map(_text, column)) for _, column in columns]
    header = [_heading(label) for label, _ in columns]
    labels = [repr(label) for label in frame.index.tolist()]
    if not frame.index.is_unique:
        labels = [f"{label} (position {k})" for k, label in enumerate(labels)]
    return Frame(what, [header, *map(list, zip(*cells))], labels)
