import numpy as np
import pytest

import exactlp
from exactlp.adapters.libraries import LINOPY

linopy = pytest.importorskip("linopy")
pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")

SITES, YEARS = pd.Index(["north", "south"], name="site"), pd.Index([2030, 2040], name="year")


def plan(**options):
    model = linopy.Model()
    built = pd.DataFrame([[True, True], [False, True]], SITES, YEARS)
    flow = model.add_variables(0, pd.DataFrame([[5, 6], [7, np.inf]], SITES, YEARS), name="flow", mask=built)
    spare = model.add_variables(lower=1, name="spare")
    model.add_constraints(flow.sum("site") >= pd.Series([3, 8.1], YEARS), name="demand", **options)
    model.add_constraints(flow.loc["north", 2040] + spare <= np.inf, name="loose")
    model.add_objective((flow * pd.Series([1, 2], SITES)).sum() + 0.1 * spare + 0.2 * spare)
    return model


@pytest.mark.parametrize("options", [{}, {"freeze": True}, {"scaling": 0.3}])
def test_names_masks_and_repeated_terms(options):
    model = plan(**options)
    names = ["flow[north,2030]", "flow[north,2040]", "flow[south,2040]", "spare"]
    expected = exactlp.Problem(
        [1, 1, 2, "0.3"], bounds=[(0, 5), (0, 6), (0, None), (1, None)], variables=names
    )._model.variables
    before = LINOPY.model(model)
    assert before.variables == expected
    assert [(row.name, list(row.terms), str(row.lower.lo)) for row in before.rows] == [
        ("demand[2030]", [0], "3"),
        ("demand[2040]", [1, 2], "81/10"),
    ]
    with pytest.raises(exactlp.InputError, match="solve it first"):
        exactlp.audit(model)
    model.solve("highs", output_flag=False)
    report = exactlp.audit(model).to_dict()
    assert LINOPY.model(model) == before and {report["verdict"], report["duals"]} <= {"exact", "within-tolerance"}


def test_an_answer_that_the_model_has_outgrown():
    model = plan()
    model.solve("highs", output_flag=False)
    model.add_objective(-1 * model.variables["flow"].loc["north"].sum(), overwrite=True)
    assert exactlp.audit(model).verdict == "wrong"
    model.add_constraints(model.add_variables(name="late") >= 1)
    with pytest.raises(exactlp.InputError, match="'late' has no value"):
        exactlp.audit(model)


def test_a_row_without_variables_is_left_out_aloud():
    model = plan()
    model.add_constraints(0 * model.variables["spare"] >= 2, name="hopeless")
    with pytest.warns(exactlp.InputWarning, match="hopeless has no variables"):
        assert len(LINOPY.model(model).rows) == 2
    assert model.solve("highs", output_flag=False) == ("ok", "optimal")


@pytest.mark.parametrize("part", ["quadratic", "semi-continuous", "SOS", "indicator"])
def test_other_parts_are_refused_by_name(part):
    model = linopy.Model()
    x = model.add_variables(1, 4, coords=[YEARS], name="x", semi_continuous=part == "semi-continuous")
    model.add_objective((x * x if part == "quadratic" else 1 * x).sum())
    if part == "SOS":
        model.add_sos_constraints(x, 1, "year")
    if part == "indicator":
        model.add_indicator_constraints(model.add_variables(binary=True), 1, x.sum() <= 3)
    with pytest.raises(exactlp.InputError, match=part):
        exactlp.solve(model, relax=True)


def test_a_pypsa_network():
    network = pytest.importorskip("pypsa").Network()
    network.set_snapshots(pd.date_range("2030-01-01", periods=2, freq="h"))
    network.add("Bus", "town")
    network.add("Load", "homes", bus="town", p_set=[30, 70])
    network.add("Generator", ["wind", "gas"], bus="town", p_nom=50, marginal_cost=[0.1, 9])
    result = exactlp.solve(network)
    assert result.objective == 188 and result.point["Generator-p[2030-01-01 01:00:00,gas]"] == 20
    with pytest.raises(exactlp.InputError, match="solve it first"):
        exactlp.audit(network)
    network.optimize()
    report = exactlp.audit(network).to_dict()
    assert {report["verdict"], report["duals"]} <= {"exact", "within-tolerance"}
