"""`checker`: hand out the one-file checker, whole or cut down to one proof.

Each command has a function of its name, and `exactlp.checker` is also the checker's module. So that module is made
callable, from here, which leaves the trusted file as it is.
"""

from __future__ import annotations

import os
from types import ModuleType
from typing import TYPE_CHECKING

from exactlp import checker

if TYPE_CHECKING:
    from exactlp.results.export import ExportResult

__all__ = ["checker"]


def _excerpt(source: str, proof: object) -> str:
    from exactlp.api.inputs import file_name
    from exactlp.errors import InputError
    from exactlp.proofs.excerpt import entries_for, excerpt, passages_of
    from exactlp.proofs.proof import Proof

    if not isinstance(proof, Proof | str | os.PathLike):
        raise InputError(f"a Proof or the path of a proof file is needed, not {type(proof).__name__}")
    try:
        text = proof.text if isinstance(proof, Proof) else checker.load(os.fspath(proof))
        entries = entries_for(checker.parse(text))
    except (checker.Invalid, checker.Unreadable) as error:
        raise InputError(str(error), file_name(proof)) from None
    except RecursionError:
        raise InputError("the JSON is nested far deeper than a proof", file_name(proof)) from None
    return excerpt(passages_of(source), entries)


class _Handout(ModuleType):
    def __call__(self, proof: object = None, *, output: str | os.PathLike[str] | None = None) -> ExportResult:
        """The checker's source as the `text` of the result. `output` is where to write it.

        With a `Proof` or a proof file, it has only the definitions that this proof needs. The proof is not checked.
        """
        from exactlp.api.inputs import check_output
        from exactlp.formats.output import write_atomically
        from exactlp.results.export import ExportResult

        check_output(output, [checker.__file__, proof])
        with open(checker.__file__, encoding="utf-8") as file:
            source = file.read()
        if proof is not None:
            source = _excerpt(source, proof)
        if output is not None:
            write_atomically(output, source)
        return ExportResult("checker", {"checker.py": source}, None if output is None else os.fspath(output), False)


checker.__class__ = _Handout
