"""Recover the order of the columns of a file without names.

An LP file has no list of variables. They come in the order of first mention, so a variable without a cost moves behind
all that have one. But the objective, and mostly each row, still names its variables in the solver's order or in the
reverse. Among the orders that keep this, we search for one under which the file's own figures hold:

    each value lies within its variable's bounds
    each reduced cost is c_j - Σ_i a_ij y_i, with the file's duals y
    each activity is Σ_j a_ij x_j; in a file without activities, that sum lies between the sides
    each variable is in as many rows as Gurobi's made-up name for it says

The search uses doubles, and only proposes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf

from flint import fmpq

from exactlp.formats.solutions.listing import Entry, SolverListing
from exactlp.formats.solutions.reading import Reading
from exactlp.formats.solutions.rows import Pairs
from exactlp.model.model import Model

_STEPS = 2_000_000  # pairs of a variable and a place that may be tried, in all
_CLOSE = 1e-5  # relative; the coarsest format has six digits
_HUGE = 10**300
_USES = re.compile(r".*\(([0-9]{1,9})\)")


def _approx(value: fmpq) -> float:
    return float(value) if abs(value) < _HUGE else float(_HUGE if value > 0 else -_HUGE)


def groups_by_kind(model: Model) -> bool:
    """Whether the file has the integer variables, the others, and then the unused ones, each in the solver's order."""
    return model.origin[:2] == ("OR-Tools", "mps")


def approx_order(
    listing: SolverListing, reading: Reading, alignments: Iterable[Pairs], spare: list[bool]
) -> Iterator[dict[int, int]]:
    """Maps from the variables to places in the file. A place that is `spare` may stay empty."""
    steps = _STEPS
    for pairs in alignments:
        for direction in (1, -1, 0):
            search = _Search(listing, reading, pairs, direction, min(steps, _STEPS // 4))
            yield from search.orders(spare)
            if (steps := steps - search.steps) <= 0:
                return


class _Search:
    """Fills the file's places from first to last. `direction` is how rows list their variables; 0 is any order."""

    def __init__(self, listing: SolverListing, reading: Reading, pairs: Pairs, direction: int, limit: int) -> None:
        def number(text: str | None, line: int) -> float | None:
            return None if text is None else _approx(reading.number(text, line))

        model, variables, self.limit = reading.model, range(reading.n), limit
        self.values = [number(entry.value, entry.line) or 0.0 for entry in listing.columns.entries]
        self.reduced = [number(entry.dual, entry.line) for entry in listing.columns.entries]
        self.bounds = {
            j: (-inf if v.lower is None else _approx(v.lower), inf if v.upper is None else _approx(v.upper))
            for j, v in enumerate(model.variables)
        }
        costs = {j: _approx(model.variables[j].cost.lo) for j in variables}
        self.uses = [_USES.fullmatch(entry.name or "") for entry in listing.columns.entries]
        self.rows: list[tuple[dict[int, float], float, float]] = []  # terms, and the limits of their sum
        self.rows_of: dict[int, list[int]] = {j: [] for j in variables}
        parts = {j: [costs[j]] for j in variables}
        chains: list[Sequence[int]] = [[j for j in variables if costs[j]]]
        if groups_by_kind(model):
            used = sorted({*chains[0], *(j for row in model.rows for j in row.terms)})
            chains, direction = [[j for j in used if (j in model.integers) == kind] for kind in (True, False)], 0
        entries = {held.rows[0]: entry for held, entry in pairs}
        for i in entries or range(reading.m):
            row, entry = model.rows[i], entries.get(i, Entry(0, None))
            terms = {j: _approx(a.lo) for j, a in row.terms.items()}
            chains.append(list(terms)[::direction] if direction else [])
            for j, a in terms.items():
                parts[j].append(-a * (number(entry.dual, entry.line) or 0.0))
                self.rows_of[j].append(len(self.rows))
            if (activity := number(entry.value, entry.line)) is not None:
                self.rows.append((terms, activity, activity))
            else:
                lower, upper = row.lower, row.upper
                self.rows.append((terms, _approx(lower.lo) if lower else -inf, _approx(upper.lo) if upper else inf))
        self.expected = {j: (sum(terms), sum(map(abs, terms))) for j, terms in parts.items() if listing.has_duals}
        self.open = [len(terms) for terms, _, _ in self.rows]
        self.after: dict[int, list[int]] = {j: [] for j in variables}
        self.waiting = dict.fromkeys(variables, 0)
        for chain in chains:
            for earlier, later in pairwise(chain):
                self.after[earlier].append(later)
                self.waiting[later] += 1
        self.ready = {j for j in variables if not self.waiting[j]}
        self.places: dict[int, int] = {}
        self.steps = len(variables) + sum(self.open)

    def orders(self, spare: list[bool]) -> Iterator[dict[int, int]]:
        chosen: list[int | None] = []
        options = [self._options(0, spare)]
        while options and self.steps < self.limit:
            if len(chosen) == len(options) and (last := chosen.pop()) is not None:
                self._lift(last)
            if not options[-1]:
                options.pop()
                continue
            chosen.append(j := options[-1].pop())
            if j is not None and not self._put(j, len(chosen) - 1):
                continue
            if len(chosen) < len(self.values):
                options.append(self._options(len(chosen), spare))
            elif len(self.places) == len(self.bounds):
                self.steps += 20 * len(self.places) + 1000  # for the exact test that follows
                yield dict(self.places)

    def _options(self, k: int, spare: list[bool]) -> list[int | None]:
        """What may stand at place k, the likeliest last. None leaves it empty."""
        self.steps += 1 + len(self.ready)
        if k == len(self.values):
            return []
        may_skip = spare[k] and len(self.values) - k > len(self.bounds) - len(self.places)
        return [*[None] * may_skip, *sorted((j for j in self.ready if self._suits(j, k)), reverse=True)]

    def _suits(self, j: int, k: int) -> bool:
        (lower, upper), value, reduced = self.bounds[j], self.values[k], self.reduced[k]
        if max(lower - value, value - upper) > _CLOSE * (1 + abs(value)):
            return False
        if (uses := self.uses[k]) and int(uses[1]) != len(self.rows_of[j]):
            return False
        if reduced is None or j not in self.expected:
            return True
        expected, size = self.expected[j]
        return abs(reduced - expected) <= _CLOSE * (1 + size)

    def _put(self, j: int, k: int) -> bool:
        """Place the variable, and say whether the rows that it completes hold."""
        self.places[j] = k
        self.ready.remove(j)
        for later in self.after[j]:
            self.waiting[later] -= 1
            if not self.waiting[later]:
                self.ready.add(later)
        for i in self.rows_of[j]:
            self.open[i] -= 1
        self.steps += len(self.rows_of[j])
        return all(self.open[i] or self._holds(*self.rows[i]) for i in self.rows_of[j])

    def _lift(self, j: int) -> None:
        del self.places[j]
        self.ready.add(j)
        for later in self.after[j]:
            self.waiting[later] += 1
            self.ready.discard(later)
        for i in self.rows_of[j]:
            self.open[i] += 1

    def _holds(self, terms: dict[int, float], lower: float, upper: float) -> bool:
        self.steps += len(terms)
        products = [a * self.values[self.places[j]] for j, a in terms.items()]
        return max(lower - sum(products), sum(products) - upper) <= _CLOSE * (1 + sum(map(abs, products)))
