"""Reads MPS, free or fixed. docs/models.md lists the choices made where other readers disagree."""

from __future__ import annotations

import re
from typing import NoReturn

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.dialects import LP_SOLVE_MAXIMISED, Dialect
from exactlp.formats.doubts import not_linear
from exactlp.formats.literals import FORTRAN, NIL, Infinity, Side, finite
from exactlp.formats.messages import suggest
from exactlp.formats.mps.bounds import KINDS, MpsBounds
from exactlp.formats.mps.cursor import RecordCursor
from exactlp.formats.mps.records import COMMENT_MARKS, NOT_LINEAR, Layout, MpsSection, records, sections
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row
from exactlp.model.rational import excerpt, readable

_SENSES = {stem + end: stem == "MAX" for stem in ("MIN", "MAX") for end in ("", "IMIZE", "IMISE", "IMUM")}
_PULP_SENSE = r"(?aim)^\*SENSE: ?(MAX|MIN)"


def parse_mps(text: str, file: str, dialect: Dialect, *, integers: bool = False) -> Model:
    """The model in the first layout that makes sense of the file. Without `integers`, an integer is refused."""
    parts = sections(text)
    if not any(part.keyword == "ENDATA" for part in parts):
        raise InputError("there is no ENDATA line: the file may be cut short", file, text.rstrip().count("\n") + 1)
    for part in parts:
        if part.keyword in NOT_LINEAR and any(records(part)):
            raise InputError(not_linear(f"{NOT_LINEAR[part.keyword]} ({part.keyword})"), file, part.line)
    errors = []
    for layout in Layout if dialect.name in ("cplex", "scip", "coin", "lp_solve") else (Layout.FREE, Layout.FIXED):
        reader = _MpsReader(layout, dialect, integers)
        try:
            model = reader.read(parts)
        except InputError as error:
            errors.append((reader.progress, InputError(error.cause, file, error.line or reader.line or None)))
        else:
            reader.doubts.issue(file)
            return model
    raise max(errors, key=lambda failure: failure[0])[1]  # the layout that got further is the file's own


class _MpsReader(RecordCursor):
    def __init__(self, layout: Layout, dialect: Dialect, integers: bool) -> None:
        super().__init__(layout, dialect, integers)
        self.complete = False  # whether every line has been read
        self.has_zeros = False  # among the entries
        self.settings: dict[str, tuple[str, int]] = {}  # NAME, OBJSENSE or OBJNAME -> its value and line
        self.kinds: dict[str, tuple[str, int]] = {}  # row -> N, L, G or E, and its line
        self.terms: dict[str, dict[int, Interval]] = {}  # row -> its entries, zeros included
        self.vectors: dict[str, dict[str, tuple[str, int]]] = {"RHS": {}, "RANGES": {}}  # row -> text and line
        self.bounds = MpsBounds()

    @property
    def progress(self) -> tuple[bool, int]:
        return self.complete, self.line

    def read(self, parts: list[MpsSection]) -> Model:
        ended = False
        for section in parts:
            self.line, keyword = section.line, section.keyword
            if ended and keyword != "ENDATA":
                raise InputError(f"{keyword} stands after ENDATA: move it before ENDATA, or delete it")
            if keyword == "ENDATA":
                self.pass_remarks(section)
            elif keyword in ("ROWS", "LAZYCONS"):
                self.read_rows(section)
            elif keyword == "COLUMNS":
                self.read_columns(section)
            elif keyword in self.vectors:
                self.read_vector(section)
            elif keyword == "BOUNDS":
                self.bounds.read(section, self)
            elif keyword not in NOT_LINEAR:
                self.read_setting(section)
            ended |= keyword == "ENDATA"
        for needed in ("ROWS", "COLUMNS"):
            if not any(part.keyword == needed for part in parts):
                raise InputError(f"there is no {needed} section")
        self.complete = True
        return self.model("\n".join(part.body for part in parts[:2]))

    def pass_remarks(self, section: MpsSection) -> None:
        """What follows ENDATA must not look like more of the model."""
        for self.line, fields in records(section):
            is_bound = fields[0].upper() in KINDS and len(fields) < 5 and not self.columns.keys().isdisjoint(fields)
            is_entry = len(fields) in (3, 5) and fields[1] in self.terms and fields[2][-1] in ".0123456789"
            if is_bound or is_entry:
                text = excerpt(" ".join(fields))
                raise InputError(f"{text} stands after ENDATA: move it before ENDATA, or start it with * as a comment")
            if "remark" not in self.doubts.first:
                cause = f"the text after ENDATA, from {excerpt(' '.join(fields))} on, is taken for a remark and ignored"
                self.doubts.add("remark", cause, self.line)

    def read_setting(self, section: MpsSection) -> None:
        keyword = "OBJSENSE" if section.keyword == "OBJSENS" else section.keyword
        values = [(section.line, section.argument)] if section.argument else []
        for self.line, fields in records(section):
            if keyword not in ("OBJSENSE", "OBJNAME"):
                raise InputError(f"{excerpt(' '.join(fields))} stands before ROWS: a comment starts with *")
            values.append((self.line, " ".join(fields)))
        if not values and keyword in ("OBJSENSE", "OBJNAME"):
            raise InputError(f"{keyword} has no value")
        for self.line, value in values:
            if keyword in self.settings:
                raise InputError(f"{keyword} is given twice, on lines {self.settings[keyword][1]} and {self.line}")
            if keyword == "OBJSENSE" and value.upper() not in _SENSES:
                raise InputError(f"OBJSENSE must be MIN or MAX, not {excerpt(value)}")
            self.settings[keyword] = value, self.line

    def read_rows(self, section: MpsSection) -> None:
        lines = records(section, self.layout)
        for self.line, fields in lines:
            kind = fields[0].upper()
            if kind == "N" and len(fields) == 6 and fields[2].lstrip("-").isdigit():
                raise InputError(not_linear("several objectives"))
            if len(fields) != 2 or kind not in ("N", "L", "G", "E") or not fields[1]:
                self.malformed(fields, "N, L, G or E and the name of a row")
            if (name := fields[1]) in self.kinds:
                raise InputError(f"row {excerpt(name)} is given twice, on lines {self.kinds[name][1]} and {self.line}")
            self.kinds[name], self.terms[name] = (kind, self.line), {}

    def read_columns(self, section: MpsSection) -> None:
        rows, columns, numbers = self.terms, self.columns, self.numbers
        name, j, integer = None, -1, False
        if self.dialect.name == "soplex":
            section = self.parted(section)
        lines = records(section, self.layout, rows)
        for self.line, fields in lines:
            size = len(fields)
            if (size != 3 and size != 5) or (terms := rows.get(fields[1])) is None:
                integer = self.read_marker(fields)
                name = None
                continue
            if fields[0] != name and (fields[0] or name is None):
                name = fields[0]
                if integer or not name or name in columns:
                    j = self.start_column(name, integer)
                else:
                    j = columns[name] = len(columns)
            if j in terms:
                self.repeated_entry(section, name, fields[1])
            terms[j] = numbers[fields[2]]
            if size == 5:
                if (terms := rows.get(fields[3])) is None:
                    self.unknown_row(fields[3])
                if j in terms:
                    self.repeated_entry(section, name, fields[3])
                terms[j] = numbers[fields[4]]
        self.has_zeros = any(entry is NIL for entry in numbers.values())
        if not self.dialect.name and (mark := next(filter(columns.__contains__, COMMENT_MARKS), None)):
            line = next(line for line, fields in records(section, self.layout, rows) if fields[0] == mark)
            self.doubts.add("mark", f"{mark} is read as the name of a column: a comment starts its line with *", line)

    def parted(self, section: MpsSection) -> MpsSection:
        """SoPlex cuts names to 8 characters, and puts no blank between such a column and its row."""
        body, count = re.subn(r"(?m)^(    \S{8})(?=\S+ +\S+(?: +\S+ +\S+)? *$)", r"\1 ", section.body)
        if count:
            cause = "SoPlex cuts names to 8 characters: columns whose names began alike are now one"
            self.doubts.add("cut", cause, section.line)
        return section._replace(body=body)

    def read_marker(self, fields: list[str]) -> bool:
        """Whether integer columns follow. A line of COLUMNS that is neither an entry nor a marker is refused."""
        words = [field.strip("'`‘’\"").upper() for field in fields]
        if "MARKER" in words and ("INTORG" in words or "INTEND" in words):
            return "INTORG" in words
        if "MARKER" in words and "SOSORG" in words:
            raise InputError(not_linear("SOS constraints"))
        if len(fields) in (3, 5):
            self.unknown_row(fields[1])
        self.malformed(fields, "a column, then one or two pairs of a row and a value")

    def repeated_entry(self, section: MpsSection, column: str | None, row: str) -> NoReturn:
        name, first = "", self.line
        for line, fields in records(section, self.layout, self.terms):
            name = fields[0] or name
            if name == column and row in fields[1::2]:
                first = line
                break
        entry = f"the entry of column {excerpt(column or '')} in row {excerpt(row)}"
        raise InputError(f"{entry} is given twice, on lines {first} and {self.line}")

    def read_vector(self, section: MpsSection) -> None:
        vector = self.vectors[section.keyword]
        lines = records(section, self.layout, self.terms)
        for self.line, fields in lines:
            name, pairs = (fields[0], fields[1:]) if len(fields) % 2 or self.fixed else ("", fields)
            if len(pairs) not in (2, 4) or (not name and pairs[0] not in self.terms and pairs[1] in self.terms):
                self.malformed(fields, "the name of a set, then one or two pairs of a row and a value")
            used = self.counts_set(section.keyword, name)
            for row, text in zip(pairs[::2], pairs[1::2]):
                if row not in self.terms:
                    self.unknown_row(row)
                unusual = None if self.ordinary[text] else self.numbers.side(text)
                if used and row in vector:
                    entry = f"the {section.keyword} entry of row {excerpt(row)}"
                    raise InputError(f"{entry} is given twice, on lines {vector[row][1]} and {self.line}")
                if used and unusual:
                    self.doubts.check_size(unusual, text, self.line)
                if used:
                    vector[row] = text, self.line

    def unknown_row(self, name: str) -> NoReturn:
        raise InputError(f"there is no row {excerpt(name)} in ROWS{suggest(name, self.terms)}")

    def model(self, preamble: str) -> Model:
        objective = first = next((name for name, (kind, _) in self.kinds.items() if kind == "N"), None)
        if "OBJNAME" in self.settings:
            objective, self.line = self.settings["OBJNAME"]
            if self.kinds.get(objective, ("",))[0] != "N":
                raise InputError(f"OBJNAME names {excerpt(objective)}, which is not a row of the kind N")
            if objective != first and not self.dialect.reads_as("cplex", "copt", "scip", "lp_solve"):
                cause = f"the objective is {excerpt(objective)}, as OBJNAME says, and not the first row of the kind N"
                self.doubts.add_disputed("objective", cause, self.line, ("gurobi", "highs"))
        if self.dialect.name == "glpk" and objective is not None and objective != next(iter(self.kinds)):
            cause = f"the free row {excerpt(objective)} is read as the objective, since GLPK wrote no other"
            cause += "; it leaves the objective out of a model that has free rows"
            self.doubts.add("objective", cause, self.kinds[objective][1])
        for name, (_, line) in self.vectors["RANGES"].items():
            if self.kinds[name][0] == "N":
                cause = f"the range of {excerpt(name)}, a row of the kind N, is ignored"
                self.doubts.add_disputed("range", cause, line, ("ortools",))
        if self.dialect.reads_as("gurobi", "scip"):
            for text in filter(re.compile(FORTRAN).fullmatch, self.numbers):
                self.doubts.add("exponent", f"{self.dialect.title} ignores the exponent of {excerpt(text)}", None)
        costs = self.terms.get(objective or "", {})
        variables = self.bounds.variables(costs, self)
        rows = tuple(self.row(name, terms) for name, terms in self.terms.items() if name != objective)
        title = re.split(r"\s\s|\t", self.settings.get("NAME", ("",))[0])[0].removesuffix(" FREE")
        constant = self.constant(objective or "", preamble)
        integers = frozenset([*self.marked, *self.bounds.integers])
        return Model(
            variables, rows, self.maximize(preamble), constant, objective or "objective", title, integers=integers
        )

    def maximize(self, preamble: str) -> bool:
        comment = re.search(_PULP_SENSE, preamble) if "*" in preamble else None
        commented = comment is not None and comment[1].upper() == "MAX"
        if "OBJSENSE" not in self.settings:
            if commented:
                cause = "maximising, as the comment *SENSE:Maximize says; most solvers ignore it and minimise"
                self.doubts.add("sense", cause, None)
            return commented
        word, line = self.settings["OBJSENSE"]
        if comment and commented != _SENSES[word.upper()]:
            self.doubts.add("sense", "OBJSENSE is followed, though the comment *SENSE says the opposite", line)
        return _SENSES[word.upper()]

    def constant(self, objective: str, preamble: str) -> fmpq:
        text, self.line = self.vectors["RHS"].get(objective, ("0", 0))
        entry = self.numbers[text]
        if not entry.certain:
            raise InputError("the objective's constant is an interval, but it must be certain")
        if entry.lo and LP_SOLVE_MAXIMISED in preamble and "OBJSENSE" in self.settings:
            cause = f"the objective's constant is read as {readable(-entry.lo)}, which lp_solve held when it wrote this"
            self.doubts.add("constant", f"{cause}; lp_solve itself reads it back with the other sign", self.line)
        elif self.dialect.name in ("glpk", "lp_solve"):
            return entry.lo
        return -entry.lo

    def row(self, name: str, terms: dict[int, Interval]) -> Row:
        if self.has_zeros:
            terms = {j: entry for j, entry in terms.items() if entry is not NIL}
        kind = self.kinds[name][0]
        if kind == "N":
            return Row(name, terms, None, None)
        text, self.line = self.vectors["RHS"].get(name, ("0", 0))
        if (value := self.ordinary[text]) and name not in self.vectors["RANGES"]:
            return Row(name, terms, None if kind == "L" else value, None if kind == "G" else value)
        rhs = self.numbers.side(text)
        lower, upper = Infinity.MINUS if kind == "L" else rhs, Infinity.PLUS if kind == "G" else rhs
        if name in self.vectors["RANGES"]:
            text, self.line = self.vectors["RANGES"][name]
            lower, upper = _ranged(kind, rhs, self.numbers.side(text))
        return Row(name, terms, finite(lower, Infinity.MINUS, name), finite(upper, Infinity.PLUS, name))


def _ranged(kind: str, rhs: Side, width: Side) -> tuple[Side, Side]:
    """G gives [b, b + |r|], and L gives [b - |r|, b]. E is like G where r is positive, and otherwise like L."""
    if isinstance(rhs, Infinity) or not rhs.certain or not (isinstance(width, Infinity) or width.certain):
        raise InputError("a range must be certain, and needs a right-hand side that is finite and certain")
    if isinstance(width, Infinity):
        return (
            (rhs, Infinity.PLUS) if kind == "G" or (kind == "E" and width is Infinity.PLUS) else (Infinity.MINUS, rhs)
        )
    if kind == "G" or (kind == "E" and width.lo > 0):
        return rhs, Interval.exactly(rhs.lo + abs(width.lo))
    return Interval.exactly(rhs.lo - abs(width.lo)), rhs
