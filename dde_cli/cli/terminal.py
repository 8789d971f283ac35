"""Results go to standard output, messages to standard error, and users' text stays text."""

import json
import os
import re
import sys
from contextlib import AbstractContextManager, redirect_stdout
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.console import Console

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def console(*, stderr: bool = False) -> "Console":
    """A rich console that reads no markup in what it prints."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def inert(text: str) -> str:
    """Control characters are spelled out, not obeyed."""
    return _CONTROLS.sub(lambda control: repr(control[0])[1:-1], text)


def result(text: str) -> None:
    print(inert(text))


def result_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def note(message: str) -> None:
    _say("", message)


def warn(message: str) -> None:
    _say(_coloured("Warning: ", "yellow"), message)


def error(message: str) -> None:
    _say(_coloured("Error: ", "red"), message)


def stray_prints_to_stderr() -> AbstractContextManager[object]:
    """Whatever an own problem prints must not end up among the results."""
    return redirect_stdout(sys.stderr)


def is_interactive() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def _coloured(text: str, colour: str) -> str:
    plain = os.environ.get("NO_COLOR") or not is_interactive()
    return text if plain else click.style(text, fg=colour, bold=True)


def _say(prefix: str, message: str) -> None:
    sys.stderr.write(f"{prefix}{inert(message)}\n")
