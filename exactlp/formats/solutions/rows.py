"""Which rows of the model a solver's rows are.

Names decide where they can. But solvers make up names for rows without one, and the two files need not have the same
rows: writers split ranged rows, drop free and empty ones, and some list the objective as a row. All keep the order.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.solutions.agreement import NOISE
from exactlp.formats.solutions.halves import HALVES, joined_rows
from exactlp.formats.solutions.listing import Entry, SolverListing
from exactlp.formats.solutions.reading import Reading, by_key
from exactlp.formats.solutions.solution import BASIC, FREE

_MADE_UP = re.compile(r"(?:[cCrR]|cons|HiGHS_R|r[._])[0-9]+(?:[^0-9].{0,11})?|.*#[0-9]+").fullmatch
MADE_UP_HINT = "; if the solver made up names for one of the files, avoid spaces in names, and write MPS"
_STEPS = 100_000  # beyond ten for each row, before the search for an alignment gives up


class HeldRow(NamedTuple):
    """One row as the solver held it."""

    name: str
    rows: tuple[int, ...]  # two where the model file split it


Pairs = list[tuple[HeldRow, Entry]]
Fits = Callable[[HeldRow, Entry], bool]


class Rows:
    def __init__(self, listing: SolverListing, reading: Reading) -> None:
        self.listing, self.reading, self.model = listing, reading, reading.model
        self.entries, self.key = listing.rows.entries, listing.habits.key
        single = [HeldRow(row.name, (i,)) for i, row in enumerate(self.model.rows)]
        joined = [HeldRow(*held) for held in joined_rows(self.model)] if self.entries else single
        self.views = [single] if len(joined) == len(single) else [single, joined]

    def place(self, fits: Fits) -> Pairs:
        """A pairing in which everything fits, or else the likeliest one."""
        named = self._by_name
        if not isinstance(named, InputError) and all(fits(*pair) for pair in named):
            return named
        if (pairs := next(self.in_order(fits), None)) is not None:
            return pairs
        if not isinstance(named, InputError):
            return named
        if (pairs := next(self.in_order(lambda held, entry: True), None)) is not None:
            return pairs
        raise named

    def in_order(self, fits: Fits, *, every: bool = False) -> Iterator[Pairs]:
        for view in self.views:
            if self.listing.rows.complete:
                yield from self._alignments(view, fits, every)
            elif all(entry.position is not None and entry.position < len(view) for entry in self.entries):
                pairs = [(view[entry.position or 0], entry) for entry in self.entries]
                if all(self._may_be(*pair) and fits(*pair) for pair in pairs):
                    yield pairs

    def _optional(self, held: HeldRow) -> bool:
        """Whether a solver may have dropped the row when it read the model."""
        row = self.model.rows[held.rows[0]]
        return not row.terms or row.lower is row.upper is None

    def _spare(self, entry: Entry) -> bool:
        """Whether the entry may be a row that the model file lacks: one that plays no part in the answer."""
        if entry.dual is not None and abs(self.reading.number(entry.dual, entry.line)) > NOISE:
            return False
        return entry.status in (BASIC, FREE, None) or (
            entry.value is not None and not self.reading.number(entry.value, entry.line)
        )

    def _may_be(self, held: HeldRow, entry: Entry) -> bool:
        if entry.name is None or self.key(entry.name) == self.key(held.name) or _MADE_UP(held.name):
            return True
        made_unique = held.name.startswith(entry.name) and re.fullmatch(r"\W*_*[0-9]+\W*", held.name[len(entry.name) :])
        return bool(made_unique) or (bool(_MADE_UP(entry.name)) and self._names.get(self.key(entry.name)) is None)

    @cached_property
    def _names(self) -> dict[str, HeldRow]:
        return by_key(((held.name, held) for held in self.views[-1]), self.key)

    @cached_property
    def _by_name(self) -> Pairs | InputError:
        errors = []
        for view in reversed(self.views):  # one half often has the name of the whole
            try:
                return self._named(view)
            except InputError as error:
                errors.append(error)
        return errors[0]

    def _named(self, view: list[HeldRow]) -> Pairs:
        part, reading = self.listing.rows, self.reading
        exact = {held.name: held for held in view} | {name: view[i] for name, i in self._aliases(view)}
        keyed = by_key(((held.name, held) for held in view), self.key)
        pairs, unknown = [], []
        lines: dict[HeldRow, int] = {}
        for entry in self.entries:
            if entry.name is None:
                raise reading.other_size(len(self.entries), "rows", part.line)
            held = exact.get(entry.name) or keyed.get(self.key(entry.name))
            if held is not None:
                if held in lines:
                    raise reading.twice(entry.name, entry.line, lines[held])
                lines[held] = entry.line
            elif (held := self._half(entry.name, exact) or self._unlabelled(entry.name, view)) is None:
                unknown.append(entry)
                continue
            pairs.append((held, entry))
        found = {held for held, _ in pairs}
        lacking = part.complete and any(held not in found and not self._optional(held) for held in view)
        for entry in unknown:
            if lacking or not self._spare(entry) or (not part.complete and entry.position is not None):
                error = reading.no_row(entry.name or "", entry.line)
                made_up = all(_MADE_UP(held.name) for held in view) != bool(_MADE_UP(entry.name or ""))
                raise reading.error(error.cause + MADE_UP_HINT * made_up, entry.line)
        if lacking:
            raise reading.other_size(len(self.entries), "rows", part.line)
        return pairs

    def _aliases(self, view: list[HeldRow]) -> list[tuple[str, int]]:
        """Other spellings of names with spaces."""
        places = {held.rows[0]: k for k, held in enumerate(view) if " " in held.name}
        return [(name, places[i]) for name, i in self.reading.rows.items() if i in places]

    def _half(self, name: str, exact: dict[str, HeldRow]) -> HeldRow | None:
        """The ranged row of which the solver read a half, from a file that we read as one row."""
        for ending in filter(None, (ending for pair in HALVES for ending in pair)):
            if name.endswith(ending) and (held := exact.get(name.removesuffix(ending))):
                row = self.model.rows[held.rows[0]]
                if row.lower and row.upper and not row.is_equation:
                    return held
        return None

    def _unlabelled(self, name: str, view: list[HeldRow]) -> HeldRow | None:
        """In a list with neither all rows nor their places, only the number in a made-up name tells the row."""
        match = re.fullmatch(r"(c|C|cons|R|r|HiGHS_R)([0-9]{1,9})", name)
        if match is None or self.listing.rows.complete or self.entries[0].position is not None:
            return None
        if view is not self.views[0]:  # a solver makes up names as it reads a file, with its rows as they stand there
            return None
        k = int(match[2]) - (self.listing.habits.first_row if match[1] != "c" else 1)
        return view[k] if 0 <= k < len(view) and _MADE_UP(view[k].name) else None

    def _alignments(self, view: Sequence[HeldRow], fits: Fits, every: bool) -> Iterator[Pairs]:
        """Pair both lists in order, passing over optional rows and spare entries. Depth first, pairs preferred."""
        entries, needed = self.entries, [0] * (len(view) + 1)
        for u in reversed(range(len(view))):
            needed[u] = needed[u + 1] + (not self._optional(view[u]))
        chosen: Pairs = []
        stack, seen = [(0, 0, 0, False)], set()  # the next row and entry, the pairs so far, whether the last is new
        for _ in range(_STEPS + 10 * len(entries)):
            if not stack:
                return
            u, e, count, paired = stack.pop()
            chosen[count - paired :] = [(view[u - 1], entries[e - 1])] if paired else []
            if needed[u] > len(entries) - e or (u, e) in seen:
                continue
            if not every:
                seen.add((u, e))
            if (u, e) == (len(view), len(entries)):
                yield list(chosen)
            if u < len(view) and self._optional(view[u]):
                stack.append((u + 1, e, count, False))
            if e < len(entries) and len(entries) - e > needed[u] and self._spare(entries[e]):
                stack.append((u, e + 1, count, False))
            if u < len(view) and e < len(entries) and self._may_be(view[u], entries[e]):  # noqa: SIM102
                if fits(view[u], entries[e]):
                    stack.append((u + 1, e + 1, count + 1, True))
