"""The proof of a claim about all plans. With parameters it is found in the separated model."""

from __future__ import annotations

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.model import Model
from exactlp.model.separation import Separated
from exactlp.proofs.encoding import Json
from exactlp.proofs.proof import Proof, certify


def certify_all_plans(model: Model, claim: Json, evidence: Json, budget: Budget) -> Proof:
    """The proof states the user's model, from which the checker derives the separated one again."""
    if isinstance(model, Separated):
        if model.split_rows:
            raise LimitReached("no proof about all plans covers a parameter that moves a row's two ends differently")
        model = model.stated
    return certify(model, claim, evidence, budget)
