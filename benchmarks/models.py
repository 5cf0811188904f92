"""The other models' exact scans, and what the shortcuts for the paper's model save."""

import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from unittest.mock import patch

import numpy as np

import graph_surgery as gs
from benchmarks.measuring import Row, agreement, ba, duration, product, side_by_side, timed
from graph_surgery.core.graphs import as_network
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.model import Model
from graph_surgery.models.payoffs import GAMES
from graph_surgery.support.arrays import Floats
from graph_surgery.surgery.analysis import NetworkAnalysis, objectives_after, under_models
from graph_surgery.surgery.moves import move_named
from graph_surgery.surgery.network import Network

_SIZE = 300


def _scan(network: Network, update: str, payoffs: Sequence[str], candidates: EdgeChanges) -> Floats:
    return objectives_after(
        under_models(network, [Model(update, kind) for kind in payoffs]), candidates
    )


def _afresh(network: Network, model: Model, candidates: EdgeChanges) -> Floats:
    analysis = NetworkAnalysis(network, model)
    return np.array([analysis.after(candidates.edits(k)).objective for k in range(len(candidates))])


def other_scans() -> Iterator[Row]:
    """Each non-edge added and each edge removed; under birth-death, every tenth of those."""
    network = as_network(ba(_SIZE), None)
    moves = (move_named(move).candidates(network) for move in ("add", "remove"))
    candidates = EdgeChanges.joined(moves)
    sample = slice(None, None, 2000)

    def checked(update: str, payoff: str, objectives: Floats) -> float:
        return agreement(
            objectives, _afresh(network, Model(update, payoff), candidates.subset(sample)), 1e-8
        )

    for update in ("imitation", "pairwise"):
        scan = partial(_scan, network, update, candidates=candidates)
        one, unit, four = side_by_side(
            partial(scan, GAMES[:1]), product(_SIZE), partial(scan, GAMES), rounds=1
        )
        per_pair = one.seconds / len(candidates.i)
        cost, ratio = per_pair / (unit.seconds / _SIZE), four.seconds / one.seconds
        yield Row(
            f"Exact change of every pair, N = 300, {update}, per pair",
            *(duration(per_pair), f"G = {duration(unit.seconds)}", f"{cost:.0f} G/N", "≤ 100 G/N"),
            cost <= 100,
            checked(update, GAMES[0], one.result[0, sample]),
        )
        yield Row(
            f"The same under {update}, four payoffs against one",
            *(duration(four.seconds), duration(one.seconds), f"{ratio:.2f}×", "≤ 2×"),
            ratio <= 2,
            checked(update, GAMES[-1], four.result[-1, sample]),
        )

    some, few = candidates.subset(slice(None, None, 10)), candidates.subset(sample)
    ours = timed(partial(_scan, network, "birth-death", GAMES[:1], some))
    fresh = timed(partial(_afresh, network, Model("birth-death"), few))
    each, solve = ours.seconds / len(some.i), fresh.seconds / len(few.i)
    yield Row(
        "Exact change, N = 300, birth-death, against a solve from scratch",
        *(duration(each), duration(solve), f"{each / solve:.2f}×", "≤ 0.33×"),
        each <= solve / 3,
        agreement(ours.result[0, ::200], fresh.result, 1e-8),
    )


def _without_shortcuts(work: Callable[[], object]) -> object:
    with patch.object(Model, "is_papers", False):
        return work()


def _peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def papers_shortcuts() -> Iterator[Row]:
    small, large = ba(100), ba(1000)
    for name, work in (
        ("Threshold, N = 1,000", lambda: gs.threshold(large)),
        ("Every edge's slope, N = 1,000", lambda: gs.slopes(large)["slope"]),
        ("Every addition, N = 100", lambda: gs.changes(small, "add")["threshold"]),
    ):
        quick, general = side_by_side(work, partial(_without_shortcuts, work))
        ratio = general.seconds / quick.seconds
        memory = _peak_bytes(partial(_without_shortcuts, work)) / _peak_bytes(work)
        yield Row(
            f"{name}: the paper's shortcut against the general route",
            *(duration(quick.seconds), duration(general.seconds)),
            *(f"{ratio:.2f}× in time, {memory:.2f}× in memory", "> 1×"),
            max(ratio, memory) > 1,
            agreement(quick.result, general.result, 1e-8),
        )
