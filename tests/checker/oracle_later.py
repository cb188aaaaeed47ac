"""The oracle for what format 2 adds. Like `oracle`, it reads the raw problem and claim alone, and asks z3."""

import copy
import math
from fractions import Fraction

import z3

from tests.checker import oracle
from tests.checker.oracle import LP, Undecided, dot, ends, op, satisfy


class Symbolic:
    """All data as unknowns within their intervals, and the parameters within their ranges."""

    def __init__(self, raw, factor=1):
        self.unknowns, self.conditions = [], []
        self.sense, self.constant = {"min": 1, "max": -1}[raw["sense"]], Fraction(raw["constant"])
        self.names = [v["name"] for v in raw["variables"]]
        parameters = [(self.within(*ends(p["range"], factor)), p) for p in raw.get("parameters", [])]

        def line(terms, slopes_of):
            return {
                name: op(
                    "+",
                    self.within(*ends(terms.get(name, "0"), factor)),
                    *(op("*", Fraction(slopes_of(p)[name]), u) for u, p in parameters if name in slopes_of(p)),
                )
                for name in self.names
            }

        self.cost = line({v["name"]: v["cost"] for v in raw["variables"]}, lambda p: p["cost"])
        self.sides = []  # (a, sign, lo, hi), with None for a free side
        for row in raw["rows"]:
            a = line(row["terms"], lambda p, name=row["name"]: p["matrix"].get(name, {}))
            for word, sign in (("lower", -1), ("upper", 1)):
                if row[word] == "free":
                    self.sides.append((a, sign, None, None))
                elif row[word] is not None:
                    shift = [op("*", sign * Fraction(p[word].get(row["name"], 0)), u) for u, p in parameters]
                    self.sides.append(
                        (a, sign, *(op("+", b, *shift) for b in sorted(sign * b for b in ends(row[word]))))
                    )
        for v in raw["variables"]:
            for word, sign in (("lower", -1), ("upper", 1)):
                if v[word] is not None:
                    self.sides.append(({v["name"]: 1}, sign, *[sign * Fraction(v[word])] * 2))
        self.y = {name: self.new() for name in self.names}

    def new(self):
        self.unknowns.append(f"u{len(self.unknowns)}")
        return self.unknowns[-1]

    def within(self, lo, hi):
        if lo == hi:
            return lo
        self.conditions.append(op("<=", lo, u := self.new(), hi))
        return u

    def possible(self, *conditions):
        return satisfy(self.unknowns, [*self.conditions, *conditions], "QF_NRA") is not None

    def feasible(self, x):
        violated = [op(">", op("*", sign, dot(a, x)), hi) for a, sign, _, hi in self.sides if hi is not None]
        return not self.possible(op("or", *violated))

    def rival_gains(self, x, relation, amount):
        allowed = []
        for a, sign, lo, _ in self.sides:
            at_y, at_x = (op("*", sign, dot(a, point)) for point in (self.y, x))
            allowed.append(op("or", op("<=", at_y, at_x), "false" if lo is None else op("<=", at_y, lo)))
        gain = op("*", self.sense, op("-", dot(self.cost, x), dot(self.cost, self.y)))
        return self.possible(*allowed, op(relation, gain, amount))

    def has_ray(self):
        blocked = [op("<=", op("*", sign, dot(a, self.y)), 0) for a, sign, _, _ in self.sides]
        return self.possible(*blocked, op("<", op("*", self.sense, dot(self.cost, self.y)), 0))

    def robust(self, x):
        """No short step improves."""
        free = []
        for a, sign, lo, _ in self.sides:
            room = "false" if lo is None else op("<", op("*", sign, dot(a, x)), lo)
            free.append(op("or", room, op("<=", op("*", sign, dot(a, self.y)), 0)))
        return self.feasible(x) and not self.possible(*free, op("<", op("*", self.sense, dot(self.cost, self.y)), 0))


def regret_holds(raw, claim, lower, upper):
    data = Symbolic(raw)
    x = LP(raw).point(claim["point"])
    if not data.feasible(x) or (upper is not None and data.rival_gains(x, ">", Fraction(upper))):
        return False
    return lower is None or (data.has_ray() if lower == "infinite" else data.rival_gains(x, ">=", Fraction(lower)))


def least_regret_holds(raw, claim):
    """Any plan that seems to lose less than the bound is met with a rival, until there is none left or one has none."""
    lp, bound = LP(raw), claim["bound"]
    moved = any(
        Fraction(s)
        for p in raw["parameters"]
        for m in (p["lower"], p["upper"], *p["matrix"].values())
        for s in m.values()
    )
    rows = [a for terms, _ in lp.lines for a in terms.values()] + [side[3:] for side in lp.sides]
    if moved or any(lo is None or lo != hi for lo, hi in rows):
        return False
    if bound == "infinite" or Fraction(bound) <= 0:
        return regret_holds(raw, claim, bound, claim["regret"])
    cuts = []
    for _ in range(200):
        if (x := lp.somewhere(*cuts)) is None:
            return regret_holds(raw, claim, None, claim["regret"])
        for cost in corners(raw):
            gain = op(
                "*", lp.sense, op("+", *(op("*", c, op("+", x[n], op("*", -1, lp.x[n]))) for n, c in cost.items()))
            )
            if (y := lp.somewhere(op(">=", gain, Fraction(bound)))) is not None:
                y = best_for(lp, cost) or y
                loss = op("+", dot(cost, lp.x), -sum(c * y[n] for n, c in cost.items()))
                cuts.append(op("<", op("*", lp.sense, loss), Fraction(bound)))
                if best_for(lp, cost) is None:
                    return regret_holds(raw, claim, None, claim["regret"])
                break
        else:
            return False
    raise Undecided


def corners(raw):
    costs = [{}]
    for v in raw["variables"]:
        costs = [cost | {v["name"]: end} for cost in costs for end in set(ends(v["cost"]))]
    for p in raw["parameters"]:
        costs = [
            {n: c + Fraction(p["cost"].get(n, 0)) * end for n, c in cost.items()}
            for cost in costs
            for end in ends(p["range"])
        ]
    return costs


def extreme(lp, goal, *conditions):
    """The least value of the goal over the feasible points, and a point; ±inf and None where there is none."""
    met = [op(">=", lp.least(terms, -sign), -hi) for _, terms, sign, _, hi in lp.sides]
    solver = z3.Optimize()
    declared = "".join(f"(declare-const {u} Real)" for u in [*lp.x.values(), "goal"])
    solver.from_string(f"{declared}(assert {op('and', *met, *conditions, op('=', 'goal', goal))})")
    least = solver.minimize(z3.Real("goal"))
    if solver.check() == z3.unsat:
        return math.inf, None
    if "oo" in str(least.value()):
        return -math.inf, None
    return Fraction(str(least.value())), {
        n: solver.model().eval(z3.Real(u), True).as_fraction() for n, u in lp.x.items()
    }


def best_for(lp, cost):
    return extreme(lp, op("*", lp.sense, dot(cost, lp.x)))[1]


FAR, NEAR = Fraction(10**9), Fraction(1, 10**45)  # beyond every breakpoint of these small problems, and within each gap


def ranging_holds(raw, claim):
    lp = LP(raw)
    if not oracle.status_holds(lp, {**claim, "kind": "optimal"}):
        return False
    x, optimum = lp.point(claim["point"]), Fraction(claim["objective"]) - lp.constant

    def stays_optimal(name, cost):
        costs = lp.middle | {name: cost}
        return extreme(lp, op("*", lp.sense, dot(costs, lp.x)))[0] == lp.sense * sum(costs[n] * x[n] for n in x)

    def value(name, by):
        other = copy.deepcopy(raw)
        row = next(row for row in other["rows"] if row["name"] == name)
        row.update({end: str(ends(row[end])[0] + by) for end in ("lower", "upper") if row[end] is not None})
        return lp.sense * extreme(LP(other), op("*", lp.sense, dot(lp.middle, lp.x)))[0]

    for way, word, side in ((-1, "lower", "price_below"), (1, "upper", "price_above")):
        for name, given in claim["costs"].items():
            end = way * FAR if given[word] is None else Fraction(given[word])
            if not stays_optimal(name, end) or (given[word] is not None and stays_optimal(name, end + way * NEAR)):
                return False
        for name, given in claim["values"].items():
            least = extreme(
                lp,
                op("*", -way, lp.x[name]),
                op("not", op("<", optimum * lp.sense, op("*", lp.sense, dot(lp.middle, lp.x)))),
            )[0]
            if -way * least != (way * math.inf if given[word] is None else Fraction(given[word])):
                return False
        for name, given in claim["rows"].items():
            row = next(row for row in raw["rows"] if row["name"] == name)
            by = (
                way * FAR
                if given[word] is None
                else Fraction(given[word]) - ends(row["upper"] or row["lower"] or "0")[0]
            )
            if given[side] is None:
                if by != 0 or value(name, way * NEAR) != lp.sense * math.inf:
                    return False
                continue
            on_line = [value(name, t) == optimum + Fraction(given[side]) * t for t in (by / 2, by, by + way * NEAR)]
            if way * by <= 0 or on_line != [True, True, given[word] is None]:
                return False
    return True


def integer_audit_holds(raw, claim):
    lp, reported, relaxation = LP(raw), claim["reported"], claim["relaxation"]
    x = lp.point(reported["point"])
    whole = {name: math.floor(x[name] + Fraction(1, 2)) for name in raw["integers"]}
    fixed = copy.deepcopy(raw)
    fixed["rows"] += [{"name": f" {n}", "lower": str(v), "upper": str(v), "terms": {n: "1"}} for n, v in whole.items()]
    if not oracle.status_holds(lp, relaxation) or (
        claim["completion"] and not oracle.status_holds(LP(fixed), claim["completion"])
    ):
        return False
    fractionality = max([0, *(abs(x[name] - v) for name, v in whole.items())])
    own = {"kind": "optimal", "objective": str(lp.value(x))}
    feasible, violation, _ = oracle.audit_results(lp, {**claim, "truth": own})
    optimal, _, gap = oracle.audit_results(
        lp, {**claim, "truth": relaxation, "reported": {**reported, "objective": None}}
    )
    if relaxation["kind"] == "infeasible" or feasible == "wrong" or fractionality > Fraction(claim["tolerance"]):
        verdict = "wrong"
    elif optimal == "wrong":
        beats = gap is not None and lp.sense * (lp.value(x) - Fraction(relaxation["objective"])) < 0
        verdict = "wrong" if beats else "feasible"
    else:
        verdict = "exact" if (feasible, optimal, fractionality) == ("exact", "exact", 0) else "within-tolerance"
    stated = [claim[key] and Fraction(claim[key]) for key in ("violation", "fractionality", "gap")]
    return [claim["verdict"], *stated] == [verdict, violation, fractionality, gap]


def best_holds(raw, claim):
    """Exact for the claimed points. Of all other points it tries those of a grid."""
    lp, data = LP(raw), Symbolic(raw)
    middle = {
        n: c + sum(Fraction(p["cost"].get(n, 0)) * sum(ends(p["range"])) / 2 for p in raw["parameters"])
        for n, c in lp.middle.items()
    }

    def value(x):
        return sum(middle[n] * x[n] for n in x) + lp.constant

    if claim["kind"] == "faces":
        if claim["faces"]:
            return all(data.robust(lp.point(face["point"])) for face in claim["faces"])
    elif claim["point"] is not None and not (
        data.robust(x := lp.point(claim["point"])) and value(x) == Fraction(claim["cost"])
    ):
        return False
    grid = [{}]
    for v in raw["variables"]:
        lo, hi = Fraction(v["lower"] or -9), Fraction(v["upper"] or 9)
        grid = [x | {v["name"]: k} for x in grid for k in (-1, 0, 1, 2) if lo <= k <= hi]
    better = [x for x in grid if claim["kind"] == "faces" or lp.sense * (value(x) - Fraction(claim["bound"])) < 0]
    return not any(map(data.robust, better))


def holds(raw, claim):
    kind = claim["kind"]
    if kind == "regret":
        return regret_holds(raw, claim, claim["lower"], claim["upper"])
    if kind in ("least-regret", "ranging", "integer-audit", "best", "faces"):
        judge = {"least-regret": least_regret_holds, "ranging": ranging_holds, "integer-audit": integer_audit_holds}
        return judge.get(kind, best_holds)(raw, claim)
    x = LP(raw).point(claim["point"])
    if kind == "radius":
        wanted = [(claim["lower"], True), (claim["upper"], False)]
        return all(f is None or (Fraction(f) >= 0 and Symbolic(raw, Fraction(f)).robust(x) == so) for f, so in wanted)
    data = Symbolic(raw)
    if kind == "robust":
        return data.robust(x)
    return not data.robust(x) and (claim["reason"] != "optimality" or data.feasible(x))
