"""`export`: write an accepted proof for another checker, or for a reader."""

from __future__ import annotations

import os
from typing import Literal

from exactlp import checker
from exactlp.api.checking import checked
from exactlp.api.inputs import check_output, choice, file_name
from exactlp.api.problem import FilePath
from exactlp.budget import Budget
from exactlp.errors import InputError
from exactlp.exports.report.latex import to_latex
from exactlp.exports.report.outline import Enclosure
from exactlp.exports.report.page import to_html
from exactlp.exports.report.telling import tell
from exactlp.exports.smt2 import to_smt2
from exactlp.exports.statement import Statement
from exactlp.exports.vipr.certificate import to_vipr, to_vipr_systems
from exactlp.formats.output import write_atomically
from exactlp.model.sides import active_sides
from exactlp.results.export import ExportResult

_FILES = {"vipr": "proof.vipr", "smt2": "proof.smt2", "latex": "proof.tex", "html": "proof.html"}
_ENCLOSED_ROWS, _ENCLOSED_COLUMNS = 100, 1_000  # of the largest cone whose duals a page encloses


def _enclosure(statement: Statement) -> Enclosure | None:
    """A proof does not store the enclosure of the duals, so it is computed again where that is cheap."""
    if (robust := statement.robust_point()) is None:
        return None
    from exactlp.robust.cone.cone import Cone
    from exactlp.robust.cone.enclosure import enclose_duals

    cone = Cone(robust.model, active_sides(robust.model, robust.point))
    if len(cone.rows) > _ENCLOSED_ROWS or cone.columns > _ENCLOSED_COLUMNS:
        return None
    box = enclose_duals(cone, "arb", Budget(exact_only=True)).box
    return None if box is None else Enclosure(box.duals, box.margins, box.row_margins)


def _text(statement: Statement, to: str) -> str:
    if to == "html":
        return to_html(tell(statement, _enclosure(statement)))
    if to == "latex":
        return to_latex(tell(statement))
    return to_vipr(statement) if to == "vipr" else to_smt2(statement)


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
    to: Literal["vipr", "smt2", "latex", "html"],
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
    return ExportResult(to, files, target, each_system)
