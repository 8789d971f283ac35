"""Limits that grow with the instance, such as `1000*n^2`. They are parsed, and never executed."""

import ast
import operator
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from dde_cli.errors import InputError

_LONGEST = 200
_LARGEST_EXPONENT = 64
_LARGEST_BITS = 10_000
_MEANINGS = {"n": "the size", "m": "the machines of a flow shop"}
_ALLOWED = "numbers, n (the size), m (the machines), brackets and + - * / ^"


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = base.numerator.bit_length() + base.denominator.bit_length()
    if abs(exponent) > _LARGEST_EXPONENT or bits > _LARGEST_BITS:
        raise OverflowError
    return Fraction(base**exponent)


_OPERATORS: dict[type, Callable[[Any, Any], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}


def parse_formula(text: str) -> ast.expr:
    try:
        with warnings.catch_warnings(action="error"):
            tree = ast.parse(text[:_LONGEST].strip().replace("^", "**"), mode="eval").body
    except (SyntaxError, ValueError):
        tree = None
    if tree is None or len(text) > _LONGEST or "#" in text or not _is_arithmetic(tree):
        raise InputError(f"must be a number or a formula of {_ALLOWED}, not {text[:_LONGEST]!r}")
    return tree


def _is_arithmetic(node: ast.expr) -> bool:
    match node:
        case ast.BinOp(left, sign, right):
            return type(sign) in _OPERATORS and _is_arithmetic(left) and _is_arithmetic(right)
        case ast.Constant(value):
            return type(value) in (int, float)
    return isinstance(node, ast.Name) and node.id in _MEANINGS


def evaluate_formula(text: str, values: Mapping[str, int | None]) -> Fraction:
    """Exactly, so that `0.07*n` is 7 at size 100, and not a hair more or less."""

    def evaluate(node: Any) -> Fraction:
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](evaluate(node.left), evaluate(node.right))
        if isinstance(node, ast.Constant):
            return Fraction(str(node.value))
        if (value := values[node.id]) is None:
            raise InputError(f"{node.id} stands for {_MEANINGS[node.id]}, and this is none")
        return Fraction(value)

    try:
        value = evaluate(parse_formula(text))
        float(value)  # overflows if nothing could hold it
    except InputError:
        raise
    except (ArithmeticError, TypeError, ValueError):
        raise InputError("it has no value, or one that is far too large") from None
    return value
