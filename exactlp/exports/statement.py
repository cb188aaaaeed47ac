"""An accepted proof, decoded once for all formats."""

from __future__ import annotations

import json
import re
import textwrap
from typing import NamedTuple

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.model import Model, Point
from exactlp.model.ranges import fit_free_sides
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_model, decode_number, decode_side, decode_vector
from exactlp.proofs.proof import Proof

_PLAIN_CLAIMS = ("robust", "not-robust", "radius", "optimal", "infeasible", "unbounded", "audit", "best", "faces")
COQ_CLAIMS = ("robust", "not-robust", "radius", "optimal", "infeasible", "unbounded", "regret", "least-regret")


class RobustPoint(NamedTuple):
    """A point that the steps prove robustly optimal. In a radius the model is the scaled one."""

    model: Model
    point: Point
    steps: Json


class Statement:
    def __init__(self, proof: Proof) -> None:
        self.document: Json = json.loads(proof.text)
        self.words = proof.claim
        self.model = decode_model(self.document["problem"])
        self.claim: Json = self.document["claim"]
        self.evidence: Json = self.document["evidence"]
        self.kind: str = self.claim["kind"]
        #: the claim that the evidence proves: in an audit, the true answer
        self.truth: Json = self.claim.get("truth", self.claim)

    def vector(self, raw: Json) -> list[fmpq]:
        return decode_vector(self.model, raw)

    def at(self, point: Point, factor: str | None = None) -> Model:
        """The model with its intervals scaled by a radius's factor, and its free sides fitted to the point."""
        return fit_free_sides(self.model if factor is None else self.model.scaled(decode_number(factor)), point)

    def robust_point(self) -> RobustPoint | None:
        """The one point whose robustness is part of the claim, if there is one and the problem has no parameters."""
        if self.model.parameters:
            return None
        if self.kind == "robust":
            steps = self.evidence
        elif self.kind == "radius" and self.claim["lower"] is not None:
            steps = self.evidence["lower"]
        elif self.kind == "best" and self.claim["point"] is not None:
            steps = self.evidence["robust"][0]
        else:
            return None
        point = self.vector(self.claim["point"])
        return RobustPoint(self.at(point, self.claim.get("lower")), point, steps)

    def weights(self) -> dict[SideOf, fmpq]:
        """Of an optimal or an infeasible LP."""
        over = decode_number(self.evidence["over"])
        weights = ((key, decode_number(text)) for key, text in self.evidence["met"].items())
        return {decode_side(self.model, key): weight / over for key, weight in weights if weight}


def require_plain(statement: Statement, format_name: str) -> None:
    """VIPR and SMT-LIB state a problem without parameters, and the claims of format 1."""
    others = "coq, latex and html can" if statement.kind in COQ_CLAIMS else "latex and html can"
    if statement.model.parameters:
        raise InputError(f"the {format_name} export cannot express a problem with parameters: {others}")
    if statement.kind not in _PLAIN_CLAIMS:
        raise InputError(f"the {format_name} export cannot express the claim {statement.kind!r}: {others}")


def symbol(role: str, name: str) -> str:
    """One ASCII token for VIPR and SMT-LIB. The role has no dot, so different arguments give different tokens."""
    return f"{role}." + re.sub(r"[^A-Za-z0-9_.-]", lambda match: f"~{ord(match[0]):x}~", name)


def comments(mark: str, *paragraphs: str) -> list[str]:
    """Comment lines in printable ASCII, which no name can end early."""
    plain = (re.sub(r"[^ -~]", lambda match: ascii(match[0])[1:-1], text) for text in paragraphs)
    return [f"{mark} {line}" for text in plain for line in textwrap.wrap(text, 110)]
