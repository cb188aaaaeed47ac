"""`export`: write an accepted proof for another checker, or for a reader."""

from __future__ import annotations

import os
import re
import warnings
from typing import Literal

from exactlp import checker
from exactlp.api.checking import checked
from exactlp.api.inputs import check_output, choice, file_name
from exactlp.api.problem import FilePath
from exactlp.errors import InputError, InputWarning, located
from exactlp.exports.coq.theorem import to_coq
from exactlp.exports.smt2 import to_smt2
from exactlp.exports.statement import Statement
from exactlp.exports.vipr.certificate import to_vipr, to_vipr_systems
from exactlp.formats.output import write_atomically
from exactlp.results.export import ExportResult

_FILES = {"vipr": "proof.vipr", "smt2": "proof.smt2", "coq": "proof.v", "latex": "proof.tex", "html": "proof.html"}


def _text(statement: Statement, to: str) -> str:
    if to in ("html", "latex"):
        from exactlp.exports.report.writing import to_report

        return to_report(statement, "html" if to == "html" else "latex")
    return {"vipr": to_vipr, "smt2": to_smt2, "coq": to_coq}[to](statement)


def _warn_unless_coq_takes(path: str) -> None:
    """Coq names a module after its file."""
    stem, suffix = os.path.splitext(os.path.basename(path).removesuffix(".gz"))
    if suffix != ".v" or not stem.replace("'", "_").isidentifier():
        better = re.sub(r"\W", "_", stem if stem[:1].isalpha() else f"proof_{stem}")
        cause = (
            f"coqc needs a name of letters, digits and _ that starts with a letter and ends in .v, such as {better}.v"
        )
        warnings.warn(located(cause, path, None), InputWarning, stacklevel=3)


def _check_folder(folder: str) -> None:
    if os.path.isdir(folder):
        check_output(os.path.join(folder, "system.vipr"), [])
    elif os.path.lexists(folder):
        raise InputError("--each-system writes into a folder, and this is a file", folder)
    else:
        check_output(folder.rstrip(os.sep), [])


def _write_folder(folder: str, files: dict[str, str], proof: object) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
        present = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"cannot use the folder: {error.strerror}", folder) from None
    for name in present:
        if name in files:
            check_output(os.path.join(folder, name), [proof])
        elif name.startswith("system") and name.endswith(".vipr"):
            raise InputError(f"the folder holds {name}, a system of another proof: name an empty folder", folder)
    for name, text in files.items():
        write_atomically(os.path.join(folder, name), text)


def export(
    proof: object,
    to: Literal["vipr", "smt2", "coq", "latex", "html"],
    *,
    each_system: bool = False,
    output: FilePath | None = None,
) -> ExportResult:
    """Write a `Proof` or a proof file in another format. A proof that the checker refuses is never exported.

    With `each_system`, a proof of robust optimality becomes one VIPR file for each sign pattern, and `output` is a
    folder. docs/exports.md says what each format covers.
    """
    choice(to, "the format", tuple(_FILES))
    if each_system and to != "vipr":
        raise InputError("--each-system goes with --to vipr")
    target = None if output is None else os.fspath(output)
    if each_system and target is not None:
        _check_folder(target)
    else:
        check_output(target, [proof])
    try:
        statement = Statement(checked(proof))
    except checker.Invalid as error:
        raise InputError(f"the proof is invalid, so it is not exported: {error}", file_name(proof)) from None
    files = to_vipr_systems(statement) if each_system else {_FILES[to]: _text(statement, to)}
    if target is not None and each_system:
        _write_folder(target, files, proof)
    elif target is not None:
        write_atomically(target, files[_FILES[to]])
        if to == "coq":
            _warn_unless_coq_takes(target)
    return ExportResult(to, files, target, each_system)
