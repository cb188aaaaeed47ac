"""The independent checker of exactlp proofs, and the only code that a reader of a proof has to trust.

    python checker.py PROOF...     exit 0 if every proof is valid, 1 if one is not, 2 if one cannot be read
    load(path) -> text             raises Unreadable
    check(text) -> claim           the claim that was confirmed, in words; raises Invalid or Unreadable

It needs the standard library alone, computes with integers and fractions alone, and searches for nothing.
docs/proof-format.md specifies the file, argues why each rule is sound, and has a glossary.

`confirm` reads the problem, and runs the rule that the table CLAIMS has for the claim. It refuses any other claim.
`exactlp checker --for PROOF` writes a copy with only those definitions that one proof needs.

A definition holds as it stands, with two exceptions. Neither arises in a copy for a proof without parameters.
- A rule marked `singledispatch` has a second form, marked `register`, which runs if the problem has parameters.
- The last part of the whole checker puts faster definitions in the place of some plain ones. It may be deleted.
"""

from __future__ import annotations

import decimal
import functools
import json
import math
import re
import sys
import weakref
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from operator import mul
from typing import Any, Final, Generic, Literal, NamedTuple, TypeVar

FORMAT = "exactlp-proof"
VERSIONS = {1: [], 2: ["parameters", "integers"], 3: ["parameters", "integers"]}  # with their problems' further keys
MAX_BYTES = 2**30  # of one proof, decompressed
MAX_DIGITS = 100_000  # of one integer
MAX_LEMMA_BYTES = 2**31  # of the lemmas in scope, which can be far larger than the steps that derive them

LOWER, UPPER = -1, +1  # the sign of a side, and the way to an end of a range

Number = int | Fraction
Json = Any
T = TypeVar("T")
Key = TypeVar("Key", bound=Hashable)
Held = TypeVar("Held")
magnitude: Callable[[Any], Number] = abs  # under this name the type checker follows it through Number


class Invalid(Exception):
    """The file does not prove its claim. The message names the rule that failed."""


class TooLarge(Invalid):
    """A number, or what the lemmas hold, is past the stated limit."""


class Unreadable(Exception):
    """The file is missing, too large or not JSON."""


def require(condition: object, rule: str, subject: object = None) -> None:
    if not condition:
        if subject is None:
            raise Invalid(rule)
        raise Invalid(f"{rule}: {side_in_words(subject) if isinstance(subject, Side) else quoted(subject)}")


# ======== Syntax. Every value is read through one of these functions, and nothing in a proof is ignored.


def typed(raw: Json, kind: type[T]) -> T:
    if type(raw) is not kind:
        raise Invalid(f"syntax: expected a JSON {kind.__name__}, found {quoted(raw)}")
    return raw


def exactly(raw: Json, *keys: str) -> dict[str, Json]:
    """An object that has these keys and no others."""
    if typed(raw, dict).keys() != set(keys):
        raise Invalid(f"syntax: an object must have exactly the keys {', '.join(keys)}")
    return typed(raw, dict)


def lookup(table: Mapping[str, T], name: Json, what: str) -> T:
    if type(name) is not str or name not in table:
        raise Invalid(f"syntax: no such {what}: {quoted(name)}")
    return table[name]


NUMBER = re.compile(r"(-?)([0-9]+)(?:/([0-9]+))?")


def natural(digits: str) -> int:
    return int(decimal.Decimal(digits))  # int alone refuses a long text


def number(raw: Json) -> Number:
    match = NUMBER.fullmatch(raw) if type(raw) is str else None
    if match is None:
        raise Invalid(f'syntax: a number is a string like "-3" or "2/7": {quoted(raw)}')
    minus, top, bottom = match.groups()
    if len(raw) > MAX_DIGITS and max(len(top), len(bottom or "")) > MAX_DIGITS:
        raise TooLarge(f"limit: an integer has more than {MAX_DIGITS:,} digits")
    numerator = -natural(top) if minus else natural(top)
    if bottom is None:
        return numerator
    denominator = natural(bottom)
    require(denominator != 0, "syntax: zero denominator", raw)
    return Fraction(numerator, denominator)


def optional(raw: Json) -> Number | None:
    return None if raw is None else number(raw)


def positive(raw: Json) -> Number:
    value = number(raw)
    require(value > 0, "syntax: a divisor must be positive", raw)
    return value


def nonnegative(raw: Json) -> Number:
    value = number(raw)
    require(value >= 0, "sign: this number must not be negative", raw)
    return value


def numbers(
    raw: Json, names: Mapping[str, Any], what: str, read: Callable[[Json], Number] = number
) -> dict[str, Number]:
    """An object that gives numbers to some of these names."""
    for name in typed(raw, dict):
        if name not in names:
            raise Invalid(f"syntax: no such {what}: {quoted(name)}")
    return {name: read(value) for name, value in raw.items()}


class Interval(NamedTuple):
    lo: Number
    hi: Number

    @property
    def mid(self) -> Number:
        return self.lo if self.lo == self.hi else Fraction(self.lo + self.hi, 2)

    @property
    def radius(self) -> Number:
        return 0 if self.lo == self.hi else Fraction(self.hi - self.lo, 2)

    def plus(self, other: Interval) -> Interval:
        return Interval(self.lo + other.lo, self.hi + other.hi)

    def times(self, factor: Number) -> Interval:
        if factor >= 0:
            return Interval(factor * self.lo, factor * self.hi)
        return Interval(factor * self.hi, factor * self.lo)

    def holds(self, value: Number) -> bool:
        return self.lo <= value and value <= self.hi


def certain(value: Number) -> Interval:
    return Interval(value, value)


ZERO, ONE = certain(0), certain(1)


def interval(raw: Json) -> Interval:
    if type(raw) is not list:
        return certain(number(raw))
    require(len(raw) == 2, "syntax: an interval has two ends", raw)
    lo, hi = number(raw[0]), number(raw[1])
    require(lo <= hi, "syntax: reversed interval", raw)
    return Interval(lo, hi)


# ======== The problem: to minimise or maximise c·x + constant, where rows and variables lie between their ends.
#
# Each finite end is one inequality, called a *side*. Costs, terms and the ends of rows are intervals, which in an
# ordinary LP are single numbers. A problem, its lines and its sides never change once they are made.

End = Interval | Literal["free"] | None  # of a row or a variable, as the file states it


class Line:
    """A linear form a·x, with a's entries in intervals: a row, a variable by itself, or the objective.

    The slopes are empty without parameters. A parameter p adds slopes[p][variable]·p to an entry, and
    side_slopes[sign][p]·p to the b of a side.
    """

    __slots__ = ("lower", "side_slopes", "slopes", "terms", "upper")

    def __init__(
        self,
        terms: Mapping[str, Interval],
        ends: tuple[End, End] = (None, None),
        keys: tuple[str, str] = ("", ""),
        slopes: Mapping[str, Mapping[str, Number]] = {},
        side_slopes: Mapping[int, Mapping[str, Number]] = {},
    ) -> None:
        self.terms: Final = terms
        self.lower: Final = None if ends[0] is None else Side(keys[0], self, LOWER, ends[0])
        self.upper: Final = None if ends[1] is None else Side(keys[1], self, UPPER, ends[1])
        self.slopes: Final = slopes
        self.side_slopes: Final = side_slopes

    def sides(self) -> list[Side]:
        return [side for side in (self.lower, self.upper) if side is not None]


class Side:
    """a·x <= b, for some b in [lo, hi], or for any b if it is free. Here a is sign·(the line).

    Each end of a row makes a side, and so does each bound. A lower one is negated.
    """

    __slots__ = ("free", "hi", "key", "line", "lo", "sign")

    def __init__(self, key: str, line: Line, sign: int, end: Interval | Literal["free"]) -> None:
        self.key, self.line, self.sign = key, line, sign
        self.free = end == "free"
        stated = ZERO if end == "free" else end
        self.lo, self.hi = stated if sign == UPPER else (-stated.hi, -stated.lo)


def variable_line(name: str, ends: tuple[End, End]) -> Line:
    return Line({name: ONE}, ends, ("lower " + name, "upper " + name))


def row_line(name: str, terms: Mapping[str, Interval], ends: tuple[End, End], *slopes: Any) -> Line:
    return Line(terms, ends, ("row-lower " + name, "row-upper " + name), *slopes)


def ends_of(line: Line) -> tuple[End, End]:
    """As the file states them."""

    def end(side: Side | None) -> End:
        if side is None:
            return None
        return "free" if side.free else Interval(side.lo, side.hi).times(side.sign)

    return end(line.lower), end(line.upper)


class Problem:
    """Its sense σ is +1 for a minimisation and -1 for a maximisation, so that a smaller σc·x is always better."""

    def __init__(
        self,
        sense: int,
        objective: Line,
        constant: Number,
        variables: Mapping[str, Line],
        rows: Mapping[str, Line],
        version: int,
        tick: Callable[[], None],  # is called often, and may raise in order to stop the check
        ranges: Mapping[str, Interval] = {},  # of the parameters
        integers: Collection[str] = (),
    ) -> None:
        self.sense, self.objective, self.constant = sense, objective, constant
        self.variables, self.rows, self.ranges, self.integers = variables, rows, ranges, integers
        self.version, self.tick = version, tick
        lines = [*variables.values(), *rows.values()]
        self.sides: Final[Mapping[str, Side]] = {
            side.key: side for line in lines for side in (line.lower, line.upper) if side is not None
        }

    def lines(self) -> list[Line]:
        """Those whose entries are data: the objective and the rows."""
        return [self.objective, *self.rows.values()]


def like(problem: Problem, kind: type[Problem], **changes: Any) -> Problem:
    """A new problem of this kind, which has the same parts but for the changes."""
    parts = {name: part for name, part in vars(problem).items() if name != "sides"}
    return kind(**(parts | changes))


class Reader:
    """Of the intervals of one problem."""

    def interval(self, raw: Json) -> Interval:
        return interval(raw)

    def intervals(self, raw: dict[str, Json]) -> dict[str, Interval]:
        return {name: interval(value) for name, value in raw.items()}


def read_problem(raw: Json, version: int, tick: Callable[[], None]) -> Problem:
    """All of it but the *features*: the lists under its further keys."""
    exactly(raw, "sense", "objective", "constant", "variables", "rows", *VERSIONS[version])
    typed(raw["objective"], str)
    sense, constant = lookup({"min": 1, "max": -1}, raw["sense"], "sense"), number(raw["constant"])
    read = Reader()

    def bound(value: Json) -> End:
        if value is None:
            return None
        return read.interval(value) if type(value) is str else certain(number(value))

    def end(value: Json) -> End:
        if value is None:
            return None
        return "free" if value == "free" else read.interval(value)

    variables: dict[str, Line] = {}
    costs = {}
    for variable in typed(raw["variables"], list):
        tick()
        name = typed(exactly(variable, "name", "lower", "upper", "cost")["name"], str)
        require(name not in variables, "syntax: duplicate name", name)
        variables[name] = variable_line(name, (bound(variable["lower"]), bound(variable["upper"])))
        costs[name] = read.interval(variable["cost"])
    rows: dict[str, Line] = {}
    for row in typed(raw["rows"], list):
        tick()
        name = typed(exactly(row, "name", "lower", "upper", "terms")["name"], str)
        terms = read.intervals(typed(row["terms"], dict))
        require(terms.keys() <= variables.keys(), "syntax: no such variable as this row has", name)
        require(name not in rows, "syntax: duplicate name", name)
        rows[name] = row_line(name, terms, (end(row["lower"]), end(row["upper"])))
    return Problem(sense, Line(costs), constant, variables, rows, version, tick)


def count_uncertain(problem: Problem) -> int:
    """The costs and terms whose intervals hold more than one number."""
    return sum(entry.lo != entry.hi for line in problem.lines() for entry in line.terms.values())


# ======== Claims. Each later part enters its own in these tables.


class Claim:
    """A kind of claim: its rule, the first version that has it, and what its problem may hold."""

    def __init__(self, rule: Callable[[Problem, Json, Json], str], version: int, allows: Collection[str] = ()) -> None:
        self.rule = rule  # takes the problem, the claim and the evidence, and returns the words
        self.version = version
        self.allows = allows  # features, and "free sides"


CLAIMS: dict[str, Claim] = {}
FEATURES: dict[str, Callable[[Problem, Json], Problem]] = {}  # each reads its list, and returns the problem with it


def claims() -> Mapping[str, Claim]:
    return CLAIMS


def confirm(document: Json, tick: Callable[[], None]) -> str:
    require(typed(document, dict).get("format") == FORMAT, "syntax: this is not an exactlp proof")
    version = document.get("version")
    require(type(version) is decimal.Decimal and version in VERSIONS, "version: unknown version", str(version))
    raw = exactly(document, "format", "version", "problem", "claim", "evidence")["problem"]
    kind = lookup(CLAIMS, typed(document["claim"], dict).get("kind"), "claim in this copy of the checker")
    require(kind.version <= version, "syntax: no such claim in this version")
    problem = read_problem(raw, int(version), tick)
    for feature in VERSIONS[problem.version]:
        if typed(raw[feature], list):
            require(feature in kind.allows, f"claim: this kind allows no {feature}")
            problem = lookup(FEATURES, feature, "feature in this copy of the checker")(problem, raw[feature])
    has_free_sides = any(side.free for side in problem.sides.values())
    require("free sides" in kind.allows or not has_free_sides, "claim: free sides need a given point")
    said = kind.rule(problem, document["claim"], document["evidence"])
    return f"In the stated problem ({problem_in_words(problem)}), {said}."


# ======== Points. At a point x, L and U are the least and the greatest a·x of a side.
#
# The side is *met* if U <= hi, and *active* if L >= lo. A point that meets every side is *robustly feasible*.


class Vector:
    """A point or a direction: the value numerators[name] / over for each variable of the problem, with over > 0."""

    def __init__(self, problem: Problem, numerators: Mapping[str, Number], over: Number) -> None:
        self.problem, self.over = problem, over
        self.numerators = {name: numerators.get(name, 0) for name in problem.variables}

    def __getitem__(self, variable: str) -> Number:
        return Fraction(self.numerators[variable], self.over)

    def dot(self, coefficients: Mapping[str, Number]) -> Number:
        return Fraction(sum(a * self.numerators[name] for name, a in coefficients.items()), self.over)

    def terms(self, line: Line) -> Mapping[str, Interval]:
        return line.terms

    def mid(self, line: Line) -> Number:
        """The line's value, with its entries at their midpoints."""
        return self.dot({name: entry.mid for name, entry in self.terms(line).items()})

    def span(self, side: Side) -> Interval:
        """[L, U]: the values of a·x, as each entry runs through its interval."""
        total = ZERO
        for name, entry in self.terms(side.line).items():
            total = total.plus(entry.times(self.numerators[name]))
        return total.times(Fraction(side.sign, self.over))

    def at_most(self, side: Side, b: Number) -> bool:
        """Whether U <= b."""
        return self.span(side).hi <= b

    def at_least(self, side: Side, b: Number) -> bool:
        """Whether L >= b."""
        return self.span(side).lo >= b


def read_vector(problem: Problem, raw: Json, read: Callable[[Json], Number] = number) -> Vector:
    exactly(raw, "values", "over")
    return Vector(problem, numbers(raw["values"], problem.variables, "variable", read), positive(raw["over"]))


def within(problem: Problem, x: Vector) -> Vector:
    """The same values, for the variables and the lines of that problem."""
    return x if problem is x.problem else Vector(problem, x.numerators, x.over)


def is_met(x: Vector, side: Side) -> bool:
    """U <= hi: whatever the entries are, some b holds a·x."""
    return side.free or x.at_most(side, side.hi)


def is_active(x: Vector, side: Side) -> bool:
    """L >= lo: whatever the entries are, some b leaves no slack."""
    return side.free or x.at_least(side, side.lo)


def active_sides(x: Vector) -> set[Side]:
    return {side for side in x.problem.sides.values() if is_active(x, side)}


@functools.singledispatch
def require_feasible(problem: Problem, x: Vector) -> None:
    """Rule: every side is met at x."""
    for side in problem.sides.values():
        require(is_met(x, side), "feasibility: violated", side)


def feasible_point(problem: Problem, raw: Json) -> Vector:
    x = read_vector(problem, raw)
    require_feasible(problem, x)
    return x


def objective_at(x: Vector) -> Number:
    """With the costs at their midpoints, and the constant."""
    return x.mid(x.problem.objective) + x.problem.constant


def blockers(direction: Vector) -> list[Side]:
    """Rule: σc·d < 0. Returns the sides with a·d > 0. The entries are single numbers, so L and U are both a·d."""
    problem = direction.problem
    improves = problem.sense * direction.mid(problem.objective) < 0
    require(improves, "witness: the direction does not improve the objective")
    return [side for side in problem.sides.values() if not direction.at_most(side, 0)]


def require_ray(direction: Vector) -> None:
    """Rule: the direction improves, and runs towards no side."""
    require(not blockers(direction), "ray: a side blocks it")


# ======== Realisations: one number from each interval of the costs and terms. That number is the *realised* entry.


def by_line(problem: Problem, raw: Json) -> Iterator[tuple[Line, dict[str, Number]]]:
    """The numbers under "cost" and "matrix", with the line that they belong to."""
    yield problem.objective, numbers(raw["cost"], problem.variables, "variable")
    for row, entries in typed(raw["matrix"], dict).items():
        problem.tick()
        yield lookup(problem.rows, row, "row"), numbers(entries, problem.variables, "variable")


class Realisation:
    """Rule: each listed cost and term is within its interval. An absent term is [0, 0]."""

    def __init__(self, problem: Problem, raw: Json) -> None:
        self.problem = problem
        self.listed = dict(by_line(problem, raw))
        for line, entries in self.listed.items():
            for variable, value in entries.items():
                require(line.terms.get(variable, ZERO).holds(value), "witness: an entry is outside its interval")

    def entry(self, line: Line, variable: str) -> Number:
        """The realised entry: as listed, or else at its midpoint."""
        return self.listed.get(line, {}).get(variable, line.terms[variable].mid)


@functools.singledispatch
def read_realisation(problem: Problem, raw: Json) -> Realisation:
    return Realisation(problem, exactly(raw, "cost", "matrix"))


class Realised(Vector):
    """A vector where each entry is the realised one. So L and U are both the realised a·x."""

    def __init__(self, x: Vector, data: Realisation) -> None:
        super().__init__(data.problem, x.numerators, x.over)
        self.data = data

    def terms(self, line: Line) -> Mapping[str, Interval]:
        return {name: certain(self.data.entry(line, name)) for name in line.terms}


# ======== Trees: proofs by cases. A *lemma* is an inequality that has been derived in the current case.


class Tree(Generic[Key, Held]):
    """Rule: the steps are a whole tree in preorder. A split opens two cases, and a leaf closes the current one.

    `facts` holds what the splits above the current case assume. A lemma stays until its case closes.
    """

    def __init__(self) -> None:
        self.facts: dict[Key, int] = {}  # how many of those splits assume each
        self.lemmas: dict[str, Held] = {}  # by index
        self._path: list[Key] = []
        self._waiting: list[tuple[Key, int, int]] = []  # a second case: its fact, its depth, its number of lemmas
        self._finished = False

    def walk(self, steps: Json, tick: Callable[[], None]) -> Iterator[dict[str, Json]]:
        for step in typed(steps, list):
            tick()
            require(not self._finished, "tree: a step follows the last leaf")
            yield typed(step, dict)
        require(self._finished, "tree: a branch is missing")

    def split(self, first: Key, second: Key) -> None:
        self._waiting.append((second, len(self._path), len(self.lemmas)))
        self._assume(first)

    def close(self) -> None:
        if not self._waiting:
            self._finished = True
            return
        fact, depth, lemmas = self._waiting.pop()
        for forgotten in self._path[depth:]:
            self.facts[forgotten] -= 1
            if self.facts[forgotten] == 0:
                del self.facts[forgotten]
        del self._path[depth:]
        for index in range(lemmas, len(self.lemmas)):
            del self.lemmas[str(index)]
        self._assume(fact)

    def _assume(self, fact: Key) -> None:
        self._path.append(fact)
        self.facts[fact] = self.facts.get(fact, 0) + 1


# ======== The cone of moves. A *move* is a direction d with a·d <= 0 on each active side. It *improves* if σc·d < 0.
#
# In standard form a move is z >= 0: the positive and negative parts of d, and the rows' slacks.

Half = int  # halves are numbered from 0


class Form:
    """g·z, by the coefficient of each half. One that is left out is 0."""

    def __init__(self, coefficients: Mapping[Half, Number]) -> None:
        self.coefficients: Final = coefficients


class Lemma:
    def __init__(self, alpha: Form, held: int) -> None:
        self.alpha = alpha  # alpha·z <= 0
        self.held = held  # bytes in this lemma and those before it


class Cone:
    """The moves from a point with the given active sides: z >= 0 with A z = 0, for some A within the intervals.

    The z_k are *halves*. A variable has a rise unless its upper bound is active, and a fall unless its lower bound is.
    With both it is a *pair*, and moves by their difference. A row with just one active side has a slack.
    """

    def __init__(self, problem: Problem, active: Collection[Side]) -> None:
        self.problem = problem
        self.size = 0  # the number of halves
        self.rise = {name: self._new_half() for name, line in problem.variables.items() if line.upper not in active}
        self.fall = {name: self._new_half() for name, line in problem.variables.items() if line.lower not in active}
        self.pairs = {name: (self.rise[name], self.fall[name]) for name in self.rise if name in self.fall}
        self.rows = {name: line for name, line in problem.rows.items() if line.lower in active or line.upper in active}
        self.slack: dict[Line, tuple[Half, int]] = {}  # with its entry
        for line in self.rows.values():
            if line.lower not in active:
                self.slack[line] = self._new_half(), +1
            elif line.upper not in active:
                self.slack[line] = self._new_half(), -1

    def _new_half(self) -> Half:
        self.size += 1
        return self.size - 1

    def least(self, line: Line, sign: int) -> Form:
        """The least coefficient of each half in sign·(the line)."""
        rise = {name: entry.times(sign).lo for name, entry in line.terms.items() if name in self.rise}
        fall = {name: entry.times(-sign).lo for name, entry in line.terms.items() if name in self.fall}
        return Form(self.by_half(rise, fall) | self.on_slack(line, sign))

    def by_half(self, rise: Mapping[str, Number], fall: Mapping[str, Number]) -> dict[Half, Number]:
        return {self.rise[name]: g for name, g in rise.items()} | {self.fall[name]: g for name, g in fall.items()}

    def on_slack(self, line: Line, sign: int) -> dict[Half, Number]:
        if line not in self.slack:
            return {}
        half, entry = self.slack[line]
        return {half: sign * entry}

    def total(self, parts: list[tuple[Number, Form]]) -> Mapping[Half, Number]:
        """Σ weight·form."""
        total: dict[Half, Number] = defaultdict(int)
        for weight, form in parts:
            for half, coefficient in form.coefficients.items():
                total[half] += weight * coefficient
        return total

    def combination(self, raw: Json, tree: Tree[Half, Lemma], y_sign: int = 1) -> list[tuple[Number, Form]]:
        """Rule: weights y of any sign on active rows, and weights mu >= 0 on lemmas, sum to an inequality g·z <= 0."""
        parts = []
        for row, y in numbers(raw["y"], self.rows, "active row").items():
            sign = y_sign if y > 0 else -y_sign
            parts.append((magnitude(y), self.least(self.rows[row], sign)))
        for index, mu in numbers(raw["mu"], tree.lemmas, "lemma in scope", nonnegative).items():
            parts.append((mu, tree.lemmas[index].alpha))
        return parts

    def implies(self, raw: Json, tree: Tree[Half, Lemma], gamma: Form) -> bool:
        """Whether over·gamma + g >= 0 on every half that is not fixed to zero. Then gamma·z >= 0 in this case."""
        total = self.total([(positive(raw["over"]), gamma), *self.combination(raw, tree)])
        return all(half in tree.facts for half, coefficient in total.items() if coefficient < 0)

    def leaf(self, raw: Json, tree: Tree[Half, Lemma]) -> None:
        """Rule: even at the least costs, σc·z >= 0. So no move in this case improves."""
        least_costs = self.least(self.problem.objective, self.problem.sense)
        require(self.implies(exactly(raw, "y", "mu", "over"), tree, least_costs), "leaf: a move may still improve")

    def lemma(self, raw: Json, tree: Tree[Half, Lemma]) -> dict[Half, Number]:
        """Rule: from g·z <= 0 and h·z <= 0, take g at a pair's rise, h at its fall, and their minimum elsewhere."""
        rise, fall = lookup(self.pairs, exactly(raw, "lemma", "rise", "fall")["lemma"], "pair")
        g = self.total(self.combination(exactly(raw["rise"], "y", "mu"), tree))
        if raw["fall"] is None:
            h = self.total(self.combination(raw["rise"], tree, y_sign=-1))
        else:
            h = self.total(self.combination(exactly(raw["fall"], "y", "mu"), tree))
        alpha = {half: min(g.get(half, 0), h.get(half, 0)) for half in g.keys() | h.keys()}
        alpha[rise] = g.get(rise, 0)
        alpha[fall] = h.get(fall, 0)
        return alpha

    def inequality(self, raw: Json, tree: Tree[Half, Lemma]) -> dict[Half, Number]:
        """Rule: a stated alpha·z <= 0 holds if g - over·alpha >= 0 on every half that is not fixed to zero."""
        stated = exactly(exactly(raw, "inequality", "y", "mu", "over")["inequality"], "rise", "fall")
        alpha = self.by_half(numbers(stated["rise"], self.rise, "rise"), numbers(stated["fall"], self.fall, "fall"))
        minus_alpha = Form({half: -coefficient for half, coefficient in alpha.items()})
        require(self.implies(raw, tree, minus_alpha), "inequality: it does not follow")
        return alpha


def keep_lemma(tree: Tree[Half, Lemma], alpha: Mapping[Half, Number]) -> None:
    """The format counts 64 bytes and the binary digits of each coefficient other than 0."""
    kept = {half: coefficient for half, coefficient in alpha.items() if coefficient != 0}
    bits = sum([c.numerator.bit_length() + c.denominator.bit_length() for c in kept.values()])
    index = len(tree.lemmas)
    held = 64 * len(kept) + bits // 8 + (tree.lemmas[str(index - 1)].held if index > 0 else 0)
    if held > MAX_LEMMA_BYTES:
        raise TooLarge(f"limit: the lemmas in scope take more than {MAX_LEMMA_BYTES:,} bytes")
    tree.lemmas[str(index)] = Lemma(Form(kept), held)


def require_no_improving_move(problem: Problem, active: Collection[Side], steps: Json) -> None:
    """Rule: a split on a pair fixes first its fall to zero, and then its rise. Every case ends in a leaf."""
    cone = Cone(problem, active)
    tree: Tree[Half, Lemma] = Tree()  # its facts are the halves that are fixed to zero
    for step in tree.walk(steps, problem.tick):
        if "split" in step:
            rise, fall = lookup(cone.pairs, exactly(step, "split")["split"], "pair")
            tree.split(fall, rise)
        elif "lemma" in step:
            keep_lemma(tree, cone.lemma(step, tree))
        elif "inequality" in step and problem.version >= 2:
            keep_lemma(tree, cone.inequality(step, tree))
        else:
            cone.leaf(exactly(step, "leaf")["leaf"], tree)
            tree.close()


# ======== Robust optimality, and its failure.
#
# A point is *robustly optimal* if, whatever the costs and terms are within their intervals, some b within those of the
# sides makes it optimal. It is enough to take b = a·x on the active sides, and b = hi on the others.


@functools.singledispatch
def require_robust(problem: Problem, x: Vector, evidence: Json) -> None:
    """Rule: x is robustly feasible, and no move from it improves."""
    require_feasible(problem, x)
    require_no_improving_move(problem, active_sides(x), evidence)


def claim_robust(problem: Problem, claim: Json, evidence: Json) -> str:
    x = read_vector(problem, exactly(claim, "kind", "point")["point"])
    require_robust(problem, x, evidence)
    return f"the point ({listed(x)}) is robustly optimal"


def require_not_robust(x: Vector, reason: Json, evidence: Json) -> str:
    """Rule: under one realisation, whatever the right-hand side, a side is violated or a direction improves."""
    if reason == "feasibility":
        data = read_realisation(x.problem, exactly(evidence, "realisation", "side")["realisation"])
        side = lookup(data.problem.sides, evidence["side"], "side")
        require(not is_met(Realised(x, data), side), "witness: the side is not violated")
        return f"one realisation violates {side_in_words(side)} for every allowed right-hand side"
    require(reason == "optimality", "syntax: no such reason", reason)
    data = read_realisation(x.problem, exactly(evidence, "realisation", "direction")["realisation"])
    require_feasible(x.problem, x)
    realised_x = Realised(x, data)
    for side in blockers(Realised(read_vector(data.problem, evidence["direction"]), data)):
        require(not is_active(realised_x, side), "witness: a side that can be active blocks the direction")
    return "it is robustly feasible, but under one realisation no allowed right-hand side makes it optimal"


def claim_not_robust(problem: Problem, claim: Json, evidence: Json) -> str:
    x = read_vector(problem, exactly(claim, "kind", "point", "reason")["point"])
    why = require_not_robust(x, claim["reason"], evidence)
    return f"the point ({listed(x)}) is not robustly optimal: {why}"


CLAIMS["robust"] = Claim(claim_robust, 1, ["free sides", "parameters"])
CLAIMS["not-robust"] = Claim(claim_not_robust, 1, ["free sides", "parameters"])


# ======== The radius: the factor by which the intervals can grow while a point stays robustly optimal.


def with_intervals(problem: Problem, change: Callable[[Interval], Interval]) -> Problem:
    """The problem with each cost, term and parameter's range changed. The sides stay."""

    def changed(intervals: Mapping[str, Interval]) -> dict[str, Interval]:
        problem.tick()
        return {name: change(entry) for name, entry in intervals.items()}

    objective = Line(changed(problem.objective.terms), slopes=problem.objective.slopes)
    rows = {
        name: row_line(name, changed(line.terms), ends_of(line), line.slopes, line.side_slopes)
        for name, line in problem.rows.items()
    }
    return like(problem, type(problem), objective=objective, rows=rows, ranges=changed(problem.ranges))


def scaled(problem: Problem, factor: Number) -> Problem:
    """Each mid ± radius becomes mid ± factor·radius."""
    return with_intervals(problem, lambda a: Interval(a.mid - factor * a.radius, a.mid + factor * a.radius))


def claim_radius(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the point is robust with the radii scaled by `lower`, and not with them scaled by `upper`."""
    exactly(claim, "kind", "point", "lower", "upper")
    exactly(evidence, "lower", "upper")
    for end in ("lower", "upper"):
        require((claim[end] is None) == (evidence[end] is None), "radius: an end lacks proof")
    require(claim["lower"] is not None or claim["upper"] is not None, "radius: nothing is claimed")
    said = []
    if claim["lower"] is not None:
        lower = nonnegative(claim["lower"])
        x = read_vector(scaled(problem, lower), claim["point"])
        require_robust(x.problem, x, evidence["lower"])
        said.append(f"is robustly optimal up to the factor {rounded(lower, LOWER)}")
    if claim["upper"] is not None:
        upper, failure = nonnegative(claim["upper"]), exactly(evidence["upper"], "reason", "evidence")
        x = read_vector(scaled(problem, upper), claim["point"])
        require_not_robust(x, failure["reason"], failure["evidence"])
        said.append(f"is not robustly optimal from the factor {rounded(upper, UPPER)} on")
    what = "cost, matrix and parameter" if problem.ranges else "cost and matrix"
    return f"with the {what} intervals scaled about their midpoints, the point ({listed(x)}) {' and '.join(said)}"


CLAIMS["radius"] = Claim(claim_radius, 1, ["free sides", "parameters"])


# ======== Bounds from weights, which are Lagrange multipliers on the sides.
#
# In an ordinary LP every radius is 0, so no |x| appears, and no side is taken to be active.


class Term(NamedTuple):
    """on_mid·(a^c·x) + on_radius·(a^Δ·|x|) + constant, where the line's entries are a^c ± a^Δ."""

    line: Line
    on_mid: Number
    on_radius: Number = 0
    constant: Number = 0

    def times(self, weight: Number) -> Term:
        return Term(self.line, weight * self.on_mid, weight * self.on_radius, weight * self.constant)


def excess(side: Side) -> Term:
    """U - hi, which is <= 0 where the side is met."""
    return Term(side.line, side.sign, 1, -side.hi)


def shortfall(side: Side) -> Term:
    """lo - L, which is <= 0 where the side is active."""
    return Term(side.line, -side.sign, 1, side.lo)


def bounds_of(variable: Line, active: Collection[Side]) -> tuple[Number | None, Number | None]:
    """An active bound fixes its variable. None is no bound."""
    lower = None if variable.lower is None else -variable.lower.hi
    upper = None if variable.upper is None else variable.upper.hi
    return (upper if variable.upper in active else lower), (lower if variable.lower in active else upper)


def has_no_value(variable: Line, active: Collection[Side]) -> bool:
    if variable.lower is None or variable.upper is None:
        return False
    width = variable.upper.hi + variable.lower.hi
    return width < 0 or (width > 0 and variable.lower in active and variable.upper in active)


def least_value(name: str, slope: Number, kink: Number, lower: Number | None, upper: Number | None) -> Number:
    """Of slope·x + kink·|x| between the bounds. It is linear on each side of 0, so it is least at a bound or at 0."""
    if kink == 0 and slope > 0 and lower is not None:  # by far the most common case
        return slope * lower
    require(upper is not None or kink + slope >= 0, "bound: the sum falls without limit as this rises", name)
    require(lower is not None or kink - slope >= 0, "bound: the sum falls without limit as this falls", name)
    candidates = [bound for bound in (lower, upper) if bound is not None]
    if (lower is None or lower < 0) and (upper is None or upper > 0):
        candidates.append(0)
    return min([slope * x + kink * magnitude(x) for x in candidates])


def least_over_bounds(
    problem: Problem, slopes: Mapping[str, Number], kinks: Mapping[str, Number], active: Collection[Side]
) -> Number:
    """Of Σ slope_j·x_j + kink_j·|x_j|."""
    total: Number = 0
    for name, variable in problem.variables.items():
        slope, kink = slopes.get(name, 0), kinks.get(name, 0)
        if slope != 0 or kink != 0:
            total += least_value(name, slope, kink, *bounds_of(variable, active))
    return total


def least_sum(problem: Problem, terms: list[Term], active: Collection[Side]) -> Number:
    """The least sum of the terms within the variables' bounds."""
    slopes: dict[str, Number] = defaultdict(int)
    kinks: dict[str, Number] = defaultdict(int)
    for term in terms:
        for name, entry in term.line.terms.items():
            slopes[name] += term.on_mid * entry.mid
            kinks[name] += term.on_radius * entry.radius
    return least_over_bounds(problem, slopes, kinks, active) + sum(term.constant for term in terms)


def lower_bound(problem: Problem, weights: Json, active: Collection[Side], goal: Term) -> Number | None:
    """Rule: weak duality. A bound on the goal over the robustly feasible points at which the given sides are active.

    Each weighted excess and shortfall is <= 0 on those points, so adding them to the goal can only lower it.
    None is +∞: the variables' bounds leave no point.
    """
    over = positive(exactly(weights, "met", "active", "over")["over"])
    terms = [goal.times(over)]
    for key, weight in numbers(weights["met"], problem.sides, "side", nonnegative).items():
        terms.append(excess(problem.sides[key]).times(weight))
    for key, weight in numbers(weights["active"], problem.sides, "side", nonnegative).items():
        require(problem.sides[key] in active, "bound: weight on a side that is not known to be active")
        terms.append(shortfall(problem.sides[key]).times(weight))
    if any(has_no_value(variable, active) for variable in problem.variables.values()):
        return None
    return Fraction(least_sum(problem, terms, active), over)


def require_empty(problem: Problem, weights: Json, active: Collection[Side]) -> None:
    """Rule: Farkas. No point exists where 0 has a positive lower bound."""
    bound = lower_bound(problem, weights, active, Term(Line({}), 0))
    require(bound is None or bound > 0, "farkas: the weighted sides do not contradict each other")


def require_no_better(problem: Problem, weights: Json, active: Collection[Side], value: Number) -> None:
    """Rule: no point has a better midpoint objective than the value."""
    bound = lower_bound(problem, weights, active, Term(problem.objective, problem.sense))
    require(bound is None or bound >= problem.sense * (value - problem.constant), "bound: a better point may exist")


# ======== Ordinary LPs.


def require_ordinary(problem: Problem) -> None:
    sides_are_certain = all(side.lo == side.hi for side in problem.sides.values())
    require(sides_are_certain and count_uncertain(problem) == 0, "claim: the LP has intervals")


def claim_optimal(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: a feasible point has that objective, and the weights give an equal bound."""
    require_ordinary(problem)
    optimum = number(exactly(claim, "kind", "point", "objective")["objective"])
    require(objective_at(feasible_point(problem, claim["point"])) == optimum, "claim: another objective value")
    require_no_better(problem, evidence, (), optimum)
    return f"the optimal value is {shown(optimum)}, and a point in the proof attains it"


def claim_infeasible(problem: Problem, claim: Json, evidence: Json) -> str:
    require_ordinary(problem)
    exactly(claim, "kind")
    require_empty(problem, evidence, ())
    return "the LP is infeasible"


def claim_unbounded(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: there is a feasible point, and an improving ray."""
    require_ordinary(problem)
    exactly(claim, "kind")
    feasible_point(problem, exactly(evidence, "point", "ray")["point"])
    require_ray(read_vector(problem, evidence["ray"]))
    return "the LP is unbounded"


def claim_status(problem: Problem, claim: Json, evidence: Json) -> str:
    """Any of those three, within another claim."""
    rules = {"optimal": claim_optimal, "infeasible": claim_infeasible, "unbounded": claim_unbounded}
    return lookup(rules, typed(claim, dict).get("kind"), "claim")(problem, claim, evidence)


CLAIMS["optimal"] = Claim(claim_optimal, 1)
CLAIMS["infeasible"] = Claim(claim_infeasible, 1)
CLAIMS["unbounded"] = Claim(claim_unbounded, 1)


# ======== Audits: a solver's reported answer is judged against the true one, which is proved as above.
#
# The *allowance for printing* is how far the report's rounded digits may be from the solver's own numbers. The proof
# merely states it. So the sentence says when the verdict rests on it, and version 3 caps what it may excuse.

PRINTING_CAP = Fraction(1, 1000)


class Error:
    """By how much a line a·x misses its target b, and how much of that the printed digits can explain."""

    def __init__(self, amount: Number, size: Number, on_values: Number, on_objective: Number) -> None:
        self.amount = amount
        self.size = size  # max(|b|, max |a_j·x_j|, min(1, max |a_j|))
        self.on_values = on_values  # Σ |a_j|·e_j, where e_j is the most that printing can have moved x_j
        self.on_objective = on_objective  # the most that it can have moved the reported objective, if that is in error


class Report:
    """A solver's answer, with the most that printing can have moved its numbers, and the tolerance to judge it by."""

    STATUSES = {
        "optimal": ["optimal"],
        "infeasible": ["infeasible"],
        "unbounded": ["unbounded"],
        "infeasible-or-unbounded": ["infeasible", "unbounded"],
    }

    def __init__(self, problem: Problem, raw: Json, tolerance: Json) -> None:
        exactly(raw, "status", "point", "rounding", "objective", "objective_rounding")
        self.problem, self.tolerance = problem, nonnegative(tolerance)
        self.status = raw["status"]
        self.allowed_truths = lookup(self.STATUSES, self.status, "status")
        self.point = None if raw["point"] is None else read_vector(problem, raw["point"])
        self.objective = optional(raw["objective"])
        self.rounding = read_vector(problem, raw["rounding"], nonnegative)
        self.objective_rounding = nonnegative(raw["objective_rounding"])
        has_answer = self.point is not None or self.objective is not None
        require((self.status == "optimal") == has_answer, "audit: the answer does not fit its status")

    def error(self, amount: Number, line: Line, target: Number, on_objective: Number = 0) -> Error:
        if amount == 0:  # it passes every rule, whatever its size
            return Error(0, 0, 0, 0)
        self.problem.tick()
        sizes = {variable: magnitude(entry.lo) for variable, entry in line.terms.items()}
        size = max(magnitude(target), min(1, max(sizes.values(), default=0)))
        if (x := self.point) is not None:
            terms = [a * magnitude(x.numerators[name]) for name, a in sizes.items() if x.numerators[name] != 0]
            size = max(size, Fraction(max(terms, default=0), x.over))
        return Error(amount, size, self.rounding.dot(sizes), on_objective)

    def violations(self) -> list[Error]:
        x = self.point
        if x is None:
            return []
        violated = [side for side in self.problem.sides.values() if not x.at_most(side, side.hi)]
        return [self.error(side.sign * x.mid(side.line) - side.hi, side.line, side.hi) for side in violated]

    def gap(self, truth: Json) -> Error | None:
        """The distance of the point's objective from the optimum, if there are both."""
        if self.point is None or truth["kind"] != "optimal":
            return None
        optimum = number(truth["objective"])
        distance = magnitude(objective_at(self.point) - optimum)
        return self.error(distance, self.problem.objective, optimum - self.problem.constant)

    def misstatement(self, value: Number) -> list[Error]:
        """How far the reported objective, if there is one, is from this value."""
        if self.objective is None:
            return []
        return [self.error(magnitude(self.objective - value), self.problem.objective, value, self.objective_rounding)]

    def grade(self, errors: list[Error], printing: bool) -> str:
        """Rule: the verdict on these errors alone, with the allowance for printing or without."""
        if not printing:
            errors = [Error(error.amount, error.size, 0, 0) for error in errors]
        if all(error.amount <= error.on_objective for error in errors):
            return "exact"
        if all(error.amount - error.on_objective - error.on_values <= self.tolerance * error.size for error in errors):
            return "within-tolerance"
        return "wrong"

    def is_past_cap(self, error: Error) -> bool:
        """Rule: printing may explain no more than the cap's share of the size.

        Beside a point, which is judged by itself, the objective's own digits explain that share of max(1, |objective|).
        """
        own_digits: Number = 0
        if self.point is not None and self.objective is not None:
            own_digits = min(error.on_objective, PRINTING_CAP * max(1, magnitude(self.objective)))
        return error.amount - own_digits > (self.tolerance + PRINTING_CAP) * error.size

    def reliance(self, verdict: str, without_printing: str, errors: list[Error]) -> str:
        """Rule: from version 3 on, no tolerated error is past the cap. Returns what the verdict owes to printing."""
        if verdict == without_printing:  # then it is wrong, or the tolerance alone covers each tolerated error
            return ""
        said = f"; this verdict rests on the allowance for printing, and would be {without_printing} without it"
        if not any(self.is_past_cap(error) and self.grade([error], True) != "wrong" for error in errors):
            return said
        require(self.problem.version < 3, "audit: the allowance for printing is past its cap")
        return f"{said}; the allowance excuses more than {PRINTING_CAP} of a line's size, so the verdict says little"

    def in_words(self, verdict: str, measures: dict[str, Number | None]) -> str:
        answer = [self.status]
        if self.objective is not None:
            answer.append(f"objective {shown(self.objective)}")
        if self.point is not None:
            answer.append(f"point ({listed(self.point)})")
        terms = [f"{what} {shown(value)}" for what, value in measures.items() if value is not None]
        terms.append(f"tolerance {shown(self.tolerance)}")
        greatest = Fraction(max(self.rounding.numerators.values(), default=0), self.rounding.over)
        on_values, on_objective = rounded(greatest, UPPER), rounded(self.objective_rounding, UPPER)
        terms.append(f"allowed for printing: at most {on_values} a value, {on_objective} on the objective")
        return f"the reported answer ({', '.join(answer)}) is {verdict} ({'; '.join(terms)})"


def require_findings(claim: Json, verdict: str, measures: dict[str, Number | None]) -> None:
    for what, value in measures.items():
        require(optional(claim[what]) == value, f"audit: the {what} is another")
    require(claim["verdict"] == verdict, "audit: the verdict is another")


def claim_audit(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the verdict, the violation and the gap follow from the true answer and the reported one."""
    truth = exactly(claim, "kind", "truth", "reported", "tolerance", "verdict", "violation", "gap")["truth"]
    said = claim_status(problem, truth, evidence)
    report = Report(problem, claim["reported"], claim["tolerance"])
    violations, gap = report.violations(), report.gap(truth)
    errors = list(violations)
    if gap is not None:
        errors.append(gap)
    if truth["kind"] == "optimal":
        errors += report.misstatement(number(truth["objective"]))

    verdict = without_printing = "wrong"
    if truth["kind"] in report.allowed_truths:
        verdict, without_printing = report.grade(errors, True), report.grade(errors, False)
    measures = {
        "violation": None if report.point is None else max((error.amount for error in violations), default=0),
        "gap": None if gap is None else gap.amount,
    }
    require_findings(claim, verdict, measures)
    return f"{said}; {report.in_words(verdict, measures)}{report.reliance(verdict, without_printing, errors)}"


CLAIMS["audit"] = Claim(claim_audit, 1)


# ======== Integer variables, and audits with them.


def read_integers(problem: Problem, names: Json) -> Problem:
    for name in names:
        lookup(problem.variables, name, "variable")
    require(len(set(names)) == len(names), "syntax: duplicate name among the integers")
    return like(problem, type(problem), integers=frozenset(names))


def with_fixed_values(problem: Problem, values: Mapping[str, Number]) -> Problem:
    """The LP in which each of these variables has its value as a further lower and upper bound."""
    variables = dict(problem.variables)
    for name, value in values.items():
        lower, upper = bounds_of(problem.variables[name], ())
        lower = value if lower is None else max(lower, value)
        upper = value if upper is None else min(upper, value)
        variables[name] = variable_line(name, (certain(lower), certain(upper)))
    return like(problem, Problem, variables=variables)


def claim_integer_audit(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the point is feasible and integral within the tolerance. It is optimal if it attains the LP bound."""
    findings = "verdict", "violation", "fractionality", "gap"
    relaxation = exactly(claim, "kind", "relaxation", "completion", "reported", "tolerance", *findings)["relaxation"]
    exactly(evidence, "relaxation", "completion")
    said = "without integrality " + claim_status(problem, relaxation, evidence["relaxation"])
    report = Report(problem, claim["reported"], claim["tolerance"])
    x = report.point
    if x is None:
        raise Invalid("audit: an answer with integers needs a point")
    nearest = {name: math.floor(x[name] + Fraction(1, 2)) for name in problem.integers}
    fractionality = max((magnitude(x[name] - value) for name, value in nearest.items()), default=0)
    if claim["completion"] is not None or evidence["completion"] is not None:
        completed = claim_status(with_fixed_values(problem, nearest), claim["completion"], evidence["completion"])
        said += f"; with the integer variables fixed at the reported values, rounded, {completed}"

    violations, gap = report.violations(), report.gap(relaxation)
    errors = violations + report.misstatement(objective_at(x))

    def verdict_with(printing: bool) -> str:
        if relaxation["kind"] == "infeasible" or fractionality > report.tolerance:
            return "wrong"
        if report.grade(errors, printing) == "wrong":
            return "wrong"
        if gap is None:
            return "feasible"
        if report.grade([gap], printing) == "wrong":
            lead = problem.sense * (number(relaxation["objective"]) - objective_at(x))  # over every feasible point
            return "wrong" if lead > 0 else "feasible"
        return report.grade([*errors, gap], printing) if fractionality == 0 else "within-tolerance"

    verdict = verdict_with(printing=True)
    measures = {
        "violation": max((error.amount for error in violations), default=0),
        "fractionality": fractionality,
        "gap": None if gap is None else gap.amount,
    }
    require_findings(claim, verdict, measures)
    meaning = {
        "feasible": "; that is, feasible and integral within the tolerance, but not shown to be optimal",
        "within-tolerance": "; that is, nearly feasible, nearly integral, and near the optimum without integrality",
    }
    reliance = report.reliance(verdict, verdict_with(printing=False), errors if gap is None else [*errors, gap])
    return f"{said}; {report.in_words(verdict, measures)}{meaning.get(verdict, '')}{reliance}"


FEATURES["integers"] = read_integers
CLAIMS["integer-audit"] = Claim(claim_integer_audit, 2, ["integers"])


# ======== The set of robust points, which is short for the robustly optimal ones.
#
# A *face* is the robustly feasible points at which some given sides are active. A *witness* is a realisation with a
# direction that improves under it. Its *blockers* are the sides that the direction runs towards.


@functools.singledispatch
def separated(stated: Problem) -> tuple[Problem, bool]:
    """The problem that claim and evidence are about, and whether the stated lines vary independently of each other."""
    return stated, True


def witness(problem: Problem, raw: Json, independent: bool) -> set[Side]:
    """Rule: every robust point has an active side among those that an improving direction runs towards."""
    data = read_realisation(problem, exactly(raw, "realisation", "direction")["realisation"])
    direction = read_vector(problem, raw["direction"])
    sides = blockers(Realised(direction, data))
    for side in sides:
        require(direction.at_least(side, 0), "witness: another realisation turns the direction away from a blocker")
    is_midpoint_ray = not sides and not any(data.listed.values())
    require(
        independent or is_midpoint_ray, "witness: a parameter is in several lines, which it takes to be independent"
    )
    return set(sides)


def permanent_sides(problem: Problem) -> set[Side]:
    """The sides that are active wherever the opposite side is met, as in equations and fixed variables."""
    permanent = set()
    for side in problem.sides.values():
        opposite = side.line.lower if side.sign == UPPER else side.line.upper
        if opposite is not None and side.lo + opposite.hi <= 0:
            permanent.add(side)
    return permanent


def require_search(
    problem: Problem, independent: bool, evidence: Json, bound: Number | None, faces: list[set[Side]]
) -> None:
    """Rule: a split takes a side first as active, and then as not. No leaf holds an unlisted robust point.

    A point is listed if it is in one of the faces, or no better than the bound.
    """
    stated_witnesses = enumerate(typed(evidence["witnesses"], list))
    witnesses = {str(index): witness(problem, raw, independent) for index, raw in stated_witnesses}
    permanent = permanent_sides(problem)
    needed = {str(index): face - permanent for index, face in enumerate(faces)}
    tree: Tree[tuple[Side, bool], None] = Tree()  # its facts say whether a side is active
    for step in tree.walk(evidence["search"], problem.tick):
        require(len(step) == 1, "syntax: a step of a search has one key")
        [(rule, raw)] = step.items()
        if rule == "split":
            side = lookup(problem.sides, raw, "side")
            tree.split((side, True), (side, False))
            continue
        active = {side for side, is_active in tree.facts if is_active}
        inactive = {side for side, is_active in tree.facts if not is_active}
        if rule == "witness":
            require(
                inactive.issuperset(lookup(witnesses, raw, "witness")), "search: a blocker of the witness may be active"
            )
        elif rule == "face":
            require(active.issuperset(lookup(needed, raw, "face")), "search: the case may leave the face")
        elif rule == "implied":
            side = lookup(problem.sides, exactly(raw, "side", "weights")["side"], "side")
            least = lower_bound(problem, raw["weights"], active, shortfall(side).times(-1))
            require(side in inactive and (least is None or least >= 0), "search: no contradiction follows", side)
        elif rule == "costly" and bound is not None:
            require_no_better(problem, raw, active, bound)
        else:
            require(rule == "empty", "syntax: no such step in this search", rule)
            require_empty(problem, raw, active)
        tree.close()


def require_each_robust(problem: Problem, active_sets: list[set[Side]], evidence: Json) -> None:
    proofs = typed(exactly(evidence, "robust", "witnesses", "search")["robust"], list)
    require(len(proofs) == len(active_sets), "claim: each point needs one proof")
    for active, steps in zip(active_sets, proofs):
        require_no_improving_move(problem, active, steps)


def claim_best(stated: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the point, if there is one, is robust. The search leaves no robust point that is better than the bound."""
    problem, independent = separated(stated)
    bound = number(exactly(claim, "kind", "point", "cost", "bound")["bound"])
    said = f"no robustly optimal point has a better midpoint objective than {rounded(bound, -problem.sense)}"
    active_sets = []
    if claim["point"] is not None or claim["cost"] is not None:
        x, cost = feasible_point(problem, claim["point"]), number(claim["cost"])
        require(objective_at(x) == cost, "claim: the point has another midpoint objective")
        active_sets.append(active_sides(x))
        at = listed(within(stated, x))
        said = f"the point ({at}), of midpoint objective {shown(cost)}, is robustly optimal, and {said}"
    require_each_robust(problem, active_sets, evidence)
    require_search(problem, independent, evidence, bound, [])
    return said


def claim_faces(stated: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the sides of each face make a point robust, and the search leaves no robust point outside the faces."""
    problem, independent = separated(stated)
    faces = []
    for raw in typed(exactly(claim, "kind", "faces")["faces"], list):
        keys = typed(exactly(raw, "point", "active")["active"], list)
        face = {lookup(problem.sides, key, "side") for key in keys}
        require(len(face) == len(keys), "syntax: duplicate side in a face")
        x = feasible_point(problem, raw["point"])
        require(face.issubset(active_sides(x)), "claim: a point is not in its face")
        faces.append(face)
    permanent = permanent_sides(problem)
    require_each_robust(problem, [face | permanent for face in faces], evidence)
    require_search(problem, independent, evidence, None, faces)
    if not faces:
        return "no point is robustly optimal"
    return f"the robustly optimal points are exactly those of the {len(faces)} listed face(s)"


CLAIMS["best"] = Claim(claim_best, 1, ["parameters"])
CLAIMS["faces"] = Claim(claim_faces, 1, ["parameters"])


# ======== Systems: minimisations whose bounds and ends are 0 or absent. They are drafted, and then made a problem.


class Draft:
    """A line of a system. It starts as sign·(a line of the problem), on the variables whose names have this prefix."""

    def __init__(self, line: Line, prefix: str = "", sign: int = 1, ends: tuple[End, End] = (None, ZERO)) -> None:
        self.ends = ends
        self.terms = {prefix + name: entry if sign == 1 else entry.times(sign) for name, entry in line.terms.items()}
        self.slopes = {p: {prefix + name: sign * s for name, s in slopes.items()} for p, slopes in line.slopes.items()}

    def add_slope(self, parameter: str, variable: str, slope: Number) -> None:
        if slope != 0:
            slopes = self.slopes.setdefault(parameter, {})
            slopes[variable] = slopes.get(variable, 0) + slope


class System:
    """The system of moves, at first: minimise σc·d, over the moves d with a·d <= 0 on each active side."""

    def __init__(self, problem: Problem, active: Collection[Side]) -> None:
        def ends(line: Line) -> tuple[End, End]:
            return (ZERO if line.lower in active else None), (ZERO if line.upper in active else None)

        self.version, self.tick = problem.version, problem.tick
        self.cost = Draft(problem.objective, "move ", problem.sense)
        self.variables = {"move " + name: ends(line) for name, line in problem.variables.items()}
        self.rows: dict[str, Draft] = {}
        for name, line in problem.rows.items():
            self.tick()
            if line.lower in active or line.upper in active:
                self.rows["row " + name] = Draft(line, "move ", 1, ends(line))

    def require_no_negative_cost(self, steps: Json) -> None:
        """Rule: no move improves on the point 0, where all sides are active. The lines have no slopes by now."""
        variables = {name: variable_line(name, ends) for name, ends in self.variables.items()}
        rows = {name: row_line(name, row.terms, row.ends) for name, row in self.rows.items()}
        problem = Problem(1, Line(self.cost.terms), 0, variables, rows, self.version, self.tick)
        require_no_improving_move(problem, set(problem.sides.values()), steps)


# ======== Regret.
#
# Under one realisation, a *rival* of x is a point y with a·y <= max(lo, a·x) on every side, and a·y <= a·x on a free
# one. It *gains* σc·(x - y). The *regret* of x is the supremum of the gains, over all realisations and their rivals.


def slopes_of(side: Side) -> Mapping[str, Number]:
    """A parameter p adds this slope times p to the side's b."""
    return side.line.side_slopes.get(side.sign, {})


def is_uncertain(side: Side) -> bool:
    """Whether a, or lo, can vary."""
    return any(entry.lo != entry.hi for entry in side.line.terms.values()) or bool(side.line.slopes or slopes_of(side))


def system_of_regret(x: Vector, most: Number, active: Collection[Side], span: Callable[[Side], Interval]) -> System:
    """It has a solution of negative cost if some rival y = x + d, at the scale t = 1, gains more than `most`.

    `span` gives a side's [L, U] at x.
    """
    problem = x.problem
    system = System(problem, active)
    system.variables["scale"] = ZERO, None
    system.rows["gain"] = gain = Draft(problem.objective, "move ", problem.sense)
    system.cost.terms["scale"] = gain.terms["scale"] = certain(most)
    for name, variable in problem.variables.items():
        lower, upper = bounds_of(variable, ())
        never_negative, never_positive = lower is not None and lower >= 0, upper is not None and upper <= 0
        system.variables["rival " + name] = (ZERO if never_negative else None), (ZERO if never_positive else None)
        link = Line({"rival " + name: ONE, "move " + name: certain(-1), "scale": certain(-x[name])})
        system.rows["link " + name] = Draft(link, ends=(ZERO, ZERO))
    for side in problem.sides.values():
        problem.tick()
        if side not in active:
            add_inactive_side(system, side, *span(side))
    return system


def add_inactive_side(system: System, side: Side, least: Number, greatest: Number) -> None:
    """A rival has a·y <= max(lo, a·x). So a·d is at most the room lo - a·x, and a·y <= lo or a·d <= 0."""
    system.rows["room " + side.key] = within_room = Draft(side.line, "move ", side.sign)
    within_room.terms["scale"] = certain(least - side.lo)
    if not is_uncertain(side):
        return
    system.rows["limit " + side.key] = within_limit = Draft(side.line, "rival ", side.sign)
    within_limit.terms["scale"] = certain(-side.lo)
    for parameter, slope in slopes_of(side).items():
        within_limit.add_slope(parameter, "scale", -slope)
    if greatest > side.lo:  # then either condition may be the one that holds, and the sign of `choice` says which
        choice = "choice " + side.key
        system.variables[choice] = None, None
        within_limit.terms[choice] = Interval(0, 1)
        system.rows["stay " + side.key] = stays = Draft(side.line, "move ", side.sign)
        stays.terms[choice] = Interval(-1, 0)


@functools.singledispatch
def require_no_rival_gains(problem: Problem, x: Vector, most: Number, evidence: Json) -> None:
    """Rule: the system of regret has no solution of negative cost."""
    require(len(typed(evidence, list)) == 1, "boxes: without parameters there is just one case")
    require(exactly(evidence[0], "ties", "steps")["ties"] == [], "syntax: without parameters the list of ties is empty")
    system_of_regret(x, most, active_sides(x), x.span).require_no_negative_cost(evidence[0]["steps"])


def require_regret_at_most(x: Vector, raw_most: Json, evidence: Json) -> str:
    if raw_most is None:
        require(evidence is None, "regret: there is evidence for an upper end that is not claimed")
        return ""
    most = nonnegative(raw_most)
    require_no_rival_gains(x.problem, x, most, evidence)
    return f", and at most {rounded(most, UPPER)}"


def require_endless_regret(problem: Problem, evidence: Json) -> None:
    """Rule: under one realisation there is a ray. Any feasible point plus a multiple of it is a rival of that point."""
    data = read_realisation(problem, exactly(evidence, "realisation", "ray")["realisation"])
    require_ray(Realised(read_vector(data.problem, evidence["ray"]), data))


def gain_of_rival(x: Vector, evidence: Json) -> Number:
    """Rule: a rival y has a·y <= a·x or a·y <= lo on every side, under the realisation. Returns σc·(x - y)."""
    data = read_realisation(x.problem, exactly(evidence, "realisation", "rival")["realisation"])
    y = read_vector(data.problem, evidence["rival"])
    differences = {name: y.numerators[name] * x.over - x.numerators[name] * y.over for name in x.numerators}
    realised_y, realised_move = Realised(y, data), Realised(Vector(data.problem, differences, x.over * y.over), data)
    for side in data.problem.sides.values():
        allowed = realised_move.at_most(side, 0) or (not side.free and realised_y.at_most(side, side.lo))
        require(allowed, "regret: the rival violates", side)
    return -data.problem.sense * realised_move.mid(data.problem.objective)


def claim_regret(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the point is robustly feasible, one rival gains `lower`, and none gains more than `upper`."""
    x = feasible_point(problem, exactly(claim, "kind", "point", "lower", "upper")["point"])
    exactly(evidence, "lower", "upper")
    if claim["lower"] == "infinite":
        require_endless_regret(problem, evidence["lower"])
        said = "has no limit"
    else:
        lower = number(claim["lower"])
        require(gain_of_rival(x, evidence["lower"]) == lower, "regret: the rival gains another amount")
        said = f"is at least {rounded(lower, LOWER)}"
    said += require_regret_at_most(x, claim["upper"], evidence["upper"])
    return f"the point ({listed(x)}) is robustly feasible, and its regret {said}"


def weighted_cuts(problem: Problem, cuts: Json) -> Term:
    """Rule: with feasible y_k and weights λ_k >= 0 of sum <= 1, x's regret is at least Σ λ_k·σc_k·(x - y_k)."""
    costs: dict[str, Number] = dict.fromkeys(problem.variables, 0)
    constant: Number = 0
    total_weight: Number = 0
    for cut in typed(cuts, list):
        weight = nonnegative(exactly(cut, "weight", "realisation", "rival")["weight"])
        data = read_realisation(problem, cut["realisation"])
        y = feasible_point(data.problem, cut["rival"])
        for variable in costs:
            costs[variable] += weight * data.entry(data.problem.objective, variable)
        constant -= weight * Realised(y, data).mid(data.problem.objective)
        total_weight += weight
    require(total_weight <= 1, "regret: the weights of the cuts sum to more than 1")
    line = Line({variable: certain(cost) for variable, cost in costs.items()})
    return Term(line, 1, 0, constant).times(problem.sense)


def claim_least_regret(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the point's regret is at most `regret`, and that of every feasible point at least `bound`."""
    terms_are_certain = all(entry.lo == entry.hi for row in problem.rows.values() for entry in row.terms.values())
    sides_are_certain = all(side.lo == side.hi for side in problem.sides.values())
    has_slopes = any(row.slopes or row.side_slopes for row in problem.rows.values())
    is_certain = terms_are_certain and sides_are_certain and not has_slopes
    require(is_certain, "claim: least regret needs certain rows and sides")
    x = feasible_point(problem, exactly(claim, "kind", "point", "regret", "bound")["point"])
    lower = exactly(evidence, "lower", "upper")["lower"]
    if claim["bound"] == "infinite":
        require_endless_regret(problem, lower)
        said = "has no limit"
    else:
        bound, goal = number(claim["bound"]), weighted_cuts(problem, exactly(lower, "cuts", "weights")["cuts"])
        least = lower_bound(problem, lower["weights"], (), goal)
        require(least is not None and least >= bound, "regret: a point may lose less than the bound")
        said = f"is at least {rounded(bound, LOWER)}"
    at_most = require_regret_at_most(x, claim["regret"], evidence["upper"])
    own = f"{at_most} for the point ({listed(x)})" if at_most else f"; the point ({listed(x)}) is feasible"
    return f"the regret {said} for every feasible point{own}"


CLAIMS["regret"] = Claim(claim_regret, 2, ["free sides", "parameters"])
CLAIMS["least-regret"] = Claim(claim_least_regret, 2, ["parameters"])


# ======== Parameters. Each lies in a range, and moves several entries and ends at once, by their slopes.

Box = Mapping[str, Interval]  # a range for each parameter


class ParametricProblem(Problem):
    """One with parameters. Giving each a value leaves a problem P(p) without any."""


def read_parameters(problem: Problem, parameters: Json) -> Problem:
    """Slopes of 0 are dropped."""
    ranges: dict[str, Interval] = {}
    slopes: dict[Line, dict[str, Mapping[str, Number]]] = defaultdict(dict)
    side_slopes: dict[Line, dict[int, dict[str, Number]]] = defaultdict(dict)
    for raw in parameters:
        problem.tick()
        name = typed(exactly(raw, "name", "range", "cost", "matrix", "lower", "upper")["name"], str)
        require(name not in ranges and name not in problem.variables, "syntax: duplicate name", name)
        ranges[name] = interval(raw["range"])
        for line, stated in by_line(problem, raw):
            if nonzero := {variable: slope for variable, slope in stated.items() if slope != 0}:
                slopes[line][name] = nonzero
        for word in ("lower", "upper"):
            for row, slope in numbers(raw[word], problem.rows, "row").items():
                side = lookup(problem.sides, f"row-{word} {row}", "side")
                require(not side.free, "syntax: a free side has no slope", side)
                if slope != 0:
                    side_slopes[side.line].setdefault(side.sign, {})[name] = side.sign * slope
    objective = Line(problem.objective.terms, slopes=slopes[problem.objective])
    rows = {
        name: row_line(name, line.terms, ends_of(line), slopes[line], side_slopes[line])
        for name, line in problem.rows.items()
    }
    return like(problem, ParametricProblem, objective=objective, rows=rows, ranges=ranges)


FEATURES["parameters"] = read_parameters


def drift(x: Vector, side: Side, box: Box) -> Interval:
    """The range, over the box, of what the parameters add to a·x - b. A vector's own L and U leave them out."""
    total = ZERO
    for parameter in side.line.slopes.keys() | slopes_of(side).keys():
        rate = side.sign * x.dot(side.line.slopes.get(parameter, {})) - slopes_of(side).get(parameter, 0)
        total = total.plus(box[parameter].times(rate))
    return total


@require_feasible.register(ParametricProblem)
def require_feasible_throughout(problem: Problem, x: Vector) -> None:
    """Rule: every side is met at x, whatever the parameters are."""
    for side in problem.sides.values():
        met = side.free or x.at_most(side, side.hi - drift(x, side, problem.ranges).hi)
        require(met, "feasibility: violated", side)


def active_throughout(x: Vector, box: Box) -> set[Side]:
    sides = x.problem.sides.values()
    return {side for side in sides if side.free or x.at_least(side, side.lo - drift(x, side, box).lo)}


def loosened(line: Line | Draft, box: Box) -> dict[str, Interval]:
    """The line's terms, each with the interval of the values of its slope·p in the box added."""
    terms = dict(line.terms)
    for parameter, slopes in line.slopes.items():
        for variable, slope in slopes.items():
            terms[variable] = terms.get(variable, ZERO).plus(box[parameter].times(slope))
    return terms


def at_values(problem: Problem, values: Mapping[str, Number]) -> Problem:
    """P(p)."""
    box = {name: certain(value) for name, value in values.items()}

    def end(side: Side | None, stated: End) -> End:
        if side is None or not isinstance(stated, Interval):
            return stated
        return stated.plus(certain(side.sign * sum(slope * values[p] for p, slope in slopes_of(side).items())))

    rows = {}
    for name, line in problem.rows.items():
        problem.tick()
        lower, upper = ends_of(line)
        rows[name] = row_line(name, loosened(line, box), (end(line.lower, lower), end(line.upper, upper)))
    return like(problem, Problem, objective=Line(loosened(problem.objective, box)), rows=rows, ranges={})


@read_realisation.register(ParametricProblem)
def read_realisation_with_values(problem: Problem, raw: Json) -> Realisation:
    """Rule: each parameter has a value within its range. The entries are those of P(p)."""
    values = numbers(exactly(raw, "cost", "matrix", "parameters")["parameters"], problem.ranges, "parameter")
    for name, allowed in problem.ranges.items():
        value = lookup(values, name, "value of a parameter")
        require(allowed.holds(value), "witness: a parameter is outside its range", name)
    return Realisation(at_values(problem, values), raw)


# ======== Boxes and ties: a system whose lines have slopes.
#
# A *tie* adds a variable with the equation that defines it, and rewrites slopes by that equation. The slopes that are
# left are then loosened to intervals, which admits more data and so can only add solutions.


def tie_sum(system: System, name: str, parameter: str, raw: Json) -> Draft:
    """Rule: where w = v·z, adding u_i·p·(w - v·z) to line i changes nothing. Returns the line w - v·z."""
    v = numbers(raw["sum"], system.variables, "variable")
    u = {system.rows[row]: u_i for row, u_i in numbers(raw["rows"], system.rows, "row").items()}
    u[system.cost] = number(raw["cost"])
    for line, u_i in u.items():
        system.tick()
        line.add_slope(parameter, name, u_i)
        for variable, v_j in v.items():
            line.add_slope(parameter, variable, -u_i * v_j)
    return Draft(Line({name: ONE} | {variable: certain(-v_j) for variable, v_j in v.items()}), ends=(ZERO, ZERO))


def tie_product(system: System, name: str, parameter: str, variable: str) -> Draft:
    """Rule: where w = p·z, each term slope·p·z is slope·w. Returns the line w - p·z."""
    lookup(system.variables, variable, "variable")
    system.tick()
    for line in (system.cost, *system.rows.values()):
        if parameter in line.slopes and variable in line.slopes[parameter]:
            line.terms[name] = certain(line.slopes[parameter].pop(variable))
    return Draft(Line({name: ONE}, slopes={parameter: {variable: -1}}), ends=(ZERO, ZERO))


def tie(system: System, box: Box, name: str, raw: Json) -> None:
    """Add a free variable of this name, and the equation that defines it."""
    parameter = typed(raw, dict).get("parameter")
    lookup(box, parameter, "parameter")
    if "sum" in raw:
        equation = tie_sum(system, name, str(parameter), exactly(raw, "sum", "parameter", "cost", "rows"))
    else:
        equation = tie_product(system, name, str(parameter), exactly(raw, "product", "parameter")["product"])
    system.variables[name] = None, None
    system.rows[name] = equation


def require_in_every_box(problem: Problem, steps: Json, system_in: Callable[[Box], System]) -> None:
    """Rule: the boxes cover the parameters' ranges. In each, no solution of the system has a negative cost."""
    waiting = [problem.ranges]  # the open cases, the current one last
    for step in typed(steps, list):
        problem.tick()
        require(waiting, "boxes: a step follows the last case")
        box = waiting.pop()
        if "divide" in typed(step, dict):
            parameter, at = exactly(step, "divide", "at")["divide"], number(step["at"])
            whole = lookup(box, parameter, "parameter")
            require(whole.holds(at), "boxes: the division is outside the range of", parameter)
            waiting.append({**box, parameter: Interval(at, whole.hi)})
            waiting.append({**box, parameter: Interval(whole.lo, at)})
        else:
            system = system_in(box)
            for index, raw in enumerate(typed(exactly(step, "ties", "steps")["ties"], list)):
                tie(system, box, f"tie {index}", raw)
            for line in (system.cost, *system.rows.values()):
                problem.tick()
                line.terms, line.slopes = loosened(line, box), {}
            system.require_no_negative_cost(step["steps"])
    require(not waiting, "boxes: a case is missing")


@require_robust.register(ParametricProblem)
def require_robust_throughout(problem: Problem, x: Vector, evidence: Json) -> None:
    """Rule: x is robustly feasible, and in each box no move from it improves."""
    require_feasible(problem, x)
    require_in_every_box(problem, evidence, lambda box: System(problem, active_throughout(x, box)))


@require_no_rival_gains.register(ParametricProblem)
def require_no_rival_gains_throughout(problem: Problem, x: Vector, most: Number, evidence: Json) -> None:
    """Rule: in no box has the system of regret a solution of negative cost. L and U are taken over the box."""

    def system_in(box: Box) -> System:
        return system_of_regret(x, most, active_throughout(x, box), lambda side: x.span(side).plus(drift(x, side, box)))

    require_in_every_box(problem, evidence, system_in)


# ======== The separated problem: parameters in claims about all robust points.


def parameters_of(line: Line) -> list[str]:
    return sorted(set(line.slopes).union(*line.side_slopes.values()))


def slope_of_ends(line: Line, parameter: str) -> Number:
    """Rule: the parameter moves each end of the line alike. Without ends the slope is 0."""
    slopes = {side.sign * slopes_of(side).get(parameter, 0) for side in line.sides()}
    require(len(slopes) <= 1, "parameters: this one moves the ends of a row differently", parameter)
    return slopes.pop() if slopes else 0


@separated.register(ParametricProblem)
def with_parameters_separated(stated: Problem) -> tuple[Problem, bool]:
    """Rule: a parameter p adds p·w to a line, where w = s·x - s_0 is a new variable. Each line gets a copy of p."""
    variables, rows = dict(stated.variables), dict(stated.rows)

    def terms_of(line: Line, place: str) -> dict[str, Interval]:
        """Also adds each w, and its equation."""
        stated.tick()
        terms = dict(line.terms)
        for parameter in parameters_of(line):
            s, s_0 = line.slopes.get(parameter, {}), certain(slope_of_ends(line, parameter))
            w = "parameter " + parameter + place
            require(w not in variables and w not in rows, "syntax: duplicate name", w)
            variables[w] = variable_line(w, (None, None))
            rows[w] = row_line(w, {w: certain(-1)} | {name: certain(slope) for name, slope in s.items()}, (s_0, s_0))
            terms[w] = stated.ranges[parameter]
        return terms

    objective = Line(terms_of(stated.objective, ""))
    for name, line in stated.rows.items():
        rows[name] = row_line(name, terms_of(line, " in " + name), ends_of(line))
    uses = [parameter for line in stated.lines() for parameter in parameters_of(line)]
    none_is_in_two_lines = len(set(uses)) == len(uses)
    return like(stated, Problem, objective=objective, variables=variables, rows=rows, ranges={}), none_is_in_two_lines


# ======== Ranging: how far one cost, row or variable of an ordinary LP can go.
#
# *Prices* are the rows' duals and the variables' reduced costs. They *fit* a feasible point if each positive one has
# its lower side active there, and each negative one its upper side. The point is then optimal for those costs.


def sign_of(value: Number) -> int:
    if value == 0:
        return 0
    return 1 if value > 0 else -1


class Amounts:
    """A number for each line, or for each side: numerators[key] / over, with over > 0. One that is left out is 0."""

    def __init__(self, numerators: Mapping[Any, Number], over: Number = 1) -> None:
        self.numerators = {key: value for key, value in numerators.items() if value != 0}
        self.over = over

    def __getitem__(self, key: Line | Side) -> Number:
        return Fraction(self.numerators.get(key, 0), self.over)

    def lines(self) -> set[Line]:
        """Those whose number is not 0."""
        return set(self.numerators)

    def sign(self, key: Line | Side) -> int:
        return sign_of(self.numerators.get(key, 0))

    def sign_of_sum(self, key: Line | Side, factor: int, other: Amounts, other_key: Line) -> int:
        """Of self[key] + factor·other[other_key]. Multiplying by both divisors keeps the sign."""
        first, second = self.numerators.get(key, 0), factor * other.numerators.get(other_key, 0)
        if first == 0 or second == 0:
            return sign_of(first + second)
        return sign_of(first * other.over + second * self.over)


NOTHING = Amounts({})


def rooms(x: Vector) -> Amounts:
    """The *room* of each side: b - a·x."""
    return Amounts({side: side.hi - side.sign * x.mid(side.line) for side in x.problem.sides.values()})


def prices(problem: Problem, y: Mapping[str, Number], over: Number, costs: Mapping[str, Number]) -> Amounts:
    """Duals y / over and costs γ give row i the *price* y_i / over, and variable j the price γ_j - y·A_j / over."""
    totals: dict[Line, Number] = defaultdict(int)
    for name, cost in costs.items():
        totals[problem.variables[name]] = cost * over
    for row, y_i in y.items():
        totals[problem.rows[row]] = y_i
        for name, entry in problem.rows[row].terms.items():
            totals[problem.variables[name]] -= y_i * entry.lo
    return Amounts(totals, over)


def changes(problem: Problem, d: Mapping[str, Number], over: Number, shifts: Mapping[Line, Number]) -> Amounts:
    """What the move d / over adds to each line, less the shift of that line's ends."""
    totals = {}
    for line in [*problem.lines(), *problem.variables.values()]:
        added = sum(line.terms[name].lo * d[name] for name in line.terms.keys() & d.keys())
        totals[line] = added - shifts.get(line, 0) * over
    return Amounts(totals, over)


class Optimum:
    """A feasible point x of an ordinary LP, with prices that fit it. The evidence for each end is a change to these."""

    def __init__(self, x: Vector, duals: Json) -> None:
        self.problem, self.x = x.problem, x
        self.room = rooms(x)
        sense = self.problem.sense
        self.prices = self.priced(duals, {name: sense * c.lo for name, c in self.problem.objective.terms.items()})
        self.require_fit(self.prices)

    def priced(self, duals: Json, costs: Mapping[str, Number]) -> Amounts:
        y = numbers(exactly(duals, "values", "over")["values"], self.problem.rows, "row")
        return prices(self.problem, y, positive(duals["over"]), costs)

    def moved(self, move: Json, shifts: Mapping[Line, Number] = {}) -> Amounts:
        d = numbers(exactly(move, "values", "over")["values"], self.problem.variables, "variable")
        return changes(self.problem, d, positive(move["over"]), shifts)

    def sign_of_room_after(self, side: Side, move: Amounts) -> int:
        return self.room.sign_of_sum(side, -side.sign, move, side.line)

    def require_feasible(self, move: Amounts) -> None:
        violated = [side for line in move.lines() for side in line.sides() if self.sign_of_room_after(side, move) < 0]
        require(not violated, "ranging: the move violates", min(violated, key=lambda side: side.key, default=None))

    def require_price_fits(self, line: Line, sign_of_price: int, move: Amounts) -> None:
        """Rule: after the move a positive price has its lower side active, and a negative one its upper side."""
        if sign_of_price != 0:
            side = line.lower if sign_of_price > 0 else line.upper
            fits = side is not None and self.sign_of_room_after(side, move) == 0
            require(fits, "ranging: a price does not fit the point")

    def require_fit(self, prices: Amounts) -> None:
        """These prices fit x."""
        for line in prices.lines():
            self.require_price_fits(line, prices.sign(line), NOTHING)

    def require_still_fit(self, change: Amounts, move: Amounts) -> None:
        """The prices of x plus the change fit x plus the move. Only lines that are changed or moved need a look."""
        for line in change.lines() | move.lines():
            self.require_price_fits(line, self.prices.sign_of_sum(line, 1, change, line), move)

    def cost_with_end(self, name: str, way: int, end: Number, raw: Json) -> None:
        """Rule: x is optimal with the cost at the end. There a feasible move costs nothing, and past it gains."""
        sense, variable = self.problem.sense, self.problem.variables[name]
        change = end - self.problem.objective.terms[name].lo
        require(way * change >= 0, "ranging: the range leaves out the cost of", name)
        self.require_still_fit(self.priced(exactly(raw, "duals", "move")["duals"], {name: sense * change}), NOTHING)
        move = self.moved(raw["move"])
        require(all(self.room.sign(side) > 0 for side in towards(move)), "ranging: an active side blocks the move")
        cost_of_move = move[self.problem.objective] + change * move[variable]
        gains_past_it = sense * cost_of_move <= 0 and sense * way * move[variable] < 0
        require(gains_past_it, "ranging: the point may stay optimal past the end for", name)

    def cost_without_end(self, name: str, way: int, raw: Json) -> None:
        """Rule: x is optimal for the change of the cost alone."""
        self.require_fit(self.priced(exactly(raw, "duals")["duals"], {name: self.problem.sense * way}))

    def duals_with_price(self, name: str, price: Number, raw: Json) -> Amounts:
        """Rule: the changed duals are optimal, and give the row this price. Returns the change."""
        row, change = self.problem.rows[name], self.priced(raw, {})
        self.require_still_fit(change, NOTHING)
        require(self.prices[row] + change[row] == self.problem.sense * price, "ranging: another price fits", name)
        return change

    def row_with_end(self, name: str, way: int, price: Number, end: Number, raw: Json) -> None:
        """Rule: optimal duals have the price, a point at the end attains it, and duals there have a steeper one."""
        row = self.problem.rows[name]
        duals = self.duals_with_price(name, price, exactly(raw, "duals", "move", "beyond")["duals"])
        by = end - right_hand_side(row)
        require(way * by > 0, "ranging: a price must hold over some distance", name)
        move, beyond = self.moved(raw["move"], {row: by}), self.priced(raw["beyond"], {})
        self.require_feasible(move)
        require(move[self.problem.objective] == price * by, "ranging: the point at the end has another cost", name)
        self.require_still_fit(beyond, move)
        require(way * beyond[row] > way * duals[row], "ranging: the price may hold past the end for", name)

    def row_without_end(self, name: str, way: int, price: Number, raw: Json) -> None:
        """Rule: optimal duals have the price, and a ray follows the row at that price."""
        self.duals_with_price(name, price, exactly(raw, "duals", "move")["duals"])
        ray = self.moved(raw["move"], {self.problem.rows[name]: way})
        require(not towards(ray), "ray: a side blocks it")
        require(ray[self.problem.objective] == price * way, "ranging: the ray has another cost", name)

    def row_without_price(self, name: str, way: int, end: Number | None, raw: Json) -> None:
        """Rule: Farkas. Prices for the costs 0 fit x, and would have 0 rise as the row moves."""
        row, farkas = self.problem.rows[name], self.priced(exactly(raw, "farkas")["farkas"], {})
        self.require_fit(farkas)
        is_wall = end == right_hand_side(row) and way * farkas[row] > 0
        require(is_wall, "ranging: a point may stay feasible as this row moves", name)

    def level_move(self, raw: Json) -> Amounts:
        move = self.moved(raw)
        require(move[self.problem.objective] == 0, "ranging: the move leaves the optimal points")
        return move

    def value_with_end(self, name: str, way: int, end: Number, raw: Json) -> None:
        """Rule: an optimal point has that value, and stays optimal when a small reward draws the variable further."""
        move = self.level_move(exactly(raw, "move", "duals", "tilt")["move"])
        self.require_feasible(move)
        value = self.x[name] + move[self.problem.variables[name]]
        require(value == end, "ranging: the point at the end has another value of", name)
        self.require_still_fit(self.priced(raw["duals"], {name: -way * positive(raw["tilt"])}), move)

    def value_without_end(self, name: str, way: int, raw: Json) -> None:
        """Rule: a ray that costs nothing moves the variable that way."""
        ray = self.level_move(exactly(raw, "move")["move"])
        require(not towards(ray), "ray: a side blocks it")
        require(way * ray[self.problem.variables[name]] > 0, "ranging: the ray does not move", name)


def towards(move: Amounts) -> list[Side]:
    """The sides with a·d > 0."""
    return [side for line in move.lines() for side in line.sides() if side.sign * move.sign(line) > 0]


def right_hand_side(row: Line) -> Number:
    if row.upper is not None:
        return row.upper.hi
    return 0 if row.lower is None else -row.lower.hi


def each_range(
    claim: Json, evidence: Json, names: Mapping[str, Line], *keys: str
) -> Iterator[tuple[str, int, Number | None, Json]]:
    """The name, the way, the end and its evidence, for both ends of each range."""
    require(typed(evidence, dict).keys() == typed(claim, dict).keys(), "syntax: claim and evidence list other names")
    for name, ends in claim.items():
        lookup(names, name, "variable or row")
        exactly(ends, "lower", "upper", *keys)
        exactly(evidence[name], "lower", "upper")
        yield name, LOWER, optional(ends["lower"]), evidence[name]["lower"]
        yield name, UPPER, optional(ends["upper"]), evidence[name]["upper"]


def claim_ranging(problem: Problem, claim: Json, evidence: Json) -> str:
    """Rule: the point is optimal, and each range holds up to its ends and fails past them."""
    require_ordinary(problem)
    x = feasible_point(problem, exactly(claim, "kind", "point", "objective", "costs", "rows", "values")["point"])
    value = number(claim["objective"])
    require(objective_at(x) == value, "claim: another objective value")
    optimum = Optimum(x, exactly(evidence, "duals", "costs", "rows", "values")["duals"])
    for name, way, end, raw in each_range(claim["costs"], evidence["costs"], problem.variables):
        if end is None:
            optimum.cost_without_end(name, way, raw)
        else:
            optimum.cost_with_end(name, way, end, raw)
    keys = {LOWER: "price_below", UPPER: "price_above"}
    for name, way, end, raw in each_range(claim["rows"], evidence["rows"], problem.rows, *keys.values()):
        price = optional(claim["rows"][name][keys[way]])
        if price is None:
            optimum.row_without_price(name, way, end, raw)
        elif end is None:
            optimum.row_without_end(name, way, price, raw)
        else:
            optimum.row_with_end(name, way, price, end, raw)
    for name, way, end, raw in each_range(claim["values"], evidence["values"], problem.variables):
        if end is None:
            optimum.value_without_end(name, way, raw)
        else:
            optimum.value_with_end(name, way, end, raw)
    counts = f"{len(claim['costs'])} costs, {len(claim['rows'])} rows and {len(claim['values'])} values"
    return f"the point ({listed(x)}) attains the optimal value {shown(value)}, and the ranges of {counts} are as listed"


CLAIMS["ranging"] = Claim(claim_ranging, 2)


# ======== The sentence. Nothing here decides whether a proof is valid.


def quoted(subject: object) -> str:
    """Text from the file, within quotes that it cannot close. It has no spaces, so it cannot pass for our words."""
    text = subject if isinstance(subject, str) else repr(subject)

    def safe(character: str) -> str:
        if character.isascii():
            is_plain = character.isprintable() and character not in " '\"\\"
        else:
            is_plain = character < "\u2000" and (character.isupper() or character.islower())  # Latin, Greek, Cyrillic
        return character if is_plain else f"\\u{ord(character):04x}"

    return "'" + "".join(map(safe, text[:40])) + ("'" if len(text) <= 40 else "'...")


def decimal_text(value: Number, rounding: str) -> str | None:
    """Twelve digits of a long number. None says that it is short enough to be written in full."""
    top, bottom = decimal.Decimal(value.numerator), decimal.Decimal(value.denominator)
    if top.adjusted() + bottom.adjusted() < 30:
        return None
    return str(decimal.Context(12, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX).divide(top, bottom))


def shown(value: Number) -> str:
    text = decimal_text(value, decimal.ROUND_HALF_EVEN)
    return str(value) if text is None else f"about {text}"


def rounded(value: Number, way: int) -> str:
    """A bound. If it is long it is rounded the given way, so that what is printed is still true."""
    return decimal_text(value, decimal.ROUND_FLOOR if way == LOWER else decimal.ROUND_CEILING) or str(value)


def listed(x: Vector) -> str:
    support = [name for name, numerator in x.numerators.items() if numerator != 0]
    if not support:
        return "all 0"
    rest = f"{len(support) - 10} more as in the file" if len(support) > 10 else "0 elsewhere"
    return ", ".join([*(f"{quoted(name)} = {shown(x[name])}" for name in support[:10]), rest])


def side_in_words(side: Side) -> str:
    word, _, name = side.key.partition(" ")
    end = "lower" if side.sign == LOWER else "upper"
    return f"the {end} side of row {quoted(name)}" if word.startswith("row") else f"the {end} bound of {quoted(name)}"


def problem_in_words(problem: Problem) -> str:
    words = ["min" if problem.sense == 1 else "max", f"{len(problem.variables)} variables", f"{len(problem.rows)} rows"]
    kind = "interval" if problem.ranges else "uncertain"  # parameters make further ones uncertain
    words.append(f"{count_uncertain(problem)} {kind} coefficients")
    further = {
        "parameters": len(problem.ranges),
        "sides with slack in the point's favour": sum(side.lo != side.hi for side in problem.sides.values()),
        "free sides": sum(side.free for side in problem.sides.values()),
        "integer variables": len(problem.integers),
    }
    return ", ".join(words + [f"{count} {what}" for what, count in further.items() if count])


# ======== Files.


def without_duplicates(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    result = dict(pairs)
    require(len(result) == len(pairs), "syntax: duplicate key")
    return result


def parse(text: str) -> Json:
    """The version is the only JSON number that a rule accepts. Unlike int, Decimal reads one of any length."""
    try:
        return json.loads(text, object_pairs_hook=without_duplicates, parse_int=decimal.Decimal)
    except json.JSONDecodeError as error:
        raise Unreadable(f"line {error.lineno}: not JSON, or cut short: {error.msg}") from None


def check(text: str, tick: Callable[[], None] = lambda: None) -> str:
    """Confirm the proof and return its claim in words."""
    try:
        return confirm(parse(text), tick)
    except RecursionError:
        raise Unreadable("limit: the JSON is nested far deeper than the 10 levels of a proof") from None
    except MemoryError:
        raise Unreadable("limit: not enough memory") from None


def require_size(size: int) -> None:
    if size > MAX_BYTES:
        raise Unreadable(f"limit: the proof is larger than {MAX_BYTES:,} bytes")


def load(path: str) -> str:
    """The text of a proof file, plain or gzipped."""
    import gzip  # here, since `check` alone is often wanted quickly
    import zlib

    try:
        with open(path, "rb") as file:
            is_gzipped = file.peek(2).startswith(b"\x1f\x8b")
            stream: Any = gzip.GzipFile(fileobj=file) if is_gzipped else file
            if file.seekable():  # measure first, so that a refusal takes no memory
                require_size(stream.seek(MAX_BYTES + 1) if is_gzipped else stream.seek(0, 2))
                stream.seek(0)
            data = bytearray()
            for chunk in iter(lambda: stream.read(2**20), b""):
                data += chunk
                require_size(len(data))
            return data.decode(json.detect_encoding(data))
    except MemoryError:
        raise Unreadable("limit: not enough memory") from None
    except (OSError, EOFError, zlib.error, ValueError) as error:
        raise Unreadable(getattr(error, "strerror", None) or str(error)) from None


def main(paths: list[str]) -> int:
    if not paths:
        print("usage: python checker.py PROOF...", file=sys.stderr)
        return 2
    worst = 0
    for path in paths:
        try:
            code, line = 0, f"valid. {check(load(path))}"
        except Invalid as error:
            code, line = 1, f"INVALID. {error}"
        except Unreadable as error:
            code, line = 2, f"unreadable. {error}"
        print(f"{path}: {line}".encode("ascii", "backslashreplace").decode())
        worst = max(worst, code)
    return worst


# ======== Arithmetic that only saves time.
#
# Delete this part, and the checker gives the same answers more slowly. Each definition marked `instead_of` takes the
# place of a plain one above, and computes the same thing. A fraction takes a gcd at every step, which on long numbers
# costs far more than the products. So long sums run over whole numbers that share one divisor, and two ratios are
# compared by cross-multiplying. Only MAX_LEMMA_BYTES can tell the difference, as it counts the digits that are held.

LONGEST_UNIT_BITS = 4096  # past this, a fraction or two costs less than a longer common denominator
SHORT_DIGITS = 512  # under any limit that Python may set on int()
WIDEST_PACKED_BITS = 512


def instead_of(plain: Any) -> Callable[[T], T]:
    """From here on the plain definition's name stands for the marked one, in every rule above too."""

    def replace(fast: T) -> T:
        globals()[plain.__name__] = fast
        return fast

    return replace


@functools.cache
def power_of_ten(exponent: int) -> int:
    return int(10**exponent)


@instead_of(natural)
def natural_in_parts(digits: str) -> int:
    if len(digits) <= SHORT_DIGITS:
        return int(digits)
    low = 2 ** ((len(digits) - 1).bit_length() - 1)  # the greatest power of two below the length
    return natural(digits[:-low]) * power_of_ten(low) + natural(digits[-low:])


class KnownIntervals(dict[str, Interval]):
    def __missing__(self, raw: Json) -> Interval:
        self[raw] = entry = interval(raw)
        return entry


@instead_of(Reader)
class RememberingReader(Reader):
    """Few distinct entries recur many times. Each becomes one object, so that later work on it is done once too."""

    def __init__(self) -> None:
        self._single = KnownIntervals()
        self._pairs: dict[str, Interval] = {}

    def interval(self, raw: Json) -> Interval:
        if type(raw) is str:
            return self._single[raw]
        text = repr(raw)
        if text not in self._pairs:
            self._pairs[text] = interval(raw)
        return self._pairs[text]

    def intervals(self, raw: dict[str, Json]) -> dict[str, Interval]:
        try:
            return dict(zip(raw, map(self._single.__getitem__, raw.values())))
        except TypeError:  # a list is no key
            return dict(zip(raw, map(self.interval, raw.values())))


plain_with_intervals = with_intervals


@instead_of(with_intervals)
def change_each_entry_once(problem: Problem, change: Callable[[Interval], Interval]) -> Problem:
    """The problem holds its entries meanwhile, so no two have one identity."""
    known: dict[int, Interval] = {}

    def remembered(entry: Interval) -> Interval:
        if id(entry) not in known:
            known[id(entry)] = change(entry)
        return known[id(entry)]

    return plain_with_intervals(problem, remembered)


def common_unit(values: Iterable[Number]) -> int:
    """Some positive integer. Any would be right; this one makes the values whole, as far as it stays short."""
    unit = 1
    for denominator in {value.denominator for value in values}:
        bits = max(unit, denominator).bit_length()
        if bits <= LONGEST_UNIT_BITS:
            unit = math.lcm(unit, denominator)
    return unit


def product(value: Number, unit: Number) -> Number:
    """value·unit, as an int where it is whole."""
    quotient, remainder = divmod(unit, value.denominator)
    return value.numerator * quotient if remainder == 0 else value * unit


class WholeNumbers:
    """The lines of a problem times one positive `unit`, as lists in the order of their terms."""

    def __init__(self, problem: Problem) -> None:
        self.variables, self.tick = problem.variables, problem.tick
        distinct: dict[int, Interval] = {}
        for line in problem.lines():
            distinct.update(zip(map(id, line.terms.values()), line.terms.values()))
        radii = {key: entry.radius for key, entry in distinct.items() if entry.lo is not entry.hi}
        mids = {key: entry.lo + radii[key] if key in radii else entry.lo for key, entry in distinct.items()}
        self.unit = common_unit([*mids.values(), *radii.values()])
        mids = {key: product(mid, self.unit) for key, mid in mids.items()}
        radii = {key: product(radius, self.unit) for key, radius in radii.items() if radius != 0}
        self.mids: dict[Line, list[Number]] = {}
        self.radii: dict[Line, list[Number]] = {}  # only of the lines that have an uncertain entry
        for line in problem.lines():
            problem.tick()
            identities = list(map(id, line.terms.values()))
            self.mids[line] = list(map(mids.__getitem__, identities))
            if not radii.keys().isdisjoint(identities):
                self.radii[line] = [radii.get(identity, 0) for identity in identities]
        self.uncertain = sum(len(line) - line.count(0) for line in self.radii.values())  # entries

    def entries(self, line: Line) -> Iterable[tuple[str, Number, Number]]:
        """The variable, the midpoint times the unit, and the radius times the unit, of each term of any line."""
        if line in self.mids:
            return zip(line.terms, self.mids[line], self.radii.get(line) or [0] * len(line.terms))
        return [(name, product(a.mid, self.unit), product(a.radius, self.unit)) for name, a in line.terms.items()]

    def sum_of(self, terms: Iterable[Term]) -> tuple[dict[str, Number], dict[str, Number]]:
        """Σ on_mid·a^c and Σ on_radius·a^Δ, both times the unit, by variable."""
        slopes: dict[str, Number] = defaultdict(int)
        kinks: dict[str, Number] = defaultdict(int)
        for line, on_mid, on_radius, _ in terms:
            self.tick()
            for variable, mid, radius in self.entries(line):
                slopes[variable] += on_mid * mid
                if radius != 0:
                    kinks[variable] += on_radius * radius
        return slopes, kinks

    @functools.cached_property
    def columns(self) -> dict[str, list[tuple[Line, Number]]]:
        """For each variable: the lines that it is in, its own among them, and its midpoints there times the unit."""
        columns: dict[str, list[tuple[Line, Number]]] = {}
        for name, line in self.variables.items():
            columns[name] = [(line, self.unit)]
        for line, mids in self.mids.items():
            for name, mid in zip(line.terms, mids):
                columns[name].append((line, mid))
        return columns


WHOLE_NUMBERS: weakref.WeakKeyDictionary[Problem, WholeNumbers] = weakref.WeakKeyDictionary()


def whole_numbers(problem: Problem) -> WholeNumbers:
    """They are kept as long as the problem is, which never changes."""
    if problem not in WHOLE_NUMBERS:
        WHOLE_NUMBERS[problem] = WholeNumbers(problem)
    return WHOLE_NUMBERS[problem]


@instead_of(count_uncertain)
def count_uncertain_once(problem: Problem) -> int:
    return whole_numbers(problem).uncertain


@instead_of(Vector)
class WholeVector(Vector):
    """It evaluates every line at once. The range of a line is (mids[line] ± radii[line]) / scale."""

    def __init__(self, problem: Problem, numerators: Mapping[str, Number], over: Number) -> None:
        common = common_unit([*numerators.values(), over])
        self.problem, self.over = problem, product(over, common)
        self.numerators = {name: product(numerators.get(name, 0), common) for name in problem.variables}
        whole, values = whole_numbers(problem), self.numerators
        self.scale = self.over * whole.unit
        self.mids = {line: values[name] * whole.unit for name, line in problem.variables.items()}
        for line, mids in whole.mids.items():
            problem.tick()
            self.mids[line] = sum(map(mul, mids, map(values.__getitem__, line.terms)))
        self.radii: dict[Line, Number] = {}
        for line, radii in whole.radii.items():
            problem.tick()
            self.radii[line] = sum(map(mul, radii, map(magnitude, map(values.__getitem__, line.terms))))

    def dot(self, coefficients: Mapping[str, Number]) -> Number:
        values = self.numerators
        return Fraction(sum(a * values[name] for name, a in coefficients.items() if values[name] != 0), self.over)

    def mid(self, line: Line) -> Number:
        return Fraction(self.mids[line], self.scale)

    def span(self, side: Side) -> Interval:
        mid, radius = side.sign * self.mid(side.line), Fraction(self.radii.get(side.line, 0), self.scale)
        return Interval(mid - radius, mid + radius)

    def at_most(self, side: Side, b: Number) -> bool:
        greatest = side.sign * self.mids[side.line] + self.radii.get(side.line, 0)
        return greatest * b.denominator <= b.numerator * self.scale

    def at_least(self, side: Side, b: Number) -> bool:
        least = side.sign * self.mids[side.line] - self.radii.get(side.line, 0)
        return least * b.denominator >= b.numerator * self.scale


@instead_of(Realised)
class WholeRealised(WholeVector):
    """It corrects the values at the midpoints by the listed entries."""

    def __init__(self, x: Vector, data: Realisation) -> None:
        x, whole = within(data.problem, x), whole_numbers(data.problem)
        assert isinstance(x, WholeVector)
        self.problem, self.numerators, self.over, self.scale = x.problem, x.numerators, x.over, x.scale
        self.mids, self.radii = dict(x.mids), {}
        for line, chosen in data.listed.items():
            self.problem.tick()
            for name, mid, _ in whole.entries(line):
                if name in chosen:
                    self.mids[line] += (product(chosen[name], whole.unit) - mid) * self.numerators[name]


@instead_of(least_sum)
def least_whole_sum(problem: Problem, terms: list[Term], active: Collection[Side]) -> Number:
    whole = whole_numbers(problem)
    least = least_over_bounds(problem, *whole.sum_of(terms), active)  # times the unit
    return Fraction(least, whole.unit) + sum(term.constant for term in terms)


@instead_of(rooms)
def whole_rooms(x: WholeVector) -> Amounts:
    sides = x.problem.sides.values()
    common = common_unit(side.hi for side in sides)
    totals = {side: product(side.hi, common) * x.scale - side.sign * x.mids[side.line] * common for side in sides}
    return Amounts(totals, x.scale * common)


@instead_of(prices)
def whole_prices(problem: Problem, y: Mapping[str, Number], over: Number, costs: Mapping[str, Number]) -> Amounts:
    whole = whole_numbers(problem)
    charges, _ = whole.sum_of(Term(problem.rows[name], -value) for name, value in y.items())
    for name, cost in costs.items():
        charges[name] += product(cost, over * whole.unit)
    totals = {problem.rows[name]: value * whole.unit for name, value in y.items()}
    totals.update((problem.variables[name], charge) for name, charge in charges.items())
    return Amounts(totals, over * whole.unit)


@instead_of(changes)
def whole_changes(problem: Problem, d: Mapping[str, Number], over: Number, shifts: Mapping[Line, Number]) -> Amounts:
    problem.tick()
    whole = whole_numbers(problem)
    totals: dict[Line, Number] = defaultdict(int)
    for name, value in d.items():
        for line, mid in whole.columns[name]:
            totals[line] += mid * value
    for line, shift in shifts.items():
        totals[line] -= product(shift, over * whole.unit)
    return Amounts(totals, over * whole.unit)


@instead_of(Form)
class PackedForm(Form):
    """It can give its coefficients as the digits of one long integer."""

    def __init__(self, coefficients: Mapping[Half, Number]) -> None:
        super().__init__(coefficients)
        self._packed: dict[int, int] = {}

    @functools.cached_property
    def greatest(self) -> int | None:
        """The greatest |coefficient|, if all are ints."""
        values: Collection[Any] = self.coefficients.values()
        return max(map(abs, values), default=0) if all(type(value) is int for value in values) else None

    def packed(self, size: int, width: int) -> int:
        """Σ coefficient_k·256^(width·k), for coefficients that fit in `width` bytes with their signs."""
        if width in self._packed:
            return self._packed[width]
        shift = 256**width // 2
        digits = [shift.to_bytes(width, "little")] * size
        coefficients: Mapping[Half, Any] = self.coefficients  # all are ints
        for half, coefficient in coefficients.items():
            digits[half] = (coefficient + shift).to_bytes(width, "little")
        packed = int.from_bytes(b"".join(digits), "little") - half_digits(size, width)
        is_dense = 4 * len(self.coefficients) >= size
        if is_dense:  # a sparse one would take far more memory packed than it does now
            self._packed[width] = packed
        return packed


@functools.lru_cache(16)
def half_digits(size: int, width: int) -> int:
    """The number in base 256^width whose `size` digits are all half of that base."""
    return int.from_bytes((256**width // 2).to_bytes(width, "little") * size, "little")


def packing_width(parts: list[tuple[Number, PackedForm]], size: int) -> int | None:
    """Bytes enough for each coefficient of the parts and of their sum, with its sign. None if packing does not pay."""
    count = sum([len(form.coefficients) for _, form in parts])
    too_few, too_sparse = count < 8 * size, 4 * count < len(parts) * size
    if too_few or too_sparse:
        return None
    most = 0
    for weight, form in parts:
        if type(weight) is not int or form.greatest is None:
            return None
        most += max(weight, 1) * form.greatest
    return 16 * (most.bit_length() // 128 + 1) if most.bit_length() < WIDEST_PACKED_BITS else None


@instead_of(Cone)
class WholeCone(Cone):
    """Each coefficient of a rise or a fall is held times the problem's unit, which changes no inequality.

    A slack is simply measured in that unit, so its entry stays ±1.
    """

    def __init__(self, problem: Problem, active: Collection[Side]) -> None:
        super().__init__(problem, active)
        self.whole = whole_numbers(problem)
        self.least = functools.cache(self._least)  # type: ignore[method-assign]

    def _least(self, line: Line, sign: int) -> Form:
        self.problem.tick()
        least = self.on_slack(line, sign)
        for variable, mid, radius in self.whole.entries(line):
            if variable in self.rise:
                least[self.rise[variable]] = sign * mid - radius
            if variable in self.fall:
                least[self.fall[variable]] = -sign * mid - radius
        return Form(least)

    def by_half(self, rise: Mapping[str, Number], fall: Mapping[str, Number]) -> dict[Half, Number]:
        return {half: g * self.whole.unit for half, g in super().by_half(rise, fall).items()}

    def total(self, parts: list[tuple[Number, Any]]) -> Mapping[Half, Number]:
        """Dense whole numbers are summed all at once, as the digits of long integers (Kronecker substitution).

        The digits are wide enough for the sums. Half of the base is added to each, so none is negative or carries.
        """
        size, width = self.size, packing_width(parts, self.size)
        if width is None:
            return super().total(parts)
        long_sum = half_digits(size, width) + sum([int(weight) * form.packed(size, width) for weight, form in parts])
        digits, shift = long_sum.to_bytes(size * width, "little"), 256**width // 2
        return {k: int.from_bytes(digits[k * width : (k + 1) * width], "little") - shift for k in range(size)}


# ======== The command.

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
