"""Remove one network's edges one after another."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.models import job_analysis, stored_value, with_models
    from graph_surgery.replication.experiments import sequential
    from graph_surgery.support.files import write_csv, write_json

    name, analysis = snakemake.wildcards.network, job_analysis(snakemake)
    table, ties = sequential(analysis, snakemake.params.steps, snakemake.params.max_paths)
    table.insert(0, "network", name)
    write_csv(snakemake.output.table, with_models(table, {name: snakemake.params.model}))
    write_json(snakemake.output.ties, ties | stored_value(analysis))
