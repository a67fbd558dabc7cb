"""Nobody receives another's mark or page, whatever the names, the groups and the numbers.

No kernel runs here: each piece of work has a number, which becomes its mark and shows on its page.
"""

import io
import json
import re
import shutil
import tempfile
import zipfile
from dataclasses import asdict
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import nbformat
import pytest
from hypothesis import Phase, assume, given, note, settings
from hypothesis import strategies as st

from mclab._checks.verdict import RIGHT, WRONG
from mclab._classroom.grading import grading
from mclab._classroom.reports import publishing
from mclab._classroom.running.results import Answer, Result, Shown
from mclab._classroom.storing import write_json
from tests.classroom.acting import mclab_command, read_grades, zipped
from tests.classroom.stand_ins import Canvas, Group, Moodle, Person

# With these points, a mark from 1 to 15 says which work it was given to.
POINTS = {"exponential-inversion": 1, "student-interval": 2, "more-draws": 4, "pi-half-width": 8}
MOST = sum(POINTS.values())


def work(number, name="hw.ipynb"):
    code = f"import mclab; work = {number}"
    notebook = {"cells": [{"cell_type": "code", "source": code}], "metadata": {}}
    return {name: code if name.endswith(".py") else notebook}


def judge_by_number(job, setting, result, shown, is_last_try):
    number = int(re.search(r"work = (\d+)", job.content.read_text(encoding="utf-8"))[1])
    said = f"This is work number {number}."
    answers = {slug: Answer(RIGHT if number & p else WRONG, said) for slug, p in POINTS.items()}
    shown.parent.mkdir(exist_ok=True)
    write_json(shown, dict.fromkeys(POINTS, asdict(Shown())))
    write_json(result, Result(answers, checker=setting.checker).as_record())
    return True


def run(desk, *words):
    with (
        mock.patch.object(grading, "run_job", judge_by_number),
        mock.patch.object(grading, "checker_digest", return_value="fixed"),
        mock.patch.multiple(
            publishing, class_report=mock.Mock(), stored=lambda _: SimpleNamespace(content=b"")
        ),
    ):
        done = mclab_command(*words, cwd=desk)
    assert done.returncode == 0, done.stderr
    return done.stdout


def round_trip(desk, platform, *options, mailed=(), strangers=()):
    """Grade the platform's export, and then the mailed work, and upload. Return what was said."""
    everyone = platform.people
    platform.people = [each for each in everyone if each not in strangers]
    sheet = platform.gradebook(desk / "class.csv")
    platform.people = everyone
    points = [f"--points={slug}={n}" for slug, n in POINTS.items()]
    run(desk, "assign", "hw", *POINTS, *points, "--shared", "--class", sheet)
    source = platform.export(desk / "export.zip")
    for person, number in mailed:
        (folder := desk / "mail" / person.email).mkdir(parents=True)
        (folder / "hw.ipynb").write_text(json.dumps(work(number)["hw.ipynb"]), encoding="utf-8")
    if mailed:
        run(desk, "grade", "hw", source, "--class", sheet, *options)
        source = desk / "mail"
    said = run(desk, "grade", "hw", source, "--class", sheet, "--out", "out", *options)
    platform.take_back(desk / "out")
    return said


def works_shown_to(platform, person):
    texts = []
    for name, content in platform.received[person].items():
        if name.endswith(".zip"):
            content = zipfile.ZipFile(io.BytesIO(content)).read("feedback.html")
        texts.append(content.decode())
    return {int(n) for n in re.findall(r"This is work number (\d+)", " ".join(texts))}


def outcome(platform):
    """Return each one's grade, and the work that their feedback is about."""
    return [(platform.grades.get(p), works_shown_to(platform, p)) for p in platform.people]


def people(*rows):
    return [
        Person(number, *name.split(" ", 1), f"p{place}@example.org", tuple(groups))
        for place, (number, name, *groups) in enumerate(rows)
    ]


GIVEN = ["Li", "An", "Julian", "Élève", "İlk", "Un_Deux", "D'Essai", "Équipe", "李"]
GROUP_NAMES = [
    *("L'équipe", "Léquipe", "R&D", "Ramp;D", "G2-13", "G21-3", "lab_07", "lab_7", "lab_7_8"),
    *("7", "Team A", "team a", "Li An", ".net", "a/b", "ab", "<b>", "LATE", "İ", "None", "Total"),
]
FILES = ["hw.ipynb", "12_3_hw.ipynb", "7_hw.py", "my_link.ipynb", "Li An.ipynb"]


@st.composite
def classes(draw):
    """Return a platform with its work, each author's number, and those who are on no list."""
    # Numbers are few, so that those of people, groups and files meet.
    numbers = st.lists(st.integers(1, 9), min_size=6, max_size=6, unique=True)
    names = draw(st.lists(st.sampled_from(GROUP_NAMES), min_size=1, max_size=3, unique=True))
    groups = [Group(*each) for each in zip(draw(numbers), names, strict=False)]
    is_moodle = draw(st.booleans())
    joined = st.lists(st.sampled_from(groups), max_size=2 if is_moodle else 1, unique=True)
    name = st.tuples(st.sampled_from(GIVEN), st.sampled_from(GIVEN)).map(" ".join)
    everyone = people(*((number, draw(name), *draw(joined)) for number in draw(numbers)))
    strangers = draw(st.lists(st.sampled_from(everyone), max_size=2))
    options = {"teams": draw(st.booleans()), "maximum": MOST}
    if is_moodle:
        language, folders = draw(st.sampled_from(["en", "fr"])), draw(st.booleans())
        platform = Moodle(everyone, language=language, folders=folders, **options)
    else:
        # Unless `a` is a listed name, `a_3_2_7_x` may be user 3's file 2, or user 2's file 7.
        first_file = 900 if strangers or options["teams"] else draw(st.sampled_from([1, 7, 900]))
        platform = Canvas(
            everyone, one_by_one=draw(st.booleans()), first_file=first_file, **options
        )
    own = {}
    for number, person in enumerate(everyone, start=1):
        if platform.can_hand_in(person) and draw(st.integers(0, 4)):
            files = work(number, draw(st.sampled_from(FILES)))
            platform.hand_in(person, files, late=draw(st.booleans()))
            own[platform.author(person)] = number
    return platform, own, strangers


@pytest.mark.rest
@settings(max_examples=100, phases=[Phase.generate])  # shrinking would take minutes
@given(classes(), st.sets(st.integers(0, 5), max_size=2))
def test_nobody_receives_anothers_mark_or_page(drawn, mailing):
    platform, own, strangers = drawn
    assume(own)
    listed = (each for each in enumerate(platform.people) if each[1] not in strangers)
    mailed = {person: 10 + place for place, person in listed if place in mailing}
    with tempfile.TemporaryDirectory() as desk:
        said = round_trip(Path(desk), platform, mailed=mailed.items(), strangers=strangers)
        rows = read_grades(Path(desk, "out"))
    note(f"{vars(platform) | {'received': outcome(platform)}}\n{said}")
    for person, (grade, shown) in zip(platform.people, outcome(platform), strict=True):
        due = mailed.get(person) or own.get(platform.author(person))
        assert grade in (None, due)
        assert shown <= {due, *map(own.get, person.groups)}  # a group's page is each member's
        if grade and not shown:
            assert person.first in said.partition("Left out of feedback.zip")[2]
    # What was handed in is graded, for its owner or in a row of its own.
    kept = [n for a, n in own.items() if not any(m in mailed for m in platform.members(a))]
    assert {*kept, *mailed.values()} <= {float(row["score"]) for row in rows}


@pytest.mark.parametrize("kind", [Moodle, Canvas])
@pytest.mark.parametrize("stranger", ["Julian Autre", "Li An", "An Li Autre"])
def test_a_stranger_does_not_replace_the_student_whom_they_resemble(tmp_path, kind, stranger):
    platform = kind(people((1, "Li An"), (2, "Élève Deux"), (3, stranger)), maximum=MOST)
    for person, number in zip(platform.people, (4, 5, 15), strict=True):
        platform.hand_in(person, work(number))
    said = round_trip(tmp_path, platform, strangers=platform.people[2:])
    assert outcome(platform) == [(4, {4}), (5, {5}), (None, {15})]
    assert "Graded, but not in the gradebook" in said


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    "names", [("L'équipe", "Autre"), ("R&D", "a<b"), ("G2-13", "G21-3"), ("lab_07", ".net")]
)
def test_a_teams_page_goes_back_under_the_groups_number(tmp_path, language, names):
    first, second = Group(40, names[0]), Group(22, names[1])
    everyone = people(
        (22, "Élève Un", first), (23, "Élève Deux", first), (40, "Élève Trois", second)
    )
    platform = Moodle(everyone, teams=True, language=language, maximum=MOST)
    platform.hand_in(everyone[0], work(3))
    platform.hand_in(everyone[2], work(9))
    round_trip(tmp_path, platform)
    assert outcome(platform) == [(3, {3}), (3, {3}), (9, {9})]


def test_a_teams_mailed_work_is_not_sent_under_a_participants_number(tmp_path):
    first, second = Group(40, "A"), Group(22, "B")
    everyone = people(
        (22, "Élève Un", first), (23, "Élève Deux", first), (5, "Élève Trois", second)
    )
    platform = Moodle(everyone, teams=True, maximum=MOST)
    platform.hand_in(everyone[2], work(9))
    said = round_trip(tmp_path, platform, "--groups", mailed=[(everyone[0], 3)])
    assert outcome(platform) == [(3, set()), (3, set()), (9, {9})]
    assert re.search(r"Élève Un .*; Élève Deux .*: Moodle needs their group's number", said)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("groups", [(), (Group(1, "A"), Group(2, "B"))])
def test_those_in_no_group_or_in_several_are_no_group(tmp_path, language, groups):
    everyone = people((7, "Élève Un", *groups), (8, "Élève Deux", *groups), (9, "Autre Élève"))
    everyone += [Person(10, "Élève", "Quatre", "q@example.org", (Group(3, "C"),))]
    platform = Moodle(everyone, teams=True, language=language, maximum=MOST)
    platform.hand_in(everyone[3], work(9))
    round_trip(tmp_path, platform, "--groups", mailed=[(everyone[0], 3)])
    assert outcome(platform) == [(3, set()), (None, set()), (None, set()), (9, {9})]


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(("maximum", "decimals"), [(10, 3), (10, 0), (1000, 2), (20, 5)])
def test_moodles_maximum_is_read_with_any_decimals(tmp_path, language, maximum, decimals):
    everyone = people((1, "Élève Un"), (2, "Élève Deux"))
    platform = Moodle(everyone, language=language, maximum=maximum, decimals=decimals)
    for person in everyone:
        platform.hand_in(person, work(3))
    platform.locked = {everyone[1]}
    said = round_trip(tmp_path, platform)
    assert platform.grades == {everyone[0]: maximum / 5}
    assert f": 1, on a scale of {maximum}." in said
    assert "has their grade locked: Élève Deux" in said


@pytest.mark.parametrize("file", ["hw.ipynb", "hw.py", "12_hw.ipynb"])
@pytest.mark.parametrize("one_by_one", [True, False])
def test_canvass_teams_and_late_names(tmp_path, one_by_one, file):
    team = Group(1, "lab_07")
    everyone = people((11, "Élève Un", team), (12, "Élève Deux", team), (7, "İlk İki"))
    platform = Canvas(everyone, teams=True, one_by_one=one_by_one, maximum=MOST)
    platform.hand_in(everyone[0], work(3, file))
    platform.hand_in(everyone[2], work(9, file), late=True)
    round_trip(tmp_path, platform)
    # Canvas's gradebook has no groups, so only the export can show that there is a second member.
    assert outcome(platform) == [(3, {3}), (3 if one_by_one else None, {3}), (9, {9})]
    assert [row["late"] for row in read_grades(tmp_path / "out")] == ["", "", "yes"]


def test_a_strangers_file_number_is_not_taken_for_a_user_who_has_an_upload(tmp_path):
    everyone = people((3, "Autre Personne"), (2, "Élève Deux"))
    platform = Canvas(everyone, first_file=2, maximum=MOST)
    platform.hand_in(everyone[0], work(15, "7_hw.ipynb"))
    platform.hand_in(everyone[1], work(4))
    round_trip(tmp_path, platform, strangers=everyone[:1])
    assert outcome(platform) == [(None, {15}), (4, {4})]


def test_feedback_opens_under_the_name_that_canvas_gives_it(tmp_path):
    everyone = people((1, "Élève Un"), (2, "Élève Deux"), (3, "Élève Trois"))
    platform, own = Canvas(everyone, maximum=MOST), io.BytesIO()
    with zipfile.ZipFile(own, "w") as archive:
        archive.writestr("hw.ipynb", json.dumps(work(3)["hw.ipynb"]))
    files = [work(1), work(2, "hw.py"), {"hw.zip": own.getvalue()}]
    for person, each in zip(everyone, files, strict=True):
        platform.hand_in(person, each)
    round_trip(tmp_path, platform)
    assert outcome(platform) == [(1, {1}), (2, {2}), (3, {3})]
    nbformat.validate(json.loads(platform.received[everyone[0]]["hw.ipynb"]))
    compile(platform.received[everyone[1]]["hw.py"], "hw.py", "exec")


@pytest.fixture
def uploaded(tmp_path):
    """A class in which only the first has uploaded, and a way to grade more."""
    platform = Moodle(people((1, "Élève Un"), (2, "Autre Deux")), maximum=MOST)
    platform.hand_in(platform.people[0], work(9))
    round_trip(tmp_path, platform)

    def grade(*words):
        shutil.rmtree(tmp_path / "out")
        said = run(tmp_path, "grade", "hw", *words, "--out", "out")
        return [row["score"] for row in read_grades(tmp_path / "out")], said

    return grade


def mail(path, typed_id):
    path.parent.mkdir(parents=True, exist_ok=True)
    cell = {"cell_type": "code", "source": f'my_id = "{typed_id}"\nwork = 3'}
    path.write_text(json.dumps({"cells": [cell]}), encoding="utf-8")
    return path


def test_a_classmates_id_in_mailed_work_costs_that_classmate_nothing(tmp_path, uploaded):
    named = mail(tmp_path / "Autre Deux hw.ipynb", "p0@example.org")
    assert uploaded(named)[0] == ["9", "0", "3"]
    filed = mail(tmp_path / "p1@example.org" / "hw.ipynb", "p0@example.org")
    assert uploaded(filed.parent)[0] == ["9", "3"]


def test_one_file_can_be_forgotten(tmp_path, uploaded):
    assert uploaded(mail(tmp_path / "x.ipynb", "p0@example.org"))[0] == ["3", "0"]
    assert uploaded("--forget", "x.ipynb")[0] == ["9", "0"]
    done = mclab_command("grade", "hw", "--forget", "x.ipynb", cwd=tmp_path)
    assert "You have given: export.zip" in done.stderr


def test_a_hand_mark_follows_a_file_that_is_given_its_owner(tmp_path, uploaded):
    uploaded(mail(tmp_path / "x.ipynb", "unknown"))
    marks = {"format": 2, "marks": {"x.ipynb": {"pi-half-width": {"points": 8}}}}
    write_json(tmp_path / "hw/marks.json", marks)
    assert uploaded(mail(tmp_path / "p1@example.org" / "x.ipynb", "unknown").parent)[0] == [
        "9",
        "11",
    ]


def test_another_assignments_reports_are_warned_of(tmp_path, uploaded):
    other = Moodle(people((301, "Élève Un"), (302, "Autre Deux")))
    other.hand_in(other.people[1], {"essay.pdf": "%PDF"})
    assert "Do not upload yet" in uploaded(other.export(tmp_path / "essays.zip"))[1]
    assert "Do not upload yet" not in uploaded("--forget", "essays.zip")[1]


@pytest.mark.parametrize("name", [".hw.ipynb", ".ipynb_checkpoints/hw.ipynb", ".venv/a.txt", ""])
@pytest.mark.parametrize("in_a_zip", [True, False])
def test_an_upload_with_nothing_but_hidden_files_is_named(tmp_path, uploaded, name, in_a_zip):
    files = work(3, name) if name else {}
    if in_a_zip or not name:
        files = {"hw.zip": zipped(tmp_path / "own.zip", files).read_bytes()}
    again = Moodle(people((1, "Élève Un"), (2, "Autre Deux")))
    again.hand_in(again.people[1], files)
    assert "hidden files, caches and" in uploaded(again.export(tmp_path / "later.zip"))[1]


def test_no_page_goes_to_the_default_group(tmp_path):
    everyone = people((1, "Élève Un", Group(0, "Default group")), (2, "Élève Deux", Group(3, "A")))
    platform = Moodle(everyone, teams=True, maximum=MOST)
    for person in everyone:
        platform.hand_in(person, work(person.number))
    round_trip(tmp_path, platform)
    assert outcome(platform) == [(None, set()), (2, {2})]
