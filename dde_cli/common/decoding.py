"""The one way from a user's file to text, whichever program saved it."""

import codecs
import gzip
import io
import zlib
from pathlib import Path
from typing import BinaryIO

from dde_cli import limits
from dde_cli.errors import InputError

_GZIP_MARK = b"\x1f\x8b"
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OR_WINDOWS_1252 = "dde-windows-1252"
_CHUNK_BYTES = 2**20


def read_text(path: Path, limit: int = limits.INSTANCE_BYTES) -> str:
    """The file's text, decompressed and decoded, with every line ending as `\\n`."""
    return decode(read_bytes(path, limit), path)


def read_bytes(path: Path, limit: int = limits.INSTANCE_BYTES) -> bytes:
    """The file's content, decompressed if it is gzip."""
    try:
        if path.stat().st_size > limit:
            raise _too_large(limit, path)
        with path.open("rb") as stream:
            return read_stream(stream, limit, path)
    except FileNotFoundError:
        raise InputError("no such file", path) from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file", path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from None


def read_stream(stream: BinaryIO, limit: int, origin: Path | str) -> bytes:
    """All that `stream` holds, decompressed if it is gzip."""
    buffer = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        buffer.write(chunk)
        if buffer.tell() > limit:
            raise _too_large(limit, origin)
    content = buffer.getvalue()
    return _decompress(content, limit, origin) if content.startswith(_GZIP_MARK) else content


def decode(content: bytes, origin: Path | str) -> str:
    if content.startswith(_WORKBOOK_MARKS):
        raise InputError("this is a workbook or a zip archive; save it as CSV or unpack it", origin)
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding) if encoding else content.decode("utf-8", _OR_WINDOWS_1252)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError("this is not UTF-8, UTF-16 or Windows-1252 text", origin, line) from None
    # Text-mode writers on Windows double the carriage return, and DOS ended files with Ctrl-Z.
    for ending in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(ending, "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if (position := text.find("\0")) >= 0:
        raise InputError("this is binary data, not text", origin, line_at(text, position))
    return text


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of each digit and separator.
    head = content[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, so that a file with text pasted in from the other encoding reads right."""
    assert isinstance(error, UnicodeDecodeError)
    try:
        return error.object[error.start : error.end].decode("cp1252"), error.end
    except UnicodeDecodeError:
        raise error from None


codecs.register_error(_OR_WINDOWS_1252, _as_windows_1252)


def _decompress(content: bytes, limit: int, origin: Path | str) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            # Seeking measures the content without keeping it.
            if stream.seek(limit + 1) > limit:
                raise _too_large(limit, origin)
            stream.rewind()
            return stream.read()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"damaged gzip file: {error}", origin) from None


def _too_large(limit: int, origin: Path | str) -> InputError:
    return InputError(f"larger than the limit of {limit:,} bytes (after decompression)", origin)
