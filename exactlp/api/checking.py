"""`check`: have the independent checker confirm a proof, and compare its problem with the user's."""

from __future__ import annotations

import json
import os
from typing import Unpack

from exactlp import checker
from exactlp.api.inputs import Uncertainty, file_name, interval_model
from exactlp.api.problem import model_of
from exactlp.errors import InputError
from exactlp.model.uncertainty import as_doubles as rounded
from exactlp.proofs.comparison import difference
from exactlp.proofs.proof import Proof
from exactlp.results.check import CheckResult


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
        if document is not None and (other := difference(document, rounded(model) if as_doubles else model)):
            return CheckResult(None, f"the proof holds, but it is about another problem: {other}")
    return CheckResult(None, error) if accepted is None else CheckResult(accepted.claim, None, problem is not None)
