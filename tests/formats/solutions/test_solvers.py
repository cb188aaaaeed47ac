"""Files as solvers wrote them. Each is named MODEL.WRITER, and stands beside its model."""

from functools import cache
from pathlib import Path

import pytest
from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.models import parse_model, read_model
from exactlp.formats.solutions import parse_solution, read_solution
from exactlp.model.rational import parse_rational

DATA = Path(__file__).parents[2] / "data" / "solutions"
OPTIMA = {  # the point, and the basis
    "bakery": ("41/7 27/7 7/2 0 -17/14", "11201 2001"),
    "ranges": ("8/3 10/3 10/3 4 10/3 4 8/3 10/3 4 0 1000/7", "11111111231 0202020212"),
    "long": ("5/4 1/4 0", "110 00"),
    "unnamed": ("5/4 1/4", "11 100"),
    "spaces": ("5/2 3", "21 01"),
    "mip": ("2 1/7", None),
}
OPEN_ENDED = ("bakery.lp_solve.txt", "bakery.ortools.txt")  # all after the values is optional
NAMELESS = ("bakery.glpsol-w.sol", "bakery.copt.json", "bakery.ortools.json", "bakery.ortools.txt")


def files(*models):
    names = (path.name for model in models for path in DATA.glob(f"{model}.*") if path.suffix not in (".lp", ".mps"))
    return sorted(names)


@cache
def model_of(name):
    lp = DATA / f"{name.split('.')[0]}.lp"
    return read_model(lp if lp.exists() else lp.with_suffix(".mps"), relax=True)


def read(name, old="", new=""):
    text = (DATA / name).read_text()
    assert old in text
    return parse_solution(text.replace(old, new), model_of(name), name)


@pytest.mark.parametrize("name", [name for name in files(*OPTIMA) if "interior" not in name])
def test_each_file_gives_the_optimum_within_its_rounding(name):
    point, basis = OPTIMA[name.split(".")[0]]
    point, solution, model = list(map(parse_rational, point.split())), read(name), model_of(name)
    assert solution.status in ("optimal", None)
    assert (solution.point is None) == name.endswith(".bas")
    if solution.point is not None:
        for true, value, rounding in zip(point, solution.point, solution.rounding, strict=True):
            assert abs(true - value) <= rounding + fmpq(1, 10**13) and rounding <= fmpq(1, 2000)
    if solution.objective is not None:
        assert abs(solution.objective - model.midpoint_cost(point)) <= solution.objective_rounding + fmpq(1, 10**12)
    if solution.basis is not None and name != "ranges.gurobi.bas":
        assert solution.basis == list(map(int, basis.replace(" ", "")))


def test_which_files_hold_a_basis():
    writers = [name.removeprefix("bakery.") for name in files("bakery") if read(name).basis and name[-4:] != ".bas"]
    assert " ".join(writers) == (
        "copt.json cplex.sol glpsol-o.txt glpsol-w.sol highs-pretty.sol highs-raw.sol xpress.asc xpress.prt"
    )


@pytest.mark.parametrize("name", [name for name in files("bakery") if not name.endswith(".bas")])
def test_duals_are_the_rates_of_the_optimal_value(name):
    solution = read(name)
    silent = name.split(".")[1] in ("cbc", "clp", "gurobi", "scip") or name == "bakery.copt.sol"
    assert (solution.duals is None) == silent and solution.disagreement is solution.doubt is None
    for true, dual, rounding in zip(
        ("33/28", "-27/28", "1/2", "0"), solution.duals or (), solution.dual_rounding or ()
    ):
        assert abs(parse_rational(true) - dual) <= rounding + fmpq(1, 10**13)


def test_rays():
    assert read("unbounded.soplex.sol").ray == [0, 1]
    assert read("infeasible.soplex.sol").multipliers == [fmpq(1, 2), fmpq(-1, 2)]
    fixed = parse_model("Minimize\n - y\nSubject To\n y + 0 x >= 1\nBounds\n x = 2\nEnd", "m.lp")
    assert parse_solution((DATA / "unbounded.soplex.sol").read_text(), fixed).ray == [1, 0]
    turned = "Dual ray (name, value):\nlow -1/2\nhigh 1/2\nAll other entries are zero.\n"
    assert parse_solution(turned, model_of("infeasible")).multipliers == [fmpq(1, 2), fmpq(-1, 2)]


def test_gurobi_leaves_the_side_of_a_ranged_row_open():
    gurobi, true = read("ranges.gurobi.bas"), read("ranges.cbc.bas").basis
    assert gurobi.unsure_sides == tuple(range(8))
    differing = [k - 11 for k in range(21) if gurobi.basis[k] != true[k]]
    assert [model_of("ranges").rows[i].name for i in differing] == ["Gplo", "Gpup"]


@pytest.mark.parametrize("name", ["long.glpsol-interior-o.txt", "long.glpsol-interior-w.sol"])
def test_interior_points_have_no_basis(name):
    solution = read(name)
    assert (solution.status, solution.basis) == ("optimal", None) and abs(solution.point[0] * 4 - 5) < fmpq(1, 10**8)


@pytest.mark.parametrize("name", files("infeasible", "unbounded"))
def test_claims_that_there_is_no_optimum(name):
    silent = name.endswith(("glpsol-o.txt", "glpsol-w.sol", "scip.sol"))  # GLPK after presolve, and SCIP's library
    solution = read(name)
    either = name in ("infeasible.glpsol-interior-w.sol", "unbounded.cbc.sol", "unbounded.soplex.sol")
    assert solution.status == ("unknown" if silent else "infeasible-or-unbounded" if either else name.split(".")[0])
    assert solution.objective is None


def test_trailing_zeros_count_as_printed():
    assert read("bakery.highs-pretty.sol").rounding[2:4] == [fmpq(5, 10**6), 0]
    assert read("bakery.clp.sol").objective_rounding == fmpq(5, 10**7)
    assert read("bakery.cbc.sol").objective_rounding == fmpq(5, 10**9)


@pytest.mark.parametrize(
    "text",
    [
        "HiGHS v1\nValid\n# Columns 5\n1 1 2 0 1 \n# Rows 4\n2 0 2 1 \n",
        "HiGHS Version 1\n5 4\n1 1 2 4 1\n4 0 2 1\n",
        "s bas 5 5 f f 89.3214286\ni 1 b 76.8214286 0\ni 2 u 40 0\ni 3 l -2 0\ni 4 s 16 0\ni 5 b 9.7142857 0\n"
        "j 1 b 5.8571429 0\nj 2 b 3.8571429 0\nj 3 u 3.5 0\nj 4 l 0 0\nj 5 b -1.2142857 0\ne o f\n",
    ],
)
def test_older_bases(text):
    assert parse_solution(text, model_of("bakery")).basis == read("bakery.highs.bas").basis


def test_the_objective_may_stand_among_the_rows():
    old, new = "i 2 l 3 0.35\n", "i 2 b 3.25 0\ni 3 l 3 0.35\n"
    text = (DATA / "long.glpsol-w.sol").read_text().replace(old, new).replace("bas 2", "bas 3")
    assert parse_solution(text, model_of("long")).basis == [1, 1, 0, 0, 0]


def test_names_with_spaces_in_fixed_columns():
    text = "NAME          SPACES\n UL BIN A\n XL BIN B     MIX 1\nENDATA\n"
    assert parse_solution(text, model_of("spaces")).basis == [2, 1, 0, 1]


@pytest.mark.parametrize(
    ("name", "old", "new", "status"),
    [
        ("bakery.scip.sol", "objective", "solution status: optimal solution found\nobjective", "optimal"),
        ("bakery.scip.sol", "objective", "solution status: time limit reached\nobjective", "feasible"),
        ("infeasible.scip.sol", "no", "solution status: infeasible or unbounded\nno", "infeasible-or-unbounded"),
        ("bakery.highs-raw.sol", "Optimal", "Time limit reached", "feasible"),
        ("bakery.cbc.sol", "Optimal", "Stopped on iterations", "unknown"),
        ("bakery.clp.sol", "Optimal - objective", "optimal\nObjective", "optimal"),
        ("bakery.cplex.sol", 'solutionStatusValue="1"', 'solutionStatusValue="11"', "feasible"),
    ],
)
def test_other_statuses(name, old, new, status):
    assert read(name, old, new).status == status


@pytest.mark.parametrize("name", [name for name in files("bakery") if name != "bakery.xpress.bas"])  # known by padding
def test_layout_does_not_matter(name):
    text = "\n\n" + "\n\n".join("\t".join(line.split()) for line in (DATA / name).read_text().splitlines())
    assert parse_solution(text, model_of(name)) == read(name)


@pytest.mark.parametrize(
    "name",
    [
        name
        for name in files("bakery")
        if name.split(".")[1][:3] not in ("cbc", "clp", "sci", "sop") and name not in OPEN_ENDED
    ],
)
def test_a_file_cut_at_any_line_is_refused(name):
    lines = (DATA / name).read_text().splitlines()
    for count in range(len(lines) - (name == "bakery.gurobi.sol")):  # whose last line is Gurobi's own column
        with pytest.raises(InputError):
            parse_solution("\n".join(lines[:count]), model_of(name))


@pytest.mark.parametrize("name", OPEN_ENDED)
def test_a_file_cut_among_its_values_is_refused(name):
    lines = (DATA / name).read_text().splitlines()
    first = next(k for k, line in enumerate(lines) if "5.857" in line)
    for count in range(first, first + 5):
        with pytest.raises(InputError):
            parse_solution("\n".join(lines[:count]), model_of(name))


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("\nThis problem is infeasible\n", "infeasible"),
        ("This problem is unbounded", "unbounded"),
        ("Value of objective function: 1e30\nActual values of the variables:\nbread 1e+30\n", "unbounded"),
        ("Suboptimal solution\n\nValue of objective function: 80\n", "feasible"),
        ("status: MPSOLVER_INFEASIBLE\n", "infeasible-or-unbounded"),
        ("status: MPSOLVER_UNBOUNDED\n", "infeasible-or-unbounded"),
        ('{"status": "MPSOLVER_ABNORMAL"}', "unknown"),
    ],
)
def test_answers_that_are_only_a_status(text, status):
    solution = parse_solution(text, model_of("bakery"))
    assert (solution.status, solution.point) == (status, None)


@pytest.mark.parametrize("name", files("bakery"))
def test_a_file_for_another_model_is_refused(name):
    with pytest.raises(InputError):
        read_solution(DATA / name, model_of("long"))


@pytest.mark.parametrize("name", [name for name in files("bakery") if name not in NAMELESS])
def test_names_are_checked(name):
    with pytest.raises(InputError, match="did you mean 'bagel'"):
        read(name, "bagel", "bagle")
    with pytest.raises(InputError, match="'bread' is given twice"):
        read(name, "bagel", "bread")


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("bakery.highs.bas", "scone 0", "scone 1", "5 basic entries"),
        ("bakery.highs.bas", "scone 0", "scone 7", "not a basis status"),
        ("bakery.cplex.bas", "Cols 5", "Cols 6", "6 variables"),
        ("bakery.cbc.bas", "ENDATA", "", "cut short"),
        ("bakery.cbc.bas", "UL torte", "BS torte", "superbasic"),
        ("bakery.cbc.sol", "      4 hire          -1.2142857                      -0\n", "", "cut short"),
        ("bakery.cbc.sol", "-1.2142857                      -0\n", "-1.21", "cut short"),
        ("bakery.soplex.sol", "has 4", "has 5", "counts 5 entries"),
        ("bakery.xpress.slx", "ENDATA", "NAME again\nENDATA", "several solutions"),
        ("bakery.scip.sol", "571 \t(obj:-0.5)\n", "", "cut short"),
    ],
)
def test_refusals(name, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(name, old, new)


def test_afiro_from_every_solver(cases):
    model = read_model(cases / "solutions" / "afiro.mps")
    paths = [path for path in (cases / "solutions").glob("afiro.*") if path.suffix != ".mps"]
    assert paths
    for path in paths:
        solution = read_solution(path, model)
        if solution.point is None:
            assert solution.basis.count(1) == 27
        else:
            allowed = sum(abs(v.cost.lo) * r for v, r in zip(model.variables, solution.rounding)) + fmpq(1, 10**11)
            assert abs(model.midpoint_cost(solution.point) + fmpq(406659, 875)) <= allowed
