"""Claims about one point: robust, not robust, and the radius."""

from tests.checker.writing import GONE, at, combination, leaf, lemma, lp, moved, proof, valid, weights, wrong

# x = 1 - y/a with a in [1, 2]. The dual 1/a is at most 1, and y costs 1: robust, with nothing to spare.
LINE = lp({"x": (0, None, 1), "y": (0, None, 1)}, {"r": ((1, 2), {"x": (1, 2), "y": 1}, (1, 2))})
SPLIT, RISES, FALLS = {"split": "x"}, leaf(), leaf(r=-1)
TREE = proof(LINE, "robust", [SPLIT, leaf(r="-1/2"), FALLS], point=at(x=1))
valid(
    "a tree",
    TREE,
    says="(min, 2 variables, 1 rows, 1 uncertain coefficients, 2 sides with slack in the point's favour), the point",
)
valid("weights over a divisor", TREE, {"evidence.1": leaf(over=2, r=-1)})
valid("a point over a divisor", TREE, {"claim.point": at(3, x=3)}, "'x' = 1,")
valid("a point over a fraction", TREE, {"claim.point": at("1/2", x="1/2")})
valid("a maximum", TREE, {"problem.sense": "max", "x.cost": -1, "y.cost": -1}, "(max,")
valid("a pair split twice", TREE, {"evidence": [SPLIT, SPLIT, RISES, RISES, FALLS]})
valid("free sides", TREE, {"r.lower": "free", "r.upper": "free"}, "2 free sides")
valid("a row with its lower side alone", TREE, {"r.upper": None})
valid("the empty problem", proof(lp({}), "robust", [leaf()], point=at()), says="(all 0)")
NEGATED = {"r.terms": {"x": (-2, -1), "y": -1}, "r.lower": None, "r.upper": (-2, -1)}
valid("a row with its upper side alone", TREE, {**NEGATED, "evidence": [SPLIT, RISES, leaf(r=1)]})
MIRROR = {"x.lower": None, "x.upper": 0, "x.cost": -1, "r.terms.x": (-2, -1), "claim.point": at(x=-1)}
valid("a negative point", TREE, {**MIRROR, "evidence": [SPLIT, FALLS, RISES]})
wrong("a negative point past a side", TREE, {**MIRROR, "r.upper": (1, "3/2")}, "violated: the upper side of row 'r'")
wrong("a missing branch", TREE, {"evidence.2": GONE}, "a branch is missing")
wrong("no steps", TREE, {"evidence": []}, "a branch is missing")
wrong("a step after the last leaf", TREE, {"evidence": [SPLIT, RISES, FALLS, FALLS]}, "follows the last leaf")
wrong("a leaf of the first case in the second", TREE, {"evidence.2": RISES}, "leaf:")
wrong("a leaf of the second case in the first", TREE, {"evidence.1": FALLS}, "leaf:")
wrong("a leaf without its split", TREE, {"evidence": [RISES]}, "leaf:")
wrong("a fixed half kept past its case", TREE, {"evidence": [SPLIT, SPLIT, RISES, RISES, RISES]}, "leaf:")
wrong("a split on a non-pair", TREE, {"evidence.0.split": "y"}, "no such pair")
wrong("a split that is also a leaf", TREE, {"evidence.0.leaf": RISES["leaf"]}, "exactly the keys")
wrong("a widened cost", TREE, {"y.cost": ("99/100", 1)}, "leaf:")
wrong("a widened cost of a pair", TREE, {"x.cost": (1, "101/100")}, "leaf:")
wrong("a widened term", TREE, {"r.terms.y": (1, "101/100")}, "leaf:")
wrong("a widened term that breaks a side", TREE, {"r.terms.x": (1, "201/100")}, "violated: the upper side of row 'r'")
wrong("a point moved up", TREE, {"claim.point": at(100, x=101)}, "violated: the upper side of row 'r'")
wrong("a point moved down", TREE, {"claim.point": at(100, x=99)}, "violated: the lower side of row 'r'")
wrong("a point past a bound", TREE, {"x.upper": "1/2"}, "violated: the upper bound of 'x'")
wrong("a bound that is no longer active", TREE, {"y.lower": -1}, "leaf:")
wrong("a changed sense", TREE, {"problem.sense": "max"}, "leaf:")
wrong("a row that is not active", TREE, {"r.upper": None, "r.lower": (1, "3/2")}, "no such active row")
wrong("the wrong active side", TREE, {"r.lower": None}, "leaf:")
wrong("the wrong active side, negated", TREE, {**NEGATED, "r.upper": None, "r.lower": (-2, -1)}, "leaf:")
wrong("a leaf over zero", TREE, {"evidence": [leaf(over=0)]}, "divisor must be positive")
wrong("a leaf over a negative number", TREE, {"evidence.1.leaf.over": -1}, "divisor must be positive")
wrong("a robust proof under the opposite claim", TREE, {"claim.kind": "not-robust"}, "exactly the keys")
TOP = proof(lp({"x": (0, 1, (-2, -1))}), "robust", [leaf()], point=at(x=1))
valid("an active upper bound", TOP)
wrong("the other bound", TOP, {"claim.point": at()}, "leaf:")

# The lemma says that x moves no further than y: rise + fall - y <= 0.
BOUND = lemma("x", combination(r=1))
ROOT = proof(LINE, "robust", [BOUND, leaf({"0": 1})], point=at(x=1))
USE, EXPLICIT = leaf({"0": 1}), lemma("x", combination(r=1), combination(r=-1))
valid("a lemma", ROOT)
valid("an explicit fall", ROOT, {"evidence.0": EXPLICIT})
valid("a fractional lemma", ROOT, {"evidence": [lemma("x", combination(r="2/3")), leaf({"0": "3/2"})]})
valid("a lemma on a lemma", ROOT, {"evidence": [BOUND, lemma("x", combination({"0": 2})), leaf({"1": "1/2"})]})
valid("a lemma below the root", ROOT, {"evidence": [SPLIT, RISES, BOUND, USE]})
valid("a lemma from above in both cases", ROOT, {"evidence": [BOUND, SPLIT, BOUND, leaf({"1": 1}), USE]})
valid("an index used again", ROOT, {"evidence": [SPLIT, lemma("x", combination()), RISES, BOUND, USE]})
wrong("a lemma out of scope", ROOT, {"evidence": [SPLIT, BOUND, USE, USE]}, "no such lemma")
wrong("a lemma that uses itself", ROOT, {"evidence.0.rise.mu": {"0": 1}}, "no such lemma")
wrong("a lemma on a non-pair", ROOT, {"evidence.0.lemma": "y"}, "no such pair")
wrong("a lemma as the last step", ROOT, {"evidence.1": GONE}, "a branch is missing")
wrong("a negative weight on a lemma", ROOT, {"evidence.1": leaf({"0": -1})}, "must not be negative")
wrong("a fall that is not negated", ROOT, {"evidence.0.fall": combination(r=1)}, "leaf:")
wrong("a lemma read as the larger of its two parts", ROOT, {"y.cost": "99/100"}, "leaf:")
wrong("a lemma read as its fall", ROOT, {"y.cost": "1/2", "r.terms.y": -1}, "leaf:")
wrong(
    "a lemma with an empty rise",
    ROOT,
    {"evidence.0": lemma("x", combination(), combination(r=-1)), "y.cost": 0},
    "leaf:",
)
valid("a lemma that bounds a rise", ROOT, {"x.cost": -1})
wrong("a lemma too weak for a rise", ROOT, {"x.cost": "-101/100"}, "leaf:")
wrong("a lemma too weak for a fall", ROOT, {"x.cost": "101/100"}, "leaf:")
valid(
    "a lemma with an empty fall", ROOT, {"x.cost": -1, "evidence": [lemma("x", combination(r=1), combination()), USE]}
)
for index in ("-1", "1", "00", "+0", "0.0", " 0"):
    wrong(f"the lemma index {index!r}", ROOT, {"evidence.1": leaf({index: 1})}, "no such lemma")
TWO = proof(lp({"x": (None, None, 0), "y": (None, None, 1)}), "robust", [], point=at())
wrong("a split on another pair", TWO, {"evidence": [SPLIT, leaf(), leaf()]}, "leaf:")

VIOLATED = {"realisation": {"cost": {}, "matrix": {"r": {"x": 2}}}, "side": "row-upper r"}
OVER = proof(LINE, "not-robust", VIOLATED, point=at(10, x=11), reason="feasibility")
ENTRY = "evidence.realisation.matrix.r"
valid("a violated upper side", OVER, says="not robustly optimal: one realisation violates the upper side of row 'r'")
valid("a violated lower side", OVER, {"claim.point": at(10, x=9), f"{ENTRY}.x": 1, "evidence.side": "row-lower r"})
valid("a violated bound", OVER, {"claim.point": at(y=-1), "evidence.side": "lower y"})
valid("a violation at the midpoints", OVER, {"claim.point": at(x=2), ENTRY: {}})
wrong("a side that is only reached", OVER, {"claim.point": at(10, x=10)}, "not violated")
wrong("the wrong side", OVER, {"evidence.side": "row-lower r"}, "not violated")
wrong("a violated free side", OVER, {"r.upper": "free"}, "not violated")
wrong("an absent side", OVER, {"r.upper": None}, "no such side")
wrong("a term above its interval", OVER, {f"{ENTRY}.x": "201/100"}, "outside its interval")
wrong("a term below its interval", OVER, {f"{ENTRY}.x": "99/100"}, "outside its interval")
wrong("a term where the row has none", OVER, {"r.terms.y": GONE, f"{ENTRY}.y": "1/2"}, "outside its interval")
wrong("a cost outside its interval, though unused", OVER, {"evidence.realisation.cost.x": 2}, "outside its interval")
wrong("a realisation of an unknown row", OVER, {"evidence.realisation.matrix.s": {}}, "no such row")
wrong("an unknown reason", OVER, {"claim.reason": "cost"}, "no such reason")
wrong("a changed reason", OVER, {"claim.reason": "optimality"}, "exactly the keys")

CHEAP = lp({"x": (0, None, 1), "y": (0, None, ("1/2", "3/2"))}, {"r": ((1, 2), {"x": (1, 2), "y": 1}, (1, 2))})
SWAP = moved(at(x=-1, y=1), {"y": "1/2"}, r={"x": 1})
BETTER = proof(CHEAP, "not-robust", SWAP, point=at(x=1), reason="optimality")
valid("an improving direction", BETTER, says="robustly feasible, but under one realisation")
valid("a direction that raises a maximum", BETTER, {"problem.sense": "max", "evidence.realisation.cost.y": "3/2"})
ROOM = {"evidence.direction": at(x=-1), "r.lower": (0, "3/2"), f"{ENTRY}.x": "7/4", "claim.point": at(2, x=2)}
valid("a direction towards a side with room", BETTER, ROOM)
wrong("a direction towards a side that can be active", BETTER, {**ROOM, f"{ENTRY}.x": "3/2"}, "blocks the direction")
wrong("a direction towards a free side", BETTER, {**ROOM, "r.lower": "free"}, "blocks the direction")
wrong("a direction towards an active bound", BETTER, {"y.upper": 0}, "blocks the direction")
wrong("a direction that ties", BETTER, {"evidence.realisation.cost.y": 1}, "does not improve")
wrong("a zero direction", BETTER, {"evidence.direction": at()}, "does not improve")
wrong("a direction over a negative number", BETTER, {"evidence.direction.over": -1}, "divisor must be positive")
wrong("a cost below its interval", BETTER, {"evidence.realisation.cost.y": "49/100"}, "outside its interval")
wrong("an infeasible point under the reason optimality", BETTER, {"claim.point": at(x=2)}, "feasibility: violated")

# The cost 1 ± f/2 stays nonnegative up to f = 2.
ENDS = {"lower": [leaf()], "upper": {"reason": "optimality", "evidence": moved(at(x=1), {"x": "-1/2"})}}
RADIUS = proof(lp({"x": (0, None, ("1/2", "3/2"))}), "radius", ENDS, point=at(), lower=2, upper=3)
NO_LOWER, NO_UPPER = ({f"claim.{end}": None, f"evidence.{end}": None} for end in ("lower", "upper"))
valid("a bracket", RADIUS, says="optimal up to the factor 2 and is not robustly optimal from the factor 3 on.")
valid("a lower end alone", RADIUS, {**NO_UPPER, "claim.lower": 0}, "up to the factor 0.")
valid("an upper end alone", RADIUS, NO_LOWER, "(all 0) is not robustly")
FREE_ROW = {"name": "r", "lower": "free", "upper": None, "terms": {}}
valid("a radius with a free side", RADIUS, {"problem.rows": [FREE_ROW]})
wrong("a raised lower end", RADIUS, {"claim.lower": "201/100"}, "leaf:")
wrong("a lowered upper end", RADIUS, {"claim.upper": "299/100"}, "outside its interval")
wrong("a negative lower end", RADIUS, {"claim.lower": -1}, "must not be negative")
wrong("a negative upper end", RADIUS, {"claim.upper": -3}, "must not be negative")
wrong("a radius without ends", RADIUS, NO_LOWER | NO_UPPER, "nothing is claimed")
wrong("a radius at an infeasible point", RADIUS, {**NO_UPPER, "claim.point": at(x=-1)}, "feasibility: violated")
wrong("a radius with weights for steps", RADIUS, {"evidence.lower": weights()}, "expected a JSON list")
for part in ("claim.lower", "claim.upper", "evidence.lower", "evidence.upper"):
    wrong(f"a radius that lacks only {part}", RADIUS, {part: None}, "an end lacks proof")

wrong("a point over zero", TREE, {"claim.point": at(0)}, "divisor must be positive")
valid("a pair that is not the first variable", TREE, {"problem.variables": TREE["problem"]["variables"][::-1]})
CORNER = {"x": (0, None, 5), "y": (None, 0, -5), "z": (None, 0, -5)}
for rows in ({"r": (None, {}, 0)}, {"s": (None, {}, 1), "r": (None, {}, 0)}):
    SLACK = proof(lp(CORNER, rows), "robust", [leaf(r=-1)], point=at())
    wrong(f"a weight of the wrong sign on row {len(rows)}", SLACK, {}, "leaf:")
LOWER_SLACK = proof(lp(CORNER, {"r": (0, {}, None)}), "robust", [leaf(r=1)], point=at())
wrong("a weight of the wrong sign on a lower side", LOWER_SLACK, {}, "leaf:")
wrong("a further key in a realisation", OVER, {"evidence.realisation.parameters": {}}, "exactly the keys")
for part in ("claim", "evidence"):
    wrong(f"a further key in the {part} of a radius", RADIUS, {f"{part}.middle": None}, "exactly the keys")
FALLING = {
    "x.cost": ("-3/2", "-1/2"),
    "x.lower": None,
    "x.upper": 0,
    "evidence.upper.evidence": moved(at(x=-1), {"x": "1/2"}),
}
valid("a radius at the upper end of a cost", RADIUS, FALLING, "with the cost and matrix intervals scaled")
wrong("a raised lower end at the upper end of a cost", RADIUS, FALLING | {"claim.lower": "201/100"}, "leaf:")
valid(
    "a radius with a free side that is no 0",
    RADIUS,
    {"problem.rows": [FREE_ROW | {"terms": {"x": -1}}], "x.lower": 1, "claim.point": at(x=1), **NO_UPPER},
)
LONG_ENDS = {"claim.lower": f"{2 * 10**20 + 1}/{3 * 10**20}", "claim.upper": f"{10**21 + 1}/{3 * 10**20}"}
valid(
    "a radius rounded inwards",
    RADIUS,
    LONG_ENDS,
    "0.666666666666 and is not robustly optimal from the factor 3.33333333334 on",
)
DENSE = lp({"x": (0, None, -10), "y": (0, None, -20)}, {f"r{i}": (0, {"x": 1, "y": 2}, 0) for i in range(10)})
PACKED = proof(DENSE, "robust", [leaf(**{f"r{i}": 1 for i in range(10)})], point=at())
valid("a dense leaf", PACKED)
wrong("a dense leaf that falls short", PACKED, {"y.cost": -21}, "leaf:")
