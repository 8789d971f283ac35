"""Instances that a Python caller hands over as other libraries' objects."""

from dde_cli.instances.in_memory.table import from_table
from dde_cli.instances.in_memory.tsplib95_problem import Tsplib95Problem, from_tsplib95, is_tsplib95

__all__ = ["Tsplib95Problem", "from_table", "from_tsplib95", "is_tsplib95"]
