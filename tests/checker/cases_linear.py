"""Claims about ordinary LPs: optimal, infeasible, unbounded, and the audit."""

from tests.checker.writing import at, lp, proof, valid, weights, wrong

COVER = lp({"x": (0, None, 2), "y": (0, None, 3)}, {"r": (3, {"x": 2, "y": 1}, None)}, constant=5)
DUAL = weights({"row-lower r": 1})
OPTIMAL = proof(COVER, "optimal", DUAL, point=at(2, x=3), objective=8)
valid("an optimum", OPTIMAL, says="the optimal value is 8,")
valid("duals over a divisor", OPTIMAL, {"evidence": weights({"row-lower r": "3/2"}, over="3/2")})
valid("a largest value", OPTIMAL, {"problem.sense": "max", "x.cost": -2, "y.cost": -3, "claim.objective": 2})
valid("an optimum with a free variable", OPTIMAL, {"x.lower": None})
valid("an optimum with fractions", OPTIMAL, {"y.cost": "7/3", "r.terms.y": ("1/5", "1/5")})
wrong("a changed objective", OPTIMAL, {"claim.objective": 7}, "another objective value")
wrong("a raised objective", OPTIMAL, {"claim.objective": 9}, "another objective value")
wrong("a changed constant", OPTIMAL, {"problem.constant": 0}, "another objective value")
wrong("a worse point", OPTIMAL, {"claim.point": at(x=2), "claim.objective": 9}, "a better point may exist")
wrong("an infeasible optimum", OPTIMAL, {"claim.point": at(x=1), "claim.objective": 7}, "feasibility: violated")
wrong("a weak dual", OPTIMAL, {"evidence": weights({"row-lower r": 99}, over=100)}, "a better point may exist")
wrong("an infeasible dual", OPTIMAL, {"evidence.met.row-lower r": "101/100"}, "as this rises: 'x'")
wrong("a dual that needs a bound", OPTIMAL, {"y.lower": None}, "as this falls: 'y'")
wrong("a negative dual", OPTIMAL, {"evidence.met.lower y": -1}, "must not be negative")
wrong("duals over zero", OPTIMAL, {"evidence.over": 0}, "divisor must be positive")
wrong("a dual on an absent side", OPTIMAL, {"evidence.met.row-upper r": 1}, "no such side")
wrong("a dual that assumes a side active", OPTIMAL, {"evidence.active.lower y": 1}, "not known to be active")
wrong("an optimum with an uncertain cost", OPTIMAL, {"y.cost": (2, 4)}, "has intervals")
wrong("an optimum with an uncertain side", OPTIMAL, {"r.lower": (3, 4)}, "has intervals")
wrong("an optimum with a free side", OPTIMAL, {"r.upper": "free"}, "free sides need")
wrong("an unknown claim", OPTIMAL, {"claim.kind": "feasible"}, "no such claim")
for low, up, cost, best in (
    (2, 5, 1, 2),
    (2, 5, -1, 5),
    (-5, -2, -1, -2),
    (-5, -2, 1, -5),
    (-2, 5, 1, -2),
    (3, 3, 1, 3),
):
    BOXED = proof(lp({"x": (low, up, cost)}), "optimal", weights(), point=at(x=best), objective=cost * best)
    valid(f"the least {cost}·x from {low} to {up}", BOXED)
    if low < up:
        other = {"claim.point": at(x=low + up - best), "claim.objective": cost * (low + up - best)}
        wrong(f"the greatest {cost}·x from {low} to {up}", BOXED, other, "a better point may exist")

INFEASIBLE = proof(lp({"x": (0, 1, 5)}, {"r": (2, {"x": 1}, None)}), "infeasible", DUAL)
valid("a contradiction", INFEASIBLE, says="the LP is infeasible")
valid("a narrow contradiction", INFEASIBLE, {"r.lower": "101/100"})
valid("crossed bounds", INFEASIBLE, {"x.lower": 2, "evidence": weights()})
wrong("sides that just meet", INFEASIBLE, {"r.lower": 1}, "farkas:")
wrong("equal bounds as crossed", INFEASIBLE, {"x.lower": 1, "evidence": weights()}, "farkas:")
wrong("a contradiction that needs a bound", INFEASIBLE, {"x.upper": None}, "as this rises")
wrong("a negative Farkas weight", INFEASIBLE, {"r.lower": -1, "evidence.met.row-lower r": -1}, "must not be negative")
wrong("bad weights beside crossed bounds", INFEASIBLE, {"x.lower": 2, "evidence.met.r": 1}, "no such side")
wrong("an infeasible claim with a point", INFEASIBLE, {"claim.point": at()}, "exactly the keys")

OPEN = lp({"x": (0, None, -1), "y": (0, None, 0)}, {"r": (None, {"x": 1, "y": -1}, 1)})
UNBOUNDED = proof(OPEN, "unbounded", {"point": at(), "ray": at(x=1, y=1)})
valid("a ray", UNBOUNDED, says="the LP is unbounded")
wrong("a ray that a row blocks", UNBOUNDED, {"evidence.ray": at(x=1, y="99/100")}, "ray: a side blocks")
wrong("a ray that a far bound blocks", UNBOUNDED, {"y.upper": 10**30}, "ray: a side blocks")
wrong("a level ray", UNBOUNDED, {"evidence.ray": at(y=1)}, "does not improve")
wrong("a ray under the other sense", UNBOUNDED, {"problem.sense": "max"}, "does not improve")
wrong("a ray from an infeasible point", UNBOUNDED, {"evidence.point": at(x=2)}, "feasibility: violated")


def audit(base, verdict, violation=None, gap=None, tolerance=0, **reported):
    blank = {"status": "optimal", "point": None, "rounding": at(), "objective": None, "objective_rounding": 0}
    results = {"verdict": verdict, "violation": violation, "gap": gap, "tolerance": tolerance}
    return proof(base["problem"], "audit", base["evidence"], truth=base["claim"], reported=blank | reported, **results)


def threshold(name, base, tolerance, *sizes, **reported):
    """The answer is within exactly this tolerance, and no less."""
    document = audit(base, "within-tolerance", *sizes, tolerance=tolerance, **reported)
    top, bottom = map(int, tolerance.split("/"))
    less = {"claim.tolerance": f"{1000 * top - 1}/{1000 * bottom}"}
    valid(f"{name} at its tolerance", document, says="is within-tolerance")
    valid(f"{name} as wrong past its tolerance", document, {**less, "claim.verdict": "wrong"}, "is wrong")
    wrong(f"{name} past its tolerance", document, less, "audit: the verdict")


EXACT = audit(OPTIMAL, "exact", 0, 0, point=at(2, x=3), objective=8)
valid("an exact answer", EXACT, says="the optimal value is 8, and a point in the proof attains it; the reported answer")
PRINTED = {"claim.reported.objective": 9, "claim.reported.objective_rounding": 1, "claim.reported.rounding": at(4, y=1)}
valid(
    "an objective exact as printed",
    EXACT,
    PRINTED,
    "(optimal, objective 9, point ('x' = 3/2, 0 elsewhere)) is exact (violation 0; gap 0; tolerance 0;"
    " allowed for printing: at most 1/4 a value, 1 on",
)
valid("a right status", audit(INFEASIBLE, "exact", status="infeasible"))
valid("a status that is half right", audit(UNBOUNDED, "exact", status="infeasible-or-unbounded"))
valid("a wrong status", audit(OPTIMAL, "wrong", status="infeasible-or-unbounded"))
valid("a feasible point of an unbounded LP", audit(UNBOUNDED, "wrong", 0, point=at(), objective=0))
valid(
    "an audit without variables",
    audit(proof(lp({}), "optimal", weights(), point=at(), objective=0), "exact", 0, 0, point=at()),
)
wrong("a wrong status as exact", audit(INFEASIBLE, "exact", status="unbounded"), {}, "audit: the verdict")
wrong("a changed verdict", EXACT, {"claim.verdict": "within-tolerance"}, "audit: the verdict")
wrong("a changed violation", EXACT, {"claim.violation": 1}, "audit: the violation")
wrong("a changed gap", EXACT, {"claim.gap": None}, "audit: the gap")
wrong("a false truth", EXACT, {"claim.truth.objective": 9}, "another objective value")
wrong("a truth of another kind", EXACT, {"claim.truth.kind": "robust"}, "no such claim")
wrong("an unknown status", EXACT, {"claim.reported.status": "solved"}, "no such status")
wrong("an optimum without an answer", audit(OPTIMAL, "exact"), {}, "does not fit its status")
wrong(
    "an objective beside infeasible", audit(INFEASIBLE, "exact", status="infeasible", objective=1), {}, "does not fit"
)
wrong("a negative tolerance", EXACT, {"claim.tolerance": -1}, "must not be negative")
wrong("a negative rounding", EXACT, {"claim.reported.rounding": at(x=-1)}, "must not be negative")
wrong("a negative rounding of the objective", EXACT, {"claim.reported.objective_rounding": -1}, "must not be negative")
threshold("a low objective", OPTIMAL, "1/4", objective=6)
threshold("a printed objective", OPTIMAL, "1/8", objective=10, objective_rounding=1)
threshold("a gap, by its largest term", OPTIMAL, "1/4", 0, 1, point=at(3, x=6), objective=8)
threshold("a gap, by the optimum less the constant", OPTIMAL, "2/3", 0, 2, point=at(x=1, y=1))
threshold("a gap below the optimum", OPTIMAL, "1/3", 1, 1, point=at(x=1))


def level(row, point):
    return proof(
        lp({"x": (None, None, 0), "y": (None, None, 0)}, {"r": row}), "optimal", weights(), point=point, objective=0
    )


TINY, LARGE = level((None, {"x": "-1/100", "y": "1/200"}, 0), at()), level((None, {"x": -4, "y": 2}, 0), at())
threshold("a row in tiny units", TINY, "1/10", "1/1000", 0, point=at(10, x=-1), objective=0)
threshold("a row in large units", LARGE, "2/5", "2/5", 0, point=at(10, x=-1))
threshold("a row with a large term", LARGE, "1/2", 20, 0, point=at(x=-10, y=-10))
threshold("a row as printed", LARGE, "1/5", "2/5", 0, point=at(10, x=-1), rounding=at(20, x=1))
threshold("a negative side", level((None, {"x": 1}, -4), at(x=-4)), "1/4", 1, 0, point=at(x=-3))
valid("the larger of two violations", audit(OPTIMAL, "wrong", 4, 10, point=at(x=1, y=-3)))
threshold("an objective with a printed point", OPTIMAL, "1/8", objective=12, rounding=at(y=1))
LARGEST = {"problem.sense": "max", "x.cost": -2, "y.cost": -3}
wrong(
    "a worse point of a maximum", OPTIMAL, {**LARGEST, "claim.point": at(x=2), "claim.objective": 1}, "a better point"
)
wrong("a further key in a reported answer", EXACT, {"claim.reported.duals": None}, "exactly the keys")
valid("a point inside every side", audit(level((None, {"x": 1}, 4), at()), "exact", 0, 0, point=at()))
THIRD = f"{10**20 + 1}/{3 * 10**20}"
LONG_ROUNDING = {"claim.reported.rounding": at(y=THIRD), "claim.reported.objective_rounding": THIRD}
valid("long allowances, rounded up", EXACT, LONG_ROUNDING, "at most 0.333333333334 a value, 0.333333333334 on the")
wrong("an infeasible claim with an uncertain cost", INFEASIBLE, {"x.cost": (5, 6)}, "has intervals")
wrong("an unbounded claim with an uncertain cost", UNBOUNDED, {"x.cost": (-2, -1)}, "has intervals")
wrong("an unbounded claim with a point", UNBOUNDED, {"claim.point": at()}, "exactly the keys")
