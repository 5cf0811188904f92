"""Draw one file's intervals and null test."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.plots.style import save, styled
    from graph_surgery.studies.inference_figure import stored_figure
    from graph_surgery.support.files import read_json

    with styled(**snakemake.params.style):
        save(stored_figure(read_json(snakemake.input[0])), *snakemake.output)
