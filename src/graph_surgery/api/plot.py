"""The public function `plot`."""

from typing import TYPE_CHECKING

import networkx as nx
import pandas as pd

from graph_surgery.core.graphs import Graph, as_network
from graph_surgery.maps.classes import Attribute, node_classes
from graph_surgery.maps.sampling import scenario_behind, with_sampling_note
from graph_surgery.maps.user_tables import users_view
from graph_surgery.plots.scene import compose
from graph_surgery.support.errors import NetworkError, check_choice, check_count

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot(
    graph: Graph,
    table: pd.DataFrame,
    *,
    ax: "Axes | None" = None,
    title: str | None = None,
    colour_by: Attribute | None = None,
    numbered: int | None = None,
    details: bool | None = None,
    on: str | None = None,
) -> "Figure":
    """Draw the network, with each pair or node of a result coloured by its effect.

    The colour is the percentage change of the threshold, or of the amplification. If the threshold
    is negative or infinite to begin with, it is the change of 1/threshold. Only the table's rows
    are coloured, so pass ``top=0`` to `rank` to see every pair.

    Parameters
    ----------
    graph
        The network that the table was made from, in any form that `threshold` takes.
    table
        From `rank`, `changes`, `plan` or `knockouts`. It may have been filtered, or have passed
        through R or a CSV file.
    ax
        Matplotlib axes to draw in. The labels are placed for the size that they have now, so draw
        the map after the figure's other panels.
    title
        In place of the default title; ``""`` for none.
    colour_by
        An attribute of the graph's nodes, such as ``"sex"``, to show by colour and shape; or a
        dict or Series with a value for each node.
    numbered
        How many rows to number: by default 10, or all steps of a plan. A table that is sorted by
        effect, either way, is numbered in its own order, and any other from its best row.
    details
        Whether to list the numbered rows, with their intervals if the table has them, and to name
        the model. By default yes, unless `ax` is given.
    on
        ``"interactions"`` draws arrows from source to target. It is needed only for a table of
        gifts that has lost its ``attrs``.

    Returns
    -------
    matplotlib.figure.Figure
        That of `ax`, or a new one, 6.85 inches wide, whose ``savefig`` keeps text as text in SVG
        and PDF. No global setting of matplotlib is changed.

    Raises
    ------
    NetworkError
        If the table is of another kind, does not fit the network, or mixes several models; for an
        unknown attribute; if the axes are too small.

    Warns
    -----
    NetworkWarning
        If some labels find no room, or if a table without ``attrs`` looks like one of gifts.

    Examples
    --------
    >>> import networkx as nx
    >>> from graph_surgery import rank
    >>> club = nx.karate_club_graph()
    >>> figure = plot(club, rank(club, top=0), colour_by="club", title="Zachary's karate club")
    >>> figure.savefig("club.svg")  # doctest: +SKIP
    """
    # Imported here, since matplotlib takes longer to load than most computations take to run.
    from matplotlib.axes import Axes

    from graph_surgery.plots.map_picture import picture

    if ax is not None and not isinstance(ax, Axes):
        raise NetworkError(f"`ax` must be one matplotlib Axes, not {type(ax).__name__}.")
    if ax is not None and _is_shared(ax):
        raise NetworkError(
            "A map sets the limits of its axes, so make them without sharex or sharey."
        )
    if on is not None:
        check_choice("value of `on`", on, ("network", "interactions"))
    if numbered is not None:
        numbered = check_count("numbered", numbered, least=0)
    drawn = _simple_graph(graph)
    view, heading = users_view(drawn, table, on, numbered)
    details = ax is None if details is None else details
    scenario = scenario_behind(graph, view.rows.attrs) if details else None
    view = with_sampling_note(view, scenario, graph)
    classes = node_classes(drawn, colour_by, view.by_node)
    scene = compose(drawn, [view], heading if title is None else str(title), classes)
    return picture(scene, ax, details)


def _is_shared(ax: "Axes") -> bool:
    groups = ax.get_shared_x_axes(), ax.get_shared_y_axes()
    return any(len(group.get_siblings(ax)) > 1 for group in groups)


def _simple_graph(graph: Graph) -> nx.Graph:
    """An undirected graph with the nodes' attributes. The weights are of no use to a picture."""
    simple = nx.Graph()
    if isinstance(graph, nx.Graph) and len(graph):
        simple.add_nodes_from(graph.nodes.items())
        simple.add_edges_from(graph.edges())
    else:
        network = as_network(graph, None)
        labels, pairs = network.labels, zip(*network.edges(), strict=True)
        simple.add_nodes_from(labels)
        simple.add_edges_from((labels[i], labels[j]) for i, j in pairs)
    return simple
