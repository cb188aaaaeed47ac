from pathlib import Path

import pytest

from exactlp.errors import InputError, InputWarning
from exactlp.formats.models import read_model
from exactlp.formats.tables.applications import read_diet, read_transportation
from exactlp.model.interval import parse_interval as interval

ROOT = Path(__file__).parents[3]
TABLES = ROOT / "tests" / "data" / "tables"


@pytest.mark.parametrize(("name", "read"), [("example2", read_transportation), ("stigler", read_diet)])
def test_the_tables_of_the_paper_give_its_models(name, read):
    table, model = read(ROOT / "certificates" / f"{name}.csv"), read_model(ROOT / "certificates" / f"{name}.lp")
    assert (table.variables, table.rows, table.objective_name) == (model.variables, model.rows, model.objective_name)


def test_missing_and_uncertain_edges():
    model = read_transportation(TABLES / "plants.csv")
    assert "Nord_Basel" not in model.variable_index
    j = model.variable_index["Süd_Zürich"]
    assert {row.name: row.terms[j] for row in model.rows if j in row.terms} == dict.fromkeys(
        ("supply_Süd", "demand_Zürich"), interval("[0, 1]")
    )


def test_a_sheet_as_a_spreadsheet_saves_it(tmp_path):
    text = (TABLES / "plants.csv").read_text("utf-8").replace(",", ";").replace(".", ",")
    lines = ["Transport plan", "", *text.replace("supply", "Supply (t)").replace("demand", "DEMAND").splitlines()]
    (tmp_path / "t.csv").write_bytes("\r\n".join(";" + line for line in lines).encode("cp1252"))
    assert read_transportation(tmp_path / "t.csv") == read_transportation(TABLES / "plants.csv")


def test_the_names_need_not_come_first(tmp_path):
    (tmp_path / "t.csv").write_text("supply,b,from\n3,2,a\n,3,demand\n")
    assert list(read_transportation(tmp_path / "t.csv").variable_index) == ["a_b"]


@pytest.mark.filterwarnings("error")
def test_columns_of_words(written):
    plain = read_transportation(written("t.csv", ",b,supply\na,1,2\nc,3,4\ndemand,6"))
    for text in (",b,supply,Notes\na,1,2,2 shifts\nc,3,4\ndemand,6", ",,b,supply\na,old,1,2\nc,,3,4\ndemand,,6,"):
        assert read_transportation(written("t.csv", text)) == plain
    with pytest.warns(InputWarning, match="'manager' holds words"):
        assert read_transportation(written("t.csv", ",manager,b,supply\na,Ito,1,2\nc,Roy,3,4\ndemand,,6,")) == plain


def test_minima_and_maxima():
    energy, protein = read_diet(TABLES / "breakfast.csv").rows
    assert (energy.lower, energy.upper) == (interval("2000"), interval("2500"))
    assert (protein.lower, protein.upper) == (interval("55.5"), None)
    assert all(row.upper is None for row in read_diet(ROOT / "certificates" / "stigler.csv", at_least=True).rows)


@pytest.mark.parametrize(
    ("read", "text", "line", "cause"),
    [
        (read_transportation, ",b,supply\na,1,2\n", 2, "no row named 'demand'"),
        (read_transportation, ",b,supply\na,1,\ndemand,2", 2, "supply of 'a' is missing"),
        (read_transportation, ",b,supply\na,1,2\ndemand,", 3, "demand of 'b' is missing"),
        (read_transportation, ",b,supply\na,?,2\ndemand,2", 2, "needs its cost"),
        (read_transportation, ",b,supply\na,1,2\na,1,2\ndemand,2", 3, "twice"),
        (read_transportation, ",b,b,supply\na,1,1,2\ndemand,2,2", 1, "twice"),
        (read_transportation, ",b,supply\na,1,2\nTotal,1,2\ndemand,2", 3, "total"),
        (read_transportation, ",b,supply\na,1,234,2\ndemand,2", 2, "ambiguous"),
        (read_transportation, ",b,c,supply\na,1,$4,2\ndemand,2,25 t", 2, "not a number"),
        (read_transportation, ",b,Notes,supply\na,1,open,2\ndemand,2,3", 2, "not a number"),
        (read_transportation, ",b,supply,Notes\na,1,234,2\nc,3,4\ndemand,2,,", 3, "cut short"),
        (read_diet, ",price,iron\negg,1\nrequirement,,2", 2, "cut short"),
        (read_diet, ",price,iron\negg,1,2?\nrequirement,,2", 2, "not a number"),
        (read_diet, ",price,iron\negg,1,2\nrequirement,2,", 3, "no price"),
        (read_diet, ",price,iron\negg,1,2\nrequirement,,2\nmax,,3", 4, "either"),
        (read_diet, ",price,iron\negg,1,2\nmin,,4\nmax,,3", 4, "above its maximum"),
        (read_diet, ",price,cost,iron\negg,1,1,2\nmin,,,4", 1, "exactly one column"),
    ],
)
def test_refusals(tmp_path, read, text, line, cause):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError) as caught:
        read(tmp_path / "t.csv")
    assert cause in caught.value.cause and caught.value.line == line
