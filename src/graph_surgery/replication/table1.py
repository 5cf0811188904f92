"""Table 1, with the paper's values beside ours, as CSV, Markdown and LaTeX."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from graph_surgery.core.accuracy import accuracy
from graph_surgery.models.names import ModelName
from graph_surgery.replication import paper
from graph_surgery.surgery.choices import MOVE_NAMES, PAPERS_MOVES

_COUNTS = ["nodes", "edges", *(f"n_{move}" for move in PAPERS_MOVES), "paper_nodes", "paper_edges"]
COLUMNS = [
    *("network", "nodes", "edges", "threshold"),
    *(f"{kind}_{move}" for kind in "rn" for move in PAPERS_MOVES),
    *(f"paper_{column}" for column in paper.TABLE_COLUMNS),
    "note",
]
MISSING = "data missing"
HEADINGS = ("Network", "Nodes", "Edges", "(b/c)*", "r, addition", "r, removal", "r, enhancement")
CAPTION = (
    "Pearson's r between the slope and the exact change of the threshold. "
    "Values in brackets are those of Meng and Masuda (2023)."
)
_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ they would be its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def computed_row(
    record: Mapping[str, Any], value: float, scans: Mapping[str, pd.DataFrame], model: ModelName
) -> dict[str, Any]:
    """Our cells for one network. `value` is the model's quantity, and `n` counts the pairs."""
    row = {"nodes": record["nodes"], "edges": record["edges"], model.quantity: value}
    notes = ["weighted"] if record["weighted"] else []
    if (epsilon := record["entry"].get("epsilon", 1)) != 1:
        notes.append(f"added and enhanced by {epsilon:g}")
    if not 0 < value < np.inf:
        notes.append("cooperation is never favoured")
    for move, table in scans.items():
        found = accuracy(table, value)
        row |= {f"r_{move}": found.r, f"n_{move}": found.n}
        if table.empty:
            notes.append(f"no pair to {move}")
        elif found.note:
            missing = "there is no r, since " if np.isnan(found.r) else ""
            notes.append(f"for {MOVE_NAMES[move]}, {missing}{found.note}")
    return row | {"note": "; ".join(notes)}


def table1(rows: Mapping[str, Mapping[str, Any] | None], papers: list[str]) -> pd.DataFrame:
    """A row for each network; None marks one whose data are missing."""
    records = []
    for name, row in rows.items():
        printed = paper.printed_row(name) if name in papers else {}
        theirs = {f"paper_{column}": float(value) for column, value in printed.items()}
        records.append({"network": name, **(row or {"note": MISSING}), **theirs})
    columns = [*COLUMNS, *{"amplification"}.intersection(key for row in records for key in row)]
    return pd.DataFrame(records, columns=columns).astype(dict.fromkeys(_COUNTS, "Int64"))


def display_rows(table: pd.DataFrame, labels: Mapping[str, str]) -> list[list[str]]:
    """The cells under `HEADINGS`, as text."""
    formats = {"nodes": ".0f", "edges": ".0f", "threshold": ".2f"}
    rows = []
    for row in table.to_dict("records"):
        cells = [labels[row["network"]]]
        for column in ("nodes", "edges", "threshold", *paper.TABLE_COLUMNS[2:]):
            ours, theirs = row[column], row.get(f"paper_{column}")
            text = "n/a" if pd.isna(ours) else format(ours, formats.get(column, ".3f"))
            text = "missing" if row["note"] == MISSING else text.replace("inf", "∞")
            text += "" if pd.isna(theirs) else f" ({theirs:{formats.get(column, '.2f')}})"
            cells.append(text.replace("-", "−"))
        rows.append(cells)
    return rows


def remarks(table: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    return [f"{labels[row.network]}: {row.note}." for row in table.itertuples() if row.note]


def markdown(table: pd.DataFrame, labels: Mapping[str, str]) -> str:
    def escape(text: str) -> str:
        return (
            re.sub(r"[\\`*_\[\]|$~#]", r"\\\g<0>", text).replace("&", "&amp;").replace("<", "&lt;")
        )

    head, *body = (
        [escape(cell) for cell in row] for row in (HEADINGS, *display_rows(table, labels))
    )
    lines = [f"| {' | '.join(row)} |" for row in (head, [":--"] + ["--:"] * 6, *body)]
    return "\n".join([*lines, "", " ".join([CAPTION, *map(escape, remarks(table, labels))]), ""])


def latex(table: pd.DataFrame, labels: Mapping[str, str]) -> str:
    """A `table` environment that needs no package."""

    def escape(text: str) -> str:
        return "".join(_LATEX.get(sign, sign) for sign in text)

    rows = [
        " & ".join(
            [escape(name), *(c.replace("−", "$-$").replace("∞", r"$\infty$") for c in cells)]
        )
        for name, *cells in display_rows(table, labels)
    ]
    caption = " ".join([CAPTION.replace(" r ", " $r$ "), *map(escape, remarks(table, labels))])
    head = r"Network & $N$ & $|E|$ & $(b/c)^*$ & $r$, addition & $r$, removal & $r$, enhancement"
    lines = [
        r"\begin{table}",
        r"\centering\footnotesize\setlength{\tabcolsep}{2pt}",
        rf"\caption{{{caption}}}",
        r"\begin{tabular}{lrrrrrr}",
        r"\hline",
        head + r" \\",
        r"\hline",
        *(row + r" \\" for row in rows),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
