"""Write down what a release does, for every later one to be tested against.

In a checkout of that release, with this folder copied in:
`python -m tests.compatibility.record FOLDER`. A record is never edited afterwards.
"""

import json
import shutil
import sys
from pathlib import Path

import nbformat

from tests.classroom.acting import documented_private_file, filled_in, mclab_command
from tests.compatibility import seeded, surface
from tests.notebooks.refresh import COURSE

RELEASED = Path(__file__).parent / "released"
OWN = {
    "rayleigh": "def rayleigh(rng, size, scale):\n    return rng.weibull(2, size) * scale",
    "chance_of_none": "chance_of_none = (1 - {p}) ** {n}",
}


def write_table(path, table):
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in table.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def write_notebooks(folder):
    folder.mkdir()
    for path in COURSE:
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.update(outputs=[], execution_count=None)
        nbformat.write(notebook, folder / path.name)


def write_homework(desk):
    """An assignment, what two of its three students handed in, and the grades that they got."""
    (desk / "handed-in").mkdir(parents=True)
    (desk / "class.csv").write_text("id,name\n007,Élève 1\ns2,Élève 2\ns3,Élève 3\n", "utf-8")
    (desk / "mine.py").write_text(documented_private_file(), encoding="utf-8")
    options = ["--class", "class.csv", "--private", "mine.py", "--secret", "not a secret"]
    mclab_command("assign", "hw", "00", "01", *options, cwd=desk).check_returncode()
    student = json.loads((desk / "hw/assignment.json").read_bytes())["students"][0]
    own = {name: text.format(**student["parameters"]["rare-hit"]) for name, text in OWN.items()}
    nbformat.write(filled_in(desk / "hw/handouts/hw-007.ipynb", **own), desk / "handed-in/a.ipynb")
    shutil.copy(desk / "hw/handouts/hw-s2.ipynb", desk / "handed-in/b.ipynb")
    mclab_command("grade", "hw", "handed-in", cwd=desk).check_returncode()
    (desk / "hw/grades/grades.csv").rename(desk / "grades.csv")
    shutil.rmtree(desk / "hw/grades")
    (desk / "mine.py").unlink()


def main(folder):
    folder.mkdir()
    write_table(folder / "names.json", surface.names())
    write_table(folder / "flags.json", surface.flags())
    write_table(folder / "exercises.json", surface.exercises())
    results = {call: seeded.numbers(seeded.evaluate(call)) for call in seeded.CALLS}
    write_table(folder / "seeded.json", results)
    write_notebooks(folder / "notebooks")
    write_homework(folder / "homework")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
