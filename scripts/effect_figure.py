"""Draw curves and scatters: Figures 3 to 5, or one network's own figure."""

from typing import Any

from graph_surgery.files import read_csv
from graph_surgery.pipeline.job import job
from graph_surgery.plots.effects import Panel, effect_figure
from graph_surgery.plots.style import save, styled

snakemake: Any = globals()["snakemake"]

with job(snakemake.log[0], snakemake.threads):
    panels = [
        Panel(kind, label, move, read_csv(path) if path else None)
        for kind, label, move, path in snakemake.params.panels
    ]
    with styled():
        save(effect_figure(panels, snakemake.params.most), *snakemake.output)
