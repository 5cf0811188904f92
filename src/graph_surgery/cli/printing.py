"""Results on standard output: a table for people, or CSV or JSON for programs."""

import json
import math
import sys

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from graph_surgery.cli.options import Format
from graph_surgery.files import csv_text


def print_table(table: pd.DataFrame, output: Format) -> None:
    if output != Format.table and hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
    if output == Format.csv:
        sys.stdout.write(csv_text(table))
    elif output == Format.json:
        records = [{k: _strict(v) for k, v in row.items()} for row in table.to_dict("records")]
        print(json.dumps(records, indent=1, ensure_ascii=False, allow_nan=False))
    elif not table.empty:
        shown = Table(box=box.SIMPLE_HEAD, show_edge=False)
        for name, column in table.items():
            numeric = pd.api.types.is_numeric_dtype(column)
            shown.add_column(str(name), justify="right" if numeric else "left", overflow="fold")
        for row in table.itertuples(index=False):
            shown.add_row(*(Text(_readable(value)) for value in row))
        Console(width=None if sys.stdout.isatty() else 10_000).print(shown)


def _strict(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def _readable(value: object) -> str:
    if isinstance(value, float):
        return "n/a" if math.isnan(value) else f"{value:.6g}"
    # Control characters in a name could drive the terminal, and not every terminal has accents.
    text = "".join(c if c >= " " else repr(c)[1:-1] for c in str(value))
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)
