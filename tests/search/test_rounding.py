"""Rounded weights must pass the checker where doubles have no margin, or cannot hold the numbers."""

import random
import re
from dataclasses import replace

import pytest
from flint import fmpq
from hypothesis import given

import exactlp
from exactlp.budget import Budget
from exactlp.model.interval import Interval
from exactlp.model.model import Variable
from exactlp.model.uncertainty import parse_width
from exactlp.model.vectors import combination
from exactlp.robust.cone import methods
from exactlp.robust.feasibility import Activity
from exactlp.robust.regret.bracket import bracket
from exactlp.search.correction import correction
from tests.generators import randoms
from tests.robust.regret.cases import crowded

EXACT = parse_width("0", "")


def regret(model, point, precision=EXACT):
    ends, stopped = bracket(Activity(model, point), precision, Budget())
    assert not stopped
    return ends


@given(rng=randoms)
def test_a_correction_solves_a_consistent_system_and_refuses_another(rng):
    equations = [{k: fmpq(rng.randint(1, 5), 3) for k in range(5) if rng.random() < 0.5} for _ in range(4)]
    equations.append(combination(zip((2, 1), equations)))
    planted = [fmpq(rng.randint(-3, 3)) for _ in range(5)]
    sides = [sum((a * planted[k] for k, a in equation.items()), fmpq(0)) for equation in equations]
    solution = correction(equations, sides, Budget())
    assert [sum(a * solution.get(k, 0) for k, a in equation.items()) for equation in equations] == sides
    assert correction(equations, [*sides[:-1], sides[-1] + 1], Budget()) is None


@pytest.mark.parametrize("seed", range(3))
def test_a_free_variable_written_as_a_difference_changes_nothing(seed):
    model, point = crowded(random.Random(seed), 6, 2)
    third = Interval.exactly(fmpq(1, 3))
    whole = replace(model, variables=(*model.variables[:-1], Variable("whole", third, None, None)))
    parts = (*model.variables[:-1], Variable("plus", third), Variable("minus", -third))
    rows = tuple(row._replace(terms=row.terms | {6: -row.terms[5]}) for row in model.rows)
    split = replace(model, variables=parts, rows=rows), [*point[:-1], max(point[-1], fmpq(0)), max(-point[-1], fmpq(0))]
    assert regret(*split).upper == regret(whole, point).upper


@pytest.mark.parametrize("exponent", [-400, -40, 40, 400])
@pytest.mark.parametrize("what", ["costs", "amounts", "one row"])
def test_the_units_change_nothing(exponent, what):
    model, point = crowded(random.Random(2), 4, 1)
    unit, expected = fmpq(10) ** exponent, regret(model, point).upper

    def times(entry):
        return Interval(entry.lo * unit, entry.hi * unit)

    def with_sides(row):
        return row._replace(lower=times(row.lower), upper=times(row.upper))

    variables, rows = model.variables, model.rows
    if what == "costs":
        variables = [v._replace(cost=times(v.cost)) for v in variables]
    elif what == "amounts":
        variables = [v._replace(lower=v.lower and v.lower * unit, upper=v.upper and v.upper * unit) for v in variables]
        rows, point = map(with_sides, rows), [x * unit for x in point]
    else:
        rows = [with_sides(rows[0])._replace(terms={j: times(a) for j, a in rows[0].terms.items()}), *rows[1:]]
    scaled = replace(model, variables=tuple(variables), rows=tuple(rows))
    assert regret(scaled, point).upper == expected * (1 if what == "one row" else unit)


def test_weights_may_have_more_digits_than_python_prints(written, monkeypatch):
    rng, size = random.Random(1), 4

    def entry(whole):
        return "[{0}.0{1}, {0}.1{2}]".format(whole, *(rng.getrandbits(4300) for _ in range(2)))

    lines = [" + ".join(f"{entry(5 if i == j else 1)} x{j}" for j in range(size)) for i in range(size)]
    costs = " + ".join(f"[1, 1.01] x{j}" for j in range(size))
    rows = "".join(f" r{i}: {line} + z = [0, 20]\n" for i, line in enumerate(lines))
    path = written("long.lp", f"Minimize\n c: {costs} + 50 z\nSubject To\n{rows}End\n")
    monkeypatch.setattr(methods, "DENSE_ROWS", 0)  # so the lemmas are exact
    result = exactlp.verify(path, [1] * size + [0], method="tree")
    assert result.verdict == "robust" and re.search(r'"over":"\d{4301}', result.proof.text)
