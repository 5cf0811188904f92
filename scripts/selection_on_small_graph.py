"""Follow one of the built-in small graphs as selection grows."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.studies.selection.computation import SMALL_GRAPHS, selection_table
    from graph_surgery.support.files import write_csv

    name = snakemake.wildcards.graph
    write_csv(
        snakemake.output[0], selection_table(name, SMALL_GRAPHS[name](), etas=snakemake.params.etas)
    )
