"""QAPLIB files: the size n, then two n × n matrices."""

import re

from dde_cli.common.decoding import line_at
from dde_cli.errors import InputError
from dde_cli.instances.formats.format import Fit, InstanceText
from dde_cli.instances.formats.numbers import check_size, count_words, read_numbers
from dde_cli.problems import QuadraticAssignment

# Some files note a cost after the size. It plays no part in the problem.
_HEADER = re.compile(r"\s*+(?P<size>[0-9]{1,18})(?:[ \t]+[0-9.]+[ \t]*$|(?=\s))", re.MULTILINE)


def fit(text: str) -> Fit:
    header = _HEADER.match(text)
    fits = header and 0 < 2 * int(header["size"]) ** 2 == count_words(text[header.end() :])
    return Fit.BY_SHAPE if fits else Fit.NONE


def read(source: InstanceText) -> QuadraticAssignment:
    text = source.text
    if not (header := _HEADER.match(text)):
        line = line_at(text, len(text) - len(text.lstrip()))
        raise InputError("a QAPLIB file starts with its size, a whole number", line=line)
    size, line = int(header["size"]), line_at(text, header.end())
    check_size(size, "facilities", line)
    body = text[header.end() :]
    if (found := count_words(body)) != 2 * size**2:
        cause = f"two matrices of size {size} need {2 * size**2:,} numbers, but {found:,} follow"
        raise InputError(cause, line=line)
    a, b = read_numbers(body, line).reshape(2, size, size)
    return QuadraticAssignment(a, b)
