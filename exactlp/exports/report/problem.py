"""The section of an outline that states the problem."""

from __future__ import annotations

from collections import defaultdict

from flint import fmpq

from exactlp.exports.report.outline import Listing, Name, Piece, Section, Text
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Parameter
from exactlp.model.rational import ONE
from exactlp.results.display import counted
from exactlp.results.uncertainty import moved_entries

_MOST_TERMS = 20  # of one row, or one entry
_MINUS = " \N{MINUS SIGN} "
_Slopes = list[tuple[str, fmpq]]  # of one entry, by the name of the parameter


class _Entries:
    """The entries of a model as its author wrote them: a number or an interval, plus multiples of parameters."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._costs: dict[int, _Slopes] = defaultdict(list)
        self._terms: dict[int, dict[int, _Slopes]] = defaultdict(lambda: defaultdict(list))
        self._ends: dict[tuple[int, int], _Slopes] = defaultdict(list)
        for parameter in model.parameters:
            for j, slope in parameter.cost.items():
                self._costs[j].append((parameter.name, slope))
            for i, slopes in parameter.matrix.items():
                for j, slope in slopes.items():
                    self._terms[i][j].append((parameter.name, slope))
            for sign, slopes in ((-1, parameter.lower), (1, parameter.upper)):
                for i, slope in slopes.items():
                    self._ends[i, sign].append((parameter.name, slope))

    @staticmethod
    def _sum(base: Interval, slopes: _Slopes) -> list[Piece]:
        pieces: list[Piece] = [base] if base != NOTHING or not slopes else []
        for name, slope in slopes[:_MOST_TERMS]:
            pieces.append((_MINUS if slope < 0 else " + ") if pieces else _MINUS.strip() * (slope < 0))
            pieces += [Name(name)] if abs(slope) == ONE else [abs(slope), " ", Name(name)]
        return pieces + [f" and {len(slopes) - _MOST_TERMS:,} more"] * (len(slopes) > _MOST_TERMS)

    def cost(self, j: int) -> list[Piece]:
        return self._sum(self._model.variables[j].cost, self._costs[j])

    def ends(self, i: int) -> list[Text]:
        row = self._model.rows[i]
        ends = ((-1, row.lower, row.free_lower), (1, row.upper, row.free_upper))
        return ["free" if free else self._sum(end, self._ends[i, sign]) if end else "none" for sign, end, free in ends]

    def terms(self, i: int) -> list[Piece]:
        row, slopes = self._model.rows[i], self._terms[i]
        columns = list(row.terms | slopes)
        pieces: list[Piece] = []
        for j in columns[:_MOST_TERMS]:
            entry = row.terms.get(j, NOTHING)
            if j in slopes:
                pieces += [" + (" if pieces else "(", *self._sum(entry, slopes[j]), ")"]
            else:
                negative = bool(pieces) and entry.hi < 0
                pieces += [_MINUS if negative else " + " if pieces else "", -entry if negative else entry]
            pieces += [" ", Name(self._model.variables[j].name)]
        hidden = len(columns) - _MOST_TERMS
        return [*pieces, f" and {counted(hidden, 'more term')}"] if hidden > 0 else pieces or ["0"]


def _parameter_cells(model: Model, parameter: Parameter) -> list[Text]:
    return [Name(parameter.name), parameter.range, *(f"{count:,}" for count in moved_entries(model, parameter))]


def problem(model: Model) -> Section:
    size = f"{counted(len(model.variables), 'variable')} and {counted(len(model.rows), 'row')}"
    lead: list[Piece] = ["Maximise " if model.maximize else "Minimise ", Name(model.objective_name), f", with {size}."]
    if model.constant:
        lead += [" The objective has the constant term ", model.constant, "."]
    if model.parameters:
        lead.append(" A parameter has one value, anywhere in its range, in all the entries that it moves.")
    entries = _Entries(model)
    variables: list[list[Text]] = [
        [Name(v.name), entries.cost(j), *("none" if end is None else end for end in (v.lower, v.upper))]
        for j, v in enumerate(model.variables)
    ]
    for j, cells in enumerate(variables if model.integers else ()):
        cells.append("integer" if j in model.integers else "real")
    rows: list[list[Text]] = [[Name(row.name), *entries.ends(i), entries.terms(i)] for i, row in enumerate(model.rows)]
    parameters = [_parameter_cells(model, parameter) for parameter in model.parameters]
    tables = [
        Listing(("Parameter", "Range", "Costs", "Coefficients", "Limits"), parameters),
        Listing(("Variable", "Cost", "Lower", "Upper", *["Kind"] * bool(model.integers)), variables),
        Listing(("Row", "Lower", "Upper", "Terms"), rows, prose=True),
    ]
    return Section("The problem", [lead, *tables])
