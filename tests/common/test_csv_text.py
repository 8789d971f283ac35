import csv

import pytest

from dde_cli.common.csv_text import csv_text


def read_back(cell):
    [[_, text]] = csv.reader(csv_text([["first", cell]]).splitlines())
    return text


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1"])
def test_text_that_would_be_a_formula_is_marked_as_text(text):
    assert read_back(text) == f"'{text}"


@pytest.mark.parametrize("cell", [-3, -0.1, 2**64 - 1, "-1.5 2e-07", 'a,"b"', "São Paulo"])
def test_numbers_and_other_text_stay_as_they_are(cell):
    assert read_back(cell) == str(cell)
