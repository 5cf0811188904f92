"""Scan one share of a network's pairs."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.experiments import scan, solve
    from graph_surgery.sources.store import load_graph
    from graph_surgery.support.files import write_csv, write_json
    from graph_surgery.surgery.choices import PAPERS_MOVES

    analysis = solve(load_graph(snakemake.input[0]))
    chunk, chunks = int(snakemake.wildcards.chunk), int(snakemake.wildcards.chunks)
    tables = scan(analysis, chunk, chunks, snakemake.params.epsilon)
    for move, path in zip(PAPERS_MOVES, snakemake.output.tables, strict=True):
        write_csv(path, tables[move])
    write_json(snakemake.output.threshold, {"threshold": repr(analysis.threshold)})
