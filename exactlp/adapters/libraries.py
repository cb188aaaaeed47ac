"""Which library an object comes from. An adapter, and so its library, is imported only when such an object is met."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from exactlp.adapters.parameters import checked_ranges, with_ranges
from exactlp.adapters.values import is_instance
from exactlp.errors import InputError
from exactlp.model.model import Model

if TYPE_CHECKING:
    from exactlp.formats.solutions import Solution


class Library(NamedTuple):
    """`adapter` is a module here. It has `model(source)`, which keeps integrality, and `answer(source)`."""

    adapter: str
    module: str
    classes: tuple[str, ...]
    wanted: str
    symbolic: bool = False  # its models have parameters, and `model` takes their ranges too

    def holds(self, source: object) -> bool:
        return is_instance(source, self.module, *self.classes)

    def model(self, source: object, ranges: object = None, *, relax: bool = False, integers: bool = False) -> Model:
        """`relax` drops integrality. Otherwise `integers` keeps it, and without either it is refused."""
        if not self.holds(source):
            raise InputError(f"{self.wanted} is needed, not a value of type {type(source).__name__}")
        given = checked_ranges(ranges)
        convert = import_module(f"exactlp.adapters.{self.adapter}").model
        model: Model = convert(source, given) if self.symbolic else with_ranges(convert(source), given)
        if relax:
            return replace(model, integers=frozenset())
        if model.integers and not integers:
            name = model.variables[min(model.integers)].name
            raise InputError(f"the variable {name!r} is integer: pass relax=True to drop integrality")
        return model


HIGHS = Library("from_highs", "highspy._core", ("_Highs", "HighsModel", "HighsLp"), "a Highs, HighsModel or HighsLp")
GUROBI = Library("from_gurobi", "gurobipy", ("Model",), "a gurobipy Model")
PULP = Library("from_pulp", "pulp", ("LpProblem",), "a PuLP LpProblem")
PYOMO = Library("from_pyomo", "pyomo.core.base.block", ("BlockData",), "a Pyomo ConcreteModel", symbolic=True)
CVXPY = Library("from_cvxpy", "cvxpy", ("Problem",), "a CVXPY Problem", symbolic=True)


def library_of(source: object) -> Library | None:
    return next((library for library in (HIGHS, GUROBI, PULP, PYOMO, CVXPY) if library.holds(source)), None)


def library_solution(source: object, model: Model, problem: object = None) -> Solution | None:
    """The answer in a solved model, or in a library's object for results; None for any other object.

    `problem` is what the caller was given as the problem: Pyomo's results leave their point in it.
    """
    from exactlp.adapters.answers import matched

    if library := library_of(source):
        return matched(import_module(f"exactlp.adapters.{library.adapter}").answer(source), model)
    if is_instance(source, "pyomo.opt.results.results_", "SolverResults") or any(
        is_instance(source, module, "Results")
        for module in ("pyomo.contrib.solver.common.results", "pyomo.contrib.appsi.base")
    ):
        from exactlp.adapters.from_pyomo import results_answer

        return matched(results_answer(source, problem if PYOMO.holds(problem) else None), model)
    if is_instance(source, "scipy.optimize", "OptimizeResult") or is_instance(
        source, "exactlp.api.scipy_style", "LinprogResult"
    ):
        from exactlp.adapters.from_scipy import answer

        return matched(answer(source, model), model)
    return None
