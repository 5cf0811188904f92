"""Measure one graph of each entry of each sweep."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import by_stem
    from graph_surgery.sources.store import load_graph
    from graph_surgery.studies.sweeps.sizes import sizes
    from graph_surgery.support.files import write_json

    stored = {name: load_graph(path) for name, path in by_stem(snakemake.input.graphs).items()}
    samples = snakemake.params.samples
    found = {name: sizes(stored=stored, **sample) for name, sample in samples.items()}
    write_json(snakemake.output[0], found)
