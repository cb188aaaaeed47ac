"""The point to test when the user gives none: the candidate of sections 2.2 and 4.4 of the paper."""

from __future__ import annotations

from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.solve import Answer, solve_model
from exactlp.model.model import Model
from exactlp.model.separation import separated
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.all_plans import certify_all_plans
from exactlp.robust.region import Region
from exactlp.robust.witness import improvement_witness


class NoCandidate(NamedTuple):
    """`status` is that of the midpoint LP under `--rhs free`, and otherwise that of the robustly feasible region."""

    status: Literal["infeasible", "unbounded"]
    proof: Proof
    conflict: tuple[int, ...] = ()  # rows that no point meets together for all data, where these are known


def is_nominal_candidate(model: Model) -> bool:
    """Whether the model's candidate is sure to be an optimum of the midpoint LP."""
    if model.free_rhs is not None:
        return True
    if any(parameter.matrix or parameter.lower or parameter.upper for parameter in model.parameters):
        return False
    return all(entry.certain for row in model.rows for entry in (*row.terms.values(), row.lower, row.upper) if entry)


def nominal_answer(model: Model, budget: Budget) -> tuple[Answer, Proof]:
    """The checked answer of the LP that has all data, the sides too, at their midpoints."""
    middle = model.midpoint()
    answer = solve_model(middle, budget)
    return answer, certify(middle, *answer.statement(middle), budget)


def candidate(model: Model, budget: Budget) -> list[fmpq] | NoCandidate:
    """The robustly feasible point of best midpoint cost; under `--rhs free`, the midpoint optimum."""
    budget.report("finding the candidate")
    if model.free_rhs is not None:
        middle = model.midpoint()
        answer = solve_model(middle, budget)
        if answer.status != "optimal":
            return NoCandidate(answer.status, certify(middle, *answer.statement(middle), budget))
        assert answer.point is not None
        return answer.point
    stated, model = model, separated(model) if model.parameters else model
    best = Region(model).best((), budget)
    if best.status == "optimal":
        return best.point[: len(stated.variables)]
    if best.status == "infeasible":
        conflict = tuple(dict.fromkeys(side.position for side in best.met if side.kind == "row"))
        conflict = tuple(i for i in conflict if i < len(stated.rows))
        witnesses, step = [], {"empty": best.weights(model)}
    else:
        conflict = ()
        witnesses, step = [improvement_witness(model, best.point, None, budget).evidence(model)], {"witness": "0"}
    evidence = {"robust": [], "witnesses": witnesses, "search": [step]}
    return NoCandidate(
        best.status, certify_all_plans(model, {"kind": "faces", "faces": []}, evidence, budget), conflict
    )
