import csv
import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from composite_fe.inputs import FieldError
from reliability.studies.reading.tables import grids
from reliability.studies.reading.tables.table import DataFile
from reliability.studies.study import Context

LOADS = [203.6, 1206.25, 98.0]
CLEAN = "specimen,Höchstlast,slip\nA,203.6,9.7\nB,1206.25,7.1\nC,98,10.4\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def numbers(content, column="Höchstlast", unit=None, to=None, **keys):
        (tmp_path / "t").write_bytes(content if isinstance(content, bytes) else content.encode())
        context = Context(folder=tmp_path)
        columns = DataFile(data="t", **keys).read({"column": column}, context)
        return columns.numbers("column", unit, to).tolist(), context.warnings

    return numbers


def workbook(**sheets):
    book, raw = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(raw)
    return raw.getvalue()


SAME_TABLE = {
    "clean": CLEAN,
    "semicolons": GERMAN,
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": CLEAN.replace(",", "    "),
    "stray spaces": CLEAN.replace(",", " ,\u00a0 "),
    "title and empty rows": "Series 1, Höchstlast;;\n;;\n\n" + GERMAN.replace("\nB", "\n;;\n\nB"),
    "title that is the column's name": "Höchstlast\n" + CLEAN,
    "stated separator": "sep=;\n" + GERMAN,
    "upper case": CLEAN.upper(),
    "decomposed umlaut": CLEAN.replace("ö", "o\u0308"),
    "thousands": GERMAN.replace("1206", "1.206"),
    "quoted thousands": CLEAN.replace("1206.25", '"1,206.25"'),
    "one column with decimal commas": "Höchstlast\n203,6\n1206,25\n98\n",
    "Markdown": "```\n" + CLEAN.replace("\nA", "\n---,--:,---\nA").replace(",", "|") + "```",
    "old Mac": CLEAN.replace("\n", "\r"),
    "Windows": GERMAN.replace("\n", "\r\n").encode("cp1252"),
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "xlsx": workbook(tests=[["Title"], [], [None, "Höchstlast"], *([None, x] for x in LOADS)]),
    "xlsx with text": workbook(tests=[["Höchstlast "], ["203,6"], [1206.25], [" 98"]]),
}


@pytest.mark.parametrize("name", SAME_TABLE)
def test_saved_in_any_way_a_table_gives_the_same_numbers(read, name):
    assert read(SAME_TABLE[name]) == (LOADS, [])


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(st.integers(-(10**7), 10**7), min_size=1, max_size=6),
    st.sampled_from(";,\t|"),
    st.sampled_from(".,"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_whatever_csv_writes_is_read_back(tmp_path_factory, cents, mark, decimal, quoting, code):
    text, folder = io.StringIO(), tmp_path_factory.mktemp("table")
    rows = [['a; "b", c', f"{cent / 100:.2f}".replace(".", decimal)] for cent in cents]
    csv.writer(text, delimiter=mark, quoting=quoting).writerows([["name", "Größe"], *rows])
    (folder / "t").write_bytes(text.getvalue().encode(code))
    columns = DataFile(data="t").read({"column": "Größe"}, Context(folder=folder))
    assert columns.numbers("column").tolist() == (np.array(cents) / 100).tolist()


@pytest.mark.parametrize("cell", ["n/a", "", "NaN", "1e999", "#DIV/0!", ">200", "12-15", "1.2.3"])
def test_cell_that_is_no_number_is_named_by_its_row(read, cell):
    table = "Title\n\n" + CLEAN.replace("1206.25", cell)
    with pytest.raises(FieldError, match=r"row 5 (holds|is empty)"):
        read(table)
    assert read(table, skip_rows=[5]) == ([203.6, 98], [])


def test_workbook_cell_that_became_a_date_is_refused(read):
    from datetime import date

    with pytest.raises(FieldError, match="row 3 holds '2024-07-09"):
        read(workbook(tests=[["Höchstlast"], [9.5], [date(2024, 7, 9)]]))


@pytest.mark.parametrize(
    "last",
    ["Mittelwert,502.6,9", "Std. deviation (kN),611,2", "# checked,,", "\nAll failed in the weld"],
)
def test_rows_that_are_left_out_are_named(read, last):
    values, (warning,) = read(CLEAN + last)
    assert values == LOADS
    assert f"row {5 + last.count(chr(10))} is left out" in warning


def test_number_with_two_readings_needs_the_decimal_mark(read):
    table = "name;Höchstlast\nA;1.234\nB;1.310\n"
    with pytest.raises(FieldError, match="two ways"):
        read(table)
    assert read(table, decimal=",")[0] == [1234, 1310]
    assert read(table, decimal=".")[0] == [1.234, 1.31]
    values, (warning,) = read(table + "C;987,5\n")
    assert values == [1234, 1310, 987.5]
    assert "1.234 is read as 1234" in warning


@pytest.mark.parametrize(
    "table",
    ["n,load [kN]\nA,2.5", "n,load (kN)\nA,2.5", "n,load\n-,kN\nA,2.5", "n,load\nA,0.0025 MN"],
)
def test_unit_may_stand_in_header_row_or_cell(read, table):
    assert read(table, "load", to="N")[0] == [2500]


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (CLEAN, {"column": "Hochstlast"}, "Höchstlast"),
        (CLEAN.replace("slip", "Höchstlast"), {}, "2 columns"),
        (CLEAN.replace("203.6", "203,6"), {}, "row 2 has 4 cells under 3 names"),
        (CLEAN.replace("B", '"B'), {}, "quotation mark"),
        (CLEAN, {"skip_rows": [9]}, "numbered 9"),
        (CLEAN, {"sheet": "tests"}, "no effect"),
        ("Höchstlast [kN]\n2\n", {"unit": "N"}, "is in kN"),
        ("Höchstlast [mm]\n2\n", {"to": "N"}, "mm"),
        ("Höchstlast\n2 kN\n2000\n", {"to": "N"}, "some cells only"),
        ("Höchstlast\n", {}, "no rows"),
        ("", {}, "empty"),
        (b"\xd0\xcf\x11\xe0", {}, "save it as xlsx"),
        (SAME_TABLE["xlsx"][:900], {}, "not a sound workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_refusal_names_the_cause(read, content, keys, message):
    with pytest.raises(FieldError, match=message):
        read(content, **keys)


def test_sheet_is_needed_only_where_two_fit(read):
    book = workbook(a=[["Höchstlast"], [1]], b=[["Höchstlast", "x"], [2, 3]])
    with pytest.raises(FieldError, match="'a' and 'b'"):
        read(book)
    assert read(book, sheet="B")[0] == [2]
    assert read(book, "x")[0] == [3]


def test_file_over_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(grids, "MAX_BYTES", 10)
    with pytest.raises(FieldError, match="exceeds the limit"):
        read(CLEAN)


@pytest.mark.parametrize("content", [CLEAN, SAME_TABLE["xlsx"], "Höchstlast,b,c,d\n1\n2\n3\n"])
def test_limit_on_cells_holds_for_text_and_workbooks(read, monkeypatch, content):
    monkeypatch.setattr(grids, "MAX_CELLS", 8)
    with pytest.raises(FieldError, match="limit of 8 cells"):
        read(content)


def test_limit_on_cells_counts_those_of_the_right_separator(read, monkeypatch):
    monkeypatch.setattr(grids, "MAX_CELLS", 12)
    assert read(CLEAN.replace("A,", "A b c d e f g h i j k l m,"))[0] == LOADS


KIP = 4448.2216152605
IN_KIPS = [
    *("load [kips]", "load (kip)", "load{kips}", "load in kips", "load / kips", "load/kips"),
    *("load_kips", "load kips", "load, kips", "load-kips", "load.kips", "loadKips", "LOAD_KIPS"),
    *(
        "load_in_kips",
        "load (in kips)",
        "load [kips/stud]",
        "load (kips per stud)",
        "kips load",
        "load（kips）",
    ),
]


@pytest.mark.parametrize("heading", IN_KIPS)
def test_unit_in_a_heading_is_converted_and_must_be_the_studys(read, heading):
    table = f"n;{heading}\nA;2"
    assert read(table, heading, to="N") == read(table, "load", to="N") == ([2 * KIP], [])
    with pytest.raises(FieldError, match=r"(?i)is in kip"):
        read(table, heading, "kN", "N")


@pytest.mark.parametrize(
    ("heading", "to", "value"),
    [
        ("Peak load kN", "N", 2000),
        ("Peak load kN per stud", "N", 2000),
        ("load (kN) total", "N", 2000),
        ("load [kN] (stud A)", "N", 2000),
        ("load (north slab) kN", "N", 2000),
        ("load at 6 mm [kN]", "N", 2000),
        ("load_daN", "N", 20),
        ("load_tonnes", "N", 19613.3),
        ("P_u_kN", "N", 2000),
        ("Pu_lbs", "N", 2 * KIP / 1000),
        ("slip_in", "mm", 50.8),
        ("slip at peak load in.", "mm", 50.8),
        ("LVDT 1 cm", "mm", 20),
        ("span/m", "mm", 2000),
        ("steel.tf_in", "mm", 50.8),
        ("flange t cm", "mm", 20),
        ("t/cm", "mm", 20),
        ("fc kN cm-2", "MPa", 20),
        ("f_cm_ksi", "MPa", 13.789514586),
        ("fc_kN_cm2", "MPa", 20),
        ("fc kN/cm²", "MPa", 20),
        ("k_kN_per_mm", "N/mm", 2000),
        ("M kip-ft", "N*mm", 2 * KIP * 304.8),
        ("strain_pct", "", 0.02),
        ("strain %", "", 0.02),
    ],
)
def test_heading_as_people_type_it(read, heading, to, value):
    assert read(f"n;{heading}\nA;2", heading, to=to) == ([pytest.approx(value)], [])


@pytest.mark.parametrize(
    "heading",
    [
        *("f_cm", "E_cm", "P_m", "R_k", "r_t", "steel.tf", "flange tf", "loads[0].psi_0"),
        *("load/stud", "load (max)", "load at 6 mm", "load of 19 mm studs", "test/predicted"),
    ],
)
def test_subscripts_and_remarks_are_no_units(read, heading):
    assert read(f"n;{heading}\nA;2", heading, to="N") == ([2], [])


def test_unit_that_may_be_a_subscript_is_named_and_yields_to_the_study(read):
    values, (warning,) = read("d_m\n2", "d_m", to="mm")
    assert values == [2000]
    assert "subscript" in warning
    assert read("d_m\n2", "d_m", "mm") == ([2], [])


@pytest.mark.parametrize(
    "table",
    [
        *(f"n;load{unit}\nA;2" for unit in (" [K N]", " K N", " (t)", "_tons", " in kg", "_k")),
        *(
            f"n;load{unit}\nA;2"
            for unit in (" [10^3 N]", " (kNs)", " / Zentner", "_kN_m", "/Zentner")
        ),
        "n;load;unit\nA;2;kN\nB;3;tons",
        "n;load;load_unit\nA;2;Zentner",
        "n;load;slip\n-;Zentner;mm\nA;2;3",
        "n;load\nA;2 Zentner",
    ],
)
def test_unit_that_is_not_understood_is_refused(read, table):
    for to in ("N", None):
        with pytest.raises(FieldError, match=r"not a known unit|no unit of force"):
            read(table, "load", to=to)


def test_study_explains_an_unknown_unit_but_cannot_make_tons_kilonewtons(read):
    assert read("load [K N]\n2", "load", "kN", "N") == ([2000], [])
    assert read("load [t]\n2", "load", "tf", "N") == ([19613.3], [])
    with pytest.raises(FieldError, match="is in t "):
        read("load [t]\n2", "load", "kN", "N")


@pytest.mark.parametrize(
    "layout",
    [
        "n,load,load_units|A,{x},{u}",
        "n,load,Unit,slip,Unit|A,{x},{u},7,mm",
        "n,Einheit,load|A,{u},{x}",
        "n,load,remark,units|A,{x},weld,{u}",
        "load,slip,slipUnit,unit of load|{x},7,in,{u}",
        "n,load,|A,{x},{u}",
        "n,load,measured in|A,{x},{u}",
        "n,load|A,{x} {u}",
    ],
)
def test_each_row_is_converted_from_its_own_unit(read, layout):
    header, row = layout.split("|")
    rows = [row.format(x=x, u=u) for x, u in [(101, "kN"), (20, "kips"), (10, "tonnes")]]
    values, warnings = read("\n".join([header, *rows]), "load", to="N")
    assert values == pytest.approx([101e3, 20 * KIP, 98066.5])
    assert not warnings


@pytest.mark.parametrize(
    ("table", "unit", "message"),
    [
        ("load,unit\n1,kN\n2,kips", "kN", "row 3 is in kips, not in kN"),
        ("load [kN],unit\n1,kN\n2,kips", None, "row 3 is in kips, not in kN"),
        ("load,unit\n1,kN\n2,", None, "some cells only; give that of row 3"),
        ("load,unit\n1,kN\n2,mm", None, "row 3 .* does not convert to N"),
        ("load [kN]\nkips\n2", None, "both kips and kN"),
        ("load [-]\n2", None, "pure number"),
    ],
)
def test_units_that_contradict_each_other_are_refused(read, table, unit, message):
    with pytest.raises(FieldError, match=message):
        read(table, "load", unit, "N")


@pytest.mark.parametrize("table", ["All loads in kips\nload\n2", "load,std,unit\n2,1,kips"])
def test_unit_that_may_have_been_meant_is_named(read, table):
    assert "is not applied" in read(table, "load", to="N")[1][0]


def test_column_of_test_units_holds_no_units(read):
    assert read("Unit,load,failed\nU1,2,N\nU2,3,N", "load", to="N") == ([2, 3], [])


@pytest.mark.parametrize("dash", ["-", "–", "—", "[-]", "(–)", ""])
def test_dash_in_a_row_of_units(read, dash):
    table = f"n,load,ratio\n{dash},kN,{dash}\nA,2,0.9"
    assert read(table, "load", to="N") == ([2000], [])
    assert read(table, "ratio", to="") == ([0.9], [])


@pytest.mark.parametrize("rest", ["slip\nA,-,-\nB,2,3", "unit\nA,-,kN\nB,2,kN"])
def test_first_test_without_results_is_no_row_of_units(read, rest):
    with pytest.raises(FieldError, match="row 2 holds '-'"):
        read("n,load," + rest, "load")


def edited(rows, edit):
    book, raw = openpyxl.load_workbook(io.BytesIO(workbook(tests=rows))), io.BytesIO()
    edit(book["tests"])
    book.save(raw)
    return raw.getvalue()


def with_stored(book, stored):
    raw = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(raw, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"><f>(.*?)</f>(<v ?/>|<v></v>)", stored, old.read(name)))
    return raw.getvalue()


def test_formula_counts_with_its_stored_value_or_is_refused(read):
    book = workbook(tests=[["load"], [2], ["=A2*2"]])
    for uncalculated in (book, with_stored(book, rb"><f>\1</f><v>0</v>")):
        with pytest.raises(FieldError, match="formula without a stored value in row 3"):
            read(uncalculated, "load")
    assert read(with_stored(book, rb"><f>\1</f><v>4</v>"), "load") == ([2, 4], [])
    assert read(with_stored(book, rb' t="str"><f>\1</f><v></v>'), "load") == ([2], [])
    assert read(workbook(tests=[["load", "twice"], [2, "=A2*2"]]), "load") == ([2], [])


def test_hidden_rows_and_columns_are_named(read):
    rows = [["load"], [1], [2], [3]]
    book = edited(rows, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    values, (warning,) = read(book, "load")
    assert values == [1, 2, 3]
    assert "hidden or filtered rows are read like the others: 3;" in warning
    assert read(book, "load", skip_rows=[3]) == ([1, 3], [])
    book = edited(rows, lambda sheet: setattr(sheet.column_dimensions["A"], "hidden", True))
    assert "hidden column 'load'" in read(book, "load")[1][0]


def test_hidden_sheet_is_named_and_yields_to_a_visible_one(read):
    def hide(sheet):
        sheet.sheet_state = "hidden"
        for row in (["load"], [7]):
            sheet.parent["Sheet"].append(row)

    book = edited([["load", "slip"], [1, 2]], hide)
    for column, value, fate in (("load", 7, "left out"), ("slip", 2, "is read")):
        values, (warning,) = read(book, column)
        assert values == [value]
        assert re.search(f"hidden sheet 'tests' .*{fate}", warning)


@pytest.mark.parametrize(
    ("heading", "stored", "shown", "to", "value"),
    [
        ("x [%]", 0.12, "0.0%", "", 0.12),
        ("x [%]", 0.12, "0%", "%", 12),
        ("x", 0.12, "0%", "", 0.12),
        ("x [%]", 12, "0.0", "", 0.12),
        ("x", 12, '0.0" %"', "", 0.12),
        ("x", 12, '#,##0.0\\ "kN"', "N", 12e3),
        ("x", 12e3, '0.0,"kN"', "N", 12e3),
    ],
)
def test_cell_means_what_its_format_shows(read, heading, stored, shown, to, value):
    book = edited([[heading], [stored]], lambda sheet: setattr(sheet["A2"], "number_format", shown))
    assert read(book, "x", to=to) == ([value], [])


def test_whole_table_gives_numbers_with_their_units_and_text(tmp_path):
    (tmp_path / "t").write_text(
        "name,steel.profile,steel.tf [cm],slab.fc_ksi,P,P_unit,age (days)\n"
        "B1,IPE 400,1.5,,20,kips,28\nMean,,,,20,kips,\n"
    )
    columns = DataFile(data="t").read_all({"measured": "P"}, Context(folder=tmp_path))
    assert {key: columns.entries(key) for key in columns.keys} == {
        "measured": [(20, "kips")],
        "name": [("B1", None)],
        "steel.profile": [("IPE 400", None)],
        "steel.tf": [(1.5, "cm")],
        "slab.fc": [("", "ksi")],
        "age": [(28, "days")],
    }
