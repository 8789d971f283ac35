import os
import sys
import tempfile

import pytest

from dde_cli.common.files import temporary_cache, write_atomically

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX owners and modes")


@pytest.fixture
def root(tmp_path, monkeypatch):
    """Where the temporary cache belongs, in a folder like /tmp."""
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared").chmod(0o1777)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "shared"))
    return tmp_path / "shared" / f"dde-{os.getuid()}"


def offered():
    return list(temporary_cache("kernels", create=True))


def test_a_temporary_cache_is_made_on_demand_and_closed_to_others(root):
    assert list(temporary_cache("kernels", create=False)) == []
    assert offered() == [root / "kernels"]
    assert root.stat().st_mode & 0o777 == 0o700


def test_one_that_others_can_enter_is_not_used(root):
    root.mkdir()
    root.chmod(0o770)
    assert offered() == []


def test_a_link_in_its_place_is_not_followed(root, tmp_path):
    (tmp_path / "elsewhere").mkdir(mode=0o700)
    root.symlink_to(tmp_path / "elsewhere")
    assert offered() == []


def test_one_that_somebody_else_owns_is_not_used(root, monkeypatch):
    monkeypatch.setattr(os, "getuid", lambda: root.parent.stat().st_uid + 1)
    assert offered() == []


def test_one_that_others_could_swap_is_not_used(root):
    root.parent.chmod(0o777)
    assert offered() == []


def test_a_failed_write_names_the_file_and_not_its_draft(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        write_atomically(tmp_path / "absent/best.tour", "1 2 3")
    assert caught.value.filename == str(tmp_path / "absent/best.tour")
