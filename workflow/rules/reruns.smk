# Parameters that make Snakemake rerun a job when its code, or anything before it, has changed.

from functools import cache
from hashlib import sha256
from types import SimpleNamespace

from graph_surgery.pipeline.fingerprint import fingerprint
from graph_surgery.pipeline.sizing import expected_size


def code(script):
    """A parameter: the checksum of the script and of all the library code that it can reach."""
    return lambda wildcards: fingerprint(ROOT / "scripts" / f"{script}.py")


def scan_code(wildcards):
    """A parameter: the checksums of the scan's code, if a checkpoint splits the scan.

    While the checkpoint's output is missing, Snakemake cannot see that the scan is outdated. This
    parameter then reruns `clean` or `generate`, and so everything after it.
    """
    scripts = () if expected_size(entry_of(wildcards)) else ("scan_chunk", "join_scan")
    return [code(f"experiments/{script}")(wildcards) for script in scripts]


def upstream(*same, **each):
    """A parameter: a checksum of the parameters of the jobs that make this job's inputs.

    An interrupted job loses its outputs and Snakemake's record of its parameters. Without this,
    what was made from its old outputs would count as up to date.

    The arguments name rules. `upstream("curves")` means the job of `curves` on this job's network,
    or the rule's only job. `upstream(curves=names)` means its jobs on all of those networks. The
    name "network" stands for `generate` or `clean`, whichever makes the network.
    """

    def checksum(wildcards):
        own = getattr(wildcards, "network", None)
        if own in SETTINGS["networks"] and not is_available(own):
            sys.exit(f"Error: The data of {own} are missing, and the run is offline.")
        jobs = [(name, own) for name in same]
        jobs += [(name, n) for name, names in each.items() for n in filter(is_available, names)]
        return sha256("".join(parameters(*job) for job in jobs).encode()).hexdigest()[:16]

    return checksum


def ensembles_origin(wildcards):
    """A parameter: the code, the models and the seeds from which the ensembles are computed."""
    return [upstream("join_ensembles")(wildcards), *map(str, rules.join_ensembles.input)]


@cache
def parameters(name, network):
    """The parameters of the named rule's job on the network, as text."""
    wildcards = SimpleNamespace(network=network)
    if name == "network":
        name = "generate" if "generator" in entry_of(wildcards) else "clean"
    if name == "interactions" and network not in SETTINGS.with_interactions:
        return ""
    if name == "model_files" and network not in SETTINGS.with_model_files:
        return ""
    values = getattr(rules, name).params
    return repr([value(wildcards) if callable(value) else value for value in values])
