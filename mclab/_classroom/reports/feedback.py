"""What one student is told: a page, and a short comment for the platform's gradebook."""

import html

from mclab._checks.exercise import Exercise
from mclab._checks.solutions import solution_as_markdown
from mclab._checks.verdict import as_html
from mclab._classroom import markup
from mclab._classroom.grading.classwork import Classwork
from mclab._classroom.grading.row import Row
from mclab._classroom.running.results import Shown

SET_BY_HAND = "Your teacher has set this mark by hand."


def feedback_page(
    row: Row, classwork: Classwork, *, with_solutions: bool, for_group: bool = False
) -> str:
    """Return a student's feedback as an HTML page, without the flags, which are the teacher's."""
    parts = [f"<p>{html.escape(_addressee(row, for_group))}: <b>{_total_text(row)}</b></p>"]
    if row.group and not for_group:
        parts.append(f"<p>This is the work of {html.escape(row.group)}.</p>")
    shown = row.shown(classwork)
    for number, each in enumerate(classwork.exercises, start=1):
        title = f"Exercise {number} · {html.escape(each.title)} · {_points_text(row, each)}"
        parts.append(f"<h2>{title}</h2>")
        given = row.parameters.get(each.slug, {})
        if given or not each.kind.example:
            parts.append(markup.from_markdown(each.statement_for(given)))
        if not row.is_overridden(each.slug):
            parts.append(answer_html(row, each, shown[each.slug], "Your answer"))
        elif work := shown[each.slug].work:
            parts.append(f"<h3>Your answer</h3>{work}")
        if said := _teachers_comment(row, each):
            parts.append(f'<p class="comment">{markup.with_formulas(said)}</p>')
        if with_solutions and (given or not each.kind.example):
            parts += [
                "<h3>The solution</h3>",
                markup.from_markdown(solution_as_markdown(each, given)),
            ]
    if problems := _problems(row):
        items = "".join(f"<li>{as_html(problem)}</li>" for problem in problems)
        parts.append(f"<h2>What went wrong when the notebook ran</h2><ul>{items}</ul>")
    return markup.page(classwork.assignment.title, "\n".join(parts))


def feedback_text(
    row: Row, classwork: Classwork, *, with_solutions: bool, for_group: bool = False
) -> str:
    """Return the marks, the verdicts and the comments as plain text."""
    parts = [classwork.assignment.title, f"{_addressee(row, for_group)}: {_total_text(row)}"]
    for number, each in enumerate(classwork.exercises, start=1):
        verdict = "" if row.is_overridden(each.slug) else row.result.answers[each.slug].message
        title = f"Exercise {number} · {each.title} · {_points_text(row, each)}"
        parts.append("\n".join(filter(None, [title, verdict, _teachers_comment(row, each)])))
        given = row.parameters.get(each.slug, {})
        if with_solutions and (given or not each.kind.example):
            parts.append(f"The solution: {solution_as_markdown(each, given)}")
    return "\n\n".join([*parts, *_problems(row)]) + "\n"


def _addressee(row: Row, for_group: bool) -> str:
    return row.group if for_group and row.group else row.name_and_id


def _total_text(row: Row) -> str:
    total = f"{row.score:g} out of {row.out_of:g}"
    return f"{total} so far" if row.to_mark else total


def _teachers_comment(row: Row, exercise: Exercise) -> str:
    mark = row.hand_mark(exercise.slug)
    if mark.points is None or exercise.is_open_ended:
        return mark.comment
    return f"{SET_BY_HAND} {mark.comment}".strip()


def _problems(row: Row) -> list[str]:
    """Return what failed when the notebook ran, but for the answers whose mark was changed."""
    problems = row.result.problems if row.job else []
    return [str(each) for each in problems if not (each.slug and row.is_overridden(each.slug))]


def answer_html(row: Row, exercise: Exercise, shown: Shown, heading: str = "") -> str:
    """Return a student's work as HTML, with the check's verdict or why there is none."""
    title = f"<h3>{heading}</h3>" if heading and shown.work else ""
    message = row.result.answers[exercise.slug].message
    reason = f"<p>{as_html(message)}</p>" if message else ""
    return title + shown.work + (shown.verdict or reason)


def short_comment(row: Row, exercises: list[Exercise]) -> str:
    """Return the marks and comments as one line of HTML, for the platform's gradebook."""
    items = []
    for each in exercises:
        mistake = None if row.is_overridden(each.slug) else row.result.answers[each.slug].mistake
        said = markup.for_mathjax(row.hand_mark(each.slug).comment) or mistake or ""
        lines = f"{each.title}: {_points_text(row, each)}. {said}".strip().splitlines()
        items.append(f"<li>{'<br>'.join(map(as_html, lines))}</li>")
    reason = "" if row.job else "".join(f" {html.escape(str(p))}" for p in row.result.problems)
    return f"<p>{row.score:g} out of {row.out_of:g}.{reason}</p><ol>{''.join(items)}</ol>"


def _points_text(row: Row, exercise: Exercise) -> str:
    if (points := row.points(exercise.slug)) is None:
        return "not marked yet"
    return f"{points:g} of {row.schemes[exercise.slug].points:g}"
