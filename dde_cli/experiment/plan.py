"""From a spec to the runs that it asks for. Whatever can be refused is refused here."""

import re
from dataclasses import dataclass
from math import floor
from pathlib import Path

from dde_cli import limits
from dde_cli.algorithms import Variant
from dde_cli.algorithms.revisions import revisions_of
from dde_cli.common.machine import cpu_name, package_versions
from dde_cli.engine import Stop
from dde_cli.errors import InputError, KeyedInputError
from dde_cli.execution.executor import Setup
from dde_cli.experiment.expect import resolve_expectations
from dde_cli.experiment.instance_entries import Listed, Notify, load_instances
from dde_cli.experiment.keys import cell_key, former_fingerprints
from dde_cli.experiment.published_file import read_published
from dde_cli.instances import Instance
from dde_cli.kernels.jit import source_digest
from dde_cli.problems import Problem
from dde_cli.spec.formula import evaluate_formula
from dde_cli.spec.model import LIMITS, RUNS, SEED
from dde_cli.spec.spec_file import SpecFile, read_spec
from dde_cli.spec.sweeps import Point, expand, read_sweeps
from dde_cli.store.folder import former_manifest
from dde_cli.store.manifest import (
    Cell,
    InstanceRecord,
    Limits,
    Manifest,
    PublishedRow,
    StopRecord,
    TableRecord,
    VariantRecord,
)

_LONGEST_FOLDER_BYTES = 200


@dataclass(frozen=True)
class Plan:
    folder: Path
    manifest: Manifest
    problems: dict[str, Problem]  # by instance name
    setups: dict[str, Setup]  # by cell folder: cells that differ only in their names share one


def plan_experiment(
    spec: str | Path, out: Path | None, runs: int | None, seed: int | None, notify: Notify
) -> Plan:
    """`out`, `runs` and `seed` override the spec."""
    file = read_spec(spec)
    folder = out or Path("results", _folder_name(file.name))
    runs = file.spec.runs if runs is None else RUNS.check(runs, "runs")
    seed = file.spec.seed if seed is None else SEED.check(seed, "seed")
    stop = StopRecord(**dict(file.spec.stop))
    loaded = load_instances(file, folder, notify)
    instances = [_record(file, listed, stop) for listed in loaded]
    problems = {listed.instance.name: listed.instance.problem for listed in loaded}
    points = _points(file, loaded, runs)
    former = former_manifest(folder, file.name)
    aliases = former_fingerprints(folder, former, [listed.instance for listed in loaded])

    cells = []
    setups = {}
    for instance in instances:
        problem = problems[instance.name]
        for point in points:
            if instance.name in point.sweep.instances:
                variant = _fit(file, point, instance.name, problem)
                setup = Setup(problem, variant, engine_stop(stop, instance))
                cells.append(_cell(instance.name, point.label, setup, seed, aliases))
                setups[cells[-1].folder] = setup

    manifest = Manifest(
        name=file.name,
        seed=seed,
        runs=runs,
        stop=stop,
        instances=instances,
        variants=[_variant_record(point) for point in points],
        cells=cells,
        table=TableRecord.model_validate(file.spec.table.model_dump()),
        published=_published(file, points, cells),
        expect=resolve_expectations(file, instances, points, cells),
        former_fingerprints=aliases,
        versions=package_versions(),
        engine=source_digest(),
        cpu=cpu_name(),
    )
    return Plan(folder, manifest, problems, setups)


def engine_stop(stop: StopRecord, instance: InstanceRecord) -> Stop:
    return Stop(**stop.limits_on(instance).model_dump(), target=instance.target)


def _folder_name(name: str) -> str:
    """The name as typed, but for what would leave `results/` or what a file system refuses."""
    tamed = re.sub(r'[/\\:*?"<>|]|^\.|[. ]$', "_", name)
    return tamed.encode()[:_LONGEST_FOLDER_BYTES].decode(errors="ignore")


def _record(file: SpecFile, listed: Listed, stop: StopRecord) -> InstanceRecord:
    instance, problem = listed.instance, listed.instance.problem
    words = {"best-known": instance.best_known, "none": None}
    shape = f"{problem.size}x{problem.machines}" if problem.machines else None
    return InstanceRecord(
        name=instance.name,
        kind=problem.kind,
        size=problem.size,
        machines=problem.machines,
        group=listed.group or shape,
        maximize=problem.maximize,
        best_known=instance.best_known,
        target=words[stop.target] if isinstance(stop.target, str) else stop.target,
        limits=_limits(file, instance),
        fingerprint=problem.fingerprint,
        sha256=instance.sha256,
        source=listed.source,
    )


def _limits(file: SpecFile, instance: Instance) -> Limits | None:
    """None unless a limit is a formula. A count is rounded down."""
    limits = {name: getattr(file.spec.stop, name) for name in LIMITS}
    formulas = {name: limit for name, limit in limits.items() if isinstance(limit, str)}
    sizes = {"n": instance.problem.size, "m": instance.problem.machines}
    for name, formula in formulas.items():
        try:
            value = evaluate_formula(formula, sizes)
            limits[name] = LIMITS[name].check(
                floor(value) if LIMITS[name].whole else float(value), "it"
            )
        except InputError as error:
            cause = f"{name}: {formula} does not fit {instance.name!r}: {error.cause}"
            raise file.error(cause, "stop", name) from None
    return Limits(**limits) if formulas else None


def _points(file: SpecFile, loaded: list[Listed], runs: int) -> list[Point]:
    entries = {listed.instance.name: listed.entry for listed in loaded}
    sweeps = read_sweeps(file, entries)
    planned = runs * sum(sweep.size * len(sweep.instances) for sweep in sweeps)
    if planned > limits.PLANNED_RUNS:
        cause = f"{planned:,} runs are planned, above the limit of {limits.PLANNED_RUNS:,}"
        raise file.error(cause, "variants")
    for name, index in entries.items():
        if not any(name in sweep.instances for sweep in sweeps):
            raise file.error(f"no variant runs on {name!r}: see `only`", "instances", index)
    return expand(file, sweeps)


def _fit(file: SpecFile, point: Point, instance: str, problem: Problem) -> Variant:
    try:
        return point.variant.fitted(problem)
    except KeyedInputError as error:
        cause = f"variant {point.label!r} does not fit {instance!r}: {error.cause}"
        raise file.error(cause, *point.sweep.place(error.key)) from None


def _variant_record(point: Point) -> VariantRecord:
    parameters = point.variant.model_dump(mode="json", exclude_none=True)
    return VariantRecord(label=point.label, parameters=parameters)


def _cell(instance: str, label: str, setup: Setup, seed: int, aliases: dict[str, str]) -> Cell:
    problem = setup.problem
    parameters = setup.variant.model_dump(mode="json", exclude_none=True)
    revisions = revisions_of(problem.kind, parameters)
    fingerprint = aliases.get(problem.fingerprint, problem.fingerprint)
    key = cell_key(fingerprint, parameters, setup.stop, seed, revisions)
    folder = f"{problem.kind}-{problem.size}-{parameters['mutation']}-{key}"
    return Cell(
        instance=instance, variant=label, parameters=parameters, folder=folder, revisions=revisions
    )


def _published(file: SpecFile, points: list[Point], cells: list[Cell]) -> list[PublishedRow]:
    if file.spec.table.published is None:
        return []
    sweep_labels = {point.label: point.sweep.label for point in points}
    with file.blame("table", "published"):
        return read_published(file.path.parent / file.spec.table.published, cells, sweep_labels)
