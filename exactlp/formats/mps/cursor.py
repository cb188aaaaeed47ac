"""The line of an MPS file that is being read, and what all its sections share: the columns and the sets."""

from __future__ import annotations

from typing import NoReturn

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.doubts import Doubts, not_continuous
from exactlp.formats.literals import Numbers, Ordinary
from exactlp.formats.messages import suggest
from exactlp.formats.mps.records import Layout
from exactlp.model.rational import excerpt

_MERGE_SETS = ("gurobi", "copt", "highs", "ortools", "lp_solve")  # they pay no heed to the name of a set


class RecordCursor:
    """Errors are raised without a location, and belong to `line`."""

    def __init__(self, layout: Layout, dialect: Dialect, integers: bool) -> None:
        self.layout, self.dialect, self.takes_integers = layout, dialect, integers
        self.fixed = layout is Layout.FIXED
        self.line = 0
        self.doubts, self.numbers = Doubts(dialect), Numbers(dialect)
        self.ordinary = Ordinary(self.numbers)
        self.columns: dict[str, int] = {}
        self.sets: dict[str, str] = {}  # RHS, RANGES or BOUNDS -> the name of its first set
        self.last_sets: dict[str, str] = {}  # the same -> the name of the set that was met last
        self.marked: dict[int, int] = {}  # column between integer markers -> its first line

    def start_column(self, name: str, integer: bool) -> int:
        if not name:
            raise InputError("the column has no name")
        if name in self.columns:
            cause = f"the entries of column {excerpt(name)} do not stand together; they are read as one column"
            self.doubts.add_disputed("scattered", cause, self.line, ("xpress",))
        j = self.columns.setdefault(name, len(self.columns))
        if integer:
            if not self.takes_integers:
                raise InputError(not_continuous(name))
            self.marked.setdefault(j, self.line)
        return j

    def counts_set(self, keyword: str, name: str) -> bool:
        """Whether a line of this set is part of the model. A blank name continues the set of the line before."""
        first = self.sets.setdefault(keyword, name)
        if first and not name and not self.dialect.reads_as(*_MERGE_SETS):
            cause = f"this line names no {keyword} set, and is read as part of the set before it"
            self.doubts.add_disputed("blank", cause, self.line, ("xpress", "scip", "coin"))
        name = self.last_sets[keyword] = name or self.last_sets.get(keyword, first)
        if name == first:
            return True
        if self.dialect.name in _MERGE_SETS and (self.dialect.name, keyword) != ("copt", "BOUNDS"):
            cause = (
                f"the {keyword} sets {excerpt(first)} and {excerpt(name)} are read as one, as {self.dialect.title} does"
            )
            self.doubts.add(keyword, cause, self.line)
            return True
        cause = f"only the first {keyword} set, {excerpt(first)}, is read: this line of {excerpt(name)} is ignored"
        self.doubts.add(keyword, cause, self.line)
        return False

    def malformed(self, fields: list[str], expected: str) -> NoReturn:
        if len(fields) == 1 and (hint := suggest(fields[0], ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"))):
            raise InputError(f"{excerpt(fields[0])} is not a section of MPS{hint}")
        raise InputError(f"expected {expected}, but found {excerpt(' '.join(fields).strip())}")
