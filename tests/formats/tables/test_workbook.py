import csv
import datetime
import decimal
import shutil
import subprocess
import warnings
import zipfile

import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import BUILTIN_FORMATS, NumberFormat
from openpyxl.utils import get_column_letter

from exactlp.errors import InputError, InputWarning
from exactlp.formats.tables import workbook, xlsx
from exactlp.formats.tables.applications import read_diet, read_transportation
from exactlp.formats.text import read_text
from tests.long import LONG

pytestmark = pytest.mark.filterwarnings("error")

MERGE = b'</sheetData><mergeCells><mergeCell ref="%s"/></mergeCells>'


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
                edited.writestr(name, raw.read(name).replace(old, new), zipfile.ZIP_DEFLATED)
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

    assert read_text(saved([[0.07, 7]], formatted)) == "7%,7%\n"


def test_a_formula_needs_its_saved_value(saved):
    with pytest.raises(InputError, match=":1: the formula in B1 has no saved value"):
        read_text(saved([[1, "=A1+1"]]))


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
        ({"old": b"</sheetData>", "new": MERGE % b"nowhere"}, "damaged"),
        ({"old": b"<v>1</v>", "new": b"<v>one</v>"}, "damaged"),
    ],
)
def test_refusals(saved, edit, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved([[1]], **edit))


@pytest.mark.parametrize("cell", [b"<c><v>1</v></c>", b'<c s="0"/>', b"<c/>"])
def test_too_many_cells_are_refused_unparsed(saved, monkeypatch, cell):
    monkeypatch.setattr(xlsx, "MAX_CELLS", 1000)
    with pytest.raises(InputError, match="holds or formats more than 1,000 cells"):
        read_text(saved([[1]], old=b"</row>", new=cell * 1000 + b"<damage"))


@pytest.mark.parametrize("item", [b"<c><v>1</v></c>", b"<row/>", b"<junk/>"])
def test_a_small_file_of_very_many_items_is_refused_unparsed(saved, monkeypatch, item):
    monkeypatch.setattr(xlsx, "_ELEMENTS", 0)
    assert read_text(saved([[1]])) == "1\n"
    with pytest.raises(InputError, match="past the limit for its size"):
        read_text(saved([[1]], old=b"</row>", new=item * 50_000 + b"<damage"))


def test_a_long_sheet_is_judged_by_its_top_and_read_whole(saved, written, monkeypatch):
    monkeypatch.setattr(xlsx, "_TOP", 2000)
    rows = [*([f"s{k}", 1, k] for k in range(200)), ["demand", 5]]
    with pytest.raises(InputError, match="no header row"):
        read_transportation(saved(rows, old=b"<v>199</v>", new=b"<damage"))
    plain = written("t.csv", "\n".join(",".join(map(str, row)) for row in [["", "b", "supply"], *rows]))
    merged = saved([["from", "to", "supply"], ["", "b"], *rows], merging("A1:A2", "C1:C2"))
    assert read_transportation(merged) == read_transportation(plain)


def test_a_table_may_span_five_million_cells(saved):
    lines = read_text(saved([[1]], lambda book: book.active.cell(5000, 1000, 2))).splitlines()
    assert (len(lines), lines[-1]) == (5000, "," * 999 + "2")
    with pytest.raises(InputError, match="up to ALL5001, the sheet spans more than 5,000,000 cells"):
        read_text(saved([[1]], lambda book: book.active.cell(5001, 1000, 2)))


def test_empty_cells_are_not_parsed(saved, monkeypatch):
    monkeypatch.setattr(xlsx, "_ELEMENTS", 0)
    assert read_text(saved([[1]], old=b"</row>", new=b'<c s="0"/><c></c>' * 25_000 + b"</row>")) == "1\n"


def test_cells_and_rows_without_references(saved):
    rows = b'<row><c/><c s="0"></c><c><v>2</v></c><c/></row><row><c r="A5"/><c r="B5"><v>3</v></c><c><v>4</v></c></row>'
    assert read_text(saved([[1]], old=b"</sheetData>", new=rows + b"</sheetData>")) == "1,,\n,,2\n\n\n,3,4\n"


def test_merged_ranges_count_only_where_there_are_values(saved, monkeypatch):
    assert read_text(saved([["a"], [], [1]], old=b"</sheetData>", new=MERGE % b"B1:XFD1048576")) == "a\n\n1\n"
    monkeypatch.setattr(xlsx, "MAX_CELLS", 10)
    monkeypatch.setattr(workbook, "MAX_CELLS", 10)
    overlapping = MERGE.replace(b"<mergeCell ", b'<mergeCell ref="A1:C9"/><mergeCell ') % b"A1:C9"
    with pytest.raises(InputError, match="merged ranges cover more than 10 cells"):
        read_text(saved([[1], [], [1, 2, 3]], old=b"</sheetData>", new=overlapping))


def test_a_huge_stated_size_costs_nothing(saved):
    assert read_text(saved([[1, 2]], old=b"A1:B1", new=b"A1:XFD1048576")) == "1,2\n"


def test_every_type_of_cell_is_read_as_openpyxl_reads_it(saved):
    times = [datetime.datetime(2024, 3, 1, 12), datetime.time(8, 30), datetime.timedelta(hours=20)]
    path = saved([[*times, True, False, 10**15 + 1, -2.5, "a & <b>"]])
    (row,) = openpyxl.load_workbook(path).active.values
    assert read_text(path) == ",".join(map(str, row)) + "\n"


def test_no_global_setting_is_changed_or_heeded(saved, monkeypatch):
    def formatted(book):
        book.active["A1"].number_format = "0%"

    unknown = b'<extLst><ext uri="{unknown}"/></extLst></worksheet>'  # of which openpyxl would warn
    path = saved([[0.123456]], formatted, b"</worksheet>", unknown)
    with monkeypatch.context() as patch, decimal.localcontext(prec=2):
        for name in ("catch_warnings", "simplefilter", "filterwarnings"):
            patch.delattr(warnings, name)
        text = read_text(path)
    assert text == "12.3456%\n"


@pytest.mark.parametrize(("place", "is_used"), [("B2", True), ("C2", True), ("D2", False)])
def test_an_unclear_format_is_an_error_only_where_it_is_used(saved, written, place, is_used):
    def formatted(book):
        book.active[place].number_format = "#,##0,"

    path = saved([[None, "b", "supply", "notes"], ["a", 5000, 5000, 5000], ["demand", 5000, None, "none"]], formatted)
    with pytest.warns(InputWarning, match=f":2: the cell {place} holds 5000, but .* shows it divided by 1,000"):
        if is_used:
            with pytest.raises(InputError, match=":2: '5000 in an unclear number format' is not a number"):
                read_transportation(path)
        else:
            assert read_transportation(path) == read_transportation(
                written("t.csv", ",b,supply\na,5000,5000\ndemand,5000")
            )


def test_a_zero_that_shows_as_a_dash(saved):
    def formatted(book):
        book.active["A1"].number_format = '0;-0;"-"??'

    with pytest.warns(InputWarning, match="A1 shows no number but holds 0"):
        assert read_text(saved([[0]], formatted)) == "0\n"


def test_conditional_number_formats(saved):
    def ruled(code):
        rule = Rule("expression", formula=["TRUE"], dxf=DifferentialStyle(numFmt=NumberFormat(200, code)))
        return lambda book: book.active.conditional_formatting.add("B1:B1048576", rule)

    assert read_text(saved([[1, 0.5]], ruled("0.00"))) == "1,0.5\n"
    for code in ("0%", "0,"):
        with pytest.warns(InputWarning, match=f"B1 has the conditional number format '{code}'"):
            assert read_text(saved([[1, 0.5]], ruled(code))) == "1,0.5 in an unclear number format\n"


def merging(*areas):
    return lambda book: [book.active.merge_cells(area) for area in areas]


def test_a_merged_name_stands_in_each_row(saved):
    rows = [["a", "soy", 1], ["b", None, 2], [None, None, 3]]
    assert read_text(saved(rows, merging("B1:B3", "A2:A3"))) == "a,soy,1\nb,soy,2\nb,soy,3\n"


def test_a_merged_number_stands_in_each_cell(saved):
    with pytest.warns(InputWarning, match="'5' in the merged cells B2:C3 counts for each"):
        assert read_text(saved([["", "x", "y"], ["a", 5], ["b"]], merging("B2:C3"))) == ",x,y\na,5,5\nb,5,5\n"


def test_what_a_merged_range_covers_is_not_read(saved):
    path = saved([["a", None], ["b", 9]], old=b"</sheetData>", new=MERGE % b"B1:B2")
    assert read_text(path) == "a\nb\n"


@pytest.mark.parametrize(
    ("rows", "areas"),
    [
        ([["Capacity (2025)"], ["", "b", "c", "supply"], ["a", 1, 2, 3], ["demand", 4, 5]], ["A1:Z1"]),
        ([[2025], ["", "b", "c", "supply"], ["a", 1, 2, 3], ["demand", 4, 5]], []),
        ([["from", "to", "", "supply"], ["", "b", "c"], ["a", 1, 2, 3], ["demand", 4, 5]], ["A1:A2", "B1:C1", "D1:D2"]),
        ([["", "b", "", "c", "supply"], ["a", 1, "", 2, 3], ["demand", 4, "", 5]], ["B1:C1", "B2:C2", "B3:C3"]),
        ([["", "b", "c", "supply"], ["a", 1, 2, 3], [], ["demand", 4, 5]], ["A2:A3", "B2:B3", "C2:C3", "D2:D3"]),
    ],
)
def test_merging_as_layout(saved, written, rows, areas):
    plain = read_transportation(written("t.csv", ",b,c,supply\na,1,2,3\ndemand,4,5"))
    assert read_transportation(saved(rows, merging(*areas))) == plain


def test_a_label_may_be_merged_over_the_empty_cell_beside_it(saved, written):
    path = saved([["food", "price", "iron"], ["egg", 1, 2], ["requirement", None, 3]], merging("A3:B3"))
    assert read_diet(path) == read_diet(written("t.csv", "food,price,iron\negg,1,2\nrequirement,,3"))


@pytest.fixture
def by_xlsxwriter(tmp_path):
    xlsxwriter = pytest.importorskip("xlsxwriter")

    def write(fill, name="w.xlsx", **options):
        with xlsxwriter.Workbook(tmp_path / name, options) as book:
            fill(book, book.add_worksheet())
        return tmp_path / name

    return write


@pytest.mark.parametrize("mode", ["auto", "manual", "auto_except_tables"])
@pytest.mark.parametrize(
    "write",
    [
        lambda sheet: sheet.write("B2", "=45*0.5"),
        lambda sheet: sheet.write_formula("B2", "=45*0.5", None, ""),
        lambda sheet: sheet.write_array_formula("B2:B3", "{=A1:A2*2}"),
    ],
)
def test_placeholders_are_refused(by_xlsxwriter, mode, write):
    with pytest.raises(InputError, match=":2: the formula in B2 .*(placeholder|no saved value).*recalculate"):
        read_text(by_xlsxwriter(lambda book, sheet: (book.set_calc_mode(mode), write(sheet))))


def test_a_value_that_the_writer_supplied_is_read(by_xlsxwriter):
    with pytest.warns(InputWarning, match="may be out of date"):
        assert read_text(by_xlsxwriter(lambda _, sheet: sheet.write_formula("A1", "=45*0.5", None, 22.5))) == "22.5\n"


@pytest.fixture
def calculated(saved):
    def save(options):
        """Formulas that give 0, 2 and empty text, with the marks that Excel leaves."""
        path = saved([["=1-1", "=1+1", '=""', 1]])
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        chain = '<Relationship Id="c" Type="relationships/calcChain" Target="calcChain.xml"/></Relationships>'
        edits = {
            "1-1</f>": "1-1</f><v>0</v>",
            "1+1</f>": "1+1</f><v>2</v>",
            'r="C1"': 'r="C1" t="str"',
            'fullCalcOnLoad="1"': options,
            "</Relationships>": chain,
        }
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                for old, new in edits.items():
                    text = text.replace(old, new)
                archive.writestr(name, text)
        return path

    return save


def test_calculated_formulas(calculated):
    assert read_text(calculated("")) == read_text(calculated('calcMode="manual"')) == "0,2,,1\n"
    with pytest.warns(InputWarning, match="may be out of date"):
        assert read_text(calculated('calcMode="manual" calcOnSave="0"')) == "0,2,,1\n"
    with pytest.raises(InputError, match="A1 may be out of date"):
        read_text(calculated('calcMode="manual" calcOnSave="0" calcCompleted="0"'))


@pytest.mark.parametrize("options", [{}, {"constant_memory": True}])
def test_rich_and_escaped_strings(by_xlsxwriter, options):
    def fill(book, sheet):
        sheet.write_rich_string("A1", "Width ", book.add_format({"bold": True}), "(%)")
        sheet.write_row("B1", ["a\r\nb", "_x000D_"])

    assert read_text(by_xlsxwriter(fill, **options)) == "Width (%),a b,_x000D_\n"


def test_strict_namespaces(saved):
    path = saved(
        [["a", 1]], old=b"schemas.openxmlformats.org/spreadsheetml/2006", new=b"purl.oclc.org/ooxml/spreadsheetml"
    )
    assert read_text(path) == "a,1\n"


def test_dates_from_1904(by_xlsxwriter):
    def fill(book, sheet):
        sheet.write_datetime("A1", datetime.date(2024, 3, 1), book.add_format({"num_format": 14}))

    assert read_text(by_xlsxwriter(fill, date_1904=True)) == "2024-03-01 00:00:00\n"


@pytest.mark.parametrize(
    ("hide", "cause"),
    [
        (lambda book, sheet: sheet.set_row(1, None, None, {"hidden": True}), r":2: hidden rows.* are read too \(2\)"),
        (lambda book, sheet: sheet.set_row(1, 0), "hidden rows"),
        (lambda book, sheet: sheet.set_column("B:Z", None, None, {"hidden": True}), r"hidden columns .* \(B\)"),
        (lambda book, sheet: (old := book.add_worksheet("old"), old.write(0, 0, 1), old.hide()), "not read: 'old'"),
    ],
)
def test_what_is_hidden_is_named(by_xlsxwriter, hide, cause):
    def fill(book, sheet):
        sheet.write_row("A1", [1, 2])
        sheet.write_row("A2", [3, 4])
        sheet.set_row(5, None, None, {"hidden": True})  # holds nothing
        hide(book, sheet)

    with pytest.warns(InputWarning, match=cause):
        assert read_text(by_xlsxwriter(fill)) == "1,2\n3,4\n"


@pytest.mark.skipif(
    not (LONG and shutil.which("soffice")),
    reason="needs EXACTLP_LONG and soffice",
)
def test_workbooks_that_libreoffice_saved(saved, by_xlsxwriter, tmp_path):
    def formatted(book):
        book.active["D1"].number_format, book.active["E1"].number_format = '0.0"%"', "#,##0.0_)_%"
        book.active["F1"].number_format = "0%"
        book.active.merge_cells("G1:G2")

    computed = saved([["=45*0.5", "=1-1", '=""', 5, 0.5, 0.07, "soy"], [1]], formatted)
    passed_on = by_xlsxwriter(lambda _, sheet: sheet.write("A1", "=45*0.5"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, computed, passed_on], check=True, capture_output=True)
    assert read_text(tmp_path / "out" / computed.name) == "22.5,0,,5%,0.5,7%,soy\n1,,,,,,soy\n"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        text = read_text(tmp_path / "out" / passed_on.name)
    assert (text, ["as if none was ever calculated" in str(w.message) for w in caught]) in (
        ("22.5\n", []),
        ("0\n", [True]),
    )


def test_numbered_formats_and_far_columns_agree_with_openpyxl(saved):
    codes = [code for number, code in BUILTIN_FORMATS.items() if number != 44]  # openpyxl misprints that one

    def formatted(book):
        for cell, code in zip(book.active[1], codes):
            cell.number_format = code

    path = saved([[2] * len(codes)], formatted)
    (row,) = openpyxl.load_workbook(path).active.values
    wanted = ["200%" if "%" in code else str(value) for code, value in zip(codes, row)]
    assert next(csv.reader([read_text(path)])) == wanted
    assert all(xlsx.column_name(k) == get_column_letter(k) for k in range(1, 16385))
