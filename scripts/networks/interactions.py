"""Read who gives to whom in one network."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job, tell

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.settings import interaction_options
    from graph_surgery.sources.cleaning import read_file
    from graph_surgery.sources.store import save_graph

    entry = snakemake.params.entry
    reading = read_file(Path(entry["interactions"]).expanduser(), interaction_options(entry))
    notes = " ".join([reading.summary(), *reading.notes])
    tell(f"{snakemake.wildcards.network} (interactions): {notes}")
    save_graph(snakemake.output[0], reading.graph)
