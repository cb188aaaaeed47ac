"""The search for both ends of the regret. This module only chooses what to do next, cheapest first."""

from __future__ import annotations

import contextlib
import copy
from collections.abc import Callable, Generator
from functools import partial

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.interval import Interval
from exactlp.model.rational import ZERO, readable_down, readable_up, round_down
from exactlp.model.separation import rows_moved
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.methods import Optimality
from exactlp.robust.cone.steps import Proved
from exactlp.robust.feasibility import Standing
from exactlp.robust.regret.anytime import Working
from exactlp.robust.regret.part import Part
from exactlp.robust.regret.relaxation import Move
from exactlp.robust.regret.scenario import Scenario, along
from exactlp.robust.regret.values import scenarios
from exactlp.robust.regret.writing import from_cone
from exactlp.robust.witness import improvement_witness

SMALL_ENTRIES = 400  # a problem of so few gets its exact value, ...
_SMALL_VISITS = 60  # ... unless that takes more visits, or a division
_MOST_PARTS = 4_000
_NARROWEST = fmpq(1, 2**30)  # of a parameter's range


class Search:
    """`scenario` attains the lower end, and `boxes` proves the upper one. Neither has been checked.

    The search ends once the upper end is at most `allowed` of the lower one.
    """

    def __init__(self, standing: Standing, allowed: Callable[[fmpq], fmpq], budget: Budget) -> None:
        self._standing, self._allowed, self._budget = standing, allowed, budget
        self._model, self._point = standing.model, standing.point
        self._entries = len(self._point) + sum(len(row.terms) for row in self._model.rows)
        self.scenario = Scenario(self._point, parameters=tuple(within.mid for within in self._model.box))
        self._robust: list[Json] | None = None  # the boxes that prove a regret of 0
        self._whole: Part | None = None
        self._cutoff = ZERO  # it never falls, as steps rely on it
        self._parts = 1
        self._cases = 0
        self._status = ""
        self.size = 1 + 3 * self._entries  # of the proof, in short numbers

    @property
    def upper(self) -> fmpq | None:
        if self._robust is not None:
            return ZERO
        if self._whole is None or self._whole.upper is None or self.scenario.loss is None:
            return None
        return max(self._whole.upper, self.scenario.loss)

    def boxes(self) -> list[Json]:
        if self._robust is not None:
            return self._robust
        assert self._whole is not None
        return self._whole.boxes()

    def _aim(self) -> tuple[fmpq, fmpq]:
        """The lower end, and the cutoff: the gain up to which a case needs no more work."""
        lower, whole = self.scenario.loss or ZERO, self._whole
        if self._entries <= SMALL_ENTRIES and whole and not whole.parts and whole.tree.visits < _SMALL_VISITS:
            return lower, lower
        goal = self._allowed(lower)
        self._cutoff = max(self._cutoff, lower, min(goal, round_down(goal, 6), key=fmpq.height_bits))
        return lower, self._cutoff

    def _aim_in(self, part: Part) -> tuple[fmpq, fmpq]:
        lower, cutoff = self._aim()
        return max(lower, (part.beyond and part.beyond.gain) or ZERO), max(cutoff, part.enough)

    def _finished(self) -> bool:
        return self.scenario.loss is None or ((upper := self.upper) is not None and upper <= self._aim()[1])

    def run(self, working: Working) -> Generator[bool, None, None]:
        """Pauses wherever the ends may have moved, and says whether there is an upper one."""
        budget = working()
        with contextlib.suppress(LimitReached):
            self._try_as_cone(budget.part(budget.remaining() / 4), quick=True)
        if self._finished():
            return
        self._report()
        working = partial(self._showing_the_ends, working)
        self._whole = whole = Part(self._standing, self._budget)
        works: dict[Part, Generator[Move | None, None, None]] = {}
        cone_is_due = True
        try:
            while not self._finished():
                if cone_is_due and whole.searched and not self.scenario.loss:
                    cone_is_due = False  # its methods are better at proving that there is nothing to gain
                    self._try_as_cone(working(), quick=False)
                    continue
                if (part := whole.weakest()) not in works:
                    works[part] = part.work(partial(self._aim_in, part), working)
                self._advance(part, works[part], working)
                if part.parts:
                    works.pop(part).close()
                self._report()
                yield self.upper is not None
        finally:
            for work in works.values():
                work.close()

    def _showing_the_ends(self, working: Working) -> Budget:
        """The bracket says more than the name of the step that is running."""
        budget = copy.copy(working())
        budget.progress = lambda _: self._budget.report(self._status)
        return budget

    def _try_as_cone(self, budget: Budget, *, quick: bool) -> None:
        model = self._model
        if model.parameters:
            from exactlp.robust.parametric.optimality import ParametricOptimality

            in_boxes = ParametricOptimality(model, self._point, budget)
            if isinstance(found := in_boxes.quick() if quick else in_boxes.complete(), Proved):
                self._robust = found.steps
            elif found is not None:
                self._offer(along(model, self._point, found, self._budget))
            return
        cone = Cone(model, self._standing.active)
        optimality = Optimality(cone, budget)
        if isinstance(outcome := optimality.quick() if quick else optimality.complete(), Proved):
            self._robust = [{"ties": [], "steps": from_cone(outcome.steps)}]
        elif outcome is not None:
            witness = improvement_witness(model, cone.direction(outcome.d), self._standing, budget)
            self._offer(along(model, self._point, witness, self._budget))

    def _offer(self, scenario: Scenario) -> None:
        if scenario.beats(self.scenario):
            self.scenario = scenario

    def _advance(self, part: Part, work: Generator[Move | None, None, None], working: Working) -> None:
        size, cases = part.tree.size, part.tree.cases
        move = next(work)
        part.update()
        self.size, self._cases = self.size + part.tree.size - size, self._cases + part.tree.cases - cases
        if move is not None:
            for scenario in scenarios(self._model, self._point, move, part.box, self._aim()[0], working()):
                self._offer(scenario)
            lower, cutoff = self._aim()
            if self.scenario.loss is not None and (move.gain is None or move.gain > cutoff):
                part.exceeded_by(move, lower)
        if part.beyond is not None and part.is_spent(self._aim()[1]):
            self._divide(part, part.beyond)

    def _divide(self, part: Part, move: Move) -> None:
        """In the middle of the widest range among the parameters whose copies can disagree at the move."""
        model, box = self._model, part.box
        used = [
            sum(bool(sum((value * move.values[j] for j, value in v.items()), ZERO)) for _, v in terms)
            for terms in part.tied.terms
        ]
        shares = {k: box[k].radius / p.range.radius for k, p in enumerate(model.parameters) if not box[k].certain}
        shares = {k: share for k, share in shares.items() if share > _NARROWEST and rows_moved(model.parameters[k])}
        if not shares or self._parts >= _MOST_PARTS:
            raise LimitReached("dividing the parameters' ranges did not settle it")
        k = max(shares, key=lambda k: shares[k] * (16 if used[k] > 1 else 1))
        halves = Interval(box[k].lo, box[k].mid), Interval(box[k].mid, box[k].hi)
        standings = [Standing(model.within((*box[:k], half, *box[k + 1 :])), self._point) for half in halves]
        part.parts = tuple(Part(standing, self._budget, part) for standing in standings)
        part.division = {"divide": model.parameters[k].name, "at": str(box[k].mid)}
        part.tree.explorer.release()
        self._parts += 1
        self.size += 3 * self._entries

    def _report(self) -> None:
        lower, upper = readable_down(self.scenario.loss or ZERO, 5), self.upper
        ends = f"at least {lower}" if upper is None else f"between {lower} and {readable_up(upper, 5)}"
        cases = self._cases + self._parts
        self._status = f"the regret is {ends}" + f", {cases:,} cases" * (cases > 1)
        self._budget.report(self._status)
