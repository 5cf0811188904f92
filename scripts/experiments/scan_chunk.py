"""Scan one share of a network's pairs."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.models import job_analysis, stored_value
    from graph_surgery.replication.experiments import scan
    from graph_surgery.support.files import write_csv, write_json
    from graph_surgery.surgery.choices import PAPERS_MOVES

    analysis = job_analysis(snakemake)
    chunk, chunks = int(snakemake.wildcards.chunk), int(snakemake.wildcards.chunks)
    tables = scan(analysis, chunk, chunks, snakemake.params.epsilon)
    for move, path in zip(PAPERS_MOVES, snakemake.output.tables, strict=True):
        write_csv(path, tables[move])
    write_json(snakemake.output.threshold, stored_value(analysis))
