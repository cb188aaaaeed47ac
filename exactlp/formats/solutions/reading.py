"""What the readers of all families share: the model's names, numbers, errors, and a cursor over lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.formats.solutions.precision import infer_precision
from exactlp.formats.solutions.solution import NO_OPTIMUM, Solution, Status
from exactlp.model.model import Model
from exactlp.model.rational import ZERO, excerpt, parse_rational

RANGE_PREFIX = "MPS_Rg"  # Gurobi turns a ranged row into an equation with one more column, named after the row

_T = TypeVar("_T")


class Line(NamedTuple):
    number: int
    text: str


def lines_of(text: str) -> list[Line]:
    """The lines that are not blank, without the space around them."""
    return [Line(number, content) for number, line in enumerate(text.split("\n"), 1) if (content := line.strip())]


def _with_aliases(index: Mapping[str, int]) -> dict[str, int]:
    """Solvers write the name `BIN A` as `BIN_A` or `BINA`. Such a spelling counts where it fits one name only."""
    aliases: dict[str, set[int]] = {}
    for name, position in index.items():
        if " " in name:
            for filler in ("_", ""):
                aliases.setdefault(name.replace(" ", filler), set()).add(position)
    return {alias: min(found) for alias, found in aliases.items() if len(found) == 1} | dict(index)


def by_key(named: Iterable[tuple[str, _T]], key: Callable[[str], str]) -> dict[str, _T]:
    """The things by the keys of their names, where a key is that of one name only."""
    found: dict[str, list[_T]] = {}
    for name, thing in named:
        found.setdefault(key(name), []).append(thing)
    return {name: things[0] for name, things in found.items() if len(things) == 1}


class Reading:
    """One file being read against one model."""

    def __init__(self, model: Model, file: str | None) -> None:
        self.model, self.file = model, file
        self.n, self.m = len(model.variables), len(model.rows)
        self.values: dict[int, tuple[str, fmpq]] = {}
        self._numbers: dict[str, fmpq] = {}
        self._lines: dict[int, int | None] = {}

    @cached_property
    def variables(self) -> Mapping[str, int]:
        return self._numbered("x", self.model.variable_index) | _with_aliases(self.model.variable_index)

    @cached_property
    def rows(self) -> Mapping[str, int]:
        return self._numbered("c", self.model.row_index) | _with_aliases(self.model.row_index)

    def _numbered(self, letter: str, index: Mapping[str, int]) -> dict[str, int]:
        """linopy writes `flow(a)#7` for a reader, and `x7` for a solver."""
        if self.model.origin.writer != "linopy":
            return {}
        return {letter + name.rpartition("#")[2]: k for name, k in index.items() if "#" in name}

    @cached_property
    def _folded(self) -> Mapping[str, str | None]:
        folded: dict[str, str | None] = {}
        for name in self.model.variable_index:
            folded[name.casefold()] = None if name.casefold() in folded else name
        return folded

    def heading(self, cell: str) -> str:
        """The variable that a table's heading means, in whatever letter case, if only one fits; else the heading."""
        return cell if cell in self.variables else self._folded.get(cell.casefold()) or cell

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.file, line)

    def cut_short(self, lacking: str, line: int | None) -> InputError:
        return self.error(f"the file is cut short: it lacks {lacking}", line)

    def unexpected(self, line: Line, expected: str) -> InputError:
        return self.error(f"expected {expected}, but found {excerpt(line.text)}", line.number)

    def other_size(self, count: int, what: str, line: int | None) -> InputError:
        ours = self.n if what == "variables" else self.m
        return self.error(f"the file is for a model with {count} {what}, but this model has {ours}", line)

    def number(self, text: str, line: int | None) -> fmpq:
        if text not in self._numbers:
            try:
                self._numbers[text] = parse_rational(text)
            except InputError as error:
                raise self.error(error.cause, line) from None
        return self._numbers[text]

    def code(self, text: str, codes: Mapping[str, int], line: int) -> int:
        if text.upper() not in codes:
            raise self.error(f"{excerpt(text)} is not a basis status: expected one of {', '.join(codes)}", line)
        return codes[text.upper()]

    def no_variable(self, name: str, line: int | None) -> InputError:
        return self.error(f"the model has no variable {excerpt(name)}{suggest(name, self.model.variable_index)}", line)

    def no_row(self, name: str, line: int | None) -> InputError:
        return self.error(f"the model has no row {excerpt(name)}{suggest(name, self.model.row_index)}", line)

    def twice(self, name: str, line: int | None, first: int | None) -> InputError:
        where = f", here and on line {first}" if first and first != line else ""
        return self.error(f"{excerpt(name)} is given twice{where}", line)

    def variable(self, name: str, line: int | None) -> int:
        if name not in self.variables:
            raise self.no_variable(name, line)
        return self.variables[name]

    def range_of(self, name: str) -> int | None:
        """The row for which Gurobi added the column of this name, if it is such a column."""
        if name in self.variables or not name.startswith(RANGE_PREFIX):
            return None
        return self.rows.get(name.removeprefix(RANGE_PREFIX))

    def once(self, key: int, name: str, line: int | None) -> None:
        if key in self._lines:
            raise self.twice(name, line, self._lines[key])
        self._lines[key] = line

    def set_value(self, name: str, text: str, line: int | None) -> None:
        value = self.number(text, line)
        if (i := self.range_of(name)) is not None:
            self.once(self.n + self.m + i, name, line)
            return
        j = self.variable(name, line)
        self.once(j, name, line)
        self.values[j] = text, value

    def solution(
        self, source: str, *, has_point: bool = True, status: Status | None = None, objective: Line | None = None
    ) -> Solution:
        """Finish a file of unknown origin. Its precision is inferred, and a value that is left out is exactly 0."""
        precision = infer_precision(text for text, _ in self.values.values())
        point, rounding = [ZERO] * self.n, [ZERO] * self.n
        for j, (text, value) in self.values.items():
            point[j], rounding[j] = value, precision.rounding(text)
        claimed, claimed_rounding = None, ZERO
        if objective is not None and status not in NO_OPTIMUM:
            claimed, claimed_rounding = (
                self.number(objective.text, objective.number),
                precision.rounding(objective.text),
            )
        if not has_point:
            return Solution(source, status, claimed, claimed_rounding)
        return Solution(source, status, claimed, claimed_rounding, point, rounding)


class Cursor:
    """Goes through lines, and says what a file that ends too early lacks."""

    def __init__(self, reading: Reading, lines: Sequence[Line]) -> None:
        self.reading, self.lines, self.position = reading, lines, 0

    def ahead(self) -> str:
        """The next line in lower case, without taking it; empty at the end."""
        return self.lines[self.position].text.lower() if self.position < len(self.lines) else ""

    def take(self, pattern: str, expected: str) -> tuple[int, re.Match[str]]:
        """The number of the next line, which must match the pattern in any letter case, and the match."""
        if self.position == len(self.lines):
            raise self.reading.cut_short(expected, self.lines[-1].number)
        line = self.lines[self.position]
        self.position += 1
        match = re.fullmatch(pattern, " ".join(line.text.split()), re.IGNORECASE)
        if match is None:
            last = "; is the file cut short?" if self.position == len(self.lines) else ""
            raise self.reading.error(self.reading.unexpected(line, expected).cause + last, line.number)
        return line.number, match

    def finish(self) -> None:
        if self.position < len(self.lines):
            raise self.reading.unexpected(self.lines[self.position], "the end of the file")
