"""Sum up and draw the study of the estimate, with its counterexample."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    import pandas as pd

    from graph_surgery.pipeline.inputs import by_stem
    from graph_surgery.plots.style import save, styled
    from graph_surgery.studies.estimate.computation import (
        COUNTEREXAMPLE,
        counterexample,
        estimate_rows,
    )
    from graph_surgery.studies.estimate.figure import Strip, estimate_figure
    from graph_surgery.support.files import read_csv, write_csv

    pairs = {name: read_csv(path) for name, path in by_stem(snakemake.input).items()}
    pairs[COUNTEREXAMPLE] = counterexample()
    rows = {name: estimate_rows(name, table) for name, table in pairs.items()}
    write_csv(snakemake.output.table, pd.concat(rows.values()))
    drawn = [*snakemake.params.drawn, (COUNTEREXAMPLE, COUNTEREXAMPLE.capitalize())]
    strips = [Strip(label, pairs.get(name), rows.get(name)) for name, label in drawn]
    with styled(**snakemake.params.style):
        save(estimate_figure(strips), *snakemake.output.figure)
