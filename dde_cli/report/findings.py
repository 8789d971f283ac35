"""What the statistics say, in plain sentences."""

import math
from collections.abc import Iterator

from dde_cli.plurals import counted
from dde_cli.report.analysis import Analysis
from dde_cli.report.cell import CellRuns
from dde_cli.report.contest import Contest, Ranking
from dde_cli.report.published import agreement
from dde_cli.report.significance import SIGNIFICANCE
from dde_cli.report.wording import effort, listed, number, p_statement, percent
from dde_cli.scores import gap_percent, reaches

_FEW_INSTANCES = 5


def overall_findings(analysis: Analysis) -> list[str]:
    if not analysis.contests:
        return ["No run has finished yet."]
    findings = [_on_hits(analysis), *_on_records(analysis)]
    if analysis.ranking:
        findings.append(_on_ranks(analysis.ranking, analysis))
    if rivalries := [contest for contest in analysis.contests.values() if contest.tests]:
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
    for name, contest in analysis.contests.items():
        known, best = contest.instance.best_known, contest.best_run
        gap = gap_percent(best.best, known, contest.instance.maximize)
        if known is not None and gap != 0 and reaches(best.best, known, contest.instance.maximize):
            yield (
                f"On {name}, run {best.run} of {best.variant} found {number(best.best)}, which "
                f"beats the best-known value of {number(known)}: a record, or that value is wrong."
            )


def _on_ranks(ranking: Ranking, analysis: Analysis) -> str:
    ranks, instances = ranking.mean_ranks, len(ranking.instances)
    best = min(ranks.values())
    first = [label for label, rank in ranks.items() if rank == best]
    scope = f"Across {instances} instances"
    if (instances, len(ranks)) != (len(analysis.contests), len(analysis.variants)):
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


def _on_differences(rivalries: list[Contest], runs: int) -> str:
    decided = [c.instance.name for c in rivalries if any(t.significant for t in c.tests.values())]
    if decided:
        return (
            f"Some variants differ significantly on {len(decided)} of "
            f"{counted(len(rivalries), 'instance')}: {listed(decided)}."
        )
    # With n pairs the smallest p is 2 / 2**n, and Holm multiplies it by the number of tests.
    tests = min(contest.pair_count for contest in rivalries)
    needed = math.floor(math.log2(2 * tests / SIGNIFICANCE)) + 1
    advice = f" None could: that takes at least {needed} runs a cell." if runs < needed else ""
    return f"No two variants differ significantly on any instance.{advice}"


def instance_finding(contest: Contest) -> str:
    leader, *tied = contest.leaders
    record = _record(contest.cells[leader])
    if len(contest.cells) == 1:
        return f"{leader} {record}."
    if tied:
        lead = f"{listed(contest.leaders)} tie: {leader} {record}."
    else:
        lead = f"{leader} does best on average: it {record}."

    closest_first = sorted(contest.cells, key=lambda label: contest.cells[label].mean_standing)
    tests = {v: contest.test(leader, v) for v in closest_first if v not in contest.leaders}
    beaten = [label for label, test in tests.items() if test.significant and test.a12 >= 0.5]
    ahead = list(filter(contest.is_ahead_of_best, tests))
    level = [label for label, test in tests.items() if not test.significant]
    sentences = [lead]
    surest = max(contest.cells.values(), key=lambda cell: cell.hit_rate or 0)
    if (surest.hit_rate or 0) > (contest.cells[leader].hit_rate or 0):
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
