"""Real programs write models with awkward names and bounds, and the model that is read must be the one they held."""

import math
import os
import random
from itertools import product

import pytest

from exactlp.formats.models import read_model
from exactlp.model.rational import approx_float
from tests.formats import writers
from tests.formats.writers import CONSTANT, Column, Line
from tests.long import LONG

pytestmark = pytest.mark.filterwarnings("ignore")
NAMES = [
    *("flow_A-B", "x-1", "A->B", "Na+", "2x", "1e", "12", "007", "-m", "x*y", "x<y", "a=b", "a\\b", "x/2", "p:q"),
    *(".5z", "y[a[1],2]", "[q]", "(r)", "x(1,2)", "x[1,'b']", "e1", "é", "x^2", "a;b", "$a", "it's", "x" * 90),
    *("$", "*", "*a", "/", "Scenario", "bins"),
    *("inf", "Infinity", "free", "st", "bin", "gen", "max", "Bounds", "subject", "int", "semi", "sos", "RHS", "N"),
    *("plant 1", "x_(1, 2)", "12 months", "a long name with blanks"),
]
PLAIN = [*(f"x{k}" for k in range(9)), "e1", "y[2]", "a.b", "it's"]  # lp_solve cannot read other names that it writes
INF = math.inf
BOUNDS = [(0, INF), (0, INF), (-INF, INF), (-INF, 5), (-INF, -2), (1, 5), (0, 1), (0, 4), (2, INF), (-3, INF), (2, 2)]
MODELLERS = ("pulp", "mip", "pyomo", "linopy")  # they get no constant
SEEDS = range(max(1, int(os.environ.get("EXACTLP_EXAMPLES", "60")) // 6))


def generated(seed, choices):
    """Each column has its own number in the first row, so it is known whatever the writer makes of its name."""
    rng = random.Random(seed)
    names = rng.sample(choices, rng.randint(1, 12))
    columns = [Column(name, rng.choice([0, 1, -1, 2.5, -3]), *rng.choice(BOUNDS), rng.random() < 0.3) for name in names]
    columns[0] = columns[0]._replace(cost=1)
    columns = [c._replace(integer=False) if c.lower == c.upper else c for c in columns]  # some writers drop that
    rows = [Line("key", {j: j + 1 for j in range(len(names))}, "<", 1000)]
    for name in rng.sample(choices, rng.randint(0, 6)):
        terms = {
            j: rng.choice([1, -1, 0.25, -2]) for j in rng.sample(range(len(names)), rng.randint(1, min(3, len(names))))
        }
        rows.append(Line(name, terms, rng.choice("<>="), rng.choice([0, 3, -1.5])))
    return columns, rows


def number(value, infinity):
    return infinity if value is None else approx_float(getattr(value, "lo", value))


WRITERS = [*("gurobi", "cplex", "scip", "xpress", "copt", "glpk", "highs", "ortools", "lp_solve"), *MODELLERS]
FORMS = [*product(WRITERS, ["lp", "mps"]), ("lp_solve", "fixed.mps")]


@pytest.mark.parametrize(("writer", "kind"), FORMS)
def test_the_model_is_the_one_that_the_writer_held(tmp_path, writer, kind):
    if writer in ("ortools", "linopy") and not LONG:
        pytest.skip(f"{writer} is slow: set EXACTLP_LONG=1")
    choices = PLAIN if writer == "lp_solve" and kind != "mps" else NAMES
    jobs = [(*generated(seed, choices), str(tmp_path / f"{seed}.{kind}")) for seed in SEEDS]
    for job in jobs:
        getattr(writers, writer)(*job)
    for seed, (columns, rows, _) in enumerate(jobs):
        (path,) = tmp_path.glob(f"{seed}.*")
        loses_sense = writer == "mip" or (kind == "mps" and writer in ("cplex", "glpk"))
        model = read_model(path, integers=True, sense="max" if loses_sense else None)

        (key,) = (row for row in model.rows if number(row.upper, 0) == 1000)
        place = {j: int(a.lo) - 1 for j, a in key.terms.items()}
        read = {
            place[j]: (number(v.cost, 0), number(v.lower, -INF), number(v.upper, INF), j in model.integers)
            for j, v in enumerate(model.variables)
            if j in place
        }
        assert read == {j: column[1:] for j, column in enumerate(columns)}, path
        assert sorted(
            (
                sorted((place[j], number(a, 0)) for j, a in row.terms.items()),
                number(row.lower, -INF),
                number(row.upper, INF),
            )
            for row in model.rows
        ) == sorted((sorted(row.terms.items()), *row.ends) for row in rows), path
        assert len(model.variables) == len(columns), path
        assert (model.maximize, model.constant) == (True, 0 if writer in MODELLERS else CONSTANT), path
        if writer in ("scip", "xpress"):
            assert {k: model.variables[j].name for j, k in place.items()} == dict(enumerate(c.name for c in columns))
