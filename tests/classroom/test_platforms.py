"""Who uploaded what, and the gradebook that goes back. No notebook is run here."""

import csv
import io

import pytest

from mclab._classroom.platforms.enrolment import join_lists
from mclab._classroom.platforms.gradebook import gradebook_of
from mclab._classroom.platforms.identity import identify
from mclab._classroom.platforms.people import People, Student
from mclab._classroom.platforms.roster import read_roster
from tests.classroom import sheets
from tests.classroom.acting import submissions_of, zipped

CLASS = People(
    [
        Student("s1", "Élève Un", {}, ["moodle:8801", "canvas:11", "e_un@example.org"], "Team A"),
        Student("s2", "Élève Un Deux", {}, ["moodle:57", "un@example.org"], "Team A"),
        Student("s3", "Élève D'Essai", {}),
        Student("s4", "Élève Jumeau", {}, ["moodle:8804"]),
        Student("s5", "Élève Jumeau", {}, ["moodle:8805"]),
    ]
)
STAMP = "attempt_2026-10-01-23-10-05"


def handout_of(student):
    return {"cells": [], "metadata": {"mclab": {"student": student}}}


@pytest.mark.parametrize(
    ("path", "handout", "owners", "flag"),
    [
        ("Élève Un_8801_assignsubmission_file/x.ipynb", None, "s1", ""),
        ("HW 1/Élève Un_8801_assignsubmission_file_/sub/x.ipynb", "s1", "s1", ""),
        ("Élève Un_8801_assignsubmission_file_hw-s2.ipynb", "s2", "s1", "handed out to s2"),
        ("Élève Jumeau_8805_assignsubmission_file_x.ipynb", None, "s5", ""),
        ("Participant_8804_assignsubmission_file/x.ipynb", None, "s4", ""),
        ("Élève Un Deux_1_assignsubmission_file/x.ipynb", None, "s2", ""),
        ("Un Élève_1_assignsubmission_file/x.ipynb", None, "s1", ""),
        ("Élève DEssai_1_assignsubmission_file/x.ipynb", None, "s3", ""),
        ("Élève Second DEssai_1_assignsubmission_file/x.ipynb", None, "s3", "taken to be"),
        ("Élève Jumeau_1_assignsubmission_file/x.ipynb", "s4", "s4", "Several students"),
        ("Autre Personne_1_assignsubmission_file/x.ipynb", "s3", "s3", "not on the class list"),
        ("Autre Personne_1_assignsubmission_file/x.ipynb", "s4", "", "not on the class list"),
        ("Team A_57_assignsubmission_file/x.ipynb", "s2", "s1 s2", ""),
        ("Team A-Élève Un_8801_assignsubmission_file_/x.ipynb", "s2", "s1 s2", ""),
        ("unélève_LATE_11_905_hw-s3.ipynb", "s3", "s1", "handed out to s3"),
        ("dessaieleve_13_906_hw-s1-1.ipynb", "s1", "s3", "handed out to s1"),
        ("undeuxélève_12_907_x_1_2_y.ipynb", None, "s2", ""),
        ("teama_11_908_x.ipynb", "s1", "s1 s2", ""),
        ("thebest_11_908_x.ipynb", "s1", "s1", "If that is a group"),
        ("LATE_anon_aB3xZ_909_x.ipynb", "s3", "s3", ""),
        (f"HW_1_e_un_{STAMP}_hw-s2.ipynb", "s2", "s1", "handed out to s2"),
        (f"Devoir 1_un_{STAMP.replace('attempt', 'Tentative')}_x.ipynb", None, "s2", ""),
        (f"HW_1_Team A_{STAMP}_x.ipynb", None, "s1 s2", ""),
        ("s3/autre_99_908_x.ipynb", None, "s3", ""),
        ("Autre_1_assignsubmission_file/s3/x.ipynb", None, "", "not on the class list"),
        ("Élève Un Deux/x.ipynb", None, "s2", ""),
        ("Team A/x.ipynb", "s1", "s1", ""),
    ],
)
def test_the_uploader_decides(tmp_path, path, handout, owners, flag):
    [submission] = submissions_of(zipped(tmp_path / "export.zip", {path: handout_of(handout)}))
    found = identify(submission, CLASS, in_groups=False)
    assert [each.id for each in found.students] == owners.split()
    assert flag in found.flags[0] if flag else found.flags == []


def test_a_platforms_own_files_are_skipped_and_a_students_come_along(tmp_path):
    entries = {
        "Élève Un_8801_assignsubmission_file_x.ipynb": handout_of(None),
        "Élève Un_8801_assignsubmission_file_my_data.csv": "",
        "Élève Un_8801_assignsubmission_onlinetext_onlinetext.html": "",
        "unélève_LATE_11_905_x.ipynb": handout_of(None),
        "unélève_LATE_11_906_data-1.csv": "",
        "unélève_11_text.html": "",
        "studenttest_9_907_x.ipynb": handout_of(None),
        f"HW_1_e_un_{STAMP}.txt": "Name: Élève Un (e_un)\n",
        f"HW_1_e_un_{STAMP}_x.ipynb": handout_of(None),
        f"HW_1_prof_previewuser_{STAMP}_x.ipynb": handout_of(None),
    }
    found = submissions_of(zipped(tmp_path / "export.zip", entries))
    assert sorted(
        (s.upload.platform, s.upload.keys, s.upload.is_late, list(s.files)) for s in found
    ) == [
        ("Blackboard", ["e_un"], False, []),
        ("Canvas", ["canvas:11"], True, ["data.csv", "data-1.csv"]),
        ("Moodle", ["moodle:8801"], False, ["my_data.csv"]),
    ]


def test_dated_names_are_not_taken_for_canvas(tmp_path):
    entries = {f"hw_2026_10_{name}.ipynb": handout_of(None) for name in "ab"}
    assert [s.upload for s in submissions_of(zipped(tmp_path / "e.zip", entries))] == [None, None]


def roster_of(tmp_path, content, name="sheet.csv"):
    (tmp_path / name).write_bytes(content)
    return read_roster(tmp_path / name)


def changes(tmp_path, roster, content, wanted=None):
    """The cells that differ once the first student has three quarters of the points."""
    gradebook = gradebook_of(roster, wanted, ["hw-1"])
    gradebook.write(tmp_path / "out.csv", {roster.listed[0].line: (0.75, '<p>"a\\"</p>')})

    def cells(content):
        text = content.decode("utf-16" if content.startswith(b"\xff\xfe") else "utf-8-sig")
        delimiter = max(",;\t", key=text.partition("\n")[0].count)
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))

    before, after = cells(content), cells((tmp_path / "out.csv").read_bytes())
    return {
        title: new
        for rows in zip(before, after, strict=True)
        for title, old, new in zip(before[0], *rows, strict=True)
        if new != old
    }


COMMENT = '<p>"a&#92;"</p>'
PEOPLE = [(8801, "Élève_ D'Essai", "a@example.org"), (8802, "=Élève Deux", "b@example.org")]


@pytest.mark.parametrize(
    ("language", "statuses", "due"),
    [
        (
            "en",
            ["Submitted for grading - 2 hours 5 mins late -  - ", "Draft (not submitted) - Graded"],
            {"Grade": "15.00", "Feedback comments": COMMENT},
        ),
        (
            "fr",
            [
                "Remis pour évaluation - En retard de 2 hours 5 mins",
                "Brouillon (non remis) - Le devoir est en retard de 3 jours",
            ],
            {"Note": "15,00", "Feedback par commentaires": COMMENT},
        ),
    ],
)
def test_moodles_worksheet(tmp_path, language, statuses, due):
    content = sheets.moodle_worksheet(
        PEOPLE, language, dict(zip((8801, 8802), statuses, strict=True))
    )
    roster = roster_of(tmp_path, content)
    first, second = (row.status for row in roster.listed)
    assert (first.key, first.late, first.is_draft) == ("moodle:8801", "2 hours 5 mins", False)
    assert (second.late, second.is_draft) == ("", True)
    assert first.reply_as == "Élève  DEssai_8801_assignsubmission_file_feedback.html"
    assert changes(tmp_path, roster, content) == due


@pytest.mark.parametrize("delimiter", ",;")
def test_canvass_gradebook(tmp_path, delimiter):
    content = sheets.canvas_gradebook([(11, "Un, Élève", "e_un")], delimiter=delimiter)
    roster = roster_of(tmp_path, content)
    assert [row.student.all_keys for row in roster.listed] == [["11", "canvas:11", "0011", "e_un"]]
    assert changes(tmp_path, roster, content) == {"HW 1 (71)": "37.50"}
    assert changes(tmp_path, roster, content, "quiz") == {"Quiz (70)": "3.75"}
    with pytest.raises(ValueError, match=r"--column: Quiz \(70\); HW 1 \(71\)"):
        gradebook_of(roster, None, ["homework"])


def test_a_lone_column_that_has_grades_must_be_named(tmp_path):
    content = sheets.canvas_gradebook([(11, "Un, Élève", "e_un")]).replace(b"HW 1 (71)", b"Notes")
    with pytest.raises(ValueError, match=r"--column: Quiz"):
        gradebook_of(roster_of(tmp_path, content), None, ["hw-1"])


def test_an_excuse_stands_and_so_does_a_grade_given_without_a_notebook(tmp_path):
    content = sheets.canvas_gradebook([(11, "Un, Élève", "e_un")]).replace(b"4.00,,", b"4.00,EX,")
    roster = roster_of(tmp_path, content)
    [row], homework, quiz = roster.listed, *(gradebook_of(roster, t, []) for t in ("HW 1", "Quiz"))
    assert not homework.may_fill(row.line, has_work=True)
    assert [quiz.may_fill(row.line, has_work=has) for has in (True, False)] == [True, False]


@pytest.mark.parametrize("header", [None, ("Apellidos", "Nombre", "Usuario", "Código")])
def test_blackboards_file(tmp_path, header):
    content = sheets.blackboard_sheet([("Un", "Élève", "e_un")], *filter(None, [header]))
    roster = roster_of(tmp_path, content, "gc.xls")
    assert [row.student.id for row in roster.listed] == ["e_un"]
    due = {"HW_1 [Total Pts: 10 Score] |1281": "7.50", "Feedback to Learner": COMMENT}
    assert changes(tmp_path, roster, content) == due


def test_a_gradebook_with_no_maximum_is_refused(tmp_path):
    roster = roster_of(tmp_path, sheets.moodle_worksheet(PEOPLE).replace(b"20.00", b""))
    with pytest.raises(ValueError, match="no maximum"):
        gradebook_of(roster, None, [])


def test_two_lists_are_joined_by_any_id_and_then_by_name(tmp_path):
    people = [(11, "Deux, Élève", "x"), (12, "Autre, Nom", "un"), (13, "Tard, Élève", "y")]
    later = roster_of(tmp_path, sheets.canvas_gradebook(people)).listed
    assigned = [Student("11", "Élève Un", {}, ["un@example.org"]), Student("s2", "Élève Deux", {})]
    found = join_lists(assigned, later)
    assert {key: row.status.key for key, row in found.listed.items()} == {
        "11": "canvas:12",
        "s2": "canvas:11",
        "13": "canvas:13",
    }
    assert [each.name for each in found.added] == ["Tard, Élève"]
    with pytest.raises(ValueError, match="share no id and no name"):
        join_lists([Student("s9", "", {})], later)
