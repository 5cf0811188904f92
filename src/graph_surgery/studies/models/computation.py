"""The paper's scan under other models: how accurate is the slope, and does the advice carry over?

1. Take the paper's model's exact changes from its scan, and with them the best change of each move.
2. Under every other model, evaluate that change and all others, or a blind sample of the others.
3. Correlate slope and exact change as Table 1 does, and rank the paper's best change.

On a network with interactions, the donation games use them. Its tables then have the further column
`interactions`, which marks those rows.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from graph_surgery.core.accuracy import accuracy
from graph_surgery.core.labels import pair_columns
from graph_surgery.core.tables import scan_table
from graph_surgery.models.changes.local import is_local
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.model import PAPERS_MODEL, Model
from graph_surgery.models.payoffs import PAYOFFS
from graph_surgery.models.rules import RULES
from graph_surgery.studies.effort import Effort
from graph_surgery.studies.models.tables import (
    BEST_COLUMNS,
    MODELS_COLUMNS,
    PUBLIC_GOODS_COLUMNS,
    TRANSFER_COLUMNS,
)
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis, objectives_after, under_models
from graph_surgery.surgery.choices import PAPERS_MOVES
from graph_surgery.surgery.moves import move_named
from graph_surgery.surgery.network import Network
from graph_surgery.surgery.ordering import best_first, improves, ranks

_COUNTS = [
    "rank",
    "pairs",
    "n",
    *(f"{kind}_{move}" for kind in ("n", "pairs") for move in PAPERS_MOVES),
]


class _Scan(NamedTuple):
    """One move under one model. The `candidates` are all `pairs`, or a sample of them."""

    candidates: EdgeChanges
    objectives: Floats
    pairs: int
    advice: EdgeChanges  # the change that is best in the paper's model, if there is any
    advised_objective: Floats


def chosen_models(updates: Sequence[str], payoffs: Sequence[str]) -> list[Model]:
    """The paper's model, which is the baseline, and every pairing of these rules and payoffs."""
    models = (Model(update, payoff) for update in RULES for payoff in PAYOFFS)
    return [m for m in models if m.is_papers or (m.update in updates and m.payoff in payoffs)]


def with_gifts(models: Sequence[Model], gifts: sparse.csr_array) -> list[Model]:
    """The models with these gifts where they apply. The paper's also stays, as the baseline."""
    return [
        PAPERS_MODEL,
        *(replace(m, interactions=gifts) if m.payoff_spec.gift_rule else m for m in models),
    ]


def study(
    name: str,
    network: Network,
    scans: Mapping[str, pd.DataFrame],
    models: Sequence[Model],
    effort: Effort,
    size: float = 1,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One network's rows of models.csv and of transfer.csv.

    `scans` has the paper's model's `changes` for each move to try; `size` is the weight to add.
    """
    moves = [move for move in PAPERS_MOVES if move in scans]
    papers = {move: _papers_scan(*scanned(network, move, scans[move], size)) for move in moves}
    accuracy: list[dict[str, Any]] = []
    transfer: list[dict[str, Any]] = []
    for _, same_rule in groupby(under_models(network, models), _scan_group):
        analyses = list(same_rule)
        try:
            found = list(_rows(analyses, papers, effort))
        except NetworkError as error:  # the other rules may still be solvable
            found = [(_named(analysis.model) | {"note": str(error)}, []) for analysis in analyses]
        accuracy += [row for row, _ in found]
        transfer += [row for _, rows in found for row in rows]
    columns = MODELS_COLUMNS, TRANSFER_COLUMNS
    if any(model.interactions is not None for model in models):
        columns = (
            [*MODELS_COLUMNS, "interactions"],
            [*TRANSFER_COLUMNS, "interactions", *BEST_COLUMNS],
        )
    return _table(name, accuracy, columns[0]), _table(name, transfer, columns[1])


def public_goods_rows(
    name: str, network: Network, removals: pd.DataFrame, updates: Sequence[str], effort: Effort
) -> pd.DataFrame:
    """One network's rows of public_goods.csv: as in transfer.csv, for the best removal alone."""
    models = (Model(update, payoff) for update in RULES if update in updates for payoff in PAYOFFS)
    public = [PAPERS_MODEL, *(model for model in models if model.is_public_goods)]
    accuracy, transfer = study(name, network, {"remove": removals}, public, effort)
    rows = transfer.to_dict("records") + accuracy.dropna(subset="note").to_dict("records")
    return _table(name, rows, PUBLIC_GOODS_COLUMNS)


def _scan_group(analysis: NetworkAnalysis) -> tuple[str, bool]:
    """Models in one group share a scan, and fail together."""
    return analysis.model.update, analysis.model.interactions is None


def _table(name: str, rows: list[dict[str, Any]], columns: list[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=columns).assign(network=name)
    return table.astype({column: "Int64" for column in _COUNTS if column in table})


def scanned(
    network: Network, move: str, table: pd.DataFrame, size: float
) -> tuple[EdgeChanges, Floats]:
    """The candidates behind a whole table of `changes`, and the inverse threshold after each."""
    objectives = table["amplification"] if "amplification" in table else 1 / table["threshold"]
    return move_named(move).candidates(network, size=size), objectives.to_numpy(float)


def affordable(count: int, analyses: Sequence[NetworkAnalysis], effort: Effort) -> int:
    """How many of `count` pairs may be evaluated under these models."""
    local = all(is_local(analysis.model) for analysis in analyses)
    return effort.evaluated(count, analyses[0].size, local)


def _papers_scan(candidates: EdgeChanges, objectives: Floats) -> _Scan:
    best = best_first(objectives)[:1]
    return _Scan(candidates, objectives, len(objectives), candidates.subset(best), objectives[best])


def _rows(
    analyses: Sequence[NetworkAnalysis], papers: Mapping[str, _Scan], effort: Effort
) -> Iterator[tuple[dict[str, Any], list[dict[str, Any]]]]:
    """For each model of one rule, its row of the first table and its rows of the second."""
    others = [analysis for analysis in analyses if not analysis.model.is_papers]
    scans = {move: _rescan(others, scan, effort) for move, scan in papers.items()}
    for analysis in analyses:
        model = _named(analysis.model) | {analysis.model.quantity: analysis.value}
        row, transfer = dict(model), []
        for move in papers:
            scan = scans[move].get(analysis, papers[move])
            row |= {f"{key}_{move}": cell for key, cell in _accuracy(analysis, move, scan).items()}
            if scan.pairs:
                transfer.append({"move": move, **model, **_transfer(analysis, scan)})
        yield row, transfer


def _named(model: Model) -> dict[str, Any]:
    return {
        "update": model.update,
        "payoff": model.payoff,
        "interactions": model.interactions is not None,
    }


def _rescan(
    analyses: Sequence[NetworkAnalysis], papers: _Scan, effort: Effort
) -> dict[NetworkAnalysis, _Scan]:
    """The advised change is always evaluated, but joins a sample only if it is drawn."""
    if not analyses:
        return {}
    shuffled = np.random.default_rng(effort.seed).permutation(papers.pairs)
    sample = np.sort(shuffled[: affordable(papers.pairs, analyses, effort)])
    best = best_first(papers.objectives)[:1]
    wanted = np.union1d(sample, best)
    objectives = objectives_after(analyses, papers.candidates.subset(wanted))
    drawn, advised = (objectives[:, wanted.searchsorted(some)] for some in (sample, best))
    sampled = papers._replace(candidates=papers.candidates.subset(sample))
    return {
        analysis: sampled._replace(objectives=drawn[k], advised_objective=advised[k])
        for k, analysis in enumerate(analyses)
    }


def _accuracy(analysis: NetworkAnalysis, move: str, scan: _Scan) -> dict[str, Any]:
    """Pearson's r between the slope and the exact change, as in Table 1."""
    table = scan_table(analysis, move_named(move), scan.candidates, scan.objectives)
    found = accuracy(table, analysis.value)
    return {"r": found.r, "correlated": found.correlated, "n": found.n, "pairs": scan.pairs}


def _transfer(analysis: NetworkAnalysis, scan: _Scan) -> dict[str, Any]:
    """What the advised change does. A sample gives the share that beats it, but no rank."""
    advised, objective = scan.advised_objective, np.array([analysis.objective])
    complete = len(scan.objectives) == scan.pairs
    better = ranks(np.append(scan.objectives, advised))[-1] - 1
    pair = pair_columns(analysis.network, scan.advice.i, scan.advice.j)
    return {
        **{end: names[0] for end, names in pair.items()},
        **(_best(analysis, scan) if complete and analysis.model.interactions is not None else {}),
        "epsilon": scan.advice.epsilon[0],
        "after": analysis.values_at(advised)[0],
        "helps": improves(objective, advised, 1)[0],
        "harms": improves(objective, advised, -1)[0],
        "rank": 1 + better if complete else None,
        "pairs": scan.pairs,
        "n": len(scan.objectives),
        "share_better": better / len(scan.objectives),
    }


def _best(analysis: NetworkAnalysis, scan: _Scan) -> dict[str, Any]:
    """The change that is best under this model itself."""
    best = best_first(scan.objectives)[:1]
    pair = pair_columns(analysis.network, scan.candidates.i[best], scan.candidates.j[best])
    cells = *pair.values(), analysis.values_at(scan.objectives[best])
    return {column: cell[0] for column, cell in zip(BEST_COLUMNS, cells, strict=True)}
