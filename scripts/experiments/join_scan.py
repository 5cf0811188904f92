"""Join the chunks of a scan."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.support.files import join_csv, read_json, write_json

    for path in map(Path, snakemake.output.tables):
        join_csv(path, [part for part in snakemake.input.tables if Path(part).name == path.name])
    write_json(snakemake.output.threshold, read_json(snakemake.input.threshold[0]))
