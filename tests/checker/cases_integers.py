"""The audit of an answer with integer variables."""

from tests.checker.cases_linear import OPTIMAL
from tests.checker.writing import at, later, lp, valid, weights, wrong

# Minimise x + 3y with 2x + 2y >= 3. The relaxation has x = 3/2, and the best whole x are 1 and 2.
MODEL = lp({"x": (0, 5, 1), "y": (0, None, 3)}, {"r": (3, {"x": 2, "y": 2}, None)})
RELAXED = {"kind": "optimal", "point": at(2, x=3), "objective": "3/2"}


def audit(verdict, point, violation=0, fractionality=0, gap=0, tolerance=0, integers=("x",), objective=None):
    reported = {"status": "optimal", "point": point, "rounding": at(), "objective": objective, "objective_rounding": 0}
    evidence = {"relaxation": weights({"row-lower r": 1}, over=2), "completion": None}
    found = {"verdict": verdict, "violation": violation, "fractionality": fractionality, "gap": gap}
    claim = {"relaxation": RELAXED, "completion": None, "reported": reported, "tolerance": tolerance, **found}
    return later(MODEL, "integer-audit", evidence, integers=integers, **claim)


FEASIBLE = audit("feasible", at(x=2), gap="1/2", objective=2)
valid("a feasible integer answer", FEASIBLE, says="1 integer variables), without integrality the optimal value is 3/2")
valid(
    "the sentence of an integer audit",
    FEASIBLE,
    says="is feasible (violation 0; fractionality 0; gap 1/2; tolerance 0;",
)
valid("an integer answer that attains the bound", audit("exact", at(2, x=3), integers=("y",), objective="3/2"))
valid("an integer answer near the bound", audit("within-tolerance", at(x=2), gap="1/2", tolerance="1/4"))
valid("an integer answer just off the bound", audit("feasible", at(x=2), gap="1/2", tolerance="24/100"))
valid("a fractional answer", audit("wrong", at(2, x=3), fractionality="1/2", tolerance="49/100"))
valid(
    "a fractional answer within the tolerance",
    audit("within-tolerance", at(2, x=3), fractionality="1/2", tolerance="1/2"),
)
valid(
    "a value just under a whole one",
    audit("wrong", at(4, x=7, y=0), fractionality="1/4", gap="1/4", integers=("x", "y")),
)
valid("an integer answer past a row", audit("wrong", at(x=1), violation=1, gap="1/2"))
valid("an integer answer past a row and a bound", audit("wrong", at(x=1, y=-1), violation=3, gap="7/2"))
valid("an integer answer with another objective", audit("wrong", at(x=2), gap="1/2", objective=3))
valid(
    "an optimal answer with a nearly right objective",
    audit("within-tolerance", at(2, x=3), integers=(), objective=2, tolerance=1),
)
# A far larger coefficient lets the row tolerate more than the objective does.
BEATS = {
    "r.terms": {"x": 2, "y": 2, "z": 9, "w": -9},
    "problem.variables": lp({"x": (0, 5, 1), "y": (0, None, 3), "z": (1, 1, 0), "w": (1, 1, 0)})["variables"],
}
BEATS["claim.relaxation.point"] = at(2, x=3, z=2, w=2)
TOO_GOOD = audit("wrong", at(x=1, z=1, w=1), violation=1, gap="1/2", tolerance="1/9")
MAXIMUM = {"problem.sense": "max", "x.cost": -1, "y.cost": -3, "claim.relaxation.objective": "-3/2"}
valid("an integer answer that beats the bound", TOO_GOOD, BEATS)
valid("an integer answer that beats the bound of a maximum", TOO_GOOD, BEATS | MAXIMUM)
valid("a feasible integer answer to a maximum", FEASIBLE, MAXIMUM | {"claim.reported.objective": -2})
NOWHERE = {"x.upper": 1, "y.upper": 0, "claim.relaxation": {"kind": "infeasible"}}
valid("an answer to an infeasible relaxation", audit("wrong", at(x=1), violation=1, gap=None, tolerance=9), NOWHERE)
ENDLESS = {
    "y.cost": -1,
    "claim.relaxation": {"kind": "unbounded"},
    "evidence.relaxation": {"point": at(x=2), "ray": at(y=1)},
}
valid("an answer to an unbounded relaxation", audit("feasible", at(x=2), gap=None), ENDLESS)
wrong("a feasible answer as exact", FEASIBLE, {"claim.verdict": "exact"}, "audit: the verdict")
wrong("a changed fractionality", FEASIBLE, {"claim.fractionality": 1}, "audit: the fractionality")
wrong(
    "a false relaxation",
    FEASIBLE,
    {"claim.relaxation.point": at(x=2), "claim.relaxation.objective": 2},
    "a better point",
)
wrong("an integer audit without a point", FEASIBLE, {"claim.reported.point": None}, "needs a point")
wrong("an unknown integer variable", FEASIBLE, {"problem.integers": ["z"]}, "no such variable")
wrong("an integer variable twice", FEASIBLE, {"problem.integers": ["x", "x"]}, "duplicate name")
wrong("further evidence for an integer audit", FEASIBLE, {"evidence.more": None}, "exactly the keys")
wrong(
    "an optimum with integers",
    later(OPTIMAL["problem"], evidence=OPTIMAL["evidence"], integers=["x"], **OPTIMAL["claim"]),
    {},
    "allows no integer",
)

AT_TWO = {"claim.completion": {"kind": "optimal", "point": at(x=2), "objective": 2}, "evidence.completion": weights()}
AT_ONE = {"claim.completion": {"kind": "optimal", "point": at(2, x=2, y=1), "objective": "5/2"}}
AT_ONE["evidence.completion"] = weights({"row-lower r": 3}, over=2)
ONE = audit("feasible", at(2, x=2, y=1), gap=1)
valid("a completion", FEASIBLE, AT_TWO, "fixed at the reported values, rounded, the optimal value is 2,")
valid("a completion from below", ONE, AT_ONE)
for name, document, completion in (("above", FEASIBLE, AT_TWO), ("below", ONE, AT_ONE)):
    unbounded = {"x.lower": None, "x.upper": None}
    valid(f"a completion from {name} of a free variable", document, completion | unbounded)
wrong("the completion of another value", FEASIBLE, AT_ONE, "feasibility: violated")
wrong("a completion without evidence", FEASIBLE, AT_TWO | {"evidence.completion": None}, "expected a JSON dict")
wrong("evidence without a completion", FEASIBLE, AT_TWO | {"claim.completion": None}, "expected a JSON dict")
NO_COMPLETION = {"claim.completion": {"kind": "infeasible"}, "evidence.completion": weights()}
valid("a value above its bound has no completion", audit("wrong", at(x=6), violation=1, gap="9/2"), NO_COMPLETION)
valid(
    "a value below its bound has no completion", audit("wrong", at(x=-1, y=3), violation=1, gap="13/2"), NO_COMPLETION
)
