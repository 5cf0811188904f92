"""What `reproduce` shows of a run: progress, errors, and at the end the headline."""

import csv
import json
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

_LINES = 10  # for a whole run, when there is no terminal to redraw
_CLAIMS, _REPORT = "results/claims.csv", "results/report.html"
_PROVENANCE = "results/provenance.json"


class RunDisplay:
    """A bar on a terminal, and otherwise a line for each tenth of the jobs."""

    def __init__(self) -> None:
        self._bar = Progress(
            "Jobs",
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            refresh_per_second=2,
            disable=not sys.stderr.isatty(),
        )
        self._start, self._share = time.monotonic(), -1

    def advance(self, done: int, total: int) -> None:
        if not self._bar.disable:
            if not self._bar.tasks:
                self._bar.add_task("")
                self._bar.start()
            self._bar.update(self._bar.task_ids[0], completed=done, total=total)
        elif (share := _LINES * done // total) > self._share:
            self._share = share
            self.say(f"{done} of {total} jobs done, after {time.monotonic() - self._start:.0f} s.")

    def say(self, message: str) -> None:
        """Show the message whole, above the bar."""
        self._bar.console.out(message, highlight=False)

    def close(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def conclude(self, rules: Collection[str]) -> None:
        """Say what was found and where it is. `rules` are those whose results are up to date."""
        if "report_page" in rules and Path(_CLAIMS).exists():
            _print_headline()
            _print_other_models()
            print(f"The report: {Path(_REPORT).resolve()}")
            return
        print(f"The results are in {Path('results').resolve()}")
        if any(Path("figures").rglob("*.png")):
            print(f"The figures are in {Path('figures').resolve()}")


def _print_headline() -> None:
    """Unless the run tested none of the paper's main conclusions, as with only the user's data."""
    from graph_surgery.replication.claims import MAIN
    from graph_surgery.replication.headline import headline

    with Path(_CLAIMS).open(encoding="utf-8", newline="") as file:
        claims = list(csv.DictReader(file))
    if any(claim["verdict"] != "not tested" for claim in claims if claim["id"] in MAIN):
        print(headline(claims))


def _print_other_models() -> None:
    with suppress(FileNotFoundError):
        models = json.loads(Path(_PROVENANCE).read_text("utf-8")).get("models", {})
        if count := sum(map(bool, models.values())):
            print(
                f"Networks under another model than the paper's: {count} of {len(models)}. "
                "They are not compared with the paper."
            )
