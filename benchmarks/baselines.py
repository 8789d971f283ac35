"""Draws docs/figures/baselines.svg from the two baseline specs, and prints its verdicts."""

from collections import Counter
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.printing import heading, row
from dde_cli import Report, report
from dde_cli.reporting.figures import house_style, looks_for, render
from dde_cli.reporting.figures.style import GREY

OUTPUT = Path("docs/figures/baselines.svg")
PAPERS = ["RPI", "Def2", "PM", "Def3"]
BASELINES = ["random search", "hill climbing", "annealing", "iterated local search", "genetic"]
LOOKS = looks_for([*PAPERS, *BASELINES])
NO_HIT = 10**10
SIGNIFICANCE = 0.05


def draw(axes: Axes, title: str, study: Report) -> None:
    summary = study.tables["summary"]
    instances, labels = (summary[column].unique().tolist() for column in ("instance", "variant"))
    for place, label in enumerate(labels):
        calls = summary[summary.variant == label].ert_cost_calls.fillna(NO_HIT)
        shift = 0.8 * ((place + 0.5) / len(labels) - 0.5)
        points = LOOKS[label].line([i + shift for i in range(len(instances))], calls)
        points.set(linestyle="none", markerfacecolor="white" if label in BASELINES else None)
        axes.add_artist(points)
    for i in range(0, len(instances), 2):
        axes.axvspan(i - 0.5, i + 0.5, color="#f3f3f3", linewidth=0, zorder=0)
    axes.axhline(NO_HIT / 2.5, color=GREY, linewidth=0.5)
    axes.set(yscale="log", ylim=(50, 2.5 * NO_HIT), xlim=(-0.5, len(instances) - 0.5))
    axes.set_yticks([1e2, 1e4, 1e6, 1e8, NO_HIT], ["100", "10k", "1M", "100M", "no hit"])
    axes.set_xticks(range(len(instances)), [name.removeprefix("queens-") for name in instances])
    axes.minorticks_off()
    axes.grid(axis="y")
    axes.set_title(title, loc="left")


def verdicts(study: Report, baseline: str) -> list[int]:
    """How often one of the paper's variants is significantly better, neither, and worse."""
    # `a12` and `p_holm` order runs by their value, and then by the cost calls that found it.
    pairs = study.tables["pairwise"]
    pairs = pairs[pairs["first"].isin(PAPERS) & (pairs["second"] == baseline)]
    signs = Counter(
        0 if not p < SIGNIFICANCE else 1 if a12 > 0.5 else -1
        for a12, p in zip(pairs.a12, pairs.p_holm, strict=True)
    )
    return [signs[1], signs[0], signs[-1]]


def main() -> None:
    studies = {
        "Table 1: asymmetric tours": report("results/baselines-table1"),
        "Table 2: queens": report("results/baselines-table2"),
    }
    with house_style():
        figure = Figure(figsize=(7.5, 4), layout="constrained")
        grid = figure.subplots(1, 2, sharey=True, width_ratios=[5, 7])
        for axes, (title, study) in zip(grid, studies.items(), strict=True):
            draw(axes, title, study)
        grid[0].set_ylabel("Expected cost calls to the optimum")
        lines = [look.line() for look in LOOKS.values()]
        for label, line in zip(LOOKS, lines, strict=True):
            line.set(linestyle="none", markerfacecolor="white" if label in BASELINES else None)
        figure.legend(lines, list(LOOKS), loc="outside lower center", ncols=5)
        OUTPUT.write_bytes(render(figure)["svg"])
    heading("The paper's variants: better / no difference shown / worse", "Against", *studies)
    for baseline in BASELINES:
        row(baseline, *(" / ".join(map(str, verdicts(s, baseline))) for s in studies.values()))
    print(f"\nThe figure is {OUTPUT}")


if __name__ == "__main__":
    main()
