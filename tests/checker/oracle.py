"""Whether a claim is true, by z3, from the definitions and the raw JSON. It shares no code with the checker.

Evidence is never read. Formulas are SMT-LIB text over the reals.
"""

import functools
import json
from fractions import Fraction

import z3


class Undecided(Exception):
    """z3 gave up."""


def lit(value):
    if isinstance(value, str):
        return value
    text = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text


def op(name, *terms):
    neutral = {"and": "true", "or": "false", "+": "0.0"}.get(name, "")
    return f"({name} {neutral} {neutral} {' '.join(map(lit, terms))})"


def dot(a, x):
    return op("+", *(op("*", a[name], x[name]) for name in a))


def satisfy(unknowns, conditions, logic="QF_LRA"):
    """A model, or None if there is none."""
    solver = z3.SolverFor(logic) if logic == "QF_NRA" else z3.SimpleSolver()
    solver.set("rlimit", 20_000_000)
    solver.from_string("".join(f"(declare-const {u} Real)" for u in unknowns) + f"(assert {op('and', *conditions)})")
    if (answer := solver.check()) == z3.unknown:
        raise Undecided
    return solver.model() if answer == z3.sat else None


def ends(raw, factor=1):
    lo, hi = map(Fraction, raw if isinstance(raw, list) else (raw, raw))
    return (lo + hi - (hi - lo) * factor) / 2, (lo + hi + (hi - lo) * factor) / 2


class LP:
    def __init__(self, raw, factor=1):
        self.sense, self.constant = {"min": 1, "max": -1}[raw["sense"]], Fraction(raw["constant"])
        self.cost = {v["name"]: ends(v["cost"], factor) for v in raw["variables"]}
        self.middle = {name: sum(entry) / 2 for name, entry in self.cost.items()}
        self.x = {name: f"x{j}" for j, name in enumerate(self.cost)}
        self.lines = []  # the terms, and {key: (sign, lo, hi)} for each sign·(a·x) <= b in [lo, hi]; None if free
        for prefix, item in [("row-", row) for row in raw["rows"]] + [("", v) for v in raw["variables"]]:
            terms, sides = item["terms"] if prefix else {item["name"]: "1"}, {}
            for word, sign in (("lower", -1), ("upper", 1)):
                if (end := item[word]) is not None:
                    limits = (None, None) if end == "free" else sorted(sign * b for b in ends(end))
                    sides[f"{prefix}{word} {item['name']}"] = (sign, *limits)
            self.lines.append(({name: ends(entry, factor) for name, entry in terms.items()}, sides))
        self.sides = [(key, terms, *side) for terms, sides in self.lines for key, side in sides.items()]

    def point(self, raw):
        return {name: Fraction(raw["values"].get(name, 0)) / Fraction(raw["over"]) for name in self.x}

    def value(self, x):
        return sum(self.middle[name] * x[name] for name in x) + self.constant

    def feasible_at(self, x):
        return all(
            hi is None or sum(max(sign * end * x[name] for end in a) for name, a in terms.items()) <= hi
            for _, terms, sign, _, hi in self.sides
        )

    def robust(self, x):
        """No costs and terms let another point do better, when each b is the least one that keeps x feasible."""
        if not self.feasible_at(x):
            return False
        unknowns, conditions = list(self.x.values()), []  # here they are the step from x to the other point

        def realise(terms):
            chosen = {}
            for name, (lo, hi) in terms.items():
                chosen[name] = lo if lo == hi else f"a{len(unknowns)}"
                if lo != hi:
                    unknowns.append(chosen[name])
                    conditions.append(op("<=", lo, chosen[name], hi))
            return chosen

        # The costs occur once, so each may as well be at the end that suits the step.
        conditions.append(op("<", self.least(self.cost, self.sense), 0))
        for terms, sides in self.lines:
            a = realise(terms)
            for sign, lo, _ in sides.values():
                room = "false" if lo is None else op("<", op("*", sign, dot(a, x)), lo)  # enough for a short step
                conditions.append(op("or", room, op("<=", op("*", sign, dot(a, self.x)), 0)))
        return satisfy(unknowns, conditions, "QF_NRA" if unknowns[len(self.x) :] else "QF_LRA") is None

    def least(self, terms, sign):
        """The least sign·(a·x) over the intervals."""
        products = [[op("*", sign * end, self.x[name]) for end in a] for name, a in terms.items()]
        return op("+", *(p if p == q else op("ite", op("<", p, q), p, q) for p, q in products))

    def somewhere(self, *conditions):
        """A robustly feasible point that meets the conditions, or None."""
        met = [op(">=", self.least(terms, -sign), -hi) for _, terms, sign, _, hi in self.sides]
        if (model := satisfy(self.x.values(), [*met, *conditions])) is None:
            return None
        return {name: model.eval(z3.Real(u), True).as_fraction() for name, u in self.x.items()}

    def better(self, value):
        return op("<", op("*", self.sense, dot(self.middle, self.x)), self.sense * (value - self.constant))

    def active(self):
        return {key: op(">=", self.least(terms, sign), lo) for key, terms, sign, lo, _ in self.sides}

    def active_at(self, x):
        return {
            key
            for key, terms, sign, lo, _ in self.sides
            if sum(min(sign * end * x[name] for end in a) for name, a in terms.items()) >= lo
        }

    def all_are(self, robust, region):
        """Whether every robustly feasible point of the region is robust (or none is).

        Robustness depends only on which sides are active, and grows with them. So one point settles many.
        """
        conditions, active = [region], self.active()
        while (x := self.somewhere(*conditions)) is not None:
            if self.robust(x) != robust:
                return False
            here = self.active_at(x)
            other = [op("not", active[key]) for key in active if key in here]
            conditions.append(op("or", *(other if robust else (active[key] for key in active if key not in here))))
        return True


def status_holds(lp, claim):
    intervals = [*lp.cost.values(), *(a for terms, _ in lp.lines for a in terms.values()), *(s[3:] for s in lp.sides)]
    if any(lo is None or lo != hi for lo, hi in intervals):
        return False
    if claim["kind"] == "optimal":
        x, value = lp.point(claim["point"]), Fraction(claim["objective"])
        return lp.feasible_at(x) and lp.value(x) == value and lp.somewhere(lp.better(value)) is None
    if lp.somewhere() is None:
        return claim["kind"] == "infeasible"
    ray = [op("<=", lp.least(terms, sign), 0) for _, terms, sign, _, _ in lp.sides]
    return claim["kind"] == "unbounded" and satisfy(lp.x.values(), [*ray, lp.better(lp.constant)]) is not None


def without_printing(claim):
    return claim | {
        "reported": claim["reported"] | {"rounding": {"values": {}, "over": "1"}, "objective_rounding": "0"}
    }


def keeps_cap(lp, claim):
    """Whether a verdict in the answer's favour survives when a thousandth more tolerance replaces the allowance."""
    reported = claim["reported"]
    wider = without_printing(claim) | {"tolerance": Fraction(claim["tolerance"]) + Fraction(1, 1000)}
    if reported["point"] and reported["objective"]:
        most = max(1, abs(Fraction(reported["objective"]))) / Fraction(1000)
        wider["reported"]["objective_rounding"] = min(Fraction(reported["objective_rounding"]), most)
    if claim["verdict"] == "wrong":
        return True
    if claim["kind"] == "audit":
        return audit_results(lp, wider)[0] != "wrong"
    own = {"kind": "optimal", "objective": str(lp.value(lp.point(reported["point"])))}
    near = wider | {"truth": claim["relaxation"], "reported": wider["reported"] | {"objective": None}}
    is_feasible = audit_results(lp, wider | {"truth": own})[0] != "wrong"
    return is_feasible and (claim["verdict"] == "feasible" or audit_results(lp, near)[0] != "wrong")


def audit_results(lp, claim):
    """The verdict, the violation and the gap under the tolerance rule of docs/proof-format.md."""
    truth, reported = claim["truth"], claim["reported"]
    x, rounding = reported["point"] and lp.point(reported["point"]), lp.point(reported["rounding"])
    errors, violation, gap = [], None, None  # (amount, coefficients, target)
    if x is not None:
        for _, terms, sign, _, b in lp.sides:
            a = {name: entry[0] for name, entry in terms.items()}
            errors.append((sign * sum(a[name] * x[name] for name in a) - b, a, b))
        violation = max([0] + [error[0] for error in errors])
    if truth["kind"] == "optimal":
        optimum = Fraction(truth["objective"])
        if x is not None:
            errors.append((gap := abs(lp.value(x) - optimum), lp.middle, optimum - lp.constant))
        if reported["objective"] is not None:
            distance = abs(Fraction(reported["objective"]) - optimum)
            errors.append((distance - Fraction(reported["objective_rounding"]), lp.middle, optimum))

    def grave(amount, a, target):
        sizes = [abs(target), *(min(1, abs(v)) for v in a.values()), *(abs(a[name] * x[name]) for name in a if x)]
        return amount > Fraction(claim["tolerance"]) * max(sizes) + sum(abs(a[name]) * rounding[name] for name in a)

    if truth["kind"] not in reported["status"].split("-or-") or any(grave(*error) for error in errors):
        return "wrong", violation, gap
    return "within-tolerance" if any(error[0] > 0 for error in errors) else "exact", violation, gap


@functools.cache
def _holds(text):
    raw, claim = json.loads(text)
    lp, kind = LP(raw), claim["kind"]
    if raw.get("parameters") or kind in ("regret", "least-regret", "ranging", "integer-audit"):
        from tests.checker import oracle_later

        return oracle_later.holds(raw, claim)
    x = lp.point(claim["point"]) if claim.get("point") else None
    if kind == "robust":
        return lp.robust(x)
    if kind == "not-robust":
        return not lp.robust(x) and lp.feasible_at(x) == (claim["reason"] == "optimality")
    if kind == "radius":
        wanted = [(claim["lower"], True), (claim["upper"], False)]
        return all(f is None or (Fraction(f) >= 0 and LP(raw, Fraction(f)).robust(x) == so) for f, so in wanted)
    if kind == "audit":
        stated = claim["verdict"], *(claim[key] and Fraction(claim[key]) for key in ("violation", "gap"))
        return status_holds(lp, claim["truth"]) and audit_results(lp, claim) == stated
    if kind not in ("best", "faces"):
        return status_holds(lp, claim)
    if any(side[3] is None for side in lp.sides):
        return False
    if kind == "best":
        attained = x is None or (lp.value(x) == Fraction(claim["cost"]) and lp.robust(x))
        return attained and lp.all_are(False, lp.better(Fraction(claim["bound"])))
    active, points = lp.active(), [(lp.point(face["point"]), set(face["active"])) for face in claim["faces"]]
    inside = op("or", *(op("and", *(active[key] for key in face["active"])) for face in claim["faces"]))
    placed = all(lp.feasible_at(x) and keys <= lp.active_at(x) for x, keys in points)
    return placed and lp.all_are(True, inside) and lp.all_are(False, op("not", inside))


def holds(document):
    problem, claim = document["problem"], document["claim"]
    if document["version"] >= 3 and "reported" in claim and not keeps_cap(LP(problem), claim):
        return False
    return _holds(json.dumps([problem, claim]))


def tells_reliance(document, sentence):
    """Whether an audit's sentence says just what its verdict owes to the allowance for printing."""
    problem, claim = document["problem"], document["claim"]
    stands = holds({"version": 2, "problem": problem, "claim": without_printing(claim)})
    said = "rests on the allowance" in sentence, "excuses more than" in sentence
    return said == (not stands, not keeps_cap(LP(problem), claim))
