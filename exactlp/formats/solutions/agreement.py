"""Whether a solver's own figures follow from its point in the model as we read it.

A solver computes its activities and its objective from its point, so they agree with it even when the point is a bad
one. If they do not, the solver held another model, and a verdict on the point would answer the wrong question.
Nothing here decides a verdict: agreement only lets the audit go ahead.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.solutions.listing import Entry, SolverListing
from exactlp.formats.solutions.reading import Reading
from exactlp.formats.solutions.solution import FREE
from exactlp.model.interval import Interval
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO, excerpt, readable
from exactlp.model.vectors import inner

NOISE = fmpq(1, 10**6)  # of a line's size, at least 1: what a solver's own tolerances may leave between its figures
_RESIDUAL = fmpq(1, 10**14)  # of the largest coefficient times the largest value: what a stable linear solve leaves
_INTERIOR = fmpq(1, 10**7)  # of the largest activity: by how much an interior point may miss its own slacks
_IGNORED = fmpq(1, 10**9)  # solvers drop coefficients up to this size, and an audit is there to expose that
_WITHOUT_CONSTANT = (("COIN-OR", "lp"), ("SoPlex", "lp"), ("SoPlex", "mps"))  # files that lose the objective's constant


class Objective(NamedTuple):
    """How the solver's objective stands to the model's: ours = sign · theirs + shift."""

    sign: int = 1
    shift: fmpq | None = ZERO  # None where the model file has lost the constant


class Figures:
    """What follows from one point."""

    def __init__(self, listing: SolverListing, reading: Reading, point: list[fmpq], rounding: list[fmpq]) -> None:
        self.listing, self.reading, self.model = listing, reading, reading.model
        self.point, self.rounding = point, rounding
        self.written = self.model.origin.rounding  # of the model's own numbers
        self.checked = listing.claims_point and not self.model.parameters

    @cached_property
    def activities(self) -> list[Interval]:
        return row_ranges(self.model, self.point)

    @cached_property
    def _largest(self) -> fmpq:
        return max(map(abs, self.point), default=ZERO)

    @cached_property
    def _largest_activity(self) -> fmpq:
        return max((abs(activity.lo) for activity in self.activities), default=ZERO)

    def printing(self, terms: Mapping[int, Interval]) -> fmpq:
        return inner((abs(a.mid) for a in terms.values()), (self.rounding[j] for j in terms))

    def near(self, theirs: fmpq, rounding: fmpq, ours: Interval, terms: Mapping[int, Interval]) -> bool:
        excess = max(ours.lo - theirs, theirs - ours.hi) - rounding
        if excess <= NOISE:
            return True
        sizes = [(abs(a.mid), abs(a.mid * self.point[j])) for j, a in terms.items()]
        excess -= self.printing(terms) + sum((product for a, product in sizes if a <= _IGNORED), ZERO)
        excess -= self.written.of_sum(terms, self.point) if self.written else ZERO
        excess -= _RESIDUAL * self._largest * max((a for a, _ in sizes), default=ZERO)
        return excess <= NOISE * max(ONE, abs(theirs), *(product for _, product in sizes))

    def _of_number(self, value: fmpq | None) -> fmpq:
        return self.written.error(value) if self.written and value else ZERO

    def _of_sides(self, i: int) -> fmpq:
        return self.written.of_sides(self.model.rows[i].lower, self.model.rows[i].upper) if self.written else ZERO

    def row_fits(self, i: int, sides: Sequence[fmpq], entry: Entry) -> bool:
        """Whether the entry's activity, or its slack to one of these sides, is that of the row."""
        text = entry.slack if entry.value is None else entry.value
        if not self.checked or text is None:
            return True
        number, rounding = self.reading.number(text, entry.line), self.listing.precision.rounding(text)
        if entry.value is not None:
            meant = [number]
        elif not sides or not self.model.is_certain:
            return True
        else:  # the slack of a ranged row may be counted from either side, in either direction
            meant = [side - number for side in sides] + [side + number for side in sides if len(sides) > 1]
            rounding += _RESIDUAL * abs(number) + self._of_sides(i)
        if entry.status in (None, FREE):
            rounding += _INTERIOR * self._largest_activity
        return any(self.near(value, rounding, self.activities[i], self.model.rows[i].terms) for value in meant)

    def row_error(self, i: int, entry: Entry) -> InputError:
        what, text = ("slack", entry.slack) if entry.value is None else ("activity", entry.value)
        return self.disagree(
            f"this one gives row {excerpt(self.model.rows[i].name)} the {what} {text}, but in the model its point "
            f"gives the activity {readable(self.activities[i].mid)}",
            "The solver held other data for that row: the model was changed since, or written with fewer digits, "
            "or the solver reads the file in another way (see --dialect)",
            entry.line,
        )

    def within_bounds(self, j: int) -> bool:
        variable, value = self.model.variables[j], self.point[j]
        allowed = self.rounding[j] + NOISE * max(ONE, abs(value))
        bounds = [(sign, bound) for sign, bound in ((-1, variable.lower), (1, variable.upper)) if bound is not None]
        beyond = [(excess, bound) for sign, bound in bounds if (excess := sign * (value - bound) - allowed) > 0]
        return all(excess <= self._of_number(bound) for excess, bound in beyond)

    def within_sides(self, i: int) -> bool:
        row, activity = self.model.rows[i], self.activities[i]
        missed = [row.lower.lo] if row.lower and row.lower.lo > activity.hi else []
        missed += [row.upper.hi] if row.upper and row.upper.hi < activity.lo else []
        return all(self.near(side, self._of_sides(i), activity, row.terms) for side in missed)

    def is_tight(self, i: int) -> bool:
        row = self.model.rows[i]
        sides = (side.mid for side in (row.lower, row.upper) if side)
        return any(self.near(side, self._of_sides(i), self.activities[i], row.terms) for side in sides)

    def disagree(self, what: str, cause: str, line: int | None) -> InputError:
        if self.listing.status == "unknown":
            cause = "The solver stopped without an answer, and its figures may be left over from different steps"
        return self.reading.error(f"the files disagree: {what}. {cause}", line)

    @cached_property
    def _costs(self) -> dict[int, Interval]:
        return {j: variable.cost for j, variable in enumerate(self.model.variables) if any(variable.cost)}

    @cached_property
    def _value(self) -> Interval:
        value = self.model.midpoint_cost(self.point)
        uncertain = [j for j, cost in self._costs.items() if not cost.certain]
        spread = inner((self._costs[j].radius for j in uncertain), (abs(self.point[j]) for j in uncertain))
        return Interval(value - spread, value + spread)

    def _objective_fits(self, way: Objective) -> bool:
        if not self.checked or self.listing.objective is None or way.shift is None:
            return True
        line, text = self.listing.objective
        rounding = (self.listing.objective_precision or self.listing.precision).rounding(text)
        rounding += self._of_number(self.model.constant)
        return self.near(way.sign * self.reading.number(text, line) + way.shift, rounding, self._value, self._costs)

    def _other_cost(self, columns: Mapping[int, Entry], sign: int) -> int | None:
        """A variable whose cost, where the file repeats it, is not the model's."""
        for j, entry in columns.items():
            if entry.cost is not None and self.checked:
                theirs, (lo, hi) = sign * self.reading.number(entry.cost, entry.line), self.model.variables[j].cost
                if max(lo - theirs, theirs - hi) > 10 * NOISE * max(ONE, abs(theirs)):  # COIN writes 5 decimals
                    return j
        return None

    def objective(self, columns: Mapping[int, Entry], maximized: bool | None) -> Objective | InputError:
        """The first way that fits, among those in which this solver is known to write its objective.

        `maximized` is what the solver seems to have done. It tells the ways apart where the value is zero or missing.
        """
        habits, constant = self.listing.habits, self.model.constant
        same = [Objective(), *([Objective(1, constant)] if habits.drops_constant else [])]
        same += [Objective(1, 2 * constant)] if habits.negates_constant and self.model.origin.format == "mps" else []
        negated = [Objective(-1), Objective(-1, 2 * constant)] if habits.negates else []
        ways = negated + same if maximized == (not self.model.maximize) else same + negated
        if self.model.origin[:2] in _WITHOUT_CONSTANT and habits.negates and not constant:
            ways += [way._replace(shift=None) for way in ways]
        for way in ways:
            if self._objective_fits(way) and self._other_cost(columns, way.sign) is None:
                return way
        if (j := self._other_cost(columns, 1)) is None:
            return self.objective_error()
        variable = self.model.variables[j]
        return self.disagree(
            f"this one gives {excerpt(variable.name)} the cost {columns[j].cost}, "
            f"but the model gives it {readable(variable.cost.mid)}",
            "The model was changed since it was solved",
            columns[j].line,
        )

    def objective_error(self) -> InputError:
        assert self.listing.objective is not None
        (line, text), constant = self.listing.objective, self.model.constant
        if any(self._objective_fits(Objective(-1, shift)) for shift in (ZERO, 2 * constant)):
            cause = "The solver's costs were the negatives of these, as when a maximisation is written to be minimised"
        elif constant and self._objective_fits(Objective(1, 2 * constant)):
            cause = "The solver took the objective's constant with the other sign, as GLPK does in MPS (see --dialect)"
        elif constant and self._objective_fits(Objective(1, constant)):
            cause = "The solver left out the objective's constant"
        else:
            cause = (
                "The solver held other costs, or a constant that the model file lacks, "
                "or the file is incomplete or was edited"
            )
        what = f"this one gives the objective {text}, but in the model its point gives {readable(self._value.mid)}"
        return self.disagree(what, cause, line)

    def sense_error(self, maximized: bool, evidence: str, line: int | None) -> InputError:
        theirs, ours = ("maximised", "minimises") if maximized else ("minimised", "maximises")
        lost = "An MPS file often loses the sense" if maximized else "Some solvers ignore OBJSENSE in an MPS file"
        cause = f"{lost}: to judge the answer as the solver meant it, give --sense {theirs[:3]}"
        return self.disagree(f"{evidence} the solver {theirs}, but the model {ours}", cause, line)
