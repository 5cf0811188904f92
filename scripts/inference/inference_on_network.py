"""Give one file's threshold an interval and a null test."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.core.files import NetworkFile
    from graph_surgery.models.names import ModelName
    from graph_surgery.studies.inference import network_inference
    from graph_surgery.support.files import write_csv, write_json

    name, entry = snakemake.wildcards.network, snakemake.params.entry
    file = NetworkFile.of_entry(snakemake.input.raw[0], entry)
    settings = snakemake.params.settings | {"common": entry.get("common", False)}
    table, panels = network_inference(name, file, entry.get("by"), **settings)
    write_json(snakemake.output.panels, panels)
    if entry.get("model"):
        table["model"] = ModelName.of(file.model).description
    write_csv(snakemake.output.table, table)
