from decimal import Decimal

import pytest

from exactlp.errors import InputError
from exactlp.formats.tables.number_formats import number_text, string_text, time_kind

ACCOUNTING = r'_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)'
MEANT = [
    ("0.055", "0%", "5.5%"),
    ("5", '0"%"', "5%"),
    ("5", r"0.0\ \%", "5%"),
    ("5", '"±"General" percent"', "5%"),
    ("5", "0 [$%-409]", "5%"),
    ("5", '0"‰"', "5‰"),
    ("0.5", "#,##0.0_)_%", "0.5"),
    ("0.5", "0.0*%", "0.5"),
    ("0.5", "0.0%_)", "50%"),
    ("0.5", '0.0";"%', "50%"),
    ("0.5", "0.0;-0.0%", "0.5"),
    ("-0.5", "0.0;-0.0%", "-50%"),
    ("-0.5", "0%;[Red]0%", "-50%"),
    ("0.05", "+0%;-0%", "+5%"),
    ("0", '0%;-0%;"-"', "0%"),
    ("0.5", "[<1]0%;0.0", "50%"),
    ("2", "[<1]0%;0.0", "2"),
    ("-2", "[Blue][>=1]0.0;[<0]-0%;0", "-200%"),
    ("-1234.5", ACCOUNTING, "-1234.5"),
    ("1234.5", "#,##0.00 [$€-407]", "1234.5"),
    ("5200", '#,##0.0,"k"', "5200"),
    ("5200000", '[>=1000000]0.0,,"M";[>=1000]0.0,"K";0', "5200000"),
    ("5", '0" m"', "5"),
    ("5", '0 "€/1000 t"', "5"),
    ("0.25", "# ?/?", "0.25"),
    ("0.25", "?/4", "0.25"),
    ("1.234", "0.00E+00", "1.2340"),
    ("5", "@", "5"),
    ("1e300", "0", "1e+300"),
]


@pytest.mark.parametrize(("value", "number_format", "text"), MEANT)
def test_what_a_cell_means(value, number_format, text):
    assert not time_kind(number_format) and number_text(Decimal(value), number_format) == text


@pytest.mark.parametrize(
    ("value", "number_format", "cause"),
    [
        ("5000", "#,##0,", "divided by 1,000:"),
        ("5000", "0,.0", "divided by 1,000:"),
        ("5000", '0.0,," t"', "divided by 1,000,000"),
        ("5000", '0,"M"', "divided by 1,000:"),
        ("5", '0"k"', "may or may not scale"),
        ("5", '0 "bp"', "may or may not scale"),
        ("5", '"$"0" million"', "may or may not scale"),
        ("5", "0%%", "two signs"),
        ("5", ";;;", "without its digits"),
        ("5", '"n/a"', "without its digits"),
        ("-5", "0;0", "without its minus"),
        ("0.05", "-0%", "with a minus"),
    ],
)
def test_a_cell_that_shows_another_number(value, number_format, cause):
    with pytest.raises(InputError, match=cause):
        number_text(Decimal(value), number_format)


def test_numbers_stored_as_text():
    assert [string_text("5", code) for code in ('@"%"', '0;0;0;@" %"', "0%", '0"%"')] == ["5%", "5%", "5", "5"]


def test_dates_and_durations():
    assert list(map(time_kind, ["[$-409]d-mmm", "[h]:mm", '0 "days"', "[Red]0"])) == ["date", "duration", "", ""]
