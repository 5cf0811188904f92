# Table 1 and Figures 2 to 6.

SHOWN = SETTINGS["figures"]
# The panels in one row of each figure: what is drawn, and for which move.
ROWS = {
    "figure3": [("curves", "remove"), ("curves", "add")],
    "figure4": [("scatter", "remove"), ("scatter", "add")],
    "figure5": [("curves", "enhance"), ("scatter", "enhance")],
}
# The rule `table1` does not wait for the ensembles. When they are done, `table1_ranges` completes
# its files and keeps the draws here. `table1` reuses those for as long as their `origin` holds.
TABLE1_DRAWS = "results/ensembles/table1.json"
TABLE1_INPUT = {
    "records": expand(RECORD, network=SETTINGS.in_table),
    "thresholds": for_each(THRESHOLD, SETTINGS.in_table),
    "changes": for_each(CHANGES, SETTINGS.in_table, move=PAPERS_MOVES),
}
TABLE1_PARAMS = {
    "order": SETTINGS.in_table,
    "labels": SETTINGS.labels(SETTINGS.in_table),
    "papers": [name for name in SETTINGS.papers if name in SETTINGS.in_table],
    "models": SETTINGS.models(SETTINGS.in_table),
    "origin": ensembles_origin,
}


rule paper:
    """Only the paper's table and figures."""
    input:
        "results/table1.csv",
        "results/sequential.csv",
        expand("figures/{figure}.{format}", figure=SHOWN, format=FORMATS),
    localrule: True


rule table1:
    input:
        **TABLE1_INPUT,
    output:
        csv=report("results/table1.csv", caption=caption("table1"), category="The paper"),
        markdown="results/table1.md",
        latex="results/table1.tex",
        caption="results/table1.rst",
    log:
        "logs/table1.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **TABLE1_PARAMS,
        draws=TABLE1_DRAWS,
        code=code("paper/table1"),
        upstream=upstream(join_scan=SETTINGS.in_table),
    script:
        "../../scripts/paper/table1.py"


rule join_sequential:
    input:
        parts=for_each("results/sequential/{network}.csv", SHOWN["figure6"]),
    output:
        "results/sequential.csv",
    log:
        "logs/join_sequential.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        header="network method path step source target threshold change".split(),
        code=code("join"),
        upstream=upstream(sequential=SHOWN["figure6"]),
    script:
        "../../scripts/join.py"


rule figure2:
    input:
        graphs=for_each(GRAPH, SHOWN["figure2"]),
    output:
        figure_files("figure2", "The paper"),
    log:
        "logs/figure2.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        panels=list(SETTINGS.labels(SHOWN["figure2"]).items()),
        style=STYLE,
        code=code("paper/figure2"),
        upstream=upstream(network=SHOWN["figure2"]),
    script:
        "../../scripts/paper/figure2.py"


for figure, row in ROWS.items():
    curved, scattered = ([move for kind, move in row if kind == k] for k in ("curves", "scatter"))

    rule:
        name:
            figure
        input:
            curves=for_each(CURVES, SHOWN[figure], move=curved),
            scatter=for_each(CHANGES, SHOWN[figure], move=scattered),
            curves_values=for_each(CURVES_THRESHOLD, SHOWN[figure] if curved else []),
            scatter_values=for_each(THRESHOLD, SHOWN[figure] if scattered else []),
        output:
            figure_files(figure, "The paper"),
        log:
            f"logs/{figure}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            labels=SETTINGS.labels(SHOWN[figure]),
            models=SETTINGS.models(SHOWN[figure]),
            row=row,
            most=SETTINGS["max_curves"],
            style=STYLE,
            code=code("paper/effect_figure"),
            upstream=upstream(
                curves=SHOWN[figure] if curved else [],
                join_scan=SHOWN[figure] if scattered else [],
            ),
        script:
            "../../scripts/paper/effect_figure.py"


rule figure6:
    input:
        tables=for_each("results/sequential/{network}.csv", SHOWN["figure6"]),
        ties=for_each("results/sequential/{network}.json", SHOWN["figure6"]),
    output:
        figure_files("figure6", "The paper"),
    log:
        "logs/figure6.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        panels=list(SETTINGS.labels(SHOWN["figure6"]).items()),
        models=SETTINGS.models(SHOWN["figure6"]),
        style=STYLE,
        code=code("paper/figure6"),
        upstream=upstream(sequential=SHOWN["figure6"]),
    script:
        "../../scripts/paper/figure6.py"
