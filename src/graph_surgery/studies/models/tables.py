"""The tables of the study of models: their columns, and how to join and read them."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from graph_surgery.models.model import PAPERS_MODEL
from graph_surgery.support.files import write_text
from graph_surgery.surgery.choices import PAPERS_MOVES

_MODEL = ["update", "payoff", "threshold", "amplification"]
MODELS_COLUMNS = [
    *("network", *_MODEL),
    *(f"{kind}_{move}" for kind in ("r", "correlated", "n", "pairs") for move in PAPERS_MOVES),
    "note",
]
TRANSFER_COLUMNS = [
    *("network", "move", "source", "target", "epsilon", *_MODEL),
    *("after", "helps", "harms", "rank", "pairs", "n", "share_better"),
]
PUBLIC_GOODS_COLUMNS = [*(name for name in TRANSFER_COLUMNS if name != "amplification"), "note"]
BEST_COLUMNS = ["best_source", "best_target", "best_after"]  # only with interactions
COLUMNS = {
    "models": MODELS_COLUMNS,
    "transfer": TRANSFER_COLUMNS,
    "public_goods": PUBLIC_GOODS_COLUMNS,
}


def join_tables(path: str, parts: Sequence[Path], columns: Sequence[str]) -> None:
    """Join the networks' files as text. Only those with interactions have the further columns."""
    tables = [pd.read_csv(part, dtype=str, keep_default_na=False) for part in parts]
    table = pd.concat([pd.DataFrame(columns=list(columns), dtype=str), *tables])
    table = table.fillna({"interactions": "False"})
    write_text(path, table.to_csv(index=False, lineterminator="\n"))


def has_gifts(table: pd.DataFrame) -> pd.Series:
    """Which rows are for a model that uses the network's interactions."""
    return table.get("interactions", pd.Series(False, table.index)).astype(bool)


def is_papers(table: pd.DataFrame) -> pd.Series:
    """Which rows are for the paper's model."""
    same = (table["update"] == PAPERS_MODEL.update) & (table["payoff"] == PAPERS_MODEL.payoff)
    return same & ~has_gifts(table)


def gifts_as_payoffs(table: pd.DataFrame) -> pd.DataFrame:
    """The table with a payoff name of its own for each row with interactions."""
    marked = table["payoff"].astype(str) + " with interactions"
    return table.assign(payoff=table["payoff"].mask(has_gifts(table), marked))


def gifts_as_networks(
    table: pd.DataFrame, labels: dict[str, str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The table and labels with a network of its own for the rows with interactions."""
    marked = table["network"].mask(has_gifts(table), table["network"] + "/interactions")
    extended = {}
    for name, label in labels.items():
        extended[name] = label
        if (marked == f"{name}/interactions").any():  # no network's name has a slash
            extended[f"{name}/interactions"] = f"{label}, interactions"
    return table.assign(network=marked), extended
