"""One reader per file format, and the choice between them."""

import re
from pathlib import Path

from dde_cli.errors import InputError
from dde_cli.instances.formats import flow_shop, qaplib, spreadsheet, tsplib
from dde_cli.instances.formats.format import Fit, Format, InstanceText
from dde_cli.problems import Knapsack, Problem

__all__ = ["FORMATS", "parse_problem"]

# The first also takes what nothing else claims.
FORMATS = (
    Format("a spreadsheet", (".csv", ".tsv"), spreadsheet.fit, spreadsheet.read),
    Format("TSPLIB", (".tsp", ".atsp"), tsplib.fit, tsplib.read),
    Format("QAPLIB", (".dat", ".qap"), qaplib.fit, qaplib.read),
    Format("a flow shop", (".fsp",), flow_shop.fit, flow_shop.read),
)

_WEB_PAGE = re.compile(r"\s*<(!doctype|html|head|body|\?xml|!--)[\s>]", re.IGNORECASE)


def parse_problem(text: str, path: Path, capacity: int | float | None = None) -> Problem:
    try:
        problem = _choose(text, path).read(InstanceText(text, path, capacity))
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    if capacity is not None and not isinstance(problem, Knapsack):
        raise InputError("a capacity was given, but this is not a knapsack file", path)
    return problem


def _choose(text: str, path: Path) -> Format:
    """The content decides, and the suffix breaks ties."""
    if not text or text.isspace():
        raise InputError("the file is empty")
    if _WEB_PAGE.match(text):
        raise InputError("this is an HTML or XML page, not an instance; did a download fail?")
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    scores = {format: (format.fit(text), suffix in format.suffixes) for format in FORMATS}
    best_score = max(scores.values())
    chosen, *rivals = (format for format in FORMATS if scores[format] == best_score)
    if rivals and best_score[0] > Fit.NONE:
        rival = rivals[0]
        raise InputError(
            f"this could be {chosen.name} or {rival.name}; "
            f"end its name in {chosen.suffixes[0]} or {rival.suffixes[0]} to say which"
        )
    return chosen
