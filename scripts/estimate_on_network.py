"""Predict one network's exact changes in four ways."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import read_scans
    from graph_surgery.sources.store import load_graph
    from graph_surgery.studies.estimate.computation import predictions
    from graph_surgery.support.files import write_csv

    ((_, scans),) = read_scans(snakemake.input.changes)
    graph = load_graph(snakemake.input.graph)
    write_csv(snakemake.output[0], predictions(graph, scans, snakemake.params.epsilon))
