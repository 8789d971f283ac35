"""Matching the names that users type."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from dde_cli.errors import InputError

_MOST_CHOICES_LISTED = 16


def canonical(name: str) -> str:
    """Names match whatever their letter case, and with `_` for `-`."""
    return name.strip().casefold().replace("_", "-")


def match_name(
    name: str, choices: Iterable[str], what: str, hints: Mapping[str, str] | None = None
) -> str:
    """The choice that `name` means, or an error that suggests the nearest one.

    `hints` gives the choice to suggest for a word that resembles none.
    """
    spellings = {canonical(choice): choice for choice in choices}
    if canonical(name) in spellings:
        return spellings[canonical(name)]
    message = f"unknown {what} {name!r}."
    hinted = (hints or {}).get(canonical(name), canonical(name))
    if nearest := get_close_matches(hinted, spellings, n=1):
        message += f" Did you mean {spellings[nearest[0]]!r}?"
    if len(spellings) <= _MOST_CHOICES_LISTED:
        message += f" Choose from: {', '.join(spellings.values())}."
    raise InputError(message)
