"""Write Table 1."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.models.names import ModelName
    from graph_surgery.pipeline.inputs import by_stem, read_scans, read_threshold
    from graph_surgery.pipeline.models import with_models
    from graph_surgery.replication.table1 import computed_row, latex, markdown, table1
    from graph_surgery.support.files import read_json, write_csv, write_text

    labels, models = snakemake.params.labels, snakemake.params.models
    records, thresholds = by_stem(snakemake.input.records), by_stem(snakemake.input.thresholds)
    rows = {
        name: computed_row(
            read_json(records[name]),
            read_threshold(thresholds[name]),
            scans,
            ModelName.in_config(models[name]),
        )
        for name, scans in read_scans(snakemake.input.changes)
    }
    table = table1(
        {name: rows.get(name) for name in snakemake.params.order}, snakemake.params.papers
    )
    table = with_models(table, models)
    write_csv(snakemake.output.csv, table)
    write_text(snakemake.output.markdown, markdown(table, labels))
    write_text(snakemake.output.latex, latex(table, labels))
