"""Which variables of the model a solver's columns are: by name, by the number in a made-up name, or by order."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.solutions.agreement import NOISE
from exactlp.formats.solutions.listing import Entry, SolverListing
from exactlp.formats.solutions.order import approx_order, groups_by_kind
from exactlp.formats.solutions.reading import Reading, by_key
from exactlp.formats.solutions.rows import MADE_UP_HINT, Pairs, Rows
from exactlp.formats.solutions.solution import BASIC

_MADE_UP = re.compile(
    r"[cCIB]([0-9]{1,9})(?:\([0-9]+\))?"
).fullmatch  # by HiGHS and Gurobi, for names they cannot write
_ALIGNMENTS = 40  # of the rows, under each of which an order of the columns is sought


class Placement(NamedTuple):
    columns: dict[int, Entry]  # by variable
    by: str  # "name", "number", "order" as in the model, or "search"


class Columns:
    def __init__(self, listing: SolverListing, reading: Reading, rows: Rows) -> None:
        self.listing, self.reading, self.model, self.rows = listing, reading, reading.model, rows
        self.part, self.habits = listing.columns, listing.habits
        self.variables = range(reading.n)
        self.entries = self.part.entries
        if self.part.complete:
            self.entries = [entry._replace(position=k) for k, entry in enumerate(self.entries)]

    def placements(self) -> Iterator[Placement]:
        """Every way to read the file, the likeliest first. There is at least one, or an error."""
        named = self._by_name()
        failure, found = None, False
        try:
            yield Placement(self._finished(named), "name")
            found = True
        except InputError as error:
            failure = error
        tried = [named]
        for columns in (self._by_number(named), self._by_number({})):
            if columns not in tried:
                tried.append(columns)
                if self._is_finished(columns):
                    found = True
                    yield Placement(columns, "number")
        if self.part.complete and self._nameless():
            for placement in self._by_order():
                found = True
                yield placement
        if failure is not None and not found:
            raise failure

    def _nameless(self) -> bool:
        numbers = (entry.name and ((match := _MADE_UP(entry.name)) and int(match[1])) for entry in self.entries)
        return all(
            entry.name is None or number == entry.position for entry, number in zip(self.entries, numbers)
        ) and not all(entry.name in self.reading.variables for entry in self.entries)

    def _by_name(self) -> dict[int, Entry]:
        known, key = self.reading.variables, self.habits.key
        keyed: dict[str, int] | None = None
        columns: dict[int, Entry] = {}
        for entry in self.entries:
            if entry.name is None:
                continue
            if (j := known.get(entry.name)) is None:
                keyed = by_key(self.model.variable_index.items(), key) if keyed is None else keyed
                j = keyed.get(key(entry.name))
                if j is None or j in columns:
                    continue
            if j in columns and columns[j].name == entry.name:
                raise self.reading.twice(entry.name, entry.line, columns[j].line)
            columns[j] = entry
        return columns

    def _by_number(self, named: dict[int, Entry]) -> dict[int, Entry]:
        """Add the variables that the model file calls by their place."""
        taken = set(named.values())
        left = {entry.position: entry for entry in self.entries if entry.position is not None and entry not in taken}
        columns = dict(named)
        for j in self.variables if left else ():
            place = self.habits.place(self.model.variables[j].name)
            if j not in columns and place is not None and place in left:
                columns[j] = left.pop(place)
        return columns

    def spare(self, entry: Entry) -> bool:
        """Whether the entry may be a variable that the writer dropped from the model file, since nothing uses it."""
        if not self.habits.drops_unused:
            return False
        if any(text and abs(self.reading.number(text, entry.line)) > NOISE for text in (entry.dual, entry.cost)):
            return False
        if self.part.complete or entry.cost is not None:
            return True
        if entry.value is None:
            return entry.status != BASIC
        return not self.reading.number(entry.value, entry.line)

    def strays(self, columns: dict[int, Entry]) -> list[Entry]:
        """The spare entries that would matter if a row used them, where no activities show that none does."""
        if len(columns) == len(self.entries) or any(row.value or row.slack for row in self.listing.rows.entries):
            return []
        taken = set(columns.values())
        others = (entry for entry in self.entries if entry not in taken and entry.name)
        return [entry for entry in others if entry.value is None or self.reading.number(entry.value, entry.line)]

    def unknown(self, entry: Entry) -> InputError:
        error = self.reading.no_variable(entry.name or "", entry.line)
        numbered = all(self.habits.place(self.model.variables[j].name) is not None for j in self.variables)
        if numbered != bool(_MADE_UP(entry.name or "")):
            hint = MADE_UP_HINT
            return self.reading.error(error.cause + hint, entry.line)
        return error

    def _finished(self, columns: dict[int, Entry]) -> dict[int, Entry]:
        """The placement, if it leaves nothing unexplained on either side."""
        by_name = all(entry.name for entry in self.entries)
        lacking = self.part.complete and any(
            j not in columns and not (by_name and j in self.unused) for j in self.variables
        )
        if len(columns) < len(self.entries):
            taken = set(columns.values())
            for entry in self.entries:
                if entry not in taken and (lacking or not self.spare(entry)):
                    if entry.name is None:
                        raise self.reading.other_size(len(self.entries), "variables", self.part.line)
                    raise self.unknown(entry)
        if lacking:
            raise self.reading.other_size(len(self.entries), "variables", self.part.line)
        return columns

    def _is_finished(self, columns: dict[int, Entry]) -> bool:
        try:
            self._finished(columns)
        except InputError:
            return False
        return True

    @cached_property
    def may_be_reordered(self) -> bool:
        """Whether the order may be that of an LP file: those in the objective first, and others in rows after them."""
        if groups_by_kind(self.model):
            return bool(self.unused) or 0 < len(self.model.integers) < self.reading.n
        costed = [any(self.model.variables[j].cost) for j in self.variables if j not in self.unused]
        settled = all(costed) and len(costed) == len(self.entries)
        return costed == sorted(costed, reverse=True) and not settled

    @cached_property
    def unused(self) -> set[int]:
        """The variables with neither a cost nor an entry. Some solvers pass over them when they read a file."""
        in_rows = {j for row in self.model.rows for j in row.terms}
        return {j for j in self.variables if j not in in_rows and not any(self.model.variables[j].cost)}

    def _by_order(self) -> Iterator[Placement]:
        """The solver's order is the model file's if it read that file, but not if it only wrote it as an LP file."""
        columns = dict(zip(self.variables, self.entries))
        if len(columns) == self.reading.n and self._is_finished(columns):
            yield Placement(columns, "order")
        if self.may_be_reordered and self.listing.claims_point and self.model.is_certain:
            if len(self.variables) > len(self.entries) or any(entry.value is None for entry in self.entries):
                return
            alignments: Iterable[Pairs] = [[]]
            if self.listing.rows.entries:
                alignments = islice(self.rows.in_order(lambda held, entry: True, every=True), _ALIGNMENTS)
            spare = [self.spare(entry) for entry in self.entries]
            for order in approx_order(self.listing, self.reading, alignments, spare):
                yield Placement({j: self.entries[k] for j, k in order.items()}, "search")
