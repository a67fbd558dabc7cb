"""Sorting an export's files into submissions, each with the files that came with it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from mclab._classroom.platforms import adapters, contents
from mclab._classroom.platforms.exports import Export
from mclab._classroom.platforms.records import Upload
from mclab._core.notebooks import binds

NOT_A_NOTEBOOK = "The file handed in is not a notebook."
RENUMBERED = re.compile(r"(-\d\d?| ?\(\d\d?\))(?=\.\w+$)")
TYPED_ID = re.compile(r"""^my_id\s*=\s*(?:["']([^"'\n]*)["']|(\d+)\b)""", re.MULTILINE)


@dataclass(frozen=True)
class Submission:
    path: str
    location: str = ""  # of its content
    files: dict[str, str] = field(default_factory=dict)  # locations, by the name to give them
    upload: Upload | None = None
    enclosed: list[str] = field(default_factory=list)  # what came with it, and no code names
    # What it says of itself.
    assignment: str = ""
    handed_to: str = ""
    typed_id: str = ""
    problem: str = ""  # why it cannot be run at all
    # Where it came from: a file's name, and a number that grows with each export.
    export: str = ""
    batch: int = 0
    first_batch: int = 0  # if an earlier export had it too

    @property
    def arrival(self) -> int:
        return self.first_batch or self.batch

    @property
    def claim(self) -> str:
        return self.handed_to or self.typed_id


def submissions_in(export: Export, answers: Collection[str]) -> Iterator[Submission]:
    """`answers` are the names that the exercises ask for, by which a script is known for work."""
    uploads = adapters.uploads(export.files)
    bundles = defaultdict[tuple[str, str], dict[str, str]](dict)  # paths, by the student's names
    for path in export.files:
        if (upload := uploads.get(path)) is None:
            bundles["", ""][path] = path
        elif upload.file and not upload.is_test:
            name = (
                upload.file if upload.file not in bundles[upload.platform, upload.attempt] else path
            )
            bundles[upload.platform, upload.attempt][name] = path
    for (platform, _), bundle in bundles.items():
        for each in _sorted_out(bundle, export, answers, is_one_upload=bool(platform)):
            yield replace(each, upload=uploads.get(each.path))


def _sorted_out(
    bundle: dict[str, str], export: Export, answers: Collection[str], *, is_one_upload: bool
) -> Iterator[Submission]:
    located = {name: export.files[path] for name, path in bundle.items()}
    notebooks = [
        name
        for name, path in bundle.items()
        if contents.is_notebook(name, located[name])
        or (path in export.unreadable and name.lower().endswith(".zip"))
    ]
    scripts = [name for name in bundle if contents.is_script(name) and name not in notebooks]
    used = set(notebooks)
    for name in [*notebooks, *scripts]:
        if name in scripts and name in used:  # a module that a notebook may import
            continue
        found, code = _read(bundle[name], export)
        if name in scripts and not ("mclab" in code or any(binds(code, each) for each in answers)):
            continue
        home = PurePosixPath(name).parent
        near = [
            n for n in bundle if n not in (*notebooks, name) and home in PurePosixPath(n).parents
        ]
        # In a folder of many students' files, only those that it names are its own.
        if (
            not is_one_upload
            and sum(home in PurePosixPath(n).parents for n in notebooks or scripts) > 1
        ):
            near = [each for each in near if _is_named_in(code, each)]
        used |= {name, *near}
        others = [n for n in (bundle if is_one_upload else near) if n not in (*notebooks, name)]
        enclosed = [
            each
            for each in others
            if not (_is_named_in(code, each) or _is_named_in(code, RENUMBERED.sub("", each)))
        ]
        near += [
            n
            for n in notebooks
            if n != name and PurePosixPath(n).parent == home and _is_named_in(code, n)
        ]
        files = {
            PurePosixPath(each).relative_to(home).as_posix(): str(located[each])
            for each in near
            if located[each].stat().st_size <= contents.LARGEST_FILE
        }
        # Canvas numbers a file that is uploaded again, and a browser one that is downloaded again.
        unnumbered = {RENUMBERED.sub("", each): at for each, at in files.items()}
        yield replace(found, files=unnumbered | files, enclosed=enclosed)
    if not (is_one_upload and used):
        strays = [path for name, path in bundle.items() if name not in used]
        yield from (Submission(path, problem=NOT_A_NOTEBOOK) for path in strays)


def _is_named_in(code: str, path: str) -> bool:
    file = PurePosixPath(path)
    if contents.is_script(path):
        return bool(re.search(rf"\b(import|from|%run)\s.*\b{re.escape(file.stem)}\b", code))
    return file.name in code


def _read(path: str, export: Export) -> tuple[Submission, str]:
    """With all its code, as one text."""
    location: Path = export.files[path]
    try:
        if path in export.unreadable:
            raise ValueError(export.unreadable[path])
        work = contents.read_work(path, location)
    except (ValueError, OSError, RecursionError) as error:
        return Submission(path, problem=f"The file cannot be read: {error}"), ""
    code = "\n".join(cell["source"] for cell in work["cells"] if cell["cell_type"] == "code")
    mark = mark if isinstance(mark := work["metadata"].get("mclab"), dict) else {}
    opening = code.rpartition("own_numbers(")[0] or code  # an id typed later changed no number
    typed = ["".join(forms).strip() for forms in TYPED_ID.findall(opening)]
    return Submission(
        path,
        str(location),
        assignment=str(mark.get("assignment") or ""),
        handed_to=str(mark.get("student") or ""),
        typed_id=next((each for each in reversed(typed) if each.strip(".")), ""),
    ), code
