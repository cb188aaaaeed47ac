"""Claims about all robust points: the best one, and the faces."""

from tests.checker.writing import GONE, at, leaf, lp, moved, proof, valid, weights, wrong


def search(robust, witnesses, *steps):
    return {"robust": robust, "witnesses": witnesses, "search": list(steps)}


def on(side):
    return {"split": side}


# Only x = 1 is robust.
SEGMENT, DOWN, FIRST = lp({"x": (1, 3, (1, 3))}, constant=5), moved(at(x=-1)), {"witness": 0}
FACE = {"point": at(x=1), "active": ["lower x"]}
FACES = proof(SEGMENT, "faces", search([[leaf()]], [DOWN], on("lower x"), {"face": 0}, FIRST), faces=[FACE])
STEPS = "evidence.search"
valid("a face", FACES, says="exactly those of the 1 listed face(s)")
wrong("a search with a missing branch", FACES, {f"{STEPS}.2": GONE}, "a branch is missing")
wrong("a search past its last leaf", FACES, {STEPS: [on("lower x"), {"face": 0}, FIRST, FIRST]}, "follows the last")
wrong("a witness in the active case", FACES, {f"{STEPS}.1": FIRST}, "a blocker of the witness may be active")
wrong("a face in the inactive case", FACES, {f"{STEPS}.2": {"face": 0}}, "may leave the face")
KEPT = [on("upper x"), on("lower x"), {"face": 0}, FIRST, FIRST]
wrong("an inactive side kept past its case", FACES, {STEPS: KEPT}, "a blocker of the witness may be active")
valid("a side split twice", FACES, {STEPS: [on("lower x"), on("lower x"), {"face": 0}, {"face": 0}, FIRST]})
valid(
    "a needless split",
    FACES,
    {STEPS: [on("lower x"), on("upper x"), {"face": 0}, {"face": 0}, on("upper x"), FIRST, FIRST]},
)
wrong("a split on an unknown side", FACES, {f"{STEPS}.0": on("x")}, "no such side")
wrong("a step with two rules", FACES, {f"{STEPS}.1.witness": 0}, "has one key")
wrong("a step without a rule", FACES, {f"{STEPS}.1": {}}, "has one key")
wrong("a lemma in a search", FACES, {f"{STEPS}.1": {"lemma": weights()}}, "no such step")
wrong("a cost bound among faces", FACES, {f"{STEPS}.1": {"costly": weights()}}, "no such step")
wrong("a face left out", FACES, {"claim.faces": [], "evidence.robust": []}, "no such face")
wrong("a face without a proof", FACES, {"evidence.robust": []}, "needs one proof")
wrong("a proof without a face", FACES, {"evidence.robust": [[leaf()], [leaf()]]}, "needs one proof")
wrong("a face larger than its proof", FACES, {"claim.faces.0.active": []}, "leaf:")
wrong("a point outside its face", FACES, {"claim.faces.0.point": at(x=2)}, "not in its face")
wrong("a face with an infeasible point", FACES, {"claim.faces.0.point": at()}, "feasibility: violated")
wrong("a side listed twice", FACES, {"claim.faces.0.active": ["lower x"] * 2}, "duplicate side")
wrong("a search witness outside its intervals", FACES, {"evidence.witnesses.0": moved(at(x=-1), {"x": 4})}, "outside")
wrong("an unused witness that is wrong", FACES, {"evidence.witnesses": [DOWN, moved(at(x=1))]}, "does not improve")
for index in ("-1", "1", "00"):
    wrong(f"the witness index {index!r}", FACES, {f"{STEPS}.2.witness": index}, "no such witness")
    wrong(f"the face index {index!r}", FACES, {f"{STEPS}.1.face": index}, "no such face")
FIXED = {"x.upper": 1, "claim.faces.0.active": [], STEPS: [{"face": 0}]}
valid("a permanent side that a face leaves out", FACES, FIXED)
valid("a permanent side that a face lists", FACES, {"x.upper": 1, STEPS: [{"face": 0}]})
wrong("a side that is nearly permanent", FACES, {**FIXED, "x.upper": "101/100"}, "leaf:")
EQUATION = lp({"x": (None, None, 1)}, {"r": ((1, 2), {"x": 1}, (1, 2))})
WHOLE = proof(EQUATION, "faces", search([[leaf(r=-1)]], [], {"face": 0}), faces=[{"point": at(x=1), "active": []}])
valid("an equation as permanent", WHOLE)
wrong("a range as permanent", WHOLE, {"r.upper": (1, 3)}, "leaf:")
wrong("a lone side as permanent", WHOLE, {"r.upper": None}, "no such active row")
wrong("faces with a free side", WHOLE, {"r.upper": "free"}, "free sides need")

BEST = proof(SEGMENT, "best", search([[leaf()]], [], {"costly": weights()}), point=at(x=1), cost=7, bound=7)
BOUND_ONLY = {"claim.point": None, "claim.cost": None, "evidence.robust": []}
valid("a best point", BEST, says="of midpoint objective 7, is robustly optimal, and no robustly optimal point has a")
valid(
    "a bound alone", BEST, BOUND_ONLY, "coefficients), no robustly optimal point has a better midpoint objective than 7"
)
valid("a bound on crossed bounds", BEST, {**BOUND_ONLY, "x.upper": 0, "claim.bound": 99})
wrong("a raised bound", BEST, {"claim.bound": "701/100"}, "a better point may exist")
wrong("a lowered cost", BEST, {"claim.cost": 6}, "another midpoint objective")
wrong("a raised cost", BEST, {"claim.cost": 8}, "another midpoint objective")
wrong("a best point that is not robust", BEST, {"claim.point": at(x=3), "claim.cost": 11}, "leaf:")
wrong("a cost without a point", BEST, {**BOUND_ONLY, "claim.cost": 7}, "expected a JSON dict")
wrong("a point without a cost", BEST, {**BOUND_ONLY, "claim.point": at(x=1)}, "a number is a string")
wrong("a face in a search for the best", BEST, {STEPS: [{"face": 0}]}, "no such face")
wrong("a contradiction that is only a cost bound", BEST, {STEPS: [{"empty": weights()}]}, "farkas:")


def within(name, problem, side, step, rule=None, bound=0):
    """The step closes the case in which the side is active. A witness without blockers closes the other."""
    problem = {**problem, "variables": [*problem["variables"], *lp({"w": (None, None, (-1, 1))})["variables"]]}
    evidence = search([], [moved(at(w=1), {"w": -1})], on(side), step, FIRST)
    document = proof(problem, "best", evidence, point=None, cost=None, bound=bound)
    valid(name, document) if rule is None else wrong(name, document, {}, rule)


COSTLY, BETTER = {"costly": weights()}, "a better point may exist"
within("an active upper bound that fixes its variable", lp({"x": (1, 3, 1)}), "upper x", COSTLY, bound=3)
within("an active lower bound that fixes its variable", lp({"x": (1, 3, -1)}), "lower x", COSTLY, bound=-1)
within("a variable fixed at the wrong bound", lp({"x": (1, 3, 1)}), "lower x", COSTLY, BETTER, 3)
within("an active bound among crossed ones", lp({"x": (3, 1, 1)}), "upper x", {"empty": weights()})
# Met says 3x <= 6 for x >= 0, and active says x >= 2. For x <= 0, neither can hold with the other.
BAND = lp({"x": (-9, 9, 1)}, {"r": (None, {"x": (1, 3)}, (2, 6))})
TIGHT, MET = weights(active={"row-upper r": 1}), weights({"row-upper r": 1}, over=3)
within("a weight on an active side", BAND, "row-upper r", {"costly": TIGHT}, bound=2)
within("too much from an active side", BAND, "row-upper r", {"costly": TIGHT}, BETTER, "201/100")
within("a weight on another side as active", BAND, "upper x", {"costly": TIGHT}, "not known to be active")
within(
    "a negative weight on an active side", BAND, "row-upper r", {"empty": weights(active={"row-upper r": -1})}, "sign"
)
FALLING = lp({"x": (None, None, -1)}, {"r": (None, {"x": (1, 3)}, (2, 6))})
within("a weight on an uncertain side", FALLING, "row-upper r", {"costly": MET}, bound=-2)
within("too much from an uncertain side", FALLING, "row-upper r", {"costly": MET}, BETTER, "-199/100")
KINK = lp({"x": (-9, 9, 0)}, {"r": (None, {"x": (-1, 1)}, 0)})
within("a sum that is least at zero", KINK, "row-upper r", {"empty": weights({"row-upper r": 1})}, "farkas:")
for low, up in ((1, 9), (-9, -1), (1, None), (None, -1)):
    AWAY = lp({"x": (low, up, 0)}, {"r": (None, {"x": (-1, 1)}, "1/2")})
    within(f"a sum from {low} to {up}, away from zero", AWAY, "row-upper r", {"empty": weights({"row-upper r": 1})})

# With x >= 2 the side is always active, so the case in which it is not is empty.
FORCED = lp({"x": (2, 4, 0), "w": (None, None, 1)}, {"r": (None, {"x": (1, 3)}, (2, 12))})
IMPLIED = {"implied": {"side": "row-upper r", "weights": weights(over=2)}}
NONE = proof(FORCED, "faces", search([], [moved(at(w=-1))], on("row-upper r"), FIRST, IMPLIED), faces=[])
valid("an implied side", NONE, says="no point is robustly optimal")
valid("an implied side among crossed bounds", NONE, {"x.upper": 0})
valid(
    "an implied lower side",
    NONE,
    {
        "r.terms.x": (-3, -1),
        "r.upper": None,
        "r.lower": (-12, -2),
        f"{STEPS}.0.split": "row-lower r",
        f"{STEPS}.2.implied.side": "row-lower r",
    },
)
wrong("a side that is not implied", NONE, {"x.lower": "199/100"}, "no contradiction follows")
wrong("an implied side that is not known to be inactive", NONE, {STEPS: [IMPLIED]}, "no contradiction follows")
BOTH = [on("lower x"), on("upper x"), {"empty": weights()}, FIRST, FIRST]
valid("two bounds that cannot both be active", NONE, {STEPS: BOTH})
TURNING = lp({"x": (None, None, -1)}, {"r": (None, {"x": (0, 2)}, 1), "s": ("-1", {}, None)})
TURNED = proof(
    TURNING,
    "best",
    search([], [moved(at(x=1))], {"costly": weights({"row-upper r": 1}, over=2)}),
    point=None,
    cost=None,
    bound="-1/2",
)
valid("a blocker that no realisation turns away", TURNED)
valid("a lower blocker", TURNED, {"s.terms": {"x": (-2, -1)}})
wrong("a blocker that a realisation turns away", TURNED, {"r.terms.x": ("-1/100", 2)}, "turns the direction away")

LOWER = lp({"x": (-9, 9, 1)}, {"r": ((-6, -2), {"x": (-3, -1)}, None)})
within(
    "a weight on an active lower side",
    LOWER,
    "row-lower r",
    {"costly": weights(active={"row-lower r": 2}, over=2)},
    bound=2,
)


def bound_only(variables, rows, *steps, sense="min", bound=0):
    evidence = {"robust": [], "witnesses": [], "search": steps}
    return proof(lp(variables, rows, sense), "best", evidence, point=None, cost=None, bound=bound)


COSTLY, EMPTY = {"costly": weights()}, {"empty": weights()}
BOTH_BOUNDS = on("lower x"), on("upper x"), EMPTY, COSTLY, COSTLY
valid("two active bounds that lie apart", bound_only({"x": (0, 1, 0)}, {}, *BOTH_BOUNDS))
wrong("two active bounds that agree", bound_only({"x": (1, 1, 0)}, {}, *BOTH_BOUNDS), {}, "farkas:")
wrong("one active upper bound as empty", bound_only({"x": (0, 1, 0)}, {}, on("upper x"), EMPTY, COSTLY), {}, "farkas:")
FLAT = bound_only({"x": (None, 1, 0)}, {"r": (None, {"x": (0, 2)}, 0)}, {"costly": weights({"row-upper r": 1})})
valid("a sum that is flat as a variable falls", FLAT)
TWO_THIRDS = f"{2 * 10**20 + 1}/{3 * 10**20}"
valid(
    "a long bound of a minimum", bound_only({"x": (1, 1, 1)}, {}, COSTLY, bound=TWO_THIRDS), says="than 0.666666666666."
)
valid(
    "a long bound of a maximum", bound_only({}, {}, COSTLY, sense="max", bound=TWO_THIRDS), says="than 0.666666666667."
)
STEEP = {"empty": weights({"row-upper r": 1})}
valid("a kink beside a slope, at a lower bound", bound_only({"x": (2, 9, 0)}, {"r": (None, {"x": (1, 3)}, 5)}, STEEP))
