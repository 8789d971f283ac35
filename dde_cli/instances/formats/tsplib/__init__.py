"""TSPLIB files. tsplib95 parses them but validates nothing, so we tidy before and check after."""

from dde_cli.instances.formats.tsplib.entries import fit
from dde_cli.instances.formats.tsplib.reader import read

__all__ = ["fit", "read"]
