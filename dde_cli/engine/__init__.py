"""What every algorithm shares: a run's slices, its stops, the best so far and the trace."""

from dde_cli.engine.run import Run
from dde_cli.engine.search import Search
from dde_cli.engine.stop import Stop

__all__ = ["Run", "Search", "Stop"]
