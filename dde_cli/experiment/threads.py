"""The local executor. Kernels release the GIL, so plain threads use every core."""

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from dde_cli.engine import Run, Search
from dde_cli.errors import DdeError
from dde_cli.experiment.executor import Receiver, Setup, Task, as_failure
from dde_cli.experiment.machine import cpu_name
from dde_cli.jit import compile_notice
from dde_cli.outcome import Outcome

_TICK_SECONDS = 0.1


@dataclass(frozen=True)
class Threads:
    count: int
    notify: Callable[[str], None]

    @property
    def cpu(self) -> str:
        return cpu_name()

    def execute(
        self, setups: Mapping[str, Setup], tasks: Iterable[Task], receiver: Receiver
    ) -> None:
        batch = _Batch(setups, tasks, receiver)
        with compile_notice(self.notify):
            batch.on_threads(batch.prepare, 1)
        batch.on_threads(batch.work, self.count)


class _Batch:
    def __init__(self, setups: Mapping[str, Setup], tasks: Iterable[Task], receiver: Receiver):
        self._setups = setups
        self._tasks = iter(tasks)
        self._receiver = receiver
        self._searches: dict[str, Search | DdeError] = {}
        self._under_way: dict[Task, Run] = {}
        self._next_task = threading.Lock()
        self._abandoned = threading.Event()

    def on_threads(self, work: Callable[[], None], count: int) -> None:
        """The calling thread only waits, so it answers Ctrl-C even while a kernel cannot."""
        errors: list[BaseException] = []

        def guarded() -> None:
            try:
                work()
            except BaseException as error:
                errors.append(error)
                self._abandoned.set()

        threads = [threading.Thread(target=guarded, daemon=True) for _ in range(count)]
        try:
            for thread in threads:
                thread.start()
            for thread in threads:
                while thread.is_alive() and not errors:
                    thread.join(_TICK_SECONDS)
                    runs = list(self._under_way.values())
                    self._receiver.tick(sum(run.fraction_done for run in runs))
        except BaseException:
            self._abandoned.set()
            raise
        if errors:
            raise errors[0]

    def prepare(self) -> None:
        """Compiling holds the GIL, so it is over before any run's clock starts."""
        for key, setup in self._setups.items():
            if self._abandoned.is_set():
                return
            try:
                self._searches[key] = Search(setup.problem, setup.variant)
            except Exception as error:
                self._searches[key] = as_failure(error)

    def work(self) -> None:
        while not self._abandoned.is_set():
            with self._next_task:
                task = next(self._tasks, None)
            if task is None:
                return
            if (result := self._attempt(task)) is not None:
                self._receiver.finish(task, result)

    def _attempt(self, task: Task) -> Outcome | DdeError | None:
        search = self._searches[task.setup]
        if isinstance(search, DdeError):
            return search
        try:
            run = self._under_way[task] = search.start(task.seed, self._setups[task.setup].stop)
            while not run.advance():
                if self._abandoned.is_set():
                    return None
            return run.outcome()
        except Exception as error:
            return as_failure(error)
        finally:
            self._under_way.pop(task, None)
