"""Which plan a question is about: the user's, as written or snapped, or else the candidate."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.ranges import free_sides
from exactlp.model.rational import ZERO
from exactlp.model.uncertainty import Width
from exactlp.proofs.proof import Proof
from exactlp.robust.candidate import NoCandidate, candidate, is_nominal_candidate, nominal_answer
from exactlp.robust.feasibility import Activity
from exactlp.robust.snap import is_near_miss, snapped

if TYPE_CHECKING:
    from exactlp.formats.solutions import Solution

ASIDE = 60.0  # seconds for each figure that only adds to a verdict
ADVICE = 2.0  # seconds for what only words an explanation or a next step


def _rounding(given: Solution, model: Model) -> list[fmpq]:
    return given.rounding or [ZERO] * len(model.variables)


@dataclass(frozen=True)
class Plan:
    """A point of a model, and where it came from."""

    stated: Model  # as the user gave it
    point: list[fmpq]
    given: Solution | None = None  # None for the candidate
    snap_distance: fmpq | None = None  # the sum of the moves, if it was snapped
    snap_failed: bool = False

    @cached_property
    def model(self) -> Model:
        """The stated model, with its free sides fitted to the point."""
        return free_sides(self.stated, self.point)

    @cached_property
    def activity(self) -> Activity:
        return Activity(self.model, self.point)

    @cached_property
    def cost(self) -> fmpq:
        """The objective at the midpoints."""
        return self.stated.midpoint_cost(self.point)

    @cached_property
    def is_near_miss(self) -> bool:
        """Whether rounding could explain a failure, and snapping has not been tried."""
        if self.given is None or self.snap_distance is not None or self.snap_failed:
            return False
        return is_near_miss(self.stated, self.activity, _rounding(self.given, self.stated))


class Choice(NamedTuple):
    """The plan, or why there is none. If a limit stopped the snapping, `plan` is as written, and is not judged."""

    stated: Model
    plan: Plan | None = None
    no_candidate: NoCandidate | None = None
    undecided: str = ""  # the message of the limit that stopped the choice
    rhs: Width | None = None  # the width of `--rhs`, which tells its intervals from those of the model

    @property
    def point(self) -> list[fmpq] | None:
        return self.plan.point if self.plan else None

    @property
    def proof(self) -> Proof | None:
        """That there is no candidate."""
        return self.no_candidate.proof if self.no_candidate else None


def choose_candidate(model: Model, budget: Budget) -> Choice:
    try:
        found = candidate(model, budget)
    except LimitReached as limit:
        return Choice(model, undecided=str(limit))
    return Choice(model, no_candidate=found) if isinstance(found, NoCandidate) else Choice(model, Plan(model, found))


def choose_given(model: Model, given: Solution, snap: bool, budget: Budget) -> Choice:
    written = given.point
    assert written is not None
    try:
        moved = snapped(model, written, _rounding(given, model), budget) if snap else None
    except LimitReached as limit:
        return Choice(model, Plan(model, written, given), undecided=str(limit))
    if moved is None:
        return Choice(model, Plan(model, written, given, snap_failed=snap))
    distance = sum((abs(a - b) for a, b in zip(moved, written)), ZERO)
    return Choice(model, Plan(model, moved, given, snap_distance=distance))


def nominal_beside(choice: Choice, budget: Budget) -> Answer | None:
    """The answer of the midpoint LP, where the candidate need not be its optimum or does not exist, if time allows."""
    if choice.no_candidate is not None:
        wanted = choice.no_candidate.status == "infeasible"
    else:
        wanted = choice.plan is not None and choice.plan.given is None
    if wanted and not is_nominal_candidate(choice.stated):
        with contextlib.suppress(LimitReached):
            return nominal_answer(choice.stated, budget.part(ADVICE if choice.no_candidate else ASIDE))[0]
    return None
