"""Table 1 for a reader: its cells and caption, and those as Markdown, LaTeX and reST."""

import re
from collections.abc import Iterator, Mapping
from string import ascii_uppercase
from typing import Any, NamedTuple

import pandas as pd

from graph_surgery.models.names import ModelName
from graph_surgery.replication.paper import MODELS, TABLE_COLUMNS
from graph_surgery.replication.table1 import MISSING
from graph_surgery.support.words import listed

MARKS = {"reproduced": "✓", "consistent": "○", "differs": "✗", "not tested": "?"}
_KEY = (
    "Values in brackets are those of Meng and Masuda (2023). ✓ reproduced: equal at the printed "
    "precision. ○ consistent: the paper's value is in the central 95% of the ensemble. ✗ differs. "
    "? not tested."
)
_CELLS = ("nodes", "edges", "threshold", *TABLE_COLUMNS[2:])
_MEANINGS = {
    "(b/c)*": "the threshold",
    "r*": "the threshold r* of the public good's multiplier",
    "Amplification": "the amplification of selection",
}
_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ they would be its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{"−": "$-$", "∞": r"$\infty$", "✓": r"$\surd$", "○": r"$\circ$", "✗": r"$\times$"},
}
_LATEX_HEADINGS = {"Nodes": "$N$", "Edges": "$|E|$", "(b/c)*": "$(b/c)^*$", "r*": "$r^*$"}


class TableText(NamedTuple):
    """`caption` has paragraphs, and `remarks` an entry for each network that needs one."""

    headings: list[str]
    rows: list[list[str]]
    caption: list[str]
    remarks: list[str]


def table_text(
    table: pd.DataFrame, labels: Mapping[str, str], models: Mapping[str, ModelName]
) -> TableText:
    """From the rows of table1.csv. Where the models differ, a column has a letter for each."""
    used = list(dict.fromkeys(models[name] for name in table["network"]))
    symbols = list(dict.fromkeys(map(_symbol, used))) or ["(b/c)*"]
    keys = {model: _key(index) for index, model in enumerate(used)} if len(used) > 1 else {}
    headings = ["Network", "Nodes", "Edges", symbols[0] if len(symbols) == 1 else "Value"]
    headings += ["r, addition", "r, removal", "r, enhancement", *(["Model"] if keys else [])]
    rows, remarks = [], []
    for row in table.to_dict("records"):
        label, model = labels[row["network"]], models[row["network"]]
        cells = [_cell(row, model.quantity if c == "threshold" else c) for c in _CELLS]
        if len(symbols) > 1:
            cells[2] = f"{_symbol(model)} {cells[2]}"
        rows.append([label, *cells, *([keys[model]] if keys else [])])
        if pd.notna(row["ensemble_size"]):
            ranges = [_range(row, column) for column in _CELLS]
            rows.append(["(ensemble)", *ranges, *([""] if keys else [])])
        if said := [text for text in (row["note"], row["comparison"].rstrip(".")) if text]:
            remarks.append(f"{label}: {'. '.join(said)}.")
    caption = [
        f"Pearson's r between the slope and the exact change of "
        f"{', or of '.join(_MEANINGS[symbol] for symbol in symbols)}. As in the paper, the slope "
        "is taken as the weight grows, so r for removal is negative when the theory works.",
        " ".join(_model_sentence(model, keys.get(model)) for model in used),
        *_comparison(table, labels),
    ]
    return TableText(headings, rows, list(filter(None, caption)), remarks)


def _symbol(model: ModelName) -> str:
    if model.quantity == "amplification":
        return "Amplification"
    return "r*" if model.ratio == "r" else "(b/c)*"


def _key(index: int) -> str:
    rounds, letter = divmod(index, len(ascii_uppercase))
    return ascii_uppercase[letter] * (rounds + 1)


def _model_sentence(model: ModelName, key: str | None) -> str:
    subject = f"Model {key}" if key else "The model"
    if model.is_papers:
        return f"{subject} is the paper's: {model.description}."
    return f"{subject} is {model.description}, so its rows are not compared with the paper."


def _number(value: Any, column: str, decimals: int) -> str:
    decimals = {"nodes": 0, "edges": 0, "threshold": 2}.get(column, decimals)
    return f"{value:.{decimals}f}".replace("inf", "∞").replace("-", "−")


def _cell(row: Mapping[Any, Any], column: str) -> str:
    ours, theirs = row.get(column), row.get(f"paper_{column}")
    absent = "missing" if row["note"] == MISSING else "n/a"
    text = absent if pd.isna(ours) else _number(ours, column, 3)
    if pd.isna(theirs):
        return text
    return f"{text} ({_number(theirs, column, 2)}) {MARKS[row[f'verdict_{column}']]}"


def _range(row: Mapping[Any, Any], column: str) -> str:
    low, high = (row.get(f"ensemble_{end}_{column}") for end in ("low", "high"))
    return "" if pd.isna(low) else f"{_number(low, column, 2)} to {_number(high, column, 2)}"


def _comparison(table: pd.DataFrame, labels: Mapping[str, str]) -> Iterator[str]:
    compared = table[table["paper_nodes"].notna()]
    if len(compared):
        yield from (_KEY, compared["tally"].iloc[0])
    if len(random := compared[compared["network"].isin(list(MODELS))]):
        size = random["ensemble_size"].max()
        yield (
            f"The random networks ({listed([labels[name] for name in random['network']])}) are "
            "other instances than the authors', so their values are not expected to match. "
        ) + (
            "They are judged by an ensemble of further instances, which the default target "
            "computes and this run has not."
            if pd.isna(size)
            else f"An ensemble's range is the central 95% of {size:.0f} further instances."
        )


def markdown(text: TableText) -> str:
    def escape(cell: str) -> str:
        return (
            re.sub(r"[\\`*_\[\]|$~#]", r"\\\g<0>", cell).replace("&", "&amp;").replace("<", "&lt;")
        )

    head, *body = ([escape(cell) for cell in row] for row in (text.headings, *text.rows))
    lines = [f"| {' | '.join(row)} |" for row in (head, [":--"] + ["--:"] * len(head[1:]), *body)]
    remarks = "\n".join(f"- {escape(remark)}" for remark in text.remarks)
    return "\n\n".join(["\n".join(lines), *map(escape, text.caption), remarks]).rstrip() + "\n"


def rest(text: TableText) -> str:
    """The caption of table1.csv in Snakemake's report, where verdicts are words and not marks."""
    paragraphs = [paragraph for paragraph in text.caption if paragraph != _KEY]
    return "".join(re.sub(r"[^\w ]|_", r"\\\g<0>", p) + "\n\n" for p in paragraphs + text.remarks)


def latex(text: TableText) -> str:
    """A `table` environment that needs no package."""

    def escape(cell: str) -> str:
        return "".join(_LATEX.get(sign, sign) for sign in cell)

    head = [_LATEX_HEADINGS.get(name, name.replace("r,", "$r$,")) for name in text.headings]
    caption, *notes = map(escape, [*text.caption, *text.remarks])
    lines = [
        r"\begin{table}",
        r"\centering\scriptsize\setlength{\tabcolsep}{1.5pt}",
        rf"\caption{{{caption.replace(' r ', ' $r$ ')}}}",
        rf"\begin{{tabular}}{{@{{}}l{'r' * len(head[1:])}@{{}}}}",
        r"\hline",
        " & ".join(head) + r" \\",
        r"\hline",
        *(" & ".join(map(escape, row)).replace(") $", ")$") + r" \\" for row in text.rows),
        r"\hline",
        r"\end{tabular}",
        r"\par\smallskip\raggedright",
        *(note + r"\par" for note in notes),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
