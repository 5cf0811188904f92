"""Each row of the three tables in samples/ is one run of `graph-surgery threshold`."""

import csv
import json
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from graph_surgery.cli.app import app

SAMPLES = Path(__file__).parent / "samples"
# What the message must name, for each file that some run refuses.
CAUSES = {
    "asnipe_id_group.csv": "work: --layout sightings --individual-column ID --group-column GROUP ",
    "sightings_group_date_id.csv": "--individual-column Animal.ID --group-column Survey.ID ",
    "contacts_tij.dat": "--layout events --source-column 2 --target-column 3",
    "several_in_a_cell.csv": "'Dun, Eli' in row 10 lists several nodes",
    "hash_first.edgelist": "'#dawn'",
    "formulas.xlsx": "C10 holds a formula that has never been calculated",
    "dynamic_weights.gexf": "over time",
    "two_relations.net": "--relation 'grooms'",
    "gephi_mixed.csv": "--symmetrize",
    "rounded-tags.csv": "a spreadsheet has rounded",
    "instant-events.csv": "an instant event or no tie",
    "net.gdf": "GDF",
    "numeric.lgl": "LGL",
    "clock-digits.csv": "whether '0700', in 'time', counts seconds",
    "year-typo.csv": "'3031-05-02', which is no date or time, or has a mistyped year",
    "igraph-with-layout.rds": "igraph::as_data_frame",
    "two-tables.RData": "2 networks or relations: 'ties', 'old'",
    "table-beside-a-fit.RData": "Save the table alone",
}


def runs(name):
    return list(csv.reader((SAMPLES / name).read_text().splitlines()[1:], delimiter="\t"))


def run(command, name, *flags):
    return CliRunner().invoke(app, [command, str(SAMPLES / name), *flags])


def threshold(name, flags):
    found = run("threshold", name, *flags, "--format=json")
    assert found.exit_code == 0, found.stderr
    return json.loads(found.stdout)[0]["threshold"]


@pytest.mark.parametrize(("name", "flags", "expected"), runs("expected.tsv"))
def test_samples(name, flags, expected):
    if expected.endswith("error") and name in CAUSES:
        found = run("threshold", name, *shlex.split(flags))
        assert found.exit_code == 2
        assert CAUSES[name] in " ".join(found.stderr.split())
    else:
        right = float(expected.split()[0])
        assert threshold(name, shlex.split(flags)) == pytest.approx(right, rel=1e-10)


@pytest.mark.parametrize(("name", "flags", "expected"), runs("readings.tsv"))
def test_the_right_reading_is_offered(name, flags, expected):
    right = pytest.approx(float(expected), rel=1e-10)
    assert threshold(name, shlex.split(flags)) == right
    offers = json.loads(run("inspect", name, "--format=json").stdout)
    assert 0 < len(offers) <= 5
    assert right in [threshold(name, offer["flags"]) for offer in offers]
    unasked = run("threshold", name)
    assert unasked.exit_code == 2 or "Warning:" in unasked.stderr


@pytest.mark.parametrize(("name", "flags", "word"), runs("warnings.tsv"))
def test_a_code_gets_a_warning_whose_advice_mends_it(name, flags, word):
    said = run("threshold", name, *shlex.split(flags)).stderr
    (warning,) = (line for line in said.splitlines() if "Warning:" in line)
    assert word in warning
    advice = warning[warning.index(" --") :].rstrip(".")
    mended = run("threshold", name, *shlex.split(flags + advice))
    assert mended.exit_code == 0
    assert "Warning:" not in mended.stderr


def test_inspect_shows_the_columns_and_the_readings():
    shown = " ".join(run("inspect", "sightings-doy.csv").stdout.split())
    assert "CSV: 74 rows, 5 columns." in shown
    assert "1 groupid text" in shown
    assert "Cove000 | Cove000" in shown
    assert "first: --layout sightings --individual-column id --group-column groupid gives" in shown
    first = json.loads(run("inspect", "grooming.rda", "--format=json").stdout)[0]
    assert (first["nodes"], first["edges"], first["names"][:2]) == (10, 20, ["Arlo", "Bree"])


def test_inspect_offers_each_relation_of_a_graph_file():
    offers = json.loads(run("inspect", "two_relations.net", "--format=json").stdout)
    assert [offer["flags"][-2] for offer in offers] == ["--relation"] * 2


def test_inspect_says_why_nothing_can_be_read():
    found = run("inspect", "rounded-tags.csv", "--format=json")
    assert (found.exit_code, found.stdout) == (2, "")
    assert "a spreadsheet has rounded" in found.stderr
