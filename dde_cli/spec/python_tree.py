"""A spec given as a dict, brought into the form that YAML gives."""

from collections.abc import Mapping
from numbers import Real
from os import PathLike, fspath

import numpy as np

from dde_cli import limits
from dde_cli.errors import InputError
from dde_cli.spec.yaml_tree import Node


def tree_of(value: object, depth: int = 1) -> Node:
    """Numbers and paths become text. Problems and functions stay as they are."""
    if depth > limits.YAML_DEPTH:
        raise InputError(f"the spec is nested deeper than the limit of {limits.YAML_DEPTH}")
    if isinstance(value, Mapping):
        return Node({str(key): tree_of(item, depth + 1) for key, item in value.items()}, None)
    if isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim):
        return Node([tree_of(item, depth + 1) for item in value], None)
    if isinstance(value, PathLike):
        return Node(fspath(value), None)
    return Node(str(value) if isinstance(value, Real | np.bool_) else value, None)
