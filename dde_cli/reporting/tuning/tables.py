"""The candidates and the parameters of a tuning, as rows. No value found in training is shown."""

from statistics import fmean

from dde_cli.reporting.tables.model import Column, Entry, Table
from dde_cli.reporting.tuning.importance import Importance
from dde_cli.reporting.wording import BLANK, p_value
from dde_cli.store.tuning import CandidateRecord, TuningRecord, Value

_COLUMNS = ("candidate", "round", "outcome", "untuned", "runs", "infeasible_runs")
_LAST_COLUMNS = ("training_rating", "final_runs", "failure")


def outcome_of(record: TuningRecord, candidate: CandidateRecord) -> str:
    if candidate.number == record.winner:
        return "winner"
    if candidate.failure is not None:
        return "failed"
    return "dropped" if candidate.final_ranks is None else "finalist"


def name_of(candidate: CandidateRecord) -> str:
    return f"{candidate.number} (untuned)" if candidate.untuned else str(candidate.number)


def finalists(record: TuningRecord) -> list[CandidateRecord]:
    """The winner first, and then by how long and how well they ran."""

    def standing(candidate: CandidateRecord) -> tuple[bool, int, float]:
        ranks = candidate.final_ranks or []
        return candidate.number != record.winner, -len(ranks), fmean(ranks or [0])

    return sorted(
        (each for each in record.candidates if each.final_ranks is not None), key=standing
    )


def candidate_rows(record: TuningRecord) -> list[list[object]]:
    """Those of candidates.csv, with its header."""
    taken = (*_COLUMNS, *_LAST_COLUMNS)
    names = [f"{p.name} (parameter)" if p.name in taken else p.name for p in record.parameters]
    rows: list[list[object]] = [[*_COLUMNS, *names, *_LAST_COLUMNS]]
    for each in record.candidates:
        who = (each.number, each.round, outcome_of(record, each), each.untuned)
        how = (round(each.rating, 4), len(each.final_ranks or ()), each.failure)
        rows.append([*who, each.runs, each.infeasible, *each.values.values(), *how])
    return rows


def final_table(record: TuningRecord) -> Table:
    entrants = finalists(record)
    rows = [
        ["Runs in the final", *(str(len(each.final_ranks or ())) for each in entrants)],
        ["Ahead of the winner in", *(_wins(each, entrants[0]) for each in entrants)],
        *([p.name, *(_text(each.values[p.name]) for each in entrants)] for p in record.parameters),
    ]
    columns = [Column("Candidate", numeric=False), *(Column(name_of(each)) for each in entrants)]
    entries = [[Entry(text, best=place == 1) for place, text in enumerate(row)] for row in rows]
    note = (
        f"The winner is in bold. A tie counts as half, and {BLANK} marks a parameter without "
        "effect. A finalist that was ahead about half of the time may be just as good."
    )
    return Table("The final", columns, entries, [note])


def importance_table(record: TuningRecord, found: list[Importance]) -> Table:
    winner = record.candidates[record.winner - 1]
    columns = [Column("Parameter", numeric=False), *map(Column, ("Explains", "p", "Winner"))]
    rows = [
        [
            Entry(each.parameter.name, best=each.is_clear),
            Entry(f"{each.share:.0%}"),
            Entry(p_value(each.p)),
            Entry(_text(winner.values[each.parameter.name])),
        ]
        for each in found
    ]
    note = (
        "The share of the variance in the candidates' ratings that an additive model loses "
        "without the parameter. The p-values are from F tests with Holm's correction. They are a "
        "guide only: the candidates are no random sample, and the model sees no interactions."
    )
    return Table("Which parameters mattered", columns, rows, [note])


def _wins(candidate: CandidateRecord, winner: CandidateRecord) -> str:
    pairs = list(zip(candidate.final_ranks or (), winner.final_ranks or (), strict=False))
    wins = sum((ours < theirs) + (ours == theirs) / 2 for ours, theirs in pairs)
    return "" if candidate is winner else f"{wins:g} of {len(pairs)}"


def _text(value: Value | None) -> str:
    return BLANK if value is None else str(value)
