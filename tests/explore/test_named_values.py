"""Each value that a lesson tells the reader to try is on the slider, in the lab and on the site."""

import ast
import itertools
import json
import re
from typing import NamedTuple

import pytest

from mclab._core.notebooks import source
from mclab._site.frames import grid
from mclab.explore import Choice, LogSlider, Slider
from mclab.explore.stills import Dial
from tests.notebooks.refresh import COURSE

NUMBER = r"(?<![\w.^/−-])\d+(?:,\d{3})*(?:\.\d+)?"
# The keys are a notebook's number and the function that draws. A phrase must stand in the text.
# Phrases with a number in a slider's range that is no setting: a result, or a part of a formula.
NOT_SETTINGS = {
    "03 extinction": ["about 1.5 times", "all 100 warrens"],
    "04 two_steps": ["variance is 82"],
    "04 exponents": ["from 4 to 186"],
    "05 fifty_studies": ["to 2 or 3"],
    "06 cycle": ["period is 8"],
    "07 pick_or_add": ["1/sqrt k", "between 4 and 5"],
    "08 standardised": ["above 1.96"],
    "08 rates": ["1/sqrt n"],
    "09 fields": ["(1 + 4/m) = 14 + m + 40/m", "1 - 40/m^2", "sqrt{40}, which is about 6"],
    "09 variance_ladder": ["5 times in 100"],
    "10 skewed_studies": ["about 12 are", "about 7 are"],
    "11 two_forecasts": ["43 are ideal", "takes about 50"],
    "14 tilt": ["2beta"],
    "14 shifted": ["2c", "below 1"],
    "15 rates": ["gain of about 5"],
    "16 bias_against_n": ["300 times", "13 times"],
    "18 warming_up": ["400 customers", "bias of 0.2"],
    "19 shared_bad_days": ["8 bad days", "about 75"],
    "19 first_normals": ["of the 64"],
    "20 step_size": ["80 steps", "35 to 40"],
    "20 two_modes": ["mean is 10"],
}
# Phrases that name a setting without its digits.
IN_WORDS = {
    "03 growth": {"twice as large": {"b": 2}},
    "03 extinction": {
        "ten times the capacity": {"capacity": 2_000},
        "five times the founders": {"founders": 5},
    },
    "04 brick": {"four times as high": {"height": 12.8}},
    "06 stretches": {"Ten runs": {"runs": 10}},
    "08 rates": {"three dimensions": {"d": 3}},
    "11 until_k_events": {"a hundred times rarer": {"p": 0.00001}},
    "14 tilt": {"twice that slope": {"beta": 3.4}},
    "14 shifted": {"close to c": {"m": 4}, "about 4 above c": {"m": 8}},
    "15 two_sets": {"16 points": {"side": 4}, "to 400": {"side": 20}},
    "17 tuning": {"Double the reserve": {"times": 2}},
    "19 first_normals": {"one principal component": {"kept": 1}},
}


class Lesson(NamedTuple):
    """An explorer's sliders by their parameter, and its Predict and Notice texts."""

    key: str
    sliders: dict
    text: str


def lessons_of(path):
    cells = json.loads(path.read_bytes())["cells"]
    texts = [source(cell) for cell in cells]
    for place, cell in enumerate(cells):
        if cell["cell_type"] == "code" and "Explorer(" in texts[place]:
            predict = next(t for t in texts[place::-1] if "**Predict.**" in t)
            predict = predict.rpartition("**Predict.**")[2]
            notice = texts[place + 1].split("**Notice.**")[1].partition("</details>")[0]
            name, sliders = read_explorer(texts[place])
            text = (predict + notice).replace("{,}", ",").replace("$", "").replace("\\", "")
            yield Lesson(f"{path.name[:2]} {name}", sliders, text)


def read_explorer(code):
    """The function's name and the real sliders of a cell, without running its notebook."""
    *before, last = ast.parse(code).body
    variables = {ast.unparse(s.targets[0]): s.value for s in before if isinstance(s, ast.Assign)}
    sliders = {}
    for keyword in last.value.keywords:
        call = ast.unparse(variables.get(ast.unparse(keyword.value), keyword.value))
        if call.startswith(("Slider(", "LogSlider(")):
            sliders[keyword.arg] = eval(call, {"Slider": Slider, "LogSlider": LogSlider})
    assert len(sliders) == code.count("Slider(")
    return last.value.args[0].id, sliders


LESSONS = [lesson for path in COURSE for lesson in lessons_of(path)]


def declared(slider):
    return {slider._values[position] for position in (slider._start, *slider._named)}


def settings_in_the_text(lesson):
    """Each value that the text names, with the parameters of the sliders that it may be for."""
    text, found = lesson.text, []
    in_words = IN_WORDS.get(lesson.key, {})
    for phrase in [*in_words, *NOT_SETTINGS.get(lesson.key, [])]:
        assert phrase in text
        text = text.replace(phrase, " ")
        found += [(value, [name]) for name, value in in_words.get(phrase, {}).items()]
    for symbol, digits, percent in re.findall(rf"(?:(\w+) = )?({NUMBER})( %)?", text):
        value = float(digits.replace(",", ""))
        fitting = [
            name
            for name, slider in lesson.sliders.items()
            if slider._values[0] <= value <= slider._values[-1]
            and (not percent or "%" in slider._label)
        ]
        if symbol in lesson.sliders:
            found.append((value, [symbol]))
        elif fitting:
            found.append((value, fitting))
    return found


def undeclared(lesson):
    return [
        value
        for value, names in settings_in_the_text(lesson)
        if not any(value in declared(lesson.sliders[name]) for name in names)
    ]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.key)
def test_the_sliders_declare_the_values_that_the_text_names_and_no_others(lesson):
    assert undeclared(lesson) == [], "add each to a slider's named=[…], or to NOT_SETTINGS"
    in_text = {(name, value) for value, names in settings_in_the_text(lesson) for name in names}
    named = {(name, s._values[at]) for name, s in lesson.sliders.items() for at in s._named}
    assert named - in_text == set(), "remove each from named=[…], or add it to IN_WORDS"


@pytest.mark.parametrize("options", [1, grid.FRAMES])
def test_the_site_stores_every_seed_for_each_combination_of_declared_values(options):
    """A long menu leaves the sliders as few positions as they can have."""
    for lesson in LESSONS:
        menu, sliders = Choice("Menu", range(options)), lesson.sliders.values()
        dials = [*map(Dial.of, sliders), Dial.of(menu)]
        stored = {
            (*(s._values[at] for s, at in zip(sliders, positions, strict=True)), option, seed)
            for (*positions, option), seed in grid.settings(dials, grid.thinned(dials), True)
        }
        seeds = range(1, grid.SEEDS + 1)
        assert set(itertools.product(*map(declared, sliders), range(options), seeds)) <= stored


@pytest.mark.parametrize(
    ("old", "new", "missing"),
    [("a = 129", "a = 65", 65), ("a = 1 the", "c = 129 the", 129)],
)
def test_a_changed_text_is_noticed(old, new, missing):
    [lesson] = [each for each in LESSONS if each.key == "06 lattice"]
    changed = lesson._replace(text=lesson.text.replace(old, new))
    assert undeclared(changed) == [missing]
