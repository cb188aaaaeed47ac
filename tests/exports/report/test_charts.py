"""What a plot shows as proved must be true. The truth here is worked out by hand from the small models."""

import pytest
from flint import fmpq

import exactlp
from exactlp.exports.report import parameter_map, regret_curve
from exactlp.exports.report.outline import Chart
from exactlp.exports.report.regret_curve import Sample, tightened
from exactlp.exports.report.rounding import shown, ticks, with_decimals
from exactlp.exports.report.telling import tell
from exactlp.exports.statement import Statement
from exactlp.model.interval import Interval
from tests.exports.report.proofs import FEED, proof_of

TURN = fmpq(115, 100)  # the price of fuel at which rail becomes the cheaper


def chart_of(kind, title):
    sections = tell(Statement(proof_of(kind)), for_page=True).sections
    return next(part for s in sections if title in s.title for part in s.parts if isinstance(part, Chart))


def true_regret(factor):
    return max(fmpq(0), 200 * (fmpq(11, 10) + factor / 5 - TURN))


@pytest.mark.parametrize("seconds", [0, 60])
def test_the_true_regret_stays_within_the_plotted_band(seconds, monkeypatch):
    monkeypatch.setattr(regret_curve, "SECONDS", seconds)
    monkeypatch.setattr(parameter_map, "SECONDS", 0)
    shapes = chart_of("tied regret", "The loss").shapes
    bands = [shape.x for shape in shapes if shape.kind == "band"]
    assert len(bands) == (10 if seconds else 1) and sum(band.hi - band.lo for band in bands) == 1
    assert all(shape.y.lo <= true_regret(shape.x.lo) <= true_regret(shape.x.hi) <= shape.y.hi for shape in shapes)


def test_a_lower_end_holds_to_its_right_and_an_upper_end_to_its_left():
    samples = [Sample(0, 2, None), Sample(1, 1, 9), Sample(2, 3, 5), Sample(3, None, None), Sample(4, 4, None)]
    assert [sample[1:] for sample in tightened(samples)] == [(2, 5), (2, 5), (3, 5), (None, None), (None, None)]


@pytest.mark.parametrize("kind", ["tied robust", "tied beaten", "tied radius"])
def test_the_map_turns_where_the_plan_does(kind):
    chart = chart_of(kind, "Where")
    holds, beaten = ([shape.x for shape in chart.shapes if shape.kind == name] for name in ("holds", "beaten"))
    assert min(cell.lo for cell in holds) == chart.x.span.lo and max(cell.hi for cell in beaten) == chart.x.span.hi
    close = fmpq(1, 500)
    assert TURN - close < max(cell.hi for cell in holds) <= TURN < min(cell.lo for cell in beaten) < TURN + close


def test_a_map_without_time_shows_only_what_the_proof_does(monkeypatch):
    monkeypatch.setattr(parameter_map, "SECONDS", 0)
    proved = [shape for shape in chart_of("tied robust", "Where").shapes if shape.kind not in ("open", "frame")]
    assert [(shape.kind, shape.x) for shape in proved] == [("holds", (fmpq(9, 10), fmpq(11, 10)))]


def test_bounds_are_rounded_in_their_direction():
    third = fmpq(10**30, 3 * 10**30 + 1)
    assert [shown(third, 5, direction)[0] for direction in (-1, 1)] == ["0.3333333", "0.3333334"]


def test_ticks_are_round_and_within_the_axis():
    assert [name for _, name in ticks(Interval(fmpq(-7, 100), fmpq(13, 100)))] == ["-0.05", "0", "0.05", "0.1"]


def test_an_axis_says_what_its_parameter_does(written, monkeypatch):
    monkeypatch.setattr(parameter_map, "SECONDS", 0)
    table = written("prices.csv", "parameter,row,column,change\nharvest,cost,oats,5%\nharvest,cost,soy,5%\n")
    page = exactlp.export(exactlp.verify(FEED, parameters=table).proof, "html").text
    assert "<bdi>harvest</bdi>: a value of <data>1</data> moves 2 costs by +5%" in page
    # The truck costs 5.3 at the midpoint and gains 0.6; rail costs 5.4 and gains 0.2.
    title = chart_of("tied beaten", "Where").x.title
    assert title[1:] == [": going from ", fmpq(11, 10), " to ", fmpq(13, 10), " moves 2 costs by +3.7% to +11.3%"]


def test_a_long_fraction_in_the_checkers_words_is_a_decimal_unless_it_is_a_name():
    words = "the point's value ('1234567/7654321' = -1234567/7654321, 'b' = 2/3) isn't 374999999997/1000000000."
    assert with_decimals(words) == (
        "the point's value ('1234567/7654321' = about -0.161290204579, 'b' = 2/3) isn't 374.999999997."
    )
