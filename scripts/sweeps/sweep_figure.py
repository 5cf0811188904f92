"""Draw a sweep."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.plots.style import save, styled
    from graph_surgery.studies.sweeps.figure import sweep_figure
    from graph_surgery.support.files import read_csv

    table, params = read_csv(snakemake.input[0], ("note",)), snakemake.params
    with styled(**params.style):
        save(sweep_figure(table, params.cells, params.moves), *snakemake.output)
