"""Turn the arguments that several public functions share into internal values."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from exactlp.api.problem import FilePath, Parameters, Problem, Table, Width, model_of
from exactlp.budget import Budget
from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.formats.output import check_writable
from exactlp.model.model import Model
from exactlp.model.rational import ZERO
from exactlp.proofs.proof import Proof

if TYPE_CHECKING:
    from exactlp.formats.solutions import Solution

Progress: TypeAlias = Callable[[str], None] | None


class Uncertainty(TypedDict, total=False):
    """The uncertainty flags, as `read` takes them."""

    cost: Width
    matrix: Width
    rhs: Width
    keep_integers: bool
    intervals: Table | None
    relax: bool
    parameters: Parameters
    dialect: str | None
    sense: str | None
    encoding: str | None


def interval_model(source: object, uncertainty: Uncertainty) -> Model:
    for name in uncertainty.keys() - Uncertainty.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}{suggest(name, Uncertainty.__annotations__)}")
    return model_of(source, **uncertainty)


def file_name(source: object) -> str | None:
    return os.fsdecode(source) if isinstance(source, str | os.PathLike) else None


def begin(
    output: FilePath | None,
    inputs: list[object],
    time_limit: float | None,
    exact_only: bool,
    progress: Progress,
    workers: int = 1,
    scheduler: str | None = None,
) -> Budget:
    """Start the clock, and refuse now what would otherwise fail after a long run."""
    if time_limit is not None and (math.isnan(time_limit) or time_limit < 0):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit}")
    if not isinstance(workers, int) or not 1 <= workers <= 1024:
        raise InputError(f"the number of workers must be a whole number from 1 to 1024, not {workers}")
    check_output(output, inputs)
    return Budget(time_limit, exact_only=exact_only, workers=workers, scheduler=scheduler, progress=progress)


def check_output(output: FilePath | None, inputs: list[object]) -> None:
    if output is None:
        return
    check_writable(output)
    for name in filter(None, map(file_name, inputs)):
        if os.path.isfile(name) and os.path.isfile(output) and os.path.samefile(name, output):
            raise InputError("this file is also an input, and writing to it would destroy it", os.fspath(output))


def save(proof: Proof | None, output: FilePath | None) -> None:
    if proof is not None and output is not None:
        proof.write(output)


def choice(value: object, what: str, allowed: tuple[str, ...]) -> Any:
    if value not in allowed:
        raise InputError(f"{what} must be one of {', '.join(allowed)}, not {value!r}")
    return value


def ordinary_model(
    source: object,
    relax: bool,
    as_doubles: bool,
    *,
    integers: bool = False,
    dialect: str | None = None,
    sense: str | None = None,
    encoding: str | None = None,
) -> Model:
    model = model_of(source, relax=relax, integers=integers, dialect=dialect, sense=sense, encoding=encoding)
    if not model.is_certain or model.free_rhs is not None:
        what = "parameters" if model.parameters else "intervals"
        raise InputError(
            f"the model has {what}, so it is no ordinary LP: use verify, radius or find", file_name(source)
        )
    if as_doubles:
        from exactlp.model.uncertainty import as_doubles as rounded

        return rounded(model)
    return model


def solution_of(source: object, model: Model, *, encoding: str | None = None, problem: object = None) -> Solution:
    """A file, a map from names to values, a sequence in the model's order, a result that has a point, or another
    library's solved model or result. `problem` is what `model` was made from, where Pyomo's results leave their point.
    """
    from exactlp.formats.solutions import read_solution
    from exactlp.formats.solutions.views import in_any_view

    if isinstance(source, str | os.PathLike):
        return read_solution(source, model, encoding=encoding)
    held = list(source) if isinstance(source, Iterator) else source  # each view reads it anew
    return in_any_view(model, lambda view: _held_solution(held, view, problem))


def _held_solution(source: object, model: Model, problem: object) -> Solution:
    from exactlp.adapters.arrays import to_entries
    from exactlp.adapters.labels import is_labelled, labelled_point
    from exactlp.adapters.libraries import library_solution
    from exactlp.adapters.values import to_rational
    from exactlp.formats.solutions import Solution
    from exactlp.results.display import Result

    if (solution := library_solution(source, model, problem)) is not None:
        return solution
    if isinstance(source, Problem):
        raise InputError("a Problem holds no answer: give a solver's solution too")
    if isinstance(source, Result) and (source := getattr(source, "point", None)) is None:
        raise InputError("point: this result has none")
    if is_labelled(source):
        source = labelled_point(source, model.variable_index)
    if not isinstance(source, Mapping):
        source = dict(zip(model.variable_index, to_entries(source, "point", len(model.variables))))
    point = [ZERO] * len(model.variables)
    for name, value in source.items():
        if (name := str(name)) not in model.variable_index:
            raise InputError(f"point: the model has no variable {name!r}{suggest(name, model.variable_index)}")
        point[model.variable_index[name]] = to_rational(value, f"point[{name!r}]")
    return Solution("point", point=point)


def with_point(given: Solution, model: Model, source: object, budget: Budget) -> Solution:
    """The answer as it is, or with the point of its basis at the midpoints if it has no other."""
    from exactlp.audits.basis import with_basis_point

    if given.point is None:
        given, state = with_basis_point(model.midpoint(), given, budget)
        if given.point is None:
            raise InputError("its basis is singular" if state else "this file holds no point", file_name(source))
    return given
