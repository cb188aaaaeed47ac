"""`check`: have the independent checker confirm a proof, and compare its problem with the user's."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any, Unpack

from exactlp import checker
from exactlp.api.inputs import Uncertainty, file_name, interval_model
from exactlp.api.problem import Problem, model_of
from exactlp.errors import InputError
from exactlp.formats.added_columns import folded_columns, ranged_row
from exactlp.formats.messages import warn
from exactlp.model.model import AddedColumn, Model
from exactlp.model.rational import excerpt
from exactlp.model.uncertainty import as_doubles as rounded
from exactlp.proofs.as_written import as_written, with_spared_entries
from exactlp.proofs.comparison import difference
from exactlp.proofs.encoding import Json, decode_model
from exactlp.proofs.proof import Proof
from exactlp.results.check import CheckResult

_READING, _WIDTHS = ("relax", "dialect", "sense"), ("cost", "matrix", "rhs", "keep_integers")


def checked(source: object) -> Proof:
    """The proof in a `Proof` or a file, once the checker has accepted it. Raises `checker.Invalid` otherwise."""
    try:
        if isinstance(source, Proof):
            text = source.text
        elif isinstance(source, str | os.PathLike):
            text = checker.load(os.fspath(source))
        else:
            raise InputError(f"a Proof or the path of a proof file is needed, not {type(source).__name__}")
        return Proof(text, checker.check(text))
    except checker.Unreadable as error:
        raise InputError(str(error), file_name(source)) from None


def _stages(uncertainty: Uncertainty) -> tuple[Any, Any, Any]:
    """The options in the order in which they act: on reading, as widths, and as tables."""
    ranges = ("parameters",) if isinstance(uncertainty.get("parameters"), Mapping) else ()
    reading = {key: value for key, value in uncertainty.items() if key in (*_READING, *ranges, "encoding")}
    widths = {key: value for key, value in uncertainty.items() if key in _WIDTHS}
    tables = {key: value for key, value in uncertainty.items() if key not in (*_READING, *ranges, *_WIDTHS)}
    return reading, widths, tables


def _warn_of_columns(written: Model, folded: list[AddedColumn]) -> None:
    if column := next(filter(ranged_row, folded), None):
        name, row = excerpt(column.variable.name), excerpt(ranged_row(column) or "")
        warn(f"the proof takes {name} for a variable, and {row} for an equation: a ranged row may give another result")
    if own := written.origin.spared - {column.variable.name for column in folded}:
        warn(f"the proof takes {excerpt(min(own))} for a column that a writer added, and gives its entries no width")


def _difference(document: Json | None, problem: object, as_doubles: bool, uncertainty: Uncertainty) -> str | None:
    """How the proof's problem differs from the given one. It may also be as the file has it, with added columns."""
    reading, widths, tables = _stages(uncertainty)
    integers = document is not None and document["claim"]["kind"] == "integer-audit"
    plain = model_of(problem, integers=integers, **reading)
    given = interval_model(Problem._wrap(plain), widths | tables)
    if document is None or (found := difference(document, rounded(given) if as_doubles else given)) is None:
        return None
    written, columns = as_written(plain), folded_columns(plain)
    if written is None or not (columns or written.origin.spared):
        return found
    if written.variable_index.keys() != decode_model(document["problem"]).variable_index.keys():
        return found
    try:
        widened = with_spared_entries(model_of(Problem._wrap(written), **widths), written)
        model = model_of(Problem._wrap(widened), **tables)
    except InputError:  # a table names a side that only the ranged row has
        return found
    if other := difference(document, rounded(model) if as_doubles else model):
        return other if columns else found
    if not given.is_certain:
        _warn_of_columns(written, columns)
    return None


def check(
    proof: object, problem: object = None, *, as_doubles: bool = False, **uncertainty: Unpack[Uncertainty]
) -> CheckResult:
    """Check a `Proof` or a proof file.

    With `problem`, and the uncertainty arguments that the proof was made with, the proof is valid only if it is about
    exactly that problem. The order of rows and variables, and the objective's name, do not matter.
    """
    if problem is None and (as_doubles or any(value not in (None, False) for value in uncertainty.values())):
        raise InputError("these options describe the problem to compare with, so they need --problem")
    try:
        accepted, error = checked(proof), None
    except checker.Invalid as invalid:
        accepted, error = None, str(invalid)
    if problem is not None:
        document = None if accepted is None else json.loads(accepted.text)
        if other := _difference(document, problem, as_doubles, uncertainty):
            return CheckResult(None, f"the proof holds, but it is about another problem: {other}")
    return CheckResult(None, error) if accepted is None else CheckResult(accepted.claim, None, problem is not None)
