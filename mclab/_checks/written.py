"""Reading the source code of answers, of solutions and of the cells that were run."""

import ast
import inspect
import re
import textwrap

from mclab._core.notebooks import binds, digest, running_shell, symbol_table, syntax_tree


def cells_run() -> list[str]:
    """Return the code of each notebook cell that has run so far, with the present one last."""
    return list(getattr(getattr(running_shell(), "history_manager", None), "input_hist_raw", []))


def cell_that_made(answer: object, name: str) -> str | None:
    name = getattr(answer, "__name__", name)
    return next((cell for cell in reversed(cells_run()) if assigns(cell, name)), None)


def assigns(code: str, name: str) -> bool:
    """Whether a cell gives `name` a value in any way, such as in a loop or in a tuple."""
    if name not in code:
        return False
    if binds(code, name):
        return True
    if (table := symbol_table(re.sub(r"(?m)^\s*[%!].*", "", code))) is None:
        return False
    return name in table.get_identifiers() and table.lookup(name).is_assigned()


def code_digest(cell: str) -> str:
    return digest(cell.strip().encode(errors="replace"))


def own_source(answer: object) -> str:
    """Return the source code of a function, or "" if it is no function or has none."""
    try:
        return textwrap.dedent(inspect.getsource(answer)) if inspect.isfunction(answer) else ""
    except OSError:
        return ""


def has_caret_for_power(source: str) -> bool:
    """Whether `^` stands beside a number, and not between two conditions."""
    if (tree := syntax_tree(source)) is None:
        return False
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitXor):
            parts = {type(part) for part in ast.walk(node)}
            if ast.Constant in parts and not parts & {ast.Compare, ast.RShift, ast.LShift}:
                return True
    return False


def without_annotations(source: str) -> str:
    """Return a function's source without its decorators, and with no annotation in any header."""
    lines, outer = source.splitlines(), ast.parse(source).body[0]
    functions = [node for node in ast.walk(outer) if isinstance(node, ast.FunctionDef)]
    for function in sorted(functions, key=lambda function: -function.lineno):
        for parameter in ast.walk(function.args):
            if isinstance(parameter, ast.arg):
                parameter.annotation = None
        first = function.body[0]
        if first.lineno > function.lineno:
            end = min(each.lineno for each in (first, *getattr(first, "decorator_list", ()))) - 1
            while not lines[end - 1].strip() or lines[end - 1].lstrip().startswith("#"):
                end -= 1
            header = f"def {function.name}({ast.unparse(function.args)}):"
            lines[function.lineno - 1 : end] = [" " * function.col_offset + header]
    return "\n".join(lines[outer.lineno - 1 :])
