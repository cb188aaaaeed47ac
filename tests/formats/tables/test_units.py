from pathlib import Path

import pytest

from exactlp.errors import InputError
from exactlp.formats.models import read_model
from exactlp.formats.tables.applications import read_diet, read_transportation
from exactlp.formats.tables.intervals import parse_intervals
from exactlp.formats.tables.parameters import parse_parameters

pytestmark = pytest.mark.filterwarnings("error")

BAKERY = read_model(Path(__file__).parents[2] / "data" / "solutions" / "bakery.mps")


def widened(heading, cell):
    return parse_intervals(f"row\tcolumn\t{heading}\noven\tbread\t{cell}", BAKERY, "t.csv")


@pytest.mark.parametrize(
    "heading",
    [
        "Width (%)",
        "Width [%]",
        "Width\uff08%\uff09",
        "width in %",
        "Width%",
        "Width, %",
        "Width / %",
        "% width",
        "width_pct",
        "Percent width",
        "Width (per cent)\n    ",
        "Width (in percent)",
        "Width ± %",
        "Width (+/- %)",
        "Width (％)",
        "Width (% of nominal)",
        "Width (rel. %)",
        "Width (Prozent)\n    ",
        "Width (%/year)",
        "Width (porcentaje)",
        "Width (prozentual)",
        "Width (t/h) in %",
    ],
)
def test_percent_in_a_heading(heading):
    assert widened(heading, "2,5") == widened(heading, "± 2.5 %") == widened("width", "2.5%")


@pytest.mark.parametrize(
    ("heading", "cell"), [("Width (‰)", "25"), ("width per mille", "±25‰"), ("width", "25 ‰"), ("Width (o/oo)", "25")]
)
def test_per_mille(heading, cell):
    assert widened(heading, cell) == widened("width", "2.5%")


@pytest.mark.parametrize(
    "unit",
    [
        "t",
        "kg",
        "MWh",
        "m",
        "€/1000 t",
        "€ per 1,000 units",
        "per 100 g",
        "absolute",
        "+/-",
        "95% CI",
        "% or t",
        "2000",
        "€ per %",
    ],
)
def test_harmless_units(unit):
    assert widened(f"Width ({unit})", "2") == widened("width", "2") != widened("width", "2%")


@pytest.mark.parametrize(
    "unit",
    [
        "thousands",
        "'000",
        "000s",
        "$000",
        "x1000",
        "1000 t",
        "10³",
        "1e6",
        "k€",
        "$M",
        "TEUR",
        "M",
        "EUR m",
        "€/t, thousands",
        "in 100s",
        "1/100",
        "thousandths",
        "relative",
        "fraction",
        "pp",
        "%-points",
        "percentage points",
        "bp",
        "ppm",
        "% of capacity",
        "0.05 = 5%",
        "5% = 5",
        "0-100%",
        "e.g. 5%",
        "relativ",
        "x nominal",
        "multiplier",
        "mill. t",
        "k units",
    ],
)
def test_units_that_leave_a_doubt(unit):
    with pytest.raises(InputError, match=r"t.csv:2: with the heading .Width \(.*, '2' (could be|may or may not)"):
        widened(f"Width ({unit})", "2")


def test_a_percentage_needs_no_other_unit():
    assert widened("Width (relative)", "2%") == widened("Width (k€)", "2%") == widened("width", "2%")


def test_ends_and_changes_in_percent():
    assert widened("Lower (%)\tUpper (%)", "-10\t15") == widened("lower\tupper", "-10%\t15%")
    assert widened("Lower (‰)\tUpper (‰)", "+10\t15") == widened("lower\tupper", "+1%\t1.5%")
    tables = [
        f"parameter,row,column,{end}\nheat,oven,*,{cell}" for end, cell in (("Change [%]", -5), ("change", "-5%"))
    ]
    assert parse_parameters(tables[0], BAKERY) == parse_parameters(tables[1], BAKERY)


def test_a_unit_in_a_cell_of_its_own():
    for heading, cell in (("unit", "%"), ("Notes", "percent"), ("", "in percent")):
        assert widened(f"width\t{heading}", f"2\t{cell}") == widened("width", "2%")
    assert widened("width\tnominal\tsupplier", "2\t1000\tBP") == widened("width", "2")
    assert widened("width\tunit", "2\th") == widened("width\tNotes", "2\tup 5% in May") == widened("width", "2")


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Lower (%)\tUpper (%)", "90\t110", "share of the entry or a change"),
        ("width\n\t\t%", "2", ":2: this row holds units"),
        ("Width (‰)", "2%", "different units"),
        ("Width (%)\tunit", "2\tkg", "different units"),
        ("width\tkind", "2\trelative", "the unit 'relative'"),
    ],
)
def test_refusals(heading, cell, cause):
    with pytest.raises(InputError, match=cause):
        widened(heading, cell)


def test_a_unit_above_the_header():
    table = "\nrow,column,width\noven,bread,2"
    for title in ("All widths in %", ",,Range (%)", "Limits (thousands)"):
        with pytest.raises(InputError, match="above the header, .2. may or may not be scaled"):
            parse_intervals(title + table, BAKERY)
        assert parse_intervals(title + table + "%", BAKERY) == widened("width", "2%")
    for title in ("Prices up by 5%", "Bakery in Bern (2025)", "Market share (draft)", "Seen in 1000 runs"):
        assert parse_intervals(title + table, BAKERY) == widened("width", "2")


@pytest.mark.parametrize(
    ("supply", "demand"), [("(t)", ""), ("in t", "(tonnes)"), ("(1000 t)", "(thousand tons)"), ("(%)", "in %")]
)
def test_supply_and_demand_in_one_unit(written, supply, demand):
    table = ",Depot (K),supply {}\nSite [1000],1,2\ndemand {},2"
    model = read_transportation(written("t.csv", table.format(supply, demand)))
    assert model == read_transportation(written("t.csv", table.format("", "")))


def test_a_nutrient_in_percent(written):
    table = "food,price (cents),fat (%),iron (mg)\negg,1,{0},2 ± 5%\nminimum,,{0},3"
    assert read_diet(written("t.csv", table.format("9%"))) == read_diet(written("t.csv", table.format("9")))


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_transportation, ",b,supply (thousands)\na,1,2\ndemand,2000", r"'supply \(thousands\)' and 'demand'"),
        (read_transportation, ",b,supply (t)\na,1,2\ndemand (kg),2000", "same unit"),
        (read_transportation, ",b,supply\na,1,2\ndemand in %,100", "same unit"),
        (read_transportation, ",b,supply,unit\na,1,2,kt\nc,1,2,t\ndemand,2,,", "'kt' and 't'"),
        (read_transportation, ",b (k€),c,supply\na,1,900,2\ndemand,1,1", "same unit"),
        (read_transportation, ",b,supply\na,5%,2\ndemand,2", "'5%' is a percentage"),
        (read_diet, ",price,iron\negg,1,2\nrequirement (thousands),,2", "same unit"),
        (read_diet, ",price,iron (mg)\negg,1,2\nmin (g),,2", "same unit"),
        (read_diet, ",price,iron (mg)\negg,1,2\nmin (% of daily need),,2", "same unit"),
    ],
)
def test_numbers_that_meet_in_different_units(written, read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(written("t.csv", text))
