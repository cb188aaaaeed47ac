"""A model from the arguments of SciPy's `linprog`, and the answer in a result of `linprog` or `milp`.

SciPy only minimises, has no constant, and takes `<=` rows and equations apart. So a result is read as the answer to
the problem in that form: with a maximum's costs negated, `>=` rows negated, and the rows of each kind in their order.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import fmpq

from exactlp.adapters.answers import Reported, unsolved
from exactlp.adapters.arrays import is_one_pair, to_bounds, to_entries, to_rows, to_vector
from exactlp.adapters.labelled_bounds import BoundedVariables, labelled_bounds
from exactlp.adapters.labels import Shape, aligned, as_pandas, is_labelled
from exactlp.adapters.values import is_instance, to_rational
from exactlp.formats.solutions.solution import NO_OPTIMUM, Status
from exactlp.model.model import Model, Variable

_SOURCE = "SciPy result"
_STATUSES: dict[int, Status] = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def _squeezed(vector: Any) -> Any:
    """SciPy drops every axis of length 1, so here [[1, 2]] is two numbers and no interval."""
    if isinstance(vector, list | tuple) and len(vector) == 1 and isinstance(vector[0], list | tuple | np.ndarray):
        return _squeezed(vector[0])
    if is_instance(vector, "pandas", "DataFrame") and 1 in vector.shape:
        return vector.iloc[:, 0] if vector.shape[1] == 1 else as_pandas(vector).iloc[0]
    if isinstance(vector, list | tuple) and any(isinstance(entry, list | tuple | np.ndarray) for entry in vector):
        return [_squeezed(entry) for entry in vector]
    return np.atleast_1d(np.asanyarray(vector).squeeze()) if isinstance(vector, np.ndarray) else vector


def _scipy_bounds(bounds: Any) -> Any:
    """SciPy also takes NaN for no bound, and one pair as a column. It calls x >= inf infeasible, as 1 <= x <= 0 is."""
    if bounds is None or not (isinstance(bounds, list | tuple | np.ndarray) or is_labelled(bounds)):
        return None if isinstance(bounds, float | np.floating) and math.isnan(bounds) else bounds
    if is_labelled(bounds) or isinstance(bounds, np.ndarray):
        if (array := np.asarray(bounds)).ndim == 0:
            return _scipy_bounds(array[()])
        bounds = array
    items = [_scipy_bounds(item) for item in bounds]
    if items == [[]]:
        return None
    if len(items) == 2 and all(isinstance(item, list) and len(item) == 1 for item in items):
        items = [item[0] for item in items]
    return [1, 0] if len(items) == 2 and (items[0] == math.inf or items[1] == -math.inf) else items


def linprog_model(c: object, A_ub: object, b_ub: object, A_eq: object, b_eq: object, bounds: object) -> Model:
    """The variables are x0, x1, ...; the rows are ub0, ub1, ... and then eq0, eq1, ..."""
    arguments: dict[str, tuple[Any, Shape]] = {
        "c": (_squeezed(list(c) if isinstance(c, Iterator) else c), ("x",)),
        "b_ub": (_squeezed(b_ub), ("ub",)),
        "A_ub": (A_ub, ("ub", "x")),
        "b_eq": (_squeezed(b_eq), ("eq",)),
        "A_eq": (A_eq, ("eq", "x")),
    }
    bounds = labelled_bounds(bounds, BoundedVariables(arguments))
    if is_labelled(bounds) or not (is_one_pair(bounds) or is_one_pair(_scipy_bounds(bounds))):
        arguments["bounds"] = bounds, ("x",)
    given = aligned(arguments).values
    costs = to_vector(given["c"], "c")
    count = len(costs)
    inequalities = to_rows({"A_ub": (given["A_ub"], count)}, "b_ub", given["b_ub"], equal=False)
    equations = to_rows({"A_eq": (given["A_eq"], count)}, "b_eq", given["b_eq"], equal=True)
    limits = to_bounds(_scipy_bounds(given.get("bounds", bounds)), count)
    return Model(
        tuple(Variable(f"x{j}", costs[j], *pair) for j, pair in enumerate(limits)),
        (
            *(row._replace(name=f"ub{i}") for i, row in enumerate(inequalities)),
            *(row._replace(name=f"eq{i}") for i, row in enumerate(equations)),
        ),
    )


def _status(result: Any) -> Status | None:
    if "slack" not in result and "mip_gap" not in result:  # SciPy's other optimisers have other codes
        return None
    message = str(result.get("message")).lower()
    if "unbounded or infeasible" in message:
        return "infeasible-or-unbounded"
    if "model error" in message:  # it shares the code of "infeasible"
        return "unknown"
    if result.get("status") == 3 and "highs" not in message and "proof" not in result:  # the older methods find a ray
        return "infeasible-or-unbounded"
    return _STATUSES.get(result.get("status"), "unknown")


def _duals(result: Any, model: Model) -> list[fmpq] | None:
    duals: dict[int, fmpq] = {}
    for field, equal in (("ineqlin", False), ("eqlin", True)):
        rows = [i for i, row in enumerate(model.rows) if row.is_equation == equal]
        marginals = result.get(field, {}).get("marginals")
        if marginals is None or len(marginals) != len(rows):
            return None
        for i, marginal in zip(rows, marginals):
            row = model.rows[i]
            if not equal and row.lower and row.upper:  # SciPy has no such row
                return None
            turned = not equal and row.lower is not None
            duals[i] = to_rational(marginal, f"{field}.marginals") * (1 if turned == model.maximize else -1)
    return [duals[i] for i in range(len(model.rows))]


def answer(result: Any, model: Model) -> Reported:
    status = _status(result)
    if status in NO_OPTIMUM:
        return Reported(_SOURCE, status)
    if result.get("x") is None:
        raise unsolved(_SOURCE, f"its message is {result.get('message')!r}")
    point = to_entries(result["x"], "the result's x")
    reported = Reported(_SOURCE, status, [""] * len(point), list(model.row_index), nameless=True, point=point)
    if result.get("fun") is not None:
        value = to_rational(result["fun"], "the result's fun")
        reported.objective = (-value if model.maximize else value) + model.constant
    if status == "optimal" and not model.integers and not result.get("mip_node_count"):
        reported.duals = _duals(result, model)
    return reported
