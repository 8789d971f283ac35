"""The statistics as unrounded rows, for the CSV files and for `--json`."""

import math
from fractions import Fraction
from typing import Any

from dde_cli.common.csv_text import csv_text
from dde_cli.common.scores import gap_percent
from dde_cli.report.statistics.analysis import Analysis
from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.estimates import Sample, wilson_interval

Record = dict[str, Any]

_SAMPLE_COLUMNS = ("mean", "sd", "min", "q1", "median", "q3", "max")
_MEASURE_COLUMNS = (
    *("hits", "misses", "hit_rate", "hit_rate_low", "hit_rate_high", "gap_percent_mean"),
    *(f"{measure}_{part}" for measure in ("found", "generation") for part in _SAMPLE_COLUMNS),
    *("evaluations_mean", "seconds_mean", "ert_evaluations", "ert_seconds"),
)


def summary(analysis: Analysis) -> list[Record]:
    parameters = [_flattened(cell.parameters) for cell in analysis.cells]
    no_parameters = dict.fromkeys(name for each in parameters for name in each)
    return [
        {"instance": cell.instance.name, "variant": cell.variant}
        | no_parameters
        | own_parameters
        | {
            "runs": len(cell.runs),
            "planned_runs": analysis.results.manifest.runs,
            "partial": analysis.results.partial,
            "best_known": cell.instance.best_known,
            "target": cell.instance.target,
        }
        | dict.fromkeys(_MEASURE_COLUMNS)
        | (_measures(cell) if cell.runs else {})
        for cell, own_parameters in zip(analysis.cells, parameters, strict=True)
    ]


def comparison(analysis: Analysis) -> list[Record]:
    return [
        {
            "instance": each.instance,
            "variant": each.variant,
            "measure": each.measure,
            "runs": each.ours.size,
            "misses": each.misses,
            "mean": _plain(each.ours.mean),
            "sd": each.ours.deviation,
            "published_runs": each.runs,
            "published_mean": each.mean,
            "published_sd": each.deviation,
            "ratio": _plain(each.ratio),
            # The last digits differ between builds of scipy, and this file gets committed.
            "p_holm": None if each.p_holm is None else float(f"{each.p_holm:.4g}"),
            "verdict": each.verdict,
            "partial": analysis.results.partial,
        }
        for each in analysis.comparisons
    ]


def pairwise(analysis: Analysis) -> list[Record]:
    return [
        {
            "instance": instance,
            "first": first,
            "second": second,
            "pairs": test.pairs,
            "a12": test.a12,
            "p": test.p,
            "p_holm": test.p_holm,
            "significant": test.significant,
            "partial": analysis.results.partial,
        }
        for instance, instance_runs in analysis.by_instance.items()
        for (first, second), test in instance_runs.tests.items()
    ]


def as_csv(records: list[Record]) -> str:
    return csv_text([*records[:1], *(record.values() for record in records)])


def _flattened(parameters: Record) -> Record:
    """`f: {min, max}` becomes the columns f_min and f_max."""
    flat: Record = {}
    for name, value in parameters.items():
        if isinstance(value, dict):
            flat |= {f"{name}_{part}": inner for part, inner in value.items()}
        else:
            flat[name] = value
    return flat


def _measures(cell: CellRuns) -> Record:
    runs, instance = cell.runs, cell.instance
    measures: Record = {
        "evaluations_mean": sum(run.evaluations for run in runs) / len(runs),
        "seconds_mean": math.fsum(run.seconds for run in runs) / len(runs),
        "ert_evaluations": cell.ert_evaluations,
        "ert_seconds": cell.ert_seconds,
    }
    if cell.hits is not None:
        low, high = wilson_interval(cell.hits, len(runs))
        measures |= {"hits": cell.hits, "misses": cell.misses, "hit_rate": cell.hit_rate}
        measures |= {"hit_rate_low": low, "hit_rate_high": high}
    gaps = [gap_percent(run.best, instance.best_known, instance.maximize) for run in runs]
    if len(known := [gap for gap in gaps if gap is not None]) == len(runs):
        measures["gap_percent_mean"] = sum(known) / len(runs)
    measures |= _sample("found", cell.found) | _sample("generation", cell.generation)
    return {name: _plain(value) for name, value in measures.items()}


def _sample(measure: str, sample: Sample) -> Record:
    values = (sample.mean, sample.deviation, sample.least, *sample.quartiles, sample.most)
    return {f"{measure}_{part}": v for part, v in zip(_SAMPLE_COLUMNS, values, strict=True)}


def _plain(value: Fraction | float | None) -> int | float | None:
    """What JSON can hold. Past 2**53 the nearest integer is closer than the nearest float."""
    if isinstance(value, Fraction):
        return round(value) if value.denominator == 1 or abs(value) > 2**53 else float(value)
    return value if value is not None and math.isfinite(value) else None
