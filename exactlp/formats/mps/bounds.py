"""The BOUNDS section of an MPS file, and the variables that result."""

from __future__ import annotations

from itertools import repeat
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.doubts import not_continuous, not_linear
from exactlp.formats.literals import NIL, Infinity, Side, bound
from exactlp.formats.messages import suggest
from exactlp.formats.mps.records import Layout, Section, records
from exactlp.model.interval import Interval
from exactlp.model.model import Variable
from exactlp.model.rational import ONE, ZERO, excerpt

if TYPE_CHECKING:
    from exactlp.formats.mps.reader import Reader

_WITH_VALUE = ("LO", "UP", "FX", "LI", "UI")
_WITHOUT: dict[str, tuple[Side | None, Side | None]] = {
    "FR": (Infinity.MINUS, Infinity.PLUS),
    "MI": (Infinity.MINUS, None),
    "PL": (None, Infinity.PLUS),
    "BV": (NIL, Interval.exactly(ONE)),
}
_INTEGER = ("BV", "LI", "UI")
KINDS = (*_WITH_VALUE, *_WITHOUT)


class Bounds:
    """Errors are raised without a location, and belong to the reader's line."""

    def __init__(self) -> None:
        self.lower: dict[int, fmpq | None] = {}
        self.upper: dict[int, fmpq | None] = {}
        self.lines: dict[str, dict[int, int]] = {kind: {} for kind in KINDS}  # kind -> column -> line

    @property
    def integers(self) -> list[int]:
        return [j for kind in _INTEGER for j in self.lines[kind]]

    def read(self, section: Section, reader: Reader) -> None:
        columns, ordinary = reader.columns, reader.ordinary
        simple = {"LO": (self.lower, self.lines["LO"]), "UP": (self.upper, self.lines["UP"])}
        current = None  # the first set, while the lines belong to it
        for line, fields in records(section, reader.layout, columns):
            reader.line = line
            # Nearly every line gives a column its first lower or upper bound, which is an ordinary number.
            if len(fields) == 4 and fields[1] == current and fields[0] in simple:
                known, lines = simple[fields[0]]
                if (j := columns.get(fields[2])) is not None and j not in known and (value := ordinary[fields[3]]):
                    known[j], lines[j] = value[0], line
                    continue
            current = reader.sets["BOUNDS"] if self._read_line(fields, reader) else None

    def _read_line(self, fields: list[str], reader: Reader) -> bool:
        """Read any line, and say whether it belongs to the first set."""
        kind, rest = fields[0].upper(), fields[1:]
        if kind in ("SC", "SI"):
            raise InputError(not_linear("semi-continuous variables"))
        if kind not in KINDS:
            reader.malformed(fields, "a bound of the kind LO, UP, FX, FR, MI, PL, BV, LI or UI")
        valued = kind in _WITH_VALUE
        if reader.layout is not Layout.FIXED and _lacks_set(rest, valued, reader.columns):
            rest = ["", *rest]
        if len(rest) != 3 and (valued or len(rest) != 2):
            reader.malformed(fields, "a kind of bound, the name of a set, a column and a value")
        name, side = rest[1], reader.numbers.side(rest[2]) if len(rest) == 3 else NIL
        if not reader.in_first_set("BOUNDS", rest[0]):
            return False
        if name not in reader.columns:
            hint = "" if "unused" in reader.doubts.first else suggest(name, reader.columns)
            cause = f"{excerpt(name)} is not in COLUMNS, so it is a new variable{hint}"
            reader.doubts.add("unused", cause, reader.line)
            reader.start_column(name, False)
        if kind in _INTEGER and not reader.takes_integers:
            raise InputError(not_continuous(name))
        j = reader.columns[name]
        if (first := self.lines[kind].setdefault(j, reader.line)) != reader.line:
            raise InputError(f"the {kind} bound of {excerpt(name)} is given twice, on lines {first} and {reader.line}")
        if valued:
            reader.doubts.check_size(side, rest[2], reader.line)
        lower, upper = _WITHOUT.get(kind) or (None if kind[0] == "U" else side, None if kind[0] == "L" else side)
        for end, absent, known in ((lower, Infinity.MINUS, self.lower), (upper, Infinity.PLUS, self.upper)):
            if end is not None:
                value = bound(end, absent, name)
                if j in known and known[j] != value:
                    reader.doubts.add("bound", f"this bound of {excerpt(name)} replaces an earlier one", reader.line)
                known[j] = value
        return True

    def variables(self, costs: dict[int, Interval], reader: Reader) -> tuple[Variable, ...]:
        names, lower, upper = list(reader.columns), self.lower, self.upper
        for j in sorted(j for j, end in upper.items() if j not in lower and end is not None and end < ZERO):
            cause = f"{excerpt(names[j])} has a negative upper bound and no lower bound, which "
            if reader.dialect.name:  # every writer states a lower bound of minus infinity
                cause += f"stays 0 as {reader.dialect.title} means it, so nothing is feasible"
            else:
                lower[j], cause = None, cause + "becomes minus infinity; with --dialect it stays 0"
            reader.doubts.add("negative", cause, self.lines["UP"].get(j) or self.lines["UI"].get(j))
        for j, line in reader.marked.items():
            if j not in lower and j not in upper:
                upper[j] = ONE
                cause = f"the integer variable {excerpt(names[j])} has no bounds, and is read as lying between 0 and 1"
                reader.doubts.add("marked", cause, line)
        every = range(len(names))
        fields = zip(
            names, map(costs.get, every, repeat(NIL)), map(lower.get, every, repeat(ZERO)), map(upper.get, every)
        )
        return tuple(map(Variable._make, fields))


def _lacks_set(rest: list[str], valued: bool, columns: dict[str, int]) -> bool:
    """Whether the fields after the kind start with the column. Two may be a column and a value, or a set and one."""
    if len(rest) != 2:
        return len(rest) == 1
    first, second = (field in columns for field in rest)
    return (first or not second) if valued else (first and not second)
