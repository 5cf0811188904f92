"""Fill a template of the report, or of a study's own page."""

import base64
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from PIL import Image

from graph_surgery.support.words import counted
from graph_surgery.surgery.choices import MOVE_NAMES

_PIXELS = 1400


class Picture(NamedTuple):
    path: Path
    caption: str

    @property
    def source(self) -> str:
        """The picture at a screen's resolution, as a data URL."""
        with Image.open(self.path) as image:
            image.thumbnail((_PIXELS, image.height), Image.Resampling.LANCZOS)
            reduced = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
        # This method averages near colours, which would turn the white background grey.
        reduced.putpalette([255 if level > 250 else level for level in reduced.getpalette() or ()])
        reduced.save(small := BytesIO(), "png")
        return "data:image/png;base64," + base64.b64encode(small.getvalue()).decode()


def records(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    return {name: rows.to_dict("records") for name, rows in tables.items()}


def _number(value: Any, form: str = ".3f") -> str:
    return "n/a" if pd.isna(value) else format(value, form).replace("-", "−").replace("inf", "∞")


def filled(template: str, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader([Path(__file__).parent / "templates", Path(__file__).parents[1]]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": _number, "counted": counted}
    environment.tests["known"] = pd.notna
    return environment.get_template(template).render(values, move_names=MOVE_NAMES)
