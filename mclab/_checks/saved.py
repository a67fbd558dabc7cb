"""What a saved notebook says of its exercises, without running it."""

import ast
import re

from mclab._checks.exercise import REGISTER, Exercise
from mclab._checks.former_wordings import FORMER_LINES, FORMER_TITLES
from mclab._checks.kinds.open_ended import CONCLUSIONS, EXPERIMENTS
from mclab._checks.verdict import LOOKS, NOT_ATTEMPTED, RIGHT, WRONG
from mclab._checks.written import assigns, code_digest
from mclab._core.notebooks import Cell, checked_in, source, stated_exercise, syntax_tree

TO_CHECK, WRITTEN, UNTRIED = "to check", "written", "untried"
STATES = (RIGHT, WRONG, TO_CHECK, WRITTEN, UNTRIED)
OPENINGS = re.compile("|".join(f"^{re.escape(opening)}" for opening, _ in LOOKS.values()), re.M)
STATUSES = {opening: status for status, (opening, _) in LOOKS.items()}
ASKING_FOR_HELP = re.compile(r"^homework\.(hint|solution|progress)\(.*", re.MULTILINE)
# The headings that end an open-ended exercise in the course's notebooks.
NEXT_PART = re.compile(r"#+ (Exercise \d+ ·|What to remember|Further reading)")


def exercises_in(cells: list[Cell]) -> list[Exercise]:
    """Those that are stated or checked, and that this process knows."""
    slugs = [slug for cell in cells for slug in (stated_exercise(cell), *checked_in(cell))]
    return [REGISTER[slug] for slug in dict.fromkeys(slugs) if slug in REGISTER]


def state_of(exercise: Exercise, cells: list[Cell]) -> str:
    if exercise.is_open_ended:
        return WRITTEN if work_under(exercise, cells) else UNTRIED
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    written = [
        place
        for place, cell in enumerate(code)
        if assigns(source(cell), exercise.name) and not is_empty(source(cell))
    ]
    verdicts = [
        (status, _is_current(digests, place, code, written))
        for place, cell in enumerate(code)
        for status, digests in _verdicts(cell, exercise.slug)
        if status != NOT_ATTEMPTED
    ]
    judged = (status for status in (RIGHT, WRONG) if (status, True) in verdicts)
    return next(judged, TO_CHECK if written or verdicts else UNTRIED)


def _is_current(digests: list[str], place: int, code: list[Cell], written: list[int]) -> bool:
    """Whether the verdict in the cell at `place` is on the answer as it now stands."""
    if digests[:1] not in ([], [code_digest(source(code[place]))]):
        return False
    if len(digests) < 2:  # the answer's cell was not known
        judged = [at for at in written if at <= place][-1:]
    elif not (judged := [at for at, c in enumerate(code) if code_digest(source(c)) == digests[1]]):
        return False

    def holds(at: int) -> bool:
        has_failed = any(out.get("output_type") == "error" for out in code[at].get("outputs", []))
        return not has_failed and not any(at < other <= place for other in written)

    return not judged or any(map(holds, judged))


def section_of(exercise: Exercise, cells: list[Cell]) -> list[int]:
    """The places of an exercise's statement, and of the cells from there to the next part."""
    places, is_under = [], False
    for place, cell in enumerate(cells):
        text = source(cell).strip()
        if cell["cell_type"] == "markdown" and (stated_exercise(cell) or NEXT_PART.match(text)):
            # Some editors drop a cell's metadata.
            title = text.partition("\n")[0].partition(" · ")[2]
            by_title = exercise.slug if title == exercise.title else FORMER_TITLES.get(title)
            is_under = (stated_exercise(cell) or by_title) == exercise.slug
        places += [place] * is_under
    return places


def work_under(exercise: Exercise, cells: list[Cell]) -> list[Cell]:
    """What a student wrote for an open-ended exercise: under its statement, or in that cell."""
    stated = set(f"{exercise.template} {' '.join(exercise.hints)}".split())
    work = []
    for cell in (cells[place] for place in section_of(exercise, cells)):
        text = source(cell).strip()
        if NEXT_PART.match(text) and cell["cell_type"] == "markdown":
            added = [line for line in text.splitlines()[1:] if _is_added(line, stated)]
            work += [{**cell, "source": "\n\n".join(added)}] * bool(added)
        elif ASKING_FOR_HELP.sub("", text).strip() not in ("", EXPERIMENTS, CONCLUSIONS):
            work.append(cell)
    return work


def _is_added(line: str, stated: set[str]) -> bool:
    """Whether a line of a statement's cell is the student's. A release may have reworded it."""
    words = re.sub(r"^(\*[^*]+\.\* )+", "", line).split()
    is_ours = line.startswith(("<details>", "</details>", "Run `homework.solution("))
    is_ours |= line in FORMER_LINES
    return not is_ours and 2 * sum(word not in stated for word in words) > len(words)


def _verdicts(cell: Cell, slug: str) -> list[tuple[str, list[str]]]:
    """The statuses that the cell shows for this exercise, each with the digests of its cells."""
    if slug not in (slugs := checked_in(cell)) or re.search(r"check\(.*solution\(", source(cell)):
        return []
    shown = []
    for output in cell.get("outputs", []):
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        mark = output.get("metadata", {}).get("mclab", {})
        shown += [(STATUSES[o], mark.get("cells", [])) for o in OPENINGS.findall("".join(text))]
    if len(shown) == 1 and cell["outputs"][-1].get("output_type") == "execute_result":
        slugs = slugs[-1:]  # a cell shows only its last value
    if len(shown) != len(slugs):
        return []
    return [verdict for each, verdict in zip(slugs, shown, strict=True) if each == slug]


def is_empty(code: str) -> bool:
    """Whether it is a starter still: names and functions with nothing in them but `...`."""
    if (tree := syntax_tree(code)) is None:
        return False
    return all(
        (isinstance(node, ast.Constant) and node.value is ...)
        or (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
        for node in ast.walk(tree)
        if isinstance(node, ast.expr)
    )
