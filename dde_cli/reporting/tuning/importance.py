"""Which parameters mattered: what each explains of the ratings, beyond what the others do.

Late candidates share good values of every parameter, so one taken alone would be given credit for
the others. An additive model of all of them is therefore fitted with and without each.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from dde_cli.reporting.statistics.significance import SIGNIFICANCE, Floats, holm
from dde_cli.store.tuning import CandidateRecord, ParameterRecord, TuningRecord

_DEGREE = 2
_LEAST_FREEDOM = 5


class Importance(NamedTuple):
    parameter: ParameterRecord
    share: float
    """Of the variance of the ratings, less what so many terms would explain by chance."""
    p: float

    @property
    def is_clear(self) -> bool:
        return self.p < SIGNIFICANCE


def searched(record: TuningRecord) -> list[CandidateRecord]:
    """The untuned variant may lie outside the space."""
    return [candidate for candidate in record.candidates if not candidate.untuned]


def importances(record: TuningRecord) -> list[Importance]:
    """The greatest first; or none, if the candidates are too few or all alike."""
    candidates = searched(record)
    ratings = np.array([candidate.rating for candidate in candidates])
    if len(candidates) <= _LEAST_FREEDOM or np.ptp(ratings) == 0:
        return []
    ratings -= ratings.mean()
    terms = [_terms(parameter, candidates) for parameter in record.parameters]
    residual, rank = _fit(terms, ratings)
    if (freedom := len(candidates) - 1 - rank) < _LEAST_FREEDOM:
        return []
    total = float(ratings @ ratings)
    noise = max(residual, 1e-12 * total) / freedom
    shares, p_values = [], []
    for index in range(len(terms)):
        without, lower_rank = _fit(terms[:index] + terms[index + 1 :], ratings)
        gain, count = max(0.0, without - residual), rank - lower_rank
        shares.append(max(0.0, gain - count * noise) / total)
        p_values.append(float(fdtrc(count, freedom, gain / count / noise)) if count else 1.0)
    found = map(Importance, record.parameters, shares, holm(p_values))
    return sorted(found, key=lambda importance: -importance.share)


def _terms(parameter: ParameterRecord, candidates: list[CandidateRecord]) -> Floats:
    """Centred where the parameter has an effect and 0 elsewhere, so that its having none is
    put down to the parameter that causes it."""
    values = [candidate.values[parameter.name] for candidate in candidates]
    active = [value for value in values if value is not None]
    if not active:
        return np.zeros((len(values), 0))
    if parameter.range is None:
        levels = list(dict.fromkeys(active))
        columns = np.array([[value == level for level in levels] for value in active], float)
    else:
        places = np.array([*parameter.range, *active], float)
        least, most, *rest = np.log(places) if parameter.log else places
        columns = np.vander((np.array(rest) - least) / (most - least), _DEGREE + 1)[:, :-1]
    terms = np.zeros((len(values), columns.shape[1]))
    terms[[value is not None for value in values]] = columns - columns.mean(axis=0)
    return terms


def _fit(terms: list[Floats], ratings: Floats) -> tuple[float, int]:
    """The residual sum of squares, and how many independent terms there are."""
    design = np.hstack([np.ones((len(ratings), 1)), *terms])
    coefficients, _, rank, _ = np.linalg.lstsq(design, ratings, rcond=1e-9)
    return float(((ratings - design @ coefficients) ** 2).sum()), int(rank) - 1
