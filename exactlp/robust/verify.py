"""Is a plan robustly optimal? Feasibility first, then optimality, then the checker."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.proofs.encoding import encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.choice import ASIDE, Choice, Plan
from exactlp.robust.cone.cone import Proved
from exactlp.robust.cone.enclosure import ArithmeticName, Enclosed
from exactlp.robust.cone.methods import Method
from exactlp.robust.feasibility import Activity
from exactlp.robust.optimality import optimality_of
from exactlp.robust.witness import Witness, infeasibility_witness

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario


class Decision(NamedTuple):
    """What the methods made of a plan. Without evidence and without a limit, the method asked for is inconclusive."""

    evidence: Proved | Witness | None = None
    enclosed: Enclosed | None = None  # if the enclosure was tried
    undecided: str = ""  # the message of the limit that stopped the work

    @property
    def method(self) -> str | None:
        """The one that found the evidence."""
        return None if self.evidence is None else self.evidence.method


class Verdict(NamedTuple):
    """A decision, and the checked proof of it. The decision has evidence only if there is a proof."""

    decision: Decision
    proof: Proof | None = None  # without evidence, it shows that there is no candidate

    @property
    def witness(self) -> Witness | None:
        return self.decision.evidence if isinstance(self.decision.evidence, Witness) else None


def _stopped(limit: LimitReached, enclosed: Enclosed | None = None) -> Decision:
    return Decision(enclosed=enclosed, undecided=f"{limit}{limit.known}")


def _decide(plan: Plan, method: Method, arithmetic: ArithmeticName, budget: Budget) -> Decision:
    if plan.activity.violations:
        return Decision(replace(infeasibility_witness(plan.activity), method="feasibility"))
    optimality = optimality_of(plan.activity, budget, arithmetic)
    try:
        evidence = optimality.decide(method)
    except LimitReached as limit:
        return _stopped(limit, optimality.enclosed)
    return Decision(evidence, optimality.enclosed)


def certified(activity: Activity, evidence: Proved | Witness, budget: Budget) -> Proof:
    model, point = activity.model, encode_vector(activity.model, activity.point)
    if isinstance(evidence, Proved):
        return certify(model, {"kind": "robust", "point": point}, evidence.steps, budget)
    claim = {"kind": "not-robust", "reason": evidence.reason, "point": point}
    return certify(model, claim, evidence.evidence(model), budget)


def verify_plan(choice: Choice, method: Method, arithmetic: ArithmeticName, budget: Budget) -> Verdict:
    if choice.plan is None or choice.undecided:
        return Verdict(Decision(undecided=choice.undecided), choice.proof)
    decision = _decide(choice.plan, method, arithmetic, budget)
    if decision.evidence is None:
        return Verdict(decision)
    try:
        return Verdict(decision, certified(choice.plan.activity, decision.evidence, budget))
    except LimitReached as limit:
        return Verdict(_stopped(limit, decision.enclosed))


def loss_under(plan: Plan | None, witness: Witness | None, budget: Budget) -> Scenario | None:
    """The best rival under a counterexample to optimality, if time allows. Its proof is checked, and not kept."""
    if plan is not None and witness is not None and witness.violation is None:
        from exactlp.robust.regret.bracket import loss_of

        with contextlib.suppress(LimitReached):
            return loss_of(plan.model, plan.point, witness, budget.part(ASIDE)).scenario
    return None
