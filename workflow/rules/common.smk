# The settings, file patterns and helpers that all rules share. Planning opens no network's file.

import os
import re
import sys
from pathlib import Path

from graph_surgery.pipeline.upgrading import exit_unless_current

if "://" in workflow.snakefile:
    sys.exit(
        "Error: The graph-surgery workflow cannot be used as a module from a URL, because it "
        "needs its scripts and schema on disk. Run `graph-surgery init surgery`, and give the "
        'module `snakefile: "surgery/Snakefile"`.'
    )

ROOT = Path(workflow.snakefile).resolve().parents[2]  # also when another workflow imports this one
# This comes before any other import from the library, which another version may lack.
exit_unless_current(ROOT)

from graph_surgery.pipeline.settings import load_settings
from graph_surgery.support.errors import NetworkError, suggestion
from graph_surgery.surgery.choices import PAPERS_MOVES

WORKDIR = Path.cwd()  # Snakemake has left this folder by the time that exit handlers run
ENVIRONMENT = str(ROOT / "workflow/envs/jobs.yaml")
RAW = "data/raw"  # downloads are kept here, where no rerun deletes them
FETCHED = "data/fetched/{file}"
RECEIPT = "data/receipts/{file}.json"
GRAPH = "data/networks/{network}.json"
INTERACTIONS = "data/interactions/{network}.json"
MODEL_FILES = "data/models/{network}.json"
RECORD = "results/networks/{network}.json"
CHUNK = "results/chunks/{network}/{chunk}-of-{chunks}"
CHANGES = "results/changes/{network}/{move}.csv"
CURVES = "results/curves/{network}/{move}.csv"
CURVES_THRESHOLD = "results/curves/{network}/threshold.json"
THRESHOLD = "results/thresholds/{network}.json"

try:
    SETTINGS = load_settings(config, ROOT / "workflow/schemas/config.schema.yaml", os.environ)
except NetworkError as error:
    sys.exit(f"Error in the config: {error}")

# The report needs a PNG of every figure, whichever other formats are chosen.
FORMATS = [*(kind for kind in SETTINGS["figure_style"]["formats"] if kind != "png"), "png"]
# A rule that draws has `style=STYLE` in its `params`, and its script passes that to `styled`.
STYLE = {key: SETTINGS["figure_style"][key] for key in ("width", "dpi")}


wildcard_constraints:
    network="[^/]+",
    move="|".join(PAPERS_MOVES),
    chunk=r"\d+",
    chunks=r"\d+",
    first=r"\d+",
    last=r"\d+",


def one_of(names):
    """A wildcard constraint that matches exactly these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def caption(name):
    return str(ROOT / "workflow" / "report" / f"{name}.rst")


def figure_files(name, category="Beyond the paper", caption_name=None):
    """A figure's file in each format. The last is the PNG, which Snakemake's own report shows."""
    *others, png = (f"figures/{name}.{kind}" for kind in FORMATS)
    return [*others, report(png, caption=caption(caption_name or name), category=category)]


def entry_of(wildcards, study=""):
    """The config entry of the job's network, with the keys that only `study` reads."""
    name, known = wildcards.network, SETTINGS["networks"]
    if name not in known:
        sys.exit(f"Error: Unknown network {name!r}. {suggestion(name, known)}")
    return SETTINGS.entry(name, study)


def model_of(wildcards):
    """A parameter: the options in which the network's model differs from the paper's."""
    return entry_of(wildcards, "model").get("model", {})


def epsilon_of(wildcards):
    """A parameter: the weight that additions and enhancements add in the job's network."""
    return SETTINGS.epsilon(wildcards.network)


include: "raw_files.smk"
include: "reruns.smk"
include: "resources.smk"
