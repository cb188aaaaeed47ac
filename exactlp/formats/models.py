"""Reads and writes model files: CPLEX's LP, MPS and lp_solve's LP, plain or compressed."""

from __future__ import annotations

import os
import re
from dataclasses import replace

from exactlp.errors import InputError
from exactlp.formats.added_columns import with_origin
from exactlp.formats.dialects import LP_SOLVE_MAXIMISED, Dialect, dialect_of, unescaped
from exactlp.formats.messages import warn
from exactlp.formats.notes import restore
from exactlp.formats.text import clean, read_text
from exactlp.model.model import Model
from exactlp.model.rational import excerpt

_FIRST_LINE = re.compile(r"^[^\S\n]*+([^\s*\\].*)", re.MULTILINE)
_LP_START = re.compile(r"(?:min|max)(?:imi[sz]e|imum)?\b|subject\s+to\b|parameters\b", re.IGNORECASE)
_SENSE = r"(?im)^(?:[ \t]*OBJSENS|\*SENSE:).*"
_END = r"(?im)^[ \t]*+end(?:ata)?\b(?![^\n]*;)"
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


def format_to_write(file: str) -> str:
    if (kind := _format_by_name(file)) is None:
        raise InputError("the name of a model file must end in .lp, .mps, .lp.gz or .mps.gz", file)
    return kind


def write_model(model: Model, path: str | os.PathLike[str]) -> None:
    """Write `.lp` or `.mps`, perhaps with `.gz`. Reading the file gives an equal model, apart from free sides."""
    from exactlp.formats.lp.writer import lp_text
    from exactlp.formats.mps.writer import mps_text
    from exactlp.formats.output import write_atomically

    file = os.fspath(path)
    kind = format_to_write(file)
    try:
        text = lp_text(model) if kind == "lp" else mps_text(model)
    except InputError as error:
        raise InputError(error.cause, file) from None
    write_atomically(file, text)


def _parse(text: str, file: str, relax: bool, integers: bool, dialect: str | None, sense: str | None) -> Model:
    if sense not in (None, "min", "max"):
        raise InputError(f"--sense takes min or max, and not {excerpt(str(sense))}")
    writer, kind = dialect_of(text, dialect), _format_by_content(text, file)
    if kind == "lp_solve":
        from exactlp.formats.lp_solve import parse_lp_solve as parse

        kind = "lp"
    elif kind == "lp":
        from exactlp.formats.lp.readings import parse_lp as parse
    else:
        from exactlp.formats.mps.reader import parse_mps as parse
    try:
        model = restore(parse(text, file, writer, integers=relax or integers), text, file)
    except MemoryError:
        raise InputError("there is not enough memory to read this model", file) from None
    if writer.name == "xpress":
        model = _with_true_names(model, text)
    model = with_origin(_with_sense(model, sense, writer, kind, text, file), writer, kind, file)
    return replace(model, integers=frozenset()) if relax else model


def _with_true_names(model: Model, text: str) -> Model:
    """Undo Xpress's escapes, unless two names would become one."""
    comment = re.search(r"^[\\*] ?Names escaped using: (\S)", text[:4096], re.MULTILINE)
    if comment is None:
        return model
    plain = replace(
        model,
        variables=tuple(v._replace(name=clean(unescaped(v.name, comment[1])) or v.name) for v in model.variables),
        rows=tuple(row._replace(name=clean(unescaped(row.name, comment[1])) or row.name) for row in model.rows),
    )
    unique = len(plain.variable_index) == len(model.variables) and len(plain.row_index) == len(model.rows)
    return plain if unique and not any(p.name in plain.variable_index for p in model.parameters) else model


def _with_sense(model: Model, sense: str | None, writer: Dialect, kind: str, text: str, file: str) -> Model:
    """Some writers lose that a model is maximised: they drop the sense, or they negate the costs."""
    if sense is not None and model.maximize == (sense == "max"):
        return model
    if sense is None and (kind == "lp" or not (writer.stated or writer.name in ("glpk", "coin", "lp_solve"))):
        return model
    statement = None if kind == "lp" else re.search(_SENSE, text)
    is_stated = kind == "lp" or statement is not None
    if sense is None:
        if statement and model.maximize and _ignores(writer, statement[0]):
            cause = f"maximising, as the file says, though {writer.title} ignores this line: --sense says which"
            warn(cause, file, text.count("\n", 0, statement.start()) + 1)
        if not is_stated and writer.name in ("glpk", "coin"):
            warn(
                f"{writer.title} writes no sense into MPS: minimising; say which with --sense min or --sense max", file
            )
        if not is_stated and writer.name == "lp_solve" and LP_SOLVE_MAXIMISED in text:
            warn("lp_solve negated the costs of this maximisation: they are negated back, unless --sense is min", file)
            return _maximising_negated(model, writer)
        return model
    if sense == "max" and writer.negates == kind and (kind == "lp" or not is_stated):
        cause = f"{writer.title} writes a maximisation with negated costs, so --sense max negates them back"
        if writer.name == "jump" and model.constant:
            cause += ", and the constant too: check its sign if JuMP is older than July 2025"
        warn(cause, file)
        return _maximising_negated(model, writer)
    if is_stated:
        warn(f"the file says to {'maximise' if model.maximize else 'minimise'}, but --sense {sense} overrides it", file)
    return replace(model, maximize=sense == "max")


def _ignores(reader: Dialect, statement: str) -> bool:
    """Whether the solver that the user named would minimise an MPS file with this statement of OBJSENSE."""
    if statement.startswith("*"):  # PuLP's comment has a warning of its own
        return False
    return reader.reads_as("coin") or (len(statement.split()) > 1 and reader.reads_as("cplex", "lp_solve"))


def _maximising_negated(model: Model, writer: Dialect) -> Model:
    return replace(
        model,
        maximize=True,
        variables=tuple(variable._replace(cost=-variable.cost) for variable in model.variables),
        parameters=tuple(p._replace(cost={j: -slope for j, slope in p.cost.items()}) for p in model.parameters),
        constant=model.constant if writer.name == "cplex" else -model.constant,  # CPLEX leaves it as it was
    )


def _format_by_name(file: str) -> str | None:
    name = file.lower().removesuffix(".gz")
    return "lp" if name.endswith(".lp") else "mps" if name.endswith(".mps") else None


def _is_lp_solve(text: str, first_line: str) -> bool:
    """Its LP format has the comments of C, semicolons after statements, and no End."""
    if first_line.startswith(("/*", "//")):
        return True
    return ";" in text and re.search(r"(?m);[ \t]*+(?:$|/[/*])", text) is not None and not re.search(_END, text)


def _format_by_content(text: str, file: str) -> str:
    first = _FIRST_LINE.search(text)
    if first is None:
        raise InputError("the file holds no model: it is empty, or all comments", file)
    if not _MPS_START.match(first[1]) and _is_lp_solve(text, first[1]):
        return "lp_solve"
    kind = "lp" if _LP_START.match(first[1]) else "mps" if _MPS_START.match(first[1]) else _format_by_name(file)
    if kind is None:
        raise InputError(
            f"this is neither an LP file, which starts with Minimize or Maximize, nor an MPS file, which starts with "
            f"NAME or ROWS: it starts with {excerpt(first[1])}",
            file,
            text.count("\n", 0, first.start()) + 1,
        )
    return kind
