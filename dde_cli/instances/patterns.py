"""Naming many instances at once: `ta001..ta030`, `ftv*` or `data/*.csv`."""

import glob
import re
import warnings
from fnmatch import fnmatchcase
from pathlib import Path

from dde_cli.common.files import user_path
from dde_cli.common.names import canonical
from dde_cli.errors import DdeWarning, InputError
from dde_cli.instances.catalogue import catalogue
from dde_cli.instances.loading import check_name, is_catalogued

_NUMBERED = r"([a-z][a-z-]*)([0-9]{1,7})([a-z]*)"
_RANGE = re.compile(rf"{_NUMBERED} *\.\. *{_NUMBERED}")
_LONGEST_RANGE = 10_000


def matching_instances(reference: str, folder: Path) -> list[str]:
    """Catalogue names or paths. Anything that is no range and no pattern stands for itself."""
    if _is_file(reference, folder):
        return [reference]
    if ends := _RANGE.fullmatch(canonical(reference)):
        return _between(ends)
    pattern = canonical(reference)
    names = [entry.name for name, entry in catalogue().items() if fnmatchcase(name, pattern)]
    if not (names and glob.has_magic(reference)):
        return matching_files(reference, folder)
    if files := _glob(reference, folder):
        warnings.warn(
            f"{reference} is read as catalogue names, although it also matches {files[0]}. "
            f"For files, write {{file: {reference}}}.",
            DdeWarning,
            stacklevel=1,
        )
    return sorted(names, key=_natural_order)


def matching_files(reference: str, folder: Path) -> list[str]:
    if not glob.has_magic(reference) or _is_file(reference, folder):
        return [reference]
    if files := _glob(reference, folder):
        return files
    raise InputError(f"nothing matches {reference}")


def _between(ends: re.Match[str]) -> list[str]:
    stem, first, tail, last_stem, last, last_tail = ends.groups()
    for end in (stem + first + tail, last_stem + last + last_tail):
        check_name(end)
    if (stem, tail) != (last_stem, last_tail) or int(first) > int(last):
        raise InputError(f"the ends of {ends[0]} must differ only in their numbers, lowest first")
    numbers = range(int(first), int(last) + 1)
    width = len(first) if first.startswith("0") else 0
    names = [name for n in numbers if is_catalogued(name := f"{stem}{n:0{width}}{tail}")]
    if len(names) > _LONGEST_RANGE:
        raise InputError(f"{ends[0]} holds more than {_LONGEST_RANGE:,} instances")
    return names


def _glob(pattern: str, folder: Path) -> list[str]:
    pattern = str(user_path(pattern, Path()))
    found = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    return sorted((file for file in found if (folder / file).is_file()), key=_natural_order)


def _is_file(reference: str, folder: Path) -> bool:
    try:
        return user_path(reference, folder).is_file()
    except OSError:  # a name too long for a file
        return False


def _natural_order(name: str) -> list[str | int]:
    """wt2 comes before wt10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split("([0-9]+)", name))]
