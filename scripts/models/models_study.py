"""Join and draw the study of models."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import available, missing_labels
    from graph_surgery.plots.style import mark_missing, save, styled
    from graph_surgery.studies.knockouts.computation import COLUMNS as KNOCKOUTS_COLUMNS
    from graph_surgery.studies.models.figure import accuracy_figure, transfer_figure
    from graph_surgery.studies.models.tables import (
        COLUMNS,
        gifts_as_networks,
        gifts_as_payoffs,
        join_tables,
    )
    from graph_surgery.support.files import read_csv

    outputs, labels = snakemake.output, snakemake.params.labels
    for name, columns in (COLUMNS | {"knockouts": KNOCKOUTS_COLUMNS}).items():
        join_tables(outputs[name], available(snakemake.input[name]), columns)
    missing = missing_labels(labels, snakemake.input.models)
    with styled(**snakemake.params.style):
        figure = accuracy_figure(gifts_as_payoffs(read_csv(outputs.models)))
        save(mark_missing(figure, missing), *outputs.accuracy_figure)
        figure = transfer_figure(*gifts_as_networks(read_csv(outputs.transfer), labels))
        save(mark_missing(figure, missing), *outputs.transfer_figure)
