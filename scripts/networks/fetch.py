"""Bring one raw file, or leave it empty and say why in its receipt."""

from pathlib import Path
from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.sources.fetching import RemoteFile, fetch, missing_message
    from graph_surgery.support.errors import NetworkError
    from graph_surgery.support.files import atomic, write_json

    file, how = RemoteFile(*snakemake.params.file), snakemake.params.how
    folder = Path(how["folder"])
    missing = fetch(file, folder, how["data_mirrors"], how["offline"], how["download_timeout"])
    if missing and how["require_all_data"]:
        raise NetworkError(f"require_all_data is set. {missing_message({file.name: [missing]})}")
    with atomic(snakemake.output.file) as partial:
        partial.write_bytes(b"" if missing else (folder / file.stored).read_bytes())
    write_json(snakemake.output.receipt, {"attempt": snakemake.params.attempt, "missing": missing})
