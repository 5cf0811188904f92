"""Judge the paper's claims."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.replication.claims import all_claims
    from graph_surgery.replication.verdicts import judge_all
    from graph_surgery.support.files import read_csv, write_csv

    facts, ensembles = read_csv(snakemake.input.facts), read_csv(snakemake.input.ensembles)
    write_csv(snakemake.output[0], judge_all(all_claims(), facts, ensembles))
