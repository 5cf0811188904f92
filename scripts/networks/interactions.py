"""Read who gives to whom in one network."""

from typing import Any

from graph_surgery.pipeline.job import job, tell

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.core.settings import ModelSettings
    from graph_surgery.reading.options import ReadOptions
    from graph_surgery.sources.cleaning import read_file
    from graph_surgery.sources.store import save_graph

    entry = snakemake.params.entry
    model = ModelSettings.among(entry)
    reading = read_file(model.interactions, model.interaction_reader(ReadOptions.among(entry)))
    notes = " ".join([reading.summary(), *reading.notes])
    tell(f"{snakemake.wildcards.network} (interactions): {notes}")
    save_graph(snakemake.output[0], reading.graph)
