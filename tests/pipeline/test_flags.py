"""Snakemake's usual flags and ways of use."""

import os
import shutil

import networkx as nx
import pytest
import yaml
from project import NOTHING, QUICK, SMALL, TABLE, Project, rules_run

pytestmark = pytest.mark.workflow


def write_ring(path, nodes):
    nx.write_edgelist(nx.cycle_graph(nodes), path, data=False)


def test_an_edited_file_is_read_again_by_date_alone_and_when_forced(tmp_path):
    project = Project(tmp_path, networks={"mine": {"path": "a.txt"}})
    write_ring(tmp_path / "a.txt", 6)
    project.run(TABLE)
    write_ring(tmp_path / "a.txt", 7)
    project.run(TABLE, "--rerun-triggers", "mtime")
    assert project.table()["nodes"].tolist() == [7]

    for flags, name in ((("--forcerun", "clean"), "x"), (("--forceall",), "y")):
        # An edit that keeps the size and the date, so that only the flag can reveal it.
        before = (tmp_path / "a.txt").stat()
        nx.write_edgelist(nx.cycle_graph([name, *"123456"]), tmp_path / "a.txt", data=False)
        os.utime(tmp_path / "a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
        project.run("results/changes/mine/add.csv", *flags)
        assert name in set(project.table("results/changes/mine/add.csv")["source"])


def test_a_bad_network_fails_alone_with_the_readers_message(tmp_path):
    networks = {"a": SMALL, "b": {"path": "b.txt"}, "c": {"path": "absent.txt"}}
    project = Project(tmp_path, networks=networks)
    (tmp_path / "b.txt").write_text("a b\nb c\nd e\n")
    output = project.run(TABLE, "--keep-going", succeeds=False)
    assert "Error: networks.b: b.txt:" in output and "largest_component" in output
    assert "Error: networks.c: there is no file absent.txt" in output
    assert "Traceback" not in output
    assert "largest_component" in (tmp_path / "logs/clean/b.log").read_text()
    assert len(project.table("results/changes/a/add.csv")) == 67

    assert "clean" in project.run("--rulegraph")
    assert "results/changes/a/add.csv" in project.run("--summary")
    project.run("--delete-all-output")
    assert not (tmp_path / "results/changes/a/add.csv").exists()
    assert (tmp_path / "b.txt").exists()


@pytest.mark.parametrize(("prefix", "names"), [("", ""), ("surgery/", "as surgery_*")])
def test_another_workflow_can_use_this_one_as_a_module(tmp_path, raw_data, prefix, names):
    Project(tmp_path / "library")
    importer = Project(tmp_path / "mine")
    for part in ("workflow", "scripts", "profiles"):
        shutil.rmtree(importer.folder / part)
    networks = {"ring": {"path": "a.txt"}, "dolphin": {"dataset": "dolphin"}}
    settings = QUICK | {"networks": networks, "data_mirrors": [str(raw_data("dolphin"))]}
    importer.config = {"surgery": settings}
    write_ring(importer.folder / "a.txt", 6)
    (importer.folder / "Snakefile").write_text(
        'configfile: "config.yaml"\n'
        'module surgery:\n    snakefile: "../library/Snakefile"\n    config: config["surgery"]\n'
        + (f'    prefix: "{prefix}"\n' if prefix else "")
        + f"use rule * from surgery {names}\n"
    )
    importer.run(prefix + TABLE)
    assert importer.table(prefix + TABLE)["n_add"].tolist() == [9, 1732]
    assert NOTHING in importer.run(prefix + TABLE)
    assert "report_page" in importer.run(f"{prefix}results/report.html", "--dry-run")


def test_results_go_where_directory_says(tmp_path):
    project = Project(tmp_path / "flow", networks={"net": {"dataset": "dolphin"}})
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(project.config))
    output = project.run("results/networks/net.json", "--directory", str(tmp_path))
    assert rules_run(output) == {"fetch", "clean"}
    assert "as data/raw/dolphins.mtx" in output
    assert [path.name for path in tmp_path.glob("results/networks/*")] == ["net.json"]


@pytest.mark.skipif(not shutil.which("conda"), reason="It needs conda.")
def test_jobs_run_in_the_conda_environment_when_asked(tmp_path):
    project = Project(tmp_path, networks={"net": SMALL})
    with (tmp_path / "scripts/paper/table1.py").open("a") as script:
        script.write("import sys, numpy; print('RAN WITH', sys.prefix, numpy.__file__)\n")
    output = project.run(TABLE, "--sdm", "conda")
    assert output.partition("RAN WITH")[2].splitlines()[0].count(".snakemake/conda/") == 2
    assert project.table()["n_add"].tolist() == [67]
