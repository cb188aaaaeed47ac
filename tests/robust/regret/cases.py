"""Problems whose regret is worth finding, and z3's answer from the definition."""

from dataclasses import replace

import z3
from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Row, Variable
from exactlp.model.ranges import free_sides, row_ranges
from exactlp.robust.feasibility import Activity
from tests import oracle
from tests.generators import planted


def can_lose_more(model, point, amount):
    """Each side admits y if some a has a·y <= lo or a·y <= a·x. The sets of such a for two sides always meet."""
    y = oracle.unknowns(model, "y")
    d = [value - oracle.real(x) for value, x in zip(y, point)]
    rival = [met for (kind, _, _), (met, _) in oracle.conditions(model, y).items() if kind == "variable"]
    for row in model.rows:
        if row.upper is not None:
            rival.append(
                z3.Or(oracle.least(row.terms, y) <= oracle.real(row.upper.lo), oracle.least(row.terms, d) <= 0)
            )
        if row.lower is not None:
            above = oracle.greatest(row.terms, y) >= oracle.real(row.lower.hi)
            rival.append(z3.Or(above, oracle.greatest(row.terms, d) >= 0))
    return oracle.satisfiable(*rival, -oracle.least(oracle.costs(model), d) > oracle.real(amount))


def boxed(model, point):
    """With bounds on every variable, so that the regret is finite."""
    variables = (
        v._replace(lower=x - 4 if v.lower is None else v.lower, upper=x + 5 if v.upper is None else v.upper)
        for v, x in zip(model.variables, point)
    )
    return replace(model, variables=tuple(variables))


def feasible_case(rng, most_variables=6, most_rows=4):
    while True:
        model, point = planted(rng, most_variables, most_rows, rng.choice([fmpq(1, 8), fmpq(1, 2), fmpq(1)]))
        model = boxed(model, point) if rng.random() < 0.6 else model
        if rng.random() < 0.2:
            model = free_sides(replace(model, free_rhs=frozenset(range(len(model.rows)))), point)
        if not Activity(model, point).violations:
            return model, point


def crowded(rng, count, rows, uncertain_matrix=False):
    """A point within the region, with wide costs: every variable is a pair, and many overlap."""
    point = [fmpq(rng.randint(-3, 6), 2) for _ in range(count)]
    variables = tuple(
        Variable(
            f"x{j}",
            Interval.exactly(fmpq(rng.randint(-3, 3))).widened(fmpq(rng.randint(1, 9), 3)),
            *rng.choice([(x - 3, x + 4), (x - 2, None), (None, x + 3), (None, None)]),
        )
        for j, x in enumerate(point)
    )
    width = fmpq(uncertain_matrix, 10)
    lines = [
        {j: Interval.exactly(fmpq(rng.randint(1, 9) * rng.choice([-1, 1]))) for j in range(count)} for _ in range(count)
    ]
    lines[0] = {j: entry.widened(width) for j, entry in lines[0].items()}
    model = Model(
        variables, tuple(Row(f"r{i}", terms, None, None) for i, terms in enumerate(lines)), rng.random() < 0.5
    )
    sides = [
        (Interval(span.lo, span.hi),) * 2
        if i < rows
        else (Interval.exactly(span.lo - 5), Interval.exactly(span.hi + 7))
        for i, span in enumerate(row_ranges(model, point))
    ]
    return replace(model, rows=tuple(row._replace(lower=a, upper=b) for row, (a, b) in zip(model.rows, sides))), point


def with_parameters(rng, model, count):
    def slopes(share):
        return {j: fmpq(rng.choice([-2, -1, 1, 2]), 4) for j in range(len(model.variables)) if rng.random() < share}

    parameters = []
    for k in range(count):
        rows = [i for i in range(len(model.rows)) if rng.random() < 0.4]
        moved = {i: fmpq(rng.choice([-1, 1])) for i in rows if rng.random() < 0.3}
        ends = ({i: s for i, s in moved.items() if model.rows[i][end] is not None} for end in (2, 3))
        matrix = {i: found for i in rows if (found := slopes(0.4))}
        parameters.append(Parameter(f"p{k}", Interval(fmpq(-1, 2), fmpq(1)), slopes(0.6), matrix, *ends))
    return replace(model, parameters=tuple(parameters))
