"""Give the best changes of one file their confidence intervals."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.core.files import NetworkFile
    from graph_surgery.pipeline.models import with_models
    from graph_surgery.studies.gain_intervals import gain_intervals
    from graph_surgery.support.files import read_csv, write_csv

    inputs, params, best = snakemake.input, snakemake.params, read_csv(snakemake.input.best)
    name, file = snakemake.wildcards.network, NetworkFile.of_entry(inputs.raw[0], params.entry)
    own = best[best["network"] == name]
    table = gain_intervals(file.scenario(file.graph()), own, params.level, params.seed)
    write_csv(snakemake.output[0], with_models(table, {name: params.entry.get("model", {})}))
