"""Evaluate one network's pairs along the ε grid."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.models import job_analysis, stored_value
    from graph_surgery.replication.experiments import curves
    from graph_surgery.support.files import write_csv, write_json
    from graph_surgery.surgery.choices import PAPERS_MOVES

    analysis, params = job_analysis(snakemake), snakemake.params
    for move, path in zip(PAPERS_MOVES, snakemake.output.tables, strict=True):
        write_csv(path, curves(analysis, move, params.fractions, params.most, params.epsilon))
    write_json(snakemake.output.threshold, stored_value(analysis))
