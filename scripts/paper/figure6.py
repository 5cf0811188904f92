"""Draw Figure 6."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.models.names import ModelName
    from graph_surgery.pipeline.inputs import by_stem, read_threshold
    from graph_surgery.plots.sequential import Panel, sequential_figure
    from graph_surgery.plots.style import save, styled
    from graph_surgery.replication.statistics import sequential_changes, slope_to_degree_ratio
    from graph_surgery.support.files import read_csv, read_json

    tables, ties = by_stem(snakemake.input.tables), by_stem(snakemake.input.ties)
    panels = []
    for name, label in snakemake.params.panels:
        panel = Panel(label, ModelName.in_config(snakemake.params.models[name]))
        if name in tables:
            table, quantity = sequential_changes(read_csv(tables[name]), read_threshold(ties[name]))
            capped, ratio = read_json(ties[name])["capped"], slope_to_degree_ratio(table)
            panel = panel._replace(table=table, quantity=quantity, capped=capped, ratio=ratio)
        panels.append(panel)
    with styled(**snakemake.params.style):
        save(sequential_figure(panels), *snakemake.output)
