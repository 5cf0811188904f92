"""The numbers that the claims are about, measured in the same way on any instance."""

from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy.special import betainc

from graph_surgery.replication import experiments
from graph_surgery.replication.first_choice import choice_quality
from graph_surgery.replication.paper import TABLE_COLUMNS
from graph_surgery.replication.statistics import pearson, slope_to_degree_ratio
from graph_surgery.surgery.analysis import NetworkAnalysis

Facts = dict[str, float]
_GRID = np.arange(1, 11) / 10
_ROUNDING = 1e-8  # of the threshold


def record_facts(record: Mapping[str, Any]) -> Facts:
    return {key: record.get(key, 0) for key in ("nodes", "edges", "components", "loops_dropped")}


def table_facts(row: pd.Series) -> Facts:
    """The claims about Table 1 are judged on the values in table1.csv."""
    return {column: row[column] for column in TABLE_COLUMNS}


def scan_facts(scans: Mapping[str, pd.DataFrame], threshold: float) -> Facts:
    facts: Facts = {}
    for move, table in scans.items():
        r, count = pearson(table), len(table)
        facts |= {
            f"r_{move}": r,
            f"n_{move}": count,
            f"p_{move}": betainc(count / 2 - 1, 0.5, 1 - r**2),  # two-sided, by Student's t
            f"raising_{move}": int((table["change"] > 0).sum()),
        }
    facts["first_choice_rank"] = choice_quality(scans["remove"], threshold)["first_choice_rank"]
    return facts


def exception_facts(graph: nx.Graph, removals: pd.DataFrame) -> Facts:
    """Degrees and communities of the edges whose removal raises the threshold."""
    communities = nx.community.greedy_modularity_communities(graph, weight=None)
    raising = removals[removals["change"] > 0]
    pairs = list(zip(raising["source"], raising["target"], strict=True))
    ends = {node for pair in pairs for node in pair}
    together = any(ends <= members for members in communities)
    facts: Facts = {
        "communities": len(communities),
        "exceptions_together": float(together) if pairs else np.nan,
    }
    degrees = sorted(sorted(graph.degree[node] for node in pair) for pair in pairs)
    for k in range(2):
        low, high = degrees[k] if k < len(degrees) else (np.nan, np.nan)
        facts |= {f"exception{k + 1}_low_degree": low, f"exception{k + 1}_high_degree": high}
    return facts


def curve_facts(analysis: NetworkAnalysis, whole_additions: pd.DataFrame) -> Facts:
    """The shapes of the curves, on a grid of tenths whatever grid the figures use."""
    noise = _ROUNDING * abs(analysis.threshold)
    partial = experiments.curves(analysis, "add", list(_GRID[:-1]))["change"].to_numpy()
    additions = np.column_stack([partial.reshape(-1, len(_GRID) - 1), whole_additions["change"]])
    additions = np.pad(additions, ((0, 0), (1, 0)))
    steps, peak = np.diff(additions), additions.argmax(axis=1)
    inner = (peak > 0) & (peak < len(_GRID))
    return {
        "non_monotonic_share": ((steps > noise).any(axis=1) & (steps < -noise).any(axis=1)).mean(),
        "inner_peak_share": inner.mean(),
        "peaks_at_0.7": int((peak == 7).sum()),
        "raising_partial_remove": (
            experiments.curves(analysis, "remove", [0.3])["change"] > 0
        ).sum(),
    }


def sequential_facts(table: pd.DataFrame, ties: Mapping[str, bool]) -> Facts:
    changes = table.groupby(["method", "path"])["change"]
    falling = changes.diff().fillna(table["change"]) < 0
    return {
        "ratio": slope_to_degree_ratio(table),
        "degree_paths": table.loc[table["method"] == "degree", "path"].nunique(),
        "slope_falls": float(falling[table["method"] == "slope"].all()),
        "degree_falls": float(falling[table["method"] == "degree"].all()),
        **{name: float(value) for name, value in ties.items()},
    }


def example_facts(name: str, graph: nx.Graph, scans: Mapping[str, pd.DataFrame]) -> Facts:
    """What the text says in addition about the networks of Figures 3 to 5."""
    facts = exception_facts(graph, scans["remove"]) if name in ("rp", "dolphin") else {}
    if name in ("ba", "dolphin"):
        facts |= curve_facts(experiments.solve(graph), scans["add"])
    return facts


def as_table(networks: Mapping[str, Facts]) -> pd.DataFrame:
    """One row for each network and quantity."""
    rows = [
        (name, quantity, float(value))
        for name, facts in networks.items()
        for quantity, value in facts.items()
    ]
    return pd.DataFrame(rows, columns=["network", "quantity", "value"])
