"""Draw Figure 6."""

from typing import Any

from graph_surgery.files import read_csv, read_json
from graph_surgery.pipeline.inputs import by_stem
from graph_surgery.pipeline.job import job
from graph_surgery.plots.sequential import sequential_figure
from graph_surgery.plots.style import save, styled

snakemake: Any = globals()["snakemake"]

with job(snakemake.log[0], snakemake.threads):
    tables = {name: read_csv(path) for name, path in by_stem(snakemake.input.tables).items()}
    capped = {
        name for name, path in by_stem(snakemake.input.ties).items() if read_json(path)["capped"]
    }
    with styled():
        panels = [
            (label, tables.get(name), name in capped) for name, label in snakemake.params.panels
        ]
        save(sequential_figure(panels), *snakemake.output)
