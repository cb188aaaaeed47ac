"""Families of LPs whose numbers outrun doubles, as the text of LP files. The tests and a benchmark share them."""

import math
import random


def _lp(sense, objective, rows, bounds=()):
    def terms(pairs):
        return " ".join(f"{'' if str(a).startswith('-') else '+'}{a} {name}" for name, a in pairs if a)

    lines = [f" r{i}: {terms(pairs)} {relation}" for i, (pairs, relation) in enumerate(rows)]
    return "\n".join([sense, f" obj: {terms(objective)}", "Subject To", *lines, "Bounds", *bounds, "End\n"])


def code_bound(length, distance, symbols=2):
    """Delsarte's bound on the size of a code, less one. The entries are values of Krawtchouk polynomials."""

    def krawtchouk(k, x):
        return sum(
            (-1) ** j * (symbols - 1) ** (k - j) * math.comb(x, j) * math.comb(length - x, k - j) for j in range(k + 1)
        )

    weights = range(distance, length + 1)
    rows = [([(f"a{x}", krawtchouk(k, x)) for x in weights], f">= {-krawtchouk(k, 0)}") for k in range(1, length + 1)]
    return _lp("Maximize", [(f"a{x}", 1) for x in weights], rows)


def reachability(states, actions=2, seed=0):
    """The best chance of reaching the end of a leaky chain, which falls exponentially with the distance."""
    rng, rows = random.Random(seed), []
    for s in range(states):
        for _ in range(actions):
            ahead, back = rng.randint(1, 40), rng.randint(30, 55)
            pairs = [(f"s{s}", 1)] + [(f"s{rng.randrange(max(0, s - 9), s)}", -back / 100) for _ in range(s > 0)]
            last = s == states - 1
            rows.append((pairs, f">= {ahead / 100}") if last else ([*pairs, (f"s{s + 1}", -ahead / 100)], ">= 0"))
    return _lp("Minimize", [(f"s{s}", 1) for s in range(states)], rows)


def leaky_store(periods, peak):
    """A store that loses 0.1% a period must save up for a last peak in demand, which may be too high."""
    rows = [
        ([(f"g{t}", 1), (f"s{t}", -1), (f"s{t - 1}", "0.999" if t else 0)], f"= {9 if t < periods - 1 else peak}")
        for t in range(periods)
    ]
    return _lp("Minimize", [(f"g{t}", 1) for t in range(periods)], rows, [f" g{t} <= 10" for t in range(periods)])


def mixed_magnitudes(rows, columns, decades, seed=0):
    """Each entry has a magnitude of its own, so no choice of units helps."""
    rng = random.Random(seed)

    def number(reach, signs=("",)):
        return f"{rng.choice(signs)}{rng.uniform(1, 10):.6f}e{rng.randint(-reach, reach)}"

    lines = [
        ([(f"v{j}", number(decades, ("", "-"))) for j in rng.sample(range(columns), 6)], f"<= {number(decades // 2)}")
        for _ in range(rows)
    ]
    bounds = [f" v{j} <= {number(decades)}" for j in range(columns)]
    return _lp("Maximize", [(f"v{j}", number(decades // 2)) for j in range(columns)], lines, bounds)
