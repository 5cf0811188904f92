# The computations on one network.

CHUNK = "results/chunks/{network}/{chunk}-of-{chunks}"
SCAN = sized(lambda nodes, edges: min(scanned_pairs(nodes, edges), SETTINGS["pairs_per_chunk"]))
CURVE = sized(
    lambda nodes, edges: len(SETTINGS["epsilon_grid"])
    * min(scanned_pairs(nodes, edges), 3 * SETTINGS["max_curves"])
)
REMOVAL = sized(lambda nodes, edges: SETTINGS["sequential"]["steps"] * edges, solves=200)


def chunk_files(*names):
    def files(wildcards):
        count = chunk_count(wildcards.network)
        chunks = range(1, count + 1)
        return expand(
            CHUNK + "/{name}", network=wildcards.network, chunk=chunks, chunks=count, name=names
        )

    return files


def prepared_graph(wildcards):
    """Asking the checkpoint makes Snakemake size the job again once the network is known."""
    after_checkpoints(wildcards)
    return checkpoints.network.get(network=wildcards.network).output.graph


rule scan_chunk:
    """The slope and the exact change of one share of the pairs, for all three moves."""
    input:
        prepared_graph,
    output:
        tables=[f"{CHUNK}/{move}.csv" for move in MOVES],
        threshold=f"{CHUNK}/threshold.json",
    log:
        "logs/scan_chunk/{network}/{chunk}-of-{chunks}.log",
    group:
        SCAN.group
    threads: SCAN.threads
    resources:
        mem_mb=SCAN.mem_mb,
        runtime=SCAN.runtime,
    params:
        code=code("scan_chunk"),
    script:
        "../../scripts/scan_chunk.py"


rule join_scan:
    input:
        tables=chunk_files(*(f"{move}.csv" for move in MOVES)),
        threshold=chunk_files("threshold.json"),
    output:
        tables=expand(CHANGES, move=MOVES, allow_missing=True),
        threshold=THRESHOLD,
    log:
        "logs/join_scan/{network}.log",
    localrule: True
    params:
        code=code("join_scan"),
    script:
        "../../scripts/join_scan.py"


rule curves:
    """The exact change of every pair along the ε grid."""
    input:
        prepared_graph,
    output:
        expand(CURVES, move=MOVES, allow_missing=True),
    log:
        "logs/curves/{network}.log",
    group:
        CURVE.group
    threads: CURVE.threads
    resources:
        mem_mb=CURVE.mem_mb,
        runtime=CURVE.runtime,
    params:
        fractions=SETTINGS["epsilon_grid"],
        most=SETTINGS["max_curves"],
        code=code("curves"),
    script:
        "../../scripts/curves.py"


rule sequential:
    """Remove edges one after another: by slope, by degree sum with every tie, and exactly."""
    input:
        prepared_graph,
    output:
        table="results/sequential/{network}.csv",
        ties="results/sequential/{network}.json",
    log:
        "logs/sequential/{network}.log",
    group:
        REMOVAL.group
    threads: REMOVAL.threads
    resources:
        mem_mb=REMOVAL.mem_mb,
        runtime=REMOVAL.runtime,
    params:
        **SETTINGS["sequential"],
        code=code("sequential"),
    script:
        "../../scripts/sequential.py"
