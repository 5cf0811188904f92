# The study of other models. Its jobs also serve the study of knockouts. It starts from a scan in
# the paper's model, so a network that the config puts under another model is left out.

MODEL_TABLES = ("models", "transfer", "public_goods", "knockouts")
STUDIED["models"] = [*IN_PAPERS_TABLE, *SETTINGS.in_papers_model(SETTINGS.own)]
RESCAN = Needs(models_work, STUDY_GROUP)


rule models_on_network:
    """One network's scan under the other models, and its knockouts."""
    input:
        graph=GRAPH,
        changes=expand(CHANGES, move=PAPERS_MOVES, allow_missing=True),
        gifts=interactions_file,
    output:
        **{name: PART(study=name) for name in MODEL_TABLES},
    log:
        "logs/models_on_network/{network}.log",
    group:
        RESCAN.group
    conda:
        ENVIRONMENT
    threads: RESCAN.threads
    resources:
        mem_mb=RESCAN.twice_mem_mb,
        runtime=RESCAN.runtime,
    params:
        **SETTINGS["models"],
        epsilon=epsilon_of,
        drop_absent=lambda wildcards: entry_of(wildcards, "interactions").get(
            "interactions_drop_absent", False
        ),
        code=code("models/models_on_network"),
        upstream=upstream("join_scan", "interactions"),
    script:
        "../../scripts/models/models_on_network.py"


rule models:
    """Is the slope more accurate under other models, and does the advice carry over?"""
    input:
        **{name: for_each(PART(study=name), STUDIED["models"]) for name in MODEL_TABLES},
    output:
        **{name: f"results/{name}.csv" for name in MODEL_TABLES},
        accuracy_figure=figure_files("models"),
        transfer_figure=figure_files("transfer"),
    log:
        "logs/models.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        labels=SETTINGS.labels(STUDIED["models"]),
        style=STYLE,
        code=code("models/models_study"),
        upstream=upstream(models_on_network=STUDIED["models"]),
    script:
        "../../scripts/models/models_study.py"
