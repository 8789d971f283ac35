"""Writing tables, figures and the page. A receipt says what the figures and page were made from."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from dde_cli.store.paths import PAGE, REPORT_RECEIPT, TABLES, figure_file
from dde_cli.store.results import Results
from dde_cli.store.writing import changing_tables, write_file

_REPORT_FILES = (PAGE, figure_file("*", "svg"), figure_file("*", "pdf"))


def replace_tables(results: Results, tables: Mapping[str, str]) -> None:
    """A report on other results must not stand beside new tables, so it goes."""
    folder = results.folder
    with changing_tables(folder):
        for name, text in tables.items():
            write_file(folder / name, text)
        for name in set(TABLES) - set(tables):
            (folder / name).unlink(missing_ok=True)
        receipt = _receipt(folder)
        if receipt["files"] and receipt.get("results") != _results_digest(results):
            _discard(folder, keep=set())
            (folder / REPORT_RECEIPT).unlink()


def has_current_report(results: Results, code_digest: str) -> bool:
    receipt = _receipt(results.folder)
    return (
        receipt.get("results") == _results_digest(results)
        and receipt.get("code") == code_digest
        and len(_made_files(results.folder)) == len(receipt["files"])
        and bool(receipt.get("complete"))
    )


def replace_report(results: Results, files: Mapping[str, str | bytes], code_digest: str) -> None:
    """The receipt goes first, so that a report cut short is both cleaned up and made again."""
    folder = results.folder
    with changing_tables(folder):
        _discard(folder, keep=set(files))
        receipt = {"results": _results_digest(results), "code": code_digest, "files": list(files)}
        write_file(folder / REPORT_RECEIPT, json.dumps(receipt))
        for name, content in files.items():
            write_file(folder / name, content)
        write_file(folder / REPORT_RECEIPT, json.dumps(receipt | {"complete": True}))


def _discard(folder: Path, keep: set[str]) -> None:
    for name in _made_files(folder) - keep:
        (folder / name).unlink()


def _made_files(folder: Path) -> set[str]:
    """Those of the receipt's files that are there. A user's own figures are never among them."""
    paths = (path for pattern in _REPORT_FILES for path in folder.glob(pattern))
    return {path.relative_to(folder).as_posix() for path in paths} & set(_receipt(folder)["files"])


def _receipt(folder: Path) -> dict[str, str | list[str]]:
    try:
        receipt = json.loads((folder / REPORT_RECEIPT).read_bytes())
        return {**receipt, "files": list(map(str, receipt["files"]))}
    except (OSError, ValueError, TypeError, KeyError):
        return {"files": []}


def _results_digest(results: Results) -> str:
    pictures = [results.picture(instance.name) for instance in results.manifest.instances]
    parts = (results.manifest.model_dump(), results.runs_csv(), pictures, len(results.damaged))
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
