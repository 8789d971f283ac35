"""Readable stand-ins for the characters that a stream's encoding cannot carry."""

import codecs
import re
import unicodedata

# For the `errors` of a stream, or of `str.encode`.
STAND_INS = "dde-stand-ins"

_SIGNS = {"─": "-", "–": "-", "−": "-", "†": "*", "‡": "^", "±": "+-", "×": "x", "ß": "ss"}
_LATIN_LETTER = re.compile(r"LATIN (CAPITAL|SMALL) (?:LETTER|LIGATURE) (?:DOTLESS )?(\w\w?)\b")


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if character in _SIGNS:
        return _SIGNS[character]
    if letter := _LATIN_LETTER.match(name):
        return letter[2] if letter[1] == "CAPITAL" else letter[2].lower()
    if name.startswith("BRAILLE PATTERN"):  # a spinner's frame
        return "*"
    parts = unicodedata.normalize("NFKD", character)
    bare = "".join(part for part in parts if not unicodedata.combining(part))
    return bare if bare.isascii() else character.encode("ascii", "backslashreplace").decode()


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(STAND_INS, _replace)
