"""The grader's agent inside a student's kernel. It calls answers, and judges nothing.

Replies go back as JSON, which cannot run code in the grader.
"""

import json
import os
import pickle
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

import mclab.homework
from mclab.homework._probe import Observation, observe
from mclab.homework._student import solutions_opened
from mclab.homework._verdict import RIGHT, Verdict

REQUEST, REPLY = "request.pickle", "reply.json"


def prepare() -> None:
    """Silence the notebook, and skip its own checks, which would only double the time."""
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    mclab.homework.check = lambda *_, **__: Verdict(RIGHT, "Skipped during grading.")


def serve(folder: str, namespace: dict[str, Any]) -> None:
    name, request = pickle.loads(Path(folder, REQUEST).read_bytes())
    reply = {"defined": name in namespace, "opened": sorted(solutions_opened)}
    seen = asdict(observe(namespace.get(name), request))
    seen["replies"] = [r if isinstance(r, str) else r.tolist() for r in seen["replies"]]
    Path(folder, REPLY).write_text(json.dumps({**reply, "seen": seen}), encoding="utf-8")


def read_observation(fields: dict[str, Any]) -> Observation:
    """The grader's side of `serve`."""
    replies = [r if isinstance(r, str) else np.array(r) for r in fields["replies"]]
    return Observation(**{**fields, "replies": replies})
