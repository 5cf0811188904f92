"""Draw Figure 6."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import by_stem
    from graph_surgery.plots.sequential import Panel, sequential_figure
    from graph_surgery.plots.style import save, styled
    from graph_surgery.replication.statistics import slope_to_degree_ratio
    from graph_surgery.support.files import read_csv, read_json

    tables = {name: read_csv(path) for name, path in by_stem(snakemake.input.tables).items()}
    ties = {name: read_json(path) for name, path in by_stem(snakemake.input.ties).items()}
    panels = [
        Panel(label, tables[name], ties[name]["capped"], slope_to_degree_ratio(tables[name]))
        if name in tables
        else Panel(label, None)
        for name, label in snakemake.params.panels
    ]
    with styled():
        save(sequential_figure(panels), *snakemake.output)
