"""A number with a unit is read whole, with a note, or refused."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mclab import datasets

FORMS = ["{}%", "{} %", "{} €", "{}\xa0€", "€ {}", "${}", "-${}", "{} kg", "{}°C", "({})", "<{}"]
FORMS += ["< {}", "{}±0,2", "{} ± 0,2", "EUR {}", "USD{}", "R$ {}", "{} m/s", "{}円"]
MARKS = [(",", "."), ("", "."), ("", ","), (" ", ","), (".", ","), ("\u202f", ",")]


@settings(max_examples=100)
@given(
    st.lists(st.tuples(st.integers(0, 10**6), st.booleans()), min_size=3, max_size=6),
    st.sampled_from(FORMS),
    st.sampled_from(MARKS),
    st.sampled_from(["{}", "price\n{}", "Net price\n{}", "Rate, in %\n{}"]),
    st.sampled_from(["{}", "{}", "A;{}", "{}\tB"]),
    st.booleans(),
)
def test_a_number_with_a_unit_is_never_cut(rows, form, marks, page, line, on_every_row):
    lines = []
    for place, (cents, has_unit) in enumerate(rows):
        number = f"{cents / 100:,.2f}".translate(dict(zip(b",.", marks, strict=True)))
        is_marked = has_unit or on_every_row or place == len(rows) - 1
        lines.append(line.format(form.format(number) if is_marked else number))
    try:
        found = datasets.read(page.format("\n".join(lines)).encode())
    except ValueError:
        return
    assert found.values.tolist() == [cents / 100 for cents, _ in rows]
    assert line != "{}" or any(note.code == "dropped-text" for note in found.notes)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("0,9%\n1,2%\n3,4%", 1),
        ("taux\n0,9\n1,2%\n3,4", 2),
        ("Taux, en %\n0,9%\n1,2%\n3,4%", 2),
        ("Prix TTC\n1 234,50€\n2 100,00€", 2),
        ("1 234,50 €\n2 100,00 €", 1),
        ("$1,234.50\n$999.00\n$2,100.00", 1),
        ("$1,234.50", 1),
        ("A,0,9%\nB,1,2%", 1),
        ("pH7,4\npH6,9\npH7,1", 1),
        ("(1,5)\n2,5\n7,5", 1),
        ("solde\n- 1,5\n2,5\n7,5", 2),
        ("13 kg\n12.5\n14", 1),
        ("price\n593.18\n€ 575.18\n€ 1203.16", 2),
        ("name;price\nA;€ 3,20\nB;4,10\nC;5,00", 2),
        ("12,5 kg\n800 g\n3,1 kg", 2),
        ("€ 3,20\n$ 4,10", 2),
        ("< 0,5\n< 0,7", 1),
        ("name,x\nA,1.5 ± 0.2\nB,2.5 ± 0.3", 2),
        pytest.param("1.5 kg\n" * 2500 + "800 g", 2501, id="late"),
    ],
)
def test_a_refusal_names_the_line_and_says_what_to_do(text, line):
    with pytest.raises(ValueError, match=f"line {line}: .* put the unit in the header"):
        datasets.read(text.encode())


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("masse\n12,5 kg\n3 kg", "('kg'): '12,5 kg' was read as 12,5."),
        ("€ 12,50\n€ 3,00", "('€')"),
        ("12.5 days\n3 day", "('days')"),
        ("12.5 furlongs\n3 chains", "convert the values to one unit"),
    ],
)
def test_a_unit_after_a_space_is_dropped_with_a_note(text, note):
    found = datasets.read(text.encode())
    assert found.values.tolist() == [12.5, 3]
    assert found.notes[0].code == "dropped-text"
    assert note in found.notes[0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("3,A\n7,B", {}),
        ("n,mass\n3,2kg\n7,5kg", {"column": 1}),
        ("n, mass\n3,2kg\n7,5kg", {"column": "n"}),
        ("3,2kg\n7,5kg", {"separator": ",", "column": 1}),
        ("run1,3\nrun2,7", {}),
        ("A1,3\nB7,7", {}),
        ("2024-01-01,3\n2024-01-02,7", {}),
        ("3,2024-01-01\n7,2024-01-02", {}),
        ("3,10:30\n7,11:45", {}),
        ("3 A\n7 B", {}),
        ("3 m\n7 f", {}),
        ("P255,3\nP470,7", {}),
        ("x group\n3 control\n7 treated", {}),
        ("PM2.5\n3\n7", {}),
    ],
)
def test_two_real_columns_are_read_as_they_are(text, options):
    found = datasets.read(text.encode(), **options)
    assert (found.values.tolist(), found.notes) == ([3, 7], ())


@pytest.mark.parametrize("cell", ["$12.50", "12,5%", "1 200\xa0€", "12 ans", "<0,5", "1 h 30"])
def test_a_column_with_a_unit_is_not_passed_over_in_silence(cell):
    content = f"year;rate\n2020;{cell}\n2021;NA\n2022;{cell}".encode()
    found = datasets.read(content)
    assert found.values.tolist() == [2020, 2021, 2022]
    assert found.notes[0].code == "unread-column"
    assert "'rate'" in found.notes[0]
    assert datasets.read(content, column="year").notes == ()


@pytest.mark.parametrize("name", ["taux", "Net price", "Taux de réussite"])
@pytest.mark.parametrize("form", ["{} %", "€ {}", "{} furlongs"])
def test_a_header_needs_no_name_for_the_unit(name, form):
    content = "\n".join([name, form.format("12,5"), form.format("13,1")]).encode()
    found = datasets.read(content, column=name)
    assert (found.name, found.values.tolist()) == (name, [12.5, 13.1])
    assert found.notes[0].code == "dropped-text"


def test_the_names_pass_over_the_units():
    assert datasets.read(b"taux\n12,5 %\n13,1 %").name == "taux"
    found = datasets.read(b"id mass cost\nA 2 kg 5 EUR\nB 4 kg 7 EUR", column="cost")
    assert found.values.tolist() == [5, 7]
    with pytest.raises(ValueError, match="same unit"):
        datasets.read(b"mass\n12 kg\n800 g", column="mass")


@pytest.mark.parametrize("space", "\xa0\u202f\u2009")
@pytest.mark.parametrize("text", ["taux\n12,5_%\n13,1_%", "€_3,20\n€_4", "1\xa0200,5_€\n3,5_€"])
def test_a_no_break_space_before_a_unit_is_like_any_other(text, space):
    found, due = (datasets.read(text.replace("_", each).encode()) for each in (space, " "))
    assert (str(found), found.values.tolist()) == (str(due), due.values.tolist())


@pytest.mark.parametrize(
    "text", ["taux\n12,5%\n13,1%", "1 200 €\n2 350 €", "$1,234.50\n$2,100.00", "12 kg\n800 g"]
)
def test_no_advice_cuts_a_number_from_a_known_unit(text):
    with pytest.raises(ValueError, match="put the unit in the header") as refusal:
        datasets.read(text.encode())
    assert "--separator" not in str(refusal.value)


def test_an_unknown_unit_could_be_a_column():
    with pytest.raises(ValueError, match="give --separator ,"):
        datasets.read(b"3,2xy\n7,5xy")


@pytest.mark.parametrize("header", ["", "solde\n", "solde net\n"])
@pytest.mark.parametrize(
    "rows",
    [
        "- 1,5\n- 2,5",
        "+ 1.5\n\u2212 2.5",
        "-\xa01,5\n-\xa02,5",
        "- 1,5 €\n- 2,5 €",
        "-€ 1,5\n-€ 2,5",
        "- 1.5\n2.5\n3.5",
    ],
)
def test_a_minus_apart_from_its_number_is_refused(header, rows):
    with pytest.raises(ValueError, match=r"line \d"):
        datasets.read(f"{header}{rows}".encode())


def test_a_dash_after_a_label_gets_a_note():
    found = datasets.read(b"Ann + 3\nBob - 7")
    assert found.values.tolist() == [3, 7]
    assert found.notes[0].code == "detached-minus"


@pytest.mark.parametrize("column", [None, 1])
@pytest.mark.parametrize(
    "rows",
    [
        "1 h 30\n2 h 15",
        "1h30\n2h15",
        "A;1 h 30\nB;2 h 15",
        "1 min 30 s\n2 min 15 s",
        "1h 30\n2h 15",
        "1 h 30\n2 h",
    ],
)
def test_a_duration_is_refused_as_one(rows, column):
    with pytest.raises(ValueError, match=r"line \d: .* a duration"):
        datasets.read(f"durée\n{rows}".encode(), column=column)


@pytest.mark.parametrize("text", ["m\n12 kg\n800 g", "x\n- 1,5\n- 2,5"])
def test_a_declared_space_drops_no_unit_or_sign_in_silence(text):
    assert datasets.read(text.encode(), separator="space").notes
