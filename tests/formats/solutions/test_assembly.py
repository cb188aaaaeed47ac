"""Matching a solver's file to the model that the same solver wrote, and telling when they disagree."""

from fractions import Fraction
from pathlib import Path

import pytest

import exactlp
from exactlp.errors import InputError, InputWarning
from exactlp.formats.models import parse_model, read_model
from exactlp.formats.solutions import parse_solution, read_solution

DATA = Path(__file__).parents[2] / "data" / "solutions"
pytestmark = pytest.mark.filterwarnings("ignore::exactlp.errors.InputWarning")


def own(name):
    """A model and its answer, both from one solver."""
    return sorted((DATA / "own").glob(f"{name}.*"), key=lambda path: path.suffix not in (".lp", ".mps"))


@pytest.fixture
def changed(written):
    """A copy of a file with one thing in it replaced."""

    def change(path, old, new):
        assert old in path.read_text()
        return written(path.name, path.read_text().replace(old, new))

    return change


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("cplex_brackets", "31"),
        ("cplex_mixed_labels", "5"),
        ("cplex_negated_mps", "-307/14"),
        ("cplex_ranged", "16"),
        ("cplex_status_2", "infeasible"),
        ("cplex_unnamed", "109/7"),
        ("cplex_write_3", "109/7"),
        ("glpk_columns_moved", "24"),
        ("glpk_interior_no_solution", "unbounded"),
        ("gurobi_constant_sol", "1707/14"),
        ("gurobi_status_5", "infeasible"),
        ("highs_glpsol_pretty_interior", "109/7"),
        ("highs_glpsol_raw", "24"),
        ("highs_ranged", "16"),
        ("highs_ranging", "307/14"),
        ("highs_unused_column", "109/7"),
        ("python_mip", "109/7"),
        ("xpress_slx", "307/14"),
    ],
)
def test_own_answers_pass(name, answer):
    result = exactlp.audit(*own(name))
    assert result.verdict in ("exact", "within-tolerance")
    assert answer == (result.status if result.objective is None else str(result.objective))
    assert result.duals != "wrong" and (result.objective is None or result.basis in ("optimal", None))


def test_what_was_assumed_is_said():
    with pytest.warns(InputWarning, match="matched by its figures"):
        model, answer = own("glpk_columns_moved")
        assert read_solution(answer, read_model(model)).point == [7, 2, 3]
    with pytest.warns(InputWarning, match="opposite sign"):
        exactlp.audit(*own("cplex_negated_mps"))


def test_split_rows_are_filled_in():
    model, answer = own("highs_ranged")
    solution = read_solution(answer, read_model(model))
    assert (solution.duals, solution.basis) == ([0, 2, 0], [2, 1, 1, 2, 1])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("cplex_write_2", "write level 2"), ("cbc_integers_only", "continuous"), ("glpk_lost_sense", "--sense max")],
)
def test_files_that_lack_something(name, cause):
    with pytest.raises(InputError, match=cause) as caught:
        exactlp.audit(*own(name))
    assert caught.value.line is not None


def test_a_lost_sense_can_be_given(changed):
    assert exactlp.audit(*own("glpk_lost_sense"), sense="max").objective == Fraction(307, 14)
    model = changed(DATA / "bakery.mps", "OBJSENSE\n    MAX\n", "")
    for writer in ("clp.sol", "highs-raw.sol", "cplex.sol"):  # only their duals show it
        with pytest.raises(InputError, match="--sense max"):
            exactlp.audit(model, DATA / f"bakery.{writer}")
        assert exactlp.audit(model, DATA / f"bakery.{writer}", sense="min").verdict == "wrong"


WITH_ROWS = ["cbc-all.sol", "cplex.sol", "glpsol-o.txt", "glpsol-w.sol", "highs-raw.sol", "xpress.slx", "xpress.prt"]


@pytest.mark.parametrize("writer", WITH_ROWS)
def test_another_matrix_is_a_disagreement(writer, changed):
    model = changed(DATA / "bakery.mps", "oven                 4", "oven              4.01")
    with pytest.raises(InputError, match="files disagree.*row 'oven'") as caught:
        exactlp.audit(model, DATA / f"bakery.{writer}")
    assert caught.value.file.endswith(writer) and caught.value.line


@pytest.mark.parametrize(
    ("old", "new", "writer", "cause"),
    [
        ("-12.5", "12.5", "highs-raw.sol", "constant with the other sign"),
        ("profit               9", "profit              10", "gurobi.sol", "other costs"),
        ("profit               9", "profit              10", "scip.sol", "'torte' the cost 9"),
    ],
)
def test_another_objective_is_a_disagreement(old, new, writer, cause, changed):
    with pytest.raises(InputError, match=cause):
        exactlp.audit(changed(DATA / "bakery.mps", old, new), DATA / f"bakery.{writer}")


@pytest.mark.parametrize("writer", [*(w for w in WITH_ROWS if w not in ("cplex.sol", "xpress.slx")), "gurobi.sol"])
@pytest.mark.parametrize("side", ["39", "41"])
def test_a_consistent_answer_that_is_infeasible_or_not_optimal_is_wrong(writer, side, changed):
    model = changed(DATA / "bakery.mps", "oven                40", f"oven                {side}")
    assert exactlp.audit(model, DATA / f"bakery.{writer}").verdict == "wrong"


def test_coefficients_that_a_solver_ignores_are_its_fault(written):
    model = written("m.lp", "Maximize\n x\nSubject To\n r: 1e-10 x + y <= 0\nBounds\n x <= 1e9\nEnd\n")
    answer = written("m.sol", "Optimal - objective value 1e+09\n0 r 0 0\n0 x 1e+09 1\n1 y 0 0\n")
    assert exactlp.audit(model, answer).verdict == "wrong"


def test_a_point_of_an_older_model_is_still_a_point(changed):
    model = changed(DATA / "bakery.mps", "profit               9", "profit              10")
    assert exactlp.solve(model, basis=DATA / "bakery.highs-raw.sol").status == "optimal"
    assert read_solution(DATA / "bakery.glpsol-w.sol", read_model(model)).point[2] * 2 == 7


def test_values_without_names_are_never_guessed(changed):
    model, answer = own("glpk_columns_moved")
    with pytest.raises(InputError, match="another order"):
        read_solution(changed(answer, "i 1 l 12", "i 1 l 13"), read_model(model))


def test_a_column_that_the_model_lacks_cannot_make_an_answer_wrong(written):
    answer = written("m.sol", "Optimal - objective value 2\n0 x 2 0\n1 extra 3 0\n")
    assert exactlp.audit(written("m.lp", "Minimize\n x\nSubject To\n x >= 2\nEnd\n"), answer).verdict == "exact"
    with pytest.raises(InputError, match="no variable 'extra'"):
        exactlp.audit(written("m.lp", "Minimize\n x\nSubject To\n x >= 5\nEnd\n"), answer)


def test_python_mip_is_matched_by_costs_only_where_they_tell():
    answer = "Feasible solution - objective 0.0\n0 ship[2] 4.0 3.0\n"
    model = parse_model("Minimize\n 5 x0 + 3 x1\nSubject To\n x0 + x1 >= 4\nEnd", "m.lp")
    assert parse_solution(answer, model).point == [0, 4]
    with pytest.raises(InputError, match="which is which"):
        parse_solution(answer, parse_model("Minimize\n 3 x0 + 3 x1\nSubject To\n x0 + x1 >= 4\nEnd", "m.lp"))


def test_stale_activities_of_cbc_neither_spoil_a_right_answer_nor_prove_a_wrong_one(written):
    model = own("cbc_integers_only")[0]
    text = "Optimal - objective value {}\n0 load 99 0\n1 cap 0 0\n0 vans {} 0\n1 hired 0 0\n"
    assert exactlp.audit(model, written("right.sol", text.format(40, 4))).verdict == "feasible"
    with pytest.raises(InputError, match="files disagree"):
        exactlp.audit(model, written("short.sol", text.format(30, 3)))


def test_a_mip_start_is_no_solution():
    with pytest.raises(InputError, match="continuous"):
        parse_solution("# MIP start\nvans 3\n", read_model(own("cbc_integers_only")[0], integers=True))


def test_a_constant_that_the_model_file_lost_is_passed_over_unless_the_answer_is_wrong(written):
    model = written("m.lp", "\\Problem name: m\n\nMinimize\ncost: x\nSubject To\nr:  x >= 2\nEnd\n")  # as Cbc writes
    answer = "Optimal - objective value {}\n0 x {} 0\n"
    with pytest.warns(InputWarning, match="writes no constant"):
        assert exactlp.audit(model, written("right.sol", answer.format(102, 2))).verdict == "exact"
    with pytest.raises(InputError, match="files disagree"):
        exactlp.audit(model, written("other.sol", answer.format(103, 3)))
    assert exactlp.audit(model, written("wrong.sol", answer.format(3, 3))).verdict == "wrong"


def test_a_guessed_side_without_a_dual_does_not_make_a_basis_wrong(written):
    model = written("m.lp", "Minimize\n 0 x\nSubject To\n r: 6 <= x <= 15\nBounds\n x <= 7\nEnd\n")
    assert exactlp.audit(model, written("m.bas", "NAME Rows 1 Cols 1 Iters 1\n XU x r\nENDATA\n")).basis == "optimal"


def test_the_true_names_beside_a_model_in_which_or_tools_respelt_them():
    model = parse_model(
        "\\ Generated by MPModelProtoExporter\nMinimize\n +1 z_1 +1 _2x +1 a_b\nSubject to\nEnd", "m.lp"
    )
    assert parse_solution("=obj= 6\nz 1 3\n2x 2\nunused 7\na-b 1\n", model).point == [3, 2, 1]


def test_a_solver_may_pass_over_a_variable_that_only_the_bounds_name(written):
    model = written("m.lp", "Minimize\n x\nSubject To\n r: x >= 2\nBounds\n 1 <= idle <= 3\nEnd\n")
    answer = (
        '<CPLEXSolution><header objectiveValue="2" solutionStatusValue="1"/>'
        '<constraint name="r" index="0" status="LL" slack="0" dual="1"/>'
        '<variable name="x" index="0" status="BS" value="2" reducedCost="0"/></CPLEXSolution>'
    )
    with pytest.warns(InputWarning, match="'idle' is in no row"):
        assert exactlp.audit(model, written("a.sol", answer)).verdict == "exact"
