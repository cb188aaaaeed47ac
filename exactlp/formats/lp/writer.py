"""Writes a model in CPLEX's LP format, with extensions only where its data need them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from exactlp.formats.literals import entry_text, number_text
from exactlp.formats.lp.tokens import KEYWORDS
from exactlp.formats.notes import disguise
from exactlp.formats.text import clean
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable

_WIDTH = 100
_PLAIN = re.compile(r"(?!inf|nan)[^\W\d][\w.#$%&@~!?']*(?:\([\w.,']*\))?", re.IGNORECASE).fullmatch
_RESERVED = {"free", *(word for keyword in KEYWORDS for word in keyword.split())}


def lp_text(model: Model) -> str:
    # Most solvers cannot read `2 <= x + y <= 5`, so in an ordinary model such a row is written as two.
    certain = model.is_certain
    model, notes = disguise(model, _is_plain, lambda row: certain)
    lines = [f"\\Problem name: {model.name}"] if model.name else []
    lines += [f"\\ {note}" for note in notes]
    lines.append("Maximize" if model.maximize else "Minimize")
    lines += _wrapped([f"{model.objective_name}:", *_objective(model)])
    lines.append("Subject To")
    for row in model.rows:
        lines += _wrapped(_row(row, model.variables))
    if bounds := [f" {text}" for text in map(_bound, model.variables) if text]:
        lines += ["Bounds", *bounds]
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


def _terms(terms: Iterable[tuple[str, Interval]]) -> list[str]:
    pieces = []
    for name, entry in terms:
        text = entry_text(entry)
        sign, size = ("-", text[1:]) if text[0] == "-" else ("+", text)
        pieces.append(f"{sign} {name}" if size == "1" else f"{sign} {size} {name}")
    return [pieces[0].removeprefix("+ "), *pieces[1:]] if pieces else []


def _objective(model: Model) -> list[str]:
    """Variables are numbered as they first appear. Where that would change their order, zero costs are written too."""
    shown = [j for j, variable in enumerate(model.variables) if variable.cost.lo or variable.cost.hi]
    if model.variables and not shown:
        shown = [0]
    order = dict.fromkeys([*shown, *(j for row in model.rows for j in sorted(row.terms) or [0])])
    if list(order) != list(range(len(model.variables))):
        shown = list(range(len(model.variables)))
    pieces = _terms((model.variables[j].name, model.variables[j].cost) for j in shown)
    if model.constant:
        pieces.append(f"{'-' if model.constant < 0 else '+'} {number_text(abs(model.constant))}")
    return pieces


def _row(row: Row, variables: tuple[Variable, ...]) -> list[str]:
    label = f"{row.name}:"
    terms = _terms((variables[j].name, row.terms[j]) for j in sorted(row.terms))
    terms = terms or [f"0 {variables[0].name}" if variables else "0"]
    lower, upper = (None if side is None else entry_text(side, side=True) for side in (row.lower, row.upper))
    if upper is None:
        return [label, *terms, f">= {lower or '-1e30'}"]
    if lower is None or row.is_equation:
        return [label, *terms, f"{'<=' if lower is None else '='} {upper}"]
    return [f"{label} {lower} <=", *terms, f"<= {upper}"]


def _bound(variable: Variable) -> str:
    name = variable.name
    lower, upper = (None if end is None else number_text(end, side=True) for end in (variable.lower, variable.upper))
    if upper is None:
        return f"{name} free" if lower is None else "" if lower == "0" else f"{name} >= {lower}"
    return f"{name} = {upper}" if lower == upper else f"{lower or '-inf'} <= {name} <= {upper}"
