"""Set one network's exact changes against their Taylor series."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import read_scans
    from graph_surgery.replication.expansion import expansion_table
    from graph_surgery.sources.store import load_graph
    from graph_surgery.support.files import write_csv

    ((name, scans),) = read_scans(snakemake.input.changes)
    graph = load_graph(snakemake.input.graph)
    write_csv(snakemake.output[0], expansion_table(name, graph, scans, snakemake.params.epsilon))
