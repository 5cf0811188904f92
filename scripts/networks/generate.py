"""Draw one random network."""

from typing import Any

from graph_surgery.pipeline.job import job, tell

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.sources.generators import generated_network
    from graph_surgery.sources.store import save_graph
    from graph_surgery.support.files import write_json

    graph, record = generated_network(snakemake.params.entry)
    if "notes" in record:
        tell(f"{snakemake.wildcards.network} ({record['origin']}): {' '.join(record['notes'])}")
    save_graph(snakemake.output.graph, graph)
    write_json(snakemake.output.record, record)
