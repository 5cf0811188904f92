"""The model as the command and the config give it. This module imports no numerical library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from graph_surgery.models.options import MODEL_OPTIONS, ModelOptions
from graph_surgery.reading.options import LAYOUTS, ReadOptions
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.options import flag, option, options_of, switch


@dataclass(frozen=True, eq=False)
class ModelSettings(ModelOptions):
    """The model's options with paths in place of tables, and how to read the interactions."""

    interactions_where: Sequence[str] = option(
        "As --where, for the rows of --interactions.", "CONDITION", types=("string",), repeated=True
    )
    interactions_layout: str | None = option(
        "If --interactions is another kind of table. The options for the network's columns then "
        "do not apply to it.",
        "|".join(LAYOUTS),
        choices=LAYOUTS,
    )
    interactions_counts: bool = switch("As --counts, for the weights of --interactions.")
    interactions_effort: Path | None = option(  # noqa: RUF009  (it returns a field)
        "As --effort, for --interactions alone.", "FILE", types=("string",)
    )
    interactions_drop_absent: bool = switch(
        "Leave out the --interactions of individuals that the network lacks."
    )
    is_named: bool = False  # whether any option of the model was given, even as its default

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> Self:
        """The model's options among other settings. Names may be listed, or joined by commas."""
        given = {name: settings[name] for name in MODEL_SETTINGS if name in settings}
        if "interactions" not in given and (
            stray := [n for n in INTERACTION_SETTINGS if given.get(n)]
        ):
            raise NetworkError(
                f"Give `--interactions FILE` too, or leave out `{flag(stray[0])} …`."
            )
        for name in given.keys() & FILE_SETTINGS:
            given[name] = Path(given[name]).expanduser()
        for name in given.keys() & {"update", "payoff"}:
            listed = [given[name]] if isinstance(given[name], str) else given[name]
            names = [one.strip() for one in ",".join(listed).split(",")]
            given[name] = names if len(names) > 1 else names[0]
        return cls(**given, is_named=bool(given.keys() & MODEL_OPTIONS.keys()))

    @property
    def files(self) -> list[Path]:
        return [path for name in FILE_SETTINGS if (path := getattr(self, name))]

    def interaction_reader(self, reader: ReadOptions) -> ReadOptions:
        """How the interactions are read, given how the network is."""
        where, layout = self.interactions_where, self.interactions_layout
        return reader.for_interactions(
            where, layout, self.interactions_counts, self.interactions_effort
        )


def input_files(reader: ReadOptions, model: ModelSettings) -> list[Path]:
    """The files that the options name, which no command may overwrite."""
    effort = [Path(reader.effort).expanduser()] if isinstance(reader.effort, str) else []
    return [*effort, *model.files]


MODEL_SETTINGS = options_of(ModelSettings)
FILE_SETTINGS = [name for name, one in MODEL_SETTINGS.items() if one.placeholder == "FILE"]
INTERACTION_SETTINGS = [name for name in MODEL_SETTINGS if name.startswith("interactions")]
