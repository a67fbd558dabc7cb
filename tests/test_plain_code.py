"""Students read the source, so it avoids some short forms that are hard to read."""

import ast
import inspect
import re

import pytest

import mclab
from mclab import homework
from tests.support import ROOT

SOURCES = [*sorted(ROOT.glob("mclab/**/*.py")), ROOT / "run.py"]
SEQUENCES = (ast.List, ast.Tuple, ast.JoinedStr, ast.ListComp)
TEST_NAMES = re.compile(r"_?(is|has|was|with|can|needs)_|bool$|any$|all$|isinstance$|is[a-z]+$")


def is_sequence(node):
    return isinstance(node, SEQUENCES) or isinstance(getattr(node, "value", None), str | bytes)


def is_test(node):
    if isinstance(node, ast.Call):
        node = node.func
    name = getattr(node, "id", None) or getattr(node, "attr", "")
    is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    return is_negation or isinstance(node, ast.Compare | ast.BoolOp) or bool(TEST_NAMES.match(name))


def multiplied_by_a_test(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            sides = node.left, node.right
            if any(map(is_sequence, sides)) and any(map(is_test, sides)):
                yield node


def conditions(test):
    """The parts of an `if` or `while` test that are not inside a call, an index or the like."""
    yield test
    if isinstance(test, ast.BoolOp | ast.Compare | ast.UnaryOp):
        for part in ast.iter_child_nodes(test):
            yield from conditions(part)


def hidden_assignments(tree):
    nodes = list(ast.walk(tree))
    tests = [node.test for node in nodes if isinstance(node, ast.If | ast.While)]
    visible = {part for test in tests for part in conditions(test)}
    return [node for node in nodes if isinstance(node, ast.NamedExpr) and node not in visible]


@pytest.fixture(scope="module")
def trees():
    return {path.relative_to(ROOT): ast.parse(path.read_bytes()) for path in SOURCES}


@pytest.mark.parametrize(
    ("find", "bad", "good"),
    [
        (multiplied_by_a_test, "[a] * (b == c)", "[a] * n"),
        (multiplied_by_a_test, "'s' * each.is_many", "4 * (x < 1)"),
        (hidden_assignments, "f(a := b)", "if (a := b) > 0 and not (c := a): pass"),
        (hidden_assignments, "if f(a := b): pass", "while a := f(): pass"),
    ],
)
def test_the_source_avoids_a_short_form(trees, find, bad, good):
    assert list(find(ast.parse(bad)))
    assert not list(find(ast.parse(good)))
    assert [f"{path}:{node.lineno}" for path, tree in trees.items() for node in find(tree)] == []


def public_callables():
    packages = [mclab, mclab.explore, mclab.plots, homework]
    packages += filter(inspect.ismodule, (getattr(mclab, name) for name in mclab.__all__))
    for package in packages:
        for name in package.__all__:
            thing = getattr(package, name)
            if callable(thing):
                yield thing
            if inspect.isclass(thing):
                methods = inspect.getmembers(thing, inspect.isfunction)
                yield from (method for name, method in methods if name[0] != "_")


def test_a_signature_shows_its_types_by_their_short_names():
    """As `help` and Shift-Tab print it."""
    spelled_out = re.compile(r"\b(numpy|typing|collections|matplotlib|mclab|pathlib)\.\w")
    found = {
        f"{each.__module__}.{each.__qualname__}"
        for each in public_callables()
        if spelled_out.search(re.sub(r" = <[^>]*>", "", str(inspect.signature(each))))
    }
    assert sorted(found) == []
