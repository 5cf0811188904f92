"""From a config entry and its raw files to a graph, with a record of what cleaning did."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import networkx as nx

from graph_surgery.reading.cleaning import Reading
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.reader import beside_interactions, read
from graph_surgery.reading.union import read_united
from graph_surgery.sources.datasets import DATASETS
from graph_surgery.sources.fetching import checksum, remote_files, verify
from graph_surgery.sources.store import network_record
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.step_size import step_notes


def cleaned_network(
    entry: Mapping[str, Any], paths: Sequence[Path], interactions: Sequence[Any] = ()
) -> tuple[nx.Graph, dict[str, Any]]:
    """`paths` are those of the entry's files that exist.

    `interactions` has the path and the fields of the reader's options for each file of them.
    """
    for file, path in zip(remote_files(entry), paths, strict=False):
        verify(file, path, path)  # it may have been edited since it was fetched
    if "dataset" in entry:
        data = DATASETS[entry["dataset"]]
        reading = read_united(paths or [nx.relabel_nodes(nx.karate_club_graph(), str)])
        origin = f"{data.collected_by}; from {data.copy_from}"
    else:
        path = paths[0] if paths else Path(entry["path"]).expanduser()
        options = ReadOptions.among(entry)
        for other, theirs in interactions:
            options = beside_interactions(options, Path(other), ReadOptions(**theirs))
        reading = read_file(path, options)
        origin = entry.get("url") or path.name
    steps = [] if "epsilon" in entry else step_notes(reading.graph, "epsilon in its entry")
    return reading.graph, network_record(
        entry,
        reading.graph,
        origin=origin,
        checksums={path.name: checksum(path) for path in paths},
        rows_read=reading.rows_read,
        pairs_merged=reading.pairs_merged,
        loops_dropped=reading.loops_dropped,
        notes=[reading.summary(), *reading.notes, *steps],
    )


def read_file(path: Path, options: ReadOptions) -> Reading:
    """Read a network. Any error starts with the file's path."""
    if not path.is_file():
        place = "" if path.is_absolute() else f" in {Path.cwd()}"
        raise NetworkError(f"there is no file {path}{place}.")
    try:
        return read(path, options)
    except NetworkError as error:
        raise NetworkError(f"{path}: {error}") from error
