"""Ranging. Each case is tried as a minimum and as the maximum of the negated costs."""

from fractions import Fraction

from tests.checker.writing import GONE, at, changed, later, lp, valid, wrong

# Minimise 2x + 5y with 2x + 2y >= 4 and x <= 3. At the optimum x = 2 the row's price is 1, and y's is 3.
MODEL = lp({"x": (0, 3, 2), "y": (0, None, 5)}, {"r": (4, {"x": 2, "y": 2}, None)}, constant=7)
COSTS = {
    "x": {"lower": {"duals": at(r=-1), "move": at(x=1)}, "upper": {"duals": at(2, r=3), "move": at(3, x=-1, y=1)}},
    "y": {"lower": {"duals": at(), "move": at(x=-1, y=1)}, "upper": {"duals": at()}},
}
BELOW = {"duals": at(), "move": at(x=-2), "beyond": at(r=-1)}
ABOVE = {"duals": at(), "move": at(2, x=2), "beyond": at(r=1)}
STILL = {"move": at(), "duals": at(), "tilt": 1}
VALUES = {"x": {"lower": STILL | {"duals": at(2, r=1)}, "upper": STILL | {"duals": at(2, r=-1)}}}
RANGING = later(
    MODEL,
    "ranging",
    {"duals": at(3, r=3), "costs": COSTS, "rows": {"r": {"lower": BELOW, "upper": ABOVE}}, "values": VALUES},
    point=at(5, x=10),
    objective=11,
    costs={"x": {"lower": 0, "upper": 5}, "y": {"lower": 2, "upper": None}},
    rows={"r": {"price_below": 1, "price_above": 1, "lower": 0, "upper": 6}},
    values={"x": {"lower": 2, "upper": 2}},
)


def negated(text):
    return None if text is None else str(-Fraction(text))


def as_maximum(document):
    other = changed(document, {"problem.sense": "max"})
    problem, claim, evidence = other["problem"], other["claim"], other["evidence"]
    for item, key in [(problem, "constant"), (claim, "objective"), *((v, "cost") for v in problem["variables"])]:
        item[key] = negated(item[key])
    for name, ends in claim["costs"].items():
        ends["lower"], ends["upper"] = negated(ends["upper"]), negated(ends["lower"])
        evidence["costs"][name] = dict(zip(("upper", "lower"), map(evidence["costs"][name].get, ("lower", "upper"))))
    for ends in claim["rows"].values():
        ends.update({key: negated(ends[key]) for key in ("price_below", "price_above")})
    return other


def holds(name, *changes):
    document = RANGING
    for change in changes:
        document = changed(document, change)
    valid(name, document, says="are as listed")
    valid(f"{name}, as a maximum", as_maximum(document))


def fails(name, rule, *changes):
    document = RANGING
    for change in changes:
        document = changed(document, change)
    wrong(name, document, {}, rule)
    wrong(f"{name}, as a maximum", as_maximum(document), {}, rule)


def only(part):
    return {
        f"{half}.{other}": {}
        for half in ("claim", "evidence")
        for other in ("costs", "rows", "values")
        if other != part
    }


FIT = "a price does not fit"
holds("a ranging")
valid("the sentence of a ranging", RANGING, says="optimal value 11, and the ranges of 2 costs, 1 rows and 1 values are")
fails("a ranging with another objective", "another objective value", {"claim.objective": 12})
fails("a ranging at an infeasible point", "feasibility: violated", {"claim.point": at(), "claim.objective": 7})
fails("a ranging with duals that are too low", FIT, only(""), {"evidence.duals": at()})
fails("a ranging with duals that are too high", FIT, only(""), {"evidence.duals": at(r=2)})
wrong("a ranging with intervals", RANGING, {"y.cost": (5, 6)}, "the LP has intervals")
wrong("a range without evidence", RANGING, {"evidence.costs.y": GONE}, "list other names")
wrong("a range whose name forges a line", RANGING, {"claim.costs.\nvalid": {}}, "list other names")
wrong("a range with a further key", RANGING, {"claim.costs.y.middle": 0}, "exactly the keys")
wrong("evidence for a third end", RANGING, {"evidence.costs.y.middle": {}}, "exactly the keys")
wrong(
    "the range of an unknown variable",
    RANGING,
    {"claim.values.z": {}, "evidence.values.z": {}},
    "no such variable or row",
)
wrong("duals over a negative number", RANGING, {"evidence.duals": at(-1, r=-1)}, "divisor must be positive")
wrong("a move over 0", RANGING, {"evidence.costs.x.lower.move": at(0)}, "divisor must be positive")
wrong("duals over 0", RANGING, {"evidence.costs.y.upper.duals": at(0)}, "divisor must be positive")

X, Y, PAST = "evidence.costs.x", "evidence.costs.y", "may stay optimal past the end"
fails("a cost that falls too far", FIT, {"claim.costs.y.lower": "199/100"})
fails("a cost that rises too far", FIT, {"claim.costs.x.upper": 6, f"{X}.upper.duals": at(r=2)})
fails("a cost that stops too early", PAST, {"claim.costs.y.lower": "201/100"})
fails("a cost without limit that has one", FIT, {"claim.costs.y.lower": None, f"{Y}.lower": {"duals": at()}})
fails("a cost's end with no move", PAST, {f"{Y}.lower.move": at()})
fails("a cost's end with a blocked move", "blocks the move", {f"{Y}.lower.move": at(x=-2, y=1)})
fails("a range that leaves out its cost", "leaves out the cost", {"claim.costs.y.lower": 6})
TIE = only("costs") | {"y.cost": 2, "claim.costs.x.upper": 2, f"{X}.upper.duals": at()}
holds("a cost at the end of its range", TIE)

R = "evidence.rows.r"
fails("a price that is too high", "another price", {"claim.rows.r.price_above": 2})
fails("a price that is too low", "another price", {"claim.rows.r.price_below": 0})
fails("a price from duals that do not fit", FIT, {"claim.rows.r.price_above": 2, f"{R}.upper.duals": at(r=1)})
fails("a side that moves too far", "the move violates", {"claim.rows.r.upper": 8, f"{R}.upper.move": at(x=2)})
fails("a point that stays behind its side", "the move violates", {f"{R}.upper.move": at()})
fails("a dearer point at the end", "has another cost", {"claim.rows.r.upper": 8, f"{R}.upper.move": at(x=1, y=1)})
fails("a side that stops too early", FIT, {"claim.rows.r.upper": 5, f"{R}.upper.move": at(2, x=1)})
fails("a side with the same price beyond", "may hold past the end", {f"{R}.upper.beyond": at()})
fails("a price over no distance", "over some distance", {"claim.rows.r.upper": 4, f"{R}.upper.move": at()})
fails("an end on the wrong side", "over some distance", {"claim.rows.r.upper": 0, f"{R}.upper": BELOW})
# With x <= 2 the optimum is at a kink: above it y enters, at the price 5/2, without limit.
KINK = only("rows") | {"x.upper": 2, "claim.rows.r.price_above": "5/2", "claim.rows.r.upper": None}
KINK[f"{R}.upper"] = {"duals": at(2, r=3), "move": at(2, y=1)}
holds("two prices, and one without limit", KINK)
holds(
    "a kink seen from its steeper duals",
    KINK,
    {
        "evidence.duals": at(2, r=5),
        f"{R}.upper.duals": at(),
        f"{R}.lower.duals": at(2, r=-3),
        f"{R}.lower.beyond": at(r=-2),
    },
)
fails("a ray that falls behind its side", "a side blocks it", KINK, {f"{R}.upper.move": at(3, y=1)})
fails("a ray that costs more", "the ray has another cost", KINK, {f"{R}.upper.move": at(y=1)})
WALL = KINK | {
    "y.upper": 0,
    "claim.rows.r.price_above": None,
    "claim.rows.r.upper": 4,
    f"{R}.upper": {"farkas": at(r=1)},
}
holds("a side that cannot rise", WALL)
fails("a side that can rise", FIT, WALL, {"y.upper": 1})
fails("a wall by no weights", "may stay feasible", WALL, {f"{R}.upper.farkas": at()})
fails("a wall further up", "may stay feasible", WALL, {"claim.rows.r.upper": 5})
fails("a wall further down", "may stay feasible", WALL, {"claim.rows.r.upper": 3})
fails(
    "a wall on the wrong side",
    "may stay feasible",
    WALL,
    {"claim.rows.r.price_below": None, "claim.rows.r.lower": 4, f"{R}.lower": {"farkas": at(r=1)}},
)
holds(
    "a ranged row, by its upper end",
    only("rows"),
    {"r.upper": "29/3", "claim.rows.r.lower": "17/3", "claim.rows.r.upper": "35/3"},
)
FALLS = only("rows") | {"x.lower": None, "claim.rows.r.lower": None, f"{R}.lower": {"duals": at(), "move": at(2, x=-1)}}
holds("a side that falls without limit", FALLS)
IDLE = {"duals": at(), "move": at()}
FREE = only("rows") | {"problem.rows": [*RANGING["problem"]["rows"], *lp({}, {"s": (None, {"x": 1}, None)})["rows"]]}
FREE |= {
    "claim.rows": {"s": {"price_below": 0, "price_above": 0, "lower": None, "upper": None}},
    "evidence.rows": {"s": {"lower": IDLE, "upper": IDLE}},
}
holds("a row without sides", FREE)
fails(
    "an end for a row without sides",
    "may hold past the end",
    FREE,
    {"claim.rows.s.upper": 1, "evidence.rows.s.upper.beyond": at()},
)

V = "evidence.values.x"
EDGE = only("values") | {
    "y.cost": 2,
    "claim.values.x.lower": 0,
    f"{V}.lower": {"move": at(x=-2, y=2), "duals": at(), "tilt": 1},
}
holds("a value along an edge", EDGE)
fails("a value short of the edge's end", FIT, EDGE, {"claim.values.x.lower": 1, f"{V}.lower.move": at(x=-1, y=1)})
fails(
    "a value past the edge's end",
    "the move violates",
    EDGE,
    {"claim.values.x.lower": -1, f"{V}.lower.move": at(x=-3, y=3)},
)
fails("a value below its point's", "another value", EDGE, {"claim.values.x.lower": -1})
fails("a value above its point's", "another value", EDGE, {"claim.values.x.lower": 1})
fails("a value at a dearer point", "leaves the optimal points", EDGE, {"y.cost": 5})
fails("a value by no tilt", "must be positive", EDGE, {"claim.values.x.lower": 2, f"{V}.lower": STILL | {"tilt": 0}})
ENDLESS = {"x.lower": None, "claim.values.x.lower": None, f"{V}.lower": {"move": at(x=-1, y=1)}}
holds("a value without limit", EDGE, ENDLESS)
fails("a value without limit, by a blocked ray", "a side blocks it", EDGE, ENDLESS, {"x.lower": 0})
fails("a value without limit, by no ray", "does not move", EDGE, ENDLESS, {f"{V}.lower.move": at()})
fails(
    "a value without limit, the other way",
    "does not move",
    EDGE,
    ENDLESS,
    {"claim.values.x.upper": None, f"{V}.upper": {"move": at(x=-1, y=1)}},
)
STEEPER = {"evidence.duals": at(2, r=5), f"{R}.upper.duals": at(), f"{R}.lower.duals": at(2, r=-3)}
fails(
    "a lower end with the same price beyond", "may hold past the end", KINK, STEEPER, {f"{R}.lower.beyond": at(2, r=-3)}
)
holds(
    "a ranging among fractions",
    {"problem.rows": lp({}, {"r": (4, {"x": 2, "y": 2}, None), "s": (None, {"y": "1/7"}, "10/3")})["rows"]},
)
fails(
    "a ray at a price that is not the least",
    "another price",
    KINK,
    {"claim.rows.r.price_above": 4, f"{R}.upper.move": at(2, x=-1, y=2)},
)
wrong("evidence for a range that is not claimed", RANGING, {"claim.costs.y": GONE}, "list other names")
fails("a move past two bounds, by the first key", "the lower bound of 'y'", {f"{R}.upper.move": at(x=2, y=-1)})
