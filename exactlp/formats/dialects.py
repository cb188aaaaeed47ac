"""The programs that write model files: how each is recognised, and what it means where they disagree."""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.model.rational import excerpt

DIALECTS = ("cplex", "gurobi", "glpk", "highs", "coin", "scip", "xpress", "pulp")

_HEAD = 4096  # characters in which a header is sought


class Dialect(NamedTuple):
    name: str
    title: str
    header: str = ""  # a pattern for the start of a line near the top of its files
    habit: str = ""  # text anywhere in its files that no other writer has
    infinite_from_1e20: bool = False
    any_names: bool = False  # it writes names into LP files as they are, even with operators in them
    negates: str = ""  # the format in which it writes a maximisation as the minimisation of the negated costs
    stated: bool = False  # the user named this writer, so the file is not suspected of later edits


UNKNOWN = Dialect("", "")

_WRITERS = (  # the first that fits counts
    Dialect("xpress", "Xpress", r"[\\*] ?FICO Xpress", infinite_from_1e20=True),
    Dialect("scip", "SCIP", r"[\\*] SCIP STATISTICS", infinite_from_1e20=True, any_names=True),
    Dialect(
        "gurobi",
        "Gurobi",
        r"\\ LP format . for model browsing|[\\*] Signature: 0x",
        " Note: variable lower bounds are 0 unless specified otherwise\n",
        infinite_from_1e20=True,
        any_names=True,
    ),
    Dialect(
        "highs", "HiGHS", r"\\ File written by HiGHS", "\nRHS\n    RHS_V ", infinite_from_1e20=True, any_names=True
    ),
    Dialect("glpk", "GLPK", r"\\\* Problem: .* \*\\$|\* Problem:.*\n\* Class: ", "\n\\* constant term = "),
    Dialect("pyomo", "Pyomo", r"\\\* Source Pyomo model|\* Source: +Pyomo", infinite_from_1e20=True),
    Dialect("pulp", "PuLP", r"\A\\\* \S+ \*\\\n(?:Min|Max)imize$|\*SENSE:(?:Min|Max)imize$", any_names=True),
    Dialect(
        "cplex",
        "CPLEX",
        r"[\\*] ?ENCODING=|\\Problem name:.*\n\n(?:Min|Max)imize\n obj\d*:",
        infinite_from_1e20=True,
        negates="mps",
    ),
    Dialect("coin", "COIN-OR", r"\\Problem name:.*\n\n(?:Min|Max)imize\n\S+:|OBJROW:| N  OBJROW$", negates="lp"),
    Dialect(
        "soplex",
        "SoPlex",
        r"NAME {10}MPSDATA$|(?:Min|Max)imize\n  obj: -?\d\.\d{15,16}e[-+]\d\d ",
        any_names=True,
        negates="mps",
    ),
)


def dialect_of(text: str, stated: str | None = None) -> Dialect:
    """The writer that the user states, or else the one that the text shows, or else `UNKNOWN`."""
    if stated is not None:
        if stated not in DIALECTS:
            raise InputError(f"--dialect takes one of {', '.join(DIALECTS)}, and not {excerpt(str(stated))}")
        return next(writer for writer in _WRITERS if writer.name == stated)._replace(stated=True)
    head = text[:_HEAD]
    if (
        "\\" in head or "*" in head or "OBJROW" in head or "MPSDATA" in head or "  obj: " in head
    ):  # this spares compiling the patterns
        for writer in _WRITERS:
            if re.search(f"^(?:{writer.header})", head, re.MULTILINE):
                return writer
    return next((writer for writer in _WRITERS if writer.habit and writer.habit in text), UNKNOWN)


def unescaped(name: str, mark: str) -> str:
    """Xpress writes `a-b` as `a@2Db`, and `2x` as `@_2x`, under a comment that gives the mark."""
    if mark not in name:
        return name
    escapes = rf"(?:{re.escape(mark)}[0-9A-F]{{2}})+"
    name = name.removeprefix(mark + "_") or name
    return re.sub(escapes, lambda run: bytes.fromhex(run[0].replace(mark, "")).decode(errors="replace"), name)
