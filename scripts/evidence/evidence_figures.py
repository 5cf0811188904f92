"""Draw the ensembles and the simulation."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.plots.style import save, styled
    from graph_surgery.replication.evidence_figures import ensemble_figure, simulation_figure
    from graph_surgery.replication.spreads import spreads
    from graph_surgery.support.files import read_csv

    inputs, outputs = snakemake.input, snakemake.output
    with styled(**snakemake.params.style):
        figure = ensemble_figure(spreads(read_csv(inputs.facts), read_csv(inputs.ensembles)))
        save(figure, *outputs.ensembles)
        figure = simulation_figure(read_csv(inputs.simulation))
        save(figure, *outputs.simulation)
