"""`Problem`, the public face of a model, and the ways to get one."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NoReturn, Protocol, SupportsFloat, TypeAlias

from exactlp.errors import InputError
from exactlp.model.model import Model

if TYPE_CHECKING:
    from exactlp.formats.tables.reader import Source


class DataFrame(Protocol):
    """That of pandas, which need not be installed."""

    @property
    def iloc(self) -> Any: ...


FilePath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = FilePath | DataFrame
Width: TypeAlias = str | SupportsFloat | None  # "5%" is relative; a number is an absolute radius
Ranges: TypeAlias = Mapping[Any, object]  # a parameter, or its name -> (lower, upper), or a percentage of its value
Parameters: TypeAlias = Table | Ranges | None

_SCREEN_LINES = 24
_SCREEN_COLUMNS = 120


class Problem:
    """A linear program whose data are exact numbers or intervals. It never changes.

    The constructor takes the general form

        minimise cᵀx + dᵀy + constant   subject to   Ax + By = b,   Cx + Dy <= a,   x >= 0,   y free.

    Vectors and matrices are lists, or those of NumPy, SciPy, pandas, SymPy or FLINT; a matrix that is left out is zero.
    An entry is a number, a string such as "2/3" or "[1, 2]", or a pair (lower, upper). A float means the shortest
    decimal that prints it, so 0.1 is 1/10.

    `bounds` replaces x >= 0 as in SciPy: one (lower, upper) for all of x or one for each, with None for no bound.
    `variables` names x and then y, by default x1, x2, ... and y1, y2, ... `rows` names the equations and then the
    inequalities, by default r1, r2, ... pandas labels are aligned, and serve as names.

    `parameters` maps names to ranges, and `slopes` says what each moves: with {"fuel": {"c": [3, 1]}}, the costs are
    c + fuel·[3, 1].
    """

    __slots__ = ("_model",)
    _model: Model

    def __init__(
        self,
        c: object,
        A: object = None,
        b: object = None,
        *,
        d: object = None,
        B: object = None,
        C: object = None,
        D: object = None,
        a: object = None,
        bounds: object = None,
        maximize: bool = False,
        constant: object = 0,
        variables: Iterable[str] | None = None,
        rows: Iterable[str] | None = None,
        parameters: Ranges | None = None,
        slopes: Mapping[Any, Mapping[str, object]] | None = None,
    ) -> None:
        from exactlp.adapters.from_arrays import general_model

        if isinstance(c, str | os.PathLike):
            raise InputError("c is the vector of costs: to read a file, use exactlp.read")
        model = general_model(
            {"c": c, "d": d, "A": A, "B": B, "b": b, "C": C, "D": D, "a": a},
            bounds=bounds,
            maximize=maximize,
            constant=constant,
            variables=variables,
            rows=rows,
            parameters=parameters,
            slopes=slopes,
        )
        object.__setattr__(self, "_model", model)

    @classmethod
    def _wrap(cls, model: Model) -> Problem:
        problem = object.__new__(cls)
        object.__setattr__(problem, "_model", model)
        return problem

    @classmethod
    def from_highs(cls, highs_or_lp: object, *, relax: bool = False) -> Problem:
        """The problem in a highspy `Highs`, `HighsModel` or `HighsLp`. `relax` drops integrality."""
        from exactlp.adapters.libraries import HIGHS

        return cls._wrap(HIGHS.model(highs_or_lp, relax=relax))

    @classmethod
    def from_gurobi(cls, model: object, *, relax: bool = False) -> Problem:
        """The problem in a gurobipy `Model`. `relax` drops integrality."""
        from exactlp.adapters.libraries import GUROBI

        return cls._wrap(GUROBI.model(model, relax=relax))

    @classmethod
    def from_pulp(cls, problem: object, *, relax: bool = False) -> Problem:
        """The problem in a PuLP `LpProblem`. `relax` drops integrality."""
        from exactlp.adapters.libraries import PULP

        return cls._wrap(PULP.model(problem, relax=relax))

    @classmethod
    def from_pyomo(cls, model: object, *, parameters: Ranges | None = None, relax: bool = False) -> Problem:
        """The problem in a Pyomo `ConcreteModel`. `relax` drops integrality.

        `parameters` maps mutable `Param`s, or their names, to ranges: `(lower, upper)`, or "5%" about the value.
        """
        from exactlp.adapters.libraries import PYOMO

        return cls._wrap(PYOMO.model(model, parameters, relax=relax))

    @classmethod
    def from_cvxpy(cls, problem: object, *, parameters: Ranges | None = None, relax: bool = False) -> Problem:
        """The problem in a CVXPY `Problem`. `relax` drops integrality.

        `parameters` maps `Parameter`s, or their names, to ranges: `(lower, upper)`, or "5%" about the value.
        """
        from exactlp.adapters.libraries import CVXPY

        return cls._wrap(CVXPY.model(problem, parameters, relax=relax))

    @classmethod
    def from_linopy(cls, model: object, *, relax: bool = False) -> Problem:
        """The problem in a linopy `Model` or a PyPSA `Network`. `relax` drops integrality."""
        from exactlp.adapters.libraries import LINOPY

        return cls._wrap(LINOPY.model(model, relax=relax))

    @classmethod
    def from_cobra(cls, model: object, *, relax: bool = False) -> Problem:
        """The problem in a COBRApy `Model`, with one flux for each reaction. `relax` drops integrality."""
        from exactlp.adapters.libraries import COBRA

        return cls._wrap(COBRA.model(model, relax=relax))

    @classmethod
    def from_ortools(cls, model: object, *, relax: bool = False) -> Problem:
        """The problem in a pywraplp `Solver`, or a `Model` of model_builder or MathOpt. `relax` drops integrality."""
        from exactlp.adapters.libraries import ORTOOLS

        return cls._wrap(ORTOOLS.model(model, relax=relax))

    @classmethod
    def from_scip(cls, model: object, *, relax: bool = False) -> Problem:
        """The problem in a PySCIPOpt `Model`. `relax` drops integrality."""
        from exactlp.adapters.libraries import SCIP

        return cls._wrap(SCIP.model(model, relax=relax))

    @classmethod
    def from_sympy(
        cls,
        objective: object,
        constraints: Iterable[object] | Mapping[str, object],
        *,
        maximize: bool = False,
        intervals: Mapping[Any, object] | None = None,
        parameters: Ranges | None = None,
    ) -> Problem:
        """A linear SymPy expression, under relations made with <=, >= or Eq: a list of them, or a map from names.

        A variable is free unless its symbol is nonnegative or nonpositive, or a relation says otherwise.
        `parameters` maps symbols to their ranges: each has one value in all its entries, and the plan must suit every
        such value. `intervals` does the same, except that a symbol in a right-hand side makes that side an interval.
        """
        from exactlp.adapters.from_sympy import sympy_model

        return cls._wrap(
            sympy_model(objective, constraints, maximize=maximize, intervals=intervals, parameters=parameters)
        )

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in order."""
        return tuple(self._model.variable_index)

    @property
    def rows(self) -> tuple[str, ...]:
        """The names of the constraints, in order."""
        return tuple(self._model.row_index)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters, in order."""
        return tuple(parameter.name for parameter in self._model.parameters)

    def widen(
        self,
        *,
        cost: Width = None,
        matrix: Width = None,
        rhs: Width = None,
        keep_integers: bool = False,
        intervals: Table | None = None,
        parameters: Parameters = None,
        sense: str | None = None,
        encoding: str | None = None,
    ) -> Problem:
        """A new problem in which the entries that are not intervals yet have these widths.

        "5%" is relative, and a number is an absolute radius. `rhs="free"` asks about optimality alone. Zeros of the
        matrix stay zero, and with `keep_integers` its whole numbers stay too. `intervals` is a table of single
        entries, which override all else. `parameters` is a table that ties entries together, or a map that gives the
        problem's parameters new ranges. A table is a CSV or .xlsx file, or a pandas DataFrame with the same columns.
        `sense` is "min" or "max", and `encoding` is that of the files.
        """
        model = model_of(
            self,
            cost=cost,
            matrix=matrix,
            rhs=rhs,
            keep_integers=keep_integers,
            intervals=intervals,
            parameters=parameters,
            sense=sense,
            encoding=encoding,
        )
        return self._wrap(model)

    def write(self, path: FilePath) -> None:
        """Write an `.lp` or `.mps` file, perhaps with `.gz`, that `read` turns into an equal problem.

        Only `rhs="free"` is not written, as it describes a question and not the data.
        """
        from exactlp.formats.models import write_model

        write_model(self._model, _path(path, "path"))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Problem cannot be changed: make a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Problem cannot be changed: make a new one")

    def __reduce__(self) -> tuple[object, tuple[Model]]:
        return self._wrap, (self._model,)

    def __eq__(self, other: object) -> bool:
        """The same data, under the same names and in the same order. The titles of model and objective may differ."""
        if not isinstance(other, Problem):
            return NotImplemented
        return replace(self._model, name=other._model.name, objective_name=other._model.objective_name) == other._model

    def __hash__(self) -> int:
        return hash((self.variables, self.rows))

    def _summary(self) -> str:
        model = self._model
        counts = ((len(model.variables), "variable"), (len(model.rows), "row"))
        parts = ["maximize" if model.maximize else "minimize"]
        parts += [f"{count:,} {noun}{'' if count == 1 else 's'}" for count, noun in counts]
        if model.parameters:
            parts.append(f"{len(model.parameters):,} parameter{'' if len(model.parameters) == 1 else 's'}")
        if not replace(model, parameters=()).is_certain:
            parts.append("interval data")
        if model.free_rhs:
            parts.append("free right-hand sides")
        return ", ".join(parts)

    def __repr__(self) -> str:
        return f"<Problem: {self._summary()}>"

    def __str__(self) -> str:
        """The LP text with the names as they are, cut to a screenful."""
        from exactlp.formats.lp.writer import lp_text

        try:
            lines = lp_text(self._model, for_eyes=True).splitlines()
        except InputError:  # the format cannot hold this problem
            return repr(self)
        if self._model.free_rhs:
            lines.insert(0, "\\ The right-hand sides are free.")
        if len(lines) > _SCREEN_LINES:
            shown = _SCREEN_LINES - 1
            lines[shown:] = [f"... and {len(lines) - shown:,} more lines"]
        return "\n".join(
            line if len(line) <= _SCREEN_COLUMNS else line[: _SCREEN_COLUMNS - 3] + "..." for line in lines
        )

    def _repr_html_(self) -> str:
        from html import escape

        return f"<div><b>Problem</b>: {self._summary()}<pre>{escape(str(self))}</pre></div>"


def read(
    path: FilePath,
    *,
    cost: Width = None,
    matrix: Width = None,
    rhs: Width = None,
    keep_integers: bool = False,
    intervals: Table | None = None,
    relax: bool = False,
    parameters: Parameters = None,
    dialect: str | None = None,
    sense: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read an LP or MPS file, perhaps compressed.

    `relax` drops integrality, and `dialect` says who wrote a file that does not show it. The rest is as in
    `Problem.widen`.
    """
    model = model_of(
        _path(path, "path"),
        cost=cost,
        matrix=matrix,
        rhs=rhs,
        keep_integers=keep_integers,
        intervals=intervals,
        relax=relax,
        parameters=parameters,
        dialect=dialect,
        sense=sense,
        encoding=encoding,
    )
    return Problem._wrap(model)


def model_of(
    source: object,
    *,
    cost: Width = None,
    matrix: Width = None,
    rhs: Width = None,
    keep_integers: bool = False,
    intervals: Table | None = None,
    relax: bool = False,
    parameters: Parameters = None,
    dialect: str | None = None,
    sense: str | None = None,
    encoding: str | None = None,
    integers: bool = False,
) -> Model:
    """The model that a public function was given: a `Problem`, a path, or another library's model. Internal.

    With `integers`, and without `relax`, integrality is kept instead of refused.
    """
    if sense not in (None, "min", "max"):
        raise InputError(f"the sense must be min or max, not {sense!r}")
    ranges, table = (parameters, None) if isinstance(parameters, Mapping) else (None, parameters)
    ties = None if table is None else table_source(table, "parameters", ", or a map from each parameter to its range,")
    if isinstance(source, str | os.PathLike):
        from exactlp.formats.models import read_model

        model = read_model(source, relax=relax, integers=integers, dialect=dialect, sense=sense, encoding=encoding)
        model = _with_ranges(model, ranges)
    elif dialect is not None:
        raise InputError("dialect says who wrote a file, and this problem is not a file")
    else:
        model = _held_model(source, ranges, relax, integers)
        if sense is not None:
            model = replace(model, maximize=sense == "max")
    if cost is None and matrix is None and rhs is None and intervals is None and table is None:
        return model
    from exactlp.formats.loading import apply_uncertainty

    return apply_uncertainty(
        model,
        cost=_width_text(cost, "cost"),
        matrix=_width_text(matrix, "matrix"),
        rhs=_width_text(rhs, "rhs"),
        keep_integers=keep_integers,
        intervals=None if intervals is None else table_source(intervals, "intervals"),
        parameters=ties,
        encoding=encoding,
    )


def _held_model(source: object, ranges: Ranges | None, relax: bool, integers: bool) -> Model:
    if isinstance(source, Problem):
        return _with_ranges(source._model, ranges)
    from exactlp.adapters.libraries import library_of

    if library := library_of(source):
        return library.model(source, ranges, relax=relax, integers=integers)
    raise InputError(
        "a Problem, the path of an LP or MPS file, or a model of highspy, gurobipy, PuLP, Pyomo, CVXPY, linopy, "
        f"PyPSA, COBRApy, OR-Tools or PySCIPOpt is needed, not a value of type {type(source).__name__}"
    )


def _with_ranges(model: Model, ranges: Ranges | None) -> Model:
    if not ranges:
        return model
    from exactlp.adapters.parameters import with_ranges

    return with_ranges(model, ranges)


def _path(path: object, what: str) -> FilePath:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{what}: the path of a file is needed, not a value of type {type(path).__name__}")
    return path


def table_source(table: object, what: str, otherwise: str = "") -> Source:
    """A path or a DataFrame, as the readers of tables take it. Internal."""
    if isinstance(table, str | os.PathLike):
        return table
    from exactlp.adapters.table_frames import frame_table, is_frame

    if not is_frame(table):
        needed = f"the path of a table or a pandas DataFrame{otherwise} is needed"
        raise InputError(f"{what}: {needed}, not a value of type {type(table).__name__}")
    return frame_table(table, what)


def _width_text(width: Width, what: str) -> str | None:
    if width is None or isinstance(width, str):
        return width
    if isinstance(width, bool):
        raise InputError(f"{what}: a width such as '5%' or 0.01 is needed, not {width}")
    from exactlp.adapters.values import to_rational

    return str(to_rational(width, what))
