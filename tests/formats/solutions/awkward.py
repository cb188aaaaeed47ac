"""Small models with everything that solvers write in their own ways. One seed always gives the same model."""

import random
from dataclasses import dataclass
from math import inf

NAMES = {
    "plain": (
        ["rye", "oats", "hay", "bran", "corn", "soy", "malt"],
        ["land", "water", "cash", "barn", "salt", "mill", "tax"],
    ),
    "long": (
        [f"tonnes_shipped_from_the_north_depot_{k}" for k in range(7)],
        [f"capacity_of_the_northern_line_{k}" for k in range(7)],
    ),
    "odd": (
        ["ship[1,a]", "flow_A-B", "e1", "x(2)", "a.b", "2x", "q#1"],
        ["need[a]", "cap-2", "energy", "r(1,2)", "s.t", "3rd", "k_lo"],
    ),
    "spaced": (
        ["x[New York]", "oat bran", "y", "z 1", "crème", "a very long name with spaces", "B"],
        ["cap[New York]", "row 1", "NU", "débit", "a very long row with spaces", "k", "max"],
    ),
    "misleading": (  # what solvers generate, but in other places
        ["x2", "x1", "C3", "C0", "x0", "Rgx", "c1"],
        ["c2", "c1", "R0", "R3", "r1", "x1", "c7"],
    ),
}


@dataclass
class Column:
    name: str
    cost: float
    lower: float
    upper: float
    integer: bool = False


@dataclass
class Constraint:
    name: str
    terms: dict
    lower: float
    upper: float

    @property
    def sense(self):
        if self.lower == self.upper:
            return "E"
        return "NLGR"[(self.upper < inf) + 2 * (self.lower > -inf)]

    @property
    def side(self):
        return self.lower if self.lower > -inf else self.upper if self.upper < inf else 0.0


@dataclass
class Plan:
    columns: list
    rows: list
    maximize: bool
    constant: float
    style: str | None  # of the names; without one the solver is left to make them up
    spoilt: str  # why it has no optimum, if it has none
    interior: bool  # use an interior point method, where the solver has one
    reread: str | None  # the solver solves what it reads back from its file of this kind, not what it was given

    @property
    def named(self):
        return self.style is not None

    @property
    def integer(self):
        return any(column.integer for column in self.columns)


def awkward(seed):
    """Feasible and bounded by construction, except that one in five is spoilt. All data are exact in binary."""
    rng = random.Random(seed)
    n, m = rng.randint(2, 6), rng.randint(2, 5)
    style = rng.choice(["plain", "plain", "long", "odd", "spaced", "misleading", None])
    column_names, row_names = (rng.sample(names, 7) for names in NAMES[style or "plain"])
    maximize, integer = rng.random() < 0.5, rng.random() < 0.25
    inside = [rng.randint(-3, 6) for _ in range(n)]
    unused = rng.randrange(n) if n > 2 and rng.random() < 0.4 else None

    rows, prices = [], []
    for i in range(m):
        empty = i and rng.random() < 0.1
        used = [j for j in range(n) if j != unused and not empty and (not i or rng.random() < 0.7)]
        rows.append(Constraint(row_names[i], {j: rng.choice([1, 1, 2, 3, 7, -1, -3, 0.5, 12.25]) for j in used}, 0, 0))
    columns = []
    for j in range(n):
        kind = rng.choice(["default", "default", "default", "free", "box", "box", "upper", "lower", "fixed"])
        inside[j] = abs(inside[j]) if kind == "default" else inside[j]
        below, above = inside[j] - rng.randint(0, 3), inside[j] + rng.randint(1, 4)
        bounds = {"default": (0, inf), "free": (-inf, inf), "box": (below, above), "upper": (-inf, above)}
        lower, upper = (bounds | {"lower": (below, inf), "fixed": (inside[j], inside[j])})[kind]
        columns.append(Column(column_names[j], 0, lower, upper, integer and (j == 0 or rng.random() < 0.5)))
    for i, row in enumerate(rows):
        activity, sense = sum(a * inside[j] for j, a in row.terms.items()), rng.choice("LLGGERRRN" if i else "LGR")
        row.lower = activity if sense == "E" else activity - rng.randint(1, 9) if sense in "GR" else -inf
        row.upper = activity if sense == "E" else activity + rng.randint(1, 9) if sense in "LR" else inf
        prices.append(_price(rng, row))
    for j, column in enumerate(columns):
        cost = sum(y * row.terms.get(j, 0) for y, row in zip(prices, rows))
        may_vanish = (cost <= 0 or column.upper < inf) and (cost >= 0 or column.lower > -inf)
        cost = 0 if may_vanish and rng.random() < 0.4 else cost + _price(rng, column)
        column.cost = -cost if maximize and cost else cost

    spoilt = rng.choice([""] * 12 + ["infeasible", "unbounded", "infeasible and unbounded"])
    if "infeasible" in spoilt:
        lower, upper = (rows[0].upper + 2, inf) if rows[0].upper < inf else (-inf, rows[0].lower - 2)
        rows.append(Constraint(row_names[m], dict(rows[0].terms), lower, upper))
    if "unbounded" in spoilt:
        columns.append(Column(column_names[n], 2 if maximize else -2, 0, inf))
        if "infeasible" not in spoilt:
            rows.append(Constraint(row_names[m], {0: 1, n: 3}, inside[0] - 1, inf))
    constant = rng.choice([0, 0, 100, -7.5])
    interior = not integer and rng.random() < 0.15
    return Plan(columns, rows, maximize, constant, style, spoilt, interior, rng.choice([None, None, None, "lp", "mps"]))


def _price(rng, entry):
    """A dual value of a sign that the entry's sides allow."""
    return rng.randint(-3 if entry.upper < inf else 0, 3 if entry.lower > -inf else 0)
