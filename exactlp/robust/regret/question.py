"""How much can a point lose? First which point, then whether it is robustly feasible, then the bracket."""

from __future__ import annotations

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.uncertainty import Width
from exactlp.proofs.encoding import encode_vector
from exactlp.proofs.proof import certify
from exactlp.robust.feasibility import Standing
from exactlp.robust.regret.bracket import Ends, bracket
from exactlp.robust.snap import is_near_miss
from exactlp.robust.verify import Inquiry
from exactlp.robust.witness import infeasibility_witness


def measure_regret(inquiry: Inquiry, snap: bool, precision: Width, budget: Budget) -> Ends | None:
    """Fills in the inquiry. There are no ends without a robustly feasible point, or if nothing was proved in time."""
    ends = None
    try:
        inquiry.choose_point(snap, budget)
        if inquiry.point is None:
            return None
        model = inquiry.model
        inquiry.standing = standing = Standing(model, inquiry.point)
        if standing.violations:
            inquiry.witness = infeasibility_witness(standing)
            claim = {"kind": "not-robust", "reason": "feasibility", "point": encode_vector(model, inquiry.point)}
            inquiry.proof = certify(model, claim, inquiry.witness.evidence(model), budget)
        else:
            ends, inquiry.undecided = bracket(standing, precision, budget)
            inquiry.proof = ends.proof if ends else None
        if inquiry.given is not None and not snap:
            inquiry.near_miss = is_near_miss(inquiry.stated, standing, inquiry.rounding)
    except LimitReached as limit:
        inquiry.undecided = str(limit)
    return ends
