"""Set the slope rule and the exact greedy choice against the degree rule."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import by_stem
    from graph_surgery.replication.degree_rule import degree_rule_table
    from graph_surgery.sources.store import load_graph
    from graph_surgery.support.files import read_csv, write_csv

    removals = {name: read_csv(path) for name, path in by_stem(snakemake.input.removals).items()}
    graphs = {name: load_graph(path) for name, path in by_stem(snakemake.input.graphs).items()}
    write_csv(snakemake.output[0], degree_rule_table(removals, graphs))
