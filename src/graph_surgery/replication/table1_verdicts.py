"""The columns that say whether Table 1 replicates. They follow the rules of claims.csv."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd

from graph_surgery.replication import paper
from graph_surgery.replication.claims import cell_claim
from graph_surgery.replication.statistics import central_interval
from graph_surgery.replication.table1 import MISSING
from graph_surgery.replication.verdicts import VERDICTS, judge_all

ENSEMBLE_COLUMNS = ["network", "seed", "quantity", "value"]
_COLUMNS = [
    *(f"verdict_{column}" for column in paper.TABLE_COLUMNS),
    "ensemble_size",
    *(f"ensemble_{end}_{column}" for column in paper.TABLE_COLUMNS[1:] for end in ("low", "high")),
    "instance",
    "comparison",
]


def with_verdicts(table: pd.DataFrame, ensembles: pd.DataFrame) -> pd.DataFrame:
    """`ensembles` has rows of ensembles.csv, or none if they have not been computed."""
    rows = [_judged(row, ensembles) for row in table.to_dict("records")]
    judged = pd.DataFrame(rows, table.index, _COLUMNS).astype({"ensemble_size": "Int64"})
    tally = " ".join(_tallies(judged))
    return table.join(judged).assign(tally=table["paper_nodes"].notna().map({True: tally}))


def _judged(row: dict[Any, Any], ensembles: pd.DataFrame) -> dict[str, Any]:
    name = row["network"]
    if pd.isna(row["paper_nodes"]):
        return {"comparison": ""}
    claims = {column: cell_claim(name, column) for column in paper.printed_row(name)}
    ours = [(name, column, float(row[column])) for column in claims if row["note"] != MISSING]
    facts = pd.DataFrame(ours, columns=["network", "quantity", "value"])
    ensemble = ensembles[ensembles["network"] == name]
    verdicts = judge_all(claims.values(), facts, ensemble).itertuples()
    cells: dict[str, Any] = {}
    remarks = []
    if name in paper.MODELS:
        cells["instance"] = "another than the authors'"
    for (column, claim), found in zip(claims.items(), verdicts, strict=True):
        cells[f"verdict_{column}"] = found.verdict
        what = claim.text.partition(": ")[2]
        value, printed = (str(text).replace("-", "−") for text in (found.ours, found.paper))
        draws = ensemble.loc[ensemble["quantity"] == column, "value"].dropna().to_numpy()
        if len(draws) and not claim.fixed:
            low, high = central_interval(draws)
            cells |= {f"ensemble_low_{column}": low, f"ensemble_high_{column}": high}
            cells["ensemble_size"] = ensemble["seed"].nunique()
            if found.verdict == "differs":
                remarks.append(f"The paper's {what}, {printed}, lies outside the ensemble's range.")
            first, own, last = (round(x, claim.decimals) for x in (low, row[column], high))
            if own < first or own > last:
                remarks.append(f"Our {what}, {value}, lies outside its own ensemble's range.")
        elif found.verdict == "differs":
            cause = claim.cause if claim.cause in str(found.note) else ""
            remarks.append(f"Our {what} is {value}, and the paper's is {printed}. {cause}".strip())
    return cells | {"comparison": " ".join(remarks)}


def _tallies(judged: pd.DataFrame) -> Iterator[str]:
    kinds = {
        "values of r": paper.TABLE_COLUMNS[2:],
        "counts of nodes and edges": ("nodes", "edges"),
    }
    for kind, columns in kinds.items():
        counts = Counter(v for column in columns for v in judged[f"verdict_{column}"].dropna())
        if counts:
            tally = ", ".join(f"{name} {counts[name]}" for name in VERDICTS if counts[name])
            yield f"Verdicts on the {counts.total()} {kind}: {tally}."
