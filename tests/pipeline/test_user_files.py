"""The workflow refuses to start if it would write where an input of the user's lies."""

import re

import pytest
import yaml
from project import QUICK, SMALL, TABLE, Project

from graph_surgery.pipeline.user_files import Written, check_untouched
from graph_surgery.support.errors import NetworkError

RING = "a b\nb c\nc d\nd a\n"
REFUSAL = "where the workflow writes and deletes"
WRITTEN = [
    Written("data/networks/{network}.json", re.compile(r"data/networks/(?P<network>.+)\.json$")),
    Written("./results/table1.csv", re.compile(r"\./results/table1\.csv$")),
    Written("data/asnr", re.compile("data/asnr$")),
]


def put(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(RING)
    return path


def check(path):
    check_untouched([("networks.m.path", str(path))], WRITTEN, {"network": ["m"]})


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("exists", [True, False])
@pytest.mark.parametrize(
    "path", ["data/networks/m.json", "~/results/table1.csv", "data/../data/asnr/deep/a.csv"]
)
def test_an_output_is_refused_however_it_is_spelled(folder, path, exists):
    if exists:
        put(folder / path.removeprefix("~/"))
    with pytest.raises(NetworkError, match=REFUSAL):
        check(path)


@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
@pytest.mark.parametrize("step", [1, -1])
def test_a_link_to_or_from_an_output_is_refused(folder, link, step):
    name, target = [folder / "a.txt", folder / "data/networks/m.json"][::step]
    (folder / "data/networks").mkdir(parents=True)
    getattr(name, link)(put(target))
    with pytest.raises(NetworkError, match=r"a.txt \(networks.m.path\) .* data/networks/m.json"):
        check("a.txt")


def test_a_linked_folder_of_results_is_followed(folder):
    (folder / "results").symlink_to(put(folder / "scratch/table1.csv").parent)
    with pytest.raises(NetworkError, match=REFUSAL):
        check("scratch/table1.csv")


@pytest.mark.parametrize(
    "config",
    [
        {"networks": {"m": {"path": "data/networks/m.json"}}},
        {"networks": {"m": {"path": "results/*.csv"}}},
        {"networks": {"m": SMALL | {"interactions": "logs/table1.log"}}},
        {"networks": {"m": SMALL}, "model": {"rates": "results/table1.csv"}},
        {"networks": {"m": {"dataset": "dolphin"}}, "data_mirrors": ["data/fetched"]},
    ],
)
def test_the_workflow_stops_and_keeps_the_file(tmp_path, config):
    names = ("data/networks/m.json", TABLE, "logs/table1.log", "data/fetched/dolphins.mtx")
    files = [put(tmp_path / name) for name in names]
    output = Project(tmp_path, **config).run(TABLE, succeeds=False)
    assert REFUSAL in output and "Traceback" not in output
    assert {file.read_text() for file in files} == {RING}


def test_files_that_no_rule_touches_are_read_among_the_results(tmp_path):
    names = ["data/mine.csv", "results/mine.csv", "data/networks/old.json", "data/raw/a.txt"]
    names += ["results/changes/old/add.csv", "data/fetched/a.txt"]
    networks = {f"n{k}": {"path": str(put(tmp_path / name))} for k, name in enumerate(names)}
    project = Project(tmp_path, networks=networks, data_mirrors=["data", "data/raw", "results"])
    assert "table1" in project.run(TABLE, "--dry-run")


def test_a_modules_prefix_and_another_directory_move_what_is_refused(tmp_path):
    importer = Project(tmp_path / "flow")
    (importer.folder / "Importer").write_text(
        'module surgery:\n    snakefile: "Snakefile"\n    config: config\n    prefix: "out/"\n'
        "use rule * from surgery as surgery_*\n"
    )
    for path, is_free in ((TABLE, True), (f"out/{TABLE}", False)):
        put(tmp_path / "work" / path)
        (tmp_path / "c.yaml").write_text(
            yaml.safe_dump(QUICK | {"networks": {"m": {"path": path}}})
        )
        flags = ("-s", "Importer", "--configfile", "../c.yaml", "--directory", "../work", "-n")
        assert (REFUSAL in importer.run("surgery_table1", *flags, succeeds=is_free)) != is_free
