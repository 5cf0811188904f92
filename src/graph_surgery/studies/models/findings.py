"""What the tables of the study of models show, in words. The first paragraph is the answer."""

from collections.abc import Mapping

import pandas as pd

from graph_surgery.models.model import Model
from graph_surgery.studies.models.tables import gifts_as_payoffs, has_gifts, is_papers
from graph_surgery.studies.questions import Question, span
from graph_surgery.support.words import counted, decimal, listed
from graph_surgery.surgery.choices import MOVE_NAMES, PAPERS_MOVES

_NEARLY_ALL = 0.9  # the share of models or cases from which a statement holds in general
_SELDOM = 1 / 3  # the share of cases up to which the advice does not carry over at all
_NO_CASE = (
    "There is no case to judge by. That takes a change that helps in the paper's model, and "
    "another game with a positive threshold on the same network."
)
_EQUAL = 1e-7  # between two r, as where two models order all changes alike


def accuracy_cases(models: pd.DataFrame, move: str) -> pd.DataFrame:
    """The other models' rows, with `ours` and `papers`: r, signed so that 1 is a perfect slope."""
    rows = models.assign(ours=models[f"r_{move}"] * (-1 if move == "remove" else 1))
    papers = rows[is_papers(rows)].set_index("network")["ours"]
    rows = gifts_as_payoffs(rows[~is_papers(rows)])
    return rows.assign(papers=rows["network"].map(papers)).dropna(subset=["ours", "papers"])


def transfer_cases(transfer: pd.DataFrame, move: str) -> pd.DataFrame:
    """The other games in which cooperation is possible, where the paper's model has advice."""
    rows = transfer[transfer["move"] == move]
    advised = rows["network"][is_papers(rows) & rows["helps"].astype(bool)]
    rows = rows[~is_papers(rows) & rows["network"].isin(advised)]
    return rows[rows["threshold"].between(0, float("inf"), inclusive="neither")]


def accuracy_findings(models: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    """Is the slope more accurate under other models?"""
    if models.empty:
        return []
    verdicts, details = [], []
    for move, name in MOVE_NAMES.items():
        if (cases := accuracy_cases(models, move)).empty:
            verdicts.append(f"For {name}, no r can be compared.")
            continue
        gain = cases["ours"] - cases["papers"]
        higher, lower = int((gain > _EQUAL).sum()), int((gain < -_EQUAL).sum())
        better = gain.groupby([cases["update"], cases["payoff"]]).median() > _EQUAL
        share = better.mean()
        verdict = "yes" if share >= _NEARLY_ALL else "only in some" if share else "no"
        count = counted(len(better), "other model")
        verdicts.append(f"For {name}, {verdict}: in {better.sum()} of {count}.")
        details.append(
            f"For {name}, the slope does better than in the paper's model in {higher} of "
            f"{counted(len(cases), 'case')}, and worse in {lower}. {_medians(cases, move)}"
        )
    if not details:
        verdicts = ["No network has an r both in the paper's model and in another."]
    return [" ".join(verdicts), *details, *_remarks(models, labels)]


def _medians(cases: pd.DataFrame, move: str) -> str:
    sign = -1 if move == "remove" else 1
    papers = cases.drop_duplicates("network")["papers"].median()
    medians = cases.groupby(["update", "payoff"], sort=False)["ours"].median()
    # Rounded, so that models which differ only by rounding are named in a fixed order.
    ends = dict.fromkeys([medians.round(6).idxmin(), medians.round(6).idxmax()])
    others = " to ".join(f"{decimal(sign * medians[end])} ({', '.join(end)})" for end in ends)
    if len(ends) > 1:
        others = f"ranges from {others}"
    return (
        f"The median r over the networks is {decimal(sign * papers)} in the paper's model, and "
        f"{others} in the {'others' if len(medians) > 1 else 'other'}."
    )


def _remarks(models: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    remarks = _gifts_remark(models, labels)
    if crossing := int((models.filter(like="correlated_") == "ease").to_numpy().sum()):
        remarks.append(
            f"In {crossing} of the scans a threshold passes through infinity, so r is that of "
            "1/(b/c)*."
        )
    for move, name in MOVE_NAMES.items():
        sampled = models[(models[f"n_{move}"] < models[f"pairs_{move}"]).fillna(False)]
        for updates, rows in _by_rules(sampled).items():
            remarks.append(
                f"Under {updates} updating, {name} on {_networks(rows, labels)} rests on a random "
                f"sample of {span(rows[f'n_{move}'], ',.0f')} pairs."
            )
    remarks += _failures(models, labels)
    return [" ".join(remarks)] if remarks else []


def _gifts_remark(table: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    if (rows := table[has_gifts(table)]).empty:
        return []
    return [f"On {_networks(rows, labels)}, the other donation games use the given interactions."]


def _failures(table: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    failed = table.assign(games=has_gifts(table).map({True: " with its interactions", False: ""}))
    failed = failed[failed["note"].astype(object).fillna("") != ""]
    return [
        f"{labels[row.network]} has no results{row.games} under {row.update} updating. {row.note}"
        for row in failed.drop_duplicates(["network", "update", "games"]).itertuples()
    ]


def _by_rules(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The rows, split by the list of rules that their network has among them."""
    rules = {name: listed(part["update"].unique()) for name, part in rows.groupby("network")}
    return {str(key): part for key, part in rows.groupby(rows["network"].map(rules), sort=False)}


def transfer_findings(transfer: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    """Does the change that is best in the paper's model serve under the others?"""
    order = sorted(PAPERS_MOVES, key=lambda move: move == "add")
    cases = {move: transfer_cases(transfer, move) for move in order}
    cases = {move: rows for move, rows in cases.items() if len(rows)}
    remarks = [*_without_advice(transfer, labels), *_gifts_remark(transfer, labels)]
    rest = [*_constant(transfer), *([" ".join(remarks)] if remarks else [])]
    if not cases:
        return [_NO_CASE, *rest] if len(transfer) else []
    move, leading = next(iter(cases.items()))
    return [
        f"{_verdict(leading)} Of the {counted(len(leading), 'case')} in which another game has a "
        f"positive threshold, {_tally(leading, move)}",
        *_worst(leading, labels),
        *(
            f"Of {counted(len(rows), 'case')} of that kind, {_tally(rows, m)}"
            for m, rows in [*cases.items()][1:]
        ),
        *rest,
    ]


def public_goods_findings(table: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    """Does the removal that is best in the paper's model help public goods?"""
    if table.empty:
        return []
    solved = table.dropna(subset="after").astype({"helps": bool, "harms": bool})
    remarks = [*_without_advice(solved, labels), *_failures(table, labels)]
    if (cases := transfer_cases(solved, "remove")).empty:
        return [_NO_CASE, *remarks]
    return [
        f"{_verdict(cases)} Of the {counted(len(cases), 'case')} in which the multiplier has a "
        f"positive threshold r*, {_tally(cases, 'remove')}",
        *_worst(cases, labels),
        *remarks,
    ]


def _verdict(cases: pd.DataFrame) -> str:
    helps = cases["helps"].mean()
    if helps >= _NEARLY_ALL:
        return "Yes." if helps == 1 else "Mostly."
    return "Not reliably." if helps > _SELDOM else "No."


def _without_advice(transfer: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    rows = transfer[is_papers(transfer) & ~transfer["helps"].astype(bool)]
    return [
        f"No {MOVE_NAMES[str(move)]} helps in the paper's model on {_networks(part, labels)}, so "
        "none is tried there."
        for move, part in rows.groupby("move", sort=False)
    ]


def _tally(cases: pd.DataFrame, move: str) -> str:
    text = (
        f"the {MOVE_NAMES[move]} that is best in the paper's model helps in "
        f"{cases['helps'].sum()}, stays the best in {(cases['rank'] == 1).sum()}, and does harm in "
        f"{cases['harms'].sum()}."
    )
    if unranked := int(cases["rank"].isna().sum()):
        text += f" In {unranked} of them only a sample was evaluated, which gives no rank."
    return text


def _worst(cases: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    """Which payoffs the harm comes with, and the lowest rank."""
    if not cases["harms"].any():
        return []
    by_payoff = gifts_as_payoffs(cases).groupby("payoff", sort=False)["harms"].agg(["sum", "size"])
    harm = (
        f"{harmed} of {size} with {_payoffs(kind)}" for kind, harmed, size in by_payoff.itertuples()
    )
    text = f"It does harm in {listed(harm)}."
    if len(ranked := cases.dropna(subset="rank")):
        worst = (ranked["rank"] / ranked["pairs"]).to_numpy(float).argmax()
        row, gifts = ranked.iloc[worst], has_gifts(ranked).iloc[worst]
        model = Model(row["update"], row["payoff"]).description
        text += (
            f" At worst it ranks {row['rank']:,.0f} of {row['pairs']:,.0f}: on "
            f"{labels[row['network']]}, under {model}{' from its interactions' if gifts else ''}."
        )
    return [text]


def _payoffs(kind: str) -> str:
    name, *gifts = kind.split(maxsplit=1)
    return f"{name} payoffs{' from interactions' if gifts else ''}"


def _constant(transfer: pd.DataFrame) -> list[str]:
    rows = transfer[(transfer["move"] == "remove") & transfer["amplification"].notna()]
    if rows.empty:
        return []
    by_rule = rows.groupby("update", sort=False)["helps"].agg(["sum", "size"])
    counts = (f"{helped} of {size} under {rule}" for rule, helped, size in by_rule.itertuples())
    return [
        "Under constant selection, the removal that is best for cooperation raises a "
        f"network's amplification in {listed(counts)} updating."
    ]


def _networks(rows: pd.DataFrame, labels: Mapping[str, str]) -> str:
    return listed(labels[name] for name in rows["network"].unique())


ACCURACY = Question(
    "models",
    "Other models",
    "Is the slope more accurate in other models?",
    "models/accuracy.html",
    accuracy_findings,
)
TRANSFER = Question(
    "transfer",
    "Advice across models",
    "Does the advice carry over to other models?",
    "models/transfer.html",
    transfer_findings,
)
PUBLIC_GOODS = Question(
    "public_goods",
    "Public goods",
    "Does the best removal help public goods?",
    "models/public_goods.html",
    public_goods_findings,
)
