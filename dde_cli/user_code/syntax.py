"""Outlines of source code: text that is the same under every version of Python."""

import ast
import hashlib
import inspect
import warnings
from types import CodeType, FunctionType

Source = str | bytes

_DEFINITIONS = (ast.FunctionDef, ast.Lambda)
_LOOKING_UP_BY_TEXT = {"globals", "vars", "locals", "eval", "exec", "modules"}


def outline(source: Source) -> str:
    try:
        return _spelled(_parse(source))
    except (SyntaxError, ValueError):  # a compiled extension module
        return hashlib.sha256(source if isinstance(source, bytes) else source.encode()).hexdigest()


def outline_behind(name: str, source: Source) -> str:
    """Of a file, without the definitions that `name` has no way to reach."""
    statements = _parse(source).body
    kept = [each for each in statements if _defined_name(each) in (None, name)]
    for statement in kept:  # which grows meanwhile
        used = set(filter(None, map(_callee, ast.walk(statement))))
        if used & _LOOKING_UP_BY_TEXT:
            return _spelled(statements)
        kept += [each for each in statements if _defined_name(each) in used and each not in kept]
    return _spelled([each for each in statements if each in kept])


def _defined_name(statement: ast.stmt) -> str | None:
    """The name that a statement binds, if it surely does nothing else."""
    match statement:
        case ast.FunctionDef(name=name, decorator_list=decorators):
            return name if all(_callee(each) in ("jit", "njit") for each in decorators) else None
        case ast.Assign([ast.Name(name)], ast.Call() as call):
            return name if _callee(call) in ("OwnProblem", "OwnMoves") else None
        case ast.If(
            ast.Compare(ast.Name("__name__"), [ast.Eq()], [ast.Constant("__main__")]), _, []
        ):
            return ""  # it never runs
    return None


def _callee(node: ast.AST) -> str | None:
    match node:
        case ast.Call(function):
            return _callee(function)
        case ast.Name(name) | ast.Attribute(attr=name):
            return name
    return None


def function_outline(function: FunctionType) -> str | None:
    """None if its source is not to be had, as at Python's own prompt."""
    code = function.__code__
    try:
        tree = _parse("".join(inspect.findsource(code)[0]))
    except (OSError, SyntaxError, ValueError):
        return None
    found = [n for n in ast.walk(tree) if isinstance(n, _DEFINITIONS) and _is_source_of(code, n)]
    return _spelled(found[-1]) if found else None


def _is_source_of(code: CodeType, node: ast.FunctionDef | ast.Lambda) -> bool:
    if isinstance(node, ast.FunctionDef):
        first_line = min([node.lineno, *(each.lineno for each in node.decorator_list)])
        return (node.name, first_line) == (code.co_name, code.co_firstlineno)
    # Several lambdas may share a line.
    body = node.body
    span = (body.lineno, body.end_lineno, body.col_offset, body.end_col_offset)
    return code.co_name == "<lambda>" and span in code.co_positions()


def _parse(source: Source) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):  # running it has given them already
        return ast.parse(source)


def _spelled(node: object) -> str:
    """Later versions add fields that are empty in older code, and empty parts to f-strings."""
    match node:
        case ast.Constant(value):
            return ascii(value)
        case ast.JoinedStr(parts):
            return "f" + _spelled([part for part in parts if getattr(part, "value", 0) != ""])
        case ast.AST():
            fields = (f"{k}={_spelled(v)}" for k, v in ast.iter_fields(node) if v not in (None, []))
            return f"{type(node).__name__}({','.join(fields)})"
        case list():
            return f"[{','.join(map(_spelled, node))}]"
    return ascii(node)
