"""The instances of a spec, and how a results folder finds them again."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from dde_cli.common.files import user_path
from dde_cli.common.values import printable
from dde_cli.instances import (
    Instance,
    is_catalogued,
    load_instance,
    load_own_problem,
    read_instance,
)
from dde_cli.spec.model import InstanceEntry
from dde_cli.spec.spec_file import SpecFile
from dde_cli.store.manifest import Source

Notify = Callable[[str], None]


def load_instances(file: SpecFile, out: Path, notify: Notify) -> list[tuple[Instance, Source]]:
    """Every instance gets a name of its own: a second `depots` becomes `depots (2)`."""
    entries = file.spec.instances
    reserved = {entry.name for entry in entries}
    loaded: dict[str, tuple[Instance, Source]] = {}
    listed = set()
    for index, entry in enumerate(entries):
        with file.blame("instances", index):
            instance, source = _load(entry, file.path.parent, out, notify)
        name = entry.name or _free_name(printable(instance.name), reserved | loaded.keys())
        if name in loaded or (source, entry.name) in listed:
            raise file.error(f"{entry.name or instance.name!r} is listed twice", "instances", index)
        listed.add((source, entry.name))
        best_known = instance.best_known if entry.best_known is None else entry.best_known
        loaded[name] = replace(instance, name=name, best_known=best_known), source
    return list(loaded.values())


def reload_instance(source: Source, out: Path, notify: Notify) -> Instance:
    """A project that moved has the file at its relative path, a copied folder at the absolute."""
    if source.kind == "catalogue":
        return load_instance(source.reference, capacity=source.capacity, notify=notify)
    beside = os.path.normpath(out.resolve() / (source.relative or source.reference))
    file = re.sub(r"(?<=\.py):[^:]*$", "", beside) if source.kind == "python" else beside
    reference = beside if Path(file).is_file() else source.reference
    if source.kind == "python":
        return load_own_problem(reference, out)
    return read_instance(Path(reference), capacity=source.capacity)


def _load(entry: InstanceEntry, folder: Path, out: Path, notify: Notify) -> tuple[Instance, Source]:
    def located(kind: str, reference: str) -> Source:
        path = user_path(reference, folder)
        path = path.parent.resolve() / path.name
        paths = {"reference": str(path), "relative": _relative(path, out.resolve())}
        return Source.model_validate({"kind": kind, "capacity": entry.capacity, **paths})

    if entry.python is not None:
        return load_own_problem(entry.python, folder), located("python", entry.python)
    if entry.instance is None:
        path = user_path(str(entry.file), folder)
        return read_instance(path, capacity=entry.capacity), located("file", str(entry.file))
    instance = load_instance(entry.instance, folder, capacity=entry.capacity, notify=notify)
    if is_catalogued(entry.instance):
        return instance, Source(kind="catalogue", reference=instance.name)
    return instance, located("file", entry.instance)


def _relative(path: Path, start: Path) -> str | None:
    return Path(os.path.relpath(path, start)).as_posix() if path.drive == start.drive else None


def _free_name(name: str, taken: set[str | None]) -> str:
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(candidate for candidate in names if candidate not in taken)
