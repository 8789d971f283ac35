"""From the `variants` of a spec to the engine's variants. Each list becomes an axis of a grid."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from pydantic import ValidationError

from dde_cli.algorithms import Variant
from dde_cli.common.names import canonical
from dde_cli.common.values import as_number, choose, known_keys
from dde_cli.errors import InputError, KeyedInputError
from dde_cli.spec.spec_file import SpecFile, first_fault
from dde_cli.spec.yaml_tree import Plain, Step

ONLY = "only"


@dataclass(frozen=True)
class Sweep:
    """One entry of `variants`, with the defaults merged in. Without lists it has one point."""

    label: str
    settings: dict[str, Plain]
    inherited: frozenset[str]
    instances: Collection[str]

    @property
    def size(self) -> int:
        return _count(self.settings)

    def place(self, *steps: Step) -> tuple[Step, ...]:
        """Where in the spec a setting was written."""
        inherited = steps and steps[0] in self.inherited
        return ("defaults", *steps) if inherited else ("variants", self.label, *steps)


@dataclass(frozen=True)
class Point:
    label: str
    variant: Variant
    sweep: Sweep


def read_sweeps(file: SpecFile, instances: Collection[str]) -> list[Sweep]:
    with file.blame("defaults"):
        defaults = _settings(file.spec.defaults, instances)
    sweeps = []
    for label, written in file.spec.variants.items():
        with file.blame("variants", label):
            own = _settings(written, instances)
        settings = defaults | own
        only = settings.pop(ONLY, instances)
        sweeps.append(Sweep(label, settings, frozenset(defaults.keys() - own.keys()), only))
    return sweeps


def expand(file: SpecFile, sweeps: list[Sweep]) -> list[Point]:
    points: dict[str, Point] = {}
    for sweep in sweeps:
        swept = [key for key, value in sweep.settings.items() if _has_list(value)]
        for values in _grid(sweep.settings):
            label = " ".join([sweep.label, *(f"{key}={_brief(values[key])}" for key in swept)])
            if label in points:
                raise file.error(f"the variant {label!r} comes up twice", *sweep.place(*swept[:1]))
            points[label] = Point(label, _variant(file, sweep, values), sweep)
    return list(points.values())


def _variant(file: SpecFile, sweep: Sweep, values: dict[str, Plain]) -> Variant:
    try:
        return Variant.model_validate(_typed(values))
    except ValidationError as error:
        cause, place = first_fault(error)
        key = str(place[0])
        if isinstance(values.get(key), str):  # `f: 3` is at fault, not the f.min made from it
            cause = cause.replace(".".join(map(str, place)), key, 1)
        raise file.error(f"variant {sweep.label!r}: {cause}", *sweep.place(*place)) from None


def _settings(written: Mapping[str, Plain] | None, instances: Collection[str]) -> dict[str, Any]:
    settings = known_keys(written or {}, [*Variant.model_fields, ONLY])
    for key, value in settings.items():
        try:
            _check_filled(value, key)
            if key == ONLY:
                names = value if isinstance(value, list) else [value]
                settings[key] = {choose(str(name), instances, "instance") for name in names}
        except InputError as error:
            raise KeyedInputError(error.cause, key) from None
    return settings


def _check_filled(value: Plain, key: str) -> None:
    if value is None:
        raise InputError(f"{key} has no value. Write one, such as `none`, or leave the key out.")
    if isinstance(value, list) and (not value or any(isinstance(item, list) for item in value)):
        raise InputError(f"{key} must be one value, or a flat list of at least one")
    if not isinstance(value, str):
        for item in value.values() if isinstance(value, dict) else value:
            _check_filled(item, key)


def _has_list(value: Plain) -> bool:
    return (
        any(map(_has_list, value.values())) if isinstance(value, dict) else isinstance(value, list)
    )


def _count(value: Plain) -> int:
    if isinstance(value, list):
        return sum(map(_count, value))
    return prod(map(_count, value.values())) if isinstance(value, dict) else 1


def _grid(value: Plain) -> Iterator[Any]:
    """Every way to choose one item from each list, the last list changing fastest."""
    if isinstance(value, list):
        for item in value:
            yield from _grid(item)
    elif isinstance(value, dict):
        for values in product(*map(_grid, value.values())):
            yield dict(zip(value, values, strict=True))
    else:
        yield value


def _brief(value: Plain) -> str:
    return "..".join(map(_brief, value.values())) if isinstance(value, dict) else str(value)


def _typed(value: Plain) -> object:
    if not isinstance(value, dict):
        return value if (number := as_number(value)) is None else number
    return {canonical(key).replace("-", "_"): _typed(item) for key, item in value.items()}
