"""A user's program for what version 0.3.0 added. It prints its answers as JSON.

It passes by position every argument that the release took by position.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import yaml
from released_program import ANSWERS, call, command

import graph_surgery as gs

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
SHEET = "sightings.csv --layout sightings"
GIFTS = "--interactions grooming.csv --payoff accumulated"
CONFIG = """
networks:
  flock: {path: ../sightings.csv, layout: sightings, individual_column: bird, group_column: [flock],
          by: "date:month", block: date, within: date, where: bird!=Kit, exclude: [Jem],
          min_sightings: 2, epsilon: 0.1, label: Our flock, table: true}
  givers: {path: ../pairs.csv, counts: true, interactions: ../log.csv, interactions_layout: events,
           interactions_where: kind=groom}
  ba: {generator: barabasi_albert, n: 14, m: 2, seed: 1, edges: 24}
data_mirrors: []
offline: true
require_all_data: false
download_timeout: 5
figures: {figure2: [ba], figure3: [ba], figure4: [flock], figure5: [ba], figure6: [ba]}
epsilon_grid: [0.5, 1]
max_curves: 100
pairs_per_chunk: 50
sequential: {steps: 2, max_paths: 10}
ensemble: {size: 2, first_seed: 5, seeds_per_job: 1}
checks: {seed: 2, simulation_runs: 1000}
models: {update: [imitation], payoff: [ff, public-goods], pairs: 20, seed: 2}
design: {networks: [ba], spreads: [2]}
selection: {networks: [ba], small_graphs: [kite], etas: [0.1], runs: 1000, seed: 2}
inference: {level: 0.9, permutations: 20, seed: 2}
asnr: {sample: 5, batches: 2}
"""


def write_files():
    for name in ("sightings.csv", "grooming.csv", "birds.csv"):
        shutil.copy(EXAMPLES / name, name)
    pairs = pd.read_csv("grooming.csv")
    log = pairs.loc[pairs.index.repeat(pairs["weight"]), ["source", "target"]]
    log = log.assign(day=[1 + k % 7 for k in range(len(log))], kind="groom")
    log.to_csv("log.csv", index=False)
    edges = nx.to_pandas_edgelist(nx.krackhardt_kite_graph())
    edges.assign(weight=5 + edges.index % 4).to_csv("pairs.csv", index=False)


def use_the_library():
    flock = gs.read_network("sightings.csv", layout="sightings", quiet=True)
    gifts = gs.read_network("grooming.csv", directed=True, quiet=True)
    nx.set_node_attributes(flock, pd.read_csv("birds.csv", index_col=0).to_dict("index"))
    given = {"interactions": gifts, "payoff": "accumulated"}
    model = {"update": "death-birth", "rates": dict(flock.degree), "weight": "weight", **given}
    for name in ("threshold", "compare", "knockouts"):
        call(name, flock, **given)
    call("threshold", flock, payoff="public-goods")
    call("amplification", flock, "pairwise")
    call("structure_coefficient", flock)
    call("coalescence_times", flock)
    call("fixation_probability", flock, b=5, c=1, eta=0.01, **model)
    call("simulate", flock, b=5, c=1, eta=0.01, runs=500, seed=1, **model)
    call("slopes", flock, "edges", on="interactions", **model)
    call("changes", flock, "enhance", [("Ada", "Cy")], 0.5, on="interactions", **model)
    call("estimates", flock, "enhance", [("Bo", "Cy")], 0.5)
    call("rank", flock, "add", 2, on="interactions", **model)
    call("rank", flock, "remove", 2, among="sex=F", interval=True, seed=1)
    call("rank", flock, "remove", 2, bootstrap=20, seed=1)
    call("plan", flock, 2, "enhance", "exact", among="sex=F", on="interactions", **model)
    call("knockouts", flock, goal="hinder", among="sex=M", **model)
    call("design", flock, 2, among="sex=F", **model)
    call("design_rates", flock, 3, goal="hinder", update="death-birth", weight="weight", **given)
    call("threshold_interval", flock, 0.9, 1, payoff="accumulated")
    call("effort_curve", flock, 0.9, 1, update="imitation")
    call("null_test", flock, 20, 1, payoff="ff")
    chosen = {"where": "bird!=Kit", "exclude": ["Jem"], "min_sightings": 2, "block": "date"}
    call("read_network", "sightings.csv", layout="sightings", within="date", **chosen)
    call("read_network", "pairs.csv", counts=True)
    looks = {"title": "Ties", "colour_by": "sex", "numbered": 1, "ax": None, "on": "network"}
    ANSWERS["plot"] = [type(gs.plot(flock, gs.rank(flock), **looks)).__name__]


def use_the_command():
    looks = "--nodes birds.csv --title Birds --colour-by sex"
    for line in (
        f"threshold {SHEET} --interval --null 20 --by date:month --seed 1 --plot effort.png",
        f"threshold {SHEET} --interval --block date --within date --null 20",
        f"threshold {SHEET} --where bird!=Kit --exclude Jem --min-sightings 2",
        f"threshold {SHEET} {GIFTS} --interactions-counts --interval",
        f"threshold {SHEET} --interactions log.csv --interactions-layout events "
        "--interactions-where kind=groom",
        "threshold pairs.csv --counts --interval",
        f"rank {SHEET} --interval --among sex=F {looks} --plot map.svg",
        f"rank {SHEET} {GIFTS} --on interactions --move add --top 2",
        f"plan {SHEET} {GIFTS} --on interactions --steps 2 --nodes birds.csv --among sex=F",
        f"knockout {SHEET} --top 2 --goal hinder --among sex=M --nodes birds.csv --color-by age "
        "--plot knockouts.png",
        f"design {SHEET} --of rates --spread 3 --save rates.csv",
        f"simulate {SHEET} {GIFTS} --b 5 --c 1 --eta 0.01 --runs 500 --seed 1",
    ):
        command(f"{line} --format csv")
    command("inspect sightings.csv")
    ANSWERS["files"] = [Path(name).exists() for name in ("effort.png", "map.svg", "rates.csv")]


def use_the_config():
    command("init work")
    Path("work/config.yaml").write_text(CONFIG)
    plan = [sys.executable, "-m", "snakemake", "all", "asnr", "--dry-run", "--quiet", "all"]
    subprocess.run(plan, cwd="work", check=True, stdout=sys.stderr)


def check_complete():
    """Under the release itself: every function and setting is used, and every command succeeds."""
    called = {key.split()[1] for key in ANSWERS if key[0].isdigit()}
    assert called | {"NetworkError", "plot"} == set(gs.__all__)
    assert not [key for key in ANSWERS if "--format" in key and ANSWERS[key][0]]
    schema = yaml.safe_load(Path("work/workflow/schemas/config.schema.yaml").read_text("utf-8"))
    config = yaml.safe_load(CONFIG)
    for key, rule in schema["properties"].items():
        assert key in config and all(inner in config[key] for inner in rule.get("properties", ()))


write_files()
use_the_library()
use_the_command()
use_the_config()
if "--check-complete" in sys.argv:
    check_complete()
print(json.dumps(ANSWERS))
