"""The values that fill the report's section on the animal networks."""

from typing import Any

import pandas as pd

from graph_surgery.studies.asnr import conclusions, findings
from graph_surgery.studies.report.rendering import Picture, filled, records


def render_asnr(table: pd.DataFrame, picture: Picture) -> str:
    """section.html as a page of its own."""
    return filled("asnr/page.html", animals=section_values(table), pictures={"asnr": picture})


def section_values(table: pd.DataFrame) -> dict[str, Any]:
    shares = conclusions.shares(table)
    return {
        "headline": findings.headline(shares),
        "coverage": findings.coverage(table),
        "failure": findings.failure_findings(table),
        "corrections": findings.corrections(table).dropna(how="all").to_dict("index"),
        **records({"shares": shares, "studies": findings.studies(table)}),
    }
