"""Reads and writes model files: CPLEX LP and MPS, plain or gzipped."""

from __future__ import annotations

import os
import re
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.formats.dialects import DIALECTS
from exactlp.formats.notes import restore
from exactlp.formats.text import clean, read_text
from exactlp.model.model import Model
from exactlp.model.rational import excerpt

_FIRST_LINE = re.compile(r"^[^\S\n]*+([^\s*\\].*)", re.MULTILINE)
_LP_START = re.compile(r"(?:min|max)(?:imi[sz]e|imum)?\b|subject\s+to\b|parameters\b", re.IGNORECASE)
_MPS_START = re.compile(r"(?:NAME|ROWS|OBJSENSE?|OBJNAME)(?!\S)", re.IGNORECASE)


def read_model(
    path: str | os.PathLike[str],
    *,
    relax: bool = False,
    integers: bool = False,
    dialect: str | None = None,
    sense: str | None = None,
    encoding: str | None = None,
) -> Model:
    """The model in a file. An integer variable is refused, unless `relax` drops integrality or `integers` keeps it."""
    return _parse(read_text(path, encoding), os.fspath(path), relax, integers, dialect, sense)


def parse_model(
    text: str,
    file: str,
    *,
    relax: bool = False,
    integers: bool = False,
    dialect: str | None = None,
    sense: str | None = None,
) -> Model:
    """The model in a text. `file` is what messages call it."""
    return _parse(clean(text, file), file, relax, integers, dialect, sense)


def write_model(model: Model, path: str | os.PathLike[str]) -> None:
    """Write `.lp` or `.mps`, perhaps with `.gz`. Reading the file gives an equal model, apart from free sides."""
    from exactlp.formats.lp.writer import lp_text
    from exactlp.formats.mps.writer import mps_text
    from exactlp.formats.output import write_atomically

    file = os.fspath(path)
    kind = _format_by_name(file)
    if kind is None:
        raise InputError("the name of a model file must end in .lp, .mps, .lp.gz or .mps.gz", file)
    try:
        text = lp_text(model) if kind == "lp" else mps_text(model)
    except InputError as error:
        raise InputError(error.cause, file) from None
    write_atomically(file, text)


def _parse(text: str, file: str, relax: bool, integers: bool, dialect: str | None, sense: str | None) -> Model:
    if dialect not in (None, *DIALECTS):
        raise InputError(f"--dialect takes one of {', '.join(DIALECTS)}, and not {excerpt(str(dialect))}")
    if sense not in (None, "min", "max"):
        raise InputError(f"--sense takes min or max, and not {excerpt(str(sense))}")
    if _format_by_content(text, file) == "lp":
        from exactlp.formats.lp.reader import parse_lp as parse
    else:
        from exactlp.formats.mps.reader import parse_mps as parse
    try:
        model = restore(parse(text, file, relax=relax or integers), text, file)
    except MemoryError:
        raise InputError("there is not enough memory to read this model", file) from None
    if sense is not None:
        model = replace(model, maximize=sense == "max")
    return replace(model, integers=frozenset()) if relax else model


def _format_by_name(file: str) -> str | None:
    name = file.lower().removesuffix(".gz")
    return "lp" if name.endswith(".lp") else "mps" if name.endswith(".mps") else None


def _format_by_content(text: str, file: str) -> str:
    first = _FIRST_LINE.search(text)
    if first is None:
        raise InputError("the file holds no model: it is empty, or all comments", file)
    kind = "lp" if _LP_START.match(first[1]) else "mps" if _MPS_START.match(first[1]) else _format_by_name(file)
    if kind is None:
        raise InputError(
            f"this is neither an LP file, which starts with Minimize or Maximize, nor an MPS file, which starts with "
            f"NAME or ROWS: it starts with {excerpt(first[1])}",
            file,
            text.count("\n", 0, first.start()) + 1,
        )
    return kind
