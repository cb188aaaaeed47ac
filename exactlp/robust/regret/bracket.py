"""A bracket on the regret of a robustly feasible point, which is proved whenever the time runs out."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.model import Model, Point
from exactlp.model.rational import ONE, ZERO, readable_down, readable_up
from exactlp.model.uncertainty import Width
from exactlp.proofs.encoding import Json, encode_number, encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.feasibility import Standing
from exactlp.robust.regret.scenario import Scenario, along, best_in_hindsight
from exactlp.robust.regret.search import Search
from exactlp.robust.witness import Witness

_LARGEST_PROOF = 8_000_000  # short numbers; they take about a gigabyte while they are written and checked


class Ends(NamedTuple):
    """What the checker has confirmed."""

    scenario: Scenario  # its loss is the lower end
    upper: fmpq | None
    proof: Proof


def certified(model: Model, point: Point, scenario: Scenario, upper: fmpq | None, boxes: Json, budget: Budget) -> Ends:
    lower = "infinite" if scenario.loss is None else str(scenario.loss)
    claim = {"kind": "regret", "point": encode_vector(model, point), "lower": lower, "upper": encode_number(upper)}
    return Ends(scenario, upper, certify(model, claim, {"lower": scenario.evidence(model), "upper": boxes}, budget))


def loss_of(model: Model, point: Point, witness: Witness, budget: Budget) -> Ends:
    """What the point loses under the data of a counterexample to its optimality, as a lower end alone."""
    scenario = best_in_hindsight(model, point, along(model, point, witness), budget.part(budget.remaining() / 2))
    return certified(model, point, scenario, None, None, budget)


class Clock:
    """Decides when to check a growing proof, so that the last check ends before the time limit."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self._started = budget, time.monotonic()
        self._seconds, self._size = 0.0, 0  # of the last check
        self._due = math.inf

    def _needs(self, size: int) -> float:
        if not self._size:
            return min(self._budget.remaining() / 4, time.monotonic() - self._started) + 0.02
        return 1.3 * self._seconds * max(1, size / self._size) + 0.05 + 0.01 * (time.monotonic() - self._started)

    def working(self, size: int) -> Budget:
        """The budget for more work on a proof of this size."""
        return self._budget.until(self._budget.deadline - self._needs(size))

    def is_due(self, size: int) -> bool:
        """Checks on the way show what the next will take, and keep a result if that takes longer."""
        if self._budget.deadline == math.inf or self._budget.remaining() < 3 * self._needs(size):
            return False
        return not self._size or size > 3 * self._size

    @contextlib.contextmanager
    def checking(self, size: int) -> Iterator[None]:
        started = time.monotonic()
        yield
        self._seconds, self._size = time.monotonic() - started, size


class Bracket:
    """`model` has its free sides fitted to the point. `ends` is None until something is proved."""

    def __init__(self, standing: Standing, precision: Width, budget: Budget) -> None:
        self._model, self._point, self._precision, self._budget = standing.model, standing.point, precision, budget
        self._search = Search(standing, precision, budget)
        self._clock = Clock(budget)
        self.ends: Ends | None = None

    @property
    def decided(self) -> bool:
        if self.ends is None or (lower := self.ends.scenario.loss) is None:
            return self.ends is not None
        return self.ends.upper is not None and self.ends.upper <= self._search.allowed(lower)

    def _certify(self) -> None:
        search = self._search
        upper = search.upper
        if self.ends is None or (self.ends.scenario, self.ends.upper) != (search.scenario, upper):
            with self._clock.checking(search.size):
                boxes = None if upper is None else search.boxes()
                self.ends = certified(self._model, self._point, search.scenario, upper, boxes, self._budget)

    def narrow(self) -> str:
        """Returns "" at the wanted precision, and otherwise the limit that stopped it."""
        search, clock, stopped = self._search, self._clock, ""
        try:
            with contextlib.closing(search.run(lambda: clock.working(search.size))) as steps:
                for _ in steps:
                    if search.size > _LARGEST_PROOF:
                        raise LimitReached("the proof outgrew its size limit")
                    if search.upper is not None and clock.is_due(search.size):
                        self._certify()
        except LimitReached as limit:
            stopped = str(limit)
        try:
            self._certify()
        except LimitReached as limit:
            stopped = stopped or str(limit)
        return "" if self.decided else stopped
