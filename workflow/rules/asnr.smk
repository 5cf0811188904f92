# The paper's conclusions on the Animal Social Network Repository. Not part of the default target.

ASNR_FILES = "data/asnr"
ASNR_BATCH = "results/studies/asnr/{batch}-of-{batches}.csv"
ASNR_BATCHES = min(SETTINGS["asnr"]["batches"], SETTINGS["asnr"]["sample"] or float("inf"))


rule asnr_fetch:
    """Take the archive from data/raw or a mirror, or download it, and unpack the checked files."""
    output:
        directory(ASNR_FILES),
    log:
        "logs/asnr_fetch.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        # Snakemake does not rerun a job when a parameter that takes `output` changes.
        how=lambda wildcards, output: {"folder": RAW} | SETTINGS.fetching,
        code=code("asnr/asnr_fetch"),
    script:
        "../../scripts/asnr/asnr_fetch.py"


rule asnr_scan:
    """Every single change of one batch of the networks."""
    input:
        ASNR_FILES,
    output:
        ASNR_BATCH,
    log:
        "logs/asnr_scan/{batch}-of-{batches}.log",
    wildcard_constraints:
        batch=r"\d+",
        batches=r"\d+",
    group:
        "asnr"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=doubling(1500),
        runtime=doubling(5 + 60 // ASNR_BATCHES),
    params:
        sample=SETTINGS["asnr"]["sample"],
        code=code("asnr/asnr_scan"),
    script:
        "../../scripts/asnr/asnr_scan.py"


rule asnr:
    """Do the paper's conclusions hold on a thousand animal networks?"""
    input:
        batches=expand(ASNR_BATCH, batch=range(1, ASNR_BATCHES + 1), batches=ASNR_BATCHES),
        caption=caption("asnr"),
    output:
        table="results/asnr.csv",
        page="results/asnr.html",
        figure=figure_files("asnr"),
    log:
        "logs/asnr.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        style=STYLE,
        code=code("asnr/asnr_study"),
        upstream=upstream("asnr_scan"),
    script:
        "../../scripts/asnr/asnr_study.py"
