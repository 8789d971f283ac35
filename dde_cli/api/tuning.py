"""Tuning from Python."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pandas import DataFrame

from dde_cli.api.notebook import batch_progress
from dde_cli.experiment.tuning.tuner import tune_variant
from dde_cli.reporting.tuning import candidate_rows, publish_tuning
from dde_cli.spec.spec_file import SpecSource


@dataclass(frozen=True, eq=False)
class Tuning:
    variant: dict[str, Any]
    """The winner, as `solve` and a spec take it."""
    spec: dict[str, Any] = field(repr=False)
    """For `run`: the winner beside the untuned variant, on the test instances."""
    spec_file: Path | None
    """The same as tuned.yaml; or None, if it holds problems or functions of this session."""
    candidates: DataFrame = field(repr=False)
    folder: Path


def tune(
    spec: SpecSource,
    *,
    out: str | Path | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Tuning:
    """Do what `dde tune` does.

    `spec` is a path, a bundled name, or a dict, which may hold problems and functions themselves.
    """
    tuned = tune_variant(
        spec,
        out=out,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        progress=batch_progress(),
        publish=publish_tuning,
    )
    header, *rows = candidate_rows(tuned.record)
    variant = dict(tuned.spec["variants"]["tuned"])
    return Tuning(
        variant, tuned.spec, tuned.spec_file, DataFrame(rows, columns=header), tuned.folder
    )
