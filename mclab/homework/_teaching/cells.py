"""Reading a student's cell without running it."""

import ast
import re
import warnings
from collections.abc import Collection

from IPython.core.inputtransformer2 import TransformerManager

DEFINITIONS = (ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef)
CHECK = re.compile(r"\s*homework\.check\([^()]*\)\s*")
_IPYTHON = TransformerManager()  # type: ignore[no-untyped-call]


def _statements(source: str) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(_IPYTHON.transform_cell(source)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def binds(source: str, name: str) -> bool:
    """Whether the cell seems to define `name`. It works on a cell with a syntax error too."""
    return bool(re.search(rf"^\s*(def\s+{name}\b|{name}\s*=(?!=))", source, flags=re.MULTILINE))


def worth_running(code: dict[int, str], answers: Collection[str]) -> dict[int, str]:
    """Drop the check cells, and each untouched starter that could wipe out a written answer."""
    code = {place: source for place, source in code.items() if not CHECK.fullmatch(source)}
    worked = {place: source for place, source in code.items() if not _is_starter(source)}
    written = [name for name in answers if any(binds(source, name) for source in worked.values())]
    return {
        place: source
        for place, source in code.items()
        if place in worked or not any(binds(source, name) for name in written)
    }


def _is_starter(source: str) -> bool:
    """Whether the cell is still `x = ...` or `def f(…): return ...`, and nothing else."""
    statements = _statements(source)
    return bool(statements) and all(
        isinstance(each, ast.Assign | ast.FunctionDef)
        and re.fullmatch(r"(\w+ =|def [^\n]*:\s+return) \.\.\.", ast.unparse(each))
        for each in statements
    )


def salvage(source: str, answers: Collection[str]) -> list[str]:
    """The parts of a failed cell that are worth running alone, each as a cell."""
    parts = []
    for each in _statements(source):
        if isinstance(each, DEFINITIONS):
            parts.append(ast.unparse(each))
        elif isinstance(each, ast.Assign) and (name := ast.unparse(each.targets[0])) in answers:
            parts.append(f"if globals().get({name!r}, ...) is ...:\n    {ast.unparse(each)}")
    return parts
