"""Is a point robustly optimal? Feasibility first, then optimality, then the checker."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.formats.solutions import Solution
from exactlp.model.model import Model
from exactlp.model.ranges import free_sides
from exactlp.model.rational import ZERO
from exactlp.proofs.encoding import encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.candidate import NoCandidate, candidate
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.enclosure import Arithmetic, DualBox
from exactlp.robust.cone.methods import Method, Optimality
from exactlp.robust.cone.steps import Proved
from exactlp.robust.feasibility import Standing
from exactlp.robust.snap import is_near_miss, snapped
from exactlp.robust.witness import Witness, improvement_witness, infeasibility_witness


@dataclass
class Inquiry:
    """What is known about one point. It is filled in as the work goes, so that a limit loses nothing."""

    model: Model
    given: Solution | None = None
    point: list[fmpq] | None = None
    snap_distance: fmpq | None = None
    no_candidate: str = ""
    pairs: int | None = None  # known once the point is robustly feasible
    method: str | None = None
    proved: Proved | None = None
    witness: Witness | None = None
    box: DualBox | None = None
    proof: Proof | None = None  # there is a verdict only once this is set
    undecided: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def rounding(self) -> list[fmpq]:
        return (self.given and self.given.rounding) or [ZERO] * len(self.model.variables)

    def choose_point(self, snap: bool, budget: Budget) -> None:
        """Take the given point or the candidate, and fit free sides to it."""
        model = self.model
        uncertain_rows = [row for row in model.rows if not all(entry.certain for entry in row.terms.values())]
        if not uncertain_rows and all(variable.cost.certain for variable in model.variables):
            self.notes.append("No cost or matrix entry is uncertain: give intervals, or use --cost or --matrix.")
        if self.given is None or self.given.point is None:
            found = candidate(model, budget)
            if isinstance(found, NoCandidate):
                self.no_candidate, self.proof = found
                if model.free_rhs is None and any(
                    row.is_equation and row.lower and row.lower.certain for row in uncertain_rows
                ):
                    self.notes.append("An equation with uncertain entries needs some slack: use --rhs.")
                return
            self.point = found
        else:
            self.point = written = self.given.point
            if snap and (moved := snapped(self.model, written, self.rounding, budget)) is not None:
                self.point, self.snap_distance = moved, sum((abs(a - b) for a, b in zip(moved, written)), ZERO)
            elif snap:
                self.notes.append("No robustly feasible point has the same active bounds, so it is judged as written.")
        self.model = free_sides(self.model, self.point)


def _judge(inquiry: Inquiry, standing: Standing, method: Method, arithmetic: Arithmetic, budget: Budget) -> None:
    model = inquiry.model
    if standing.violations:
        inquiry.method, inquiry.witness = "feasibility", infeasibility_witness(standing)
        if (others := len(standing.violations) - 1) > 0:
            inquiry.notes.append(f"{others} more side(s) can be violated.")
        return
    for i in standing.beyond_proposition_3[:5]:
        inquiry.notes.append(
            f"Proposition 3 does not cover row {model.rows[i].name}: one side is active for some realisations only, "
            "and none leaves both inactive. Counting that side as inactive is still exact."
        )
    cone = Cone(model, standing.active)
    inquiry.pairs = cone.pairs
    optimality = Optimality(cone, budget, arithmetic)
    try:
        outcome = optimality.decide(method)
    finally:
        inquiry.box = optimality.enclosed.box if optimality.enclosed else None
    if outcome is None:
        obstacle = f" ({optimality.enclosed.obstacle})" if optimality.enclosed and optimality.enclosed.obstacle else ""
        inquiry.undecided = f"the {method} is inconclusive{obstacle}. That says nothing against the point"
    elif isinstance(outcome, Proved):
        inquiry.method, inquiry.proved = outcome.method, outcome
    else:
        inquiry.method = outcome.method
        inquiry.witness = improvement_witness(model, cone.direction(outcome.d), standing, budget)


def verify_point(inquiry: Inquiry, snap: bool, method: Method, arithmetic: Arithmetic, budget: Budget) -> None:
    stated = inquiry.model
    try:
        inquiry.choose_point(snap, budget)
        if inquiry.point is None:
            return
        model, standing = inquiry.model, Standing(inquiry.model, inquiry.point)
        _judge(inquiry, standing, method, arithmetic, budget)
        point = encode_vector(model, inquiry.point)
        if inquiry.proved is not None:
            inquiry.proof = certify(model, {"kind": "robust", "point": point}, inquiry.proved.steps, budget)
        elif inquiry.witness is not None:
            claim = {"kind": "not-robust", "reason": inquiry.witness.reason, "point": point}
            inquiry.proof = certify(model, claim, inquiry.witness.evidence(model), budget)
            if inquiry.given is not None and not snap and is_near_miss(stated, standing, inquiry.rounding):
                inquiry.notes.append("This is a near miss that rounding may explain: try --snap.")
    except LimitReached as limit:
        inquiry.undecided = f"{limit}{limit.known}"
