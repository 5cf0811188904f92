# The study of the estimate, which explains why the slope fails for addition.

STUDIED["estimate"] = IN_PAPERS_TABLE
IN_FIGURE4 = [name for name in SHOWN["figure4"] if name in IN_PAPERS_TABLE]
DRAWN_ESTIMATES = IN_FIGURE4 or IN_PAPERS_TABLE[:3]
ESTIMATE = sized(scanned_pairs, group=STUDY_GROUP)


rule estimate_on_network:
    """The slope, the estimate and two half-linearised versions, against one network's scan."""
    input:
        graph=GRAPH,
        changes=expand(CHANGES, move=PAPERS_MOVES, allow_missing=True),
    output:
        PART(study="predictions"),
    log:
        "logs/estimate_on_network/{network}.log",
    group:
        ESTIMATE.group
    conda:
        ENVIRONMENT
    threads: ESTIMATE.threads
    resources:
        mem_mb=ESTIMATE.mem_mb,
        runtime=ESTIMATE.runtime,
    params:
        epsilon=epsilon_of,
        code=code("estimate/estimate_on_network"),
        upstream=upstream("join_scan"),
    script:
        "../../scripts/estimate/estimate_on_network.py"


rule estimate:
    """Why does the slope fail for addition?"""
    input:
        for_each(PART(study="predictions"), STUDIED["estimate"]),
    output:
        table="results/estimate.csv",
        figure=figure_files("estimate"),
    log:
        "logs/estimate.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        drawn=list(SETTINGS.labels(DRAWN_ESTIMATES).items()),
        style=STYLE,
        code=code("estimate/estimate_study"),
        upstream=upstream(estimate_on_network=STUDIED["estimate"]),
    script:
        "../../scripts/estimate/estimate_study.py"
