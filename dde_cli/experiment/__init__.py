"""Spec → planned runs → executor → results folder.

The names here read a folder, which needs no engine. `runner.run_experiment` fills one.
"""

from dde_cli.experiment.manifest import Manifest
from dde_cli.experiment.results import Results, StoredRun, open_results

__all__ = ["Manifest", "Results", "StoredRun", "open_results"]
