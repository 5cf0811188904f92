"""Join tables. If there is none, the result has only `header`."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.support.files import join_csv

    join_csv(snakemake.output[0], snakemake.input.parts, snakemake.params.header)
