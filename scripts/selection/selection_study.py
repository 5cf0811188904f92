"""Join and draw the study of finite selection."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import missing_labels
    from graph_surgery.plots.style import mark_missing, save, styled
    from graph_surgery.studies.selection.computation import Row
    from graph_surgery.studies.selection.figure import selection_figure
    from graph_surgery.studies.selection.findings import labelled
    from graph_surgery.support.files import join_csv, read_csv

    join_csv(snakemake.output.table, snakemake.input, Row._fields)
    table = labelled(read_csv(snakemake.output.table), snakemake.params.labels)
    missing = missing_labels(snakemake.params.labels, snakemake.input.networks)
    with styled(**snakemake.params.style):
        save(mark_missing(selection_figure(table), missing), *snakemake.output.figure)
