"""The bounds and the lists of integers of an LP file, and the variables that result."""

from __future__ import annotations

from flint import fmpq

from exactlp.formats.lp.cursor import TokenCursor
from exactlp.model.interval import Interval
from exactlp.model.model import Variable
from exactlp.model.rational import ONE, ZERO, excerpt

_Ends = tuple[fmpq | None, fmpq | None]


class LpBounds:
    """What the file states, by column. Programs disagree on the bounds that it leaves out."""

    def __init__(self, cursor: TokenCursor) -> None:
        self.dialect, self.doubts, self.line_of = cursor.dialect, cursor.doubts, cursor.tokens.line
        self.lower: dict[int, fmpq | None] = {}
        self.upper: dict[int, fmpq | None] = {}
        self.upper_lines: dict[int, int] = {}
        self.integers: dict[int, tuple[str, int]] = {}  # -> "binary", "general" or "integer", and its token there

    def add_integer(self, name: str, j: int, kind: str, at: int) -> None:
        if j not in self.integers or self.integers[j][0] != "binary":
            self.integers[j] = kind, at
        elif kind != "binary":
            cause = f"{excerpt(name)} is listed as binary and then as integer, and stays binary"
            self.doubts.add_disputed("relisted", cause, self.line_of(at), ("copt",))

    def variable(self, name: str, j: int, cost: Interval) -> Variable:
        lower, upper = self.lower.get(j, ZERO), self.upper.get(j)
        if upper is not None and j not in self.lower:
            if self.dialect.name == "ortools":  # it writes every finite lower bound
                lower = None
            elif upper < 0:
                cause = (
                    f"{excerpt(name)} has a negative upper bound but keeps its lower bound 0, so nothing is feasible"
                )
                self.doubts.add("negative", f"{cause}: to free it, write -inf <= before it", self.upper_lines[j])
        if j in self.integers:
            kind, at = self.integers[j]
            if kind == "binary":
                lower, upper = self._of_binary(name, j, lower, upper, at)
            elif kind == "integer" and j not in self.lower and j not in self.upper:
                upper = self._default_under_integers(name, at)
        return Variable(name, cost, lower, upper)

    def _default_under_integers(self, name: str, at: int) -> fmpq | None:
        """CPLEX and Xpress give the upper bound 1 under Integers, though not under Generals."""
        dialect, cause = self.dialect, f"{excerpt(name)} stands under Integers without bounds"
        upper = ONE if dialect.name in ("cplex", "xpress") else None
        if not dialect.name:
            cause += ", and is read as under Generals; with --dialect cplex or xpress it lies between 0 and 1"
            self.doubts.add("integers", cause, self.line_of(at))
        elif upper and not dialect.stated:
            cause += f", so it lies between 0 and 1, as {dialect.title} reads it; under Generals it would not"
            self.doubts.add("integers", cause, self.line_of(at))
        return upper

    def _of_binary(self, name: str, j: int, lower: fmpq | None, upper: fmpq | None, at: int) -> _Ends:
        """Most programs cut the bounds to [0, 1]. For GLPK a stated bound stands, and for HiGHS all but +inf."""
        if self.dialect.name == "glpk":
            return lower, upper if j in self.upper else ONE
        if self.dialect.name == "highs":
            return lower, ONE if upper is None else upper
        least, most = ZERO if lower is None else max(lower, ZERO), ONE if upper is None else min(upper, ONE)
        if (lower != least or (j in self.upper and upper != most)) and not self.dialect.recognised:
            cause = f"the bounds of the binary variable {excerpt(name)} are cut to [0, 1]"
            cause += "" if self.dialect.name else "; with --dialect highs or glpk they stand"
            self.doubts.add_disputed("binary", cause, self.line_of(at), ("xpress",) if least > most else ())
        return least, most
