import pytest

from dde_cli.common.scores import gap_percent, reaches


def test_whole_numbers_must_reach_the_target_exactly():
    assert reaches(2**60, 2**60, maximize=False)
    assert not reaches(2**60 + 1, 2**60, maximize=False)


def test_reals_may_miss_by_a_rounding_error():
    assert reaches(0.1 + 0.2, 0.3, maximize=False)
    assert reaches(1e-9, 0, maximize=False)
    assert not reaches(0.31, 0.3, maximize=False)
    assert not reaches(2e-10, 1e-10, maximize=False)


@pytest.mark.parametrize(
    ("value", "best_known", "maximize", "gap"),
    [
        (110, 100, False, 10),
        (90, 100, True, 10),
        (-90, -100, False, 10),
        (99, 100, False, -1),
        (0, 0, False, 0),
        (1, 0, False, None),
        (1, None, False, None),
    ],
)
def test_the_gap_is_positive_when_worse(value, best_known, maximize, gap):
    assert gap_percent(value, best_known, maximize) == gap
