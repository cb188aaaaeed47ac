import numpy as np
import pytest
import scipy.sparse

from exactlp.api.builders import diet, transportation
from exactlp.api.problem import Problem, read
from exactlp.errors import InputError

ROUTES = {
    "costs": [[1, (2, 3)], [None, 0]],
    "supplies": [5, 6],
    "demands": [4, "[6, 8]"],
    "sources": ["Brno", "_old"],
    "destinations": ["Linz", "supply"],
}
MENU = {"contents": [[0.1, 0], [3, 4]], "prices": [1, 2], "requirements": [(5, 6), 7]}


@pytest.fixture
def routes_table(tmp_path):
    path = tmp_path / "routes.csv"
    path.write_text('from,Linz,Graz,supply\nBrno,1,"[2, 3]",5\nPraha,,0?,6\ndemand,4,7,\n')
    return path


def test_the_papers_second_example(cases):
    costs = np.array([[20, 30, 10], [10, 20, 50], [40, 10, 20]])
    problem = transportation(
        costs, [100, 160, 250], [150, 210, 150], uncertain_edges=np.array([(1, 1), (1, 2), (2, 0)])
    )
    assert problem.widen(cost="10%", rhs="10%") == read(cases / "paper" / "example2.lp")


@pytest.mark.parametrize("edge", [(1, 1), ("_old", "supply"), (1, "supply")])
def test_edges_by_index_or_by_name(edge):
    assert transportation(**ROUTES, uncertain_edges=[edge]) == Problem(
        [1, (2, 3), 0],
        [[1, 1, 0], [0, 0, (0, 1)], [1, 0, 0], [0, 1, (0, 1)]],
        [5, 6, 4, (6, 8)],
        variables=["Brno_Linz", "Brno_supply", "_old_supply"],
        rows=["supply_Brno", "supply__old", "demand_Linz", "demand_supply"],
    )


def test_a_table_takes_more_uncertain_edges(routes_table):
    names = {"sources": ["Brno", "Praha"], "destinations": ["Linz", "Graz"]}
    expected = transportation(ROUTES["costs"], [5, 6], [4, 7], uncertain_edges=[(0, 1), (1, 1)], **names)
    assert transportation(routes_table, uncertain_edges=[("Brno", "Graz")]) == expected
    assert transportation(str(routes_table)) != expected
    with pytest.raises(InputError, match="supplies are read from the table"):
        transportation(routes_table, [5, 6])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"uncertain_edges": [("Brmo", "Linz")]}, "no source named 'Brmo'; did you mean 'Brno'"),
        ({"uncertain_edges": [(0, 2)]}, "index from 0 to 1"),
        ({"uncertain_edges": [(-1, 0)]}, "index from 0 to 1"),
        ({"uncertain_edges": [(1, 0)]}, "does not exist"),
        ({"uncertain_edges": [(0, 0, 0)]}, "a pair"),
        ({"uncertain_edges": (0, 0)}, r"uncertain_edges\[0\]"),
        ({"demands": None}, "demands are missing"),
        ({"demands": [1, "x"]}, r"demands\[1\]"),
        ({"costs": [[1, 2], [3]]}, "one entry for each destination"),
        ({"costs": [[1, 2], [3, np.nan]]}, r"costs\[1\]\[1\]: NaN"),
        ({"costs": scipy.sparse.eye(2)}, "sparse"),
        ({"sources": "ab"}, "sources: a list"),
    ],
)
def test_bad_transportation_data(changes, message):
    with pytest.raises(InputError, match=message):
        transportation(**ROUTES | changes)


def test_diet_from_arrays():
    names = {"variables": ["food1", "food2"], "rows": ["nutrient1", "nutrient2"]}
    assert diet(**MENU) == Problem([1, 2], [[0.1, 3], [0, 4]], [(5, 6), 7], **names)
    assert diet(**MENU | {"contents": scipy.sparse.csr_array(MENU["contents"])}) == diet(**MENU)
    assert "4 food2 >= 7" in str(diet(**MENU, at_least=True))


@pytest.mark.parametrize("at_least", [False, True])
def test_diet_from_a_table(tmp_path, at_least):
    path = tmp_path / "menu.csv"
    path.write_text('food,price,iron,zinc\nrice,1,0.1,\nbeans,2,3,4\nrequirement,,"[5, 6]",7\n')
    expected = diet(**MENU, foods=["rice", "beans"], nutrients=["iron", "zinc"], at_least=at_least)
    assert diet(path, at_least=at_least) == expected
    with pytest.raises(InputError, match="foods are read from the table"):
        diet(path, foods=["a", "b"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"prices": None}, "prices are missing"),
        ({"prices": [1]}, "one entry for each food"),
        ({"requirements": [1]}, r"contents\[0\] has length 2, and needs length 1"),
    ],
)
def test_bad_diet_data(changes, message):
    with pytest.raises(InputError, match=message):
        diet(**MENU | changes)


def test_pandas_labels_align_and_name():
    pd = pytest.importorskip("pandas")
    costs = pd.DataFrame([[20, 30], [None, 10]], ["Brno", "Praha"], ["Linz", "Graz"])
    supplies, demands = pd.Series({"Praha": 160, "Brno": 100}), pd.Series({"Graz": 170, "Linz": 90})
    names = {"sources": ["Brno", "Praha"], "destinations": ["Linz", "Graz"]}
    assert transportation(costs, supplies, demands) == transportation(
        [[20, 30], [None, 10]], [100, 160], [90, 170], **names
    )
    assert diet(costs.fillna(0), supplies, demands) == diet(
        [[20, 30], [0, 10]], [100, 160], [90, 170], foods=names["sources"], nutrients=names["destinations"]
    )
    with pytest.raises(InputError, match="'Prag' is in supplies, but not in costs"):
        transportation(costs, supplies.rename({"Praha": "Prag"}), demands)
