"""Which library an object comes from. An adapter, and so its library, is imported only when such an object is met."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from exactlp.adapters.parameters import checked_ranges, with_ranges
from exactlp.adapters.values import is_instance
from exactlp.errors import InputError
from exactlp.model.model import Model

if TYPE_CHECKING:
    from exactlp.formats.solutions import Solution


def _is_any(source: object, classes: tuple[str, ...]) -> bool:
    return any(is_instance(source, *path.rsplit(".", 1)) for path in classes)


class Library(NamedTuple):
    """`adapter` is a module here. It has `model(source)`, which keeps integrality, and `answer(source)`. If the library
    has classes for results, it also has `result_answer(result, source)`, where the source is None if it is unknown."""

    adapter: str
    wanted: str
    models: tuple[str, ...]  # classes, each after its module
    results: tuple[str, ...] = ()
    symbolic: bool = False  # its models have parameters, and `model` takes their ranges too

    @property
    def module(self) -> ModuleType:
        return import_module(f"exactlp.adapters.{self.adapter}")

    def holds(self, source: object) -> bool:
        return _is_any(source, self.models)

    def model(self, source: object, ranges: object = None, *, relax: bool = False, integers: bool = False) -> Model:
        """`relax` drops integrality. Otherwise `integers` keeps it, and without either it is refused."""
        if not self.holds(source):
            raise InputError(f"{self.wanted} is needed, not a value of type {type(source).__name__}")
        given = checked_ranges(ranges)
        convert = self.module.model
        model: Model = convert(source, given) if self.symbolic else with_ranges(convert(source), given)
        if relax:
            return replace(model, integers=frozenset())
        if model.integers and not integers:
            name = model.variables[min(model.integers)].name
            raise InputError(f"the variable {name!r} is integer: pass relax=True to drop integrality")
        return model


HIGHS = Library(
    "from_highs",
    "a Highs, HighsModel or HighsLp",
    ("highspy._core._Highs", "highspy._core.HighsModel", "highspy._core.HighsLp"),
)
GUROBI = Library("from_gurobi", "a gurobipy Model", ("gurobipy.Model",))
PULP = Library("from_pulp", "a PuLP LpProblem", ("pulp.LpProblem",))
PYOMO = Library(
    "from_pyomo",
    "a Pyomo ConcreteModel",
    ("pyomo.core.base.block.BlockData",),
    (
        "pyomo.opt.results.results_.SolverResults",
        "pyomo.contrib.solver.common.results.Results",
        "pyomo.contrib.appsi.base.Results",
    ),
    symbolic=True,
)
CVXPY = Library("from_cvxpy", "a CVXPY Problem", ("cvxpy.Problem",), symbolic=True)
LINOPY = Library("from_linopy", "a linopy Model or a PyPSA Network", ("linopy.Model", "pypsa.Network"))
COBRA = Library("from_cobra", "a COBRApy Model", ("cobra.Model",), ("cobra.Solution",))
ORTOOLS = Library(
    "from_ortools",
    "a pywraplp Solver, or a Model of model_builder or MathOpt",
    (
        "ortools.linear_solver.pywraplp.Solver",
        "ortools.linear_solver.python.model_builder.Model",
        "ortools.linear_solver.linear_solver_pb2.MPModelProto",
        "ortools.math_opt.python.model.Model",
    ),
    (
        "ortools.linear_solver.python.model_builder.Solver",
        "ortools.linear_solver.linear_solver_pb2.MPSolutionResponse",
        "ortools.math_opt.python.result.SolveResult",
    ),
)
SCIP = Library("from_scip", "a PySCIPOpt Model", ("pyscipopt.Model",))
_LIBRARIES = (HIGHS, GUROBI, PULP, PYOMO, CVXPY, LINOPY, COBRA, ORTOOLS, SCIP)


def library_of(source: object) -> Library | None:
    return next((library for library in _LIBRARIES if library.holds(source)), None)


def library_solution(source: object, model: Model, problem: object = None) -> Solution | None:
    """The answer in a solved model, or in a library's object for results; None for any other object.

    `problem` is what the caller was given as the problem: a result may leave a part of its answer there.
    """
    from exactlp.adapters.answers import matched

    for library in _LIBRARIES:
        if library.holds(source):
            return matched(library.module.answer(source), model)
        if _is_any(source, library.results):
            return matched(library.module.result_answer(source, problem if library.holds(problem) else None), model)
    if _is_any(source, ("scipy.optimize.OptimizeResult", "exactlp.api.scipy_style.LinprogResult")):
        from exactlp.adapters.from_scipy import answer

        return matched(answer(source, model), model)
    return None
