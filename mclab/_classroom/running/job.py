"""Grading one notebook, in a kernel and a folder of its own, and storing what was found."""

import hashlib
import json
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path, PurePosixPath

from mclab._checks.exercise import Exercise
from mclab._checks.sections import section_of
from mclab._checks.verdict import Flag, Reason, verdict_html
from mclab._checks.written import code_digest
from mclab._classroom import markup
from mclab._classroom.assignments.assignment import FILES, Assignment
from mclab._classroom.machine import is_machine_failure
from mclab._classroom.platforms.contents import is_script, read_work
from mclab._classroom.platforms.people import Parameters
from mclab._classroom.running.cells import quoted
from mclab._classroom.running.examining import NOT_CHECKED, Examiner, Finding
from mclab._classroom.running.kernel import WORK, Limits, Stop
from mclab._classroom.running.open_answers import open_answer
from mclab._classroom.running.outputs import final_outputs
from mclab._classroom.running.results import TO_MARK, Answer, Problem, Result, Shown
from mclab._classroom.running.session import Session
from mclab._classroom.storing import write_json
from mclab._core.notebooks import Cell

NOT_INSTALLED = re.compile(r"No module named '([\w.]+)'")  # Python's own words
MUCH_WRITTEN = 10  # MB
OPENS_SOLUTION = Flag("opens-solution", "The notebook asks for the shipped solution.")
STOPS = {
    Stop.TIME: Flag(
        "cell-stopped",
        "A cell of it was stopped, also when run alone. If that cost a mark, raise --time-limit.",
    ),
    Stop.MEMORY: Flag(
        "out-of-memory",
        "It ran out of memory, also when run alone. If that cost a mark, raise --memory-limit.",
    ),
    Stop.DEAD_KERNEL: Flag(
        "kernel-ended", "Its kernel ended, also when run alone. That may have cost a mark."
    ),
}


@dataclass(frozen=True)
class Job:
    name: str  # the file's, which tells a script from a notebook
    content: Path
    files: dict[str, Path]
    parameters: Parameters
    edition: str  # changes with the exercises and their data
    left_out: list[str]  # files that came with it, and met a limit

    @property
    def key(self) -> str:
        files = {name: path.name for name, path in self.files.items()}
        facts = [self.name.endswith(".py"), self.content.name, files, self.parameters, self.edition]
        return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Setting:
    """What the jobs of one run share."""

    folder: Path  # the assignment's
    assignment: Assignment
    limits: Limits
    scratch: Path
    checker: str


@dataclass(frozen=True)
class Examined:
    result: Result
    pages: dict[str, Shown]
    was_cut_short: bool = False  # in a way that may have cost a mark


def run_job(job: Job, setting: Setting, result: Path, shown: Path, is_last_try: bool) -> bool:
    """Grade a notebook, and return whether its result was stored.

    Before the last try, nothing is stored that the machine or another notebook may have spoiled.
    """
    with setting.assignment.opened(setting.folder) as exercises:
        try:
            found = _examined(job, setting, exercises)
            if found.was_cut_short and not is_last_try:
                return False
            _store(found, setting, result, shown)
        except Exception as error:
            if not is_last_try:
                return False
            if is_machine_failure(error):
                raise
            # It may be no fault of the student's, so it is not a 0. The class is still graded.
            reason = f"The notebook could not be run: {type(error).__name__}: {error}"
            slugs = setting.assignment.slugs
            answers = dict.fromkeys(slugs, Answer(TO_MARK, reason))
            failed = Result(answers, [Flag("grader-failed", reason)], [Problem(reason)])
            _store(Examined(failed, dict.fromkeys(slugs, Shown())), setting, result, shown)
    return True


def _store(found: Examined, setting: Setting, result: Path, shown: Path) -> None:
    """Write the result last: once it exists, the job is done."""
    shown.parent.mkdir(exist_ok=True)
    write_json(shown, {slug: asdict(each) for slug, each in found.pages.items()})
    write_json(result, replace(found.result, checker=setting.checker).as_record())


def _examined(job: Job, setting: Setting, exercises: list[Exercise]) -> Examined:
    limits = setting.limits
    cells = read_work(job.name, job.content)["cells"]
    is_function = {each.name: each.is_function for each in exercises if not each.is_open_ended}
    with tempfile.TemporaryDirectory(dir=setting.scratch, ignore_cleanup_errors=True) as scratch:
        work = Path(scratch, WORK)
        _supply(work, setting.folder / FILES, job.files)
        script = str(work / PurePosixPath(job.name).name) if is_script(job.name) else ""
        with closing(Session(Path(scratch), limits, is_function, script)) as session:
            session.start()
            with _blaming_what_fills(work):
                findings = _run(cells, exercises, session, job, setting)
    shown = final_outputs(session.messages)
    run = [
        {**cell, "outputs": cell["outputs"] or shown.get(at, [])} for at, cell in enumerate(cells)
    ]
    answers, pages = {}, {}
    for each in exercises:
        if each.is_open_ended:
            answer, page = open_answer(each, exercises, run, job.files)
        else:
            answer, page = _checked_answer(findings[each.slug])
        if each.slug in session.opened and not answer.flags:
            answer.flags.append(OPENS_SOLUTION)
        answers[each.slug], pages[each.slug] = answer, page
    problems = [
        Problem(f"{quoted(cells[at]['source'])} failed: {why.removesuffix('.')}.")
        for at, why in session.problems.items()
    ]
    for slug, finding in findings.items():
        if finding.is_timed_out:
            problems.append(Problem(f"{limits.reason_for(Stop.TIME)}.", slug))
        elif finding.verdict._failure.reason in {*NOT_CHECKED, Reason.UNDEFINED}:
            problems.append(Problem(finding.verdict.message, slug))
    failed = [each for each in findings.values() if not each.verdict.passed]
    has_other_numbers = any(each.has_other_numbers for each in findings.values())
    flags = _what_it_lacked(session, failed, job)
    result = Result(answers, flags, problems, has_other_numbers=has_other_numbers)
    was_cut_short = any(session.stops or each.is_timed_out or each.is_unjudged for each in failed)
    return Examined(result, pages, was_cut_short)


@contextmanager
def _blaming_what_fills(work: Path) -> Iterator[None]:
    """Keep a notebook that fills the disk by itself from stopping the whole grading."""

    def megabytes() -> float:
        return sum(path.lstat().st_size for path in work.rglob("*")) / 10**6

    supplied = megabytes()
    try:
        yield
    except OSError as error:
        if is_machine_failure(error) and megabytes() - supplied > MUCH_WRITTEN:
            written = f"{megabytes() - supplied:,.0f} MB"
            raise ValueError(f"it wrote {written}, which filled the temporary disk.") from None
        raise


def _supply(work: Path, teachers: Path, own: dict[str, Path]) -> None:
    """A student's file takes the place of the teacher's, as it did for the student."""
    work.mkdir()
    given = {str(p.relative_to(teachers)): p for p in teachers.rglob("*") if p.is_file()}
    for name, path in [*given.items(), *own.items()]:
        try:
            (work / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, work / name)
        except OSError as error:  # a student's file may have a name that this system refuses
            if is_machine_failure(error) or name not in own:
                raise


def _run(
    cells: list[Cell], exercises: list[Exercise], session: Session, job: Job, setting: Setting
) -> dict[str, Finding]:
    secret, seconds = setting.assignment.secret, setting.limits.seconds
    examiners = {}
    for each in exercises:
        if not each.is_open_ended:
            given = job.parameters.get(each.slug, {})
            examiner = Examiner(each, cells, session, secret=secret, given=given, seconds=seconds)
            examiners[each.slug] = examiner
    code = {at: cell["source"] for at, cell in enumerate(cells) if cell["cell_type"] == "code"}
    by_hand = [at for e in exercises if e.is_open_ended for at in section_of(e, cells)]
    for step in session.run_notebook(code, {at for at in by_hand if not cells[at]["outputs"]}):
        for examiner in examiners.values():
            examiner.look(step)
    findings = {slug: examiner.conclusion() for slug, examiner in examiners.items()}
    session.note_solutions_opened()
    return findings


def _what_it_lacked(session: Session, failed: list[Finding], job: Job) -> list[Flag]:
    """What the student's own machine had, and which may have cost a mark here."""
    if not failed:
        return []
    failures = [each.verdict._failure for each in failed]
    names = [PurePosixPath(each).name for each in job.left_out]  # they have a flag of their own
    errors = [*session.errors.values(), *(each.error for each in failures)]
    raised = " ".join(each for each in errors if not any(name in each for name in names))
    flags = []
    for name in dict.fromkeys(NOT_INSTALLED.findall(raised)):
        text = f"It imports {name}, which is not installed here. If that cost a mark, install it."
        flags.append(Flag("package-missing", text))
    if "FileNotFoundError" in raised:
        text = "It reads a file that is not here, which may have cost a mark."
        flags.append(Flag("file-missing", text))
    if any(each.reason is Reason.UNKNOWN_NUMBERS for each in failures):
        text = "Its numeric answers have 0, as its student's numbers are unknown."
        flags.append(Flag("unknown-numbers", text))
    return flags + [flag for stop, flag in STOPS.items() if stop in session.stops]


def _checked_answer(found: Finding) -> tuple[Answer, Shown]:
    verdict = found.verdict
    answer = Answer(
        TO_MARK if found.is_unjudged else verdict.status,
        verdict.message,
        verdict._mistake,
        [*verdict.flags, *found.flags],
        code_digest(found.source),
    )
    work = markup.as_code(found.source) if found.source else ""
    return answer, Shown(work, "" if found.is_unjudged else verdict_html(verdict, graded=True))
