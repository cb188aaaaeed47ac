"""Reads CPLEX's LP format, with fractions, intervals and ranged rows. docs/models.md gives the syntax."""

from __future__ import annotations

import re
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.doubts import Doubts, not_continuous, not_linear
from exactlp.formats.literals import NIL, Infinity, Side, bound, finite
from exactlp.formats.lp.bounds import LpBounds
from exactlp.formats.lp.expressions import Expressions
from exactlp.formats.lp.parameters import SlopedSum, Slopes, read_declarations
from exactlp.formats.lp.tokens import BOUNDARY, QUOTE, RELATIONS, LpSection, Tokens, is_name, is_number
from exactlp.formats.messages import suggest
from exactlp.formats.notes import TakenNames
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row
from exactlp.model.rational import ZERO, excerpt, readable

Limit = tuple[str, Side | SlopedSum]  # a relation and what stands after it

_MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}
_PLURALS = {"ints": "Integers", "gens": "Generals", "bins": "Binaries"}
_TITLE = re.compile(r"^\\(?: ?Problem name:|\* Problem:| Model )(.*)", re.MULTILINE)  # CPLEX, GLPK, Gurobi
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")


def read_tokens(tokens: Tokens, text: str, dialect: Dialect, integers: bool) -> tuple[Model, Doubts]:
    """The model, and the warnings that are due if this reading of the text is taken."""
    reader = _LpReader(tokens, dialect, integers)
    title = _TITLE.search(text, 0, 2000)
    try:
        model = reader.read(title[1].strip().removesuffix("*\\").strip() if title else "")
    except InputError as error:
        raise InputError(_unquoted(error.cause), tokens.file, error.line or reader.line) from None
    doubts = reader.doubts
    if comment := _GLPK_CONSTANT.search(text):
        line = text.count("\n", 0, comment.start()) + 1
        if dialect.name == "glpk" and not model.constant and is_number(comment[1].removeprefix("-")):
            try:
                model = replace(model, constant=reader.numbers[comment[1]].lo)
            except InputError as error:
                raise InputError(error.cause, tokens.file, line) from None
        else:
            doubts.add("comment", f"the constant {excerpt(comment[1])} stands in a comment, and is ignored", line)
    if tokens.remark:
        doubts.add("remark", "the text after End is taken for a remark, and is ignored", tokens.remark)
    doubts.first = {kind: (_unquoted(cause), line) for kind, (cause, line) in doubts.first.items()}
    return model, doubts


def _unquoted(message: str) -> str:
    return message.replace(repr(QUOTE)[1:-1], "")


class _LpReader(Expressions):
    def __init__(self, tokens: Tokens, dialect: Dialect, integers: bool) -> None:
        super().__init__(tokens, dialect)
        self.takes_integers = integers
        self.rows: list[Row] = []  # a row without a label has an empty name until the end
        self.labels: dict[str, int] = {}  # -> the index of its token
        self.wanted: dict[int, str] = {}  # such a row -> the name to model its own on, if not its number
        self.bounds = LpBounds(self)

    def read(self, title: str) -> Model:
        sections = self.tokens.sections
        declared_on: dict[str, int] = {}
        if self.parametric:
            self.parameters, declared_on = read_declarations(self)
            sections = sections[1:]
            self.at += bool(sections)
        if not sections or sections[0].start != self.at or sections[0].kind not in ("minimize", "maximize"):
            line = sections[0].line if sections and sections[0].start == self.at else self.line
            raise InputError("an LP file starts with Minimize or Maximize, and a comment with \\", line=line)
        if not any(section.kind == "end" for section in sections):
            self.at = len(self.items) - 2
            raise InputError("there is no End line: the file may be cut short")
        if self.items[self.at : self.at + 2] == ["multi", "-"] and self.items[self.at + 2].lower().startswith(
            "objective"
        ):
            raise InputError(not_linear("several objectives"))
        objective = self.label()
        costs, constant = self.sum()
        if self.token != BOUNDARY:
            self.unexpected("+, - or Subject To")
        if constant and self.dialect.name == "gurobi":
            cause = f"{readable(constant)} is read as a constant, though to Gurobi it is the name of a variable"
            self.doubts.add("offset", cause, self.line)
        for j, slopes in self.slopes.items():
            for name, slope in slopes.items():
                self.parameters[name].cost[j] = slope
        self.slopes = {}
        for before, section in zip(sections, sections[1:]):
            self.at = section.start
            self.read_section(section, before)
        variables = tuple(
            self.bounds.variable(name.strip(QUOTE), j, costs.get(j, NIL)) for name, j in self.columns.items()
        )
        taken = TakenNames(self.labels)
        rows = (
            r if r.name else r._replace(name=taken.fresh(self.wanted.get(i, f"c{i + 1}")))
            for i, r in enumerate(self.rows)
        )
        maximize, integers = sections[0].kind == "maximize", frozenset(self.bounds.integers)
        parameters = tuple(self.parameters.values())
        for name, _, *slopes_by_place in parameters:
            if not any(slopes_by_place):
                cause = f"the parameter {excerpt(name)} is never used: it moves no entry"
                self.doubts.add("idle", cause, declared_on[name])
        return Model(
            variables, tuple(rows), maximize, constant, objective or "objective", title, None, parameters, integers
        )

    def read_section(self, section: LpSection, before: LpSection) -> None:
        kind, word = section.kind, excerpt(section.word)
        if kind in ("minimize", "maximize"):
            raise InputError(f"{word} starts a second objective", line=section.line)
        if kind == "rows" and before.kind not in ("minimize", "maximize", "rows"):
            raise InputError(f"{word} must come before {excerpt(before.word)}", line=section.line)
        if kind != "end" and section.word in self.columns and before.kind in ("integer", "binary"):
            raise InputError(f"{word} could be a section or a variable: rename the variable", line=section.line)
        if kind == "bounds" and self.bounds.integers and self.token != BOUNDARY:
            cause = f"{word} stands after a list of integers, and is read as if it stood before"
            self.doubts.add_disputed("order", cause, section.line, ("cplex", "scip", "coin"))
        while self.token != BOUNDARY:
            if kind == "rows":
                self.read_row()
            elif kind == "bounds":
                if not self.read_simple_bound():
                    self.read_bound()
            elif kind in ("integer", "binary"):
                self.read_integer("general" if section.word[0] in "gG" else kind)
            elif kind == "end":
                raise InputError(f"{excerpt(self.token)} stands after End: a comment starts with \\")
            else:
                raise InputError(not_linear(kind), line=section.line)

    def relation(self, expected: str) -> str:
        if self.token not in RELATIONS:
            self.unexpected(expected)
        self.at += 1
        return RELATIONS[self.items[self.at - 1]]

    def at_break(self) -> bool:
        """Whether a new row or bound may start here."""
        return self.token[-1] in (BOUNDARY, ":") or self.tokens.starts_line(self.at)

    def leading_limit(self) -> list[Limit]:
        """Pass `2 <=` where it opens a row or a bound, and return it as seen from the sum: `>= 2`."""
        start = self.at
        items, columns = self.items, self.columns
        if items[start] in columns or items[start + 1] in columns:
            return []
        leads = self.skip_side() and self.token in RELATIONS
        if leads:  # unless this is a whole row with no variable, like `0 <= 1`
            self.at += 1
            leads = not self.skip_side() or not self.at_break() or self.token in RELATIONS
        self.at = start
        side = self.side() if leads else None
        return [] if side is None else [(_MIRRORED[self.relation("a relation")], side)]

    def limits(self, leading: list[Limit], expected: str) -> list[Limit]:
        """Read the relation and side that close a row or a bound. They are optional after a leading limit."""
        limits = leading
        if not leading or self.token in RELATIONS:
            relation = self.relation(expected)
            if leading and {relation, leading[0][0]} != {"<=", ">="}:
                self.at -= 1
                raise InputError("two relations must both be <= or both be >=")
            if (side := self.side()) is None:
                self.signs()
                self.unexpected("a number on the right (variables belong on the left)")
            limits = [*leading, (relation, side)]
        if not self.at_break():
            self.unexpected("a new line after the side (all terms belong on the left)")
        return limits

    def read_row(self) -> None:
        start = self.at
        name = self.label()
        if name is not None and (first := self.labels.setdefault(name, start)) != start:
            lines = self.tokens.line(first), self.tokens.line(start)
            cause = f"row {excerpt(name)} is given twice, on lines {lines[0]} and {lines[1]}"
            if not self.dialect.name:
                raise InputError(f"{cause}: rename one, or name the file's writer with --dialect", line=lines[1])
            self.doubts.add("twice", f"{cause}; the later row gets a number after its name", lines[1])
            self.wanted[len(self.rows)], name = name, ""
        if name is None and self.token in RELATIONS:
            cause = "this is read as a row without terms; write a ranged row as 2 <= x + y <= 5"
            self.doubts.add("empty", cause, self.line)
        leading = self.leading_limit()
        begin = self.at
        terms, constant = self.sum()
        if leading and self.at == begin:
            self.unexpected("a term")
        if not (leading or constant or self.slopes) and (relation := RELATIONS.get(self.token)):
            value, end = self.ordinary_at(self.at + 1)
            if value and self.items[end][-1] in (BOUNDARY, ":"):  # as nearly every row ends
                self.at = end
                sides = None if relation == "<=" else value, None if relation == ">=" else value
                self.rows.append(Row(name or "", terms, *sides))
                return
        limits = self.limits(leading, "+, -, <=, >= or =")
        line, owner = self.tokens.line(start), name or "this row"
        if constant:
            cause = f"the constant {readable(constant)} on the left is moved across; some solvers drop it"
            self.doubts.add_disputed("constant", cause, line, ("xpress", "highs", "coin"))
        lower = upper = None
        below: Slopes = {}
        above: Slopes = {}
        self.at -= 1
        for relation, side in limits:
            side, slopes = side if isinstance(side, SlopedSum) else (side, {})
            if constant and isinstance(side, Interval):
                lo = side.lo - constant
                side = Interval.exactly(lo) if side.certain else Interval(lo, side.hi - constant)
            if relation != "<=":
                lower, below = finite(side, Infinity.MINUS, owner), slopes
            if relation != ">=":
                upper, above = finite(side, Infinity.PLUS, owner), slopes
        self.at += 1
        row = Row(name or "", terms, lower, upper)
        if below != above and row.is_equation:
            self.add_halves(row, below, above, line)
        else:
            self.add_row(row, below, above)
        self.slopes = {}

    def add_row(self, row: Row, below: Slopes, above: Slopes) -> None:
        """Add the row, with the slopes of its terms and of its lower and upper side."""
        i = len(self.rows)
        self.rows.append(row)
        for j, slopes in self.slopes.items():
            for name, slope in slopes.items():
                self.parameters[name].matrix.setdefault(i, {})[j] = slope
        for name, slope in below.items():
            self.parameters[name].lower[i] = slope
        for name, slope in above.items():
            self.parameters[name].upper[i] = slope

    def add_halves(self, row: Row, below: Slopes, above: Slopes, line: int) -> None:
        """A row like `0 <= x <= (cap)` would pass for an equation, since its sides differ in their slopes alone."""
        cause = "the sides of this ranged row differ only in their parameters"
        if not all(entry.certain for entry in row.terms.values()):
            raise InputError(f"{cause}: write it as two rows", line=line)
        self.doubts.add("halves", f"{cause}, so it is read as two rows", line)
        self.add_row(row._replace(upper=None), below, {})
        self.wanted[len(self.rows)] = f"{row.name or f'c{len(self.rows)}'}_upper"
        self.add_row(row._replace(name="", lower=None), {}, above)

    def known_variable(self) -> tuple[str, int]:
        name = self.token
        if name not in self.columns and is_name(name):
            hint = "" if "unused" in self.doubts.first or self.dialect.name else suggest(name, self.columns)
            self.doubts.add("unused", f"{excerpt(name)} is in no row and not in the objective{hint}", self.line)
        j = self.variable()
        if j is None:
            self.unexpected("the name of a variable")
        return name, j

    def read_simple_bound(self) -> bool:
        """Read a line `l <= x <= u` or a half of it, if it gives a known variable its first, ordinary bounds."""
        items, at = self.items, self.at
        lower = upper = None
        if items[at] not in self.columns:
            lower, at = self.ordinary_at(at)
            if lower is None or items[at] != "<=":
                return False
            at += 1
        j = self.columns.get(items[at])
        if j is None or j in self.bounds.lower or j in self.bounds.upper:
            return False
        at += 1
        if items[at] == "<=":
            upper, at = self.ordinary_at(at + 1)
            if upper is None or upper.lo < ZERO:
                return False
        elif lower is None or items[at] in RELATIONS:
            return False
        if items[at] != BOUNDARY and not self.tokens.starts_line(at):
            return False
        if lower:
            self.bounds.lower[j] = lower.lo
        if upper:
            self.bounds.upper[j] = upper.lo
        self.at = at
        return True

    def read_bound(self) -> None:
        line = self.line
        leading = self.leading_limit()
        name, j = self.known_variable()
        limits: list[Limit]
        if not leading and self.token.lower() == "free":
            self.at += 1
            limits = [(">=", Infinity.MINUS)]
            if self.bounds.upper.get(j) is not None and not self.dialect.name:
                raise InputError(
                    f"{excerpt(name)} has an upper bound and is then free: COIN-OR, Gurobi and SCIP keep that bound "
                    "and others drop it, so pass --dialect coin or --dialect cplex, or write -inf <= before the bound",
                    line=line,
                )
            if self.dialect.name not in ("coin", "gurobi", "scip"):
                limits.append(("<=", Infinity.PLUS))
        else:
            limits = self.limits(leading, "<=, >=, = or free in a bound")
        self.at -= 1
        for relation, side in limits:
            if isinstance(side, SlopedSum):
                raise InputError(
                    f"a bound of {excerpt(name)} is in parentheses, but bounds are certain: state it as a row"
                )
            for skipped, absent, known in (
                ("<=", Infinity.MINUS, self.bounds.lower),
                (">=", Infinity.PLUS, self.bounds.upper),
            ):
                if relation != skipped:
                    value = bound(side, absent, name)
                    if j in known and known[j] != value:
                        self.doubts.add("bound", f"this bound of {excerpt(name)} replaces an earlier one", line)
                    known[j] = value
        self.at += 1
        self.bounds.upper_lines[j] = line

    def read_integer(self, kind: str) -> None:
        if self.token.lower() in _PLURALS and self.token not in self.columns:
            cause = "opens a section only for CPLEX and Xpress"
            raise InputError(f"{excerpt(self.token)} {cause}: write {_PLURALS[self.token.lower()]}")
        if not self.takes_integers and is_name(self.token):
            raise InputError(not_continuous(self.token))
        name, j = self.known_variable()
        self.bounds.add_integer(name, j, kind, self.at - 1)
