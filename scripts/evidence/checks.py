"""Run the independent checks."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.checks import dense_method, markov_chain, monte_carlo
    from graph_surgery.replication.checks.outcome import outcome_table
    from graph_surgery.support.files import read_csv, write_csv, write_json

    outcomes, misprints = dense_method.run(snakemake.params.seed)
    outcomes += markov_chain.run(snakemake.params.seed)
    outcomes += monte_carlo.judge(read_csv(snakemake.input[0]))
    write_csv(snakemake.output.table, outcome_table(outcomes))
    write_json(snakemake.output.misprints, misprints)
