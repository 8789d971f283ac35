"""The folder of `dde tune`: ordinary run files, the record of the race, and the tuned spec."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from dde_cli.errors import DdeWarning, InputError
from dde_cli.store.folder import sole_writer
from dde_cli.store.manifest import Cell, EffortName, Record, StopRecord
from dde_cli.store.paths import CANDIDATES_CSV, TUNED_SPEC, TUNING, TUNING_PAGE, former_tuned_spec
from dde_cli.store.run_file import optional_number, read_last_row
from dde_cli.store.writing import write_file, writing

Value = int | float | str


class ParameterRecord(Record):
    name: str
    range: tuple[int | float, int | float] | None = None  # None for a choice
    log: bool = False


class CandidateRecord(Record):
    number: int
    round: int
    untuned: bool
    values: dict[str, Value | None]  # None for a parameter without effect
    runs: int
    infeasible: int
    failure: str | None
    rating: float  # from the rounds, an estimate of the share of the candidates that are better
    final_ranks: list[float] | None  # in each block of the final that it ran


class TuningRecord(Record):
    format: int = 1
    name: str
    seed: int
    test_seed: int
    budget: int
    stop: StopRecord
    effort: EffortName
    training: list[str]
    test: list[str]
    overlap: list[str]
    parameters: list[ParameterRecord]
    candidates: list[CandidateRecord]
    winner: int
    variant: dict[str, Value]  # the winner's, with the keys that were not searched
    versions: dict[str, str]

    @property
    def spent(self) -> int:
        return sum(candidate.runs for candidate in self.candidates)


class Ending(NamedTuple):
    """As much of a run as a race looks at."""

    best: float
    violation: float | None
    evaluations: int | None
    cost_calls: int | None
    seconds: float


def read_ending(folder: Path, cell: Cell, run: int) -> Ending:
    """Raises `FileNotFoundError` or `DamagedRunFile`."""
    fields = read_last_row(folder, cell.run_file(run))
    return Ending(*(optional_number(fields[name]) for name in Ending._fields))


def check_tuning_folder(folder: Path, name: str) -> None:
    """Anyone else's files are refused."""
    advice = "Choose another folder with --out."
    if folder.exists() and not folder.is_dir():
        raise InputError("not a folder. Choose another with --out.", folder)
    if (folder / TUNING).exists():
        try:
            former = TuningRecord.model_validate_json((folder / TUNING).read_bytes())
        except ValidationError:
            cause = "damaged, or not from dde. Move all but runs/ away, and the runs are reused."
            raise InputError(cause, folder / TUNING) from None
        if former.name != name:
            raise InputError(f"holds the tuning of {former.name!r}, not {name!r}. {advice}", folder)
    elif taken := [f for f in (TUNED_SPEC, CANDIDATES_CSV, TUNING_PAGE) if (folder / f).exists()]:
        cause = f"has no {TUNING}, yet holds {', '.join(taken)}, which tuning would overwrite."
        raise InputError(f"{cause} {advice}", folder)


@contextmanager
def claim_tuning_folder(folder: Path, name: str) -> Iterator[None]:
    with sole_writer(folder):
        check_tuning_folder(folder, name)
        yield


def write_tuning(folder: Path, record: TuningRecord, spec: str | None) -> Path | None:
    """Returns where the spec is. A former one that differs is kept, as it may have been edited."""
    path = folder / TUNED_SPEC
    with writing(folder):
        if path.exists() and (spec is None or path.read_bytes() != spec.encode()):
            kept = next(p for n in count(1) if not (p := folder / former_tuned_spec(n)).exists())
            kept.parent.mkdir(exist_ok=True)
            path.rename(kept)
            message = f"the former {TUNED_SPEC} differs from the new one, and is now {kept}"
            warnings.warn(message, DdeWarning, stacklevel=1)
        for derived in (CANDIDATES_CSV, TUNING_PAGE):
            (folder / derived).unlink(missing_ok=True)
    write_file(folder / TUNING, record.model_dump_json(indent=1) + "\n")
    if spec is None:
        return None
    write_file(path, spec)
    return path


def write_tuning_report(folder: Path, candidates: str, page: str) -> None:
    write_file(folder / CANDIDATES_CSV, candidates)
    write_file(folder / TUNING_PAGE, page)
