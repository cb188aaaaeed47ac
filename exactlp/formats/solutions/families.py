"""Which reader a point, a solution or a basis needs. A file is recognised by how it starts, never by its name."""

from __future__ import annotations

import re
from collections.abc import Callable

from exactlp.formats.solutions import (
    coin,
    copt,
    cplex,
    glpk,
    gurobi,
    highs,
    json_points,
    lp_solve,
    mps_basis,
    ortools,
    plain,
    scip,
    soplex,
    xpress,
)
from exactlp.formats.solutions.reading import Reading
from exactlp.formats.solutions.solution import Solution

_START = 4096  # characters that recognition looks at


def _refuse_model(text: str, reading: Reading) -> Solution:
    raise reading.error("this is a model, but a point, a solution or a basis is needed here", 1)


# The patterns see the start of the file without blank lines, and with single spaces.
_FAMILIES: list[tuple[str, Callable[[str, Reading], Solution]]] = [
    (r"\{|\[\s*[-0-9\"\[\]{]", json_points.read),
    (r"<[?!]|<CPLEX", cplex.read),
    (r"Model status\b", highs.read_raw),
    (r"HiGHS(_basis_file)? v", highs.read_basis),
    (r"Columns\nIndex ", highs.read_pretty),
    (r"[0-9]+ [0-9]+ : Number of col", highs.read_old_raw),
    (r"Problem:.*\nRows:", glpk.read_report),
    (r"c Problem:|(c( .*)?\n)*+s (bas|ipt|mip) ", glpk.read_written),
    (r"[a-z][^\n,;]* - objective (value|\S+(\n|$))|[a-z ]+\nObjective value ?-?[0-9]", coin.read),
    (r"(?-i:name,solution\n)", coin.read_table),
    (r"solution status:|objective value:|no solution available", scip.read),
    (r"# ?(Solution for model|Objective value ?=|MIP start)", gurobi.read),
    (r"(?-i:# Objective value) -?[0-9][-+.0-9e]*(\n|$)(?!.*,[-0-9. ]*(\n|$))", copt.read),
    (r"status ?: ?MPSOLVER_", ortools.read),
    (r"(?-i:=obj=) ", ortools.read_lines),
    (
        r"(.*\n)*?(Value of objective function:|This problem is (infeasible|unbounded)$)|Model name:|Timeout$",
        lp_solve.read,
    ),
    (r"SoPlex (version|status)|(Primal|Dual) (solution|ray) \(name, value\)|No (primal|dual) .*available", soplex.read),
    (r"(\*.*\n)*+NAME( .*)?\n(\*.*\n)*+[CSDR] \S", xpress.read_slx),
    (r'[0-9]+, ?"[^\n]*", ?"[A-Z]", ?"[A-Z*]{2}",', xpress.read_table),
    (r'"[^\n]*",( ?-?[0-9]+,){3} ?"[A-Z]",', xpress.refuse_header),
    (r"Problem Statistics\nMatrix", xpress.read_report),
    (r"(\*.*\n)*+NAME( .*)?\n(\*.*\n)*+((XL|XU|UL|LL|BS|SB) \S|ENDATA)", mps_basis.read),
    (r"(\*.*\n)*+NAME( .*)?\n(\*.*\n)*+(ROWS|OBJSENSE)\b|(\\.*\n)*+(min|max)imi[sz]e\n", _refuse_model),
]


def reader_of(text: str) -> Callable[[str, Reading], Solution]:
    start = "\n".join(filter(None, (" ".join(line.split()) for line in text.lstrip()[:_START].split("\n"))))
    return next((reader for pattern, reader in _FAMILIES if re.match(pattern, start, re.IGNORECASE)), plain.read)
