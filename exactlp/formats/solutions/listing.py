"""A solver's file in the solver's own terms, before anything in it is matched to the model."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import repeat
from typing import NamedTuple

from exactlp.formats.solutions.precision import EXACT, Precision
from exactlp.formats.solutions.reading import Line, Reading
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status


class Entry(NamedTuple):
    """One variable or row. Numbers are kept as printed, since their digits matter."""

    line: int
    name: str | None  # None where the file goes by position
    value: str | None = None  # of a row: its activity
    status: int | None = None  # of a row: where its activity stands
    dual: str | None = None  # of a variable: its reduced cost
    position: int | None = None  # in the solver's model, from 0, where the file states it
    slack: str | None = None  # a row's side less its activity
    cost: str | None = None


@dataclass
class ListingPart:
    """The variables of a file, or its rows."""

    entries: list[Entry] = field(default_factory=list)
    line: int | None = None  # where they start, or are counted
    complete: bool = False  # otherwise what is left out is zero


def side_by_side(values: list[Line], duals: list[Line], statuses: list[int], reading: Reading) -> ListingPart:
    """The part of a file that has no names, and a list for each kind of figure. A list may be missing."""
    if not (listed := values or duals):
        return ListingPart()
    if any(len(other) not in (0, len(listed)) for other in (duals, statuses)):
        raise reading.error("the lists of values, duals and statuses differ in length", listed[0].number)
    entries = [
        Entry(line, None, value and value.text, status, dual and dual.text)
        for (line, _), value, status, dual in zip(listed, *(part or repeat(None) for part in (values, statuses, duals)))
    ]
    return ListingPart(entries, listed[0].number, True)


def numbered(pattern: str, first: int) -> Callable[[str], int | None]:
    """Finds the place, from 0, in a name that a solver made up. The pattern's group counts from `first`."""
    match = re.compile(pattern).fullmatch
    return lambda name: int(found[1]) - first if (found := match(name)) else None


class Habits(NamedTuple):
    """How a solver's model files differ from the model that it holds, and so from its solution files."""

    key: Callable[[str], str] = str  # the same for a name and for its spelling in a model file
    place: Callable[[str], int | None] = lambda name: None  # of a variable that it renamed to write the model
    first_row: int = 0  # the number in the name that it makes up for the first row
    drops_unused: bool = False  # a variable without cost, entries or bounds is not written
    negates: bool = False  # a maximisation is written as a minimisation of the negated costs
    drops_constant: bool = False  # the objective's constant in a model file may be passed over
    negates_constant: bool = False  # it reads the constant in its own MPS file with the other sign


@dataclass
class SolverListing:
    source: str
    habits: Habits
    precision: Precision = EXACT
    columns: ListingPart = field(default_factory=ListingPart)
    rows: ListingPart = field(default_factory=ListingPart)
    status: Status | None = None
    objective: Line | None = None
    objective_precision: Precision | None = None  # where it is not that of the values
    sense: Line | None = None  # "min" or "max", where the file states it
    has_point: bool = True
    has_duals: bool = False
    multiplier_sign: int = 0  # if not 0, the duals of the rows times this are a proof of infeasibility instead
    superbasics: bool = False  # the status FREE may also mean "between its bounds"
    is_basis: bool = False  # the file is nothing else; unlisted variables are at their lower bound, and rows basic
    unsure_sides: frozenset[str] = frozenset()  # the rows whose side in the basis is a guess

    @property
    def claims_point(self) -> bool:
        return self.has_point and self.status not in NO_OPTIMUM
