import pytest

from dde_cli.errors import InputError
from dde_cli.instances import Options, read_instance


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under a name, and read the problem back."""

    def read(content, name, capacity=None, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_instance(path, capacity=capacity, options=Options(**options)).problem

    return read


@pytest.fixture
def refusal(read):
    """The message with which a file is refused, from just after the file's name."""

    def refusal(content, name, capacity=None, **options):
        with pytest.raises(InputError) as caught:
            read(content, name, capacity, **options)
        assert caught.value.file.name == name
        return str(caught.value).partition(name)[2].lstrip(",: ")

    return refusal
