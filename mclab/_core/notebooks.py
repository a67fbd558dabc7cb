"""Notebooks as plain JSON: nbformat would take longer to load than all of this takes to run."""

import ast
import hashlib
import json
import re
import sys
import warnings
from typing import Any

Notebook = dict[str, Any]
Cell = dict[str, Any]

# The start of a call of `check`. A student may write it without any of the three named parts.
CHECK = re.compile(
    r"""\b(mclab\.)?(?P<module>homework\.)?check\(\s*(slug\s*=\s*)?"""
    r"""(["'](?P<slug>[\w-]+)["'](,\s*(?P<answer>\w+))?)?"""
)


def parsed(content: bytes) -> Notebook | None:
    """None if it is damaged, or no notebook."""
    try:
        notebook: Notebook = json.loads(content)
        for holder in (notebook, *notebook["cells"]):
            holder["metadata"] = dict(holder.get("metadata") or {})
        for cell in notebook["cells"]:
            cell["cell_type"], source(cell)
            for output in cell.get("outputs", []):
                dict(output.get("data", {}))
    except (ValueError, TypeError, KeyError, AttributeError):
        return None
    return notebook


def source(cell: Cell) -> str:
    return "".join(cell["source"])


def stated_exercise(cell: Cell) -> str | None:
    """The slug of the exercise that this cell states."""
    mark = cell["metadata"].get("mclab")
    return str(mark["exercise"]) if isinstance(mark, dict) and "exercise" in mark else None


def given_check(cell: Cell) -> re.Match[str] | None:
    """Return the call, if the cell opens as the course's checks do: `homework.check(slug, name`."""
    call = CHECK.match(source(cell)) if cell["cell_type"] == "code" else None
    return call if call and call["module"] and call["answer"] else None


def checked_in(cell: Cell) -> list[str]:
    """Return the slugs of the exercises that a cell checks, outside its comments."""
    code = re.sub("#.*", "", source(cell)) if cell["cell_type"] == "code" else ""
    return [call["slug"] for call in CHECK.finditer(code) if call["slug"]]


def binds(code: str, name: str) -> bool:
    """Whether the code seems to define `name`. It works on code with a syntax error too."""
    name = re.escape(name)
    return bool(re.search(rf"^(def\s+{name}\b|{name}\s*(:[^=\n]+)?=(?!=))", code, re.MULTILINE))


def syntax_tree(code: str) -> ast.Module | None:
    """None if it is not plain Python."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(code)
    except (SyntaxError, ValueError, RecursionError, MemoryError):  # the last two: too deep
        return None


def running_shell() -> Any:
    """Return the IPython shell that runs this process, or None. It never imports IPython."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:12]
