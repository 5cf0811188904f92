# The computations on one network.

SCAN = sized(lambda nodes, edges: min(scanned_pairs(nodes, edges), SETTINGS["pairs_per_chunk"]))
CURVE = sized(
    lambda nodes, edges: len(SETTINGS["epsilon_grid"])
    * min(scanned_pairs(nodes, edges), 3 * SETTINGS["max_curves"])
)
REMOVAL = sized(lambda nodes, edges: SETTINGS["sequential"]["steps"] * edges, solves=200)


rule scan_chunk:
    """The slope and the exact change of one share of the pairs, for all three moves."""
    input:
        graph=GRAPH,
        model_files=model_files,
    output:
        tables=[f"{CHUNK}/{move}.csv" for move in PAPERS_MOVES],
        threshold=f"{CHUNK}/threshold.json",
    log:
        "logs/scan_chunk/{network}/{chunk}-of-{chunks}.log",
    group:
        SCAN.group
    conda:
        ENVIRONMENT
    threads: SCAN.threads
    resources:
        mem_mb=SCAN.mem_mb,
        runtime=SCAN.runtime,
    params:
        epsilon=epsilon_of,
        code=code("experiments/scan_chunk"),
        model=model_of,
        upstream=upstream("network", "model_files"),
    script:
        "../../scripts/experiments/scan_chunk.py"


rule join_scan:
    input:
        tables=chunk_files(*(f"{move}.csv" for move in PAPERS_MOVES)),
        threshold=chunk_files("threshold.json"),
    output:
        tables=expand(CHANGES, move=PAPERS_MOVES, allow_missing=True),
        threshold=THRESHOLD,
    log:
        "logs/join_scan/{network}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("experiments/join_scan"),
        upstream=upstream("scan_chunk"),
    script:
        "../../scripts/experiments/join_scan.py"


rule curves:
    """The exact change of every pair along the ε grid."""
    input:
        graph=GRAPH,
        model_files=model_files,
    output:
        tables=expand(CURVES, move=PAPERS_MOVES, allow_missing=True),
        threshold=CURVES_THRESHOLD,
    log:
        "logs/curves/{network}.log",
    priority: 1
    group:
        CURVE.group
    conda:
        ENVIRONMENT
    threads: CURVE.threads
    resources:
        mem_mb=CURVE.mem_mb,
        runtime=CURVE.runtime,
    params:
        fractions=SETTINGS["epsilon_grid"],
        most=SETTINGS["max_curves"],
        epsilon=epsilon_of,
        code=code("experiments/curves"),
        model=model_of,
        upstream=upstream("network", "model_files"),
    script:
        "../../scripts/experiments/curves.py"


rule sequential:
    """Remove edges one after another: by slope, by degree sum with every tie, and exactly."""
    input:
        graph=GRAPH,
        model_files=model_files,
    output:
        table="results/sequential/{network}.csv",
        ties="results/sequential/{network}.json",
    log:
        "logs/sequential/{network}.log",
    group:
        REMOVAL.group
    conda:
        ENVIRONMENT
    threads: REMOVAL.threads
    resources:
        mem_mb=REMOVAL.mem_mb,
        runtime=REMOVAL.runtime,
    params:
        **SETTINGS["sequential"],
        code=code("experiments/sequential"),
        model=model_of,
        upstream=upstream("network", "model_files"),
    script:
        "../../scripts/experiments/sequential.py"
