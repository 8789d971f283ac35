"""Any text as ASCII that pdflatex sets, whatever the document's font encoding."""

import re
import unicodedata

from dde_cli.reporting.wording import code_point, printable

_COMMANDS = (
    {character: "\\" + character for character in "#%&_{}"}
    | {"$": r"{\char36}"}  # \$ takes a bitmap font where cm-super is not installed
    # Braces keep these from being read as an argument of the line break before them.
    | {character: "{" + character + "}" for character in "[]*"}
    | {character: rf"\texttt{{\char{ord(character)}}}" for character in '"`'}
    | {
        character: rf"\{name}{{}}"
        for character, name in zip(
            "\\~^<>|–—…ßæÆœŒøØłŁı",
            [
                *("textbackslash", "textasciitilde", "textasciicircum", "textless"),
                *("textgreater", "textbar", "textendash", "textemdash", "dots"),
                *("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"),
            ],
            strict=True,
        )
    }
    | {"±": r"$\pm$", "×": r"$\times$", "−": "$-$", "∞": r"$\infty$"}
    | {"†": r"$\dagger$", "‡": r"$\ddagger$"}
    | {"≤": r"$\leq$", "≥": r"$\geq$", "→": r"$\to$", "·": r"$\cdot$", "µ": r"$\mu$"}
    | {
        letter: "$\\" + unicodedata.name(letter).split()[-1].lower() + "$"
        for letter in "αβγδεζηθικμνξπρστυφχψω"
    }
    | {"λ": r"$\lambda$", "Δ": r"$\Delta$", "Σ": r"$\Sigma$", "Ω": r"$\Omega$"}
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_LIGATURE = re.compile(r"([-',])(?=\1)")


def escape(text: str) -> str:
    """Characters that pdflatex has no glyph for are spelled as code points."""
    composed = unicodedata.normalize("NFC", printable(text))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, composed)))


def label_key(label: str) -> str:
    """A label cannot hold commands, so what TeX might act on is spelled by its code point."""
    return re.sub(r"[^A-Za-z0-9:._/+-]", lambda odd: f"+{ord(odd[0]):X}", label.replace(" ", "-"))


def _character(character: str) -> str:
    if character in _COMMANDS:
        return _COMMANDS[character]
    if character.isascii():
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return escape(code_point(character))
