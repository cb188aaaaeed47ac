"""One small proof of each kind, and random ones."""

import functools
import json
import random
import tempfile
from dataclasses import replace
from pathlib import Path

from flint import fmpq

import exactlp
from exactlp import checker
from exactlp.budget import Budget
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.proofs.encoding import encode_model
from exactlp.proofs.proof import certify

NARROW = fmpq(1, 20)
NAMES = [
    "</script><img src=x onerror=document.title='broken'>",
    "a\nVER 1.0\r% (assert false) ; |",
    r"\end{document} $ & # ^ _ ~ { !` \input",
    "é ï Ç ß 変数 \U0001f600 \u202e \x00 \ud800",
    "a b",
    "a~20~b",
    "[" + "long" * 200,
    "OBJ",
]


def entry(mid, radius=0):
    return Interval(fmpq(mid) - radius, fmpq(mid) + radius)


def problem(model):
    return exactlp.Problem._wrap(model)


def plan(width=NARROW, names=("x", "y", "z", "r", "s")):
    """(1, 1, 0) is robustly optimal while the width is small."""
    variables = [Variable(name, entry(cost, width)) for name, cost in zip(names, (3, 3, 5))]
    rows = [
        Row(name, {j: entry(a, width) for j, a in enumerate(line)}, entry(3, 20 * width), entry(3, 20 * width))
        for name, line in zip(names[3:], ((2, 1, 2), (1, 2, 2)))
    ]
    return Model(tuple(variables), tuple(rows))


def ordinary(lower=0, upper=4, maximize=True):
    variables = (Variable("x", entry(3), fmpq(lower), upper and fmpq(upper)), Variable("y", entry(2), None, None))
    rows = (
        Row("r", {0: entry(1), 1: entry(3)}, None, entry(5)),
        Row("s", {0: entry(1), 1: entry(-1)}, entry(-9), None),
    )
    return Model(variables, rows, maximize, fmpq(7, 2))


def clash():
    rows = (Row("r", {0: entry(1), 1: entry(1)}, entry(-1), entry(-1)),)
    return Model((Variable("x", entry(1)), Variable("y", entry(1))), rows)


FLEET = """Parameters
 fuel in [0.9, 1.3]
 wear in [-0.05, 0.05]
Minimize
 cost: (2 + 3 fuel) truck + (4 + 3 fuel) rail
Subject To
 load: (1 - wear) truck + rail >= ([90, 110] + 20 wear)
End
"""


def fleet():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "fleet.lp").write_text(FLEET)
        return exactlp.read(Path(folder, "fleet.lp"))


def blend():
    """Either of two ingredients may be the cheaper."""
    return exactlp.Problem([(1, 3), (1, 4)], [[1, 1]], [1])


MAKERS = {
    "robust": lambda: exactlp.verify(problem(plan()), [1, 1, 0], method="enumerate"),
    "enclosure": lambda: exactlp.verify(problem(plan()), [1, 1, 0], method="enclosure"),
    "free": lambda: exactlp.verify(problem(plan(fmpq(0))), [1, 1, 0], matrix="1%", rhs="free"),
    "beaten": lambda: exactlp.verify(problem(plan()), [0, 0, "3/2"]),
    "violated": lambda: exactlp.verify(problem(plan()), [2, 1, 0]),
    "radius": lambda: exactlp.radius(problem(plan()), [1, 1, 0], precision="5%"),
    "best": lambda: exactlp.find(problem(plan())),
    "faces": lambda: exactlp.find(problem(plan()), all=True),
    "optimal": lambda: exactlp.solve(problem(ordinary())),
    "infeasible": lambda: exactlp.solve(problem(clash())),
    "crossed": lambda: exactlp.solve(problem(ordinary(lower=5))),
    "unbounded": lambda: exactlp.solve(problem(ordinary(maximize=False))),
    "audit": lambda: exactlp.audit(problem(ordinary()), {"x": 4, "y": "0.34"}),
}
FORMAT_2_MAKERS = {
    "parameters": lambda: exactlp.verify(fleet(), {"truck": 100}),
    "regret": lambda: exactlp.regret(problem(plan()), [0, 0, "3/2"]),
    "endless regret": lambda: exactlp.regret(exactlp.Problem([(-1, 1)]), [0]),
    "least-regret": lambda: exactlp.find(blend(), least_regret=True),
    "ranging": lambda: exactlp.ranging(problem(ordinary())),
}


@functools.cache
def proof(kind):
    return (MAKERS | FORMAT_2_MAKERS)[kind]().proof


@functools.cache
def odd_names(start):
    names = (NAMES * 2)[start : start + 5]
    model = replace(plan(names=names), objective_name=names[0])
    return exactlp.verify(problem(model), [1, 1, 0], method="enumerate").proof


def tree(splits):
    """A proof with the given splits in preorder; None is a leaf."""
    model = Model(tuple(Variable(name, entry(0), None, None) for name in "ab"), ())
    steps = [{"split": name} if name else {"leaf": {"y": {}, "mu": {}, "over": "1"}} for name in splits]
    return certify(model, {"kind": "robust", "point": {"values": {}, "over": "1"}}, steps, Budget())


def unchecked(original, model=None, **claim):
    """The proof with another problem or claim. Only code below the public function will take it."""
    document = json.loads(original.text)
    document["claim"] |= claim
    if model is not None:
        document["problem"] = encode_model(model)
    return exactlp.Proof(json.dumps(document), checker.check(original.text))


def random_model(seed, width):
    """Every kind of row and bound, and feasible at the midpoints."""
    rng = random.Random(seed)
    point = [rng.randint(-2, 2) for _ in range(rng.randint(1, 4))]

    def ends(value):
        return [None if (gap := rng.choice((None, 0, 1, 2))) is None else fmpq(value + s * gap) for s in (-1, 1)]

    variables = [Variable(f"x{j}", entry(rng.randint(-4, 4), width), *ends(x)) for j, x in enumerate(point)]
    rows = []
    for i in range(rng.randint(1, 4)):
        line = {j: a for j in range(len(point)) if (a := rng.randint(-3, 3))}
        lower, upper = ends(sum(a * point[j] for j, a in line.items()))
        sides = [None if end is None else entry(end, 50 * width) for end in (lower, upper)]
        rows.append(Row(f"r{i}", {j: entry(a, width) for j, a in line.items()}, *sides))
    return Model(tuple(variables), tuple(rows), rng.random() < 0.5, fmpq(rng.randint(-3, 3)))
