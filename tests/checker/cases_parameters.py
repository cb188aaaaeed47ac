"""Parameters: boxes, ties, realisations and the separated problem."""

from tests.checker.cases_linear import OPTIMAL
from tests.checker.writing import GONE, at, closed, data, later, leaf, lp, parameter, rows, valid, weights, wrong

# The cost 1 + p stays nonnegative for p >= -1.
ONE = lp({"x": (0, None, 1)})
COST = later(ONE, "robust", [closed(leaf())], [parameter("p", -1, 3, {"x": 1})], point=at())
valid("a parameter in a cost", COST, says="0 interval coefficients, 1 parameters), the point")
valid("a negative slope", COST, {"p.cost.x": -1, "p.range": (-3, 1)})
valid("a parameter in a maximum", COST, {"problem.sense": "max", "x.cost": -1, "p.cost.x": -1})
wrong("a slope of a maximum read unturned", COST, {"problem.sense": "max", "x.cost": -1}, "leaf:")
wrong("a widened range", COST, {"p.range": ("-101/100", 3)}, "leaf:")
wrong("a widened range under a negative slope", COST, {"p.cost.x": -1, "p.range": (-3, "101/100")}, "leaf:")
wrong("a steeper slope", COST, {"p.cost.x": 2}, "leaf:")
wrong("an interval beside a parameter", COST, {"x.cost": ("99/100", 1)}, "leaf:")
wrong("parameters in version 1", COST | {"version": 1}, {}, "exactly the keys")
wrong("a repeated parameter", COST, {"problem.parameters": COST["problem"]["parameters"] * 2}, "duplicate name")
wrong("a parameter named like a variable", COST, {"p.name": "x"}, "duplicate name")
wrong("a slope on an unknown variable", COST, {"p.cost.z": 1}, "no such variable")
wrong("a slope in an unknown row", COST, {"p.matrix.r": {}}, "no such row")
wrong("steps in place of boxes", COST, {"evidence": [leaf()]}, "exactly the keys")
wrong(
    "an optimum with parameters",
    later(ONE, "optimal", weights(), [parameter("p", 0, 1)], point=at(), objective=0),
    {},
    "allows no parameters",
)
valid("a claim of version 1 in version 2", later(OPTIMAL["problem"], **OPTIMAL["claim"], evidence=OPTIMAL["evidence"]))

# x would rise where p > 0, and just there the row is active: x + p·y <= b in [0, 1], with y = 1.
HELD = lp({"x": (0, None, 0), "y": (1, 1, 0)}, {"r": (None, {"x": 1}, (0, 1))})
DIVIDE, FREE, BLOCKED = {"divide": "p", "at": 0}, closed(leaf()), closed(rows(row_r=1))
HALVES = later(HELD, "robust", [DIVIDE, FREE, BLOCKED], [parameter("p", -1, 1, {"x": -1}, r={"y": 1})], point=at(y=1))
BY_SIDE = {"p.matrix": {}, "p.upper": {"r": -1}}
BY_LOWER = {"p.matrix": {}, "p.lower": {"r": 1}, "r.terms.x": -1, "r.lower": (-1, 0), "r.upper": None}
BY_LOWER["evidence.2"] = closed(rows(row_r=-1))
BY_LOWER_ROW = BY_LOWER | {"p.lower": {}, "p.matrix": {"r": {"y": -1}}}
for name, way in {"a row": {}, "an upper side": BY_SIDE, "a lower side": BY_LOWER, "a lower row": BY_LOWER_ROW}.items():
    valid(f"a division where {name} becomes active", HALVES, way)
    wrong(f"{name} taken as active too early", HALVES, way | {"evidence.0.at": "-1/100"}, "no such active row")
    wrong(
        f"{name} violated at an end of the range", HALVES, way | {"p.range": (-1, "101/100")}, "feasibility: violated"
    )
valid("a parameter in a row and in its side", HALVES, {"p.matrix.r.y": 3, "p.upper": {"r": 2}})
valid("a slope on a value of 2", HALVES, {"p.matrix.r.y": "1/2", "y.lower": 2, "y.upper": 2, "claim.point": at(y=2)})
TWO = [*HALVES["problem"]["parameters"], parameter("q", 0, "1/100", r={"y": 1})]
wrong("two parameters that together violate", HALVES, {"problem.parameters": TWO}, "feasibility: violated")
wrong("a division too late", HALVES, {"evidence.0.at": "1/100"}, "leaf:")
wrong("the parts in the other order", HALVES, {"evidence": [DIVIDE, BLOCKED, FREE]}, "no such active row")
wrong("a missing part", HALVES, {"evidence.2": GONE}, "a case is missing")
wrong("a part too many", HALVES, {"evidence": [DIVIDE, FREE, BLOCKED, FREE]}, "follows the last case")
wrong("a division of an unknown parameter", HALVES, {"evidence.0.divide": "q"}, "no such parameter")
wrong("a division with steps", HALVES, {"evidence.0.steps": []}, "exactly the keys")
for end, outside in ((-1, -2), (3, 4)):
    valid(f"a division at the end {end}", COST, {"evidence": [{"divide": "p", "at": end}, FREE, FREE]})
    wrong(
        f"a division at {outside}",
        COST,
        {"evidence": [{"divide": "p", "at": outside}, FREE, FREE]},
        "outside the range",
    )
wrong("a slope on an absent side", HALVES, {"p.lower": {"r": 1}}, "no such side")
wrong("a slope on a free side", HALVES, {"p.upper": {"r": 1}, "r.upper": "free"}, "a free side has no slope")

# One factor 1 + p on the costs of x and y, where x + y = 1. The sum is w = d_x + 2 d_y = d_y.
SHARE = lp({"x": (0, None, 1), "y": (0, None, 2)}, {"r": (1, {"x": 1, "y": 1}, 1)})
SUM = {"sum": {"move x": 2, "move y": 4}, "parameter": "p", "cost": "1/2", "rows": {}}
SIGNS = [{"split": "tie 0"}, rows(tie_0="1/2"), rows(tie_0="-1/2", row_r=-2)]
FACTOR = later(SHARE, "robust", [closed(*SIGNS, ties=[SUM])], [parameter("p", -1, 1, {"x": 1, "y": 2})], point=at(x=1))
valid("a sum", FACTOR)
wrong("a sum that is not made", FACTOR, {"evidence.0": closed(rows(row_r=-1))}, "leaf:")
wrong("a sum that misses a slope", FACTOR, {"p.cost.y": "201/100"}, "leaf:")
wrong("a sum with a wider range", FACTOR, {"p.range": ("-101/100", 1)}, "leaf:")
wrong("a sum with too little weight", FACTOR, {"evidence.0.ties.0.cost": "1/4"}, "leaf:")
wrong("a sum for an unknown parameter", FACTOR, {"evidence.0.ties.0.parameter": "q"}, "no such parameter")
wrong("a sum of itself", FACTOR, {"evidence.0.ties.0.sum": {"tie 0": 1}}, "no such variable")
wrong("a sum in an unknown row", FACTOR, {"evidence.0.ties.0.rows": {"r": 1}}, "no such row")
# The row (1 + p)·(x + y) = b keeps x + y fixed.
IN_ROW = {"p.cost": {}, "p.matrix": {"r": {"x": 1, "y": 1}}, "p.range": (0, 1), "r.lower": (1, 2), "r.upper": (1, 2)}
ROW_SUM = {"sum": {"move x": 1, "move y": 1}, "parameter": "p", "cost": 0, "rows": {"row r": 1}}
IN_ROW["evidence.0"] = closed({"split": "tie 0"}, rows(tie_0=1), rows(row_r=-1), ties=[ROW_SUM])
valid("a sum in a row", FACTOR, IN_ROW)
wrong("a sum that misses a slope in a row", FACTOR, IN_ROW | {"p.matrix.r.y": "201/100"}, "leaf:")

# The cost p·x + y, where p·x + y = 0, is 0. The product is w = p·d_x.
COLUMN = lp({"x": (0, None, 0), "y": (None, None, 1)}, {"r": (0, {"y": 1}, 0)})
PRODUCT = {"product": "move x", "parameter": "p"}
BOTH = parameter("p", -1, 1, {"x": 1}, r={"x": 1})
CANCELS = later(COLUMN, "robust", [closed(rows(row_r=-1), ties=[PRODUCT])], [BOTH], point=at())
valid("a product", CANCELS)
wrong("a product that is not made", CANCELS, {"evidence.0.ties": []}, "leaf:")
wrong("a product of another variable", CANCELS, {"evidence.0.ties.0.product": "move y"}, "leaf:")
wrong("a product of an unknown variable", CANCELS, {"evidence.0.ties.0.product": "x"}, "no such variable")
wrong("a product with unequal slopes", CANCELS, {"p.cost.x": 2}, "leaf:")
OTHER = [parameter("p", -1, 1, {"x": 1}), parameter("q", -1, 1, r={"x": 1})]
wrong("a product that takes another parameter's slope", CANCELS, {"problem.parameters": OTHER}, "leaf:")
USED = {"p.matrix": {}, "p.range": (0, 1), "evidence.0.steps": [rows(row_r=-1, tie_0=-1)]}
valid("the equation of a product", CANCELS, USED)
wrong("the equation of a product with a wider range", CANCELS, USED | {"p.range": ("-1/100", 1)}, "leaf:")

WITNESS = {"realisation": data(parameters={"p": -2}), "direction": at(x=1)}
FAILS = later(ONE, "not-robust", WITNESS, [parameter("p", -2, 3, {"x": 1})], point=at(), reason="optimality")
VALUE = "evidence.realisation.parameters"
valid("a counterexample with a parameter", FAILS)
valid("an entry beside a parameter", FAILS, {"x.cost": (0, 4), "evidence.realisation.cost.x": -2})
wrong(
    "an entry read without its parameter",
    FAILS,
    {"x.cost": (0, 1), "evidence.realisation.cost.x": 0},
    "outside its interval",
)
wrong("a parameter below its range", FAILS, {f"{VALUE}.p": "-201/100"}, "outside its range")
wrong("a parameter that only ties", FAILS, {f"{VALUE}.p": -1}, "does not improve")
wrong("a parameter without a value", FAILS, {VALUE: {}}, "no such value of a parameter")
wrong("a realisation without parameters", FAILS, {VALUE: GONE}, "exactly the keys")
OVER = {"claim": {"kind": "not-robust", "point": at(y=1), "reason": "feasibility"}, "p.range": (-1, 2)}
OVER["evidence"] = {"realisation": data(parameters={"p": 2}), "side": "row-upper r"}
for name, way in {"row": {}, "side": BY_SIDE}.items():
    valid(f"a violation through a {name}", HALVES, OVER | way)
    wrong(
        f"a {name} that its parameter only brings to the limit", HALVES, OVER | way | {f"{VALUE}.p": 1}, "not violated"
    )
RISES = {"claim": {"kind": "not-robust", "point": at(y=1), "reason": "optimality"}, "x.cost": -1}
RISES["evidence"] = {"realisation": data(parameters={"p": "-1/2"}), "direction": at(x=1)}
valid("a side with room at that value", HALVES, RISES | BY_SIDE)
wrong("a side without room at that value", HALVES, RISES | BY_SIDE | {f"{VALUE}.p": 0}, "blocks the direction")
wrong("a point that other values make infeasible", HALVES, RISES | {"p.range": (-1, 2)}, "feasibility: violated")

ENDS = {"lower": [FREE], "upper": {"reason": "optimality", "evidence": WITNESS}}
RADIUS = later(ONE, "radius", ENDS, [parameter("p", 0, 2, {"x": 1})], point=at(), lower=2, upper=3)
valid("a radius with a parameter", RADIUS, says="cost, matrix and parameter intervals scaled")
wrong("a range scaled too far", RADIUS, {"claim.lower": "201/100"}, "leaf:")
wrong("a range scaled too little", RADIUS, {"claim.upper": "299/100"}, "outside its range")

# (1 + p)·x >= 2 + p for all p in [0, 1] asks for x >= 2. Here w = x - 1, and the row is x + [0, 1]·w >= 2.
COVER = lp({"x": (0, None, 1)}, {"r": (2, {"x": 1}, None)})
NEED = parameter("p", 0, 1, lower={"r": 1}, r={"x": 1})
SEARCH = {"robust": [], "witnesses": [], "search": [{"costly": weights({"row-lower r": 1})}]}
BOUND = later(COVER, "best", SEARCH, [NEED], point=None, cost=None, bound=2)
valid("a bound in the separated problem", BOUND)
wrong("a bound too high in the separated problem", BOUND, {"claim.bound": "201/100"}, "a better point")
STEEP = {"p.range": (1, 2), "claim.bound": "3/2"}
STEEP["evidence.search.0.costly"] = weights({"row-lower r": 1, "row-lower parameter p in r": 1}, over=2)
valid("the equation of a separated parameter", BOUND, STEEP)
wrong("a bound past the equation of a separated parameter", BOUND, STEEP | {"claim.bound": "151/100"}, "a better point")
valid("equal slopes at both ends", BOUND, STEEP | {"r.upper": 9, "p.upper": {"r": 1}})
wrong("unequal slopes at the two ends", BOUND, {"r.upper": 9}, "moves the ends of a row differently")
wrong(
    "a name that the separated problem needs",
    BOUND,
    {"problem.rows": [*BOUND["problem"]["rows"], *lp({}, {"parameter p in r": (None, {}, None)})["rows"]]},
    "duplicate name",
)
valid(
    "a bound with a parameter in two lines",
    BOUND,
    {
        "p.cost": {"x": "0"},
        "problem.rows": [*BOUND["problem"]["rows"], *lp({}, {"s": (None, {}, None)})["rows"]],
        "p.matrix.s": {"x": 1},
    },
)
FOUND = {"robust": [[leaf()]], "witnesses": [], "search": [{"costly": weights()}]}
FIXED = lp({"x": (1, 1, 1)})
BEST = later(
    FIXED, "best", FOUND, [parameter("p", 0, 2, {"x": 3})], point=at(x=1, **{"parameter p": 3}), cost=4, bound=4
)
TIED = {"y": {"parameter p": 1}, "mu": {}, "over": 1}
BEST_PROOF = {"evidence.robust.0": [{"split": "parameter p"}, leaf(), {"leaf": TIED | {"y": {"parameter p": 2}}}]}
BEST_PROOF["evidence.search.0.costly"] = weights({"row-upper parameter p": 1})
valid("a best point with a parameter", BEST, BEST_PROOF, "the point ('x' = 1, 0 elsewhere), of midpoint objective 4,")
NONE = {"robust": [], "witnesses": [{"realisation": data(), "direction": at(x=1)}], "search": [{"witness": 0}]}
SPREAD = lp({"x": (0, None, (-2, -1)), "y": (0, None, 0)}, {"r": (None, {}, None), "s": (None, {}, None)})
RAY = later(SPREAD, "faces", NONE, [parameter("p", 0, 1, r={"y": 1}, s={"y": 1})], faces=[])
ENTRY = {"evidence.witnesses.0.realisation.cost": {"x": -1}}
BLOCKER = {"x.upper": 1, "evidence.search": [{"split": "upper x"}, {"witness": 0}, {"witness": 0}]}
valid("a ray at the midpoints, with a parameter in two lines", RAY)
valid("a witness with an entry, with a parameter in one line", RAY, ENTRY | {"p.matrix.s": GONE})
wrong("a witness with an entry, with a parameter in two lines", RAY, ENTRY, "in several lines")
wrong("a witness with a blocker, with a parameter in two lines", RAY, BLOCKER, "in several lines")
wrong(
    "a parameter in a line and in another's side",
    RAY,
    ENTRY | {"p.matrix.s": GONE, "s.upper": 5, "p.upper": {"s": 1}},
    "in several lines",
)
valid("slopes of 0, which move nothing", RAY, ENTRY | {"p.matrix.s.y": 0, "s.upper": 5, "p.upper": {"s": 0}})
MATRIX_ENTRY = {"evidence.witnesses.0.realisation.matrix": {"r": {"x": 0}}}
wrong("a witness with a term, with a parameter in two lines", RAY, MATRIX_ENTRY, "in several lines")
wrong("a sum in a row that is not active", HALVES, {"evidence.1.ties": [ROW_SUM]}, "no such row")
BY_LOWER_SIDE = {key: value for key, value in BY_LOWER.items() if key != "evidence.2"}
valid("a violation through a lower side", HALVES, OVER | BY_LOWER_SIDE | {"evidence.side": "row-lower r"})
for sign in (1, -1):
    FREE_ROW = {
        "problem.rows": lp({}, {"r": (None, {"x": sign}, "free")})["rows"],
        "x.lower": 1,
        "claim.point": at(x=1),
    }
    valid(f"a free side at {sign}, with a parameter", COST, FREE_ROW | {"evidence.0": closed(rows(row_r=0))})
valid("a counterexample with a parameter and a free side", FAILS, {"problem.rows": FREE_ROW["problem.rows"]})
