import json

import pytest

from graph_surgery.replication.claims import MAIN
from snakemake_logger_plugin_graph_surgery.display import RunDisplay


@pytest.mark.parametrize(("verdict", "shown"), [("reproduced", True), ("not tested", False)])
def test_a_run_ends_with_the_headline_if_it_tested_the_paper(
    tmp_path, monkeypatch, capsys, verdict, shown
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").mkdir()
    rows = "".join(f"{claim},{verdict}\n" for claim in MAIN)
    (tmp_path / "results/claims.csv").write_text(f"id,verdict\n{rows}")
    RunDisplay().conclude({"report_page"})
    output = capsys.readouterr().out
    assert ("Does the paper replicate?" in output) == shown
    assert output.endswith("report.html\n")


def test_a_run_tells_what_holds_as_printed_and_what_was_not_compared(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").mkdir()
    found = ["yes,yes,consistent", "yes,no,consistent", "3,4,consistent", "2,2,reproduced"]
    found += ["yes,yes,differs", "yes,,not tested", "yes,,not tested"]
    rows = "".join(f"{claim},{row}\n" for claim, row in zip(MAIN, found, strict=True))
    (tmp_path / "results/claims.csv").write_text(f"id,paper,ours,verdict\n{rows}")
    models = {"karate": {}, "mine": {"update": "imitation"}}
    (tmp_path / "results/provenance.json").write_text(json.dumps({"models": models}))
    RunDisplay().conclude({"report_page"})
    output = capsys.readouterr().out
    assert "Only 5 of its 7" in output
    assert "2 of those hold as printed, 2 only within random variation, and 1 does not" in output
    assert "another model than the paper's: 1 of 2. They are not compared" in output
