"""Small random problems in general form. Few distinct numbers make ties and degeneracy common."""

import random
from dataclasses import replace

from flint import fmpq
from hypothesis import strategies as st

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Row, Variable
from exactlp.model.ranges import row_ranges
from exactlp.model.sides import SideOf, side_rates

randoms = st.integers(0, 2**32).map(random.Random)

ENDS = ("lower", "upper")
BOUNDS = [(0, None)] * 4 + [(None, None), (0, 3), (-2, 2), (None, 1), (None, -1), (1, 1), (-3, None)]


def _entry(rng, spread, share=0.4):
    mid = fmpq(rng.randint(-4, 4), rng.choice([1, 1, 1, 2, 3]))
    return Interval.exactly(mid).widened(spread * rng.randint(1, 3) if rng.random() < share else fmpq(0))


def _variables(rng, count, spread):
    bounds = [[None if end is None else fmpq(end) for end in rng.choice(BOUNDS)] for _ in range(count)]
    return tuple(Variable(f"x{j}", _entry(rng, spread), *ends) for j, ends in enumerate(bounds))


def _terms(rng, count, spread):
    return {j: a for j in range(count) if rng.random() < 0.7 and any(a := _entry(rng, spread))}


def _inside(rng, variable):
    lower, upper = variable.lower, variable.upper
    near = lower + 1 if lower is not None else upper - 1 if upper is not None else fmpq(rng.randint(-2, 2))
    choices = [end for end in (lower, upper) if end is not None]
    return rng.choice(choices + [near] * (upper is None or near <= upper))


def planted(rng, most_variables=5, most_rows=4, spread=None):
    """A model and a point that is usually robustly feasible, with costs that often make it optimal at the midpoints."""
    spread = rng.choice([fmpq(1, 50), fmpq(1, 8), fmpq(1, 2)]) if spread is None else spread
    variables = _variables(rng, rng.randint(0, most_variables), spread)
    point = [_inside(rng, variable) for variable in variables]
    rows = [Row(f"r{i}", _terms(rng, len(point), spread), None, None) for i in range(rng.randint(0, most_rows))]
    if rows and rng.random() < 0.3:
        rows.append(rows[0]._replace(name="twin"))
    gradient = [fmpq(0)] * len(point)
    for i, span in enumerate(row_ranges(Model(variables, tuple(rows)), point)):
        tight = span.widened(span.radius + rng.choice([0, 0, spread]))
        below, above = Interval.exactly(span.lo - 1), Interval.exactly(span.hi + 2)
        partly = Interval(span.mid, span.hi + spread)
        kinds = [(tight, tight, rng.choice([-1, 1]))] * 4 + [(tight, None, 1), (None, tight, -1), (tight, above, 1)]
        kinds += [(below, tight, -1), (below, None, 0), (below, above, 0), (tight, partly, 1), (None, partly, 0)]
        lower, upper, sign = rng.choice(kinds) if rng.random() < 0.97 else (above, None, 0)
        rows[i] = rows[i]._replace(lower=lower, upper=upper)
        weight = sign * rng.randint(0, 3)
        for j, a in rows[i].terms.items():
            gradient[j] += weight * a.mid
    maximize = rng.random() < 0.3
    if rng.random() < 0.8:
        pushes = [rng.randint(0, 4) * ((x == v.lower) - (x == v.upper)) for v, x in zip(variables, point)]
        mids = [(g + push) * (-1 if maximize else 1) for g, push in zip(gradient, pushes)]
        variables = tuple(v._replace(cost=Interval.exactly(c).widened(v.cost.radius)) for v, c in zip(variables, mids))
    return Model(variables, tuple(rows), maximize, fmpq(rng.randint(-1, 1), 2)), point


def ordinary(rng, most_variables=6, most_rows=5):
    """An LP without intervals: degenerate, redundant, empty, infeasible and unbounded ones all occur."""
    if rng.random() < 0.5:
        return planted(rng, most_variables, most_rows, fmpq(0))[0]
    variables, rows = _variables(rng, rng.randint(0, most_variables), fmpq(0)), []
    for i in range(rng.randint(0, most_rows)):
        a, b = _entry(rng, fmpq(0)), _entry(rng, fmpq(0))
        sides = rng.choice([(a, a), (a, None), (None, a), (a, None), (None, a), (a, b), (None, None)])
        rows.append(Row(f"r{i}", _terms(rng, len(variables), fmpq(0)), *sides))
    return Model(variables, tuple(rows), rng.random() < 0.5, fmpq(rng.randint(-1, 1)))


def permuted(rng, model):
    order = rng.sample(range(len(model.variables)), len(model.variables))
    place = {old: new for new, old in enumerate(order)}
    rows = [row._replace(terms={place[j]: a for j, a in row.terms.items()}) for row in model.rows]
    rng.shuffle(rows)
    return Model(tuple(model.variables[j] for j in order), tuple(rows), model.maximize, model.constant)


SHAPES = ("objective", "row", "column", "outer", "side", "any")


def _parameter(rng, name, model, shape):
    """Its slopes have rank one, unless the shape is `any`."""

    def some(count):
        return {k: fmpq(rng.choice([-2, -1, 1, 1, 3])) for k in range(count) if rng.random() < 0.6}

    n, m = len(model.variables), len(model.rows)
    u, v = some(m + 1), some(n)  # the last line is the objective
    if shape in ("objective", "row"):
        u = {m if shape == "objective" else rng.randint(0, m): fmpq(1)}
    elif shape in ("column", "side"):
        v = {rng.randrange(n): fmpq(1)} if n and shape == "column" else {}
    lines = {i: some(n) if shape == "any" else {j: a * b for j, b in v.items()} for i, a in u.items()}
    ends = {i: a for i, a in u.items() if i < m and (shape == "side" or rng.random() < 0.2)}
    lower, upper = ({i: a for i, a in ends.items() if model.rows[i][end]} for end in (2, 3))
    within = Interval.exactly(fmpq(rng.choice([0, 0, 1]), 2)).widened(fmpq(1, rng.choice([2, 4, 16])))
    return Parameter(name, within, lines.pop(m, {}), {i: s for i, s in lines.items() if s}, lower, upper)


def with_parameters(rng, shapes=SHAPES, most_variables=4, most_rows=3):
    """A planted model and point. The sides make room for the parameters, so that the point usually stays feasible."""
    model, point = planted(rng, most_variables, most_rows, rng.choice([fmpq(0), fmpq(0), fmpq(1, 16)]))
    parameters = [_parameter(rng, f"p{k}", model, rng.choice(shapes)) for k in range(rng.randint(1, 2))]
    model = replace(model, parameters=tuple(parameters)).at([-p.range.mid for p in parameters])
    model = replace(model, parameters=tuple(parameters))
    rates, rows = side_rates(model, point), list(model.rows)
    for i, row in enumerate(rows):
        reach = max(model.box.span(rates.get(SideOf("row", i, sign), {})).radius for sign in (-1, 1))
        if rng.random() < 0.25 and not row.is_equation:  # active for some values only
            rows[i] = row._replace(
                lower=row.lower and Interval(row.lower.lo - reach, row.lower.hi),
                upper=row.upper and Interval(row.upper.lo, row.upper.hi + reach),
            )
        elif rng.random() < 0.95:
            rows[i] = row._replace(**{k: end and end.widened(end.radius + reach) for k, end in zip(ENDS, row[2:4])})
    return replace(model, rows=tuple(rows)), point
