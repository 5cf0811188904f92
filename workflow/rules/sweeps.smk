# Sweeps over a generator's parameters, the model's options and seeds.


include: "sweep_inputs.smk"


rule sweeps:
    """The table and the figure of each sweep."""
    input:
        expand(SWEEP_TABLE, sweep=SWEEPS),
        expand("figures/sweeps/{sweep}.{format}", sweep=SWEEPS, format=FORMATS),
    localrule: True


# All sweeps share this job. On a cluster, Snakemake fails if a second checkpoint adds batches to a
# group that is already running.
checkpoint sweep_sizes:
    """The size of one graph for each entry of each sweep, which decides the batches."""
    input:
        graphs=for_each(GRAPH, SWEPT),
    output:
        "data/sweep_sizes/{entries}.json",
    log:
        "logs/sweep_sizes/{entries}.log",
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        samples=SWEEP_SAMPLES,
        networkx=version("networkx"),
        upstream=upstream(network=SWEPT),
        code=code("sweeps/sweep_sizes"),
    script:
        "../../scripts/sweeps/sweep_sizes.py"


rule sweep_batch:
    """The rows of some of a sweep's graphs."""
    input:
        graph=stored_graph,
        model_files=stored_model_files,
    output:
        SWEEP_BATCH,
    log:
        "logs/sweep_batch/{sweep}/{batch}.log",
    group:
        BATCH.group
    conda:
        ENVIRONMENT
    threads: BATCH.threads
    resources:
        mem_mb=BATCH.mem_mb,
        runtime=BATCH.runtime,
    params:
        task=lambda wildcards: batch_of(wildcards).task,
        sources=sweep_sources,
        code=code("sweeps/sweep_batch"),
    script:
        "../../scripts/sweeps/sweep_batch.py"


rule sweep_table:
    input:
        batch_files,
    output:
        report(SWEEP_TABLE, caption=caption("sweep"), category="Sweeps"),
    log:
        "logs/sweep_table/{sweep}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        cells=lambda wildcards: SWEEPS[wildcards.sweep].plain_cells,
        seeds=lambda wildcards: SWEEPS[wildcards.sweep].seeds,
        moves=lambda wildcards: SWEEPS[wildcards.sweep].moves,
        code=code("sweeps/sweep_table"),
        before=lambda wildcards: sweep_state(wildcards.sweep, "batch"),
    script:
        "../../scripts/sweeps/sweep_table.py"


rule sweep_figure:
    input:
        SWEEP_TABLE,
    output:
        figure_files("sweeps/{sweep}", "Sweeps", "sweep"),
    log:
        "logs/sweep_figure/{sweep}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        cells=lambda wildcards: SWEEPS[wildcards.sweep].plain_cells,
        moves=lambda wildcards: SWEEPS[wildcards.sweep].moves,
        style=STYLE,
        code=code("sweeps/sweep_figure"),
        before=lambda wildcards: sweep_state(wildcards.sweep, "batch", "table"),
    script:
        "../../scripts/sweeps/sweep_figure.py"
