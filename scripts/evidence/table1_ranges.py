"""Write Table 1 again, now that the ensembles have been computed."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.table1 import keep_draws, write_table1
    from graph_surgery.support.files import read_csv

    inputs, ensembles = snakemake.input, read_csv(snakemake.input.ensembles)
    write_table1(inputs, snakemake.params, inputs, ensembles)
    keep_draws(snakemake.output[0], ensembles, snakemake.params.origin)
