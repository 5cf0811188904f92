"""Measure a batch of instances of one model."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.ensembles import ensemble
    from graph_surgery.support.files import write_csv

    name, params = snakemake.wildcards.network, snakemake.params
    seeds = range(int(snakemake.wildcards.first), int(snakemake.wildcards.last) + 1)
    write_csv(snakemake.output[0], ensemble(name, params.model, seeds, params.max_paths))
