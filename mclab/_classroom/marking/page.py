"""The marking pages: a list of the exercises, and every student's answer to one of them."""

import html
from collections.abc import Iterator

from mclab._checks.exercise import Exercise
from mclab._checks.solutions import explained
from mclab._classroom.desk import Desk
from mclab._classroom.marks import NO_ANSWER, HandMark
from mclab._classroom.pages import markup
from mclab._classroom.pages.feedback import answer_html
from mclab._classroom.rows import Row

STYLE = """
section { border: 1px solid #CCC; border-radius: 6px; padding: 0 1em 1em; margin: 1.5em 0 }
section h2 { border: 0; margin-top: 0 }
form { display: grid; grid-template-columns: auto 1fr; gap: 0.5em 1em; margin-top: 1em }
input, textarea { font: inherit }
input { width: 4em }
textarea { width: 100%; box-sizing: border-box }
.flag, output.failed { color: #B04A00 }
"""
# Saves go one after another, so that an older one cannot land after a newer.
SCRIPT = """
let queue = Promise.resolve();
const unsaved = new Set();
function save(form) {
  const sent = JSON.stringify(Object.fromEntries(new FormData(form)));
  queue = queue.then(async () => {
    const reply = await fetch("save", {method: "POST", body: sent}).catch(() => null);
    const status = form.querySelector("output");
    status.className = reply?.ok ? "" : "failed";
    status.textContent = reply ? await reply.text() : "Not saved: mclab mark has stopped.";
    if (reply?.ok && sent === JSON.stringify(Object.fromEntries(new FormData(form))))
      unsaved.delete(form);
  });
}
let timer;
addEventListener("input", ({target: {form}}) => {
  unsaved.add(form);
  form.querySelector("output").textContent = "";
  clearTimeout(timer);
  timer = setTimeout(() => save(form), 600);
});
addEventListener("change", ({target: {form}}) => save(form));
addEventListener("submit", event => event.preventDefault());
addEventListener("beforeunload", event => unsaved.size && event.preventDefault());
"""


def cards(rows: list[Row]) -> list[list[Row]]:
    """A group's members share one card."""
    grouped: dict[object, list[Row]] = {}
    for row in rows:
        job = row.entry.job if row.entry and row.group else None
        grouped.setdefault((row.group, job.key) if job else id(row), []).append(row)
    return list(grouped.values())


def index(desk: Desk, rows: list[Row]) -> Iterator[str]:
    yield _opening(desk.assignment.title, "")
    yield "<ol>"
    for each in desk.exercises:
        left = sum(each.slug in card[0].to_mark for card in cards(rows))
        state = (
            f"<b>{left} to mark</b>" if left else "all marked" if each.is_open_ended else "checked"
        )
        yield f'<li><a href="{each.slug}">{html.escape(each.title)}</a>: {state}</li>'
    yield (
        "</ol><p>Marks are saved as you type. To put them in the grades, run "
        "<code>mclab grade</code> with the assignment's folder alone.</p></html>"
    )


def answers(desk: Desk, rows: list[Row], exercise: Exercise, nonce: str) -> Iterator[str]:
    """One card at a time, so that a large class need not fit in memory."""
    yield _opening(exercise.title, f'<script nonce="{nonce}">{SCRIPT}</script>')
    example = exercise.kind.example
    yield '<p><a href="./">All the exercises</a></p>'
    yield markup.from_markdown(exercise.statement_for(example))
    solution = markup.from_markdown(explained(exercise, example))
    yield f"<details><summary>The solution</summary>{solution}</details>"
    # Those who handed nothing in come last.
    for members in sorted(cards(rows), key=lambda card: card[0].entry is None):
        yield _card(desk, members, exercise)
    yield "</html>"


def _opening(title: str, script: str) -> str:
    return (
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width"><title>{html.escape(title)}</title>'
        f"<style>{markup.STYLE}{STYLE}</style>{script}<h1>{html.escape(title)}</h1>"
    )


def _card(desk: Desk, members: list[Row], exercise: Exercise) -> str:
    row, slug = members[0], exercise.slug
    mark, automatic = row.marks.get(slug, HandMark()), row.automatic(slug)
    who = (row.group and f"{row.group}: ") + ", ".join(each.called for each in members)
    others = tuple(f"{other}:" for other in row.worths if other != slug)
    notes = [f"Late: {row.late}."] * bool(row.late) + [
        f for f in row.flags if not f.startswith(others)
    ]
    if exercise.is_open_ended and row.entry and row.entry.to_read:
        notes.append(f"To read in {row.entry.submission.export}: {', '.join(row.entry.to_read)}.")
    if given := row.parameters.get(slug):
        numbers = ", ".join(f"{name} = {value}" for name, value in given.items())
        facts = f'<p class="quiet">{html.escape(numbers)}</p>'
    else:
        facts = ""
    hidden = {
        "student": row.keys[0],
        "exercise": slug,
        "digest": row.result.answers[slug].digest or NO_ANSWER,
    }
    fields = "".join(
        f'<input type="hidden" name="{name}" value="{html.escape(value)}">'
        for name, value in hidden.items()
    )
    shown = "" if mark.points is None else f"{row.points(slug):g}"
    default = "" if automatic is None else f"{automatic:g}"
    return f"""<section><h2>{html.escape(who)}</h2>
{"".join(f'<p class="flag">{html.escape(note)}</p>' for note in notes)}{facts}
{answer_html(row, exercise, row.shown(desk)[slug])}
<form autocomplete="off">{fields}
<label>Mark <input name="points" inputmode="decimal" value="{shown}" placeholder="{default}">
of {row.worths[slug].points:g}</label>
<textarea name="comment" rows="2" aria-label="Comment" placeholder="A comment for the student">
{html.escape(mark.comment)}</textarea>
<span></span><output></output></form></section>
"""
