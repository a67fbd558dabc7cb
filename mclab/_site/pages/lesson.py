"""A notebook, with its saved outputs, as a page in MyST's Markdown."""

import base64
import html
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any

from mclab import homework  # noqa: F401 (importing it registers the course's exercises)
from mclab._checks.exercise import REGISTER, Exercise
from mclab._checks.hints import FOLD, hints_as_markdown
from mclab._checks.solutions import solution_as_markdown
from mclab._core.notebooks import Cell, Role, given_check, has_role, source, stated_exercise
from mclab._site.course import Lesson, has_explorer
from mclab._site.frames.store import Frames
from mclab._site.pages.parts import buttons, code_fence, explorer, img_tag, raw_html

ON_A_PAGE = (
    "**The sliders on this page work at once,** over pictures that were drawn beforehand. To "
    "change the code and check your answers, open the notebook, and choose *Run ▸ Run All Cells*."
)
THINNED = "On this page a slider has only some of its positions. The notebook has them all."
NOT_DRAWN = "This explorer's controls work in the notebook."


@dataclass(frozen=True)
class LessonPage:
    lesson: Lesson
    frames: Frames
    store: Callable[[bytes], str]  # keeps a PNG, and gives its address
    with_lab: bool
    assigned: Collection[str]  # the slugs whose solutions are left out

    def text(self) -> str:
        title, _, opening = self.lesson.opening.partition("\n")
        links = buttons("../", self.lesson.file_name, with_lab=self.with_lab)
        cells = list(enumerate(self.lesson.notebook["cells"]))[1:]
        parts = (part for place, cell in cells for part in self._cell_markdown(place, cell))
        return "\n\n".join([title, raw_html(links), opening, *parts])

    def _cell_markdown(self, place: int, cell: Cell) -> Iterator[str]:
        text = source(cell)
        if (check := given_check(cell)) and check["slug"] in REGISTER and "\n" not in text:
            yield self._hints_and_solution(REGISTER[check["slug"]])  # in place of the verdict
        elif (stated := REGISTER.get(stated_exercise(cell) or "")) and stated.is_open_ended:
            yield from (text.partition(FOLD)[0], self._hints_and_solution(stated))
        elif has_role(cell, Role.EXPERIMENTS, Role.CONCLUSIONS):
            pass
        elif has_role(cell, Role.HOW_TO_BEGIN):
            yield ON_A_PAGE
        elif cell["cell_type"] == "markdown":
            yield text
        elif cell["cell_type"] == "code":
            frames = self.frames.explorers.get(str(place))
            yield code_fence(text, "python")
            for output in cell["outputs"]:
                yield from self._output_html(output, frames)
            if has_explorer(text) and (not frames or frames["isThinned"]):
                yield raw_html(f'<p class="aside">{THINNED if frames else NOT_DRAWN}</p>')

    def _hints_and_solution(self, exercise: Exercise) -> str:
        is_homework = exercise.slug in self.assigned
        solution = "" if is_homework else solution_as_markdown(exercise, exercise.kind.example)
        return f'<div class="hints">{hints_as_markdown(exercise, solution=solution)}</div>'

    def _output_html(self, output: dict[str, Any], frames: dict[str, Any] | None) -> Iterator[str]:
        data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
        text = "".join(output.get("text", "")) or data.get("text/plain", "")
        if output["output_type"] == "error":
            text = f"{output['ename']}: {output['evalue']}"
        if frames and output["output_type"] == "execute_result":
            yield raw_html(explorer("../", frames))
        elif "image/png" in data:
            about = output["metadata"].get("image/png", {})
            address = f"../{self.store(base64.b64decode(data['image/png']))}"
            yield raw_html(img_tag(address, {"alt": text} | about))
        elif "text/html" in data:
            yield raw_html(f'<div class="result">{data["text/html"]}</div>')
        elif text:
            yield raw_html(f'<pre class="result" tabindex="0">{html.escape(text.rstrip())}</pre>')
