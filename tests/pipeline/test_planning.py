"""What Snakemake shows of the workflow without running it."""

import json
import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest
import yaml
from project import SMALL, TABLE, Project, rules_run
from server import SHA256, serving
from support import ROOT

from graph_surgery.studies import gain_intervals, inference

STAGES = {"fetch", "generate", "clean", "scan_chunk", "join_scan", "table1", "report_page"}
STAGES |= {f"figure{number}" for number in range(2, 7)}


@pytest.fixture
def shipped(tmp_path):
    """A fresh copy of the shipped config, with no data at hand."""
    project = Project(tmp_path)
    project.config = yaml.safe_load((ROOT / "config.yaml").read_text("utf-8"))
    project.config |= {"offline": True, "data_mirrors": []}
    return project


def edges(rule_graph):
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', rule_graph))
    return {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", rule_graph)}


def test_a_fresh_folder_shows_every_stage_and_the_docs_draw_them(shipped):
    assert rules_run(shipped.run("--dry-run")) >= STAGES
    graph = edges(shipped.run("paper", "--rulegraph"))
    assert graph >= {("fetch", "clean"), ("clean", "scan_chunk"), ("generate", "scan_chunk")}
    assert not [name for name in ("data", "results") if (shipped.folder / name).exists()]
    drawn = re.findall(r">(\w+)</text>", (ROOT / "docs/rulegraph.svg").read_text("utf-8"))
    assert set(drawn) == {rule for edge in graph for rule in edge}


def test_the_linter_finds_nothing(shipped):
    assert "in a good condition" in shipped.run("--lint")


def test_planning_neither_downloads_nor_reads_nor_generates(tmp_path):
    hopeless = {"generator": "erdos_renyi", "n": 3000, "m": 8000, "seed": 1}
    with serving() as (address, requests):
        networks = {"web": {"url": f"{address}/good", "sha256": SHA256}, "rare": hopeless}
        networks |= {"bad": {"path": "bad.txt"}, "net": SMALL}
        project = Project(tmp_path, networks=networks, offline=False, pairs_per_chunk=2_000_000)
        (tmp_path / "bad.txt").write_text("no network")
        plan = project.reproduce(TABLE, "--dry-run")
    assert not requests
    assert "input: bad.txt\n" in plan
    assert re.search(r"^scan_chunk +4$", plan, re.M)  # three of "rare", and one of "net"
    assert not [name for name in ("data", "results") if (tmp_path / name).exists()]


def test_tables_without_a_network_have_the_librarys_columns(tmp_path):
    project = Project(tmp_path, networks={"net": SMALL})
    project.run("results/inference.csv", "results/gains.csv", "results/knockout_gains.csv")
    assert list(project.table("results/knockout_gains.csv")) == gain_intervals.KNOCKOUT_COLUMNS
    assert list(project.table("results/inference.csv")) == inference.COLUMNS
    assert list(project.table("results/gains.csv")) == gain_intervals.COLUMNS


def test_a_bad_config_gets_one_message(tmp_path):
    output = Project(tmp_path, networks={"a": SMALL}, ofline=True).run(succeeds=False)
    assert "Unknown key 'ofline'" in output
    assert "Traceback" not in output


def test_an_unwritable_folder_is_named(tmp_path):
    (tmp_path / "results").write_text("a file where the folder should be")
    output = Project(tmp_path, networks={"a": SMALL}).run(TABLE, succeeds=False)
    assert "Error: Cannot write in results" in output
    assert "Traceback" not in output


UPSTREAM = """
include: "Snakefile"
import json
seen, plain = set(), parameters.__wrapped__
def parameters(name, network):
    seen.add(name)
    return plain(name, network)
for one in workflow.rules:
    seen.clear()
    if "upstream" in one.params.keys():
        one.params.upstream(SimpleNamespace(network="mine"))
    print("RULE", json.dumps([one.name, one.norun, one.is_script, one.conda_env, list(seen)]))
"""


def test_each_rule_runs_a_script_and_knows_the_parameters_of_the_rules_before_it(shipped):
    """A rule that `upstream` leaves out could leave a stale result after an interrupted run."""
    shipped.config["networks"]["mine"] = {"path": "a.txt", "interactions": "a.txt"}
    shipped.config["networks"] |= dict.fromkeys(["er", "lfr", "er300", "ba300"])
    (shipped.folder / "Audit").write_text(UPSTREAM)
    output = shipped.run("--snakefile", "Audit", "all", "results/expansion.csv", "--rulegraph")
    rules = {row[0]: row[1:] for row in map(json.loads, re.findall("^RULE (.*)", output, re.M))}
    for name, (is_target, is_script, environment, _) in rules.items():
        assert is_target or (is_script and Path(environment).is_file()), name
    for before, after in edges(output):
        is_target, *_, known = rules[after]
        before = "network" if before in ("generate", "clean") else before
        # `clean` has the attempts of `fetch`, and the count of pairs only splits the work.
        exempt = is_target or before == "fetch" or "count_pairs" in (before, after)
        assert exempt or before in known, (before, after)


def test_a_module_from_a_url_is_refused_with_a_remedy(tmp_path):
    project = Project(tmp_path / "mine", networks={"net": SMALL})
    handler = partial(SimpleHTTPRequestHandler, directory=ROOT)
    module = 'configfile: "config.yaml"\nmodule surgery:\n    snakefile: "{}/Snakefile"\n'
    module += "    config: config\nuse rule * from surgery\n"
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        (project.folder / "Importer").write_text(module.format(address))
        try:
            output = project.run(TABLE, "-n", "-s", "Importer", succeeds=False)
        finally:
            server.shutdown()
    assert "Run `graph-surgery init surgery`" in output and "Traceback" not in output
    project.run("init", "surgery", program="graph_surgery")
    (project.folder / "Importer").write_text(module.format("surgery"))
    assert "table1" in rules_run(project.run(TABLE, "-n", "-s", "Importer"))


def test_a_scan_under_birth_death_asks_for_more_time(tmp_path):
    large = SMALL | {"n": 300}
    models = {"usual": {}, "local": {"update": "imitation"}, "costly": {"update": "birth-death"}}
    networks = {name: large | {"model": model} for name, model in models.items()}
    plan = Project(tmp_path, networks=networks).run(TABLE, "--dry-run")
    found = re.findall(r"network=(\w+), chunk=1,.*?runtime=(\d+)", plan, re.S)
    minutes = {name: int(runtime) for name, runtime in found}
    assert minutes["costly"] > 10 * minutes["usual"] == 10 * minutes["local"]
