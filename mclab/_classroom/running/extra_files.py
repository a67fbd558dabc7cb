"""The files that a student handed in beside a notebook, or in its place."""

from pathlib import Path, PurePosixPath

from mclab._classroom.platforms.submissions import RENUMBERED, Submission


def files_to_read(submission: Submission, data: Path) -> list[str]:
    """Return the files that may hold an answer, such as a report; `data` is the teacher's."""
    if submission.is_other_file:
        upload = submission.upload
        return [upload.file if upload and upload.file else submission.path]
    teachers = {path.name for path in data.rglob("*")}
    came = dict.fromkeys([*submission.enclosed, *submission.attached, *submission.left_out])
    names = {each: PurePosixPath(each).name for each in came}
    if submission.problem:  # a damaged notebook is attached to itself
        names.pop(PurePosixPath(submission.path).name, None)
    return [each for each, name in names.items() if not {name, RENUMBERED.sub("", name)} & teachers]


def altered_data_files(own: dict[str, Path], data: Path) -> list[str]:
    """Return the files that replace a teacher's, and differ by more than their line ends."""
    teachers = {path.relative_to(data).as_posix(): path for path in data.rglob("*")}
    return [
        name
        for name, path in own.items()
        if name in teachers and teachers[name].is_file()
        if path.read_bytes().splitlines() != teachers[name].read_bytes().splitlines()
    ]
