"""Collect what the claims ask about our instances."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import by_stem, read_records, read_scans
    from graph_surgery.replication import facts
    from graph_surgery.sources.store import load_graph
    from graph_surgery.support.files import read_csv, read_json, write_csv

    inputs = snakemake.input
    records, _ = read_records(inputs.records)
    found = {name: facts.record_facts(record) for name, record in records.items()}
    table, graphs = read_csv(inputs.table).set_index("network"), by_stem(inputs.graphs)
    for name, scans in read_scans(inputs.changes):
        found[name] |= facts.scan_facts(scans, table.loc[name, "threshold"])
        found[name] |= facts.example_facts(name, load_graph(graphs[name]), scans)
        found[name] |= facts.table_facts(table.loc[name])
    for name, path in by_stem(inputs.removals).items():
        found[name] |= facts.sequential_facts(read_csv(path), read_json(by_stem(inputs.ties)[name]))
    found["checks"] = read_csv(inputs.checks).set_index("id")["passed"].to_dict()
    found["checks"] |= read_json(inputs.misprints)
    write_csv(snakemake.output[0], facts.as_table(found))
