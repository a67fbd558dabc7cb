"""Reading a student's cell without running it."""

import ast
import re
import warnings

from IPython.core.inputtransformer2 import TransformerManager

# A notebook's own checks would only double the time, and a reset would wipe its answers.
SKIPPED = re.compile(r"homework\.check\([^()]*\)|get_ipython\(\)\.run_line_magic\('reset', .*")
_IPYTHON = TransformerManager()  # type: ignore[no-untyped-call]


def statements(source: str) -> list[str]:
    """A cell's statements, to be run one by one so that a failure costs only its own."""
    try:
        with warnings.catch_warnings(action="ignore"):
            text = _IPYTHON.transform_cell(source)
            nodes = ast.parse(text).body
    except Exception:  # the kernel will say what is wrong with it
        return [source]
    lines, parts = text.split("\n"), []
    for node in nodes:
        if decorators := getattr(node, "decorator_list", None):
            parts.append("\n".join(lines[decorators[0].lineno - 1 : node.end_lineno]))
        else:
            parts.append(ast.get_source_segment(text, node) or "")
    return [part for part in parts if not SKIPPED.fullmatch(part)]


def binds(source: str, name: str) -> bool:
    """Whether the code seems to define `name`. It works on code with a syntax error too."""
    return bool(re.search(rf"^\s*(def\s+{name}\b|{name}\s*=(?!=))", source, flags=re.MULTILINE))
