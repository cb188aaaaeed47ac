"""From a solver's listing to a solution of the model: try each way to match them, and keep the one that agrees."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.solutions.agreement import NOISE, Figures, Objective
from exactlp.formats.solutions.columns import Columns, Placement
from exactlp.formats.solutions.listing import Entry, SolverListing
from exactlp.formats.solutions.reading import Reading
from exactlp.formats.solutions.rows import HeldRow, Rows
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, NO_OPTIMUM, Solution
from exactlp.model.model import Row, Variable
from exactlp.model.rational import ZERO, excerpt
from exactlp.model.vectors import add_multiple

_OTHER_ORDER = (
    "The file has no names of the model's, and its columns are probably in another order: "
    "write the model as MPS, or a solution with names"
)


def assemble(listing: SolverListing, reading: Reading) -> Solution:
    rows = Rows(listing, reading)
    columns = Columns(listing, reading, rows)
    best = None
    for placement in columns.placements():
        match = _Match(columns, placement)
        if best is None or match.flaws < best.flaws:
            best = match
        if (best.by == "name" and best.error is None) or not any(best.flaws):
            break
    assert best is not None
    assumed: list[tuple[str, int | None]] = []
    unconfirmed = best.error if not best.pairs and best.by != "number" else None
    if best.by != "name" and (error := best.row_error or unconfirmed):
        # The values may belong to other variables, which spoils them for every use.
        cause = error.cause if best.by == "number" else f"{error.cause.partition('. ')[0]}. {_OTHER_ORDER}"
        if reading.model.is_certain:
            raise reading.error(cause, error.line)
        assumed.append((cause, error.line))
    if best.by == "search":
        cause = "the file has no names, and not the model's order; its columns were matched by its figures"
        assumed.append((cause, None))
    doubt = None
    if best.way.shift is None:
        doubt, writer = best.figures.objective_error(), reading.model.origin.writer
        cause = f"{writer} writes no constant of the objective, and this value seems to have one; it is passed over"
        assumed.append((cause, doubt.line))
    elif best.way != Objective() and listing.objective is not None and listing.claims_point:
        how = "with the opposite sign" if best.way.sign < 0 else "without its constant"
        if best.way == Objective(1, 2 * reading.model.constant):
            how = "with its constant negated"
        assumed.append((f"the solver had the objective {how}; it is judged as in the model", listing.objective.number))
    if strays := columns.strays(best.columns):
        doubt = columns.unknown(strays[0])
        assumed.append((f"{excerpt(strays[0].name or '')} is not in the model, and is taken as unused", doubt.line))
    elif best.by in ("order", "search") and not best.pairs and columns.may_be_reordered and any(best.flaws):
        doubt = reading.error(f"the point does not fit the model. {_OTHER_ORDER}", listing.columns.line)
    return replace(best.solution(), doubt=doubt, assumed=tuple(assumed))


def assemble_maybe_cut(listing: SolverListing, reading: Reading) -> Solution:
    """For a file that may leave out zeros and has no end mark. Only its figures show that nothing else is missing."""
    solution, entries = assemble(listing, reading), listing.columns.entries
    if solution.disagreement and len(entries) < reading.n:
        cause = f"{solution.disagreement.cause}. It lists {len(entries)} of {reading.n} variables: is it cut short?"
        raise reading.error(cause, solution.disagreement.line)
    return solution


def _is_ranged(row: Row) -> bool:
    return row.lower is not None and row.upper is not None and not row.is_equation


def _clamped(value: fmpq, variable: Variable) -> fmpq:
    value = value if variable.lower is None else max(value, variable.lower)
    return value if variable.upper is None else min(value, variable.upper)


class _Match:
    """The file under one placement of its columns."""

    def __init__(self, matcher: Columns, placement: Placement) -> None:
        self.listing, self.reading, self.model = matcher.listing, matcher.reading, matcher.model
        self.columns, self.by = placement
        precision = self.listing.precision
        point, rounding = [ZERO] * self.reading.n, [precision.dropped] * self.reading.n
        for j, entry in self.columns.items():
            if entry.value is not None:
                point[j], rounding[j] = self.reading.number(entry.value, entry.line), precision.rounding(entry.value)
        for j in matcher.unused - self.columns.keys() if self.listing.claims_point else ():
            point[j] = _clamped(ZERO, self.model.variables[j])  # any value in bounds will do
        self.figures = Figures(self.listing, self.reading, point, rounding)
        self.pairs = matcher.rows.place(self._suits) if self.listing.rows.entries or self.listing.rows.complete else []
        misfits = (self.figures.row_error(pair[0].rows[0], pair[1]) for pair in self.pairs if not self._fits(*pair))
        self.row_error = next(misfits, None)
        way = self.figures.objective(self.columns, self._maximized)
        self.way = Objective() if isinstance(way, InputError) else way
        self.error = self.row_error or (way if isinstance(way, InputError) else None)

    @cached_property
    def flaws(self) -> tuple[bool, ...]:
        """What speaks against this placement, the gravest first."""
        bounded = not self.figures.checked or all(map(self.figures.within_bounds, self.columns))
        if bounded and self.figures.checked and not self.pairs and self.by != "name":
            bounded = all(map(self.figures.within_sides, range(self.reading.m)))
        return self.row_error is not None, self.error is not None, not bounded, self.way.shift is None

    def _sides(self, held: HeldRow) -> tuple[fmpq | None, fmpq | None]:
        """The lower and the upper side of the row as the solver held it."""
        rows = [self.model.rows[i] for i in held.rows]
        lower = next((row.lower.lo for row in rows if row.lower), None)
        upper = next((row.upper.hi for row in rows if row.upper), None)
        return lower, upper

    def _fits(self, held: HeldRow, entry: Entry) -> bool:
        sides = [] if entry.slack is None else [side for side in set(self._sides(held)) if side is not None]
        return self.figures.row_fits(held.rows[0], sides, entry)

    def _suits(self, held: HeldRow, entry: Entry) -> bool:
        """Where a row has nothing but a dual, only that tells which it is: one that is not zero needs a tight row."""
        if entry.name or entry.value or entry.slack or not entry.dual or not self.figures.checked:
            return self._fits(held, entry)
        if abs(self.reading.number(entry.dual, entry.line)) <= NOISE:
            return True
        return any(self.figures.is_tight(i) for i in held.rows)

    @cached_property
    def _maximized(self) -> bool | None:
        """What the file says, or else what all its duals suggest: at a minimum, those of lower sides are positive."""
        if self.listing.sense is not None:
            return self.listing.sense.text == "max"
        if not self.figures.checked or self.model.integers or self.listing.status not in ("optimal", None):
            return None
        places = [
            (entry, self.figures.point[j], (self.model.variables[j].lower, self.model.variables[j].upper))
            for j, entry in self.columns.items()
            if entry.dual is not None
        ]
        places += [(e, self.figures.activities[u.rows[0]].mid, self._sides(u)) for u, e in self.pairs if e.dual]
        votes = set()
        for entry, value, (lower, upper) in places:
            if lower != upper and abs(dual := self.reading.number(entry.dual or "", entry.line)) > 10 * NOISE:
                at_lower = upper is None or (lower is not None and 2 * value < lower + upper)
                votes.add((dual > 0) != at_lower)
        if not votes and self.listing.habits.negates and self._duals_price_negated_costs():
            return not self.model.maximize
        return votes.pop() if len(votes) == 1 else None

    def _duals_price_negated_costs(self) -> bool:
        """The solver's costs are its reduced costs plus Aᵀy. Are they far nearer to the negatives of ours?"""
        costs = {j: self.reading.number(entry.dual or "0", entry.line) for j, entry in self.columns.items()}
        for held, entry in self.pairs:
            line = {j: a.mid for j, a in self.model.rows[held.rows[0]].terms.items()}
            add_multiple(costs, self.reading.number(entry.dual or "0", entry.line), line)
        both = [(costs.get(j, ZERO), variable.cost.mid) for j, variable in enumerate(self.model.variables)]
        return 1000 * sum(abs(theirs + ours) for theirs, ours in both) < sum(abs(ours) for _, ours in both)

    def _by_row(self, sign: int, lower_sign: int) -> tuple[list[fmpq], list[fmpq]]:
        """The rows' duals times `sign`. Of two halves, the lower one gets a dual that has `lower_sign`."""
        precision = self.listing.precision
        duals, rounding = [ZERO] * self.reading.m, [precision.dropped] * self.reading.m
        for held, entry in self.pairs:
            if entry.dual is not None:
                dual = sign * self.reading.number(entry.dual, entry.line)
                i = self._half(held, dual * lower_sign > 0)
                duals[i] += dual
                rounding[i] = max(rounding[i], precision.rounding(entry.dual))
        return duals, rounding

    def _half(self, held: HeldRow, lower: bool) -> int:
        return next((i for i in held.rows if (self.model.rows[i].lower is not None) == lower), held.rows[0])

    def _statuses(self) -> list[int] | None:
        n, listing = self.reading.n, self.listing
        if not listing.is_basis and not (listing.columns.complete and (listing.rows.complete or not self.reading.m)):
            return None
        statuses = [AT_LOWER] * n + [BASIC] * self.reading.m
        for j, entry in self.columns.items():
            if entry.status is None:
                return None
            statuses[j] = entry.status
        for held, entry in self.pairs:
            if entry.status is None:
                return None
            if entry.status != BASIC:
                statuses[n + self._half(held, entry.status != AT_UPPER)] = entry.status
        return statuses

    def _basis(self) -> list[int] | None:
        """Where only one side is finite, that is where a nonbasic entry stands, whatever the file calls it."""
        if (statuses := self._statuses()) is None:
            return None
        basis = []
        entries: list[Variable | Row] = [*self.model.variables, *self.model.rows]
        for status, entry in zip(statuses, entries):
            if status == BASIC:
                basis.append(BASIC)
            elif entry.lower is None and entry.upper is None:
                basis.append(FREE)
            elif status == FREE and self.listing.superbasics:
                return None  # it stands between its bounds: this is no vertex
            elif entry.lower is None:
                basis.append(AT_UPPER)
            else:
                basis.append(AT_UPPER if status == AT_UPPER and entry.upper not in (None, entry.lower) else AT_LOWER)
        if (basic := basis.count(BASIC)) == self.reading.m:
            return basis
        if self.listing.has_point or self.listing.status is not None:
            return None
        raise self.reading.error(
            f"the basis has {basic} basic entries, but the model has {self.reading.m} rows and needs as many"
        )

    def _sense(self) -> tuple[InputError | None, InputError | None]:
        """The errors for a sense that the file states to be another, and for one that may be another."""
        listing, figures = self.listing, self.figures
        expected = self.model.maximize == (self.way.sign > 0)
        if listing.status == "infeasible" or (self._maximized == expected and self.way.sign > 0):
            return None, None
        if listing.sense is not None:
            return figures.sense_error(not expected, "this one says that", listing.sense.number), None
        # COIN's writers, which name the objective OBJROW, state no sense in MPS, and may not negate the costs either.
        if self._maximized is not None or (self.model.objective_name == "OBJROW" and not self.model.maximize):
            return None, figures.sense_error(not self.model.maximize, "this answer is right only if", None)
        return None, None

    def solution(self) -> Solution:
        listing, (sign, shift) = self.listing, self.way
        objective, objective_rounding = None, ZERO
        if listing.objective is not None and shift is not None and listing.status not in NO_OPTIMUM:
            objective = sign * self.reading.number(listing.objective.text, listing.objective.number) + shift
            objective_rounding = (listing.objective_precision or listing.precision).rounding(listing.objective.text)
        point, rounding = (self.figures.point, self.figures.rounding) if listing.has_point else (None, None)
        duals = dual_rounding = None
        if listing.has_duals and listing.claims_point and not self.model.integers:
            duals, dual_rounding = self._by_row(sign, -1 if self.model.maximize else 1)
        multipliers, multiplier_rounding = (
            self._by_row(listing.multiplier_sign, 1) if listing.multiplier_sign else (None, None)
        )
        stated, suspected = self._sense()
        unsure = (held.rows[0] for held, entry in self.pairs if entry.name in listing.unsure_sides)
        return Solution(
            listing.source,
            listing.status,
            objective,
            objective_rounding,
            point,
            rounding,
            self._basis(),
            tuple(sorted(i for i in unsure if _is_ranged(self.model.rows[i]))),
            duals,
            dual_rounding,
            multipliers=multipliers,
            multiplier_rounding=multiplier_rounding,
            disagreement=self.error or stated,
            other_sense=suspected,
        )
