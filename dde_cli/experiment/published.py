"""Reading the CSV file of published figures that a spec compares itself with."""

import csv
import io
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from pydantic import ValidationError

from dde_cli import limits
from dde_cli.errors import DdeWarning, InputError
from dde_cli.experiment.manifest import Cell, PublishedRow
from dde_cli.experiment.spec_file import first_fault
from dde_cli.names import canonical
from dde_cli.text import read_text

_NAMES = ("instance", "variant")
_MEANS = ("found_mean", "generation_mean")


def read_published(path: Path, cells: Iterable[Cell]) -> list[PublishedRow]:
    """The rows that match a cell. One file can thus serve several specs."""
    exact = {(cell.instance, cell.variant) for cell in cells}
    spellings = {tuple(map(canonical, names)): names for names in sorted(exact)}
    rows: dict[tuple[str, str], PublishedRow] = {}
    for line, fields in _records(path):
        try:
            row = PublishedRow.model_validate(fields)
        except ValidationError as error:
            raise InputError(first_fault(error)[0], path, line) from None
        written = (row.instance, row.variant)
        names = written if written in exact else spellings.get(tuple(map(canonical, written)))
        if names in rows:
            raise InputError(f"a second row for {row.variant!r} on {row.instance!r}", path, line)
        if names is not None:
            rows[names] = row.model_copy(update=dict(zip(_NAMES, names, strict=True)))
    if not rows:
        message = f"{path}: no row names an instance and a variant of this spec"
        warnings.warn(message, DdeWarning, stacklevel=1)
    return list(rows.values())


def _records(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line, and its fields that are not blank."""
    text = read_text(path, limits.SPEC_BYTES)
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=separator)
    rows = (row for row in reader if any(map(str.strip, row)))
    try:
        header = [canonical(name).replace("-", "_") for name in next(rows, [])]
        if not set(_NAMES) <= set(header) or set(_MEANS).isdisjoint(header):
            cause = f"needs the columns {', '.join(_NAMES)}, and {' or '.join(_MEANS)}"
            raise InputError(cause, path, max(reader.line_num, 1))
        for row in rows:
            if any(map(str.strip, row[len(header) :])):
                cause = f"{len(row)} fields, but the header has {len(header)}"
                raise InputError(cause, path, reader.line_num)
            fields = {
                name: field if name in _NAMES or separator != ";" else field.replace(",", ".")
                for name, field in zip(header, map(str.strip, row), strict=False)
                if field
            }
            yield reader.line_num, fields
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}", path, reader.line_num) from None
