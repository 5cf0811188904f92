"""A network's file and the files of its model, read alike for the command and the workflow."""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import networkx as nx

from graph_surgery.core.scenario import Scenario
from graph_surgery.core.settings import INTERACTION_SETTINGS, ModelSettings
from graph_surgery.models.options import ModelOptions
from graph_surgery.reading.cleaning import Reading
from graph_surgery.reading.graphs import among
from graph_surgery.reading.node_values import read_node_values
from graph_surgery.reading.notes import first_few
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.reader import beside_interactions, read, read_by, summary
from graph_surgery.support.errors import NetworkError, suggestion
from graph_surgery.support.files import unprotect
from graph_surgery.support.words import listed


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Start an error of this block with the file's name, unless it does already."""
    try:
        yield
    except NetworkError as error:
        raise NetworkError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from error


def node_named(name: str, nodes: Container[object]) -> str:
    """The node that a name in a file means, which our own CSV may have guarded by an apostrophe."""
    return name if name in nodes else unprotect(name)


def _silence(_: str) -> None:
    pass


@dataclass(frozen=True)
class NetworkFile:
    """A file, how to read it, and the model. `tell` receives the summary of each reading."""

    path: Path
    reader: ReadOptions
    model: ModelSettings
    tell: Callable[[str], None] = _silence
    asked: ReadOptions | None = None  # the user's own options, if `reader` has added to them

    @classmethod
    def of_entry(
        cls, path: str | Path, entry: Mapping[str, Any], tell: Callable[[str], None] = _silence
    ) -> "NetworkFile":
        """With the options that an entry of the config gives, inside its `model` or beside it.

        The names to exclude are not checked again, since the job that cleans the network has.
        """
        reader = ReadOptions() if "generator" in entry else ReadOptions.among(entry)
        reader = replace(reader, known_elsewhere=tuple(map(str, reader.exclude)))
        beside = {name: entry[name] for name in INTERACTION_SETTINGS if name in entry}
        return cls(Path(path), reader, ModelSettings.among(beside | entry.get("model", {})), tell)

    def graph(self) -> nx.Graph:
        with naming(self.path):
            return self._told(self.path, read(self.path, self.network_reader()))

    def network_reader(self) -> ReadOptions:
        if not (path := self.model.interactions):
            return self.reader
        return beside_interactions(self.reader, path, self.model.interaction_reader(self.reader))

    def scenario(self, graph: nx.Graph, on: str = "network") -> Scenario:
        """The file's graph under each of the models."""
        gifts = None
        if path := self.model.interactions:
            with self._reading_interactions() as options:
                gifts = self._told(path, read(path, options))
        return self._scenario(graph, gifts, on)

    def scenarios_by(self, by: str) -> Iterator[tuple[str, Scenario | NetworkError]]:
        """For each value of a column, the scenario from the rows of both files that have it."""
        with naming(self.path):
            readings = read_by(self.path, self.network_reader(), by)
        gift_readings: dict[str, Reading | NetworkError] = {}
        if path := self.model.interactions:
            with self._reading_interactions() as options:
                gift_readings = read_by(path, options, by, readings)
            if stray := [value for value in gift_readings if value not in readings]:
                self.tell(
                    f"The interactions with {by} {listed(stray)} are not used, since the network "
                    "has no such rows."
                )
        for value, reading in readings.items():
            absent = NetworkError(
                f"No row of {path} has {by} {value!r}. {suggestion(value, gift_readings)}"
            )
            try:
                graph, gifts = self._told(f"{self.path}, {by} {value}", reading), None
                if path:
                    gifts = self._told(f"{path}, {by} {value}", gift_readings.get(value, absent))
                yield value, self._scenario(graph, gifts)
            except NetworkError as error:
                yield value, error

    def _told(self, name: object, reading: Reading | NetworkError) -> nx.Graph:
        if isinstance(reading, NetworkError):
            raise reading
        self.tell(summary(name, reading))
        return reading.graph

    @contextmanager
    def _reading_interactions(self) -> Iterator[ReadOptions]:
        try:
            with naming(self.model.interactions):
                yield self.model.interaction_reader(self.reader)
        except NetworkError as error:
            if self.model.interactions_layout or not self.reader.layout:
                raise
            raise NetworkError(
                f"{error}\nThe interactions are read with the network's options. If they are "
                "another kind of table, give `--interactions-layout …` instead."
            ) from error

    def _scenario(self, graph: nx.Graph, gifts: nx.Graph | None, on: str = "network") -> Scenario:
        keywords = self.model.keywords()
        if gifts is not None and self.model.interactions_drop_absent:
            if absent := [node for node in gifts if node not in graph]:
                self.tell(
                    "Individuals that the network lacks, left out of the interactions: "
                    f"{len(absent):,} ({first_few(absent)})."
                )
            gifts = among(gifts, graph)
        keywords["interactions"] = gifts
        if path := self.model.rates:
            with naming(path):
                rates = read_node_values(path, graph, "rate", self.reader)
            keywords["rates"] = {node_named(name, graph): rates[name] for name in rates}
        scenario = Scenario.of(graph, ModelOptions(**keywords), on=on, several=True)
        return replace(scenario, reader=self.asked or self.reader)
