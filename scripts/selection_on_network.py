"""Follow one network as selection grows."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.sources.store import load_graph
    from graph_surgery.studies.selection.computation import selection_table
    from graph_surgery.support.files import write_csv

    graph, name, params = (
        load_graph(snakemake.input[0]),
        snakemake.wildcards.network,
        snakemake.params,
    )
    write_csv(
        snakemake.output[0], selection_table(name, graph, params.runs, params.seed, params.etas)
    )
