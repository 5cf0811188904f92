"""Draw curves and scatters: Figures 3 to 5, or one network's own figure."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import available
    from graph_surgery.plots.effects import Panel, effect_figure
    from graph_surgery.plots.style import save, styled
    from graph_surgery.replication.statistics import pearson
    from graph_surgery.support.files import read_csv

    panels, params = [], snakemake.params
    for network, label in params.labels.items():
        for kind, move in params.row:
            files = {(p.parent.name, p.stem): p for p in available(snakemake.input[kind])}
            table = read_csv(files[network, move]) if (network, move) in files else None
            panel = Panel(kind, label, move, table)
            scatter = kind == "scatter" and table is not None
            panels.append(panel._replace(r=pearson(table)) if scatter else panel)
    with styled():
        save(effect_figure(panels, snakemake.params.most), *snakemake.output)
