"""`check`: have the independent checker confirm a proof, and compare its problem with the user's."""

from __future__ import annotations

import json
import os
from dataclasses import replace
from typing import Any, Unpack

from exactlp import checker
from exactlp.api.inputs import Uncertainty, file_name, interval_model
from exactlp.api.problem import Problem, model_of
from exactlp.errors import InputError
from exactlp.formats.added_columns import (
    added_indices,
    folded_columns,
    has_added_names,
    look_alikes,
    ranged_row,
    sides_move_together,
    unfolded,
)
from exactlp.formats.messages import warn
from exactlp.model.model import Model, Origin
from exactlp.model.rational import excerpt
from exactlp.model.uncertainty import as_doubles as rounded
from exactlp.proofs.as_written import with_certain_entries
from exactlp.proofs.comparison import difference
from exactlp.proofs.encoding import Json, decode_model
from exactlp.proofs.proof import Proof
from exactlp.results.check import CheckResult

_READING = ("relax", "dialect", "sense")  # the options that only a file takes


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


def _difference(
    document: Json, given: Model, problem: object, as_doubles: bool, uncertainty: Uncertainty
) -> str | None:
    """How the proof's problem differs from the given one. It may also be as the file has it, with added columns."""
    found = difference(document, rounded(given) if as_doubles else given)
    if found is None or not given.origin.format or not has_added_names(stated := decode_model(document["problem"])):
        return found
    reading: Any = {key: value for key, value in uncertainty.items() if key in (*_READING, "encoding")}
    flags: Any = {key: value for key, value in uncertainty.items() if key not in _READING}
    try:
        plain = model_of(problem, integers=True, **reading)
        written = replace(unfolded(plain, folded_columns(plain)), origin=Origin())
        model = model_of(Problem._wrap(written), integers=True, **flags)
    except InputError:  # a table names a side that only the ranged row has
        return found
    if written.variable_index.keys() != stated.variable_index.keys() or not sides_move_together(plain):
        return found
    tabled = {given.variables[j].name for j in added_indices(given)}
    columns = [column for column in look_alikes(written) if column.variable.name not in tabled]
    model = with_certain_entries(model, written, stated, columns)
    found = difference(document, rounded(model) if as_doubles else model)
    if found is None and not stated.is_certain and (column := next(filter(ranged_row, columns), None)):
        name, row = excerpt(column.variable.name), excerpt(ranged_row(column) or "")
        warn(f"the proof takes {name} for a variable, and {row} for an equation: a ranged row may give another result")
    return found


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
        integers = document is not None and document["claim"]["kind"] == "integer-audit"
        model = model_of(problem, integers=True, **uncertainty) if integers else interval_model(problem, uncertainty)
        if document is not None and (other := _difference(document, model, problem, as_doubles, uncertainty)):
            return CheckResult(None, f"the proof holds, but it is about another problem: {other}")
    return CheckResult(None, error) if accepted is None else CheckResult(accepted.claim, None, problem is not None)
