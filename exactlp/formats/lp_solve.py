"""Reads lp_solve's own LP format, as version 5.5.2.5 does: an objective, then rows, bounds and declarations.

Each statement ends with a semicolon. Variables and constants may stand on both sides of a relation. A relation with
no label and a single term is a bound.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.doubts import Doubts, not_continuous, not_linear
from exactlp.formats.literals import NIL, Infinity, Numbers, Side, finite, is_infinity
from exactlp.formats.messages import suggest
from exactlp.formats.notes import TakenNames
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO, excerpt

_TOKEN = re.compile(
    r"(?P<comment>/\*(?s:.*?)\*/|//.*)"
    r"|(?P<number>(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+)"
    r"|(?P<name>[^\W\d][\w\[\]{}/.&#$%~'@^]*+)"
    r"|(?P<relation>[<>]=?|=)|(?P<sign>[+-])|(?P<other>/\*|\S)"
)
_SENSE = re.compile(r"(min|max)(?:imi[sz]e)?", re.IGNORECASE).fullmatch
_TYPED = re.compile(r"\s[-+]\s").search  # lp_solve puts no blank after a sign
_DECLARATIONS = {"int": "int", "integer": "int", "bin": "bin", "binary": "bin", "free": "free"}
_NOT_LINEAR = {
    **dict.fromkeys(("sec", "sin"), "semi-continuous variables"),
    **dict.fromkeys(("sos", "sos1", "sos2"), "SOS constraints"),
}
_MIRRORED = {"<": ">", ">": "<", "=": "="}
_INFINITE = fmpq(10**30)


class _Token(NamedTuple):
    kind: str  # a group of `_TOKEN`
    text: str
    line: int
    glued: bool  # no blank parts it from the token before


class _Sum(NamedTuple):
    terms: list[tuple[int, fmpq]]  # a column may come twice
    constant: fmpq
    infinity: Infinity | None  # in place of the constant


def parse_lp_solve(text: str, file: str, dialect: Dialect, *, integers: bool = False) -> Model:
    """The model in the text. Without `integers`, an integer variable is refused."""
    is_written = dialect.recognised and ";\n\n/* Constraints */\n" in text and not _TYPED(text)
    reader = _LpSolveReader(integers, is_written)
    try:
        model = reader.read(_statements(text))
    except InputError as error:
        raise InputError(f"{error.cause} (in lp_solve's LP format)", file, error.line or reader.line) from None
    reader.doubts.issue(file)
    return model


def _statements(text: str) -> Iterator[list[_Token]]:
    statement: list[_Token] = []
    line, start, end = 1, 0, -1
    for match in _TOKEN.finditer(text):
        line += text.count("\n", start, match.start())
        start = match.start()
        if match[0] == "/*":
            raise InputError("this comment is never closed", line=line)
        if match[0] == ";":
            yield statement
            statement = []
        elif match.lastgroup != "comment":
            statement.append(_Token(match.lastgroup or "", match[0], line, start == end))
            end = match.end()
    if statement:
        raise InputError("the last statement has no semicolon: the file may be cut short", line=statement[-1].line)


def _label(tokens: list[_Token]) -> tuple[str, list[_Token]]:
    if len(tokens) > 1 and tokens[0].kind == "name" and tokens[1].text == ":":
        return tokens[0].text, tokens[2:]
    return "", tokens


class _LpSolveReader:
    """Errors are raised without a location, and belong to `line`."""

    def __init__(self, integers: bool, is_written: bool) -> None:
        self.takes_integers = integers
        self.is_written = is_written  # by lp_solve, which writes even those names that it cannot read
        self.line = 1
        self.doubts, self.numbers = Doubts(), Numbers()
        self.columns: dict[str, int] = {}
        self.rows: list[Row] = []  # a row without a label has an empty name until the end
        self.labels: dict[str, int] = {}  # -> its row
        self.lower: dict[int, fmpq | None] = {}
        self.upper: dict[int, fmpq | None] = {}
        self.declared: dict[int, set[str]] = {}

    def read(self, statements: Iterator[list[_Token]]) -> Model:
        maximize, objective = self.read_objective(next(statements, []))
        for tokens in filter(None, statements):
            self.line, word = tokens[0].line, tokens[0].text.lower()
            is_list = len(tokens) == 1 or tokens[1].kind == "name"
            if is_list and word in _NOT_LINEAR:
                raise InputError(not_linear(_NOT_LINEAR[word]))
            if is_list and word in _DECLARATIONS:
                self.read_declaration(_DECLARATIONS[word], tokens[1:])
            elif self.declared:
                raise InputError("rows and bounds must come before int, bin and free")
            else:
                self.read_relation(*_label(tokens))
        costs, taken = _collected(objective.terms), TakenNames(self.labels)
        variables = tuple(
            Variable(name, costs.get(j, NIL), self.lower.get(j, ZERO), self.upper.get(j))
            for name, j in self.columns.items()
        )
        rows = tuple(row._replace(name=row.name or taken.fresh(f"R{i}")) for i, row in enumerate(self.rows, 1))
        integers = frozenset(j for j, kinds in self.declared.items() if kinds != {"free"})
        return Model(variables, rows, maximize, objective.constant, taken.fresh("R0"), integers=integers)

    def read_objective(self, tokens: list[_Token]) -> tuple[bool, _Sum]:
        self.line = tokens[0].line if tokens else 1
        label, tokens = _label(tokens)
        sense = _SENSE(label)
        if sense is None and (label or tokens):
            raise InputError("the file must start with min: or max:, as lp_solve would maximise without a word")
        objective = self.sum(tokens)
        if objective.infinity:
            raise InputError("the objective's constant is infinite")
        return sense is not None and sense[1].lower() == "max", objective

    def sum(self, tokens: list[_Token]) -> _Sum:
        """Signs may pile up, and one may be left out after a variable: `3 x 2 y` is `3 x + 2 y`."""
        terms, constant, infinity = [], ZERO, None
        tokens, at = [*tokens, _Token("end", ";", self.line, False)], 0
        while tokens[at].kind != "end":
            start, factor = at, ONE
            while tokens[at].kind == "sign":
                factor, at = -factor if tokens[at].text == "-" else factor, at + 1
            kind, text, self.line, _ = tokens[at]
            if at > start and is_infinity(text):
                infinity, at = Infinity.PLUS if factor > 0 else Infinity.MINUS, at + 1
                continue
            if kind == "number":
                factor *= self.numbers[text].lo
                at += 1 + (tokens[at + 1].text == "*" and tokens[at + 2].kind == "name")
            if tokens[at].kind == "name":
                self.check_name(tokens[at - 1], tokens[at], tokens[at + 1])
                terms.append((self.columns.setdefault(tokens[at].text, len(self.columns)), factor))
                at += 1
            elif kind == "number" and tokens[at].kind in ("sign", "end"):
                constant += factor
            elif tokens[at].text == ":":
                raise InputError("a label is one name, and needs a semicolon before a new statement")
            else:
                found = "nothing" if tokens[at].kind == "end" else excerpt(tokens[at].text)
                raise InputError(f"expected a term, or a semicolon before a new statement, but found {found}")
        if abs(constant) >= _INFINITE:
            infinity = Infinity.PLUS if constant > 0 else Infinity.MINUS
        return _Sum(terms, constant, infinity)

    def check_name(self, before: _Token, name: _Token, after: _Token) -> None:
        if is_infinity(name.text):
            raise InputError(f"{excerpt(name.text)} needs a sign to mean infinity, and cannot be a variable")
        if "//" in name.text:
            raise InputError(f"{excerpt(name.text)} could be a name or end in a comment: put a blank before //")
        if self.is_written and ((name.glued and before.kind == "number") or (after.glued and after.kind == "sign")):
            word = before.text + name.text if name.glued and before.kind == "number" else name.text + after.text
            raise InputError(
                f"{excerpt(word)} could be part of a name that lp_solve wrote and cannot read: "
                "write the model as MPS, or else add blanks"
            )

    def read_relation(self, label: str, tokens: list[_Token]) -> None:
        cuts = [k for k, token in enumerate(tokens) if token.kind == "relation"]
        parts = [tokens[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(tokens)])]
        sums, relations = [self.sum(part) for part in parts], [tokens[k].text[0] for k in cuts]
        if label and len(parts) == 2 and not parts[0] and parts[1] and not sums[1].terms:
            self.add_range(label, relations[0], sums[1])
            return
        if not 1 < len(parts) < 4 or not all(parts):
            raise InputError("expected <=, >= or = between two sums, and then a semicolon")
        if len(parts) == 3:
            if sums[0].terms or sums[2].terms or relations not in (["<", "<"], [">", ">"]):
                raise InputError("two relations must both be <= or both be >=, with variables only between them")
            body, limits = sums[1], [(_MIRRORED[relations[0]], sums[0]), (relations[1], sums[2])]
        elif sums[0].terms:
            terms = sums[0].terms + [(j, -a) for j, a in sums[1].terms]
            body, limits = sums[0]._replace(terms=terms), [(relations[0], sums[1])]
        else:
            body, limits = sums[1], [(_MIRRORED[relations[0]], sums[0])]
        if not body.terms or body.infinity:
            raise InputError("a relation needs a variable, and infinity must stand alone on its side")
        if body.constant and self.is_written:
            raise InputError("a number stands where lp_solve writes only names: write the model as MPS")
        ends: dict[str, Interval | None] = {}
        for relation, limit in limits:
            ends |= _ends(relation, limit.infinity or Interval.exactly(limit.constant - body.constant), label)
        if label or len(body.terms) > 1:
            self.add_row(Row(label, _collected(body.terms), ends.get(">"), ends.get("<")))
        else:
            self.add_bounds(*body.terms[0], ends)

    def add_row(self, row: Row) -> None:
        if row.name in self.labels:
            raise InputError(f"row {excerpt(row.name)} is given twice")
        if row.name:
            self.labels[row.name] = len(self.rows)
        self.rows.append(row)

    def add_range(self, label: str, relation: str, limit: _Sum) -> None:
        """`name: >= 2` gives an earlier row the side that it lacks."""
        if label not in self.labels:
            raise InputError(f"there is no row {excerpt(label)} before this range{suggest(label, self.labels)}")
        row = self.rows[self.labels[label]]
        ends = _ends(relation, limit.infinity or Interval.exactly(limit.constant), label)
        if (">" in ends and row.lower) or ("<" in ends and row.upper):
            raise InputError(f"row {excerpt(label)} has this side already")
        self.rows[self.labels[label]] = row._replace(lower=ends.get(">", row.lower), upper=ends.get("<", row.upper))

    def add_bounds(self, j: int, factor: fmpq, ends: dict[str, Interval | None]) -> None:
        if not factor:
            raise InputError("a bound has the coefficient 0: give it a label to make it a row")
        for relation, end in ends.items():
            known, tighter = (self.lower, max) if (relation == ">") == (factor > 0) else (self.upper, min)
            value = None if end is None else end.lo / factor
            if j in known and known[j] != value:
                self.doubts.add("bound", "this variable has such a bound already, and the tighter counts", self.line)
                value = tighter(either for either in (known[j], value) if either is not None)
            known[j] = value

    def read_declaration(self, kind: str, tokens: list[_Token]) -> None:
        for token in tokens:
            name, self.line = token.text, token.line
            if token.kind != "name" and name != ",":
                raise InputError(f"expected the name of a variable after {kind}, but found {excerpt(name)}")
            if name in self.columns:
                self.declare(name, kind)
            elif name != ",":
                self.doubts.add("unused", f"{excerpt(name)} is no variable of the model, and is ignored", self.line)

    def declare(self, name: str, kind: str) -> None:
        if kind != "free" and not self.takes_integers:
            raise InputError(not_continuous(name))
        j = self.columns[name]
        kinds = self.declared.setdefault(j, set())
        kinds.add(kind)
        if "bin" in kinds and len(kinds) > 1:
            raise InputError(f"{excerpt(name)} is declared both {' and '.join(sorted(kinds))}: keep one")
        if kind != "int":
            ends = (ZERO, ONE) if kind == "bin" else (None, None)
            if (self.lower.get(j, ends[0]), self.upper.get(j, ends[1])) != ends:
                self.doubts.add("replaced", f"{kind} replaces the bounds of {excerpt(name)}", self.line)
            self.lower[j], self.upper[j] = ends


def _ends(relation: str, side: Side, label: str) -> dict[str, Interval | None]:
    """The lower side under `>` and the upper side under `<`, of those that the relation states."""
    absent = {">": Infinity.MINUS, "<": Infinity.PLUS}
    return {key: finite(side, absent[key], label or "this") for key in absent if relation in (key, "=")}


def _collected(terms: list[tuple[int, fmpq]]) -> dict[int, Interval]:
    totals: dict[int, fmpq] = {}
    for j, a in terms:
        totals[j] = totals.get(j, ZERO) + a
    return {j: Interval.exactly(a) for j, a in totals.items() if a}
