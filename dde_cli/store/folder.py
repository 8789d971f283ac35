"""Writing a results folder, so that no way of ending the process loses a finished run."""

import json
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from dde_cli.common.files import write_atomically
from dde_cli.common.outcome import Outcome
from dde_cli.errors import DdeError, InputError
from dde_cli.store.manifest import Cell, Manifest, read_manifest
from dde_cli.store.paths import (
    DERIVED,
    FIGURES,
    LOCK,
    MANIFEST,
    PICTURES,
    RUNS,
    RUNS_CSV,
    SUPERSEDED,
)
from dde_cli.store.results import Results, collect_results
from dde_cli.store.run_file import encode_run

RESUMABLE = "Finished runs are kept, and the same command goes on from them."


def former_manifest(folder: Path, name: str) -> Manifest | None:
    """The manifest that the experiment left here before. Anyone else's files are refused."""
    if folder.exists() and not folder.is_dir():
        raise InputError("not a folder. Choose another with --out.", folder)
    if (folder / MANIFEST).exists():
        former = read_manifest(folder)
        if former.name != name:
            cause = f"holds the results of {former.name!r}, not {name!r}."
            raise InputError(f"{cause} Choose another folder with --out.", folder)
        return former
    if taken := [file for file in (*DERIVED, FIGURES, PICTURES) if (folder / file).exists()]:
        cause = f"has no {MANIFEST}, yet holds {', '.join(taken)}, which a run would overwrite."
        raise InputError(f"{cause} Choose another folder with --out.", folder)
    return None


@contextmanager
def claim_folder(folder: Path, name: str) -> Iterator[Manifest | None]:
    """Be the folder's only writer, and get its former manifest. The lock dies with the process."""
    former_manifest(folder, name)  # before the lock file goes into a folder that is not ours
    lock = FileLock(folder / LOCK)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError("busy: another `dde run` is writing to it", folder) from None
    except (PermissionError, NotADirectoryError) as error:
        raise InputError(f"cannot write here: {error.strerror}", folder) from None
    try:
        for draft in [*folder.glob(".*.part"), *folder.glob(f"{RUNS}/*/.*.part")]:
            draft.unlink(missing_ok=True)
        yield former_manifest(folder, name)
    finally:
        lock.release()


def supersede(folder: Path, former: Manifest, manifest: Manifest) -> tuple[int, Path] | None:
    """If finished runs fall out of the plan, keep their tables. Returns how many, and where."""
    staying = {cell.folder for cell in manifest.cells}
    if former.runs <= manifest.runs and all(cell.folder in staying for cell in former.cells):
        return None
    results = collect_results(folder, former)
    planned = {cell.run_file(run) for cell in manifest.cells for run in manifest.run_numbers(cell)}
    dropped = {run.file for run in results.runs} - planned
    if not dropped:
        return None
    archive = next(path for n in count(1) if not (path := folder / SUPERSEDED / str(n)).exists())
    archive.mkdir(parents=True)
    shutil.copyfile(folder / MANIFEST, archive / MANIFEST)
    for file in DERIVED:
        if (folder / file).exists():
            (folder / file).replace(archive / file)
    if (folder / FIGURES).is_dir():  # copied, since some may be the user's own
        shutil.copytree(folder / FIGURES, archive / FIGURES, symlinks=True)
    _write(archive / RUNS_CSV, results.runs_csv())
    return len(dropped), archive


def discard_derived(folder: Path) -> None:
    """No table is better than one that no longer matches the runs."""
    for file in DERIVED:
        (folder / file).unlink(missing_ok=True)


def protect_last_record(results: Results) -> None:
    """Without the run files, as in `superseded/`, the tables are all that is left of the runs."""
    table = results.folder / RUNS_CSV
    if results.runs or results.damaged or not table.is_file():
        return
    if len(table.read_bytes().splitlines()) > 1:
        cause = f"{RUNS_CSV} lists runs, but their files under runs/ are missing."
        raise InputError(f"{cause} The tables are left as they are.", results.folder)


def write_manifest(
    folder: Path, manifest: Manifest, pictures: Mapping[str, Mapping[str, Any]]
) -> None:
    _write(folder / MANIFEST, manifest.model_dump_json(indent=1) + "\n")
    _write(folder / PICTURES, json.dumps(pictures) + "\n")


def write_run(folder: Path, cell: Cell, run: int, seed: int | None, outcome: Outcome) -> None:
    name = cell.run_file(run)
    _write(folder / name, encode_run(name, seed, outcome))


def write_runs_csv(results: Results) -> None:
    _write(results.folder / RUNS_CSV, results.runs_csv())


def _write(path: Path, content: str | bytes) -> None:
    try:
        if not path.parent.is_dir():
            path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)
    except OSError as error:
        raise DdeError(f"cannot write {path}: {error.strerror}. {RESUMABLE}") from None
