"""The sizes of a sweep's graphs, which a generator's parameters do not always tell."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import networkx as nx

from graph_surgery.sources.generators import generated_network
from graph_surgery.support.errors import NetworkError


def sizes(
    entries: Mapping[str, Mapping[str, Any]], seed: int | None, stored: Mapping[str, nx.Graph]
) -> dict[str, tuple[int, int]]:
    """The nodes and edges of one graph of each entry. An entry that gives none is left out."""
    found, instance = {}, {} if seed is None else {"seed": seed}
    for key, entry in entries.items():
        with suppress(NetworkError):  # the entry's rows will give the reason
            graph = stored.get(entry.get("network", ""))
            if "generator" in entry:
                graph, _ = generated_network({**entry, **instance})
            if graph is not None:
                found[key] = len(graph), graph.number_of_edges()
    return found
