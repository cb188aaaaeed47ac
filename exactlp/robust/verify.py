"""Is a point robustly optimal? Feasibility first, then optimality, then the checker."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.formats.solutions import Solution
from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.ranges import free_sides
from exactlp.model.rational import ZERO
from exactlp.proofs.encoding import encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.candidate import NoCandidate, candidate, nominal_answer
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.enclosure import Arithmetic, DualBox
from exactlp.robust.cone.methods import Method, Optimality
from exactlp.robust.cone.steps import Proved
from exactlp.robust.feasibility import Standing
from exactlp.robust.parametric.optimality import ParametricOptimality
from exactlp.robust.snap import is_near_miss, snapped
from exactlp.robust.witness import Witness, improvement_witness, infeasibility_witness

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario

_ASIDE = 60.0  # seconds for each figure that only adds to a verdict


@dataclass
class Inquiry:
    """What is known about one point. It is filled in as the work goes, so that a limit loses nothing."""

    model: Model  # once there is a point, with its free sides fitted to that
    given: Solution | None = None
    stated: Model = field(init=False)  # the model as the user gave it
    undecided: str = ""  # the message of the limit that stopped the work

    # Which point is judged
    point: list[fmpq] | None = None
    snap_distance: fmpq | None = None
    snap_failed: bool = False
    no_candidate: NoCandidate | None = None
    nominal: Answer | None = None  # of the midpoint LP, where the candidate may differ from its optimum

    # How it fares
    standing: Standing | None = None
    pairs: int | None = None  # known once the point is robustly feasible
    method: str | None = None  # the one that decided
    inconclusive: bool = False  # the sufficient condition that was asked for does not hold
    obstacle: str = ""  # why it could not be tested
    box: DualBox | None = None
    proved: Proved | None = None
    witness: Witness | None = None
    loss: Scenario | None = None  # a checked rival under the data of the witness
    near_miss: bool = False  # rounding could explain the failure
    proof: Proof | None = None  # there is a verdict only once this is set

    def __post_init__(self) -> None:
        self.stated = self.model

    @property
    def rounding(self) -> list[fmpq]:
        return (self.given and self.given.rounding) or [ZERO] * len(self.model.variables)

    def choose_point(self, snap: bool, budget: Budget) -> None:
        """Take the given point or the candidate, and fit free sides to it."""
        if self.given is None or self.given.point is None:
            found = candidate(self.model, budget)
            if isinstance(found, NoCandidate):
                self.no_candidate, self.proof = found, found.proof
                return
            self.point = found
        else:
            self.point = written = self.given.point
            if snap and (moved := snapped(self.model, written, self.rounding, budget)) is not None:
                self.point, self.snap_distance = moved, sum((abs(a - b) for a, b in zip(moved, written)), ZERO)
            else:
                self.snap_failed = snap
        self.model = free_sides(self.model, self.point)

    def measure_loss(self, budget: Budget) -> None:
        """Find what the point loses under its counterexample. The proof of that is checked, and not kept."""
        if self.proof and self.point is not None and self.witness and self.witness.violation is None:
            from exactlp.robust.regret.bracket import loss_of

            with contextlib.suppress(LimitReached):
                self.loss = loss_of(self.model, self.point, self.witness, budget.part(_ASIDE)).scenario

    def compare_with_nominal(self, budget: Budget) -> None:
        """Solve the midpoint LP, if the candidate need not be its optimum. Do this last: it may be cut short."""
        if self.given is None and self.point is not None and not is_nominal_candidate(self.stated):
            with contextlib.suppress(LimitReached):
                self.nominal, _ = nominal_answer(self.stated, budget.part(_ASIDE))


def is_nominal_candidate(model: Model) -> bool:
    """Whether the model's candidate is sure to be an optimum of the midpoint LP."""
    if model.free_rhs is not None:
        return True
    if any(parameter.matrix or parameter.lower or parameter.upper for parameter in model.parameters):
        return False
    return all(entry.certain for row in model.rows for entry in (*row.terms.values(), row.lower, row.upper) if entry)


def _judge_with_parameters(
    inquiry: Inquiry, standing: Standing, method: Method, arithmetic: Arithmetic, budget: Budget
) -> None:
    inquiry.pairs = Cone(inquiry.model, standing.active).pairs
    optimality = ParametricOptimality(inquiry.model, standing.point, budget, arithmetic)
    outcome = optimality.decide(method)
    if outcome is None:
        inquiry.inconclusive = True
    elif isinstance(outcome, Proved):
        inquiry.method, inquiry.proved = outcome.method, outcome
    else:
        inquiry.method, inquiry.witness = optimality.refuted_by, outcome


def _judge(inquiry: Inquiry, standing: Standing, method: Method, arithmetic: Arithmetic, budget: Budget) -> None:
    model = inquiry.model
    if standing.violations:
        inquiry.method, inquiry.witness = "feasibility", infeasibility_witness(standing)
        return
    if model.parameters:
        _judge_with_parameters(inquiry, standing, method, arithmetic, budget)
        return
    cone = Cone(model, standing.active)
    inquiry.pairs = cone.pairs
    optimality = Optimality(cone, budget, arithmetic)
    try:
        outcome = optimality.decide(method)
    finally:
        inquiry.box = optimality.enclosed.box if optimality.enclosed else None
    if outcome is None:
        inquiry.inconclusive = True
        inquiry.obstacle = optimality.enclosed.obstacle if optimality.enclosed else ""
    elif isinstance(outcome, Proved):
        inquiry.method, inquiry.proved = outcome.method, outcome
    else:
        inquiry.method = outcome.method
        inquiry.witness = improvement_witness(model, cone.direction(outcome.d), standing, budget)


def verify_point(inquiry: Inquiry, snap: bool, method: Method, arithmetic: Arithmetic, budget: Budget) -> None:
    try:
        inquiry.choose_point(snap, budget)
        if inquiry.point is None:
            return
        model = inquiry.model
        inquiry.standing = standing = Standing(model, inquiry.point)
        _judge(inquiry, standing, method, arithmetic, budget)
        point = encode_vector(model, inquiry.point)
        if inquiry.proved is not None:
            inquiry.proof = certify(model, {"kind": "robust", "point": point}, inquiry.proved.steps, budget)
        elif inquiry.witness is not None:
            claim = {"kind": "not-robust", "reason": inquiry.witness.reason, "point": point}
            inquiry.proof = certify(model, claim, inquiry.witness.evidence(model), budget)
            if inquiry.given is not None and not snap:
                inquiry.near_miss = is_near_miss(inquiry.stated, standing, inquiry.rounding)
    except LimitReached as limit:
        inquiry.undecided = f"{limit}{limit.known}"
