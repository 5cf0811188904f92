"""Fetch and unpack the Animal Social Network Repository."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.studies.asnr.archive import fetch, unpack

    how = snakemake.params.how
    archive = fetch(
        Path(how["folder"]), how["data_mirrors"], how["offline"], how["download_timeout"]
    )
    unpack(archive, Path(snakemake.output[0]))
