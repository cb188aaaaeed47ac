"""Regret, least regret, and the stated inequality."""

from tests.checker.cases_robust import FALLS, LINE, RISES, SPLIT
from tests.checker.writing import GONE, at, closed, data, later, leaf, lp, parameter, proof, rows, valid, weights, wrong


def inequality(rise=None, fall=None, over=1, mu=None, **y):
    return {"inequality": {"rise": rise or {}, "fall": fall or {}}, "y": y, "mu": mu or {}, "over": over}


# On the row [1, 2]·x + y = b, twice the weight -1 gives 2·fall - 4·rise - 2·y <= 0.
STATED = inequality({"x": -2, "y": -1}, {"x": 1}, over=2, r=-2)
STEPS = [STATED, SPLIT, RISES, leaf({"0": 1})]
SHORT = later(LINE, "robust", STEPS, point=at(x=1))
valid("a stated inequality", SHORT)
valid(
    "a stated inequality among fractions",
    SHORT,
    {"problem.rows": [*LINE["rows"], *lp({}, {"s": (None, {"x": "1/7"}, None)})["rows"]]},
)
valid(
    "an inequality that holds only in its case",
    SHORT,
    {"evidence": [SPLIT, RISES, inequality({"y": -1}, {"x": 1}, r=-1), leaf({"0": 1})]},
)
wrong("that inequality above its case", SHORT, {"evidence.0": inequality({"y": -1}, {"x": 1}, r=-1)}, "does not follow")
wrong("an inequality with too large a fall", SHORT, {"evidence.0.inequality.fall.x": "101/100"}, "does not follow")
wrong("an inequality with too large a rise", SHORT, {"evidence.0.inequality.rise.y": "-99/100"}, "does not follow")
wrong("an inequality too weak for its leaf", SHORT, {"evidence.0.inequality.fall.x": "99/100"}, "leaf:")
wrong("an inequality on an absent half", SHORT, {"evidence.0.inequality.fall.y": -1}, "no such fall")
wrong("an inequality over 0", SHORT, {"evidence.0.over": 0}, "divisor must be positive")
wrong(
    "an inequality in version 1",
    proof(LINE, "robust", [STATED, SPLIT, RISES, FALLS], point=at(x=1)),
    {},
    "exactly the keys",
)

# At x = 1 in [0, 3], with a cost in [-1, 1], the rival 3 gains 2.
BOX = lp({"x": (0, 3, (-1, 1))})
TURN = {"split": "move x"}
UPPER = closed(TURN, rows(room_upper_x=1), rows(room_lower_x=1))
LOWER = {"realisation": data({"x": -1}), "rival": at(x=3)}
REGRET = later(BOX, "regret", {"lower": LOWER, "upper": [UPPER]}, point=at(x=1), lower=2, upper=2)
NO_UPPER = {"claim.upper": None, "evidence.upper": None}
RIVAL = "evidence.lower.rival"
valid("a regret", REGRET, says="is robustly feasible, and its regret is at least 2, and at most 2.")
valid("a regret without an upper end", REGRET, NO_UPPER, "its regret is at least 2.")
valid("the regret of a maximum", REGRET, {"problem.sense": "max", "evidence.lower.realisation.cost.x": 1})
valid("a rival with a divisor", REGRET, {RIVAL: at(5, x=15), "claim.point": at(7, x=7)})
THIRD = f"{10**20 + 1}/{3 * 10**20}"
LONG = {
    RIVAL: at(x=f"{4 * 10**20 + 1}/{3 * 10**20}"),
    "claim.lower": THIRD,
    "claim.upper": f"{7 * 10**20 + 1}/{3 * 10**20}",
}
valid("long ends, rounded outwards", REGRET, LONG, "at least 0.333333333333, and at most 2.33333333334.")
wrong("a regret in version 1", proof(BOX, **REGRET["claim"], evidence=REGRET["evidence"]), {}, "in this version")
wrong("an upper end too low", REGRET, {"claim.upper": "199/100"}, "leaf:")
wrong(
    "an upper end too low for a fall",
    REGRET,
    {"x.cost": (-1, "201/100"), "evidence.upper.0.steps.2": rows(room_lower_x="201/100")},
    "leaf:",
)
wrong("a negative upper end of a regret", REGRET, {"claim.upper": -1}, "must not be negative")
wrong("a lower end too high", REGRET, {"claim.lower": "201/100"}, "another amount")
wrong("a lower end too low", REGRET, {"claim.lower": "199/100"}, "another amount")
wrong("a rival past a bound", REGRET, {RIVAL: at(x=4), "claim.lower": 3}, "the rival violates: the upper bound of 'x'")
wrong("the regret of an infeasible point", REGRET, NO_UPPER | {"claim.point": at(x=4)}, "feasibility: violated")
wrong("evidence for an end that is not claimed", REGRET, {"claim.upper": None}, "not claimed")
wrong("an end without evidence", REGRET, {"evidence.upper": None}, "expected a JSON list")
wrong("further evidence for a regret", REGRET, {"evidence.more": None}, "exactly the keys")
wrong("a limit for a certain side", REGRET, {"evidence.upper.0.steps.1": rows(limit_upper_x=1)}, "no such active row")
wrong("room at an active side", REGRET, {"x.lower": 1}, "no such pair")
GAIN = {
    "inequality": {"rise": {"scale": 2, "move x": -1}, "fall": {"move x": -1}},
    "y": {"gain": 1},
    "mu": {},
    "over": 1,
}
valid("the row of the gain", REGRET, {"evidence.upper.0.steps": [GAIN, *UPPER["steps"]]})
wrong(
    "the row of the gain, reversed",
    REGRET,
    {"evidence.upper.0.steps": [rows(gain=-1)], "x.cost": 1, "evidence.lower.realisation.cost.x": 1, "claim.lower": -2},
    "leaf:",
)

ENDLESS = NO_UPPER | {
    "x.upper": None,
    "claim.lower": "infinite",
    "evidence.lower": {"realisation": data({"x": -1}), "ray": at(x=1)},
}
valid("a regret without limit", REGRET, ENDLESS, "its regret has no limit.")
wrong("a ray into a bound", REGRET, ENDLESS | {"x.upper": 3}, "a side blocks it")
wrong("a ray that gains nothing", REGRET, ENDLESS | {"evidence.lower.realisation.cost.x": 0}, "does not improve")

# Maximise x from x = 1, where [1, 2]·x <= 4. The best rival is 4.
SLACK = lp({"x": (0, None, -1)}, {"r": (None, {"x": (1, 2)}, 4)})
LIMIT = rows(limit_row__upper_r=1, link_x=-1)
FAR = {"realisation": data(r={"x": 1}), "rival": at(x=4)}
ROOMY = later(SLACK, "regret", {"lower": FAR, "upper": [closed(LIMIT)]}, point=at(x=1), lower=3, upper=3)
BY_ROOM = {"evidence.upper.0": closed(TURN, rows(room_row__upper_r=1), leaf())}
MIRROR = {"x.lower": None, "x.upper": 0, "x.cost": 1, "r.terms.x": (1, 2), "r.lower": -4, "r.upper": None}
MIRROR |= {"claim.point": at(x=-1), RIVAL: at(x=-4), "evidence.upper.0": closed(rows(limit_row__lower_r=1, link_x=1))}
for name, way in {"limit": {}, "room": BY_ROOM, "lower limit": MIRROR}.items():
    valid(f"the {name} of an uncertain row", ROOMY, way)
    wrong(f"an upper end under the {name}", ROOMY, way | {"claim.upper": "299/100"}, "leaf:")
valid("a side that the point can just reach", ROOMY, {"r.terms.x": (1, 4)})
wrong("a rival that may be negative", ROOMY, {"x.lower": -1}, "leaf:")
wrong("a rival that may be positive", ROOMY, MIRROR | {"x.upper": 1}, "leaf:")
wrong("a rival past a limit", ROOMY, {RIVAL: at(x=5), "claim.lower": 4}, "the rival violates")
wrong("a rival that uses the slack", ROOMY, NO_UPPER | {"r.upper": (3, 4)}, "the rival violates")
wrong(
    "a rival past a free side",
    ROOMY,
    NO_UPPER
    | {
        "r.upper": "free",
        "r.terms.x": -1,
        "x.cost": 1,
        "x.lower": None,
        "evidence.lower": {"realisation": data(), "rival": at()},
        "claim.lower": 1,
    },
    "the rival violates",
)
STAYS = {"r.upper": (0, 2), RIVAL: at(x=1), "claim.lower": 0, "claim.upper": 0}
valid("a regret of 0 at an active side", ROOMY, STAYS | {"evidence.upper.0": closed(TURN, rows(row_r=1), leaf())})

# With [1, 4]·x <= b in [2, 4], the side is active for some data. The best rival is 2.
CHOICE = {"split": "choice row-upper r"}
STAY = [TURN, rows(stay_row__upper_r=1), leaf()]
PARTLY = {"r.terms.x": (1, 4), "r.upper": (2, 4), RIVAL: at(x=2), "claim.lower": 1, "claim.upper": 1}
valid("a choice", ROOMY, PARTLY | {"evidence.upper.0": closed(CHOICE, LIMIT, *STAY)})
wrong("a limit without its choice", ROOMY, PARTLY, "leaf:")
wrong("a stay without its choice", ROOMY, PARTLY | {"evidence.upper.0": closed(*STAY)}, "leaf:")
wrong("a choice in the other order", ROOMY, PARTLY | {"evidence.upper.0": closed(CHOICE, *STAY, LIMIT)}, "leaf:")
wrong(
    "a choice where the limit always holds", ROOMY, {"evidence.upper.0": closed(CHOICE, LIMIT, LIMIT)}, "no such pair"
)
LOW_STAY = [TURN, leaf(), rows(stay_row__lower_r=1)]
LOW_CHOICE = closed({"split": "choice row-lower r"}, *MIRROR["evidence.upper.0"]["steps"], *LOW_STAY)
LOW = {"r.terms.x": (1, 4), "r.lower": (-4, -2), RIVAL: at(x=-2), "claim.lower": 1, "claim.upper": 1}
valid("a choice at a lower side", ROOMY, MIRROR | LOW | {"evidence.upper.0": LOW_CHOICE})

# x <= 2 + 2p, and then (2 - p)·x <= 4, for p in [0, 1].
VALUE = {"evidence.lower.realisation": data(parameters={"p": 1})}
BY_SIDE = VALUE | {"r.terms.x": 1, "r.upper": 2, "problem.parameters": [parameter("p", 0, 1, upper={"r": 2})]}
BY_ROW = VALUE | {"r.terms.x": 2, "problem.parameters": [parameter("p", 0, 1, r={"x": -1})]}
BY_LOWER = MIRROR | VALUE | {"r.terms.x": 2, "problem.parameters": [parameter("p", 0, 1, r={"x": -1})]}
for name, way in {"side": BY_SIDE, "row": BY_ROW, "side's room": BY_SIDE | BY_ROOM, "lower row": BY_LOWER}.items():
    valid(f"a regret with a parameter in a {name}", ROOMY, way)
    wrong(f"too low a regret with a parameter in a {name}", ROOMY, way | {"claim.upper": "299/100"}, "leaf:")

# In the box [0, 3] the plan 3/2 loses least: 3/2. The two extreme costs, weighted equally, show that.
CUTS = [{"weight": "1/2", "realisation": data({"x": c}), "rival": at(x=y)} for c, y in ((-1, 3), (1, 0))]
EVIDENCE = {"lower": {"cuts": CUTS, "weights": weights()}, "upper": [UPPER]}
LEAST = later(BOX, "least-regret", EVIDENCE, point=at(2, x=3), regret="3/2", bound="3/2")
ALONE = {"claim.regret": None, "evidence.upper": None}
CUT = "evidence.lower.cuts"
valid(
    "a least regret", LEAST, says="is at least 3/2 for every feasible point, and at most 3/2 for the point ('x' = 3/2,"
)
valid(
    "a bound on all regrets", LEAST, ALONE, "for every feasible point; the point ('x' = 3/2, 0 elsewhere) is feasible."
)
valid("the bound 0 without cuts", LEAST, {CUT: [], "claim.bound": 0})
valid(
    "a long bound on all regrets, rounded down",
    LEAST,
    {"claim.bound": f"{2 * 10**20 + 1}/{3 * 10**20}"},
    "0.666666666666 ",
)
TURNED = {"problem.sense": "max", f"{CUT}.0.realisation.cost.x": 1, f"{CUT}.1.realisation.cost.x": -1}
valid("the least regret of a maximum", LEAST, TURNED)
valid("a cut at the midpoint", LEAST, ALONE | {"x.cost": (-3, 1), f"{CUT}.0.realisation.cost": {}})
BY_COST = {"x.cost": 0, "problem.parameters": [parameter("p", -1, 1, {"x": 1})]}
BY_COST |= {f"{CUT}.0.realisation": data(parameters={"p": -1}), f"{CUT}.1.realisation": data(parameters={"p": 1})}
valid("a least regret with a parameter", LEAST, BY_COST)
for name, way in {"minimum": {}, "maximum": TURNED}.items():
    wrong(f"too high a bound on all regrets of a {name}", LEAST, way | {"claim.bound": "151/100"}, "may lose less")
wrong("too low a regret of the least", LEAST, {"claim.regret": "149/100"}, "leaf:")
wrong("unequal cuts", LEAST, {f"{CUT}.0.weight": "3/4", f"{CUT}.1.weight": "1/4"}, "may lose less")
wrong("cuts that weigh too much", LEAST, {f"{CUT}.0.weight": 1, f"{CUT}.1.weight": 1}, "more than 1")
wrong("a cut of negative weight", LEAST, {f"{CUT}.0.weight": -1}, "must not be negative")
wrong("a cut with an infeasible rival", LEAST, {f"{CUT}.0.rival": at(x=4)}, "feasibility: violated")
wrong("a least regret at an infeasible point", LEAST, ALONE | {"claim.point": at(x=4)}, "feasibility: violated")
for name, row in {
    "term": (None, {"x": (0, 1)}, 9),
    "side": (None, {"x": 1}, (8, 9)),
    "slope": (None, {"x": 1}, 9),
}.items():
    slopes = {"problem.parameters": [parameter("p", 0, 1, upper={"r": 1})]} if name == "slope" else {}
    extra = lp({}, {"r": row, "s": (None, {}, None)})["rows"]
    wrong(f"a least regret with an uncertain {name}", LEAST, {"problem.rows": extra} | slopes, "needs certain rows")
ALL_ENDLESS = ALONE | {"x.upper": None, "claim.bound": "infinite", "evidence.lower": ENDLESS["evidence.lower"]}
valid("no limit to any regret", LEAST, ALL_ENDLESS, "the regret has no limit for every feasible point")
wrong("no limit to any regret, by a blocked ray", LEAST, ALL_ENDLESS | {"x.upper": 3}, "a side blocks it")
wrong("a least regret without its weights", LEAST, {"evidence.lower.weights": GONE}, "exactly the keys")
valid(
    "a limit of a row with a certain term too",
    ROOMY,
    {"problem.variables": lp({"x": (0, None, -1), "y": (0, 0, 0)})["variables"], "r.terms.y": 1},
)
wrong("room in an active row", ROOMY, STAYS | BY_ROOM, "no such active row")
SLOPED = {
    "problem.rows": lp({}, {"r": (None, {}, 9)})["rows"],
    "problem.parameters": [parameter("p", 0, 1, r={"x": 1})],
}
wrong("a least regret with a slope in a row", LEAST, SLOPED, "needs certain rows")
