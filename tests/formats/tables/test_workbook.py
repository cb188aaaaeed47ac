import zipfile

import openpyxl
import pytest

from exactlp.errors import InputError, InputWarning
from exactlp.formats.tables.applications import read_transportation
from exactlp.formats.text import read_text

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def saved(tmp_path):
    def save(rows, change=lambda book: None, old=b"", new=b""):
        """A workbook with these rows. `old` is replaced by `new` in its XML, for what openpyxl does not write."""
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book)
        book.save(tmp_path / "raw")
        with zipfile.ZipFile(tmp_path / "raw") as raw, zipfile.ZipFile(tmp_path / "t.xlsx", "w") as edited:
            assert any(old in raw.read(name) for name in raw.namelist())
            for name in raw.namelist():
                edited.writestr(name, raw.read(name).replace(old, new))
        return tmp_path / "t.xlsx"

    return save


def test_a_sheet_is_read_like_its_csv(saved, written):
    rows = [
        ["Plan"],
        [],
        [None, "Lyon,\nsud", "Metz", "supply"],
        ["East", 0.1, "2,5", 1.234],
        ["demand", 1e-7, "[1, 2]"],
    ]
    text = ";Lyon, sud;Metz;supply\nEast;1/10;5/2;1234/1000\ndemand;1e-7;[1, 2];\n"
    assert read_transportation(saved(rows)) == read_transportation(written("t.csv", text))


def test_an_error_names_the_row(saved):
    with pytest.raises(InputError, match=r"t.xlsx:4: '#DIV/0!' is not a number"):
        read_transportation(saved([[], [None, "b", "supply"], [], ["a", "#DIV/0!", 1], ["demand", 1]]))


def test_a_percentage_stays_one(saved):
    def formatted(book):
        book.active["A1"].number_format, book.active["B1"].number_format = "0%", '0"%"'

    assert read_text(saved([[0.07, 7]], formatted)) == "7%,7\n"


def test_a_formula_needs_its_saved_value(saved):
    with pytest.raises(InputError, match=":1: the formula in B1 has no saved value"):
        read_text(saved([[1, "=A1+1"]]))
    assert read_text(saved([[1, "=A1+1"]], old=b"</f>", new=b"</f><v>2</v>")) == "1,2\n"


def test_the_sheet_in_view_is_read(saved):
    def second(book):
        book.create_sheet("plan").append([2])
        book.active = 1

    with pytest.warns(InputWarning, match="'plan' is read, and not 'Sheet'"):
        assert read_text(saved([[1]], second)) == "2\n"
    assert read_text(saved([], lambda book: book.create_sheet().append([3]))) == "3\n"


def test_a_wrong_stated_size_cuts_nothing(saved):
    assert read_text(saved([[1, 2], [3, 4]], old=b"A1:B2", new=b"A1:A1")) == "1,2\n3,4\n"


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"old": b"<sheetData>", "new": b"<sheetData"}, "damaged"),
        ({"old": b"<worksheet ", "new": b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet '}, "entities"),
        ({"change": lambda book: book.active.cell(100_000, 16_000, 1)}, "the limit"),
        ({"change": lambda book: book.active.delete_rows(1)}, "empty"),
    ],
)
def test_refusals(saved, edit, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved([[1]], **edit))
