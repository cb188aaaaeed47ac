"""`check`: have the independent checker confirm a proof, and compare its problem with the user's."""

from __future__ import annotations

import json
import os
from typing import Unpack

from exactlp import checker
from exactlp.api.inputs import Uncertainty, file_name, interval_model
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
    model = None if problem is None else interval_model(problem, uncertainty)
    try:
        accepted = checked(proof)
    except checker.Invalid as error:
        return CheckResult(None, str(error))
    if model is not None and (other := difference(json.loads(accepted.text), rounded(model) if as_doubles else model)):
        return CheckResult(None, f"the proof holds, but it is about another problem: {other}")
    return CheckResult(accepted.claim, None, model is not None)
