"""Time the homework checks and the grading of a class: `python -m tests.benchmarks.grading`."""

import tempfile
import time
from pathlib import Path

import nbformat

from mclab import homework
from tests.classroom.acting import filled_in, mclab_command, read_grades
from tests.notebooks.refresh import execute

STUDENTS = 30


def seconds(work, *arguments, **options):
    started = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - started


def main():
    checks = {
        s: seconds(homework.check, s, homework.solution(s).answer) for s in homework.exercises()
    }
    slowest = max(checks, key=checks.get)
    print(f"slowest check of {len(checks)}: {slowest}, {checks[slowest]:.2f} s")

    with tempfile.TemporaryDirectory() as scratch:
        desk = Path(scratch)
        (desk / "class.csv").write_text("\n".join(f"s{i:02}" for i in range(STUDENTS)))
        mclab_command("assign", "hw", "01", "02", "03", "--class", "class.csv", cwd=desk)
        (desk / "in").mkdir()
        for handout in (desk / "hw" / "handouts").iterdir():
            nbformat.write(notebook := filled_in(handout), desk / "in" / handout.name)
        alone = seconds(execute, notebook)
        graded = seconds(mclab_command, "grade", "hw", "in", "--workers", 2, cwd=desk)
        rows = read_grades(desk / "hw" / "grades")
    full = sum(row["score"] == row["out_of"] for row in rows)
    print(f"{len(rows)} notebooks of {rows[0]['out_of']} exercises, {full} with full marks")
    print(f"graded by 2 workers in {graded:.0f} s")
    print(f"{graded / (STUDENTS * alone):.2f} times the time of running each one in turn")


if __name__ == "__main__":
    main()
