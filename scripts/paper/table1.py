"""Write Table 1."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.table1 import kept_draws, write_table1

    params = snakemake.params
    write_table1(snakemake.input, params, snakemake.output, kept_draws(params.draws, params.origin))
