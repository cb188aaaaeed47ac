"""The sentences and tables of an audit."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from flint import fmpq

from exactlp.audits.certificates import Flaw, Judgement
from exactlp.audits.findings import Findings
from exactlp.audits.integers import IntegerFindings
from exactlp.audits.judge import Audit
from exactlp.audits.tolerance import PRINTING_CAP, Error, gravest
from exactlp.errors import LimitReached
from exactlp.model.model import Model
from exactlp.model.rational import ZERO, approx_text, readable, readable_down, readable_up
from exactlp.model.sides import SideOf
from exactlp.results.display import Block, Table, brief, counted, exactly, label, quoted
from exactlp.results.shares import percent_scale

_SHOWN_ERRORS = 3  # of each kind
_OBSTACLES = {
    None: "",
    "singular": "the file's basis is singular, so it defines no point to judge",
    "digits": "the answer has too few digits to tell whether it is right",
    "integers": "the answer has no point, and the relaxation does not settle its claim about the integer model",
}
_BASES = {
    "optimal": "The basis is exactly optimal.",
    "not-dual-feasible": "The basis is not optimal: its point is feasible, but a reduced cost has the wrong sign.",
    "not-primal-feasible": "The basis is not optimal: its exact point violates a row or bound.",
    "singular": "The basis is not optimal: it is singular in exact arithmetic.",
}
_GRADES = {
    "exact": "exactly right",
    "within-tolerance": "right within the tolerance",
    "undecided": "printed with too few digits to judge",
    "wrong": "wrong",
}


def why_undecided(audit: Audit) -> str:
    origin = audit.model.origin
    if audit.obstacle == "rounded" and origin.rounding is not None:
        keeps = f"it keeps {origin.rounding}"
        return f"{origin.writer} wrote the model with too few digits to judge the answer ({keeps})"
    return str(audit.obstacle) if isinstance(audit.obstacle, LimitReached) else _OBSTACLES[audit.obstacle]


def relaxation_note(integers: int) -> str:
    if not integers:
        return ""
    return (
        f"It was judged against the relaxation, which lets {counted(integers, 'integer variable')} be fractional. "
        "An integer optimum can be wrong there: audit it without --relax."
    )


def _side(model: Model, side: SideOf, name: Callable[[str], str]) -> str:
    end = "upper" if side.sign > 0 else "lower"
    return f"{end} {'side of row' if side.kind == 'row' else 'bound of'} {name(side.name(model))}"


def is_narrowly_refuted(errors: Iterable[Error], tolerance: fmpq) -> bool:
    """Of a point of an infeasible model: whether the tolerance would have allowed all of its errors."""
    return gravest(error.grade(tolerance) for error in errors) == "within-tolerance"


def _refuted(audit: Audit, found: Findings) -> str:
    """The headline where the claimed status is false."""
    source, status = found.solution.source, found.truth.status
    what = "model" if audit.model.integers else "LP"
    if status == "infeasible" and is_narrowly_refuted(found.errors, found.tolerance):
        most = sum((error.amount for error in found.violations.values()), ZERO)
        least = audit.infeasibility
        size = f"no more than {readable_up(most, 3)}" if least is None else f"only {brief(least)}"
        if audit.model.integers:  # neither the size nor the errors take in integrality
            meets = f"the {source} meets every row and bound within the tolerance"
            return f"Wrong: even the relaxation is infeasible, though by {size}, and {meets}."
        return f"Wrong: the LP is infeasible, though by {size}, and every error of the {source} is tolerable."
    if audit.model.integers and status != "infeasible":
        return f"Wrong: the {source} is refuted."
    truth = "has an optimum" if status == "optimal" else f"is {status}"
    return f"Wrong: the {source} is refuted, since the {what} {truth}."


def _which_of_the_two(audit: Audit, found: Findings) -> str:
    """The headline where "infeasible or unbounded" is right."""
    says, status = f'the status of the {found.solution.source} means only "infeasible or unbounded"', found.truth.status
    if audit.model.integers and status == "unbounded":
        return f"Exact: {says}, which is right. The relaxation is unbounded, and that leaves open which is true."
    return f"Exact: the {'model' if audit.model.integers else 'LP'} is {status}; {says}."


def _headline(audit: Audit, found: Findings) -> str:
    source, tolerance = found.solution.source, readable(found.tolerance)
    if audit.proof is None:
        return f"Undecided: {why_undecided(audit)}."
    if not found.status_right:
        return _refuted(audit, found)
    if found.stated == "infeasible-or-unbounded":
        return _which_of_the_two(audit, found)
    if found.verdict == "exact":
        return f"Exact: the {source} is right to the last digit."
    if isinstance(found, IntegerFindings) and found.verdict == "within-tolerance" and found.leaks:
        return f"Within tolerance: the {source} is right to {tolerance}, but its objective rests on that tolerance."
    if found.verdict == "within-tolerance":
        return f"Within tolerance: the {source} is not exact, but right to {tolerance}."
    if isinstance(found, IntegerFindings) and found.verdict == "feasible":
        how = f"to within {tolerance}" if found.violations or found.fractionality else "exactly"
        rest = ", but its objective rests on that tolerance" if found.leaks else ". It is not shown to be optimal"
        return f"Feasible: the {source} meets the rows, bounds and integrality {how}{rest}."
    return f"Wrong: the {source} misses the tolerance of {tolerance}."


def _status(audit: Audit, found: Findings) -> str:
    truth, says = found.truth.status, found.stated.replace("-", " ")
    if found.stated == "infeasible-or-unbounded" and found.status_right and audit.proof:
        return ""
    if not audit.model.integers:
        if found.solution.status != found.stated:
            return f"It claims no optimum, and is judged as one. The LP is {truth}."
        return f"It says {says}, " + ("which is right." if found.status_right else f"but the LP is {truth}.")
    if truth == "infeasible":
        return f"It {'has a point' if found.point else f'says {says}'}. Even the relaxation is infeasible."
    if isinstance(found, IntegerFindings):
        return ""
    has = "is unbounded" if truth == "unbounded" else "has an optimum"
    return f"It says {says}. The relaxation {has}."


def _values(audit: Audit, found: Findings) -> Table:
    values = [("relaxation's optimum" if audit.model.integers else "true optimum", found.truth.objective)]
    if isinstance(found, IntegerFindings) and audit.proof:
        values.append(("best completion", found.completion.objective))
    values += [("at the point", found.value), ("claimed", found.claimed)]
    return Table((label(found.model.objective_name), "value"), [(w, exactly(v)) for w, v in values if v is not None], 0)


def _error_row(audit: Audit, found: Findings, what: str, error: Error) -> tuple[str, ...]:
    grade = error.grade(found.tolerance)
    too_large = "the model's digits" if audit.obstacle == "rounded" else "TOO LARGE"
    cause = {"wrong": too_large, "undecided": "NEEDS MORE DIGITS"}.get(grade)
    cause = cause or ("printed digits" if error.amount <= error.printing else "within tolerance")
    return what, approx_text(error.amount, 3), approx_text(error.relative, 3), cause


def _errors(audit: Audit, found: Findings) -> Table:
    worst = [
        (_side(found.model, s, label), e) for kind in ("row", "variable") for s, e in found.worst(kind)[:_SHOWN_ERRORS]
    ]
    if found.gap and any(error is found.gap for error in found.errors):
        worst.append(("objective at the point", found.gap))
    if audit.obstacle == "digits" and found.objective_digits:
        worst.append(("claimed objective", found.objective_digits))
    elif audit.obstacle != "integers" and found.misstatement and found.misstatement.amount:
        worst.append(("claimed objective", found.misstatement))
    rows = [_error_row(audit, found, *item) for item in worst]
    for j, distance in found.fractions[:_SHOWN_ERRORS] if isinstance(found, IntegerFindings) else ():
        cause = "TOO LARGE" if distance > found.tolerance else "within tolerance"
        rows.append((f"integrality of {label(found.model.variables[j].name)}", approx_text(distance, 3), "", cause))
    return Table(("worst errors", "off by", "relative", ""), [*rows], 0)


def _bound(found: IntegerFindings) -> str:
    bound, name = found.truth.objective, quoted(found.model.objective_name)
    if bound is None:
        return "The relaxation is unbounded, so it gives no bound." if found.truth.status == "unbounded" else ""
    limit = f"above {readable_up(bound)}" if found.model.maximize else f"below {readable_down(bound)}"
    said = f"No integer point has {name} {limit}"
    if found.verdict != "feasible" or found.gap is None or found.value is None:
        return said + "."
    scale, without = percent_scale(found.model, found.value)
    of = f" of {name}{without}" if without else ""
    share = f" ({readable_up(scale * found.gap.amount, 3)}%{of})" if scale else ""
    return f"{said}, so none beats this one by more than {readable_up(found.gap.amount)}{share}."


def _completion(found: IntegerFindings) -> str:
    best, value = found.completion, found.value
    fixed = "With each integer variable at its nearest whole value" if found.fractionality else "With these integers"
    if found.truth.status == "infeasible" or value is None:
        return ""
    if best.status == "unbounded":
        return f"{fixed}, the objective improves without limit: the model is unbounded."
    if best.objective is None:
        return f"{fixed}, no point meets every row and bound exactly."
    difference = abs(best.objective - value)
    if found.leaks:
        return f"{fixed}, the best point is worse than this one by {readable(difference)}."
    if found.objective_error(difference, best.objective - found.model.constant).grade(found.tolerance) == "wrong":
        return f"{fixed}, the other variables can do better by {readable(difference)}, so the point is not optimal."
    if found.truth.status == "unbounded":
        return "The best completion is an integer point, so the model itself is unbounded."
    return ""


def _flaw(model: Model, flaw: Flaw, farkas: bool) -> str:
    kind, side, amount = flaw.kind, flaw.side, approx_text(flaw.amount, 3)
    if kind == "status":
        return "the LP's true status allows no such thing"
    if side is None:
        return "the weighted rows contradict nothing" if farkas else "it does not improve the objective"
    if kind == "blocked":
        return f"it runs into the {_side(model, side, quoted)}"
    price = f"{'weight' if farkas else 'dual'} of row" if side.kind == "row" else "reduced cost of"
    if kind == "sign":
        return f"the {price} {quoted(side.name(model))} has the wrong sign, by {amount}"
    end = f"{'upper' if side.sign > 0 else 'lower'} {'side' if side.kind == 'row' else 'bound'}"
    return f"the {price} {quoted(side.name(model))} is {amount} in size, though its {end} need not bind"


def _certificate(model: Model, subject: str, judgement: Judgement | None, farkas: bool = False) -> list[str]:
    if judgement is None:
        return []
    why = f": {_flaw(model, judgement.flaw, farkas)}" if judgement.flaw and judgement.grade == "wrong" else ""
    return [f"{subject} {_GRADES[judgement.grade]}{why}."]


def _outside_the_proof(audit: Audit, found: Findings) -> list[Block]:
    farkas = found.solution.ray is None
    lines = [_BASES[audit.basis]] if audit.basis else []
    lines += _certificate(audit.model, "The duals are", audit.duals)
    lines += _certificate(audit.model, "The Farkas ray is" if farkas else "The ray is", audit.ray, farkas)
    if audit.fits_other_sense:
        other = "min" if audit.model.maximize else "max"
        lines.append(f"The answer is right for the opposite sense. If the model's file lost it, give --sense {other}.")
    return ["Computed exactly, outside the proof:", *(f"  {line}" for line in lines)] if lines else []


def audit_report(audit: Audit, relaxed: int, rounding_only: bool) -> list[Block]:
    found = audit.findings
    if found is None:
        what = "relaxation" if audit.model.integers else "LP itself"
        return [f"Undecided: {why_undecided(audit)}.", f"The {what} is {audit.truth.status}." if audit.truth else ""]
    note = relaxation_note(relaxed).replace(". ", ".\n").splitlines()
    blocks: list[Block] = [_headline(audit, found), *note, _status(audit, found)]
    blocks += [_values(audit, found), _errors(audit, found)]
    if found.violation == 0 and found.verdict != "feasible":
        blocks.append("The point meets every row and bound exactly.")
    if audit.proof and found.truth.status == "infeasible" and is_narrowly_refuted(found.errors, found.tolerance):
        blocks.append(f"Next: `solve{' --relax' * bool(audit.model.integers)}` names the rows and bounds in conflict.")
    if rounding_only:
        blocks.append("The digits that the file printed are enough to explain every error.")
    if audit.obstacle == "digits":
        blocks += [
            f"Rounding could explain the errors, but is allowed only {readable(100 * PRINTING_CAP)}% of a line's size.",
            "Write the answer with more digits, and audit it again.",
        ]
    if audit.obstacle == "rounded":
        blocks += [
            "The answer does not fit the file, but may be right for the model that the solver held.",
            "Next: audit that model from Python; or, if the solver read this very file, give --as-doubles.",
        ]
    if isinstance(found, IntegerFindings) and audit.proof:
        blocks += [_bound(found), _completion(found)]
        if found.leaks and found.verdict != "wrong":
            blocks.append("Look for a big-M row that a tiny value opens, and make its coefficient smaller.")
    return blocks + _outside_the_proof(audit, found)
