"""Compute the rows of one batch of a sweep."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import available
    from graph_surgery.pipeline.models import load_model
    from graph_surgery.sources.store import load_graph
    from graph_surgery.studies.sweeps.computation import generated_row, graph_row
    from graph_surgery.support.files import write_json

    task, rows = snakemake.params.task, []
    stored = next(map(load_graph, available(snakemake.input.graph)), None)
    for key, cell in task["cells"].items():
        entry, moves = cell["entry"], task["moves"]
        for seed in task["seeds"]:
            if "generator" in entry:
                row = generated_row(entry, seed, load_model(cell["model"]), moves)
            elif stored is None:
                row = {"note": "The network's data are missing."}
            else:
                model = load_model(cell["model"], snakemake.input.model_files)
                row = graph_row(stored, model, moves, entry.get("epsilon"))
            rows.append({"cell": key, "seed": seed, **row})
    write_json(snakemake.output[0], rows)
