"""A proof that has passed the checker. `certify` is the only way from a claim to a verdict."""

from __future__ import annotations

import os

from exactlp import checker
from exactlp.budget import Budget
from exactlp.errors import InternalError, LimitReached
from exactlp.formats.output import write_atomically
from exactlp.model.model import Model
from exactlp.proofs.encoding import Json, layout, model_text


class Proof:
    """A self-contained proof. Results carry one; `check` and `export` take one."""

    def __init__(self, text: str, claim: str) -> None:
        self._text = text
        self._claim = claim

    @property
    def text(self) -> str:
        """The JSON of the proof file."""
        return self._text

    @property
    def claim(self) -> str:
        """What the checker confirmed, in its own words."""
        return self._claim

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the file atomically, compressed if its name ends in `.gz`."""
        write_atomically(path, self._text)

    def __repr__(self) -> str:
        return f"<Proof of {len(self._text):,} bytes>"


def version_of(model: Model, claim: Json) -> int:
    """The first format that can express the claim, so that older copies of the checker can read the proof."""
    return 2 if model.parameters or model.integers else checker.claims()[claim["kind"]].version


def certify(model: Model, claim: Json, evidence: Json, budget: Budget) -> Proof:
    """Write the proof and have the checker read that very text."""
    budget.report("checking the proof")
    version = version_of(model, claim)
    parts = {
        "format": f'"{checker.FORMAT}"',
        "version": str(version),
        "claim": layout(claim, " "),
        "problem": model_text(model, version),
        "evidence": layout(evidence, " "),
    }
    budget.check()
    text = "{\n" + ",\n".join(f' "{key}": {part}' for key, part in parts.items()) + "\n}\n"
    if len(text) > checker.MAX_BYTES:
        raise LimitReached(f"the proof would be larger than the checker's limit of {checker.MAX_BYTES:,} bytes")
    try:
        return Proof(text, checker.check(text, budget.check))
    except checker.TooLarge as error:
        raise LimitReached(f"the proof is past the checker's {error}") from None
    except (checker.Invalid, checker.Unreadable) as error:
        raise InternalError(f"the checker refused exactlp's own proof ({error})") from None
