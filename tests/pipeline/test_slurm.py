"""A small config through a real SLURM: .ci/with-slurm make test ARGS="-m slurm"."""

import re
import subprocess

import networkx as nx
import pandas as pd
import pytest
from project import NOTHING, SMALL, TABLE, Project

pytestmark = pytest.mark.slurm
CONFIG = {
    "networks": {
        "small": SMALL,
        "other": SMALL | {"seed": 2},
        "karate": {"dataset": "karate"},
        "dolphin": {"dataset": "dolphin"},
        "large": SMALL | {"n": 300},
    },
    "pairs_per_chunk": 45_000,
}
ON_THIS_CLUSTER = [
    *("--profile", "workflow/profiles/slurm", "--slurm-no-account"),
    *("--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "2"),
    *("--seconds-between-status-checks", "2"),
]


def submitted():
    command = ["squeue", "--noheader", "--states=all", "--format=%i %C %T"]
    return set(
        subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    )


def test_the_cluster_gives_the_local_table(tmp_path, raw_data):
    config = CONFIG | {"data_mirrors": [str(raw_data("dolphin"))]}
    local, cluster = (Project(tmp_path / name, **config) for name in ("local", "cluster"))
    before = submitted()
    output = cluster.run(TABLE, *ON_THIS_CLUSTER)
    jobs = [line.split() for line in submitted() - before]
    local.config["pairs_per_chunk"] = 10**6
    local.run(TABLE)

    pd.testing.assert_frame_equal(cluster.table(), local.table(), rtol=1e-6)
    assert {state for *_, state in jobs} == {"COMPLETED"}
    # The large scan's two chunks are jobs of their own, and the four small scans share one.
    assert len(re.findall("submitted with SLURM jobid", output)) == len(jobs)
    assert len(jobs) == 3
    assert "BLAS threads: 2" in (cluster.folder / "logs/scan_chunk/large/2-of-2.log").read_text()
    assert "localrule clean" in output

    scans = cluster.stamps("results/chunks/*/*/*.csv")
    cluster.config["networks"] = CONFIG["networks"] | {"later": SMALL}
    assert cluster.run(TABLE, *ON_THIS_CLUSTER).count("submitted with SLURM jobid") == 1
    assert scans.items() < cluster.stamps("results/chunks/*/*/*.csv").items()


def test_the_studies_of_small_networks_share_a_job(tmp_path):
    project = Project(tmp_path, networks={"small": SMALL, "other": SMALL | {"seed": 2}})
    project.config |= {"design": {"networks": ["small"], "spreads": [2]}}
    output = project.run("models", "design", "figures/networks/small.html", *ON_THIS_CLUSTER)
    assert output.count("submitted with SLURM jobid") == 2  # the scans, and then the studies
    assert len(project.table("results/models.csv")) == 40
    assert len(project.table("results/design.csv")) == 5


def test_a_file_of_the_users_is_split_once_its_size_is_known(tmp_path):
    project = Project(tmp_path, networks={"own": {"path": "own.txt"}}, pairs_per_chunk=30)
    nx.write_edgelist(nx.wheel_graph(9), tmp_path / "own.txt", data=False)
    output = project.run(TABLE, "inference", *ON_THIS_CLUSTER)
    assert output.count("submitted with SLURM jobid") == 2  # both chunks, and the null test
    assert len(project.stamps("results/chunks/own/*-of-2/add.csv")) == 2
    assert project.table()["n_add"].tolist() == [20]
    assert NOTHING in project.run(TABLE, "inference", *ON_THIS_CLUSTER)


def test_the_batches_of_a_sweep_share_a_job(tmp_path):
    sweeps = {
        "drawn": {"network": "small", "vary": {"m": [2, 3]}, "seeds": 25, "moves": ["remove"]},
        "stored": {"network": "karate", "vary": {"update": ["death-birth", "imitation"]}},
    }
    config = {"networks": {"small": SMALL, "karate": {"dataset": "karate"}}, "sweeps": sweeps}
    local, cluster = (Project(tmp_path / name, **config) for name in ("local", "cluster"))
    tables = [f"results/sweeps/{name}.csv" for name in sweeps]
    assert cluster.run(*tables, *ON_THIS_CLUSTER).count("submitted with SLURM jobid") == 1
    assert len(cluster.stamps("results/sweep_batches/*/*.json")) == 4
    local.run(*tables)
    for table in tables:
        pd.testing.assert_frame_equal(cluster.table(table), local.table(table), rtol=1e-6)
    assert NOTHING in cluster.run(*tables, *ON_THIS_CLUSTER)
