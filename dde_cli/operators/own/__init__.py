"""Operators that users write as plain numpy functions."""

from dde_cli.operators.own.moves import OwnMoves

__all__ = ["OwnMoves"]
