"""How many pairs the study of models evaluates. Planning uses it, so it loads no library."""

from dataclasses import dataclass
from math import inf

_USUAL_SIZE = 100
_COST_RATIO = 20  # of a change under birth-death to a local one, on that many nodes
_FEWEST = 50  # an r from fewer pairs says too little


@dataclass(frozen=True)
class Effort:
    """`pairs` limits the pairs of one move under birth-death, on up to 100 nodes. 0 is no limit.

    Under birth-death a change alters all conductances at its two nodes, and costs up to N³. Under
    the other rules it is `local`: it alters one conductance, and costs N².
    """

    pairs: int
    seed: int

    def evaluated(self, count: int, nodes: int, local: bool) -> int:
        """How many of `count` pairs, for one rule and move."""
        growth = max(1, nodes / _USUAL_SIZE)
        most = self.pairs * (_COST_RATIO / growth**2 if local else 1 / growth**3)
        return int(min(count, max(most, min(self.pairs, _FEWEST)) or inf))
