import json
import tomllib
from unittest import mock

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mclab import homework
from mclab._checks.exercise import REGISTER
from mclab._checks.former_wordings import FORMER_MISTAKES
from mclab._checks.reserved import RESERVED
from mclab._classroom.assignments.points import (
    MarkingScheme,
    parse_points,
    read_points,
    write_points,
)
from mclab._classroom.grading.marks import HandMark, HandMarks

COURSE = [each for each in REGISTER.values() if each.notebook]
DRAWS = [REGISTER["more-draws"]]
MISTAKE = "The bar shrinks like 1/√n, not like 1/n."  # as it was released
SENTENCE = DRAWS[0].mistake_stored_as("not-squared")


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
    assert read_points(tmp_path, DRAWS) == {"more-draws": MarkingScheme(1, {"not-squared": 0.5})}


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
        (f'[more-draws]\nmistakes."{SENTENCE[1:]}" = 1', f"Did you mean '{SENTENCE[:9]}"),
        ("[more-draws]\nmistakes.not-square = 1", "Did you mean 'not-squared'"),
        (f'[more-draws]\nmistakes."{MISTAKE}" = 1\nmistakes.not-squared = 0.5', "keep one"),
    ],
)
def test_a_slip_in_it_is_named(tmp_path, text, message):
    (tmp_path / "points.toml").write_text(text, encoding="utf-8")
    with pytest.raises(ValueError, match=message):
        read_points(tmp_path, DRAWS)


def test_every_released_sentence_earns_the_points_of_its_own_mistake(tmp_path):
    lines, expected = [], {}
    for slug, ids in FORMER_MISTAKES.items():
        credits = {text: (1 + place) / 100 for place, text in enumerate(ids)}
        lines += [f"[{slug}]", *(f"mistakes.{json.dumps(t)} = {p}" for t, p in credits.items())]
        expected[slug] = {ids[text]: points for text, points in credits.items()}
    (tmp_path / "points.toml").write_text("\n".join(lines), encoding="utf-8")
    schemes = read_points(tmp_path, COURSE)
    assert {slug: schemes[slug].mistakes for slug in expected} == expected


def own_exercise(mistakes, slug="own-points"):
    def own():
        return 1.0

    with mock.patch.dict(REGISTER):
        homework.exercise(slug, title="", statement="", check=homework.Number(), mistakes=mistakes)(
            own
        )
        return REGISTER[slug]


@given(st.text(st.characters(exclude_categories=["Cs"]), min_size=1))
@example('a" = 1\n[other]\npoints = 9 # \x7f')
@settings(max_examples=50, derandomize=True, deadline=None)
def test_a_sentence_stays_text_in_both_forms(tmp_path_factory, sentence):
    folder = tmp_path_factory.mktemp("points")
    for mistakes, code in [({sentence: 2}, sentence), ({"twice": (sentence, 2)}, "twice")]:
        write_points(folder, [exercise := own_exercise(mistakes)], {})
        stored = tomllib.loads((folder / "points.toml").read_text(encoding="utf-8"))
        assert stored == {"own-points": {"points": 1, "mistakes": {code: 0}}}
        assert exercise.mistake_stored_as(sentence).code == code


def test_a_teachers_copy_of_a_course_exercise_keeps_its_own_keys():
    slug = next(slug for slug in FORMER_MISTAKES if slug not in RESERVED)
    sentence = next(iter(FORMER_MISTAKES[slug]))
    assert own_exercise({sentence: 2}, slug).mistake_stored_as(sentence).code == sentence


@pytest.mark.parametrize(
    ("mistakes", "message"),
    [
        ({"No id": ("A sentence.", 2)}, "must be written as"),
        ({"twice": ("A sentence.",)}, "must be written as"),
        ({"twice": ("A sentence.", 2), "thrice": ("A sentence.", 3)}, "same sentence"),
    ],
)
def test_a_badly_written_mistake_is_refused(mistakes, message):
    with pytest.raises(ValueError, match=message):
        own_exercise(mistakes)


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
