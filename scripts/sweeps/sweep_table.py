"""Join the batches of a sweep into its table."""

from typing import Any

from graph_surgery.pipeline.job import job, tell

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.studies.sweeps.table import sweep_table
    from graph_surgery.support.files import read_json, write_csv

    params, path = snakemake.params, snakemake.output[0]
    rows = [row for batch in snakemake.input for row in read_json(batch)]
    write_csv(path, sweep_table(params.cells, params.seeds, params.moves, rows))
    if failed := [row for row in rows if not row.keys() & {"threshold", "amplification"}]:
        tell(f"{path} has no result in {len(failed):,} of its rows. {failed[0]['note']}")
