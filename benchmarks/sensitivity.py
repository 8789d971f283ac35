"""Draws docs/figures/sensitivity.svg from the two sensitivity sweeps, and prints its numbers."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame, read_csv

from benchmarks.printing import heading, row
from dde_cli.common.files import bundled
from dde_cli.reporting.figures import house_style, looks_for, render
from dde_cli.reporting.figures.style import GREY
from dde_cli.store import open_results

OUTPUT = Path("docs/figures/sensitivity.svg")
LABELS = {
    "relative-position": "RPI",
    "permutation-matrix": "PM",
    "moves-first": "Def2",
    "moves-random": "Def3",
}
LOOKS = looks_for(list(LABELS.values()))
RESAMPLES = 2000


class Reading(NamedTuple):
    name: str
    ratios: dict[str, tuple[float, float, float]]
    """By variant: its generations over RPI's, and the ends of a 95% interval."""
    hit_rates: dict[str, float]


def load(table: str, measure: str) -> DataFrame:
    results = open_results(Path(f"results/sensitivity-{table}"))
    cells = DataFrame(
        {"instance": cell.instance, "variant": cell.variant, **describe(cell.parameters)}
        for cell in results.manifest.cells
    ).drop_duplicates(["instance", "reading", "label"])
    return cells.merge(results.frame()).assign(effort=lambda runs: runs[measure])


def describe(parameters: dict[str, object]) -> dict[str, str]:
    crossover = f"{parameters['crossover']} {parameters.get('cr')}"
    other = parameters["local_search"]
    if other == "none":
        other = f"μ = {parameters['population']}"
    reading = f"{other}, {crossover if 'cr' in parameters else 'no crossover'}"
    return {"reading": reading, "label": LABELS[parameters["mutation"]]}


def measured(name: str, runs: DataFrame) -> Reading:
    """The geometric mean, over instances, of the ratio of mean generations. Seeds are resampled."""
    efforts = {
        label: cell.pivot(index="run", columns="instance", values="effort").to_numpy(float)
        for label, cell in runs.groupby("label", sort=False)
    }
    seeds = len(efforts["RPI"])
    picks = np.vstack(
        [range(seeds), np.random.default_rng(1).integers(0, seeds, (RESAMPLES, seeds))]
    )
    logs = {label: np.log(e[picks].mean(axis=1)).mean(axis=1) for label, e in efforts.items()}
    ratios = {label: np.exp(log - logs["RPI"]) for label, log in logs.items() if label != "RPI"}
    return Reading(
        name,
        {label: (r[0], *np.quantile(r[1:], [0.025, 0.975])) for label, r in ratios.items()},
        runs.groupby("label", sort=False).hit.mean().to_dict(),
    )


def published(table: str, instances: list[str]) -> Reading:
    rows = read_csv(bundled("configs") / f"published-{table}.csv")
    means = rows.pivot(index="instance", columns="variant", values="generation_mean").loc[instances]
    ratios = np.exp(np.log(means.div(means.RPI, axis=0)).mean())
    others = [label for label in LOOKS if label in ratios and label != "RPI"]
    return Reading("the paper", {label: (ratios[label],) * 3 for label in others}, {})


def readings(table: str, measure: str) -> list[Reading]:
    runs = load(table, measure)
    ours = [measured(name, group) for name, group in runs.groupby("reading", sort=False)]
    return [published(table, runs.instance.unique().tolist()), *ours]


def hit_rates(reading: Reading) -> str:
    return " / ".join(f"{100 * rate:.0f}" for rate in reading.hit_rates.values())


def draw(axes: Axes, title: str, rows: list[Reading]) -> None:
    axes.axvline(1, color=LOOKS["RPI"].colour, linewidth=0.9)
    for y, reading in enumerate(rows):
        offsets = 0.24 * (np.arange(len(reading.ratios)) - (len(reading.ratios) - 1) / 2)
        for offset, (label, (ratio, low, high)) in zip(
            offsets, reading.ratios.items(), strict=True
        ):
            look = LOOKS[label]
            axes.plot([low, high], [y + offset] * 2, color=look.colour, linewidth=1)
            axes.plot(ratio, y + offset, color=look.colour, marker=look.marker)
        axes.text(1.02, y, hit_rates(reading), transform=axes.get_yaxis_transform(), va="center")
        if y % 2 == 0:
            axes.axhspan(y - 0.5, y + 0.5, color="#f3f3f3", linewidth=0, zorder=0)
    heading_text = f"% of runs at the optimum\n{' / '.join(rows[1].hit_rates)}"
    axes.text(1.02, 0, heading_text, transform=axes.get_yaxis_transform(), va="bottom", color=GREY)
    axes.set_title(title, loc="left")
    axes.set_yticks(range(len(rows)), [reading.name for reading in rows])
    axes.set(xscale="log", ylim=(len(rows) - 0.5, -0.5))
    axes.set_xticks([1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4], ["1/16", "1/8", "1/4", "1/2", 1, 2, 4])
    axes.minorticks_off()


def main() -> None:
    panels = {
        "Table 1: ftv33, ftv35 and ftv38": readings("table1", "best_generation"),
        "Table 2: 10, 14 and 18 queens": readings("table2", "generations"),
    }
    with house_style():
        figure = Figure(figsize=(7.5, 9.4), layout="constrained")
        heights = [0.8 * len(rows) + 2 * i for i, rows in enumerate(panels.values())]
        grid = figure.subplots(2, sharex=True, height_ratios=heights)
        for axes, (title, rows) in zip(grid, panels.items(), strict=True):
            draw(axes, title, rows)
        grid[1].set_xlabel("Mean generations over RPI's, with 95% interval (left is quicker)")
        labels = list(LOOKS)[1:]
        lines = [LOOKS[label].line() for label in labels]
        figure.legend(lines, labels, loc="outside lower center", ncols=len(labels))
        OUTPUT.write_bytes(render(figure)["svg"])
    for title, rows in panels.items():
        heading(title, "Reading", "Generations over RPI's", "% at the optimum")
        for reading in rows:
            ratios = (f"{k} {r:.2f} ({a:.2f}–{b:.2f})" for k, (r, a, b) in reading.ratios.items())
            row(reading.name, ", ".join(ratios), hit_rates(reading))
    print(f"\nThe figure is {OUTPUT}")


if __name__ == "__main__":
    main()
