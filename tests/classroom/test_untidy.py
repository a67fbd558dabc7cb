"""The rule: an answer that shows "Right" after Restart and Run All is graded right."""

import copy
import json
import subprocess
import sys
import zipfile

import nbformat
import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell

from mclab._cli import main
from mclab._core.notebooks import checked_in
from tests.classroom.acting import cell_of, filled_in, mclab_command, mclab_process, read_grades
from tests.notebooks.refresh import execute

pytestmark = pytest.mark.rest

SLUGS = ["pi-half-width", "student-interval", "exponential-inversion"]
STYLES = {
    "half_width": [
        "half_width = stats.t.ppf(0.975, 7) * 0.061 / np.sqrt(8)",
        "def half_width(n, s):\n    return stats.t.ppf(0.975, n - 1) * s / n**0.5\n"
        "half_width = half_width(8, 0.061)",
        "stats.t.ppf(0.975, 7) * 0.061 / 8**0.5\n---\nhalf_width = _",
        "half_width = 1.96 * 0.061 / 8**0.5",
        "stats.t.ppf(0.975, 7) * 0.061 / 8**0.5\n---\n0\n---\nhalf_width = Out[2]",
    ],
    "student_interval": [
        "from scipy.stats import t\ndef student_interval(x, level):\n"
        "    r = t.ppf((1 + level) / 2, len(x) - 1) * stats.sem(x)\n"
        "    return x.mean() - r, x.mean() + r",
        "cuts = [-1, 1]\nstudent_interval = lambda x, level: "
        "x.mean() + np.array(cuts) * stats.t.isf((1 - level) / 2, len(x) - 1) * stats.sem(x)",
        "def student_interval(x, level):\n    return min(x), max(x)",
    ],
    "exponential": [
        "def exponential(rng, size, rate):\n    return -np.log(rng.random(size)) / rate",
        "from math import log\nclass Draw:\n    def __call__(self, rng, size, rate):\n"
        "        return [-log(u) / rate for u in rng.random(size)]\nexponential = Draw()",
        "def exponential(rng, size, rate):\n    return rng.random(size)",
    ],
}
# The student's machine has `only_at_home`, and the teacher's does not.
OPENINGS = ["", "%%capture\nimport only_at_home\n", "%%time\nimport only_at_home, math\n"]
AFTERTHOUGHTS = [
    "half_width = 0.01 * abs(-3.0)",
    "t = 1.96",
    "np = 100 * 0.3",
    "stats = {'mean': 1}",
    "cuts = locals().get('cuts', []); cuts.clear(); log = 'done'",
    "def exponential(rate):\n    return rate",
    "student_interval = (1.0, 2.0)",
    "for half_width in (1, 2): pass",
    "%reset -f",
]
CHECKS = [
    "{}",
    "print({})",
    "for _ in range(1):\n    print({})\n    t = log = half_width = None",
    "from mclab.homework import check\nprint({bare})",
]


@st.composite
def untidy(draw):
    ways = [
        (
            draw(st.integers(0, len(styles) - 1)),
            draw(st.sampled_from(OPENINGS)),
            draw(st.sampled_from(CHECKS)),
        )
        for styles in STYLES.values()
    ]
    return ways, draw(st.lists(st.sampled_from(AFTERTHOUGHTS), min_size=1, max_size=4, unique=True))


def written(handout, ways, afterthoughts):
    notebook = copy.deepcopy(handout)
    for (name, styles), (style, opening, form) in zip(STYLES.items(), ways, strict=True):
        place = notebook.cells.index(cell_of(notebook, f"def {name}(", f"{name} ="))
        *first, last = styles[style].split("\n---\n")
        call = notebook.cells[place + 1].source
        check = form.format(call, bare=call.removeprefix("homework."))
        notebook.cells[place : place + 2] = map(new_code_cell, [*first, opening + last, check])
    notebook.cells += map(new_code_cell, afterthoughts)
    return notebook


def shown_right(notebook):
    """What the student sees, in a kernel that knows nothing of the grader."""
    at_home = "import sys, types; sys.modules['only_at_home'] = types.ModuleType('only_at_home')"
    notebook = copy.deepcopy(notebook)
    notebook.cells[1].source += f"\n{at_home}"
    for cell in notebook.cells:
        cell.metadata.tags = ["raises-exception"]
    cells = execute(notebook).cells
    return {slug for c in cells for slug in checked_in(c) if "Right." in json.dumps(c.outputs)}


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    desk = tmp_path_factory.mktemp("desk")
    assert main(["assign", str(desk / "hw"), *SLUGS]) == 0
    return desk


def graded(desk, notebook, folder="hw"):
    nbformat.write(notebook, desk / "work.ipynb")
    out = desk / f"out-{len(list(desk.glob('out-*')))}"
    words = [desk / folder, desk / "work.ipynb", "--fresh", "--workers", 1, "--out", out]
    assert main(["grade", *map(str, words)]) == 0
    [row] = read_grades(out)
    return row


@settings(max_examples=8, phases=[Phase.explicit, Phase.generate])
@given(untidy())
@example(
    ([(1, OPENINGS[1], CHECKS[0]), (0, OPENINGS[2], CHECKS[0]), (0, "", CHECKS[0])], AFTERTHOUGHTS)
)
@example(([(2, "", CHECKS[2]), (1, "", CHECKS[3]), (1, OPENINGS[1], CHECKS[2])], AFTERTHOUGHTS[:5]))
@example(([(4, "", CHECKS[0]), (2, "", CHECKS[1]), (2, "", CHECKS[0])], AFTERTHOUGHTS[:1]))
def test_the_grade_is_what_the_student_was_shown(desk, case):
    notebook = written(nbformat.read(desk / "hw/handouts/hw.ipynb", as_version=4), *case)
    row = graded(desk, notebook)
    assert {slug for slug in SLUGS if row[slug] == "1"} == shown_right(notebook), row


def test_an_answer_mended_after_its_check_counts(desk):
    notebook = nbformat.read(desk / "hw/handouts/hw.ipynb", as_version=4)
    cell_of(notebook, "half_width =").source = "half_width = 1"
    notebook.cells += map(new_code_cell, [STYLES["half_width"][1], STYLES["exponential"][0]])
    row = graded(desk, notebook)
    assert [row[slug] for slug in SLUGS] == ["1", "0", "1"]


def test_with_no_checks_an_answer_counts_as_it_stood_in_its_own_cell(desk):
    main(["assign", str(desk / "bare"), *SLUGS, "--no-checks"])
    own = {name: styles[0] for name, styles in STYLES.items()}
    notebook = filled_in(desk / "bare/handouts/bare.ipynb", **own)
    notebook.cells += map(new_code_cell, AFTERTHOUGHTS)
    row = graded(desk, notebook, "bare")
    assert row["score"] == "3"
    assert (
        row["flags"] == "pi-half-width: `half_width` is right in its own cell, and changed below."
    )


def test_with_no_checks_a_new_version_counts_and_scratch_work_in_the_cell_does_not(desk):
    main(["assign", str(desk / "plain"), *SLUGS, "--no-checks"])
    own = {name: styles[0] for name, styles in STYLES.items()}
    own["student_interval"] += "\nfor t in (1, 2): print(t)"
    notebook = filled_in(desk / "plain/handouts/plain.ipynb", **own)
    notebook.cells.append(new_code_cell(STYLES["exponential"][2]))
    row = graded(desk, notebook, "plain")
    assert [row[slug] for slug in SLUGS] == ["1", "1", "0"]


def test_a_saved_right_that_cannot_be_repeated_is_flagged(desk):
    notebook = filled_in(desk / "hw/handouts/hw.ipynb", half_width="half_width = since_deleted")
    notebook.cells.insert(2, new_code_cell("since_deleted = 0.051"))
    del execute(notebook).cells[2]
    row = graded(desk, notebook)
    assert (row["score"], row["flags"][:45]) == (
        "2",
        'pi-half-width: Its saved check says "Right", ',
    )


def test_what_a_notebook_installs_or_removes_is_its_own_affair(tmp_path):
    with zipfile.ZipFile(wheel := tmp_path / "own_kit-1-py3-none-any.whl", "w") as archive:
        archive.writestr("own_kit.py", "VALUE = 72_000")
        archive.writestr(
            "own_kit-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: own_kit\nVersion: 1"
        )
        archive.writestr("own_kit-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        archive.writestr("own_kit-1.dist-info/RECORD", "own_kit.py,,")
    # The teacher's packages, as far as this test is concerned.
    site, pip = tmp_path / "site", [sys.executable, "-m", "pip"]
    if subprocess.run([*pip, "--version"], capture_output=True).returncode:
        pytest.skip("this environment has no pip")
    (site / "teachers_kit-1.dist-info").mkdir(parents=True)
    (site / "teachers_kit-1.dist-info/METADATA").write_text("Name: teachers_kit\nVersion: 1")

    mclab_command("assign", "hw", "more-draws", cwd=tmp_path)
    (tmp_path / "in").mkdir()
    answer = "import own_kit\ndraws_needed = own_kit.VALUE"
    command = [*pip, "uninstall", "-y", "teachers_kit"]
    removal = f"import subprocess\nsaid = subprocess.run({command!r}, capture_output=True).stderr"
    sources = {
        "a": f"%pip install {wheel.as_posix()}\n{answer}",
        "b": answer,
        "c": f"{removal}\ndraws_needed = 72_000 * (b'no-uninstalling' in said)",
    }
    for name, source in sources.items():
        notebook = filled_in(tmp_path / "hw/handouts/hw.ipynb", draws_needed=source)
        nbformat.write(notebook, tmp_path / f"in/{name}.ipynb")
    mclab_process("grade", "hw", "in", "--workers", 1, cwd=tmp_path, PYTHONPATH=str(site))
    rows = read_grades(tmp_path / "hw/grades")
    assert [row["score"] for row in rows] == ["1", "0", "1"]
    assert "imports own_kit, which is not installed here" in rows[1]["flags"]
