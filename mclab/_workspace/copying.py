"""Making a student's copy of the course, and bringing it up to date when they ask."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from mclab._workspace.carrying import carry_over
from mclab._workspace.folder import Folder
from mclab._workspace.notebooks import Notebook, digest, fingerprints, parsed, written
from mclab._workspace.originals import Course, Original, Stamp, unstamped

# For each file that cannot carry a stamp, a digest of what was last copied.
RECORD = ".mclab-files.json"


@dataclass
class Report:
    """File names, by what became of them."""

    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    damaged: list[str] = field(default_factory=list)  # under `update`, they were replaced
    blocked: list[str] = field(default_factory=list)  # a folder or a dead link has the name
    # Originals that were edited in the clone.
    edits_carried: list[str] = field(default_factory=list)
    edits_waiting: list[str] = field(default_factory=list)
    edits_unreadable: list[str] = field(default_factory=list)
    backup: Path | None = None


def copy_course(course: Course, path: Path, *, update: bool) -> Report:
    """Add what is missing. Only under `update` is a file replaced, and then it is backed up."""
    if update and path.resolve() in (course.folder.resolve(), course.root.resolve()):
        raise ValueError(f"{path} holds the originals: name the folder of your own copy.")
    folder, report = Folder(path), Report()
    for original in course.notebooks():
        is_current = _copy_notebook(original, folder, update, report)
        if original.unreadable_edits:
            report.edits_unreadable.append(original.name)
        elif "edits" in original.stamp:
            (report.edits_carried if is_current else report.edits_waiting).append(original.name)
    _copy_other_files(course, folder, update, report)
    report.backup = folder.backup
    return report


def _copy_notebook(original: Original, folder: Folder, update: bool, report: Report) -> bool:
    """Return whether the copy now has all that the original has."""
    name, notebook = original.name, original.notebook
    if not folder.has(name):
        folder.write(name, _stamped(notebook, original.stamp))
        report.added.append(name)
        return True
    if (content := folder.read(name)) is None:
        report.blocked.append(name)
        return False
    if (own := parsed(content)) is None:
        report.damaged.append(name)
    else:
        stamp = _stamp_of(own, original)
        is_newer = stamp["edition"] != original.stamp["edition"]
        if not is_newer and original.stamp.get("edits") in (None, stamp.get("edits")):
            return True
        if update:
            notebook = carry_over(own, stamp["cells"], notebook, original.stamp["cells"])
            report.updated.append(name)
        elif is_newer:
            report.outdated.append(name)
    if update:
        folder.replace(name, content, _stamped(notebook, original.stamp))
    return update


def _stamped(notebook: Notebook, stamp: Stamp) -> bytes:
    return written({**notebook, "metadata": {**notebook["metadata"], "mclab": {"copy": stamp}}})


def _stamp_of(own: Notebook, original: Original) -> Stamp:
    match own["metadata"]:
        case {"mclab": {"copy": {"edition": str(), "cells": dict()} as stamp}}:
            return dict(stamp)
    if set(fingerprints(original.notebook).values()) <= set(fingerprints(own).values()):
        return original.stamp
    return unstamped(original.name)


def _copy_other_files(course: Course, folder: Folder, update: bool, report: Report) -> None:
    try:
        before = dict(json.loads(folder.read(RECORD) or b"{}"))
    except (ValueError, TypeError):
        before = {}
    record = dict(before)
    for name, content in course.other_files():
        if not folder.has(name):
            folder.write(name, content)
            report.added.append(name)
        elif (own := folder.read(name)) is None:
            report.blocked.append(name)
        elif digest(content) not in (digest(own), record.get(name)):
            if not update:
                report.outdated.append(name)
                continue
            folder.replace(name, own, content)
            report.updated.append(name)
        record[name] = digest(content)
    for name, path in course.students_files():  # once: the student may delete the copy
        if name not in record and not folder.has(name):
            folder.write(name, content := path.read_bytes())
            report.added.append(name)
            record[name] = digest(content)
    if record != before:
        folder.write(RECORD, json.dumps(record, indent=1).encode())
