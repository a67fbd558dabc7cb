"""The pages that only the site has: the landing page, and the homework."""

import html
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from string import Template

from mclab._core.notebooks import given_check, source
from mclab._site.course import DOCS, Lesson, has_explorer
from mclab._site.frames.store import Frames
from mclab._site.handouts import Handout
from mclab._site.pages import parts

FEATURED = "def hundred_studies"  # in the cell of the landing page's explorer
HOW_TO_HAND_IN = (
    "Fill the notebook in, run all its cells, and hand in the file where your teacher has said. "
    "Nothing is sent from this site."
)
FROM_THE_LAB = (
    "In the lab, your work is kept [in your browser only](docs/in-the-browser.md): "
    "**Open in the lab** brings you back to it. "
    "Press **Download** there to get your file. The link below gives a blank one."
)


def landing_page(
    course: Sequence[Lesson], frames: Mapping[str, Frames], *, has_homework: bool, with_lab: bool
) -> str:
    first = course[0]
    links = [parts.button(f"notebooks/{first.name}.html", "Start reading", is_main=True)]
    pages = [f"notebooks/{each.name}" for each in course]
    if with_lab:
        links.append(parts.button(parts.lab_address("", first.file_name), "Open the lab"))
    if has_homework:
        links.append(parts.button("homework.html", "Homework"))
        pages.insert(0, "homework")
    links.append(parts.button("docs/teaching.html", "Teach with it"))
    trees = [
        _toctree("The course", pages),
        *(_toctree(group, [f"docs/{name}" for name in names]) for group, names in DOCS.items()),
        _toctree("API", ["api/index"]),
    ]
    cells = [cell for each in course for cell in each.notebook["cells"]]
    template = Template(Path(__file__).with_name("index.md").read_text(encoding="utf-8"))
    return template.substitute(
        buttons=parts.raw_html(f'<p class="buttons">{"".join(links)}</p>'),
        explorer=_featured_explorer_markup(course, frames),
        labs=len(course),
        explorers=sum(has_explorer(source(cell)) for cell in cells),
        exercises=sum(given_check(cell) is not None for cell in cells),
        where="here, in the browser, with no account and no install"
        if with_lab
        else "[on your own machine](docs/your-copy.md)",
        table="\n".join(map(_title_and_question_row, course)),
        trees="\n\n".join(trees),
    )


def homework(handouts: Sequence[Handout], *, with_lab: bool) -> str:
    """Return the page that lists the handouts, in Markdown."""
    page = ["# Homework", f"{HOW_TO_HAND_IN} {FROM_THE_LAB if with_lab else ''}"]
    for each in handouts:
        data = (name for name in each.files if name != each.notebook)
        more = "".join(parts.download_link("", f"{each.name}/{name}", name) for name in data)
        links = parts.buttons("", f"{each.name}/{each.notebook}", with_lab=with_lab, more=more)
        title = f"<h2>{html.escape(' '.join(each.title.split()))}</h2>"
        page.append(parts.raw_html(f'<div class="tex2jax_ignore">{title}{links}</div>'))
    return "\n\n".join(page)


def _featured_explorer_markup(course: Sequence[Lesson], frames: Mapping[str, Frames]) -> str:
    for lesson in course:
        for place, drawn in frames.get(lesson.name, Frames()).explorers.items():
            if FEATURED in source(lesson.notebook["cells"][int(place)]):
                return parts.raw_html(parts.explorer("", drawn))
    return "![A hundred confidence intervals for π, a few of which miss it](docs/explorer.png)"


def _title_and_question_row(lesson: Lesson) -> str:
    title = lesson.opening.partition("\n")[0].lstrip("# ")
    question = re.search(r"\*\*(.+?)\*\*", lesson.opening, re.DOTALL)
    asked = " ".join(question[1].split()).replace("|", "\\|") if question else ""
    return f"| [{title}](notebooks/{lesson.name}.md) | {asked} |"


def _toctree(caption: str, pages: Iterable[str]) -> str:
    lines = [":hidden:", f":caption: {caption}", "", *pages]
    return parts.code_fence("\n".join(lines), "{toctree}")
