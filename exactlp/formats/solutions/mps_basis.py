"""Basis files in MPS format, as Clp, Cbc, COPT, CPLEX, Gurobi, lp_solve, SoPlex and Xpress write them.

Rows start basic and columns at their lower bound. `XL x r` and `XU x r` make x basic and r nonbasic; `UL x` and
`LL x` put x at a bound. Solvers disagree on XL and XU for a row with one side, but there the side is known. For a
ranged row most name the side of its activity. Xpress and COPT name that of its slack, which is the opposite.
lp_solve's XL is the right-hand side, and the model does not keep which side that is. Gurobi has a range column instead.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from exactlp.formats.added_columns import added_indices, ranged_row
from exactlp.formats.numerals import is_numeral
from exactlp.formats.solutions import coin, copt, cplex, gurobi, lp_solve, xpress
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.halves import joined_rows
from exactlp.formats.solutions.listing import Entry, SolverListing
from exactlp.formats.solutions.reading import Line, Reading, lines_of
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, TRIED_SIDES, Solution
from exactlp.model.rational import excerpt

_GUROBI = re.compile(r" ([0-9]{1,9}) Variables ([0-9]{1,9}) Constraints$", re.IGNORECASE)
_CPLEX = re.compile(r" Rows ([0-9]{1,9}) Cols ([0-9]{1,9})$", re.IGNORECASE)
_LP_SOLVE = re.compile(r" Rows ([0-9]{1,9}) Cols ([0-9]{1,9}) Iters [0-9]+$", re.IGNORECASE)
_XPRESS = re.compile(r"^NAME {10}(?=.{64}$).* $|^NAME +noname *$|^\* Names escaped", re.MULTILINE)  # it pads the name
_SIDES = {"XL": AT_LOWER, "XU": AT_UPPER, "LL": AT_LOWER, "UL": AT_UPPER, "BS": AT_LOWER, "SB": AT_LOWER}


def _listing(header: Line, text: str, reading: Reading) -> SolverListing:
    """An empty basis of whoever wrote the file. The sizes that the header states must be the model's."""
    model, title = reading.model, " ".join(header.text.split())
    if match := _GUROBI.search(title):
        listing, n, m = SolverListing("Gurobi basis", gurobi.HABITS), int(match[1]), int(match[2])
        most = reading.n + sum(1 for row in model.rows if row.lower and row.upper)
    elif match := _CPLEX.search(title):
        listing, n, m = SolverListing("CPLEX basis", cplex.HABITS), int(match[2]), int(match[1])
        most = reading.n
    elif match := _LP_SOLVE.search(title):
        listing, n, m = SolverListing("lp_solve basis", lp_solve.HABITS), int(match[2]), int(match[1])
        most = n  # it does not write the variables that nothing uses
    elif title.upper() == "NAME COPTPROB":
        return SolverListing("COPT basis", copt.HABITS)
    else:
        return (
            SolverListing("Xpress basis", xpress.HABITS)
            if _XPRESS.search(text)
            else SolverListing("MPS basis", coin.HABITS)
        )
    if not reading.n <= n <= most:
        raise reading.other_size(n, "variables", header.number)
    if m not in (reading.m, len(joined_rows(model)), sum(1 for row in model.rows if row.lower or row.upper)):
        raise reading.other_size(m, "rows", header.number)
    return listing


def _fields(line: Line, reading: Reading) -> tuple[str, str, str | None]:
    """The indicator, the column and, after XL or XU, the row. Names with spaces go by the fixed columns."""
    words = line.text.split()
    kind = words[0].upper()
    names = 2 if kind.startswith("X") else 1
    if kind not in _SIDES or len(words) <= names:
        raise reading.unexpected(line, "XL or XU with a column and a row, or UL or LL with a column")
    fixed = [line.text[3:11].strip(), line.text[13:21].strip()][:names]
    spaced = any(" " in name for name in fixed) and fixed[0] in reading.variables
    chosen = fixed if spaced and (names == 1 or fixed[1] in reading.rows) else words[1:]
    return kind, chosen[0], chosen[1] if names == 2 else None


def _assemble_lp_solve(listing: SolverListing, reading: Reading) -> Solution:
    for part, names in ((listing.columns, reading.model.variable_index), (listing.rows, reading.model.row_index)):
        counts = Counter(map(lp_solve.HABITS.key, names))
        for entry in part.entries:
            if counts[entry.name or ""] > 1:
                cause = f"lp_solve cuts names to 8 characters in a basis, and {excerpt(entry.name or '')} fits several"
                raise reading.error(f"{cause}: audit what it prints with -S4", entry.line)
    listing.unsure_sides = frozenset(entry.name or "" for entry in listing.rows.entries)
    solution = assemble(listing, reading)
    if len(solution.unsure_sides) <= TRIED_SIDES:
        return solution
    cause = "lp_solve's basis does not say at which side a ranged row stands: audit what it prints with -S4"
    return replace(solution, doubt=reading.error(cause, listing.rows.entries[0].line))


def _own_ranges(listing: SolverListing, reading: Reading) -> None:
    """A basis of COPT that names no range column is that of its own model, or else has them all at 0."""
    added = {reading.model.variables[j].name for j in added_indices(reading.model)}
    if added and added.isdisjoint(entry.name for entry in listing.columns.entries):
        raise reading.error(f"the basis does not name {excerpt(min(added))}")
    listing.unsure_sides = frozenset(filter(None, map(ranged_row, () if added else reading.model.origin.added)))


def read(text: str, reading: Reading) -> Solution:
    header, *lines = (line for line in lines_of(text) if not line.text.startswith("*"))
    listing = _listing(header, text, reading)
    listing.has_point, listing.is_basis = False, True
    if not lines or lines[-1].text.upper() != "ENDATA":
        raise reading.cut_short("ENDATA as its last line", (lines or [header])[-1].number)
    true = xpress.true_names(text)
    for line in lines[:-1]:
        kind, column, row = _fields(line, reading)
        listing.columns.entries.append(Entry(line.number, true(column), status=_SIDES[kind] if row is None else BASIC))
        if row is not None:
            side = AT_UPPER - _SIDES[kind] if listing.habits in (xpress.HABITS, copt.HABITS) else _SIDES[kind]
            listing.rows.entries.append(Entry(line.number, true(row), status=side))
        elif kind in ("BS", "SB"):  # by Clp and Xpress: neither basic nor at a bound, as only a free column at 0 may be
            j = reading.variables.get(true(column))
            variable = None if j is None else reading.model.variables[j]
            last = line.text.split()[-1]
            moved = last != column and is_numeral(last) and reading.number(last, line.number)
            if variable and (moved or (variable.lower, variable.upper) != (None, None)):
                cause = f"{excerpt(column)} is superbasic, so this is not the basis of a vertex"
                raise reading.error(cause, line.number)
    if listing.habits is lp_solve.HABITS:
        return _assemble_lp_solve(listing, reading)
    if listing.habits is copt.HABITS:
        _own_ranges(listing, reading)
    if listing.habits is gurobi.HABITS or any(
        reading.range_of(e.name or "") is not None for e in listing.columns.entries
    ):
        return gurobi.assemble_ranged(listing, reading)
    return assemble(listing, reading)
