"""Give the best changes of one file their confidence intervals."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.core.files import NetworkFile
    from graph_surgery.pipeline.models import with_models
    from graph_surgery.studies.gain_intervals import gain_intervals, knockout_intervals
    from graph_surgery.support.files import read_csv, write_csv

    inputs, params, best = snakemake.input, snakemake.params, read_csv(snakemake.input.best)
    name, file = snakemake.wildcards.network, NetworkFile.of_entry(inputs.raw[0], params.entry)
    scenario, models = file.scenario(file.graph()), {name: params.entry.get("model", {})}
    pairs = gain_intervals(scenario, best[best["network"] == name], params.level, params.seed)
    write_csv(snakemake.output.pairs, with_models(pairs, models))
    knockouts = knockout_intervals(scenario, name, params.level, params.seed)
    write_csv(snakemake.output.knockouts, with_models(knockouts, models))
