import io
import os
import tracemalloc
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclab import datasets
from mclab.datasets import _source
from tests.datasets.books import workbook

DUE = [3.5, -0.25, 1204.75]
FORMS = [
    ("3.5\n-0.25\n1204.75", None),
    ("3.5 -0.25 1204.75 ", None),
    ("3.5E0\n-2.5e-1\n1.20475D+03\n\n", None),
    ("durée\n3,5\n-0,25\n1204,75\n", None),
    ("3,5\n-0,25\n1 204,75\n", None),
    ('x\n"3.5"\n"-0.25"\n"1,204.75"\n', None),
    ("Essai du 3 mai\n\n# un commentaire\nvaleur\n3,5\n\n-0,25\n1\xa0204,75\n", None),
    ("run,Durée\n1,3.5\n2,-0.25\n3,1204.75\n", "DUREE"),
    ("run, x\na, 3.5\nb, -0.25\nc, 1204.75\n", None),
    ("Résultats;;\n;;\nessai;x;note\n1;3,5;a, b\n2;-0,25;\n3;1.204,75;c\n", "X"),
    ("Year;2024\nname;x\na;3,5\nb;-0,25\nc;1 204,75\n", None),
    ("a\tb\n1\t3,5\n2\t-0,25\n3\t1 204,75\n", 2),
    ("  run      x\n    1    3.5\n    2  -0.25\n    3 1204.75\n", "x"),
    ("run,x\n-,(s)\n1,3.5\n2,-0.25\n3,1204.75\n", "x"),
    (",0\n3,3.5\n7,-0.25\n9,1204.75\n", None),
    ("id,x\n#1,3.5\n#2,-0.25\nA,1204.75\n", None),
    ("1 3,5\n2 -0,25\n3 1204,75\n", 2),
    ('"","x"\n"1",3.5\n"2",-0.25\n"3",1204.75\n', None),
    ('"";"x"\n"1";3,5\n"2";-0,25\n"3";1204,75\n', None),
    ('"x"\n"1" 3.5\n"2" -0.25\n"3" 1204.75\n', None),
    (pd.Series(DUE).to_csv(lineterminator="\n"), None),
    ("4,5 a 3,5\n5,5 b -0,25\n6,5 c 1204,75\n", 3),
    ("a  lot  3,5\nb  lot  -0,25\nc  lot  1204,75\n", None),
    ("name,x\na;b,3.5\nc;d,-0.25\ne;f,1204.75\n", None),
    ("x\n3,500e+00\n-2,500e-01\n1204,75\n", None),
    ("| a | x |\n|---|--:|\n| A | 3.5 |\n| B | -0.25 |\n| C | 1204.75 |\n", None),
    ("# x y\n3.5 1\n-0.25 2\n1204.75 3\n", "x"),
    ("# x,y\n3.5,1\n-0.25,2\n1204.75,3\n", "x"),
    ('x,note\n3.5,"\n-0.25,"\n1204.75,same\n', None),
    ('x,note\n3.5,"never closed\n-0.25,a\n1204.75,"b"\n', None),
    ("sep=;\nwhen;x\n2024-01-01;3.5\n2024-01-02;-0.25\n2024-01-03;1204.75\n", None),
]


@pytest.mark.parametrize(("text", "column"), FORMS)
def test_every_form_in_every_encoding_and_line_end(text, column):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"):
        for end in ("\n", "\r\n", "\r"):
            found = datasets.read(text.replace("\n", end).encode(encoding), column=column)
            assert (found.values.tolist(), found.missing) == (DUE, 0)


@given(
    st.lists(st.floats(-1e9, 1e9), min_size=2, max_size=30),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", ".")]),
)
def test_what_pandas_writes_is_read_exactly(values, marks):
    frame = pd.DataFrame({"label": "a", "x": values})
    text = frame.to_csv(sep=marks[0], decimal=marks[1], index=False, float_format="%.17e")
    assert datasets.read(text.encode()).values.tolist() == values


@given(
    st.text('0123456789.,; \t\n"#aNe-', max_size=40), st.sampled_from([None, 1, "a"]), st.booleans()
)
def test_any_text_gives_finite_numbers_or_a_message(text, column, header):
    with suppress(ValueError):
        assert np.isfinite(datasets.read(text.encode(), column=column, header=header)).all()


def test_gaps_are_counted_wherever_they_are():
    found = datasets.read(b"a,x\n1,NA\n2,\n3,5\n4,#N/A\n5,7\n6\n", column="x")
    assert (found.values.tolist(), found.missing) == ([5, 7], 4)
    assert datasets.read(b"NA\n3.132\n3.172\n").missing == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x\n1\n2\noops\n4\n5", "line 4: 'oops' is not a number"),
        ("3.1x\n2\n3\n", "line 1: '3.1x'"),
        ("nan\n1\n2\n", "line 1: 'nan' is not a finite"),
        ("1\n-inf\n2\n", "line 2"),
        ("1\n1e999\n2\n", "line 2"),
        ("x\n1\n#DIV/0!\n2\n", "line 3"),
        ("x\n1.5\n2,5\n3.5\n", "line 3: '2,5' does not have the decimal mark"),
        ("a,x\nu,1.5\nv,2,5\nw,3.5\n", "line 3 has 3 cells"),
        ("a;x\nu;4\nv;2\nTotal;3\n", "line 4 looks like a summary"),
        ("a,b\n1,5\n2,7\n", r"--column: 1 \(a\), 2 \(b\)"),
        ("x\n" + "1\n" * 5000 + "2 kg\n", "line 5002"),
        ("", "no column holds"),
        ("x\n5 %\n6 %\nseven\n", "line 4"),
    ],
)
def test_a_fault_names_its_line(text, message):
    with pytest.raises(ValueError, match=message):
        datasets.read(text.encode())


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        (
            "3,5\n2,75\n",
            "--decimal ,",
            [({"decimal": ","}, 3.5), ({"separator": ",", "column": 2}, 5)],
        ),
        ("1 234\n2 345\n", "--separator none", [({"separator": "none"}, 1234)]),
        ("x\n1,234\n2,345\n", "--decimal", [({"decimal": ","}, 1.234), ({"decimal": "."}, 1234)]),
        ("a;x\nu;1.234\nv;987\n", "--decimal", [({"decimal": ","}, 1234)]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, option, readings):
    with pytest.raises(ValueError, match=option):
        datasets.read(text.encode())
    for options, first in readings:
        assert datasets.read(text.encode(), **options).values[0] == first


@pytest.mark.parametrize("text", [b'7,25 "a b"\n1,5 c\n', b'"7,25",a\n"1,5",b\n'])
def test_a_declared_decimal_comma_splits_no_number(text):
    assert datasets.read(text, decimal=",").values.tolist() == [7.25, 1.5]


def test_a_header_of_numbers_can_be_declared():
    found = datasets.read(b"2023;2024\n1;2\n3;4\n", header=True, column="2024")
    assert found.values.tolist() == [2, 4]


def test_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(_source, "LARGEST_FILE", 10_000)
    (tmp_path / "big.txt").write_text("1\n" * 5001)
    for source in (tmp_path / "big.txt", io.BytesIO(b"1\n" * 5001), workbook(a=[[1]] * 300)):
        with pytest.raises(ValueError, match="larger than the limit"):
            datasets.read(source)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("name,x\nA,1.5\nB,2.5\nC,error\nD,4.5\nE,5.5\n", None, "line 4: 'error'"),
        ("name,x\nA,1.5\nB,error\nD,4.5\nE,5.5\n", None, "line 3: 'error'"),
        ("A,1.5\nB,2.5\nC,error\nD,4.5\nE,5.5\n", None, "line 3: 'error'"),
        ("name,x\nA,-\nB,2.5\nC,4.5\n", None, "line 2: '-'"),
        ("x\n<0.5\n2.5\n4.5\n", None, "line 2: '<0.5'"),
        ("x,y\n1,2,5\n2,3,5\n3,4,5\n", "y", "line 1 has 2 cells"),
        ("run;x\n1;2,5\n2;3,5\nTotal général;6\n;\n", "x", "line 4 looks like a summary"),
        (",run,x\n,1,2.5\n,2,3.5\n,3,4.5\n,Mean,3.5\n,SD,1.0\n", "x", "line 5 looks like"),
        ("Seed 42\n1 2.5\n2 3.5\n3 4.5\n", 2, "--skip 1"),
        ("run,0.5,0.9\n1,2.5,3\n2,3.5,4\n", 2, "--header"),
        ("1.5 2.5 3.5\n4.5 5.5 6.5\n7.5\n", 1, "line 3 has 1 cells"),
        ("run wait time\n1 250.5\n2 370.1\n3 410.2\n", None, "one number or 2 columns"),
        ("x\n1.5\n#NULL!\n3\n", None, "line 3: '#NULL!'"),
        ("run,x\n1,12%\n2,15%\n3,17%\n", None, "seems to count the rows"),
        ("run,a,b\n1,2.5,10\n2,20\n3,4.5,30\n", "a", "line 3 has 2 cells"),
        ("x;y\n0,5;1.234\n0,7;2.100\n", "y", "Name the decimal mark"),
        ("x;y\n0.5;1,234\n0.7;987\n", "y", "Name the decimal mark"),
        ("1,250.5\n2,370.1\n3,410.2\n", None, r"one number give --decimal \., and"),
    ],
)
def test_what_could_pass_for_data_is_refused(text, column, message):
    with pytest.raises(ValueError, match=message):
        datasets.read(text.encode(), column=column)


def test_a_separator_at_the_end_of_each_line_moves_no_name():
    assert datasets.read(b"run,x\n1,2.5,\n2,3.5,\n", column="x").values.tolist() == [2.5, 3.5]


@pytest.mark.parametrize("option", [{"header": None}, {"sheet": 1}, {"encoding": 8}])
def test_an_option_of_the_wrong_kind_is_named(option):
    with pytest.raises(TypeError, match=f"{next(iter(option))} must be"):
        datasets.read(b"1.5\n2.5\n", **option)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("a,10 b,25 Subtotal,35 c,4 d,5", "summary-label"),
        ("a,10 b,25 c,4.1 All,39.1", "possible-total"),
        ("a,10 b,25 c,4 ,39", "possible-total"),
    ],
)
def test_a_total_among_the_values_gets_a_note(rows, code):
    [found] = datasets.read("\n".join(["id,x", *rows.split()]).encode()).notes
    assert found.code == code


def test_memory_follows_the_size_of_a_path_a_file_or_a_pipe(tmp_path):
    (path := tmp_path / "x.txt").write_bytes(b"1\n2\n4\n")
    out, into = os.pipe()
    os.write(into, path.read_bytes())
    os.close(into)
    with path.open("rb") as file, open(out, "rb", buffering=0) as pipe:
        tracemalloc.start()
        found = [datasets.read(source).values.tolist() for source in (path, file, pipe)]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert found == [[1, 2, 4]] * 3
    assert peak < 5e6


WAITS = "A;12,5\nB;14,25\nC;9,75\nD;11\nE;13,5\nF;10,25\n"
SUMMARIES = "Total HT|Total 2024|Total (min)|Total des durées|Durée moyenne|Avg|Average wait"
SUMMARIES += "|Mean wait|Std dev|Max|Min|Moy.|Ensemble|Écart-type|Médiane|Effectif"


@pytest.mark.parametrize("label", SUMMARIES.split("|"))
@pytest.mark.parametrize("times", [1, 400])
def test_a_summary_at_either_end_is_read_with_a_note(label, times):
    rows = WAITS * times
    for body, line in ((f"{rows}{label};12", 6 * times + 2), (f"{label};12\n{rows}", 2)):
        found = datasets.read(f"nom;x\n{body}".encode())
        assert len(found) == 6 * times + 1
        assert found.notes[0].code == "summary-label"
        assert f"(line {line:,}: " in found.notes[0]


@pytest.mark.parametrize(
    ("rows", "code", "value"),
    [
        (f"{WAITS};71", "possible-total", "end, 71 "),
        (f"{WAITS};71,25\n;11,875", "possible-total", "end, 71.25 "),
        (f"France;71,3\n{WAITS}", "possible-total", "first value, 71.3,"),
        (f"Total;50\n{WAITS}", "summary-label", "'Total;50'"),
    ],
)
def test_a_total_may_be_rounded_or_not_last(rows, code, value):
    [found] = datasets.read(f"nom;x\n{rows}".encode()).notes
    assert found.code == code
    assert value in found


@pytest.mark.parametrize(
    "rows",
    [
        f"{WAITS}Maxime;12\nMinh;9\nafter 5 min;8",
        f"{WAITS}Max;12\n{WAITS}",
        "ensemble 1;4\nensemble 2;7\nensemble 3;5",
        "a;1\nb;-1\nc;1\nd;1\ne;-1\nf;-1",
    ],
)
def test_plain_data_are_not_taken_for_a_summary(rows):
    assert datasets.read(f"nom;x\n{rows}".encode()).notes == ()


def test_a_summary_may_have_its_label_on_the_right():
    [note] = datasets.read(b"x,name\n1.5,a\n2.5,b\n2,Average").notes
    assert note.code == "summary-label"


@pytest.mark.parametrize(
    ("content", "codes"),
    [
        (b"x\n(kg)\n1\n2", "skipped-units"),
        (b"x\n1\n# paused\n2", "skipped-comments"),
        (b"x\n1\n\n2", "skipped-blank-rows"),
        (b"id,x\na,1.5\n#b,2.5\nc,3.5", "possible-comment"),
        (b'x,id\n1.5,"a\n2.5,b\n3.5,c"\n4.5,d', "rows-inside-quotes"),
        (b"a,\nb,2.5\nc,4.5", "uncertain-header"),
        (b"1.5,2.5\nx,y\n3.5,a\n4.5,b\n5.5,c", "uncertain-header values-above-header"),
        (b"\x81\x8d\n1\n2", "unknown-encoding"),
    ],
)
def test_a_note_has_the_code_of_its_cause(content, codes):
    assert [note.code for note in datasets.read(content).notes] == codes.split()
