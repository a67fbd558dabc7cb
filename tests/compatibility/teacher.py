"""What a teacher stores: an assignment yet to be graded, and one that is graded and marked."""

import json
import re
import shutil
import urllib.request

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell

from mclab._core.notebooks import Role, has_role
from tests.classroom import sheets
from tests.classroom.acting import (
    documented_private_file,
    filled_in,
    marking,
    mclab_command,
    zipped,
)

OWN = {
    "rayleigh": "def rayleigh(rng, size, scale):\n    return rng.weibull(2, size) * scale",
    "chance_of_none": "chance_of_none = (1 - {p}) ** {n}",
}
PEOPLE = [(8800 + n, f"Élève {n}", f"e{n}@example.org") for n in range(1, 6)]
# Two of the course's typical mistakes, and one of the teacher's own.
MISTAKEN = {
    "half_width": "half_width = 1.96 * {s} / {n} ** 0.5",
    "largest_uniform": "def largest_uniform(rng, size, k):\n    return rng.beta(1, k, size)",
    "rayleigh": "def rayleigh(rng, size, scale):\n"
    "    return scale * np.sqrt(-np.log1p(-rng.random(size)))",
}
# A student, an exercise, the mark and the comment.
HAND_MARKS = [
    ("08801", "lasting-bias", "3,5", "Très bien : $\\sigma^2$ <b>."),
    ("08802", "lasting-bias", "1", ""),
    ("08801", "rayleigh-inversion", "0.25", "Not by inversion."),
    ("08802", "rare-hit", "", "Only a comment."),
    ("08805", "lasting-bias", "2", "On paper."),
]


def run(*words, cwd):
    done = mclab_command(*words, cwd=cwd)
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout


def with_half_points(points_file):
    """Give every typical mistake half a point."""
    return re.sub(r"(?m)^(mistakes\..*?) = 0(?=$|  #)", r"\1 = 0.5", points_file)


def write_homework(desk):
    """An assignment, what two of its three students handed in, and the grades that they got."""
    (desk / "handed-in").mkdir(parents=True)
    (desk / "class.csv").write_text("id,name\n007,Élève 1\ns2,Élève 2\ns3,Élève 3\n", "utf-8")
    (desk / "mine.py").write_text(documented_private_file(), encoding="utf-8")
    options = ["--class", "class.csv", "--private", "mine.py", "--secret", "not a secret"]
    run("assign", "hw", "00", "01", *options, cwd=desk)
    student = json.loads((desk / "hw/assignment.json").read_bytes())["students"][0]
    own = {name: text.format(**student["parameters"]["rare-hit"]) for name, text in OWN.items()}
    nbformat.write(filled_in(desk / "hw/handouts/hw-007.ipynb", **own), desk / "handed-in/a.ipynb")
    shutil.copy(desk / "hw/handouts/hw-s2.ipynb", desk / "handed-in/b.ipynb")
    run("grade", "hw", "handed-in", cwd=desk)
    (desk / "hw/grades/grades.csv").rename(desk / "grades.csv")
    shutil.rmtree(desk / "hw/grades")
    (desk / "mine.py").unlink()


def write_marked(desk):
    """A shared handout on Moodle, after a mailed notebook, partial credit and hand marks."""
    desk.mkdir()
    lines = ["ID number,Full name,Email address", *(f"0{n},{a},{b}" for n, a, b in PEOPLE)]
    (desk / "class.csv").write_text("\n".join(lines), encoding="utf-8")
    late = {8802: "Submitted for grading - 2 hours 5 mins late"}
    (desk / "sheet.csv").write_bytes(sheets.moodle_worksheet(PEOPLE, statuses=late))
    (desk / "mine.py").write_text(documented_private_file(), encoding="utf-8")
    (desk / "values.csv").write_text("1\n2\n6\n", encoding="utf-8")
    slugs = ["pi-half-width", "largest-uniform", "interval-meaning", "lasting-bias"]
    options = ["--class", "class.csv", "--shared", "--private", "mine.py", "--data", "values.csv"]
    options += ["--secret=not a secret", "--points=lasting-bias=4", "--points=pi-half-width=2"]
    run("assign", "hw", *slugs, *options, cwd=desk)
    for name in ("mine.py", "values.csv"):
        (desk / name).unlink()
    points = (desk / "hw/points.toml").read_text(encoding="utf-8")
    (desk / "hw/points.toml").write_text(with_half_points(points), encoding="utf-8")

    def work(typed_id, essay, **own):
        notebook = filled_in(desk / "hw/handouts/hw.ipynb", typed_id, **OWN | own)
        [place] = (i for i, cell in enumerate(notebook.cells) if has_role(cell, Role.CONCLUSIONS))
        notebook.cells[place] = new_markdown_cell(essay)
        return notebook

    folders = [f"{name}_{number}_assignsubmission_file" for number, name, _ in PEOPLE]
    entries = {
        f"{folders[0]}/hw.ipynb": work("08801", "Trop *petit*."),
        f"{folders[1]}/hw.ipynb": work("e2@example.org", "No idea.", **MISTAKEN),
        f"{folders[2]}/report.pdf": b"%PDF-1.4",
    }
    zipped(desk / "export.zip", entries)
    run("grade", "hw", "export.zip", "--class", "sheet.csv", cwd=desk)
    nbformat.write(work("08804", "Still to be marked."), desk / "mailed.ipynb")
    run("grade", "hw", "mailed.ipynb", cwd=desk)
    with marking(desk) as address:
        for mark in HAND_MARKS:
            give_mark(address, *mark)
    run("grade", "hw", "--out", "final", cwd=desk)
    for name in ("grades.csv", "gradebook.csv"):
        (desk / "final" / name).rename(desk / name)
    for name in ("final", "hw/grades", "hw/grades-2"):
        shutil.rmtree(desk / name)


def give_mark(address, student, slug, points, comment):
    """Send what the marking page's form does."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(address + slug) as reply:
        form = BeautifulSoup(reply.read(), "html.parser").find("input", value=student).parent
    digest = form.find("input", attrs={"name": "digest"})["value"]
    fields = {"student": student, "exercise": slug, "digest": digest}
    sent = json.dumps(fields | {"points": points, "comment": comment}).encode()
    direct.open(f"{address}save", sent).close()
