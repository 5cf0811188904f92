# Helpers that give the jobs of a sweep their inputs, parameters and resources.

import json
from functools import cache
from importlib.metadata import version
from types import SimpleNamespace

from graph_surgery.pipeline.sweep_batches import batches
from graph_surgery.pipeline.sweep_settings import checksum

SWEEPS = SETTINGS["sweeps"]
SWEEP_BATCH = "results/sweep_batches/{sweep}/{batch}.json"
SWEEP_TABLE = "results/sweeps/{sweep}.csv"
SWEEP_SAMPLES = {name: sweep.samples for name, sweep in SWEEPS.items()}
SWEPT = sorted({name for sweep in SWEEPS.values() for name in sweep.stored})
# The sizes are named by the entries, so that a plan never rests on those of another config.
SIZES_NAME = checksum(SWEEP_SAMPLES)


wildcard_constraints:
    sweep=one_of(SWEEPS),
    batch="[0-9a-f]+",
    entries="[0-9a-f]+",


@cache
def batches_at(sweep, sizes):
    return batches(SWEEPS[sweep], json.loads(sizes)[sweep])


def batches_of(sweep):
    """The sweep's batches by name, once the checkpoint has measured its graphs."""
    (path,) = expand(rules.sweep_sizes.output, entries=SIZES_NAME)
    return batches_at(sweep, Path(path).read_text())


def batch_of(wildcards):
    return batches_of(wildcards.sweep)[wildcards.batch]


def batch_files(wildcards):
    sweep = wildcards.sweep
    checkpoints.sweep_sizes.get(entries=SIZES_NAME)
    return expand(SWEEP_BATCH, sweep=sweep, batch=batches_of(sweep))


def stored_graph(wildcards):
    """An input function: the sweep's network, unless its jobs generate their own graphs."""
    return for_each(GRAPH, SWEEPS[wildcards.sweep].stored)(wildcards)


def stored_model_files(wildcards):
    names = set(SWEEPS[wildcards.sweep].stored) & set(SETTINGS.with_model_files)
    return for_each(MODEL_FILES, names)(wildcards)


def sweep_sources(wildcards):
    """A parameter: what decides the sweep's graphs, besides its own entry."""
    if stored := SWEEPS[wildcards.sweep].stored:
        return upstream(network=stored, model_files=stored)(wildcards)
    return version("networkx")


def sweep_state(name, *stages):
    """As `upstream`, for the jobs of one sweep at these stages."""
    wildcards, sweep = SimpleNamespace(sweep=name), SWEEPS[name]
    codes = [code(f"sweeps/sweep_{stage}")(wildcards) for stage in stages]
    return checksum([sweep.plain_cells, sweep.seeds, sweep.moves, sweep_sources(wildcards), codes])


def sweep_states(wildcards):
    """A parameter of the report."""
    return [STYLE, *(sweep_state(name, "batch", "table", "figure") for name in SWEEPS)]


BATCH = SimpleNamespace(
    group=lambda wildcards: "sweeps" if batch_of(wildcards).work.is_small else None,
    threads=lambda wildcards: batch_of(wildcards).work.threads,
    mem_mb=lambda wildcards, attempt: batch_of(wildcards).work.mem_mb(attempt),
    runtime=lambda wildcards, attempt: batch_of(wildcards).work.minutes(attempt),
)
