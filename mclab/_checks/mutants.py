"""The mutants of a function: copies of it that are each changed in one place."""

import ast
import copy
import inspect
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from mclab._checks.written import own_source

OPPOSITES: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div,),
    ast.Div: (ast.Mult, ast.FloorDiv),
    ast.FloorDiv: (ast.Div,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
    ast.Lt: (ast.Gt, ast.LtE),
    ast.LtE: (ast.GtE, ast.Lt),
    ast.Gt: (ast.Lt, ast.GtE),
    ast.GtE: (ast.LtE, ast.Gt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
}
PAIRS = [("ceil", "floor"), ("min", "max"), ("minimum", "maximum"), ("sum", "mean"), ("std", "var")]
CONFUSED = {**dict(PAIRS), **{b: a for a, b in PAIRS}, "round": "int"}
CLAMPS = {"min", "max", "minimum", "maximum", "clip"}
FORGOTTEN = {"abs", "sqrt", "sort", "sorted", "ceil", "floor", "exp", "log", "cumsum"}


@dataclass(frozen=True)
class Mutant:
    change: str  # such as "`n - 1` → `n`"
    line: int
    function: Callable[..., Any]


def mutants(
    function: Callable[..., Any], *, counts: Collection[str], first_case: Mapping[str, Any]
) -> list[Mutant]:
    """Return every distinct mutant of the function.

    `counts` names the variables that hold whole numbers. `first_case` has the values at which a
    mutant may fix an argument.
    """
    if not (source := own_source(function)):
        return []
    definition: Any = ast.parse(source).body[0]
    definition.decorator_list, definition.returns = [], None
    for node in ast.walk(definition):
        if isinstance(node, ast.arg):
            node.annotation = None
    original = inspect.unwrap(function)
    names = {**original.__globals__, **inspect.getclosurevars(original).nonlocals}
    names["_first_case"] = lambda name: copy.deepcopy(first_case[name])

    found, programs, changes = [], {ast.unparse(definition)}, Counter[str]()
    variants = [*_body_edits(definition, counts), *_input_edits(definition, counts, first_case)]
    for change, line, program in variants:
        if program not in programs:
            programs.add(program)
            changes[change] += 1
            own_names = dict(names)
            exec(program, own_names)
            label = f"{change} (occurrence {changes[change]})" if changes[change] > 1 else change
            line += original.__code__.co_firstlineno - 1
            found.append(Mutant(label, line, own_names[definition.name]))
    return found


def _body_edits(definition: Any, counts: Collection[str]) -> Iterator[tuple[str, int, str]]:
    """Yield the description, line and code of each change to one expression of the function."""
    for statement in definition.body:
        for parent, node, put in list(_read_expressions(statement)):
            # A bare name or number would not say where it is.
            shown = parent if isinstance(node, ast.Name | ast.Constant) else node
            before = _first_line(shown)
            for changed in list(_changes_of(node, counts)):
                put(changed)
                after = _first_line(changed if shown is node else shown)
                yield f"`{before}` → `{after}`", node.lineno, ast.unparse(definition)
                put(node)


def _first_line(node: ast.AST) -> str:
    return ast.unparse(node).partition("\n")[0]


def _read_expressions(parent: ast.AST) -> Iterator[tuple[ast.AST, ast.expr, Callable[[Any], None]]]:
    """Yield each expression that is read, with its parent and a function that replaces it."""
    for field, value in ast.iter_fields(parent):
        holder: Any = value if isinstance(value, list) else vars(parent)
        for key in range(len(value)) if isinstance(value, list) else [field]:
            node = holder[key]
            if isinstance(node, ast.AST) and not isinstance(node, ast.JoinedStr | ast.Raise):
                is_written = isinstance(getattr(node, "ctx", None), ast.Store | ast.Del)
                if isinstance(node, ast.expr) and not is_written:
                    yield parent, node, lambda other, h=holder, k=key: h.__setitem__(k, other)  # type: ignore[misc]
                yield from _read_expressions(node)


def _changes_of(node: ast.expr, counts: Collection[str]) -> Iterator[ast.expr]:
    """Yield the expressions that a student might write by mistake in place of `node`."""
    match node:
        case ast.Constant(value=bool()):
            pass
        case ast.Constant(value=int() as value):
            yield from (_number_node(value + 1), _number_node(value - 1))
        case ast.Constant(value=float() as value) if value:
            yield from (_number_node(float(f"{value * factor:.4g}")) for factor in (1.1, 0.9))
        case ast.Name(id=name) if name in counts:
            yield from _off_by_one(node)
        case ast.Call(func=ast.Name(id="len")) | ast.Attribute(attr="size"):
            yield from _off_by_one(node)
        case ast.UnaryOp(op=ast.USub() | ast.Not() | ast.Invert(), operand=operand):
            yield operand
        case ast.BinOp(left=left, op=op, right=right):
            yield from (ast.BinOp(left, other(), right) for other in OPPOSITES.get(type(op), ()))
            yield left
            if isinstance(op, ast.Mult | ast.Add | ast.Sub | ast.BitAnd):
                yield right
            if isinstance(op, ast.Div):
                yield ast.BinOp(right, op, left)
        case ast.Compare(left=left, ops=[op], comparators=others):
            yield from (
                ast.Compare(left, [other()], others) for other in OPPOSITES.get(type(op), ())
            )
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name) as called, args=values):
            if name in CONFUSED:
                other = copy.copy(called)
                setattr(other, "id" if isinstance(other, ast.Name) else "attr", CONFUSED[name])
                yield ast.Call(other, values, node.keywords)
            if name in FORGOTTEN and values:
                yield values[0]
            if name in CLAMPS and len(values) > 1:
                yield from (each for each in values if not isinstance(each, ast.Constant))


def _number_node(value: float) -> ast.expr:
    return ast.parse(repr(value), mode="eval").body


def _off_by_one(node: ast.expr) -> Iterator[ast.expr]:
    return (ast.BinOp(node, sign, ast.Constant(1)) for sign in (ast.Add(), ast.Sub()))


def _input_edits(
    definition: Any, counts: Collection[str], first_case: Mapping[str, Any]
) -> Iterator[tuple[str, int, str]]:
    """Yield the description, line and code of each change that fixes an argument or its type."""
    for name in first_case:
        openings = {f"`{name}` stays as in the first case": f"{name} = _first_case({name!r})"}
        if name in counts:
            openings[f"`{name}` is made a float"] = f"{name} = float({name})"
        for change, opening in openings.items():
            other = copy.copy(definition)
            other.body = [*ast.parse(opening).body, *definition.body]
            yield change, definition.lineno, ast.unparse(other)
