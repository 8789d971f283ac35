"""The instances of a spec, and how a results folder finds them again."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from dde_cli.common.files import user_path
from dde_cli.common.values import printable
from dde_cli.errors import InputError, KeyedInputError
from dde_cli.instances import (
    Instance,
    is_catalogued,
    load_instance,
    load_own_problem,
    read_instance,
)
from dde_cli.instances.patterns import matching_files, matching_instances
from dde_cli.spec.model import InstanceEntry
from dde_cli.spec.spec_file import SpecFile
from dde_cli.store.manifest import Source

Notify = Callable[[str], None]


class Listed(NamedTuple):
    instance: Instance
    source: Source
    group: str | None
    entry: int  # the index in the spec's list


def load_instances(file: SpecFile, out: Path, notify: Notify) -> list[Listed]:
    """Every instance gets a name of its own: a second `depots` becomes `depots (2)`."""
    reserved = {entry.name for entry in file.spec.instances}
    listed: dict[str, Listed] = {}
    seen = set()
    for index, written in enumerate(file.spec.instances):
        with file.blame("instances", index):
            for entry in _expanded(written, file.path.parent):
                instance, source = _load(entry, file.path.parent, out, notify)
                name = entry.name or _free_name(printable(instance.name), reserved | listed.keys())
                if name in listed or (source, entry.name) in seen:
                    raise InputError(f"{entry.name or instance.name!r} is listed twice")
                seen.add((source, entry.name))
                best_known = instance.best_known if entry.best_known is None else entry.best_known
                instance = replace(instance, name=name, best_known=best_known)
                listed[name] = Listed(instance, source, entry.group, index)
    return list(listed.values())


def _expanded(entry: InstanceEntry, folder: Path) -> list[InstanceEntry]:
    """An entry for each instance of a range or a pattern."""
    if entry.instance is not None:
        key, matches = "instance", matching_instances(entry.instance, folder)
    elif entry.file is not None:
        key, matches = "file", matching_files(entry.file, folder)
    else:
        return [entry]
    for own in ("name", "best_known"):
        if len(matches) > 1 and getattr(entry, own) is not None:
            cause = f"{own} is for one instance, but {getattr(entry, key)} names {len(matches)}"
            raise KeyedInputError(cause, own)
    return [entry.model_copy(update={key: match}) for match in matches]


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
