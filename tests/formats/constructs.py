"""The constructs on which readers of LP and MPS files disagree, and what each solver makes of them.

A reading is one of the facts of `readers.Held`, or with `not` its absence. A solver that an entry does not name has
the usual reading, which is also exactlp's without a dialect.
"""

from typing import NamedTuple


class Construct(NamedTuple):
    text: str
    usual: str
    others: dict[str, str] = {}  # another reading -> the solvers that have it
    declined: str = ""  # the solvers whose reading exactlp does not offer: it warns, or refuses as without a dialect
    unread: str = ""  # the solvers that refuse the file, or make nonsense of it
    plain: str = "warned"  # without a dialect: "warned", "refused", or "silent" where a person can mean only one thing

    @property
    def kind(self):
        return "lp" if self.text.startswith("Min") else "mps"


def lp(tail="", objective="x + 2 y", row="r: x + y <= 10"):
    """In `tail`, semicolons end the lines."""
    lines = "".join(f"{'' if line[0].isupper() else ' '}{line}\n" for line in tail.split("; ") if line)
    return f"Minimize\n obj: {objective}\nSubject To\n {row}\n s: x - y >= -4\n{lines}End\n"


def _cards(lines, typed=False):
    """Fixed MPS, which is free MPS too. A tilde is a blank field."""
    text = ""
    for line in filter(None, lines.split("; ")):
        f = [""] * (not typed) + [word.strip("~") for word in line.split()] + [""] * 5
        text += f" {f[0]:2} {f[1]:8}  {f[2]:8}  {f[3]:>12}   {f[4]:8}  {f[5]:>12}".rstrip() + "\n"
    return text


def mps(bounds="", head="", rows="", columns="", rhs="", ranges="", marked=False, kind="L"):
    marker = "    M         'MARKER'                 '{}'\n" * marked
    return "".join(
        [
            f"NAME          t\n{head}ROWS\n{_cards(f'N obj; {kind} r; G s; {rows}', True)}",
            f"COLUMNS\n{_cards('y obj 2 r 1; y s -1')}",
            marker.format("INTORG") + _cards("x obj 1 r 1; x s 1") + marker.format("INTEND") + _cards(columns),
            f"RHS\n{_cards(f'RHS r 10 s -4; {rhs}')}",
            f"RANGES\n{_cards(ranges)}" * bool(ranges),
            f"BOUNDS\n{_cards(bounds, True)}" * bool(bounds),
            "ENDATA\n",
        ]
    )


MIN, MAX = "min +1 x +2 y", "min -1 x -2 y"
FROM_1E20 = "cplex gurobi xpress highs scip"
MERGERS = "gurobi highs ortools lp_solve"
STRICT = "cplex glpk coin"
C = Construct

LP = {
    "a constant in the objective": C(
        lp(objective="x + 2 y + 7"), f"{MIN} +7", declined="gurobi", unread="glpk coin", plain="silent"
    ),
    "a constant first in the objective": C(
        lp(objective="7 + x + 2 y"),
        f"{MIN} +7",
        declined="gurobi",
        unread="copt cplex scip glpk coin",
        plain="silent",
    ),
    "a constant on the left": C(
        lp(row="r: x + y + 3 <= 10"),
        "+1 x +1 y <= 7",
        {"+1 3 +1 x +1 y <= 10": "gurobi copt"},
        declined="xpress highs coin",
        unread="cplex scip glpk",
    ),
    "no blank after a coefficient": C(
        lp(objective="x + 2y"), MIN, {"min +1 2y +1 x": "gurobi copt"}, unread="coin", plain="silent"
    ),
    "no blank around a sign": C(
        lp(row="r: x-y <= 10"), "+1 x -1 y <= 10", {"+1 x-y <= 10": "gurobi copt"}, unread="coin", plain="silent"
    ),
    "a variable twice in a row": C(
        lp(row="r: x + y + 2 x <= 10"), "+3 x +1 y <= 10", unread="glpk coin", plain="silent"
    ),
    "a row's name twice": C(lp(row="s: x + y <= 10"), "+1 x +1 y <= 10", unread="xpress glpk", plain="refused"),
    "a side of 1e20": C(lp(row="r: x + y <= 1e20"), "+1 x +1 y <= 1e+20", {"not +1 x +1 y <= 1e+20": FROM_1E20}),
    "a bound of 24 digits": C(lp(f"Bounds; x <= {10**23}"), "x in [0, 1e+23]", {"x in [0, inf]": FROM_1E20}),
    "a bound of 1e30": C(lp("Bounds; x <= 1e30"), "x in [0, inf]", {"x in [0, 1e+30]": "glpk"}, plain="silent"),
    "a negative upper bound": C(lp("Bounds; x <= -2"), "x in [0, -2]", unread="xpress"),
    "free after an upper bound": C(
        lp("Bounds; x <= 5; x free"), "x in [-inf, inf]", {"x in [-inf, 5]": "gurobi scip coin"}, plain="refused"
    ),
    "two upper bounds": C(lp("Bounds; x <= 5; x <= 7"), "x in [0, 7]"),
    "Integers without bounds": C(lp("Integers; x"), "integer x in [0, inf]", {"integer x in [0, 1]": "cplex xpress"}),
    "Int without bounds": C(
        lp("Int; x"), "integer x in [0, inf]", {"integer x in [0, 1]": "cplex xpress"}, unread="gurobi highs coin"
    ),
    "Integers with a lower bound": C(lp("Bounds; x >= 0; Integers; x"), "integer x in [0, inf]", plain="silent"),
    "Generals without bounds": C(lp("Generals; x"), "integer x in [0, inf]", plain="silent"),
    "Bounds after Integers": C(
        lp("Integers; x; Bounds; x >= 2"), "integer x in [2, inf]", {}, "cplex scip coin", "gurobi xpress copt glpk"
    ),
    "a binary with a greater bound": C(
        lp("Bounds; x <= 5; Binaries; x"), "integer x in [0, 1]", {"integer x in [0, 5]": "highs glpk"}
    ),
    "a binary with a negative bound": C(
        lp("Bounds; x >= -3; Binaries; x"), "integer x in [0, 1]", {"integer x in [-3, 1]": "highs glpk"}
    ),
    "a free binary": C(
        lp("Bounds; x free; Binaries; x"),
        "integer x in [0, 1]",
        {"integer x in [-inf, 1]": "highs", "integer x in [-inf, inf]": "glpk"},
    ),
    "a binary that cannot be 0 or 1": C(
        lp("Bounds; 2 <= x <= 5; Binaries; x"), "integer x in [2, 1]", {"integer x in [2, 5]": "highs glpk"}, "xpress"
    ),
    "a fixed binary": C(lp("Bounds; x >= 1; Binaries; x"), "integer x in [1, 1]", unread="coin", plain="silent"),
    "Generals after Binaries": C(lp("Binaries; x; Generals; x"), "integer x in [0, 1]", declined="copt"),
    "Bins": C(lp("Generals; y; Bins; x"), "", declined="cplex xpress", unread="all", plain="refused"),
    "a scenario": C(lp("Bounds; x <= 8; Scenario 0; Bounds; x <= 1"), "", {}, "gurobi xpress", "all", "refused"),
    "bounds after End": C(lp("End; Bounds; x <= 5"), "", {}, "cplex xpress copt scip coin", "all", "refused"),
}

MPS = {
    "OBJSENSE": C(mps(head="OBJSENSE\n    MAX\n"), MAX, declined="coin", unread="glpk", plain="silent"),
    "OBJSENSE on one line": C(mps(head="OBJSENSE MAX\n"), MAX, {}, "cplex lp_solve coin", "glpk", "silent"),
    "PuLP's comment on the sense": C(mps(head="*SENSE:Maximize\n"), MAX, declined="all"),
    "OBJNAME": C(
        mps(head="OBJNAME\n    two\n", rows="N two", columns="x two 5"),
        "min +5 x",
        declined="gurobi highs",
        unread="xpress glpk coin ortools",
    ),
    "a second N row": C(mps(rows="N two", columns="x two 5", rhs="RHS two 7"), MIN, plain="silent"),
    "a right-hand side of the objective": C(
        mps(rhs="RHS obj 7"), f"{MIN} -7", {f"{MIN} +7": "glpk lp_solve"}, plain="silent"
    ),
    "a column named $": C(mps(columns="$ obj 3"), "min +3 $ +1 x +2 y"),
    "a column named *": C(mps(columns="* obj 3"), "min +3 * +1 x +2 y"),
    "a comment after $": C(mps(columns="z obj 3 $note"), f"{MIN} +3 z", unread="coin ortools lp_solve", plain="silent"),
    "an exponent with D": C(
        mps(columns="z obj 1D1"), f"{MIN} +10 z", {}, "gurobi scip", "copt glpk coin ortools lp_solve", "silent"
    ),
    "a column in two places": C(
        mps(rows="L t", columns="y t 1"), "+1 y <= 0", {}, "xpress", "copt highs scip glpk coin lp_solve"
    ),
    "an entry twice": C(mps(columns="x r 3"), "", declined="all", plain="refused"),
    "a right-hand side twice": C(mps(rhs="RHS r 12"), "", declined="all", plain="refused"),
    "an unknown row": C(mps(columns="z t 1"), "", declined="all", plain="refused"),
    "two RHS sets": C(
        mps(rows="L t", columns="x t 3", rhs="B t 5"), "+3 x <= 0", {"+3 x <= 5": f"{MERGERS} copt"}, unread="glpk"
    ),
    "a blank RHS set after a named one": C(
        mps(rows="L t", columns="x t 3", rhs="~ t 5"), "+3 x <= 5", declined="xpress scip coin", unread="cplex"
    ),
    "two RANGES sets": C(
        mps(ranges="R r 3; Q s 5"), "not +1 x -1 y <= 1", {"+1 x -1 y <= 1": f"{MERGERS} copt"}, unread="glpk"
    ),
    "two BOUNDS sets": C(mps("UP B x 5; UP C y 6"), "y in [0, inf]", {"y in [0, 6]": MERGERS}, unread="glpk"),
    "a negative range of an equation": C(mps(kind="E", ranges="R r -3"), "+1 x +1 y >= 7", plain="silent"),
    "a negative range of an inequality": C(mps(kind="G", ranges="R r -3"), "+1 x +1 y <= 13", plain="silent"),
    "a range of the objective": C(mps(ranges="R obj 3"), MIN, declined="ortools", unread="copt coin"),
    "a bound of 1e20": C(mps("UP B x 1e20"), "x in [0, 1e+20]", {"x in [0, inf]": FROM_1E20}),
    "a bound of 1e30": C(mps("UP B x 1e30"), "x in [0, inf]", {"x in [0, 1e+30]": "glpk ortools"}, plain="silent"),
    "a bound of 2e30": C(mps("UP B x 2e30"), "x in [0, 2e+30]", {"x in [0, inf]": f"{FROM_1E20} copt coin lp_solve"}),
    "a negative UP": C(
        mps("UP B x -2"),
        "x in [-inf, -2]",
        {"x in [0, -2]": "highs scip glpk ortools lp_solve"},
        "cplex coin",
        "xpress",
    ),
    "a negative UI": C(
        mps("UI B x -2"),
        "integer x in [-inf, -2]",
        {"integer x in [0, -2]": "highs scip glpk coin ortools lp_solve"},
        declined="cplex",
        unread="xpress",
    ),
    "MI alone": C(mps("MI B x"), "x in [-inf, inf]", plain="silent"),
    "FR after UP": C(mps("UP B x 5; FR B x"), "x in [-inf, inf]", {}, "gurobi copt highs", STRICT),
    "UP after FX": C(mps("FX B x 3; UP B x 7"), "x in [3, 7]", {}, "gurobi copt highs", STRICT),
    "UP after BV": C(mps("BV B x; UP B x 5"), "integer x in [0, 5]", {}, "gurobi copt highs xpress scip", STRICT),
    "UP twice": C(mps("UP B x 5; UP B x 7"), "", declined="all", plain="refused"),
    "a marked integer": C(mps(marked=True), "integer x in [0, 1]", {"integer x in [0, inf]": "lp_solve"}),
    "a marked integer with LO": C(
        mps("LO B x 0", marked=True), "integer x in [0, inf]", {"integer x in [0, 1]": "glpk"}
    ),
    "a marked integer with MI": C(
        mps("MI B x", marked=True), "integer x in [-inf, inf]", {"integer x in [-inf, 1]": "glpk"}
    ),
    "a marked integer with LI": C(mps("LI B x 2", marked=True), "integer x in [2, inf]", plain="silent"),
    "a marked integer with PL": C(mps("PL B x", marked=True), "integer x in [0, inf]", plain="silent"),
}

CONSTRUCTS = {f"{construct.kind}: {name}": construct for table in (LP, MPS) for name, construct in table.items()}
