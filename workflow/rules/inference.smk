# How sure is the threshold of each of the user's files? See docs/uncertainty.md.

INFERRED = [name for name in SETTINGS.own if {"path", "url"} & SETTINGS.entry(name).keys()]
INFERENCE_HEADER = """
    network by nodes observations threshold corrected low high inverse inverse_low inverse_high
    singletons null_median null_low null_high p_helps p_hinders meaning notes methods
"""
# The sensitivity analysis has at most 20 choices, each with a jackknife of 40 blocks.
JACKKNIFE_SOLVES = 1300 if SETTINGS["inference"]["sensitivity"] else 500
INFERENCE = sized(
    lambda nodes, edges: 0,
    solves=SETTINGS["inference"]["permutations"] + JACKKNIFE_SOLVES,
    group="inference",
)


rule inference_on_network:
    """The interval, the effort curve, the null test and the comparison `by` a column."""
    input:
        raw=raw_files,
        # The job reads the raw files again, for their observations. These inputs only make it
        # wait until earlier rules have read them without an error.
        graph=GRAPH,
        gifts=interactions_file,
        model_files=model_files,
    output:
        table="results/inference/{network}.csv",
        panels="results/inference/{network}.json",
    log:
        "logs/inference_on_network/{network}.log",
    wildcard_constraints:
        network=one_of(INFERRED),
    group:
        INFERENCE.group
    conda:
        ENVIRONMENT
    threads: INFERENCE.threads
    resources:
        mem_mb=INFERENCE.twice_mem_mb,
        runtime=INFERENCE.runtime,
    params:
        entry=lambda wildcards: entry_of(wildcards, "inference"),
        settings=SETTINGS["inference"],
        code=code("inference/inference_on_network"),
        upstream=upstream("network", "interactions", "model_files"),
    script:
        "../../scripts/inference/inference_on_network.py"


rule inference_figure:
    input:
        "results/inference/{network}.json",
    output:
        figure_files("inference/{network}", "Your networks", "inference"),
    log:
        "logs/inference_figure/{network}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        style=STYLE,
        code=code("inference/inference_figure"),
        upstream=upstream("inference_on_network"),
    script:
        "../../scripts/inference/inference_figure.py"


rule inference:
    input:
        figures=for_each("figures/inference/{network}.{format}", INFERRED, format=FORMATS),
        parts=for_each("results/inference/{network}.csv", INFERRED),
    output:
        "results/inference.csv",
    log:
        "logs/inference.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        header=INFERENCE_HEADER.split(),
        code=code("join"),
        upstream=upstream(inference_on_network=INFERRED, inference_figure=INFERRED),
    script:
        "../../scripts/join.py"


rule gain_intervals:
    """An interval for each of the best changes and knockouts, if the file has observations."""
    input:
        raw=raw_files,
        graph=GRAPH,
        best="results/best.csv",
    output:
        pairs="results/gains/{network}.csv",
        knockouts="results/knockout_gains/{network}.csv",
    log:
        "logs/gain_intervals/{network}.log",
    wildcard_constraints:
        network=one_of(INFERRED),
    conda:
        ENVIRONMENT
    threads: INFERENCE.threads
    resources:
        mem_mb=INFERENCE.twice_mem_mb,
        runtime=INFERENCE.runtime,
    params:
        entry=lambda wildcards: entry_of(wildcards, "gains"),
        level=SETTINGS["inference"]["level"],
        seed=SETTINGS["inference"]["seed"],
        code=code("inference/gain_intervals"),
        upstream=upstream("network", "ranking"),
    script:
        "../../scripts/inference/gain_intervals.py"


rule gains:
    input:
        parts=for_each("results/gains/{network}.csv", INFERRED),
    output:
        "results/gains.csv",
    log:
        "logs/gains.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        header="network move source target gain gain_low gain_high conclusion".split(),
        code=code("join"),
        upstream=upstream(gain_intervals=INFERRED),
    script:
        "../../scripts/join.py"


rule knockout_gains:
    input:
        parts=for_each("results/knockout_gains/{network}.csv", INFERRED),
    output:
        "results/knockout_gains.csv",
    log:
        "logs/knockout_gains.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        header="network node observations threshold gain gain_low gain_high conclusion".split(),
        code=code("join"),
        upstream=upstream(gain_intervals=INFERRED),
    script:
        "../../scripts/join.py"
