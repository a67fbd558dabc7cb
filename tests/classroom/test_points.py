import pytest

from mclab._checks.exercise import REGISTER
from mclab._classroom.assignments.points import (
    MarkingScheme,
    parse_points,
    read_points,
    write_points,
)
from mclab._classroom.grading.marks import HandMark, HandMarks

COURSE = [each for each in REGISTER.values() if each.notebook]
DRAWS = [REGISTER["more-draws"]]
MISTAKE = "The bar shrinks like 1/√n, not like 1/n."


def test_the_file_of_every_exercise_reads_back(tmp_path):
    write_points(tmp_path, COURSE, {"more-draws": 2.5})
    worths = read_points(tmp_path, COURSE)
    assert (worths.pop("more-draws"), list(worths.values())) == (
        MarkingScheme(2.5, {}),
        [MarkingScheme(1, {})] * len(worths),
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_it_may_be_saved_by_any_editor(tmp_path, encoding):
    text = f'[more-draws]\r\nmistakes."{MISTAKE}" = 0.5\r\nmistakes."Since reworded." = 0'
    (tmp_path / "points.toml").write_bytes(text.encode(encoding))
    assert read_points(tmp_path, DRAWS) == {"more-draws": MarkingScheme(1, {MISTAKE: 0.5})}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[more-draw]", "Did you mean 'more-draws'"),
        ("[more-draws]\npoint = 2", "Did you mean 'points'"),
        ("[more-draws]\npoints = 0,5", "A half is written 0.5"),
        ("[more-draws]\npoints = -1", "of 0 or more"),
        ("[more-draws]\npoints = nan", "of 0 or more"),
        ("[more-draws]\npoints = 0", "no exercise any points"),
        ("more-draws = 2", "under the slug in brackets"),
        (f'[more-draws]\nmistakes."{MISTAKE}" = 2', "from 0 to 1"),
        (f'[more-draws]\nmistakes."{MISTAKE[1:]}" = 1', "Did you mean 'The bar"),
    ],
)
def test_a_slip_in_it_is_named(tmp_path, text, message):
    (tmp_path / "points.toml").write_text(text, encoding="utf-8")
    with pytest.raises(ValueError, match=message):
        read_points(tmp_path, DRAWS)


def test_points_on_the_command_line():
    assert parse_points(["a=1,5"], ["a", "b"]) == {"a": 1.5, "b": 1}
    with pytest.raises(ValueError, match="must be a number"):
        parse_points(["a"], ["a"])


def test_a_hand_mark_follows_its_student_to_a_new_id(tmp_path):
    marks = HandMarks(tmp_path)
    marks.put(["moodle:1"], "a", HandMark(2, "Good."))
    marks.put(["moodle:1"], "b", HandMark(1))
    marks.put(["s1", "moodle:1"], "b", HandMark())
    marks.save()
    assert HandMarks(tmp_path).of(["s1", "moodle:1"]) == {"a": HandMark(2, "Good.")}
    (tmp_path / "marks.json").write_text("{")
    with pytest.raises(ValueError, match="damaged"):
        HandMarks(tmp_path)
