"""The paper's two applications, from arrays or from a table."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace

from exactlp.adapters.arrays import to_entries, to_items, to_matrix, to_vector
from exactlp.adapters.given_names import checked_names
from exactlp.adapters.labels import aligned_table, without_gaps
from exactlp.adapters.values import is_instance, to_equation_side, to_interval
from exactlp.api.problem import Problem, table_source
from exactlp.errors import InputError
from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ONE, ZERO, excerpt


def transportation(
    costs: object,
    supplies: object = None,
    demands: object = None,
    *,
    uncertain_edges: Iterable[Sequence[int | str]] = (),
    sources: Iterable[str] | None = None,
    destinations: Iterable[str] | None = None,
    encoding: str | None = None,
) -> Problem:
    """Ship each source's supply to meet each destination's demand, at the least cost.

    `costs` has a row for each source and a column for each destination, with None where there is no edge. Or it is
    a table that holds the supplies, demands and names too: a CSV or .xlsx file, or a pandas DataFrame with the same
    columns. `encoding` is that of a CSV file that is not Unicode.

    Each of the `uncertain_edges` is (source, destination), by name or by index from 0. Such an edge may fail: its
    two entries are [0, 1], and they vary independently.
    """
    if _is_table(costs, supplies, demands):
        from exactlp.formats.tables.applications import read_transportation

        _refuse_beside_a_table(supplies=supplies, demands=demands, sources=sources, destinations=destinations)
        model = read_transportation(table_source(costs, "costs"), encoding=encoding)
    else:
        from exactlp.model.applications import transportation_model

        _require_beside_an_array(supplies=supplies, demands=demands)
        costs, supplies, demands, sources, destinations = aligned_table(
            ("costs", costs),
            ("supplies", supplies),
            ("demands", demands),
            _names(sources, "sources"),
            _names(destinations, "destinations"),
        )
        supplied, demanded = _sides(supplies, "supplies"), _sides(demands, "demands")
        model = transportation_model(
            _cost_table(without_gaps(costs)),
            supplied,
            demanded,
            sources=_names(sources, "sources"),
            destinations=_names(destinations, "destinations"),
        )
    return Problem._wrap(_with_uncertain_edges(model, to_items(uncertain_edges, "uncertain_edges")))


def diet(
    contents: object,
    prices: object = None,
    requirements: object = None,
    *,
    foods: Iterable[str] | None = None,
    nutrients: Iterable[str] | None = None,
    at_least: bool = False,
    encoding: str | None = None,
) -> Problem:
    """Buy amounts of foods that meet each requirement exactly, or `at_least`, at the least price.

    `contents` has a row for each food and a column for each nutrient. Or it is a table that holds the prices,
    requirements and names too: a CSV or .xlsx file, or a pandas DataFrame with the same columns. `encoding` is that of
    a CSV file that is not Unicode.
    """
    if _is_table(contents, prices, requirements):
        from exactlp.formats.tables.applications import read_diet

        _refuse_beside_a_table(prices=prices, requirements=requirements, foods=foods, nutrients=nutrients)
        return Problem._wrap(read_diet(table_source(contents, "contents"), at_least=at_least, encoding=encoding))
    from exactlp.model.applications import diet_model

    _require_beside_an_array(prices=prices, requirements=requirements)
    contents, prices, requirements, foods, nutrients = aligned_table(
        ("contents", contents),
        ("prices", prices),
        ("requirements", requirements),
        _names(foods, "foods"),
        _names(nutrients, "nutrients"),
    )
    required, nothing = _sides(requirements, "requirements"), Interval.exactly(ZERO)
    table = to_matrix(contents, "contents", len(required))
    model = diet_model(
        to_vector(prices, "prices"),
        [[food.get(i, nothing) for i in range(len(required))] for food in table],
        required,
        foods=_names(foods, "foods"),
        nutrients=_names(nutrients, "nutrients"),
        at_least=at_least,
    )
    return Problem._wrap(model)


def _is_table(matrix: object, *vectors: object) -> bool:
    """A frame is a whole table if it comes alone, and else only the matrix."""
    if is_instance(matrix, "pandas", "DataFrame"):
        return all(vector is None for vector in vectors)
    return isinstance(matrix, str | os.PathLike)


def _refuse_beside_a_table(**arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise InputError(f"the {name} are read from the table: leave that argument out")


def _require_beside_an_array(**arguments: object) -> None:
    for name, value in arguments.items():
        if value is None:
            raise InputError(f"the {name} are missing: only a whole table brings its own")


def _names(given: object, what: str) -> list[str] | None:
    return None if given is None else checked_names(given, what)


def _sides(values: object, what: str) -> list[Interval]:
    return [to_equation_side(value, f"{what}[{k}]") for k, value in enumerate(to_entries(values, what))]


def _cost_table(costs: object) -> list[list[Interval | None]]:
    if is_instance(costs, "scipy.sparse", "sparray", "spmatrix"):
        raise InputError(
            "costs: a sparse matrix cannot tell a free edge from no edge; use lists, with None for no edge"
        )
    return [
        [
            None if cost is None else to_interval(cost, f"costs[{i}][{j}]")
            for j, cost in enumerate(to_items(row, f"costs[{i}]"))
        ]
        for i, row in enumerate(to_items(costs, "costs"))
    ]


def _place(end: object, names: list[str], what: str, kind: str) -> int:
    if isinstance(end, str):
        if end not in names:
            from exactlp.formats.messages import suggest

            raise InputError(f"{what}: there is no {kind} named {excerpt(end)}{suggest(end, names)}")
        return names.index(end)
    if not isinstance(end, numbers.Integral) or not 0 <= int(end) < len(names):
        raise InputError(f"{what}: a {kind} is a name, or an index from 0 to {len(names) - 1}")
    return int(end)


def _with_uncertain_edges(model: Model, edges: list[object]) -> Model:
    """The rows of a transportation model are `supply1` or `supply_NAME`, and then the same for `demand`."""
    sources, destinations = (
        [name.removeprefix(kind).removeprefix("_") for name in model.row_index if name.startswith(kind)]
        for kind in ("supply", "demand")
    )
    rows = [row._replace(terms=dict(row.terms)) for row in model.rows]
    for k, edge in enumerate(edges):
        what = f"uncertain_edges[{k}]"
        ends = to_items(edge, what)
        if len(ends) != 2:
            raise InputError(f"{what}: a pair (source, destination) is needed")
        leaving = rows[_place(ends[0], sources, what, "source")].terms
        arriving = rows[len(sources) + _place(ends[1], destinations, what, "destination")].terms
        shared = leaving.keys() & arriving.keys()
        if not shared:
            raise InputError(f"{what}: this edge has no cost, so it does not exist")
        (j,) = shared
        leaving[j] = arriving[j] = Interval(ZERO, ONE)
    return replace(model, rows=tuple(rows))
