import gzip
import tracemalloc

import pytest

from dde_cli.common.decoding import read_text
from dde_cli.errors import InputError

TEXT = "São Paulo;12 €\nKöln;3\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_every_way_of_saving_gives_the_same_text(tmp_path, encoding, ending, pack):
    path = tmp_path / "file"
    path.write_bytes(pack(TEXT.replace("\n", ending).encode(encoding)))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a\nb\x81\n", "line 2: this is not UTF-8"),
        (b"\xef\xbb\xbfa\n\nK\xf6ln", "line 3: this is not UTF-8"),
        (b"some words\nand then a \0 byte", "line 2: this is binary data"),
        (b"PK\x03\x04 sheet", "save it as CSV"),
        (gzip.compress(b"abc" * 99, mtime=0)[:-9], "damaged gzip"),
    ],
)
def test_what_is_not_text_is_refused_with_its_cause(tmp_path, content, message):
    path = tmp_path / "file"
    path.write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_text(path)


def test_one_stray_byte_does_not_spoil_the_other_accents(tmp_path):
    path = tmp_path / "file"
    path.write_bytes("São Paulo, ".encode() + "Köln".encode("cp1252"))
    assert read_text(path) == "São Paulo, Köln"


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limit_is_exact(tmp_path, pack):
    path = tmp_path / "file"
    path.write_bytes(pack(b"x" * 1000))
    assert len(read_text(path, limit=1000)) == 1000
    with pytest.raises(InputError, match="limit of 999 bytes"):
        read_text(path, limit=999)


def test_an_oversized_archive_is_refused_before_it_fills_memory(tmp_path):
    path = tmp_path / "file.gz"
    path.write_bytes(gzip.compress(b"0" * 2**20) * 40)
    tracemalloc.start()
    with pytest.raises(InputError, match="limit"):
        read_text(path, limit=30 * 2**20)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 4 * 2**20
