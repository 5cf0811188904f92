"""How often a shortlist holds the best change, and what one costs on a large graph.

`python -m benchmarks.shortlists` prints the tables of docs/shortlists.md, and with `--size` and
`--seeds` the one for larger graphs.
"""

import argparse
import time
import warnings
from collections.abc import Callable, Iterator
from itertools import pairwise, product
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from threadpoolctl import threadpool_limits

import graph_surgery as gs
from benchmarks import measuring
from benchmarks.measuring import Row, duration
from graph_surgery.core.scenario import Scenario
from graph_surgery.models.edits import Edit, edited
from graph_surgery.models.options import ModelOptions
from graph_surgery.models.pair_features import GUESSES, PairFeatures
from graph_surgery.surgery.analysis import objectives_after
from graph_surgery.surgery.choices import PAPERS_MOVES
from graph_surgery.surgery.moves import move_named
from graph_surgery.surgery.ordering import GOALS, ranks
from graph_surgery.surgery.shortlist.search import Search


def _ring_of_cliques(size: int, seed: int) -> nx.Graph:
    """Odd seeds give equal cliques, and so many ties. Even seeds give cliques of 4 to 8 nodes."""
    if seed % 2:
        members = 5 + seed // 2 % 4
        return nx.connected_caveman_graph(size // members, members)
    starts = np.cumsum([0, *np.random.default_rng(seed).integers(4, 9, size // 6)]).tolist()
    graph = nx.cycle_graph(starts[-1])
    for start, stop in pairwise(starts):
        graph.add_edges_from(nx.complete_graph(range(start, stop)).edges)
    return graph


def _weighted(size: int, seed: int) -> nx.Graph:
    """Each of the other families in turn, with log-normal weights."""
    graph, random = list(FAMILIES.values())[seed % 8](size, seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {edge: random.lognormal() for edge in graph.edges}, "weight")
    return graph


FAMILIES: dict[str, Callable[[int, int], nx.Graph]] = {
    "Erdős–Rényi": lambda n, seed: nx.gnm_random_graph(n, 3 * n, seed),
    "Barabási–Albert": lambda n, seed: nx.barabasi_albert_graph(n, 3, seed),
    "Clustered": lambda n, seed: nx.powerlaw_cluster_graph(n, 3, 0.7, seed),
    "Geometric": lambda n, seed: nx.random_geometric_graph(n, np.sqrt(3 / n), seed=seed),
    "Four blocks": lambda n, seed: nx.planted_partition_graph(4, n // 4, 24 / n, 0.6 / n, seed),
    "Small world": lambda n, seed: nx.connected_watts_strogatz_graph(n, 4, 0.05, seed=seed),
    "Tree": lambda n, seed: nx.random_labeled_tree(n, seed=seed),
    "Ring of cliques": _ring_of_cliques,
    "Weighted": _weighted,
}


def outcomes(
    size: int, seeds: range, update: str, payoff: str, moves: list[str]
) -> Iterator[dict[str, Any]]:
    """For each graph, move, model and goal: the true ranks of what the shortlist holds."""
    for (family, make), seed, move in product(FAMILIES.items(), seeds, moves):
        graph = make(size, seed)
        graph = graph.subgraph(max(nx.connected_components(graph), key=len))
        analyses = Scenario.of(graph, ModelOptions(update, payoff), several=True).analyses
        kind = move_named(move)
        every, length = kind.candidates(analyses[0].network), kind.shortlist
        if len(every.i) <= length:
            continue
        weights = analyses[0].network.weight_of(every.i, every.j)
        for analysis, objectives in zip(analyses, objectives_after(analyses, every), strict=True):
            slopes = analysis.objective_slopes(every.i, every.j)
            features = PairFeatures(analysis.population, analysis.model, analysis.selection)
            guesses = np.array(features.of(*every.single, weights, slopes)[:GUESSES])
            for sign in GOALS.values():
                true = np.zeros((len(graph),) * 2, int)
                true[every.i, every.j] = in_order = ranks(sign * objectives)
                chosen = Search(sign, shortlist=length).shortlisted([analysis], kind, 1).candidates
                held = np.sort(true[chosen.i, chosen.j])
                by_slope = np.argsort(-sign * every.epsilon * slopes)[:length]
                by_guess = np.argsort(-sign * guesses)[:, : length // GUESSES]
                yield {
                    "Family": family,
                    "Move": move,
                    "Update": analysis.model.update,
                    "Rank": held[0],
                    "The best": held[0] == 1,
                    "One of the top three": held[0] <= 3,
                    "All top three": held[2] <= 3,
                    "Guesses alone": in_order[by_guess].min() <= 3,
                    "Slope alone": in_order[by_slope].min() <= 3,
                }


def _print_shares(cases: pd.DataFrame, by: str) -> None:
    hits = cases.select_dtypes(bool)
    lines = [[by, "Cases", *hits], [":--"] + ["--:"] * (1 + hits.shape[1])]
    for name, part in [*hits.groupby(cases[by], sort=False), ("All", hits)]:
        shares = part.mean().where(part.all(), part.mean().clip(upper=0.99))  # 100% means no miss
        lines.append([str(name), str(len(part)), *(f"{share:.0%}" for share in shares)])
    print(*(f"| {' | '.join(line)} |" for line in lines), "", sep="\n")
    print(f"At worst, a list's best change had rank {cases['Rank'].max()}.\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="How often a shortlist holds the best change.")
    parser.add_argument("--size", type=int, help="measure only the paper's model, at this size")
    parser.add_argument("--seeds", type=int, default=6, help="graphs of each family, in that model")
    options = parser.parse_args()
    size, seeds = options.size or 150, range(1, options.seeds + 1)
    warnings.filterwarnings("ignore", "Only a shortlist")
    with threadpool_limits(1):
        papers = pd.DataFrame(outcomes(size, seeds, "death-birth", "averaged", list(PAPERS_MOVES)))
        _print_shares(papers[papers["Move"] == "add"], "Family")
        _print_shares(papers[papers["Move"] != "add"], "Move")
        if not options.size:
            _print_shares(pd.DataFrame(outcomes(60, range(1, 3), "all", "all", ["add"])), "Update")


def _one_step(size: int) -> tuple[float, pd.DataFrame]:
    weights, start = measuring.ba(size), time.perf_counter()
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Only a shortlist")
        step = gs.plan(weights, 1, "add", shortlist=80)
    return time.perf_counter() - start, step


def _check_step(weights: sparse.csr_array, step: pd.DataFrame) -> float:
    fresh = gs.threshold(edited(weights, [Edit(step["source"][0], step["target"][0], 1.0)]))
    return measuring.agreement(step["threshold"][0], fresh, 1e-8)


def best_addition() -> Iterator[Row]:
    """Rows for the table of `make bench`."""
    work = "Best addition from a shortlist of 80, N = {:,}"
    ours, unit = measuring.side_by_side(lambda: _one_step(2000)[1], measuring.product(2000))
    cost = ours.seconds / unit.seconds
    yield Row(
        work.format(2000),
        duration(ours.seconds),
        f"G = {duration(unit.seconds)}",
        f"{cost:.0f} G",
        "≤ 50 G",
        cost <= 50,
        _check_step(measuring.ba(2000), ours.result),
    )
    (seconds, step), peak = measuring.in_fresh_process(_one_step, 5000)
    yield Row(
        work.format(5000),
        duration(seconds),
        "none",
        f"{peak:.1f} GiB",
        "≤ 6 GiB",
        peak <= 6,
        _check_step(measuring.ba(5000), step),
    )


if __name__ == "__main__":
    main()
