"""The BOUNDS section of an MPS file, and the variables that result."""

from __future__ import annotations

from itertools import repeat

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.doubts import not_continuous, not_linear
from exactlp.formats.literals import NIL, Infinity, Side, bound
from exactlp.formats.messages import suggest
from exactlp.formats.mps.cursor import RecordCursor
from exactlp.formats.mps.records import Layout, MpsSection, records
from exactlp.model.interval import Interval
from exactlp.model.model import Variable
from exactlp.model.rational import ONE, ZERO, excerpt

_WITH_VALUE = ("LO", "UP", "FX", "LI", "UI")
_WITHOUT: dict[str, tuple[Side | None, Side | None]] = {
    "FR": (Infinity.MINUS, Infinity.PLUS),
    "MI": (Infinity.MINUS, None),
    "PL": (None, Infinity.PLUS),
    "BV": (NIL, Interval.exactly(ONE)),
}
_INTEGER = ("BV", "LI", "UI")
KINDS = (*_WITH_VALUE, *_WITHOUT)


class MpsBounds:
    """Errors are raised without a location, and belong to the cursor's line."""

    def __init__(self) -> None:
        self.lower: dict[int, fmpq | None] = {}
        self.upper: dict[int, fmpq | None] = {}
        self.lines: dict[str, dict[int, int]] = {kind: {} for kind in KINDS}  # kind -> column -> line

    @property
    def integers(self) -> list[int]:
        return [j for kind in _INTEGER for j in self.lines[kind]]

    def read(self, section: MpsSection, cursor: RecordCursor) -> None:
        columns, ordinary = cursor.columns, cursor.ordinary
        simple = {"LO": (self.lower, self.lines["LO"]), "UP": (self.upper, self.lines["UP"])}
        current = None  # the first set, while the lines belong to it
        for line, fields in records(section, cursor.layout, columns):
            cursor.line = line
            # Nearly every line gives a column its first lower or upper bound, which is an ordinary number.
            if len(fields) == 4 and fields[1] == current and fields[0] in simple:
                known, lines = simple[fields[0]]
                if (j := columns.get(fields[2])) is not None and j not in known and (value := ordinary[fields[3]]):
                    known[j], lines[j] = value[0], line
                    continue
            self._read_line(fields, cursor)
            current = cursor.sets["BOUNDS"] if cursor.sets["BOUNDS"] == cursor.last_sets["BOUNDS"] else None

    def _read_line(self, fields: list[str], cursor: RecordCursor) -> None:
        kind, rest = fields[0].upper(), fields[1:]
        if kind in ("SC", "SI"):
            raise InputError(not_linear("semi-continuous variables"))
        if kind not in KINDS:
            cursor.malformed(fields, "a bound of the kind LO, UP, FX, FR, MI, PL, BV, LI or UI")
        valued = kind in _WITH_VALUE
        if cursor.layout is not Layout.FIXED and _lacks_set(rest, valued, cursor.columns):
            rest = ["", *rest]
        if len(rest) != 3 and (valued or len(rest) != 2):
            cursor.malformed(fields, "a kind of bound, the name of a set, a column and a value")
        name, side = rest[1], cursor.numbers.side(rest[2]) if len(rest) == 3 else NIL
        if not cursor.counts_set("BOUNDS", rest[0]):
            return
        if name not in cursor.columns:
            if cursor.dialect.name != "ortools":  # it names a variable without entries only here
                hint = "" if "unused" in cursor.doubts.first else suggest(name, cursor.columns)
                cause = f"{excerpt(name)} is not in COLUMNS, so it is a new variable{hint}"
                cursor.doubts.add("unused", cause, cursor.line)
            cursor.start_column(name, False)
        if kind in _INTEGER and not cursor.takes_integers:
            raise InputError(not_continuous(name))
        j = cursor.columns[name]
        if (first := self.lines[kind].setdefault(j, cursor.line)) != cursor.line:
            raise InputError(f"the {kind} bound of {excerpt(name)} is given twice, on lines {first} and {cursor.line}")
        if valued:
            cursor.doubts.check_size(side, rest[2], cursor.line)
        lower, upper = _WITHOUT.get(kind) or (None if kind[0] == "U" else side, None if kind[0] == "L" else side)
        for end, absent, known in ((lower, Infinity.MINUS, self.lower), (upper, Infinity.PLUS, self.upper)):
            if end is not None:
                value = bound(end, absent, name)
                if j in known and known[j] != value:
                    others = ("gurobi", "copt", "highs") + ("scip", "xpress") * (j in self.lines["BV"])
                    cause = f"this bound of {excerpt(name)} replaces an earlier one"
                    cursor.doubts.add_disputed("bound", cause, cursor.line, others)
                known[j] = value

    def variables(self, costs: dict[int, Interval], cursor: RecordCursor) -> tuple[Variable, ...]:
        names, lower, upper = list(cursor.columns), self.lower, self.upper
        self._settle_negative_uppers(names, cursor)
        self._settle_marked_integers(names, cursor)
        every = range(len(names))
        fields = zip(
            names, map(costs.get, every, repeat(NIL)), map(lower.get, every, repeat(ZERO)), map(upper.get, every)
        )
        return tuple(map(Variable._make, fields))

    def _settle_negative_uppers(self, names: list[str], cursor: RecordCursor) -> None:
        """Some readers take a negative upper bound to free the lower one, and no writer counts on that.

        CPLEX and COIN-OR read it so, but leave out the lower bound 0 when they write. Gurobi and COPT write it.
        """
        dialect = cursor.dialect
        for j in sorted(j for j, end in self.upper.items() if j not in self.lower and end is not None and end < ZERO):
            cause = f"{excerpt(names[j])} has a negative upper bound and no lower bound, which "
            if not dialect.name:
                self.lower[j], cause = None, cause + "becomes minus infinity; with --dialect highs it stays 0"
            elif dialect.reads_as("gurobi", "copt"):
                self.lower[j], cause = None, cause + f"becomes minus infinity, as {dialect.title} reads it"
            else:
                cause += f"stays 0 as {dialect.title} means it, so nothing is feasible"
                cause += "; without --dialect it becomes minus infinity" * dialect.reads_as(dialect.name)
            cursor.doubts.add("negative", cause, self.lines["UP"].get(j) or self.lines["UI"].get(j))

    def _settle_marked_integers(self, names: list[str], cursor: RecordCursor) -> None:
        """A marked integer has the upper bound 1: until it gets any bound, to most; until it gets another, to GLPK."""
        writer = cursor.dialect.name
        for j, line in cursor.marked.items():
            if j in self.upper or j in self.lines["LI"] or writer == "lp_solve":
                continue
            subject = f"the integer variable {excerpt(names[j])} has no"
            if j not in self.lower:
                self.upper[j] = ONE
                cursor.doubts.add("marked", f"{subject} bounds, and is read as lying between 0 and 1", line)
            elif writer == "glpk":
                self.upper[j] = ONE
                cursor.doubts.add("half", f"{subject} upper bound, and gets the bound 1, as GLPK reads it", line)
            elif not writer:
                cursor.doubts.add("half", f"{subject} upper bound; with --dialect glpk it gets the bound 1", line)


def _lacks_set(rest: list[str], valued: bool, columns: dict[str, int]) -> bool:
    """Whether the fields after the kind start with the column. Two may be a column and a value, or a set and one."""
    if len(rest) != 2:
        return len(rest) == 1
    first, second = (field in columns for field in rest)
    return (first or not second) if valued else (first and not second)
