"""Each row is a value, a missing value, counted in a note, or refused."""

import csv
import io
import re
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, seed, settings
from hypothesis import strategies as st

from mclab import datasets
from mclab.datasets import _text_file
from tests.datasets.books import workbook

LABELS = ["a", "#101", "#b", "%c", "% d", "//e", "f, g; h", 'a 5" pipe', "two\nlines", "東京"]
ROWS = st.lists(
    st.tuples(st.sampled_from(LABELS), st.floats(-1e9, 1e9) | st.sampled_from(["NA", "#NV", ""]))
    | st.sampled_from(["", "# paused", "% a note, of 2 parts", "// 3"]),
    max_size=25,
)


def passed_over(column):
    skipped = [note for note in column.notes if note.code.startswith("skipped-")]
    return sum(int(re.match(r"[\d,]+", note)[0].replace(",", "")) for note in skipped)


def in_blocks_of(size):
    return mock.patch.multiple(_text_file, BLOCK_SIZE=size, CLOSING_LINES=1)


@seed(1)
@settings(max_examples=200, deadline=None)
@given(ROWS, st.sampled_from([",.", ";,", ";.", "\t,", "|.", "xlsx"]), st.integers(0, 200))
def test_rows_in_are_values_and_missing_and_counted(rows, form, size):
    rows = [*rows, ("y", 0.5), ("z", 0.25)]
    table = [("label", "x"), *([row] if isinstance(row, str) else row for row in rows)]
    if form == "xlsx":
        content = workbook(a=table)
    else:
        file = io.StringIO()
        for row in table:
            if len(row) == 1:
                print(*row, file=file)
            else:
                cells = [row[0], str(row[1]).replace(".", form[1])]
                csv.writer(file, delimiter=form[0]).writerow(cells)
        content = file.getvalue().encode()
    with in_blocks_of(size):
        found = datasets.read(content, column="x")
    due = [row[1] for row in rows if isinstance(row, tuple) and isinstance(row[1], float)]
    assert found.values == pytest.approx(due, rel=1e-15 * (form == "xlsx"), abs=0)
    assert len(rows) == len(found) + found.missing + passed_over(found)


@seed(1)
@settings(max_examples=300, deadline=None)
@given(
    st.lists(st.sampled_from([*'12.,;  \t\n\n\n""#%_e-', "NA", "nan", "\xa0", "\n7,7\n"])),
    st.sampled_from([",", ";", "\t", " ", ""]),
    st.sampled_from(".,"),
    st.integers(0, 20),
)
@example(['""1'], "", ".", 0)
@example(['"1"2'], "", ".", 0)
def test_blocks_are_read_as_single_rows_are(pieces, separator, decimal, size):
    plain = f"{f'5{separator}' * bool(separator)}6\n" * 8
    content = f"{plain}{''.join(pieces)}\n{plain}".encode()

    def outcome():
        try:
            found = datasets.read(content, column=1, separator=separator or "none", decimal=decimal)
        except ValueError as error:
            return str(error)
        return found.values.tolist(), found.missing, found.notes

    one_by_one = outcome()
    with in_blocks_of(size):
        assert outcome() == one_by_one


@pytest.mark.parametrize("gap", ["#NV", "#N/D", "#Н/Д", "#SAKNAS!", '""'])
def test_a_missing_value_in_any_language_is_counted(gap):
    found = datasets.read(f"x\n{gap}\n1.5\n{gap}\n2.5\n".encode())
    assert (found.name, found.values.tolist(), found.missing) == ("x", [1.5, 2.5], 2)


@pytest.mark.parametrize("error", ["#¡DIV/0!", "#¿NOMBRE?", "#ЗНАЧ!", "#名前?", "Err:502"])
@pytest.mark.parametrize("text", ["x\n{}\n5\n7\n", "5\n{}\n7\n", "id;x\na;{}\nb;5\nc;7\n"])
def test_an_error_in_any_language_is_refused(text, error):
    with pytest.raises(ValueError, match=r"line 2: .* is a spreadsheet's error"):
        datasets.read(text.format(error).encode())


@pytest.mark.parametrize(
    ("text", "name", "note"),
    [
        ("x\n5\n# a\n// b\n7\n% c\n", "x", "3 comment lines were passed over (from line 3: '# a')"),
        ("# seed 1\n5\n7\n", "column 1", "1 comment line was passed over (line 1"),
        ("id,x\na,5\n# b,6\nc,7\n", "x", "1 comment line was passed over (line 3: '# b,6')"),
        ("id x\na 5\n#seed 6\nc 7\n", "x", "1 comment line"),
        ("x\n5\n\n7\n\n\n", "x", "1 blank row was passed over (line 3)"),
        ("id,x\n-,-\na,5\nb,7\n", "x", "1 line of units or dashes"),
        ("id,x\n-,calls\na,5\nb,7\n", "x", "1 line of units or dashes"),
        ("id  x\n--  ---\n    (s)\na  5\nb  7\n", "x", "2 lines of units or dashes"),
        ("id,x\n%a,5\n//b,7\n", "x", "2 rows with a comment's mark"),
        ("id,x\na,failed\nb,5\nc,7\n", "failed", "Line 2 ('a,failed') was taken as the header"),
        ("1\n2\nid,x\na,5\nb,7\n", "x", "2 of the lines above the header held only values"),
        ('x,a\n5,"b\n6,c"\n7,d\n', "x", "1 line shaped like a row was read as part of a quoted"),
    ],
)
def test_what_is_passed_over_or_in_doubt_is_shown(text, name, note):
    found = datasets.read(text.encode())
    assert (found.name, found.values.tolist(), found.missing) == (name, [5, 7], 0)
    assert f"\nNote: {note}" in str(found)


@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize(
    "text", ["# of calls\n5\n7\n", "# of calls,x\n5,1\n7,2\n", "%,x\n5,1\n7,2"]
)
def test_a_header_may_start_with_a_mark(text, header):
    due = pd.read_csv(io.StringIO(text)).iloc[:, 0]
    found = datasets.read(text.encode(), column=1, header=header)
    assert (found.name, found.values.tolist(), found.notes) == (due.name, due.tolist(), ())


def test_a_quoted_cell_may_span_lines():
    text = 'note,"wait\n(s)"\n"a\n\n# b\n5",1.5\nc,2.5\n'
    found = datasets.read(text.encode())
    assert found.values.tolist() == pd.read_csv(io.StringIO(text)).iloc[:, 1].tolist()
    assert (found.name, found.notes) == ("wait (s)", ())
    with pytest.raises(ValueError, match=r"line 8 .* quotation marks"):
        datasets.read(f'{text}"d,3.5\ne,4.5\n'.encode())


@pytest.mark.parametrize("encoding", ["shift_jis", "gbk", "big5", "euc_kr"])
def test_another_column_may_be_in_any_encoding(encoding):
    content = "city,x\n東京,1.5\n大阪表示,2.5\n".encode(encoding)
    due = pd.read_csv(io.BytesIO(content), encoding=encoding).x.tolist()
    assert datasets.read(content).values.tolist() == due


@pytest.mark.parametrize(
    ("sep", "decimal", "gap"),
    [(",", ".", ""), (";", ",", ""), ("\t", ",", "NA"), (" ", ".", "NA"), (",", ",", "#N/A")],
)
@pytest.mark.slow
def test_a_large_file_is_what_pandas_finds(sep, decimal, gap):
    x = np.random.default_rng(1).normal(size=20_000)
    frame = pd.DataFrame({"id": "a b", "x": np.where(x < -2, np.nan, x), "y": x})
    text = frame.to_csv(sep=sep, decimal=decimal, na_rep=gap, index=False)
    due = pd.read_csv(io.StringIO(text), sep=sep, decimal=decimal).x
    found = datasets.read(text.encode(), column="x")
    assert found.values == pytest.approx(due.dropna().to_numpy(), rel=1e-12, abs=1e-15)
    assert (found.missing, found.notes) == (due.isna().sum(), ())


@pytest.mark.parametrize("cell", ["oops", "nan", "1e999", "1_0", "2.5", "#WERT!", "2,5;1", '"2;5'])
def test_a_late_fault_names_its_line(cell):
    rows = "a;1,5\n" * 20_000
    with pytest.raises(ValueError, match=r"line 40004\b"):
        datasets.read(f'id;x\n{rows}"b\nc";NA\n{rows}d;{cell}\n{rows}'.encode())


def test_the_decimal_mark_may_show_late():
    def read(usual, late):
        rows = f"{usual}\n" * 30_000
        return datasets.read(f"x\n{rows}{late}\n{rows}".encode()).values

    assert read("7", "2,5")[30_000] == 2.5
    assert read("1.234", "2,5")[0] == 1234
    with pytest.raises(ValueError, match=r"line 30002: .* Name the decimal mark"):
        read("7", "1,234")
