"""Killed runs and failing disks."""

import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time

import networkx as nx
import psutil
import pytest
import yaml
from project import NOTHING, SMALL, TABLE, Project, assert_same_tables, kill, rules_run
from server import SHA256, serving
from support import ROOT

from graph_surgery.sources.datasets import DATASETS
from graph_surgery.support.files import WriteError, atomic

NETWORKS = {"net": SMALL | {"n": 30}}
CHUNKS = "results/chunks/net/*/threshold.json"
# One rule of each stage that follows the downloads.
STAGES = {
    "clean",
    "count_pairs",
    "scan_chunk",
    "join_scan",
    "curves",
    "figure6",
    "facts",
    "report_page",
}


def with_own_file(project):
    nx.write_edgelist(nx.wheel_graph(9), project.folder / "own.txt", data=False)
    return project


@pytest.mark.workflow
def test_a_run_that_is_killed_in_every_stage_ends_as_an_undisturbed_one(tmp_path):
    with serving() as (address, requests):
        networks = NETWORKS | {
            "own": {"path": "own.txt", "table": False},
            "quick": {"url": f"{address}/good", "sha256": SHA256, "table": False},
            "slow": {"url": f"{address}/held", "sha256": SHA256},
            "absent": {"url": f"{address}/absent", "sha256": SHA256},
        }
        config = {"networks": networks, "offline": False, "download_timeout": 60}
        config["figures"] = {"figure6": ["own", "quick", "absent"]}
        project, undisturbed = (with_own_file(Project(tmp_path / n, **config)) for n in "ab")
        project.config["pairs_per_chunk"] = 120  # which must change nothing either

        process = project.start(start_new_session=True)
        while not requests["/held"]:
            assert process.poll() is None, process.stdout.read()
            time.sleep(0.05)
        kill(process)
        waiting, kept = set(STAGES), {}
        while waiting:
            how = signal.SIGINT if waiting == {"report_page"} else signal.SIGKILL
            waiting -= rules_run(
                project.kill_at(f"(rule|checkpoint) ({'|'.join(waiting)}):", how=how)
            )
            if (project.folder / "results/changes/net/add.csv").exists():
                kept = kept or project.stamps(CHUNKS)
        project.run()
        undisturbed.run()
    assert len(kept) == 5
    assert project.stamps(CHUNKS) == kept
    assert_same_tables(project, undisturbed)
    assert project.stamps("figures/**/*.png").keys() == {
        project.folder / path.relative_to(undisturbed.folder)
        for path in undisturbed.stamps("figures/**/*.png")
    }


@pytest.mark.workflow
@pytest.mark.parametrize(
    ("target", "how"),
    [
        ("results/sequential/net.csv", signal.SIGTERM),
        ("results/sequential.csv", signal.SIGINT),
    ],
)
def test_an_interrupted_rerun_leaves_nothing_outdated(tmp_path, target, how):
    """Snakemake alone would see no reason to finish it, since the joined table exists."""
    joined = "results/sequential.csv"
    config = {"figures": {"figure6": ["net"]}, "sequential": {"steps": 1}}
    project = Project(tmp_path, networks=NETWORKS, **config)
    project.run(joined)
    project.config["sequential"] = {"steps": 2}
    project.kill_at("rule sequential:", target, delay=0.2, how=how)
    for record in (tmp_path / ".snakemake/incomplete").iterdir():
        record.write_text("")  # as a kill leaves a record that was being written
    project.run(joined)
    assert project.table(joined)["step"].max() == 2


@pytest.mark.workflow
def test_an_interrupted_forceall_does_not_make_the_next_run_redo_everything(tmp_path):
    project = Project(tmp_path, networks=dict.fromkeys("abc", SMALL))
    project.run(TABLE)
    project.kill_at("rule generate:", TABLE, "--forceall", how=signal.SIGINT)
    scans = project.stamps("results/changes/*/add.csv")
    project.run(TABLE)
    assert scans.items() & project.stamps("results/changes/*/add.csv").items()
    assert NOTHING in project.run(TABLE)


@pytest.mark.workflow
def test_a_scan_is_renewed_although_the_checkpoints_output_is_gone(tmp_path):
    project = with_own_file(Project(tmp_path, networks={"own": {"path": "own.txt"}}))
    project.run("results/changes/own/add.csv")
    shutil.rmtree(tmp_path / "data/pairs")
    with (tmp_path / "scripts/experiments/scan_chunk.py").open("a") as script:
        script.write("# edited\n")
    assert "scan_chunk" in rules_run(project.run("results/changes/own/add.csv"))


def scanning(tmp_path, *command, **options):
    """A run whose long scan has begun."""
    project = Project(tmp_path, networks={"net": SMALL | {"n": 400}})
    process = project.start(*command, TABLE, start_new_session=True, **options)
    while not list(tmp_path.glob("logs/scan_chunk/net/*.log")):
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.05)
    return process


@pytest.mark.workflow
@pytest.mark.parametrize("command", [("snakemake",), ("graph_surgery", "reproduce", ".")])
def test_ctrl_c_ends_a_run_without_a_traceback(tmp_path, command):
    process = scanning(tmp_path, *command[1:], program=command[0])
    time.sleep(0.3)
    output = kill(process, signal.SIGINT)
    assert process.returncode
    assert not re.search("Traceback|KeyboardInterrupt|memory|The results are", output), output
    assert not list(tmp_path.glob(CHUNKS))


@pytest.mark.workflow
def test_jobs_do_not_outlive_a_run_that_is_killed_alone(tmp_path):
    process = scanning(tmp_path)
    jobs = psutil.Process(process.pid).children()
    process.kill()
    process.communicate(timeout=60)  # the jobs hold this pipe too
    assert jobs
    assert not list(tmp_path.glob(CHUNKS))


@pytest.mark.soak
@pytest.mark.parametrize("target", ["paper", "all"])
def test_ten_random_kills_of_the_shipped_workflow(tmp_path, raw_data, target):
    config = yaml.safe_load((ROOT / "config.yaml").read_text())
    config["networks"]["own"] = {"path": "own.txt", "epsilon": 0.5}
    config |= {"offline": True, "data_mirrors": [str(raw_data(name)) for name in DATASETS][:1]}
    project, undisturbed = (with_own_file(Project(tmp_path / n, **config)) for n in "ab")
    start = time.monotonic()
    undisturbed.run(target, timeout=None)
    longest, moments, kills = (time.monotonic() - start) / 4, random.Random(0), 0
    while kills < 10:
        with (tmp_path / "output").open("a") as output:
            process = project.start(target, start_new_session=True, stdout=output)
        try:
            assert process.wait(moments.uniform(0, longest)) == 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            kills += 1
        else:  # it finished too soon, so the other kills fall on a second pass
            assert_same_tables(project, undisturbed)
            shutil.rmtree(project.folder / "results")
            shutil.rmtree(project.folder / "figures")
    project.run(target, timeout=None)
    assert_same_tables(project, undisturbed)
    for path in undisturbed.folder.glob("figures/**/*.png"):
        ours = project.folder / path.relative_to(undisturbed.folder)
        assert ours.read_bytes() == path.read_bytes(), path


@pytest.mark.workflow
def test_a_live_run_keeps_its_lock(tmp_path):
    project = Project(tmp_path, networks=NETWORKS)
    first = project.start(TABLE, start_new_session=True)
    try:
        assert any("rule generate" in line for line in first.stdout)
        first.send_signal(signal.SIGSTOP)
        assert "cannot be locked" in project.run(TABLE, succeeds=False)
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.communicate()


@pytest.mark.workflow
def test_a_write_that_fails_midway_is_reported_and_redone(tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (25_000, 25_000))

    project = Project(tmp_path, networks=NETWORKS)
    output = project.run(TABLE, succeeds=False, preexec_fn=small_disk)
    assert "Cannot write results/chunks/net/1-of-1/add.csv: File too large" in output
    assert not [path for path in (tmp_path / "results/chunks").rglob("*") if path.is_file()]
    project.run(TABLE)
    assert len(project.table("results/changes/net/add.csv")) == 30 * 29 // 2 - 56


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "table.csv").write_text("old")
    with (
        pytest.raises(WriteError, match="No space left"),
        atomic(tmp_path / "table.csv") as partial,
    ):
        partial.write_text("half")
        raise OSError(28, "No space left on device")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
