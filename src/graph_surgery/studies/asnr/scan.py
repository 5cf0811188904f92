"""The rows of results/asnr.csv: every single change of each network, against its predictions.

Each file gives its largest component, without self-loops, once with its weights ignored and once
with them used. A removal takes an edge's whole weight. An addition or an enhancement adds the
network's median weight, which is the paper's 1 where there are no weights. The slope predicts a
change by ε × slope. docs/asnr.md describes the columns.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.core.graphs import as_network
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.reading.reader import read_network
from graph_surgery.replication.paper import SEQUENTIAL_STEPS
from graph_surgery.replication.statistics import correlation
from graph_surgery.replication.tied_removals import degree_sum_paths
from graph_surgery.studies.asnr.archive import checksums
from graph_surgery.studies.asnr.table import COLUMNS, COUNTS, SIZES, WEIGHTS
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.choices import PAPERS_MOVES
from graph_surgery.surgery.moves import move_named
from graph_surgery.surgery.network import Network
from graph_surgery.surgery.ordering import best_first, improves, predicted_gains, ranks
from graph_surgery.surgery.plans import Rule

Row = dict[str, Any]
_MOST_PATHS = 100  # of the degree rule's ties; beyond that many, a sample is followed


def scan_files(folder: Path, catalogue: pd.DataFrame) -> pd.DataFrame:
    """Two rows for each network of the catalogue. One that is not scanned says why in `note`."""
    rows = [
        {**entry, "weights": weights, **row}
        for entry in catalogue.to_dict("records")
        for weights, row in zip(
            WEIGHTS,
            _file_rows(folder / f"{entry['network']}.graphml", entry["listed_nodes"]),
            strict=True,
        )
    ]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COUNTS, "Int64"))


def _file_rows(path: Path, listed_nodes: int) -> Iterator[Row]:
    """With weights ignored, and then used."""
    if path.name not in checksums():  # one file, which some copies of the archive lack
        note = f"listed with {listed_nodes:,} nodes; its file may be missing, and is not read"
        yield from [{"note": f"too large: {note}"}] * 2
    elif not path.exists():
        yield from [{"note": "missing: the archive lacks the file"}] * 2
    elif isinstance(graph := _read(path, unweighted=False), str):
        bare = _read(path, unweighted=True)  # in some files, every weight is "nan"
        yield {"note": bare} if isinstance(bare, str) else network_row(bare, None)
        yield {"note": graph}
    else:
        yield (ignored := network_row(graph, None))
        weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
        yield network_row(graph, "weight") if weighted else ignored


def _read(path: Path, unweighted: bool) -> nx.Graph | str:
    """The graph, or the reason why there is none."""
    try:
        return read_network(
            path, unweighted=unweighted, largest_component=True, drop_self_loops=True, quiet=True
        )
    except NetworkError as error:
        reason = str(error).removeprefix(f"{path}: ")
        return f"{'too small' if 'three nodes' in reason else 'unreadable'}: {reason}"


def network_row(graph: nx.Graph, weight: str | None) -> Row:
    """The measured columns for one connected graph. Any warning goes into `note`."""
    row: Row = {"nodes": len(graph), "edges": graph.number_of_edges()}
    if len(graph) not in SIZES:
        size = "small" if len(graph) < SIZES.start else "large"
        return row | {"note": f"too {size}: the largest component has {len(graph):,} nodes"}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            row |= _measured(NetworkAnalysis(as_network(graph, weight)))
        except NetworkError as error:
            return row | {"note": f"unsolved: {error}"}
    return row | {"note": f"warning: {caught[0].message}" if caught else ""}


def _measured(analysis: NetworkAnalysis) -> Row:
    network = analysis.network
    size, epsilon = len(network.labels), float(np.median(network.weights.data))
    row = {
        "density": network.weights.nnz / (size * (size - 1)),
        "spectral_gap": _spectral_gap(network),
        "weighted": bool(np.ptp(network.weights.data)),
        "epsilon": epsilon,
        "threshold": analysis.threshold,
    }
    each = [move_named(move).candidates(network, size=epsilon) for move in PAPERS_MOVES]
    counts = [len(candidates.i) for candidates in each]
    # One scan for all moves, which share its set-up.
    after = np.split(analysis.objectives_after(EdgeChanges.joined(each)), np.cumsum(counts)[:-1])
    for move, candidates, exact in zip(PAPERS_MOVES, each, after, strict=True):
        found = _predicted(analysis, move, candidates, exact) if len(exact) else {}
        row |= {f"{key}_{move}": value for key, value in {"n": len(exact), **found}.items()}
    return row | _five_removals(analysis)


def _spectral_gap(network: Network) -> float:
    """1 − λ2 of the random walk. It is small where the walk mixes slowly."""
    weights = network.weights.toarray()
    root = np.sqrt(weights.sum(axis=1))
    return float(1 - np.linalg.eigvalsh(weights / np.outer(root, root))[-2])


def _predicted(analysis: NetworkAnalysis, move: str, candidates: EdgeChanges, exact: Floats) -> Row:
    """One move. `exact`, `linear` and `estimate` are inverse thresholds after each change."""
    before, gains = np.array(analysis.objective), predicted_gains(analysis, candidates)
    linear, estimate = before + gains, analysis.estimates_after(candidates)
    thresholds, true_ranks = analysis.values_at(exact), ranks(exact)
    sign = np.sign(candidates.epsilon[0])  # Table 1's r is negative for removal where it works

    def r(predicted: Floats) -> float:
        return correlation(analysis.values_at(predicted), thresholds)

    def r_linear(gains: Floats) -> float:
        """To first order, a gain g of the inverse threshold changes the threshold t by −t²g."""
        return correlation(-gains / before**2, thresholds) if before else np.nan

    row = {
        "r": sign * r_linear(gains),
        "r_inverse": sign * correlation(linear, exact),
        "r_estimate": r(estimate),
        "share_helping": improves(before, exact, 1).mean(),
        "share_harming": improves(before, exact, -1).mean(),
        "rank_slope": true_ranks[best_first(gains)[0]],
        "rank_estimate": true_ranks[best_first(estimate)[0]],
    }
    if move == "remove":
        row["r_exact_times"] = r(exact - (estimate - linear))
        row["r_square_term"] = r_linear(gains + _square_term(analysis, candidates))
    return row


def _square_term(analysis: NetworkAnalysis, candidates: EdgeChanges) -> Floats:
    """The gain from ε² in (w + ε)², the weight of a round trip along the changed edge.

    The slope leaves it out, and so takes 2w² from a removed edge that had only w². In the symbols
    of models/estimate.py, the term is ε²(r_j/s_i + r_i/s_j)/C.
    """
    population, (i, j, epsilon) = analysis.population, candidates.single
    problem, strength = population.problem(analysis.model.rule), population.strength
    remeeting = problem.remeeting / problem.walk.mass
    round_trips = remeeting[j] / strength[i] + remeeting[i] / strength[j]
    cost = analysis.selection.cost * strength.sum()
    return (epsilon / population.unit) ** 2 * round_trips / cost


def _five_removals(analysis: NetworkAnalysis) -> Row:
    """Figure 6: the threshold after the slope rule's removals, and the degree rule's mean."""
    network = analysis.network
    removable = network.weights.nnz // 2 - (len(network.labels) - 1)
    if analysis.objective <= 0 or removable < SEQUENTIAL_STEPS:
        return {}
    by_slope = Rule(method="slope").follow(analysis, SEQUENTIAL_STEPS)[-1].value
    tied = degree_sum_paths(analysis, SEQUENTIAL_STEPS, _MOST_PATHS)
    by_degree = [path[-1].value for path in tied.paths]
    if not all(0 < value < np.inf for value in (by_slope, *by_degree)):
        return {}  # such thresholds have no meaningful mean
    return {"after_slope_rule": by_slope, "after_degree_rule": np.mean(by_degree)}
