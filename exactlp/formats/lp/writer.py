"""Writes a model in CPLEX's LP format, with extensions only where its data need them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from exactlp.formats.literals import NIL, entry_text, number_text
from exactlp.formats.lp.tokens import KEYWORDS
from exactlp.formats.notes import disguise
from exactlp.formats.text import clean
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable

_Line = dict[int, list[tuple[str, Interval]]]  # a variable or a side -> its parameters, each with its slope

_LOWER, _UPPER = -1, -2  # the sides, as keys of a `_Line`
_WIDTH = 100
_PLAIN = re.compile(r"(?!inf|nan)[^\W\d][\w.#$%&@~!?']*(?:\([\w.,']*\))?", re.IGNORECASE).fullmatch
_RESERVED = {"free", *(word for keyword in KEYWORDS for word in keyword.split())}


def lp_text(model: Model, *, for_eyes: bool = False) -> str:
    """`for_eyes` keeps every printable name and ranged row as it is, though no reader may take the text."""
    # Most solvers cannot read `2 <= x + y <= 5`, so in an ordinary model such a row is written as two.
    certain = model.is_certain and not for_eyes
    model, notes = disguise(model, str.isprintable if for_eyes else _is_plain, lambda row: certain)
    lines = [f"\\Problem name: {model.name}"] if model.name else []
    lines += [f"\\ {note}" for note in notes]
    if model.parameters:
        lines.append("Parameters")
    for name, (lo, hi), *_ in model.parameters:
        lines.append(f" {name} in [{number_text(lo, side=True)}, {number_text(hi, side=True)}]")
    slopes = _slopes(model)
    lines.append("Maximize" if model.maximize else "Minimize")
    lines += _wrapped([f"{model.objective_name}:", *_objective(model, slopes)])
    lines.append("Subject To")
    for i, row in enumerate(model.rows):
        lines += _wrapped(_row(model, row, slopes[i]))
    if bounds := [f" {text}" for text in map(_bound, model.variables) if text]:
        lines += ["Bounds", *bounds]
    if model.integers:
        lines += ["Generals", *(f" {model.variables[j].name}" for j in sorted(model.integers))]
    return "\n".join([*lines, "End", ""])


def _is_plain(name: str) -> bool:
    return (
        len(name) <= 200
        and bool(_PLAIN(name))
        and name.lower() not in _RESERVED
        and "²" not in name
        and clean(name) == name
    )


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    """Lines break only before a sign."""
    line = ""
    for piece in pieces:
        if piece[0] in "+-" and len(line) + len(piece) >= _WIDTH and line[-1:] not in ":=":
            yield line
            line = "  "
        line += " " + piece
    yield line


def _slopes(model: Model) -> dict[int | None, _Line]:
    """The slopes of each row, and under None those of the objective."""
    lines: dict[int | None, _Line] = defaultdict(lambda: defaultdict(list))
    for name, _, cost, matrix, lower, upper in model.parameters:
        for i, slopes in ((None, cost), *matrix.items()):
            for j, slope in slopes.items():
                lines[i][j].append((name, Interval.exactly(slope)))
        for side, slopes in ((_LOWER, lower), (_UPPER, upper)):
            for i, slope in slopes.items():
                lines[i][side].append((name, Interval.exactly(slope)))
    return lines


def _term(text: str, name: str) -> str:
    sign, size = ("-", text[1:]) if text[0] == "-" else ("+", text)
    return f"{sign} {name}" if size == "1" else f"{sign} {size} {name}"


def _entry(base: Interval, slopes: list[tuple[str, Interval]] | None, *, side: bool = False) -> str:
    if not slopes:
        return entry_text(base, side=side)
    pieces = [entry_text(base)] * any(base) + [_term(entry_text(slope), name) for name, slope in slopes]
    return f"({' '.join(pieces).removeprefix('+ ')})"


def _terms(model: Model, terms: Iterable[tuple[int, Interval]], slopes: _Line) -> list[str]:
    pieces = [_term(_entry(entry, slopes.get(j)), model.variables[j].name) for j, entry in terms]
    return [pieces[0].removeprefix("+ "), *pieces[1:]] if pieces else []


def _columns(row: Row, slopes: _Line) -> list[int]:
    return sorted(row.terms.keys() | slopes.keys() - {_LOWER, _UPPER})


def _objective(model: Model, slopes: dict[int | None, _Line]) -> list[str]:
    """Variables are numbered as they first appear. Where that would change their order, zero costs are written too."""
    shown = [j for j, variable in enumerate(model.variables) if any(variable.cost) or j in slopes[None]]
    if model.variables and not shown:
        shown = [0]
    order = dict.fromkeys([*shown, *(j for i, row in enumerate(model.rows) for j in _columns(row, slopes[i]) or [0])])
    if list(order) != list(range(len(model.variables))):
        shown = list(range(len(model.variables)))
    pieces = _terms(model, ((j, model.variables[j].cost) for j in shown), slopes[None])
    if model.constant:
        pieces.append(f"{'-' if model.constant < 0 else '+'} {number_text(abs(model.constant))}")
    return pieces


def _row(model: Model, row: Row, slopes: _Line) -> list[str]:
    label = f"{row.name}:"
    terms = _terms(model, ((j, row.terms.get(j, NIL)) for j in _columns(row, slopes)), slopes)
    terms = terms or [f"0 {model.variables[0].name}" if model.variables else "0"]
    lower = row.lower and _entry(row.lower, slopes.get(_LOWER), side=True)
    upper = row.upper and _entry(row.upper, slopes.get(_UPPER), side=True)
    if upper is None:
        return [label, *terms, f">= {lower or '-1e30'}"]
    if lower is None or lower == upper:
        return [label, *terms, f"{'<=' if lower is None else '='} {upper}"]
    return [f"{label} {lower} <=", *terms, f"<= {upper}"]


def _bound(variable: Variable) -> str:
    name = variable.name
    lower, upper = (None if end is None else number_text(end, side=True) for end in (variable.lower, variable.upper))
    if upper is None:
        return f"{name} free" if lower is None else "" if lower == "0" else f"{name} >= {lower}"
    return f"{name} = {upper}" if lower == upper else f"{lower or '-inf'} <= {name} <= {upper}"
