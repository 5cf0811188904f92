"""From the options that choose the model to a `Scenario`, and the models in words."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import networkx as nx

from graph_surgery.api.arguments import ModelChoice, Names, checked_game
from graph_surgery.api.scenario import Scenario
from graph_surgery.cli.inputs import load_graph, naming, node_named
from graph_surgery.cli.parameters import ModelOptions
from graph_surgery.models.model import Model
from graph_surgery.reading.node_values import read_node_values
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.messages import UNIT

Game = tuple[float | None, float | None, float | None]  # b, c and eta, as given


def model_choice(options: ModelOptions, single: str = "") -> ModelChoice:
    """Check the options, before any file is read. `single` names work that takes one model."""
    names = _names(options.update, Model.update), _names(options.payoff, Model.payoff)
    if single and ModelChoice(*names).is_several:
        raise NetworkError(f"{single} takes one --update and one --payoff, not several or 'all'.")
    if any(options.for_interactions) and not options.interactions:
        raise NetworkError(
            "The options for the interactions need --interactions FILE. Give that too."
        )
    # An empty mapping stands for the file of rates, which needs the network to be read.
    choice = ModelChoice(*names, {} if options.rates else None, may_be_several=not single)
    choice.names()
    return choice


def _names(given: list[str] | None, default: str) -> Names:
    """To repeat an option is the same as to join its names by commas."""
    names = [name.strip() for name in ",".join(given or [default]).split(",")]
    return names if len(names) > 1 else names[0]


def load_scenario(
    graph: nx.Graph, reader: ReadOptions, options: ModelOptions, on: str = "network"
) -> Scenario:
    """The graph under each of the models, with the files that those need."""
    choice = replace(model_choice(options), on=on)
    if options.rates:
        with naming(options.rates):
            rates = read_node_values(options.rates, graph, "rate", reader)
        choice = replace(choice, rates={node_named(name, graph): rates[name] for name in rates})
    if options.interactions:
        directed = reader.for_interactions(*options.for_interactions)
        try:
            choice = replace(choice, interactions=load_graph(options.interactions, directed))
        except NetworkError as error:
            if options.interactions_layout or not reader.layout:
                raise
            raise NetworkError(
                f"{error}\nThe interactions are read with the network's options. If they are "
                "another kind of table, give --interactions-layout instead."
            ) from error
    return Scenario.of(graph, "weight", choice)


def check_game(model: Model, game: Game) -> None:
    b, c, eta = game
    if eta is None or (model.is_game and None in (b, c)):
        wanted = "all of --b, --c and --eta" if model.is_game else "--eta"
        raise NetworkError(f"The fixation probability needs {wanted}.")
    checked_game(model, b, c, eta)


def described(analyses: Sequence[NetworkAnalysis], with_rho: bool = False) -> str:
    """Which models the results are for, and which of them depend on the unit of the weights."""
    models = [analysis.model for analysis in analyses]
    # A payoff that grows with the weights moves ρ_C, even where it cancels in the threshold.
    scaled = [m for m in models if m.depends_on_unit or (with_rho and m.payoff_spec.benefit.degree)]
    if len(models) == 1:
        source = ", as in the paper" if models[0].is_papers else ""
        unit = f" Its results {UNIT}" if scaled else ""
        return f"Model: {models[0].words}{source}.{unit}"
    rules: dict[tuple[str, ...], list[str]] = {}
    for update, same in groupby(models, key=lambda model: model.update):
        rules.setdefault(tuple(model.payoff for model in same), []).append(update)
    listed = "; ".join(f"{', '.join(its)} with {', '.join(kinds)}" for kinds, its in rules.items())
    rates = "" if models[0].rates is None else ", at the given rates"
    gifts = "" if models[0].interactions is None else ", with the given interactions"
    names = ", ".join(f"{model.update}/{model.payoff}" for model in scaled)
    return f"Models{rates}{gifts}: {listed}." + (
        f"\nThe results of {names} {UNIT}" if scaled else ""
    )
