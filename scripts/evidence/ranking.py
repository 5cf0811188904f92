"""Compare the slope's first choice with the best change."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import by_stem, read_scans, read_threshold
    from graph_surgery.pipeline.models import with_models
    from graph_surgery.replication.first_choice import ranking_tables
    from graph_surgery.support.files import write_csv

    thresholds = {
        k: read_threshold(path) for k, path in by_stem(snakemake.input.thresholds).items()
    }
    ranking, best = ranking_tables(read_scans(snakemake.input.changes), thresholds)
    write_csv(snakemake.output.ranking, with_models(ranking, snakemake.params.models))
    write_csv(snakemake.output.best, with_models(best, snakemake.params.models))
