"""One file that coqc compiles alone. What a reader has to read comes first, before any of the checker."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.exports.coq import sources
from exactlp.exports.coq.claims import Conjunct, Translation
from exactlp.exports.coq.syntax import comment
from exactlp.exports.statement import COQ_CLAIMS, Statement

_GUIDE = (
    "Compile this file with coqc; it needs Coq's standard library and Bignums. If that succeeds, the_theorem at its "
    "end is proved. To see what it says, read parts 1 and 2. Coq checks parts 3 and 4, so you need not."
)
_NOTATION = (
    "Row NUMBER LOWER [TERMS] UPPER says that the sum of the terms lies between the two ends. "
    "Column VARIABLE LOWER UPPER gives the bounds of a variable. n # d is a fraction. "
    "The identifiers x_NAME, r_NAME and p_NAME are the variables, the rows and the parameters."
)


def _heading(title: str) -> str:
    return f"\n(* ======== {title} ======== *)\n"


def _proposition(parts: list[Conjunct]) -> str:
    if len(parts) == 1:
        return parts[0].proposition
    return " /\\\n  ".join(f"({part.proposition})" for part in parts)


def conclusion(parts: list[Conjunct]) -> list[str]:
    """The kernel runs each test once, when it checks the lemma."""
    lines, proofs = [], []
    for k, part in enumerate(parts, 1):
        lines.append(f"Lemma accepted_{k} : {part.test} {part.arguments} = true.")
        lines += ["Proof. vm_cast_no_check (eq_refl true). Qed.", ""]
        proofs.append(f"({part.theorem} {part.arguments} accepted_{k})")
    proof = proofs.pop()
    while proofs:
        proof = f"(conj {proofs.pop()}\n  {proof})"
    return [*lines, f"Theorem the_theorem :\n  {_proposition(parts)}.", f"Proof. exact {proof}. Qed."]


def to_coq(statement: Statement) -> str:
    if statement.kind not in COQ_CLAIMS:
        covered = ", ".join(COQ_CLAIMS)
        raise InputError(f"the Coq export does not cover the claim {statement.kind!r}: it covers {covered}")
    translation = Translation(statement.document)
    definitions, *checker = sources.in_order(["Definitions", *(part.source for part in translation.parts)])
    lines = [
        comment(statement.words, _GUIDE),
        "",
        sources.libraries([definitions, *checker]),
        _heading("Part 1: the definitions"),
        sources.joined([definitions]),
        _heading("Part 2: the problem and the claim"),
        comment(_NOTATION),
        "",
        *translation.stated,
        "",
        f"Definition the_claim : Prop :=\n  {_proposition(translation.parts)}.",
        _heading("Part 3: the checker, and the proof that it is sound"),
        sources.joined(checker),
        _heading("Part 4: the evidence and the theorem"),
        *translation.evidence,
        "",
        *conclusion(translation.parts),
        "",
        comment("This is the claim of part 2, whatever was defined since."),
        "Definition the_claim_holds : the_claim := the_theorem.",
        "",
        "Check the_theorem.",
        "Print Assumptions the_theorem.",
    ]
    return "\n".join(lines) + "\n"
