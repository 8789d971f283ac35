"""A distance matrix: from the place of each row to the place of each column."""

from dde_cli.instances.formats.spreadsheet.matrix.reader import matrix_evidence, read_matrix

__all__ = ["matrix_evidence", "read_matrix"]
