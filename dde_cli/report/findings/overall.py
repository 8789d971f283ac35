"""What the statistics say, in plain sentences."""

import math
from collections.abc import Iterator

from dde_cli.common.plurals import counted
from dde_cli.common.scores import gap_percent, reaches
from dde_cli.report.statistics.agreement import agreement
from dde_cli.report.statistics.analysis import Analysis
from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.instance_runs import InstanceRuns, Ranking
from dde_cli.report.statistics.significance import SIGNIFICANCE
from dde_cli.report.wording import effort, listed, number, p_statement, percent

_FEW_INSTANCES = 5


def overall_findings(analysis: Analysis) -> list[str]:
    if not analysis.by_instance:
        return ["No run has finished yet."]
    findings = [_on_hits(analysis), *_on_records(analysis)]
    if analysis.ranking:
        findings.append(_on_ranks(analysis.ranking, analysis))
    if rivalries := [
        instance_runs for instance_runs in analysis.by_instance.values() if instance_runs.tests
    ]:
        findings.append(_on_differences(rivalries, analysis.results.manifest.runs))
    if analysis.comparisons:
        findings.append(" ".join(agreement(analysis.comparisons)))
    return findings


def _on_hits(analysis: Analysis) -> str:
    cells = [cell for cell in analysis.cells if cell.runs and cell.hits is not None]
    if not cells:
        return (
            "There is no target or best-known value, so runs are judged by the values they found."
        )
    runs, misses = sum(len(cell.runs) for cell in cells), sum(cell.misses or 0 for cell in cells)
    which = "" if runs == len(analysis.results.runs) else " with a target"
    if misses == 0:
        return f"Every run{which} reached {'it' if which else 'its target'} ({runs:,} in all)."
    where = listed(list(dict.fromkeys(cell.instance.name for cell in cells if cell.misses)))
    return (
        f"{runs - misses:,} of {counted(runs, 'run')}{which} reached the target "
        f"({percent(1 - misses / runs)}). Runs missed it on {where}."
    )


def _on_records(analysis: Analysis) -> Iterator[str]:
    for name, instance_runs in analysis.by_instance.items():
        known, best = instance_runs.instance.best_known, instance_runs.best_run
        gap = gap_percent(best.best, known, instance_runs.instance.maximize)
        if (
            known is not None
            and gap != 0
            and reaches(best.best, known, instance_runs.instance.maximize)
        ):
            yield (
                f"On {name}, run {best.run} of {best.variant} found {number(best.best)}, which "
                f"beats the best-known value of {number(known)}: a record, or that value is wrong."
            )


def _on_ranks(ranking: Ranking, analysis: Analysis) -> str:
    ranks, instances = ranking.mean_ranks, len(ranking.instances)
    best = min(ranks.values())
    first = [label for label, rank in ranks.items() if rank == best]
    scope = f"Across {instances} instances"
    if (instances, len(ranks)) != (len(analysis.by_instance), len(analysis.variants)):
        scope = f"Across the {instances} instances that {listed(list(ranks))} all ran on"
    if len(first) == len(ranks):
        return f"{scope}, the variants have the same mean rank."
    lead = f"{scope}, {listed(first)} {'ranks' if len(first) == 1 else 'rank'} best"
    if ranking.p < SIGNIFICANCE:
        verdict = "and the variants' ranks differ by more than chance"
    else:
        verdict = "but the order could be chance"
    caution = " So few instances say little." if instances < _FEW_INSTANCES else ""
    return (
        f"{lead} (mean rank {best:.2f} of {len(ranks)}), {verdict} "
        f"({ranking.test_name}, {p_statement(ranking.p)}).{caution}"
    )


def _on_differences(rivalries: list[InstanceRuns], runs: int) -> str:
    decided = [c.instance.name for c in rivalries if any(t.significant for t in c.tests.values())]
    if decided:
        return (
            f"Some variants differ significantly on {len(decided)} of "
            f"{counted(len(rivalries), 'instance')}: {listed(decided)}."
        )
    # With n pairs the smallest p is 2 / 2**n, and Holm multiplies it by the number of tests.
    tests = min(instance_runs.pair_count for instance_runs in rivalries)
    needed = math.floor(math.log2(2 * tests / SIGNIFICANCE)) + 1
    advice = f" None could: that takes at least {needed} runs a cell." if runs < needed else ""
    return f"No two variants differ significantly on any instance.{advice}"


def instance_finding(instance_runs: InstanceRuns) -> str:
    leader, *tied = instance_runs.leaders
    record = _record(instance_runs.cells[leader])
    if len(instance_runs.cells) == 1:
        return f"{leader} {record}."
    if tied:
        lead = f"{listed(instance_runs.leaders)} tie: {leader} {record}."
    else:
        lead = f"{leader} does best on average: it {record}."

    closest_first = sorted(
        instance_runs.cells, key=lambda label: instance_runs.cells[label].mean_standing
    )
    tests = {
        v: instance_runs.test(leader, v) for v in closest_first if v not in instance_runs.leaders
    }
    beaten = [label for label, test in tests.items() if test.significant and test.a12 >= 0.5]
    ahead = list(filter(instance_runs.is_ahead_of_best, tests))
    level = [label for label, test in tests.items() if not test.significant]
    sentences = [lead]
    surest = max(instance_runs.cells.values(), key=lambda cell: cell.hit_rate or 0)
    if (surest.hit_rate or 0) > (instance_runs.cells[leader].hit_rate or 0):
        sentences.append(f"{surest.variant} hit more often: {surest.hits} of {len(surest.runs)}.")
    if beaten:
        sentences.append(f"{leader} is significantly better than {listed(beaten)}.")
    if ahead:
        sentences.append(f"Run for run, though, {leader} is significantly behind {listed(ahead)}.")
    if level:
        sentences.append(f"The lead of {leader} over {listed(level)} could be chance.")
    return " ".join(sentences)


def _record(cell: CellRuns) -> str:
    value = f"a median value of {number(cell.found.median)}"
    if cell.hits is None:
        return f"found {value} after a median of {effort(cell.best_evaluation.median)} evaluations"
    if cell.hits == 0:
        return f"found {value}, and never the target of {number(cell.instance.goal)}"
    return (
        f"reached the target in {cell.hits:,} of {counted(len(cell.runs), 'run')}, "
        f"with an expected {effort(cell.ert_evaluations)} evaluations for a hit"
    )
