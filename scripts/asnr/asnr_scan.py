"""Scan one batch of the animal networks."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.studies.asnr.catalogue import read_catalogue
    from graph_surgery.studies.asnr.scan import scan_files
    from graph_surgery.support.files import write_csv

    folder = Path(snakemake.input[0])
    batch, batches = int(snakemake.wildcards.batch), int(snakemake.wildcards.batches)
    # Interleaved, since the large networks of one study are listed together.
    networks = read_catalogue(folder, snakemake.params.sample)[batch - 1 :: batches]
    write_csv(snakemake.output[0], scan_files(folder, networks))
