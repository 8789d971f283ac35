"""Reading the CSV file of published figures that a spec compares itself with."""

import csv
import io
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from pathlib import Path

from pydantic import ValidationError

from dde_cli import limits
from dde_cli.common.decoding import read_text
from dde_cli.common.names import canonical
from dde_cli.common.plurals import counted
from dde_cli.errors import DdeWarning, InputError
from dde_cli.spec.spec_file import first_fault
from dde_cli.store.manifest import Cell, PublishedRow

_NAMES = ("instance", "variant")
_MEANS = ("found_mean", "generation_mean")
_FIGURES = (*_MEANS, "found_sd", "generation_sd")
_MOST_ROWS_NAMED = 3


def read_published(
    path: Path, cells: Iterable[Cell], sweep_labels: Mapping[str, str]
) -> list[PublishedRow]:
    """A row for each cell that has one, under its own label or else its sweep's.

    Other rows only get a warning, so that one file can serve several specs.
    """
    written = defaultdict(list)
    for line, fields in _records(path):
        try:
            row = PublishedRow.model_validate({**fields, "last_digits": {}})
        except ValidationError as error:
            raise InputError(first_fault(error)[0], path, line) from None
        digits = {name: _last_digit(fields[name]) for name in _FIGURES if name in fields}
        row = row.model_copy(update={"last_digits": digits})
        written[canonical(row.instance), canonical(row.variant)].append((line, row))
    rows = []
    unmatched = dict(written)
    for cell in cells:
        for label in (cell.variant, sweep_labels[cell.variant]):
            unmatched.pop((canonical(cell.instance), canonical(label)), None)
        for label in (cell.variant, sweep_labels[cell.variant]):
            alike = written[canonical(cell.instance), canonical(label)]
            exact = [(n, r) for n, r in alike if (r.instance, r.variant) == (cell.instance, label)]
            if found := exact or alike:
                if len(found) > 1:
                    cause = f"a second row for {label!r} on {cell.instance!r}"
                    raise InputError(cause, path, found[1][0])
                rows.append(found[0][1].model_copy(update=cell.model_dump(include=set(_NAMES))))
                break
    if not rows:
        message = f"{path}: no row names an instance and a variant of this spec"
        warnings.warn(message, DdeWarning, stacklevel=1)
    elif unmatched:
        _warn_of_unmatched(path, dict(each for alike in unmatched.values() for each in alike))
    return rows


def _last_digit(figure: str) -> float:
    """What a unit of it is worth: 0.01 in 7.40, and 100 in 1.2e3."""
    exponent = int(Decimal(figure).as_tuple().exponent)
    return float(f"1e{min(exponent, sys.float_info.max_10_exp)}")


def _warn_of_unmatched(path: Path, by_line: Mapping[int, PublishedRow]) -> None:
    named = [
        f"{row.variant!r} on {row.instance!r} (line {line})"
        for line, row in sorted(by_line.items())[:_MOST_ROWS_NAMED]
    ]
    examples = ", ".join(named) + ", …" * (len(by_line) > len(named))
    message = f"{path}: this spec has no cell for {counted(len(by_line), 'row')}: {examples}"
    warnings.warn(message, DdeWarning, stacklevel=1)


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
