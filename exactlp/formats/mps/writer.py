"""Writes a model as free MPS. Where names and numbers are short enough, the file is fixed MPS as well."""

from __future__ import annotations

from collections.abc import Iterator

from exactlp.errors import InputError
from exactlp.formats.literals import NIL, entry_text, number_text
from exactlp.formats.mps.records import KEYWORDS
from exactlp.formats.notes import disguise
from exactlp.formats.text import clean
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import excerpt

_RESERVED = {*KEYWORDS, "RNG", "BND", "MARKER", "MIN", "MAX"}


def mps_text(model: Model) -> str:
    if model.parameters:
        name = excerpt(model.parameters[0].name)
        raise InputError(f"MPS cannot hold parameters, such as {name}: write an LP file")
    model, notes = disguise(model, _is_plain, _exceeds_ranges)
    lines = [f"* {note}" for note in notes]
    lines.append(f"NAME          {model.name}".rstrip())
    if model.maximize:
        lines += ["OBJSENSE", "    MAX"]
    lines += ["ROWS", f" N  {model.objective_name}", *(f" {_kind(row)}  {row.name}" for row in model.rows)]
    lines += ["COLUMNS", *_columns(model), "RHS", *_right_hand_sides(model)]
    if ranges := list(_ranges(model)):
        lines += ["RANGES", *ranges]
    if bounds := [
        line for j, variable in enumerate(model.variables) for line in _bounds(variable, j in model.integers)
    ]:
        lines += ["BOUNDS", *bounds]
    return "\n".join([*lines, "ENDATA", ""])


def _is_plain(name: str) -> bool:
    return (
        0 < len(name) <= 200
        and name.isprintable()
        and " " not in name
        and name[0] not in "*$['\""
        and name.upper() not in _RESERVED
        and clean(name) == name
    )


def _exceeds_ranges(row: Row) -> bool:
    """RANGES holds neither uncertain nor crossed sides."""
    return not (row.lower and row.upper and row.lower.certain and row.upper.certain and row.lower.lo < row.upper.lo)


def _kind(row: Row) -> str:
    if row.lower is None:
        return "N" if row.upper is None else "L"
    return "E" if row.is_equation else "G"


def _record(kind: str, first: str, second: str, value: str = "") -> str:
    return f" {kind:2} {first:8}  {second:8}  {value.replace(' ', ''):>12}".rstrip()


def _columns(model: Model) -> Iterator[str]:
    columns: list[list[tuple[str, Interval]]] = [
        [] if variable.cost == NIL else [(model.objective_name, variable.cost)] for variable in model.variables
    ]
    for row in model.rows:
        for j, entry in row.terms.items():
            columns[j].append((row.name, entry))
    for j, (variable, column) in enumerate(zip(model.variables, columns)):
        if j in model.integers and j - 1 not in model.integers:
            yield _marker("INTORG")
        for name, entry in column or [(model.objective_name, NIL)]:
            yield _record("", variable.name, name, entry_text(entry))
        if j in model.integers and j + 1 not in model.integers:
            yield _marker("INTEND")


def _marker(word: str) -> str:
    return f"    MARKER    'MARKER'                 '{word}'"


def _right_hand_sides(model: Model) -> Iterator[str]:
    if model.constant:
        yield _record("", "RHS", model.objective_name, number_text(-model.constant, side=True))
    for row in model.rows:
        side = row.lower or row.upper
        if side is not None and side != NIL:
            yield _record("", "RHS", row.name, entry_text(side, side=True))


def _ranges(model: Model) -> Iterator[str]:
    for row in model.rows:
        if row.lower and row.upper and not row.is_equation:
            yield _record("", "RNG", row.name, number_text(row.upper.lo - row.lower.lo, side=True))


def _bounds(variable: Variable, integer: bool) -> Iterator[str]:
    name, _, lower, upper = variable
    if lower is None:
        yield _record("FR" if upper is None else "MI", "BND", name)
    elif lower == upper:
        yield _record("FX", "BND", name, number_text(lower, side=True))
        return
    elif lower or (upper is not None and upper < 0):
        yield _record("LO", "BND", name, number_text(lower, side=True))
    if upper is not None:
        yield _record("UP", "BND", name, number_text(upper, side=True))
    elif integer and lower is not None:  # some readers would give it the upper bound 1
        yield _record("PL", "BND", name)
