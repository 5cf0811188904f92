"""Evaluate one network's pairs along the ε grid."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.experiments import curves, solve
    from graph_surgery.sources.store import load_graph
    from graph_surgery.support.files import write_csv
    from graph_surgery.surgery.choices import PAPERS_MOVES

    analysis, params = solve(load_graph(snakemake.input[0])), snakemake.params
    for move, path in zip(PAPERS_MOVES, snakemake.output, strict=True):
        write_csv(path, curves(analysis, move, params.fractions, params.most, params.epsilon))
