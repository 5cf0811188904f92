# The study of finite selection.

STUDIED["selection"] = SETTINGS["selection"]["networks"]
SMALL_GRAPH = "results/studies/small_graphs/{graph}.csv"


rule selection_on_network:
    """One network as selection grows: by simulation, unless it is small."""
    input:
        GRAPH,
    output:
        PART(study="selection"),
    log:
        "logs/selection_on_network/{network}.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=doubling(2000),
        runtime=selection_minutes,
    params:
        settings={key: SETTINGS["selection"][key] for key in ("runs", "seed", "etas")},
        code=code("selection/selection_on_network"),
        upstream=upstream("network"),
    script:
        "../../scripts/selection/selection_on_network.py"


rule selection_on_small_graph:
    """The same by the exact Markov chain, on a built-in graph."""
    output:
        SMALL_GRAPH,
    log:
        "logs/selection_on_small_graph/{graph}.log",
    priority: 1
    group:
        STUDY_GROUP
    conda:
        ENVIRONMENT
    resources:
        mem_mb=doubling(1500),
        runtime=doubling(5 + len(SETTINGS["selection"]["etas"])),
    params:
        settings={"etas": SETTINGS["selection"]["etas"]},
        code=code("selection/selection_on_network"),
    script:
        "../../scripts/selection/selection_on_network.py"


rule selection:
    """Does any of it hold under strong selection?"""
    input:
        small=expand(SMALL_GRAPH, graph=SETTINGS["selection"]["small_graphs"]),
        networks=for_each(PART(study="selection"), STUDIED["selection"]),
    output:
        table="results/selection.csv",
        figure=figure_files("selection"),
    log:
        "logs/selection.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        labels=SETTINGS.labels(STUDIED["selection"]),
        style=STYLE,
        code=code("selection/selection_study"),
        upstream=upstream("selection_on_small_graph", selection_on_network=STUDIED["selection"]),
    script:
        "../../scripts/selection/selection_study.py"
