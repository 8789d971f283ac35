"""What report.html and its figures were made from, so that they are made only when that changes."""

import hashlib
import json
from pathlib import Path

from dde_cli.experiment.results import Results
from dde_cli.files import write_atomically

FIGURES = "figures"
PAGE = "report.html"
PAIRS = "pairwise.csv"

_STAMP = f"{FIGURES}/.made-from.json"
_OUTPUTS = (PAGE, PAIRS, f"{FIGURES}/*.svg", f"{FIGURES}/*.pdf")


def is_current(results: Results) -> bool:
    stamp = _read(results.folder)
    return (
        stamp.get("results") == _results_digest(results)
        and stamp.get("code") == _code_digest()
        and len(_made_files(results.folder)) == len(stamp["files"])
        and bool(stamp.get("complete"))
    )


def discard_if_stale(results: Results) -> None:
    """A report on other results must not stand beside new tables."""
    stamp = _read(results.folder)
    if stamp["files"] and stamp.get("results") != _results_digest(results):
        _discard(results.folder, keep=set())
        (results.folder / _STAMP).unlink()


def replace_report(results: Results, files: dict[str, str | bytes]) -> None:
    """The stamp goes first, so that a report cut short is both cleaned up and made again."""
    folder = results.folder
    (folder / FIGURES).mkdir(exist_ok=True)
    _discard(folder, keep=set(files))
    stamp = {"results": _results_digest(results), "code": _code_digest(), "files": list(files)}
    write_atomically(folder / _STAMP, json.dumps(stamp))
    for name, content in files.items():
        write_atomically(folder / name, content)
    write_atomically(folder / _STAMP, json.dumps(stamp | {"complete": True}))


def _discard(folder: Path, keep: set[str]) -> None:
    for name in _made_files(folder) - keep:
        (folder / name).unlink()


def _made_files(folder: Path) -> set[str]:
    """Those of the stamp's files that are there. A user's own figures are never among them."""
    present = {path.relative_to(folder).as_posix() for o in _OUTPUTS for path in folder.glob(o)}
    return present.intersection(_read(folder)["files"])


def _read(folder: Path) -> dict[str, str | list[str]]:
    try:
        stamp = json.loads((folder / _STAMP).read_bytes())
        return {**stamp, "files": list(map(str, stamp["files"]))}
    except (OSError, ValueError, TypeError, KeyError):
        return {"files": []}


def _results_digest(results: Results) -> str:
    pictures = [results.picture(instance.name) for instance in results.manifest.instances]
    parts = (results.manifest.model_dump(), results.runs_csv(), pictures, len(results.damaged))
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _code_digest() -> str:
    sources = Path(__file__).parent.rglob("*")
    paths = sorted(path for path in sources if path.suffix in (".py", ".html", ".css"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
