"""Table 1 and the report as the config changes: the ensembles' ranges, and other models."""

import html
import re
import shutil

import pytest
from project import NOTHING, SMALL, TABLE, Project, rules_run
from support import ROOT

import graph_surgery as gs
from graph_surgery.replication.paper import MODELS

pytestmark = pytest.mark.workflow


def test_the_ranges_come_with_the_ensembles_and_go_when_those_are_outdated(tmp_path):
    project = Project(tmp_path, networks={"er": MODELS["er"] | {"seed": 1}})

    def has_ranges():
        found = {
            "central 95% of 2"
            in (tmp_path / f"results/table1.{suffix}").read_text("utf-8").replace("\\", "")
            for suffix in ("md", "tex", "rst")
        }
        assert found == {project.table()["ensemble_size"].notna().item()}
        return found.pop()

    assert "ensemble" not in rules_run(project.run(TABLE))
    assert not has_ranges()
    project.run("claims")
    assert has_ranges()
    verdicts = project.table("results/claims.csv").set_index("id")["verdict"]
    assert project.table()["verdict_r_add"].item() == verdicts["table1.er.r_add"] != "not tested"
    assert NOTHING in project.run("claims", TABLE)

    project.config["networks"]["er"]["label"] = "Random"
    assert rules_run(project.run(TABLE)) == {"table1"}
    assert has_ranges()
    project.config["ensemble"] = {"size": 2, "first_seed": 7}
    assert rules_run(project.run(TABLE)) == {"table1"}
    assert not has_ranges()


def test_the_report_follows_each_networks_model(tmp_path):
    shutil.copy(ROOT / "docs/examples/sightings.csv", tmp_path)
    sheet = {"path": "sightings.csv", "layout": "sightings"}
    networks = {
        "karate": {"dataset": "karate"},
        "goods": SMALL | {"model": {"payoff": "public-goods"}},
        "fitter": sheet | {"model": {"payoff": "constant"}, "by": "date:month"},
    }
    figures = {f"figure{number}": [] for number in range(2, 7)}
    project = Project(tmp_path, networks=networks, model={"update": "imitation"}, figures=figures)
    output = project.reproduce()
    assert "another model than the paper's: 3 of 3" in output
    assert "Does the paper replicate?" not in output
    page = (tmp_path / "results/report.html").read_text("utf-8")
    text = " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page.split("<main")[1])).split())
    flock = gs.read_network(tmp_path / "sightings.csv", layout="sightings", quiet=True)
    value = gs.amplification(flock, update="imitation")
    assert f"The amplification is {value:.6g}" in text
    assert "New amplification" in text
    assert "when the public good's multiplier r is larger" in text
    assert "The model is imitation updating, with averaged public goods." in text
    assert "Under another model than the paper's: Karate, goods, fitter." in text
    assert not re.search(r"model is the paper's|Values in brackets|\bnan\b", text)
    project.run("--report", "snakemake.html")
    assert "Model B is imitation updating" in (tmp_path / "snakemake.html").read_text("utf-8")
