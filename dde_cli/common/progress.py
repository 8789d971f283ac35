"""How long work tells its caller what is going on."""

from collections.abc import Iterator
from contextlib import contextmanager


class Progress:
    """Says nothing. The command line has subclasses that do."""

    def note(self, message: str) -> None:
        """Something that the user would like to know. May be called on any thread."""

    @contextmanager
    def watching(self, verb: str, finished: int, planned: int) -> Iterator[None]:
        """Surrounds the runs to do or to replay, of which `finished` were there already."""
        yield

    def update(self, finished: int, under_way: float) -> None:
        """`under_way` is how many runs' worth the unfinished ones have done."""
