"""Reading a class list."""

import csv
import io
import re
from pathlib import Path

from mclab._classroom.names import words
from mclab._core.text import decode

# In order of preference, as `words` spells them.
ID_COLUMNS = (
    *("id", "student id", "id number", "student number", "sis user id", "matricule"),
    *("numero d identification", "numero etudiant", "numero d etudiant", "identifiant"),
    *("username", "login", "email", "e mail", "email address", "adresse de courriel", "courriel"),
)
NAME_COLUMNS = (
    *("first name", "firstname", "given name", "prenom"),
    *(
        "name",
        "full name",
        "student",
        "students",
        "etudiant",
        "etudiants",
        "student name",
        "nom complet",
    ),
    *("last name", "lastname", "surname", "family name", "nom", "nom de famille"),
)
DELIMITERS = ",;\t|"


def read_roster(path: Path, encoding: str | None = None) -> dict[str, str]:
    """Each student's name, by id."""
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise ValueError(f"{path} is a spreadsheet: save it as CSV, and give that file.")
    text = decode(path.read_bytes(), str(path), encoding)
    header, rows = _table(text, path)
    rows = [row for row in rows if row[1][0] != "Points Possible"]  # a line that Canvas adds
    candidates = [header.index(name) for name in ID_COLUMNS if name in header]
    # A platform may export an id column that the school never filled in.
    filled = [c for c in candidates if any(any(cells[c : c + 1]) for _, cells in rows)]
    id_column = (filled or candidates)[0]
    name_columns = [header.index(name) for name in NAME_COLUMNS if name in header]

    students: dict[str, str] = {}
    first_seen: dict[str, int] = {}
    for line, cells in rows:
        if any("\n" in cell for cell in cells):
            raise ValueError(f"{path} is not a valid CSV file: a quote is open at line {line}.")
        if any(cells[len(header) :]):
            raise ValueError(f"{path}, line {line}: it has more cells than the header.")
        cells += [""] * len(header)
        if not words(student := cells[id_column]):
            raise ValueError(
                f"{path}, line {line}: the {header[id_column]} is empty, or only signs."
            )
        if re.fullmatch(r"\d[.,]\d+E\+\d+", student):
            raise ValueError(
                f"{path}, line {line}: a spreadsheet has rounded the id to {student}. "
                "Format that column as text, and save it again."
            )
        if (first := first_seen.setdefault(student.casefold(), line)) != line:
            raise ValueError(f"{path}, line {line}: the id {student!r} is on line {first} too.")
        students[student] = " ".join(filter(None, (cells[column] for column in name_columns)))
    if not students:
        raise ValueError(f"{path} lists no student.")
    return students


def _table(text: str, path: Path) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header's names, and the numbered rows below it. Title lines may come before it."""
    readings = [_rows(text, delimiter) for delimiter in DELIMITERS]
    headed = [
        (names, [row for row in rows[index + 1 :] if row[1] != cells])
        for rows in readings
        for index, (_, cells) in enumerate(rows[:20])
        if set(names := [" ".join(words(cell)) for cell in cells]) & set(ID_COLUMNS)
    ]
    if headed:
        return max(headed, key=lambda table: len(table[0]))
    # Only ids, one a line. Spaces or separators would mean a title, or columns with no names.
    bare = all(len(cells) == 1 and " " not in cells[0] for rows in readings for _, cells in rows)
    if bare and not any(" ".join(words(cells[0])) in NAME_COLUMNS for _, cells in readings[0][:1]):
        return ["id"], readings[0]
    raise ValueError(
        f"{path} has no column of ids. Give it a header line such as: id,name "
        "(or list only the ids, one a line)."
    )


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [re.sub(r"[^\S\n]+", " ", c).strip() for c in r]) for r in reader]
    except csv.Error as error:
        raise ValueError(f"The class list is not a valid CSV file: {error}.") from None
    return [(line, cells) for line, cells in rows if any(cells) and cells[0][:2] != "# "]
