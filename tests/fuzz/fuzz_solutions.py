"""Fuzz the readers of points, solver files and tables. Only `InputError` may escape them.

    python tests/fuzz/fuzz_solutions.py solutions CORPUS tests/data/solutions -max_total_time=60
    python tests/fuzz/fuzz_solutions.py tables CORPUS tests/data/tables -max_total_time=60

CORPUS is an empty scratch folder, in which the fuzzer keeps what it finds.
"""

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactlp"]):
    from exactlp.errors import InputError
    from exactlp.formats.models import read_model
    from exactlp.formats.solutions import BASIC, parse_solution
    from exactlp.formats.tables.applications import read_diet, read_transportation
    from exactlp.formats.tables.intervals import parse_intervals
    from exactlp.formats.text import clean

DATA = Path(__file__).parents[1] / "data" / "solutions"
MODELS = [read_model(DATA / name) for name in ("bakery.mps", "ranges.mps", "long.lp", "infeasible.lp")]
MODELS += [read_model(DATA / "own" / name) for name in ("glpk_columns_moved.lp", "highs_ranged.lp", "cplex_ranged.lp")]


def solutions(data, models=MODELS):
    for model in models:
        with contextlib.suppress(InputError):
            solution = parse_solution(clean(data.decode("utf-8", "replace")), model)
            if solution.point is not None:
                assert len(solution.point) == len(solution.rounding) == len(model.variables)
                assert min(solution.rounding) >= 0
            assert solution.duals is None or len(solution.duals) == len(solution.dual_rounding) == len(model.rows)
            assert solution.basis is None or solution.basis.count(BASIC) == len(model.rows)


def tables(data, path):
    solutions(data, MODELS[:1])
    with contextlib.suppress(InputError):
        parse_intervals(clean(data.decode("utf-8", "replace")), MODELS[0])
    path.write_bytes(data)
    for read in (read_diet, read_transportation):
        with contextlib.suppress(InputError):
            model = read(path)
            assert len(model.variable_index) == len(model.variables) and len(model.row_index) == len(model.rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        targets = {"solutions": solutions, "tables": lambda data: tables(data, Path(folder) / "table.csv")}
        atheris.Setup([sys.argv[0], *sys.argv[2:]], targets[sys.argv[1]])
        atheris.Fuzz()
