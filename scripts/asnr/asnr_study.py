"""Join the batches of animal networks, and draw and describe the result."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.plots.style import save, styled
    from graph_surgery.studies.asnr.conclusions import GOOD_R, shares
    from graph_surgery.studies.asnr.figure import asnr_figure
    from graph_surgery.studies.asnr.findings import removals
    from graph_surgery.studies.asnr.section import render_asnr
    from graph_surgery.studies.asnr.table import join_batches
    from graph_surgery.studies.report.rendering import Picture
    from graph_surgery.support.files import read_csv, write_text

    outputs = snakemake.output
    join_batches(outputs.table, snakemake.input.batches)
    table = read_csv(outputs.table, ("note",))
    with styled(**snakemake.params.style):
        save(asnr_figure(shares(table), removals(table, "ignored"), GOOD_R), *outputs.figure)
    picture = Picture(Path(outputs.figure[-1]), Path(snakemake.input.caption).read_text("utf-8"))
    write_text(outputs.page, render_asnr(table, picture))
