"""Comments that carry what LP and MPS cannot, so that a file stays standard and still loses nothing.

    exactlp: model is "any text"
    exactlp: objective is "any text"
    exactlp: variable C3 is "any text"
    exactlp: parameter P1 is "any text"
    exactlp: row R1 is "any text"
    exactlp: row R1 continues in R1_upper

The last joins a `>=` row and a `<=` row with the same terms into one ranged row.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.model.model import Model, Row
from exactlp.model.rational import excerpt

_NOTE = r'^[\\*] exactlp: (model|objective|variable|row|parameter) (?:(\S+) )?(?:is (".*)|continues in (\S+)[ \t]*)$'
_TITLE = r"(?a)[\w.()-]+(?: [\w.()-]+)*"
_SURROGATE = "[\ud800-\udfff]"


class TakenNames:
    """The names that are taken."""

    def __init__(self, taken: Iterable[str]) -> None:
        self.counts = dict.fromkeys(taken, 1)  # name -> the last number that was tried after it

    def fresh(self, wanted: str) -> str:
        """The wanted name, or else the first of wanted_2, wanted_3 and so on that is free. From now on it is taken."""
        name = wanted
        while name in self.counts:
            self.counts[wanted] += 1
            name = f"{wanted}_{self.counts[wanted]}"
        self.counts[name] = 1
        return name


def disguise(model: Model, is_plain: Callable[[str], bool], splits: Callable[[Row], bool]) -> tuple[Model, list[str]]:
    """The model with plain names only, and with the rows that `splits` picks in two; and the notes that undo this."""
    notes: list[str] = []
    taken = TakenNames(
        [model.objective_name, *model.variable_index, *model.row_index, *(p.name for p in model.parameters)]
    )

    def note(subject: str, name: str) -> None:
        if re.search(_SURROGATE, name):
            raise InputError(f"the name {excerpt(name)} is not valid Unicode")
        import json

        notes.append(f"exactlp: {subject} is {json.dumps(name)}")

    def plain(kind: str, name: str, stand_in: str) -> str:
        if is_plain(name):
            return name
        stand_in = taken.fresh(stand_in)
        note(f"{kind} {stand_in}", name)
        return stand_in

    title, objective = model.name, model.objective_name
    if title and (not re.fullmatch(_TITLE, title) or title.upper().endswith(" FREE")):
        note("model", title)
        title = ""
    if not is_plain(objective) or objective in model.row_index:
        note("objective", objective)
        objective = taken.fresh("obj")
    variables = [v._replace(name=plain("variable", v.name, f"C{j}")) for j, v in enumerate(model.variables, 1)]
    rows, upper_halves = [], []
    for i, row in enumerate(model.rows, 1):
        row = row._replace(name=plain("row", row.name, f"R{i}"))
        if row.lower is not None and row.upper is not None and not row.is_equation and splits(row):
            twin = taken.fresh(f"{row.name}_upper" if len(row.name) < 200 else f"R{i}_upper")
            notes.append(f"exactlp: row {row.name} continues in {twin}")
            upper_halves.append(row._replace(name=twin, lower=None))
            row = row._replace(upper=None)
        rows.append(row)
    parameters = tuple(p._replace(name=plain("parameter", p.name, f"P{k}")) for k, p in enumerate(model.parameters, 1))
    model = replace(model, variables=tuple(variables), rows=(*rows, *upper_halves), parameters=parameters)
    return replace(model, objective_name=objective, name=title), notes


def restore(model: Model, text: str, file: str) -> Model:
    """Apply the notes in the text to the model that was read from it."""
    if " exactlp: " not in text:
        return model
    variables, rows = {v.name: v for v in model.variables}, {row.name: row for row in model.rows}
    parameters = {parameter.name: parameter for parameter in model.parameters}
    titles = {"model": model.name, "objective": model.objective_name}
    for match in re.finditer(_NOTE, text, re.MULTILINE):
        kind, subject, quoted, twin = match.groups()
        try:
            if kind in titles and quoted and not subject:
                titles[kind] = _unquote(quoted)
            elif kind == "variable" and subject in variables and quoted:
                variables[subject] = variables[subject]._replace(name=_unquote(quoted))
            elif kind == "parameter" and subject in parameters and quoted:
                parameters[subject] = parameters[subject]._replace(name=_unquote(quoted))
            elif kind == "row" and subject in rows and quoted:
                rows[subject] = rows[subject]._replace(name=_unquote(quoted))
            elif parameters:  # their slopes know rows by position
                raise ValueError
            elif kind == "row" and subject in rows and twin in rows and _are_halves(rows[subject], rows[twin]):
                rows[subject] = rows[subject]._replace(upper=rows.pop(twin).upper)
            else:
                raise ValueError
        except ValueError:
            line = text.count("\n", 0, match.start()) + 1
            raise InputError("this exactlp note does not fit the model: correct it or delete it", file, line) from None
    _check_names([*(v.name for v in variables.values()), *(p.name for p in parameters.values())], file)
    _check_names((row.name for row in rows.values()), file)
    model = replace(
        model, variables=tuple(variables.values()), rows=tuple(rows.values()), parameters=tuple(parameters.values())
    )
    return replace(model, name=titles["model"], objective_name=titles["objective"])


def _unquote(quoted: str) -> str:
    import json

    name: str = json.loads(quoted)
    if re.search(_SURROGATE, name):
        raise ValueError
    return name


def _are_halves(low: Row, high: Row) -> bool:
    return low is not high and low.upper is None and high.lower is None and low.terms == high.terms


def _check_names(names: Iterable[str], file: str) -> None:
    seen = {""}
    for name in names:
        if name in seen:
            raise InputError(f"an exactlp note gives the name {excerpt(name)}, which is empty or taken", file)
        seen.add(name)
