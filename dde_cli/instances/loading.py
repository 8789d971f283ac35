"""Turning what a user typed into an instance."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from dde_cli.common.decoding import decode, read_bytes
from dde_cli.common.files import user_path
from dde_cli.common.names import canonical, match_name
from dde_cli.errors import InputError
from dde_cli.instances.cache import cached_content
from dde_cli.instances.catalogue import TaillardEntry, catalogue
from dde_cli.instances.formats import parse_problem
from dde_cli.instances.generated import FAMILIES, family_and_size, generate
from dde_cli.instances.generated.taillard import flow_shop
from dde_cli.instances.instance import Instance

_LONGEST_NAME = 60


def is_catalogued(reference: str) -> bool:
    """Whether `reference` names a catalogued or generated instance, rather than a file."""
    return canonical(reference) in catalogue() or family_and_size(reference) is not None


def load_instance(
    reference: str,
    folder: Path = Path(),
    *,
    capacity: int | float | None = None,
    notify: Callable[[str], None] = lambda message: None,
) -> Instance:
    """The instance with this name, or else in this file, which is relative to `folder`."""
    if not is_catalogued(reference):
        return read_instance(_path(reference, folder), capacity=capacity)
    if capacity is not None:
        raise InputError(f"a capacity goes with a knapsack file, not with {reference}")
    if generated := family_and_size(reference):
        return generate(*generated)
    entry = catalogue()[canonical(reference)]
    if isinstance(entry, TaillardEntry):
        problem = flow_shop(entry.size, entry.machines, entry.seed)
        return Instance(entry.name, problem, entry.best_known)
    text = decode(cached_content(entry, notify), entry.file_name)
    return Instance(
        entry.name, parse_problem(text, Path(entry.file_name)), entry.best_known, entry.sha256
    )


def read_instance(path: Path | str, *, capacity: int | float | None = None) -> Instance:
    path = Path(path)
    text, sha256 = _text_and_checksum(path)
    problem = parse_problem(text, path, capacity)
    return Instance(Path(path.name.removesuffix(".gz")).stem, problem, sha256=sha256)


def check_name(name: str) -> None:
    """Refuse a name that is neither catalogued nor generated, and suggest the nearest."""
    if not is_catalogued(name):
        size = name[len(name.rstrip("0123456789")) :].lstrip("0") or "10"
        generated = [f"{family}-{size}" for family in FAMILIES]
        match_name(name, [entry.name for entry in catalogue().values()] + generated, "instance")


def _path(reference: str, folder: Path) -> Path:
    if "\0" in reference:
        raise InputError(f"{reference!r} is neither an instance nor a file name")
    path = user_path(reference, folder)
    could_be_name = len(reference) <= _LONGEST_NAME and not set(reference) & set("./\\")
    if could_be_name and not path.is_file():
        check_name(reference)
    return path


def _text_and_checksum(path: Path) -> tuple[str, str]:
    content = read_bytes(path)
    return decode(content, path), hashlib.sha256(content).hexdigest()
