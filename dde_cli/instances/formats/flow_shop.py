"""Flow shop files, in Taillard's layout or in the OR-Library's pairs of machine and time."""

import re
from itertools import islice

import numpy as np

from dde_cli.common.decoding import line_at
from dde_cli.errors import InputError
from dde_cli.instances.formats.format import Fit, InstanceText
from dde_cli.instances.formats.numbers import (
    Numbers,
    check_size,
    count_words,
    read_numbers,
    words_with_lines,
)
from dde_cli.problems import FlowShop

# Taillard follows the two sizes with a seed and two bounds, which play no part in the problem.
_SIZES = re.compile(r"[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+[0-9]+){0,3}[ \t]*$", re.M)
_NUMBER_LINE = re.compile(r"^[ \t]*+[0-9]", re.M)
_CAPTION = re.compile(r"^[ \t]*+(?:processing times[ \t:]*|\+\+\+.*|#.*|EOF[ \t]*)$", re.M | re.I)
_TITLE = re.compile(r"^[ \t#]*+(?:number of jobs, number of|instance \w+[ \t]*$)", re.M | re.I)
_HEAD_CHARACTERS = 2**14


def fit(text: str) -> Fit:
    if _TITLE.search(text, endpos=_HEAD_CHARACTERS):
        return Fit.BY_MARKS
    if not (sizes := _sizes(text)):
        return Fit.NONE
    jobs, machines = int(sizes[1]), int(sizes[2])
    body = _body(text, sizes)
    if _starts_with_pairs(body, machines):
        return Fit.BY_MARKS
    cells = jobs * machines
    return Fit.BY_SHAPE if cells and count_words(body) in (cells, 2 * cells) else Fit.NONE


def read(source: InstanceText) -> FlowShop:
    text = source.text
    if len(titles := [title.start() for title in _TITLE.finditer(text)]) > 1:
        cause = f"the file holds {len(titles)} instances; save the one you want in its own file"
        raise InputError(cause, line=line_at(text, titles[1]))
    if not (sizes := _sizes(text)):
        raise InputError("the first line of numbers must give the jobs and the machines")
    jobs, machines, line = int(sizes[1]), int(sizes[2]), line_at(text, sizes.end())
    check_size(jobs, "jobs", line)
    check_size(machines, "machines", line)
    body = _body(text, sizes)
    cells, found = jobs * machines, count_words(body)
    if found not in (cells, 2 * cells):
        raise InputError(
            f"{jobs} jobs on {machines} machines need {cells:,} times, or {2 * cells:,} numbers "
            f"as pairs of machine and time, but {found:,} follow",
            line=line,
        )
    numbers = read_numbers(body, line)
    _refuse_first((numbers < 0) | (numbers % 1 != 0), body, line, "is not a whole time, 0 or more")
    if found == cells:
        _check_row_per_machine(body, line, jobs, machines)
        times = numbers.reshape(machines, jobs).T
        if _looks_like_distances(times) and not (titles or ".fsp" in source.path.name.lower()):
            raise InputError(
                "this could be a distance matrix or a flow shop; "
                "remove this line for the one, or end the file's name in .fsp for the other",
                line=line,
            )
        return FlowShop(times)
    pairs = numbers.reshape(jobs, machines, 2)
    out_of_order = np.zeros(pairs.shape, dtype=bool)
    out_of_order[..., 0] = pairs[..., 0] != np.arange(machines) + (numbers[0] == 1)
    _refuse_first(out_of_order, body, line, "is not the next machine; job shops are not supported")
    return FlowShop(pairs[..., 1])


def _sizes(text: str) -> re.Match[str] | None:
    first = _NUMBER_LINE.search(text, endpos=_HEAD_CHARACTERS)
    return _SIZES.match(text, first.start()) if first else None


def _body(text: str, sizes: re.Match[str]) -> str:
    return _CAPTION.sub("", text[sizes.end() :])


def _starts_with_pairs(body: str, machines: int) -> bool:
    """Whether every other number counts through the machines, for more than one job."""
    head = body[:_HEAD_CHARACTERS].split()[:-1:2]
    return 1 < machines < len(head) and any(
        all(word == str(first + i % machines) for i, word in enumerate(head)) for first in (0, 1)
    )


def _check_row_per_machine(body: str, line: int, jobs: int, machines: int) -> None:
    if _starts_with_pairs(body, machines):
        cause = f"{jobs} jobs need {2 * jobs * machines:,} numbers as pairs, but only half follow"
        raise InputError(cause, line=line)
    widths = [width for row in body.split("\n") if (width := len(row.split()))]
    if jobs != machines and min(jobs, machines) > 1 and widths == [machines] * jobs:
        raise InputError(
            f"{jobs} rows of {machines} times follow, but Taillard's layout gives the jobs, "
            "then the machines, then a row per machine",
            line=line,
        )


def _looks_like_distances(times: Numbers) -> bool:
    return times.shape[0] == times.shape[1] > 1 and not times.diagonal().any()


def _refuse_first(wrong: Numbers, body: str, first_line: int, cause: str) -> None:
    if wrong.any():
        word, line = next(islice(words_with_lines(body, first_line), int(wrong.argmax()), None))
        raise InputError(f"{word} {cause}", line=line)
