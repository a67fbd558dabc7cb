import datetime
import io

import openpyxl
import pandas as pd
import pytest

from mclab import datasets
from tests.datasets.books import with_saved_value, workbook

FORMULA = workbook(a=[["x"], [1.5], ["=B1"], [4]])


def test_a_workbook():
    day = datetime.date(2024, 1, 1)
    rows = [["Title"], [], ["day", "x"], [day, 1.234], [day, None], [day, 2], [day, 1 / 3]]
    found = datasets.read(workbook(first=rows))
    assert (found.name, found.missing) == ("x", 1)
    assert found.values == pytest.approx([1.234, 2, 1 / 3], rel=1e-15)
    with pytest.raises(ValueError, match="--sheet: 'a', 'b'"):
        datasets.read(workbook(a=rows, b=[[1], [2]]))
    assert len(datasets.read(workbook(a=rows, b=[[1], [2]]), sheet="B")) == 2
    with pytest.raises(ValueError, match="not a readable"):
        datasets.read(workbook(first=rows)[:500])


@pytest.mark.parametrize(
    "rows",
    [
        [["id", "x"], ["#101", 1.5], ["% of a", 2.5], ["//b", None], ["# c", 7], ["d", 4]],
        [["id", "x"], ["# a", 1.5], ["# b", 2.5]],
        [["id", "x"], ["a", None], ["b", 2.5], ["c", 4]],
        [["# of calls"], [12], [7]],
        [["id", "% lost"], ["a", 12], ["b", 7]],
        [["x"], [None], [1.5], [None], [None], [2.5]],
        [[None, "x"], [None, 1.5], [], [None, 2.5]],
        [["x"], ["#N/A"], [1.5], [2.5]],
    ],
)
def test_the_last_column_is_what_pandas_finds(rows):
    content = workbook(a=rows)
    due = pd.read_excel(io.BytesIO(content), sheet_name="a").iloc[:, -1]
    found = datasets.read(content)
    assert found.values.tolist() == due.dropna().tolist()
    assert (found.name, found.missing) == (due.name, due.isna().sum())


def test_hidden_rows_are_read_and_mentioned():
    found = datasets.read(workbook(a=[["x"], [5], [6], [7], ["# end"]], hidden=[1, 3, 4]))
    assert found.values.tolist() == [5, 6, 7]
    assert [note.code for note in found.notes] == ["hidden-rows", "skipped-comments"]
    assert found.notes[0].startswith("2 hidden or filtered rows were read with the others (from")
    assert found.notes[1] == "1 comment line was passed over (line 5: '# end')."


def test_a_formula_is_read_by_its_saved_value():
    assert datasets.read(with_saved_value(FORMULA, 2)).values.tolist() == [1.5, 2, 4]
    assert datasets.read(with_saved_value(FORMULA, "", "str")).missing == 1
    assert len(datasets.read(workbook(a=[["x", "y"], [5, "=A2"], [7, "=A3"]]), column="x")) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (FORMULA, "line 3: a formula has no saved value"),
        (with_saved_value(FORMULA, 0), "line 3: a formula has no saved value"),
        (with_saved_value(FORMULA, "#REF!", "e"), "line 3: '#REF!' is a spreadsheet's error"),
        (workbook(a=[["x"], ["=1"], [2], [3]]), "line 2: a formula"),
        (workbook(a=[["x"], ["=1"], ["=2"]]), "line 2: a formula"),
        (workbook(a=[["x"], [datetime.date(2024, 1, 1)], [2], [3]]), "line 2: .* a date"),
        (workbook(a=[["x"], [2], [datetime.timedelta(days=2)], [3]]), "line 3: .* a duration"),
        (workbook(a=[["x"], [datetime.time(0, 1)], [datetime.time(0, 2)]]), "line 2: .* duration"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_cell_with_no_number_is_refused(content, message):
    with pytest.raises(ValueError, match=message):
        datasets.read(content)


@pytest.mark.parametrize(
    ("first", "second", "units"),
    [
        ('0.0 "kg"', '0 "g"', ("kg", "g")),
        (r"#,##0.00\ [$€-40C]", '"$"#,##0.00', ("€", "$")),
        ("0.0%", "General", ("%", "no unit")),
        ("0.0%", "0%", ()),
        ("0.00E+00", "[Blue]#,##0_);(#,##0)", ()),
        (r'_-* #,##0\ "€"_-;\-* #,##0\ "€"_-', "0.00 [$€-407]", ()),
    ],
)
@pytest.mark.parametrize("places", [("A2", "A3"), ("B1", "C1")])
def test_number_formats_with_different_units_get_a_note(first, second, units, places):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for place, value, form in zip(places, (1.5, 13), (first, second), strict=True):
        book.active[place] = value
        book.active[place].number_format = form
    book.save(file)
    found = datasets.read(file.getvalue())
    assert found.values.tolist() == [1.5, 13]
    assert [note.code for note in found.notes] == (["mixed-units"] if units else [])
    assert all(f"{unit} on line" in found.notes[0] for unit in units)
