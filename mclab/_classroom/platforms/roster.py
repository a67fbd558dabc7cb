"""Reading a class list, which may be a platform's gradebook."""

import codecs
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from mclab._classroom.platforms.adapters import Adapter, adapter_of
from mclab._classroom.platforms.groups import means_no_group
from mclab._classroom.platforms.names import plain_words, words
from mclab._classroom.platforms.people import Student
from mclab._classroom.platforms.records import PlatformStatus, Sheet
from mclab._classroom.platforms.sheets import Rows, require_small, text_rows, workbook_rows
from mclab._core.text import decode

# In order of preference, as `words` spells them.
ID_COLUMNS = (
    *("id", "student id", "id number", "student number", "sis user id", "matricule"),
    *("numero d identification", "numero etudiant", "numero d etudiant", "identifiant"),
    *("username", "login", "email", "e mail", "email address", "adresse de courriel", "courriel"),
    *("nom d utilisateur", "code etudiant", "sis login id", "integration id", "identifier"),
    *("n etudiant", "no etudiant", "num etudiant", "n d etudiant", "no d etudiant", "n etu"),
    *("numero de l etudiant", "student no", "code apogee", "apogee", "nip", "code nip", "ine"),
    *("mail", "mel", "adresse mail", "adresse e mail", "adresse email", "adresse electronique"),
    *("e mail address", "mail address", "emails", "mails", "ids", "logins", "usernames"),
)
NAME_COLUMNS = (
    *("first name", "firstname", "given name", "prenom", "name", "full name", "student"),
    *("students", "etudiant", "etudiants", "student name", "nom complet"),
    *("last name", "lastname", "surname", "family name", "nom", "nom de famille"),
)
GROUP_COLUMNS = ("team", "equipe", "binome", "group", "group name", "groupe")
SUMMARY = re.compile(
    r"((grand|sous|sub) ?)?tota(l|ls|ux)\b.*|(overall |class )?average|moyennes?\b.*|effectifs?\b.*"
    r"|(nombre|nb|number) (d|de|of) .*|count( \d+)?|somme|\d+ (etudiant|student|inscrit|eleve)s?"
)
HEADING = re.compile(r"(groupe?|team|equipe|td|tp|section) \w+")
HEADER_LINES = 20  # among which the header is looked for
DELIMITERS = ",;\t|"
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf")  # Blackboard's ".xls" is neither: it is text


@dataclass(frozen=True)
class Listed:
    """A student as a line of a class list gives them."""

    student: Student
    status: PlatformStatus
    line: int


@dataclass(frozen=True)
class Roster:
    sheet: Sheet
    adapter: Adapter | None  # if it is a gradebook
    listed: list[Listed]
    passed_over: list[str] = field(default_factory=list)  # the lines that are no student's


def read_roster(path: Path, encoding: str | None = None, *, label: str = "") -> Roster:
    label = label or str(path)
    require_small(path, label)
    sheet = _sheet_in(path.read_bytes(), label, encoding)
    adapter = adapter_of(sheet)
    rows = []
    for line, cells in sheet.rows:
        if status := adapter.status_of(sheet, cells) if adapter else _plain_status(cells):
            rows.append((line, sheet.padded(cells), status))
    id_columns = [place for place in map(sheet.column, ID_COLUMNS) if place is not None]
    main = _main_id_column(id_columns, [cells for _, cells, _ in rows])
    if not adapter and main is not None and sheet.names.count(sheet.names[main]) > 1:
        raise ValueError(
            f"{label} has several columns called {sheet.header[main].strip()}. "
            "Put all the students in one list, with one row for each."
        )
    passed_over = {0: sheet.title} if sheet.title else {}
    for line, cells, _ in rows:
        if not adapter and _is_no_student(sheet, cells, main, len(rows) - 1):
            passed_over[line] = " ".join(" ".join(cells).split())
    rows = [row for row in rows if row[0] not in passed_over]
    if not rows:
        raise ValueError(f"{label} lists no student.")
    main = _main_id_column(id_columns, [cells for _, cells, _ in rows])

    listed, first_seen = [], dict[str, int]()
    for line, cells, status in rows:
        place = f"{label}, line {line}"
        if not adapter and any("\n" in cell for cell in cells):
            raise ValueError(f"{label} is not a valid CSV file: a quote is open at line {line}.")
        if any(cell.strip() for cell in cells[len(sheet.header) :]):
            raise ValueError(f"{place}: it has more cells than the header.")
        ids = {at: " ".join(cells[at].split()) for at in id_columns}
        student_id = status.key if main is None else ids[main]
        id_title = "id" if main is None else sheet.header[main].strip()
        _require_valid_id(student_id, id_title, place)
        if (first := first_seen.setdefault(student_id.casefold(), line)) != line:
            raise ValueError(f"{place}: the id {student_id!r} is on line {first} too.")
        name = " ".join(filter(None, (sheet.cell(cells, column) for column in NAME_COLUMNS)))
        keys = [key for key in dict.fromkeys([status.key, *ids.values()]) if words(key)]
        group = sheet.cell(cells, *GROUP_COLUMNS)
        group = "" if means_no_group(group) else group
        listed.append(Listed(Student(student_id, name, {}, keys, group), status, line))
    return Roster(sheet, adapter, listed, list(passed_over.values()))


def _needs_bom(content: bytes) -> bool:
    """Whether to write the file back with a byte-order mark, for Excel: all but plain UTF-8."""
    is_utf8 = content.decode(errors="ignore").encode() == content
    return content.startswith(codecs.BOM_UTF8) or not is_utf8


def _plain_status(cells: list[str]) -> PlatformStatus | None:
    """Return an empty status, or None for the line of maxima that Canvas adds."""
    return None if cells[0].strip() == "Points Possible" else PlatformStatus()


def _main_id_column(columns: list[int], rows: list[list[str]]) -> int | None:
    """Return the first id column that is full, or else partly filled, or else the first."""
    full = [place for place in columns if all(row[place].strip() for row in rows)]
    partly = [place for place in columns if any(row[place].strip() for row in rows)]
    return next(iter(full or partly or columns), None)


def _require_valid_id(student_id: str, column: str, place: str) -> None:
    if not words(student_id):
        raise ValueError(
            f"{place}: the {column} is empty, or only signs. One column of ids must be complete."
        )
    if re.fullmatch(r"\d[.,]\d+E\+\d+", student_id):
        raise ValueError(
            f"{place}: a spreadsheet has rounded the id to {student_id}. "
            "Format that column as text, and save it again."
        )


def _is_no_student(sheet: Sheet, cells: list[str], main: int | None, count: int) -> bool:
    """Whether a row is a total, a count or a heading. `count` is the number of the other rows."""
    filled = [plain_words(cell) for cell in cells if cell.strip()]
    texts = [each for each in filled if not each.replace(" ", "").isdigit()]
    if texts and all(map(SUMMARY.fullmatch, texts)):
        return True
    is_alone = len(filled) == 1 and main is not None and bool(cells[main].strip())
    is_named = sheet.column(*NAME_COLUMNS) is not None
    return is_alone and is_named and (filled == [str(count)] or bool(HEADING.fullmatch(filled[0])))


def _sheet_in(content: bytes, label: str, encoding: str | None) -> Sheet:
    """Return the class list in a workbook or a text file, finding its header and separator."""
    if content.startswith(WORKBOOKS) and not label.lower().endswith((".csv", ".txt")):
        book = workbook_rows(content, label)
        pages = {title: _sheet_with_header(rows, ",") for title, rows in book.items()}
        headed = {title: sheet for title, sheet in pages.items() if sheet and sheet.rows}
        if len(headed) > 1:
            raise ValueError(
                f"{label} lists students on several sheets: {', '.join(headed)}. Put them on one."
            )
        readings = [rows for rows in book.values() if rows][:1]
        return next(iter(headed.values()), None) or _sheet_of_bare_ids(readings, label)
    text = decode(content, label, encoding)
    starts = [(mark, text_rows(text, mark, label, most=HEADER_LINES)) for mark in DELIMITERS]
    found = list(filter(None, (_sheet_with_header(rows, mark) for mark, rows in starts)))
    if not found:
        return _sheet_of_bare_ids([text_rows(text, mark, label) for mark in DELIMITERS], label)
    mark = max(found, key=lambda sheet: len(sheet.header)).delimiter
    sheet = _sheet_with_header(text_rows(text, mark, label), mark)
    assert sheet
    # A gradebook goes back as it came, and Canvas sets one of its cells in by four spaces.
    exact = dict(text_rows(text, mark, label, keep_spaces=True)) if adapter_of(sheet) else {}
    rows = [(line, exact.get(line, cells)) for line, cells in sheet.rows]
    return replace(sheet, rows=rows, has_mark=not content.isascii() and _needs_bom(content))


def _sheet_with_header(rows: Rows, delimiter: str) -> Sheet | None:
    """Return the header and the rows below it, if it has ids. Title lines may come before it."""
    tops = [(at, Sheet(cells, [], delimiter)) for at, (_, cells) in enumerate(rows[:HEADER_LINES])]
    headers = [(at, s) for at, s in tops if s.column(*ID_COLUMNS) is not None or adapter_of(s)]
    if not headers:
        return None
    at, sheet = max(headers, key=lambda found: sum(bool(cell) for cell in found[1].header))
    return replace(sheet, rows=[row for row in rows[at + 1 :] if row[1] != sheet.header])


def _sheet_of_bare_ids(readings: list[Rows], label: str) -> Sheet:
    """Return a sheet for a list of ids, one a line; raise ValueError if a line has more."""
    lines = [cells for rows in readings for _, cells in rows]
    lines = [cells for cells in lines if not SUMMARY.fullmatch(plain_words(" ".join(cells)))]
    is_bare = all(len(cells) == 1 and len(cells[0].split()) == 1 for cells in lines)
    if not is_bare or any(plain_words(cells[0]) in NAME_COLUMNS for cells in lines[:1]):
        raise ValueError(
            f"{label} has no column of ids. Give it a header line such as: id,name "
            "(or list only the ids, one a line)."
        )
    rows = readings[0] if readings else []
    # A word above numbers or addresses, or with a capital above ids that have none, is a header.
    first, *others = [cells[0] for cells in lines[: len(lines) // max(len(readings), 1)]] or [""]
    has_signs = all(re.search(r"[\d@]", each) for each in others)
    is_plain = all(each.isdigit() or "@" in each for each in others)
    is_capital = first[:1].isupper() and not any(each[:1].isupper() for each in others)
    is_word = bool(others) and not re.search(r"[\d@]", first)
    if is_word and (is_plain or is_capital or (has_signs and first[:1].isupper())):
        return Sheet(["id"], rows[1:], ",", title=first)
    return Sheet(["id"], rows, ",")
