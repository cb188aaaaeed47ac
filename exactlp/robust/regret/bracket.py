"""A checked bracket on the regret of one point."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model, Point
from exactlp.model.rational import ONE
from exactlp.model.uncertainty import Width
from exactlp.proofs.encoding import Json, encode_number, encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.feasibility import Activity
from exactlp.robust.regret.scenario import Scenario, along, best_in_hindsight
from exactlp.robust.regret.search import RegretSearch
from exactlp.robust.witness import Witness
from exactlp.search.anytime import prove_in_time


class Ends(NamedTuple):
    """What the checker has confirmed."""

    scenario: Scenario  # its loss is the lower end, and None if the regret has no limit
    upper: fmpq | None
    proof: Proof


def allowed(precision: Width, lower: fmpq) -> fmpq:
    """The greatest upper end that meets the precision. A plain number bounds the width absolutely too."""
    return lower + precision.amount * (lower if precision.relative else min(lower, ONE))


def _certified(model: Model, point: Point, scenario: Scenario, upper: fmpq | None, boxes: Json, budget: Budget) -> Ends:
    lower = "infinite" if scenario.loss is None else str(scenario.loss)
    claim = {"kind": "regret", "point": encode_vector(model, point), "lower": lower, "upper": encode_number(upper)}
    return Ends(scenario, upper, certify(model, claim, {"lower": scenario.evidence(model), "upper": boxes}, budget))


def loss_of(model: Model, point: Point, witness: Witness, budget: Budget) -> Ends:
    """What the point loses under the data of a counterexample to its optimality, as a lower end alone."""
    scenario = best_in_hindsight(
        model, point, along(model, point, witness, budget), budget.part(budget.remaining() / 2)
    )
    return _certified(model, point, scenario, None, None, budget)


def bracket(activity: Activity, precision: Width, budget: Budget) -> tuple[Ends | None, str]:
    """The ends for a robustly feasible point, and the limit that stopped them short of the precision, or ""."""
    search = RegretSearch(activity, partial(allowed, precision), budget)
    ends: Ends | None = None

    def certify_ends() -> None:
        nonlocal ends
        if ends is None or ends.scenario is not search.scenario or ends.upper != search.upper:
            boxes = None if search.upper is None else search.boxes()
            ends = _certified(activity.model, activity.point, search.scenario, search.upper, boxes, budget)

    stopped = prove_in_time(search, certify_ends, budget)
    if ends is None:
        return None, stopped
    lower = ends.scenario.loss
    precise = lower is None or (ends.upper is not None and ends.upper <= allowed(precision, lower))
    return ends, "" if precise else stopped
