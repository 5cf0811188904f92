"""Simulate the death-birth process."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.checks.monte_carlo import simulate
    from graph_surgery.support.files import write_csv

    write_csv(
        snakemake.output[0], simulate(snakemake.params.simulation_runs, snakemake.params.seed)
    )
