"""An algorithm made ready for one problem."""

from abc import ABC, abstractmethod

from dde_cli.common.outcome import Outcome
from dde_cli.engine.run import Run
from dde_cli.engine.stop import Stop


class Search(ABC):
    """Making one compiles or loads its kernels. Any number of threads may then start runs."""

    preparation = 0.0
    """The seconds that the problem took to work out what this search uses. Each run is charged."""
    holds_gil = False
    """Whether its runs spend their time in Python, so that threads cannot share them out."""

    @abstractmethod
    def new_run(self, seed: int, stop: Stop) -> Run: ...

    def start(self, seed: int, stop: Stop) -> Run:
        run = self.new_run(seed, stop)
        run.charge(self.preparation)
        return run

    def run(self, seed: int, stop: Stop) -> Outcome:
        run = self.start(seed, stop)
        while not run.advance():
            pass
        return run.outcome()
