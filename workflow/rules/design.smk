# The study of weighted design.

STUDIED["design"] = SETTINGS["design"]["networks"]
DESIGN = sized(
    lambda nodes, edges: edges**2,
    solves=1000 * len(SETTINGS["design"]["spreads"]),
    group=STUDY_GROUP,
    follows_model=False,
)


rule design_on_network:
    """One network's best weights, beside two rules of thumb and removals."""
    input:
        GRAPH,
    output:
        PART(study="design"),
    log:
        "logs/design_on_network/{network}.log",
    priority: 1
    group:
        DESIGN.group
    conda:
        ENVIRONMENT
    threads: DESIGN.threads
    resources:
        mem_mb=DESIGN.mem_mb,
        runtime=DESIGN.runtime,
    params:
        spreads=SETTINGS["design"]["spreads"],
        code=code("design/design_on_network"),
        upstream=upstream("network"),
    script:
        "../../scripts/design/design_on_network.py"


rule design:
    """Do weighted networks do better?"""
    input:
        for_each(PART(study="design"), STUDIED["design"]),
    output:
        table="results/design.csv",
        figure=figure_files("design"),
    log:
        "logs/design.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        labels=SETTINGS.labels(STUDIED["design"]),
        style=STYLE,
        code=code("design/design_study"),
        upstream=upstream(design_on_network=STUDIED["design"]),
    script:
        "../../scripts/design/design_study.py"
