"""The parameters table: rows of `parameter, row, column, change`, where each parameter runs over [-1, 1]."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.added_columns import folded, opened
from exactlp.formats.doubts import Doubts
from exactlp.formats.tables.amounts import Amounts
from exactlp.formats.tables.places import LOWER_SIDE, UPPER_SIDE, Claims, Place, Places, describe
from exactlp.formats.tables.reader import InputTable, Source, keyword, parse_table, read_table
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter
from exactlp.model.rational import ONE, excerpt
from exactlp.model.uncertainty import MAX_PARAMETERS, too_many_parameters

_HEADINGS = ("parameter", "row", "column", "change")
_EXPECTED = f"the columns {', '.join(_HEADINGS)}"
_RANGE = Interval(-ONE, ONE)


def _is_header(cells: list[str]) -> bool:
    return set(_HEADINGS) <= set(map(keyword, cells))


def _with_parameters(model: Model, table: InputTable) -> Model:
    """The model with the table's parameters after its own."""
    if not table.body:
        raise table.error("the table has a header but no entries; is it cut short?", table.header)
    columns = [k for heading in _HEADINGS if (k := table.column([heading])) is not None]
    model = opened(model, ((cells[columns[1]], cells[columns[2]]) for cells in map(table.cells, table.body)))
    places, doubts, amounts = Places(model), Doubts(), Amounts(table, columns)
    earlier = {parameter.name for parameter in model.parameters}
    spellings = {_skeleton(name): name for name in earlier}
    slopes: dict[str, dict[Place, fmpq]] = {}
    claims: dict[str, Claims] = {}
    lines: dict[str, int] = {}
    for record in table.body:
        cells = table.cells(record)
        name, row, column = (cells[k] for k in columns[:3])
        try:
            if name not in slopes:
                _check_name(name, model, earlier, len(slopes))
                if (twin := spellings.setdefault(_skeleton(name), name)) != name:
                    cause = f"{excerpt(name)} and {excerpt(twin)} are read as two parameters"
                    doubts.add("twin", *table.located(cause, record.line))
                slopes[name], claims[name], lines[name] = {}, Claims(table), record.line
            selection = places.select(row, column, record.line)
            amount, relative = table.numerals.amount(amounts.text(record, columns[3]), record.line)
            for place in claims[name].grant(selection, record.line, model):
                slopes[name][place] = amount * places.value(place).mid if relative else amount
                if amount and not slopes[name][place] and not selection.by_pattern:
                    cause = f"{describe(model, place)} has the midpoint 0, so a percentage does not move it"
                    doubts.add("zero", *table.located(cause, record.line))
        except InputError as error:
            raise table.error(error.cause, record) from None

    for name, moved in slopes.items():
        if not any(moved.values()):
            cause = f"the parameter {excerpt(name)} is never used: it moves no entry"
            doubts.add("unused", *table.located(cause, lines[name]))
    doubts.issue(table.file)
    places.warn_of_the_objective(table)
    sides = {i for claimed in claims.values() for i in claimed.sides()}
    model = replace(
        model,
        parameters=(*model.parameters, *(_parameter(name, moved) for name, moved in slopes.items())),
        free_rhs=None if model.free_rhs is None else model.free_rhs - sides,
    )
    return folded(model)


def _skeleton(name: str) -> str:
    """What stays of a name when its letter case, its blanks or a closing full stop is mistyped."""
    return re.sub(r"[\s_]|\.$", "", unicodedata.normalize("NFKC", name).casefold())


def _check_name(name: str, model: Model, earlier: set[str], count: int) -> None:
    if not name:
        raise InputError("the parameter has no name: repeat it on each of its lines")
    if name in earlier:
        raise InputError(f"the parameter {excerpt(name)} is given twice, here and in the model: rename one")
    if name in model.variable_index:
        raise InputError(f"{excerpt(name)} names both a parameter and a variable: rename the parameter")
    if len(earlier) + count >= MAX_PARAMETERS:
        raise InputError(too_many_parameters())


def _parameter(name: str, slopes: dict[Place, fmpq]) -> Parameter:
    parameter = Parameter(name, _RANGE, {}, {}, {}, {})
    for (i, column), slope in slopes.items():
        if not slope:
            continue
        if isinstance(column, int):
            (parameter.cost if i is None else parameter.matrix.setdefault(i, {}))[column] = slope
        elif i is not None:
            if column != UPPER_SIDE:
                parameter.lower[i] = slope
            if column != LOWER_SIDE:
                parameter.upper[i] = slope
    return parameter


def parse_parameters(text: str, model: Model, file: str | None = None) -> Model:
    return _with_parameters(model, parse_table(text, file, _is_header, _EXPECTED))


def apply_parameters(model: Model, source: Source, encoding: str | None = None) -> Model:
    return _with_parameters(model, read_table(source, encoding, _is_header, _EXPECTED))
