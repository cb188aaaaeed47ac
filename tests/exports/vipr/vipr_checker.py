"""A checker of VIPR 1.0 certificates, from the specification. It reads only the subset that exactlp promises."""

import re
from fractions import Fraction

SENSES = {"G": 1, "E": 0, "L": -1}


class Refused(Exception):
    pass


def need(condition, why):
    if not condition:
        raise Refused(why)


def absurd(constraint):
    terms, sense, side = constraint
    return not terms and (side * sense > 0 if sense else side != 0)


def dominates(strong, weak):
    if absurd(strong):
        return True
    gap = strong[2] - weak[2]
    return strong[0] == weak[0] and strong[1] in (0, weak[1]) and (gap * weak[1] >= 0 if weak[1] else gap == 0)


class Reader:
    def __init__(self, text):
        lines = text.split("\n")
        while lines[0].startswith("% "):
            lines.pop(0)
        self.derivation_lines = sum("{" in line for line in lines)
        self.tokens = " ".join(lines).split()[::-1]
        self.objective = None

    def word(self, expected=None):
        token = self.tokens.pop()
        need(expected in (None, token), f"expected {expected}")
        return token

    def number(self):
        need(re.fullmatch(r"-?[0-9]+(/[0-9]+)?", token := self.word()), "not an integer or a fraction")
        return Fraction(token)

    def terms(self, size):
        if (count := self.word()) == "OBJ":
            return self.objective
        terms = {int(self.word()): self.number() for _ in range(int(count))}
        need(len(terms) == int(count) and all(0 <= index < size for index in terms), "bad indices")
        return {index: value for index, value in terms.items() if value}

    def constraint(self, size):
        name, sense, side = self.word(), SENSES[self.word()], self.number()
        return name, (self.terms(size), sense, side)

    def count(self, section):
        self.word(section)
        return int(self.word())


def _combination(weights, known):
    senses = {(weight * known[index][1] > 0) - (weight * known[index][1] < 0) for index, weight in weights.items()}
    need(len(senses - {0}) <= 1, "the combination mixes senses")
    terms = {}
    for index, weight in weights.items():
        for j, value in known[index][0].items():
            terms[j] = terms.get(j, 0) + weight * value
    side = sum(weight * known[index][2] for index, weight in weights.items())
    return {j: value for j, value in terms.items() if value}, sum(senses), side


def _derive(read, size, integers, known, assumptions):
    name, stated = read.constraint(size)
    read.word("{")
    if (reason := read.word()) == "asm":
        assumed = {len(known)}
    elif reason == "lin":
        weights = read.terms(len(known))
        need(dominates(_combination(weights, known), stated), f"{name} does not follow")
        assumed = set().union(*(assumptions[index] for index in weights))
    else:
        need(reason == "uns", "a reason outside the subset")
        first, first_case, second, second_case = (int(read.word()) for _ in range(4))
        low, high = sorted((known[first_case], known[second_case]), key=lambda case: case[1])
        need(low[0] == high[0] and (low[1], high[1], low[2] + 1) == (-1, 1, high[2]), "not a disjunction")
        need(low[0].keys() <= integers and all(v.denominator == 1 for v in (low[2], *low[0].values())), "not integer")
        need(dominates(known[first], stated) and dominates(known[second], stated), f"{name} does not follow")
        assumed = (assumptions[first] - {first_case}) | (assumptions[second] - {second_case})
    read.word("}")
    read.word("-1")
    known.append(stated)
    assumptions.append(assumed)


def check(text):
    """Returns "infeas", or the range as two texts."""
    read = Reader(text)
    read.word("VER")
    read.word("1.0")
    size = read.count("VAR")
    need(len({read.word() for _ in range(size)}) == size, "two variables share a name")
    integers = {int(read.word()) for _ in range(read.count("INT"))}
    read.word("OBJ")
    turn = {"min": 1, "max": -1}[read.word()]
    read.objective = read.terms(size)
    count, bounds = read.count("CON"), int(read.word())
    known = list(dict(read.constraint(size) for _ in range(count)).values())
    need(len(known) == count, "two constraints share a name")
    need(all(len(terms) == 1 for terms, _, _ in known[:bounds]), "the bounds come first")
    read.word("RTP")
    claim = "infeas" if read.word() == "infeas" else (read.word(), read.word())
    values = []
    for _ in range(read.count("SOL")):
        _, point = read.word(), read.terms(size)
        for terms, sense, side in known:
            need(not absurd(({}, sense, side - sum(a * point.get(j, 0) for j, a in terms.items()))), "not feasible")
        values.append(sum(a * point.get(j, 0) for j, a in read.objective.items()))
    assumptions = [set() for _ in known]
    need((count := read.count("DER")) == read.derivation_lines, "one derivation a line")
    for _ in range(count):
        _derive(read, size, integers, known, assumptions)
    need(not read.tokens and not assumptions[-1], "an assumption is left")
    if claim == "infeas":
        need(absurd(known[-1]), "no absurdity")
    else:
        proved, attained = claim[::turn]
        need(dominates(known[-1], (read.objective, turn, Fraction(proved))), "the bound is not reached")
        need("inf" in attained or any(turn * (v - Fraction(attained)) <= 0 for v in values), "not attained")
    return claim
