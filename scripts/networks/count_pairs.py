"""Count the pairs of one network's scan."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.sizing import scanned_pairs
    from graph_surgery.support.files import read_json, write_json

    record = read_json(snakemake.input[0])
    pairs = 0 if "missing" in record else scanned_pairs(record["nodes"], record["edges"])
    write_json(snakemake.output[0], pairs)
