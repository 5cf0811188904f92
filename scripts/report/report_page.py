"""Write the report."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.pipeline.inputs import by_stem, read_records
    from graph_surgery.studies.report.page import read_tables, render, versions
    from graph_surgery.studies.report.rendering import Picture
    from graph_surgery.studies.sweeps.findings import section
    from graph_surgery.support.files import write_json, write_text

    inputs = snakemake.input
    records, missing = read_records(inputs.records)
    provenance = {
        "versions": versions(),
        "settings": snakemake.params.settings,
        "networks": records,
        "models": snakemake.params.models,
        "missing": missing,
    }
    captions = {name: path.read_text("utf-8") for name, path in by_stem(inputs.captions).items()}

    def pictures(paths: list[str], kind: str = "") -> dict[str, Picture]:
        return {
            name: Picture(path, captions[kind or name]) for name, path in by_stem(paths).items()
        }

    own = {kind: pictures(inputs[kind], kind) for kind in ("network", "inference")}
    tables, params = read_tables(by_stem(inputs.tables)), snakemake.params
    drawn = pictures(inputs.sweep_figures, "sweep")
    sweeps = {
        name: section(path, params.varied[name]) | {"picture": drawn[name]}
        for name, path in by_stem(inputs.sweep_tables).items()
    }
    figures = pictures(inputs.figures)
    page = render(tables, figures, own, params.studied, provenance, params.labels, sweeps)
    write_json(snakemake.output.provenance, provenance)
    write_text(snakemake.output.page, page)
