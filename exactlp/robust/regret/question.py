"""How much can a plan lose? First whether it is robustly feasible, then the bracket."""

from __future__ import annotations

from typing import NamedTuple

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.uncertainty import Width
from exactlp.proofs.proof import Proof
from exactlp.robust.choice import Choice
from exactlp.robust.regret.bracket import Ends, bracket
from exactlp.robust.verify import certified
from exactlp.robust.witness import Witness, infeasibility_witness


class Regret(NamedTuple):
    """`proof` is of the ends, or of the witness, or else that there is no candidate."""

    proof: Proof | None = None
    ends: Ends | None = None
    witness: Witness | None = None  # that the plan is not robustly feasible
    undecided: str = ""  # the message of the limit that stopped the work short of the precision


def measure_regret(choice: Choice, precision: Width, budget: Budget) -> Regret:
    plan = choice.plan
    if plan is None or choice.undecided:
        return Regret(choice.proof, undecided=choice.undecided)
    try:
        if plan.activity.violations:
            witness = infeasibility_witness(plan.activity)
            return Regret(certified(plan.activity, witness, budget), witness=witness)
        ends, undecided = bracket(plan.activity, precision, budget)
    except LimitReached as limit:
        return Regret(undecided=str(limit))
    return Regret(ends.proof if ends else None, ends, undecided=undecided)
