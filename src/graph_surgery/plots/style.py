"""The look that all figures share."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from string import ascii_lowercase
from textwrap import fill
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from graph_surgery.models.names import ModelName
from graph_surgery.support.files import PathLike, atomic
from graph_surgery.support.words import listed

# Okabe & Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
GREY = "#666666"
WIDTH = 6.85  # inches: a journal's full text width

_MOST_SQUEEZE = 0.94  # the share of its usual width that a panel or a legend can do with
_LETTERS_PER_INCH = 18  # of a note below a figure
_QUANTITIES = {
    "ease": "Where the threshold reaches or passes infinity, a panel shows e = 1/threshold in its "
    "place. A rise of e helps cooperation.",
    "amplification": "A is the amplification of selection.",
}

_SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "graph-surgery",  # the same figure gives the same file
}


@contextmanager
def styled(width: float = WIDTH, dpi: float = 300) -> Iterator[None]:
    """Draw and save inside this block. Text keeps its size at any `width`, which is in inches."""
    size: Any = {"figure.figsize": (width, width), "savefig.dpi": dpi}
    with mpl.rc_context(_SETTINGS | size), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it shows as a box, which says so
        yield


class StyledFigure(Figure):
    """A figure for the caller to keep, which needs neither pyplot nor any global setting."""

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with styled():
            super().savefig(*args, **kwargs)

    def _repr_png_(self) -> bytes:
        """What a notebook shows."""
        self.savefig(picture := BytesIO(), format="png", dpi=120)
        return picture.getvalue()


def _width() -> float:
    return mpl.rcParams["figure.figsize"][0]


def new_figure(height: float, rigid: bool = False) -> Figure:
    """An empty figure of the width that `styled` was given.

    A `rigid` figure is a table, whose columns cannot be rearranged. It keeps at least the full
    width, which it needs to be legible.
    """
    width = max(_width(), WIDTH) if rigid else _width()
    return Figure(figsize=(width, height), layout="constrained")


def fitting(count: int) -> int:
    """How many panels, legend entries or letters fit in a row, if `count` do at the full width."""
    return max(1, min(count, int(count * _width() / (_MOST_SQUEEZE * WIDTH))))


def panel_grid(
    rows: int, columns: int, height: float, rigid: bool = False
) -> tuple[Figure, list[Axes]]:
    """A figure, and its panels in reading order. `height` is that of one row."""
    return panels_for(max(rows, 1) * columns, columns, height, rigid)


def panels_for(
    count: int, columns: int, height: float, rigid: bool = False
) -> tuple[Figure, list[Axes]]:
    """A grid of `count` panels, which may be none. A narrow figure has fewer `columns`."""
    columns = columns if rigid else fitting(columns)
    rows = max(-(-count // columns), 1)
    figure = new_figure(rows * height, rigid)
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in panels[count:]:
        if count:
            axes.set_axis_off()
        else:
            placeholder(axes, "No network chosen")
    return figure, panels[:count]


def title(axes: Axes, index: int, text: str) -> None:
    """Letter the panel. The text is never read as mathematics."""
    letter = ascii_lowercase[index % 26] * (index // 26 + 1)
    axes.set_title(f"({letter}) {text}", loc="left", parse_math=False)


def placeholder(axes: Axes, text: str = "Data missing") -> None:
    """Mark a panel that has nothing to show."""
    axes.set(xticks=[], yticks=[], facecolor="#f2f2f2")
    axes.spines[:].set_visible(False)
    axes.text(0.5, 0.5, text, ha="center", va="center", color=GREY, transform=axes.transAxes)


def mark_missing(figure: Figure, labels: Iterable[str]) -> Figure:
    """Name the missing data sets below a figure that has no panel for each."""
    if names := ", ".join(labels):
        figure.supxlabel(f"Data missing: {names}", size=8, color=GREY, parse_math=False)
    return figure


def symbol(model: ModelName, quantity: str) -> str:
    """The threshold, the ease or the amplification, as mathematics for an axis."""
    threshold = "r^*" if model.ratio == "r" else "(b/c)^*"
    return {"threshold": threshold, "ease": "e", "amplification": "A"}[quantity]


def name_models(figure: Figure, panels: Sequence[tuple[str, ModelName, str]]) -> None:
    """Say below the figure which model each network is under, and define unusual quantities.

    Each panel is given as its network's label, its model and its quantity.
    """
    networks: dict[str, dict[str, None]] = {}
    for label, model, _ in panels:
        networks.setdefault(model.description, {})[label] = None
    sentences = [
        f"Model{f' for {listed(labels)}' if len(networks) > 1 else ''}: {description}."
        for description, labels in networks.items()
    ]
    quantities = {quantity for *_, quantity in panels}
    sentences += [text for quantity, text in _QUANTITIES.items() if quantity in quantities]
    footnote(figure, sentences)


def footnote(figure: Figure, sentences: Iterable[str]) -> None:
    text = fill(" ".join(sentences), int(_LETTERS_PER_INCH * figure.get_figwidth()))
    figure.supxlabel(text, size=7, color=GREY, parse_math=False)


def _separate_titles(axes: Axes) -> bool:
    """Raise the left title by a line if it runs into the right one, and say whether it did."""
    texts = {one.get_text(): one for one in axes.get_children() if isinstance(one, Text)}
    left, right = axes.get_title("left"), axes.get_title("right")
    if not (left and right):
        return False
    if not texts[left].get_window_extent().padded(4).overlaps(texts[right].get_window_extent()):
        return False
    texts[left].set_text(f"{left}\n")
    return True


def save(figure: Figure, *paths: PathLike) -> None:
    """Write the figure in each path's format, with no date in the file."""
    if engine := figure.get_layout_engine():
        # While a figure has an engine, each file costs a second drawing to find the layout anew.
        engine.execute(figure)
        if figure.get_figwidth() < WIDTH and sum(map(_separate_titles, figure.axes)):
            engine.execute(figure)
        figure.set_layout_engine(None)
    for path in paths:
        kind = Path(path).suffix[1:].lower()
        metadata = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
        with atomic(path) as partial:
            figure.savefig(partial, format=kind, metadata=metadata)
