"""Remove one network's edges one after another."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.experiments import sequential, solve
    from graph_surgery.sources.store import load_graph
    from graph_surgery.support.files import write_csv, write_json

    analysis = solve(load_graph(snakemake.input[0]))
    table, ties = sequential(analysis, snakemake.params.steps, snakemake.params.max_paths)
    table.insert(0, "network", snakemake.wildcards.network)
    write_csv(snakemake.output.table, table)
    write_json(snakemake.output.ties, ties)
