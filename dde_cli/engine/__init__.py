"""The Differential Evolution loop, for any problem and any operators."""

from dde_cli.engine.search import Run, Search
from dde_cli.engine.stop import Stop
from dde_cli.engine.variant import Misfit, Variant
from dde_cli.engine.watching import watch

__all__ = ["Misfit", "Run", "Search", "Stop", "Variant", "watch"]
