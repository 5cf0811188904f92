"""Give one file's threshold an interval and a null test."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.settings import interaction_options
    from graph_surgery.plots.style import save, styled
    from graph_surgery.reading.options import ReadOptions
    from graph_surgery.studies.inference import network_inference
    from graph_surgery.support.files import write_csv

    name, entry = snakemake.wildcards.network, snakemake.params.entry
    path, options = Path(snakemake.input.raw[0]), ReadOptions.among(entry)
    gifts = None
    if "interactions" in entry:
        gifts = Path(entry["interactions"]).expanduser(), interaction_options(entry)
    with styled():
        table, figure = network_inference(
            name, path, options, entry.get("by"), interactions=gifts, **snakemake.params.settings
        )
        save(figure, *snakemake.output.figure)
    write_csv(snakemake.output.table, table)
