"""The allowance for printing: what the sentence says of it, and its cap in version 3."""

from tests.checker import cases_integers
from tests.checker.cases_linear import EXACT, OPTIMAL, audit, level
from tests.checker.writing import at, changed, in_version_3, lp, proof, valid, weights, wrong

RESTS = "; this verdict rests on the allowance for printing, and would be"
PAST = "without it; the allowance excuses more than 1/1000 of a line's size, so the verdict says little."


def within_cap(name, document, says):
    valid(name, document, says=says)
    valid(f"{name}, in version 3", in_version_3(document), says=says)


def past_cap(name, document, otherwise="wrong"):
    valid(f"{name}, with a warning", document, says=f"{RESTS} {otherwise} {PAST}")
    wrong(f"{name} in version 3", in_version_3(document), {}, "audit: the allowance for printing is past its cap")


UNUSED = {"claim.reported.rounding": at(x=999), "claim.reported.objective_rounding": 999}
within_cap("a huge allowance that nothing uses", changed(EXACT, UNUSED), "999 on the objective).")
within_cap(
    "a wrong answer that a huge allowance nearly excuses",
    audit(OPTIMAL, "wrong", 3, 3, point=at(), rounding=at(x=1), objective=999, objective_rounding=999),
    "999 on the objective).",
)
within_cap(
    "an error that the tolerance alone excuses",
    audit(OPTIMAL, "within-tolerance", objective=9, tolerance=1, rounding=at(x=5)),
    "0 on the objective).",
)


def fixed_at(value, cost=1):
    return proof(lp({"x": (value, value, cost)}), "optimal", weights(), point=at(x=value), objective=value * cost)


THOUSAND = fixed_at(1000)
past_cap("a bare objective of 5 for 1,000 as exact", audit(THOUSAND, "exact", objective=5, objective_rounding=995))
past_cap(
    "an objective of 5 for 1,000 as exact",
    audit(THOUSAND, "exact", 0, 0, point=at(x=1000), objective=5, objective_rounding=995),
)
past_cap(
    "a value of 5 for 1,000 as tolerable",
    audit(THOUSAND, "within-tolerance", 995, 995, point=at(x=5), rounding=at(x=995)),
)
within_cap(
    "an objective that is exact as printed",
    audit(THOUSAND, "exact", tolerance="1/10", objective=1101, objective_rounding=101),
    f"{RESTS} wrong without it.",
)
past_cap(
    "an objective just past the tolerance and the cap",
    audit(THOUSAND, "exact", tolerance="1/10", objective="110101/100", objective_rounding=102),
)
within_cap(
    "an objective that is tolerable anyway",
    audit(THOUSAND, "exact", tolerance="1/10", objective=1001, objective_rounding=1),
    f"{RESTS} within-tolerance without it.",
)

AT_THE_CAP = in_version_3(
    audit(level((None, {"x": -1}, -1000), at(x=1000)), "within-tolerance", 1, 0, point=at(x=999), rounding=at(x=9))
)
valid("a violation at the cap", AT_THE_CAP, says=f"{RESTS} wrong without it.")
FURTHER = {"claim.reported.point": at(100, x=99899), "claim.violation": "101/100"}
wrong("a violation just past the cap", AT_THE_CAP, FURTHER, "past its cap")
BESIDE = {"claim.reported.objective": 0, "claim.reported.objective_rounding": 9}
wrong("a violation that borrows the objective's digits", AT_THE_CAP, FURTHER | BESIDE, "past its cap")

# Beside a point, the objective's own digits explain 1/1000 of it, or of 1. The size here is 0, and then 1,000.
for name, value, cost, at_cap, past in (
    ("a small objective", 1, 0, "1/1000", "101/100000"),
    ("a negative objective", 1000, -1, "-1001000/999", "-1001001/999"),
):
    point = at(x=value)
    DIGITS = audit(fixed_at(value, cost), "exact", 0, 0, point=point, objective=at_cap, objective_rounding=9)
    within_cap(f"{name} whose digits reach the cap", DIGITS, f"{RESTS} wrong without it.")
    past_cap(f"{name} whose digits pass the cap", changed(DIGITS, {"claim.reported.objective": past}))
past_cap("a small bare objective", audit(fixed_at(1, 0), "exact", objective="1/1000", objective_rounding=9))
past_cap(
    "an objective that only the point's digits explain",
    audit(THOUSAND, "within-tolerance", 0, 0, point=at(x=1000), objective=1002, rounding=at(x=2)),
)

COARSE = {"claim.reported.rounding": at(x=1)}
past_cap(
    "a gap of an integer answer",
    changed(cases_integers.audit("within-tolerance", at(x=2), gap="1/2"), COARSE),
    "feasible",
)
FAR = cases_integers.audit("feasible", at(x=5), gap="7/2", objective=4)
past_cap("a feasible integer answer with another objective", changed(FAR, COARSE))
within_cap(
    "a feasible integer answer far from the bound",
    changed(FAR, COARSE | {"claim.reported.objective": "5001/1000"}),
    f"not shown to be optimal{RESTS} wrong without it.",
)
past_cap(
    "an integer answer past a row of an unbounded relaxation",
    changed(cases_integers.audit("feasible", at(x=1), violation=1, gap=None), cases_integers.ENDLESS | COARSE),
)
within_cap("an integer answer that needs no allowance", cases_integers.FEASIBLE, "not shown to be optimal.")
within_cap(
    "an integer answer to an unbounded relaxation, as printed",
    changed(
        cases_integers.audit("feasible", at(x=2), gap=None, objective="2001/1000"), cases_integers.ENDLESS | COARSE
    ),
    f"{RESTS} wrong without it.",
)
LENIENT = in_version_3(audit(THOUSAND, "exact", tolerance=1, objective=5, objective_rounding=995))
valid("a huge allowance within a huge tolerance", LENIENT, says=f"{RESTS} within-tolerance without it.")
