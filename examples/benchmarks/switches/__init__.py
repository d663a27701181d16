"""The passes and special cases of the layout: how to switch each off, and what it is there for.

To add one, add a row to solver_passes.py or map_passes.py. passes.py judges it on its kinds of
graph in turn, and tests/solvers/test_passes.py tries it on the first, which should be small.
"""

from .graphs import GRAPHS
from .judge import Trials
from .map_passes import MAP_PASSES
from .solver_passes import SOLVER_PASSES
from .switch import Switch

SWITCHES = SOLVER_PASSES | MAP_PASSES

__all__ = ["GRAPHS", "SWITCHES", "Switch", "Trials"]
