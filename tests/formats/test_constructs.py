"""The table of constructs is true of exactlp, and of each solver that is installed."""

import re
import warnings

import pytest

from exactlp.errors import InputError
from exactlp.formats.dialects import dialect_of
from exactlp.formats.models import parse_model
from tests.formats.constructs import CONSTRUCTS
from tests.formats.readers import SOLVERS, held_by_exactlp, is_installed, readings
from tests.long import LONG


def expected(construct, solver):
    """The solver's reading, or "declined" if exactlp does not offer it, or None if it has none."""
    if construct.kind == "lp" and solver in ("ortools", "lp_solve"):  # they do not read CPLEX's format
        return None
    if {solver, "all"} & set(construct.declined.split()):
        return "declined"
    if {solver, "all"} & set(construct.unread.split()):
        return None
    return next((fact for fact, solvers in construct.others.items() if solver in solvers.split()), construct.usual)


def ours(construct, dialect):
    """The facts of our reading, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model = parse_model(construct.text, "m", integers=True, dialect=dialect)
    return held_by_exactlp(model).facts(), caught


def holds(reading, facts):
    return reading[4:] not in facts if reading.startswith("not ") else reading in facts


@pytest.mark.parametrize("name", CONSTRUCTS)
def test_a_dialect_gives_its_solvers_reading_or_says_that_it_does_not(name):
    construct = CONSTRUCTS[name]
    for solver in SOLVERS:
        reading = expected(construct, solver)
        if reading == "declined" and construct.plain == "refused":
            with pytest.raises(InputError, match=r"^m:\d+: "):
                ours(construct, solver)
        elif reading == "declined":
            first = ours(construct, solver)[1][0]
            assert re.search(f"most solvers|{dialect_of('', solver).title}", str(first.message)), solver
        elif reading:
            assert holds(reading, ours(construct, solver)[0]), solver


@pytest.mark.parametrize("name", CONSTRUCTS)
def test_without_a_dialect(name):
    construct = CONSTRUCTS[name]
    if construct.plain == "refused":
        with pytest.raises(InputError, match=r"^m:\d+: "):
            ours(construct, None)
    else:
        facts, caught = ours(construct, None)
        assert holds(construct.usual, facts)
        assert len(caught) == (construct.plain == "warned")


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_solver_holds_the_model_that_we_read_in_its_dialect(solver, tmp_path):
    if not is_installed(solver):
        pytest.skip(f"{solver} is not installed")
    if solver in ("ortools", "xpress", "copt") and not LONG:
        pytest.skip(f"{solver} is slow to load: set EXACTLP_LONG=1")
    read = {name: c for name, c in CONSTRUCTS.items() if expected(c, solver) not in (None, "declined")}
    paths = [tmp_path / f"{k}.{construct.kind}" for k, construct in enumerate(read.values())]
    for path, construct in zip(paths, read.values()):
        path.write_text(construct.text)
    theirs = dict(zip(read, readings(solver, paths), strict=True))
    assert theirs == {name: ours(construct, solver)[0] for name, construct in read.items()}
