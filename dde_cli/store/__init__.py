"""The results folder: its file names, its formats, and reading and writing it safely."""

from dde_cli.store.manifest import Manifest
from dde_cli.store.results import Results, StoredRun, open_results

__all__ = ["Manifest", "Results", "StoredRun", "open_results"]
