"""Axis scales with few, short tick labels. matplotlib's own log labels need its slow mathtext."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, MaxNLocator, NullLocator

from dde_cli.reporting.statistics.estimates import Number
from dde_cli.reporting.statistics.instance_runs import InstanceRuns
from dde_cli.reporting.statistics.significance import Floats

Scale = Literal["linear", "log", "log from zero"]

_MOST_TICKS = 6
_MOST_LONG_TICKS = 4  # side by side
_LOG_FROM_RATIO = 100
_LONGEST_PLAIN_COST = 10**5
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class ValueAxis:
    """How an instance's values are shown: as they are, or as a distance from some value."""

    label: str
    origin: Number = 0
    unit: float = 1.0
    worst: float = math.inf  # as shown

    def __call__(self, values: Iterable[Number]) -> Floats:
        return np.array([self._distance(value) / self.unit for value in values]) + 0.0

    def _distance(self, value: Number) -> Number:
        """Exact between integers, and without the rounding noise that a log scale would show."""
        is_noise = isinstance(value, float) and math.isclose(value, self.origin, rel_tol=1e-12)
        return 0 if is_noise else value - self.origin


def value_axis(instance_runs: InstanceRuns) -> ValueAxis:
    instance = instance_runs.instance
    sign = -1 if instance.maximize else 1
    if instance.best_known:
        unit = sign * abs(instance.best_known) / 100
        return ValueAxis("Gap to best known (%)", instance.best_known, unit)
    best = instance_runs.best_found or 0
    if instance.best_known is None and abs(best) >= _LONGEST_PLAIN_COST:
        return ValueAxis("Gap to best found (%)", best, sign * abs(best) / 100)
    return ValueAxis("Value" if instance.maximize else "Cost", worst=sign * math.inf)


def shared_scale(panels: Iterable[Floats]) -> Scale:
    """Logarithmic if half of the panels span decades, with a linear stretch down to any zeros."""
    finite = [values for each in panels if (values := each[np.isfinite(each)]).size]
    wide = sum(values.max() >= _LOG_FROM_RATIO * _least_positive(values) for values in finite)
    low = min((values.min() for values in finite), default=-1)
    if low < 0 or 2 * wide < len(finite):
        return "linear"
    return "log" if low > 0 else "log from zero"


def _least_positive(values: Floats) -> float:
    positive = values[values > 0]
    return max(float(positive.min()), 1e-300) if positive.size else 1.0


def scale_y(axes: Axes, values: Floats, label: str, scale: Scale = "linear") -> None:
    axes.set_ylabel(label)
    axes.grid(axis="y")
    values = values[np.isfinite(values)]
    if values.size == 0:
        values = np.ones(1)
    low, high = float(values.min()), float(values.max())
    if scale == "linear":
        margin = 0.05 * (high - low) or 0.05 * abs(high) or 1.0
        axes.set_ylim(low - margin, high + margin)
        whole = bool((values == values.round()).all())
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=whole))
        axes.yaxis.set_major_formatter(lambda tick, _: _tick_label(tick, _LONGEST_PLAIN_COST))
    elif scale == "log":
        scale_log(axes, "y", low, high)
    else:
        _scale_y_from_zero(axes, _least_positive(values), high or 1.0)


def _scale_y_from_zero(axes: Axes, smallest: float, high: float) -> None:
    first, last = math.floor(math.log10(smallest)), math.floor(math.log10(high))
    step = math.ceil((last - first + 1) / (_MOST_TICKS - 1))
    axes.set_yscale("symlog", linthresh=10.0**first, linscale=0.6 * step)
    axes.set_ylim(-0.25 * 10.0**first, high * 1.4**step)
    _set_ticks(axes, "y", [0, *(10.0**power for power in range(first, last + 1, step))])


def scale_log(axes: Axes, name: Literal["x", "y"], low: float, high: float) -> None:
    high = max(high, 5 * low)  # room for two ticks
    margin = 1.03 * (high / low) ** 0.03
    low, high = low / margin, high * margin
    axes.set(**{f"{name}scale": "log", f"{name}lim": (low, high)})
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    most = _MOST_LONG_TICKS if name == "x" and low < 0.01 else _MOST_TICKS
    for multiples in ((1, 2, 5), (1, 3), (1,)):
        ticks = [m * 10.0**p for p in powers for m in multiples if low <= m * 10.0**p <= high]
        if len(ticks) < most:
            break
    _set_ticks(axes, name, ticks[:: math.ceil(len(ticks) / most)])


def _set_ticks(axes: Axes, name: Literal["x", "y"], ticks: list[float]) -> None:
    axis = axes.xaxis if name == "x" else axes.yaxis
    axis.set_major_locator(FixedLocator(ticks))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(lambda tick, _: _tick_label(tick, plain_below=1000))


def _tick_label(value: float, plain_below: int) -> str:
    size = abs(float(f"{value:.6g}"))
    if size == 0 or 0.001 <= size < plain_below:
        text = f"{value + 0.0:.6g}"
    elif 1000 <= size < 10**9:
        text = f"{value / 1e3:g}k" if size < 10**6 else f"{value / 1e6:g}M"
    else:
        mantissa, exponent = f"{value:.3e}".split("e")
        power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
        text = power if float(mantissa) == 1 else f"{float(mantissa):g}·{power}"
    return text.replace("-", "−")
