"""Check a `model` of the config, before any of its files is read."""

from collections.abc import Mapping
from typing import Any

from graph_surgery.core.settings import INTERACTION_SETTINGS, MODEL_SETTINGS, ModelSettings
from graph_surgery.models.choices import checked_names
from graph_surgery.support.errors import errors_in
from graph_surgery.support.options import defaults_of, json_schema


def model_schema() -> dict[str, Any]:
    """The JSON Schema of a `model`. Any key may be null, which stands for its default."""
    keys = json_schema(MODEL_SETTINGS)
    for key in keys.values():
        if "enum" in key:
            key["enum"] = [*key["enum"], None]
        else:
            key["type"] = [
                *([key["type"]] if isinstance(key["type"], str) else key["type"]),
                "null",
            ]
    return {"type": "object", "additionalProperties": False, "properties": keys}


def resolved_model(place: str, *layers: Mapping[str, Any]) -> dict[str, Any]:
    """The options that differ from the paper's model. A later layer overrides an earlier one.

    `place` names the last layer in an error.
    """
    given: dict[str, Any] = {}
    for layer in layers:
        if "interactions" in layer:  # how to read one file says nothing about another
            given = {key: value for key, value in given.items() if key not in INTERACTION_SETTINGS}
        given |= layer
    defaults = defaults_of(ModelSettings)
    model = {key: given[key] for key in sorted(given) if given[key] not in (None, defaults[key])}
    with errors_in(place):
        (update,), (payoff,) = checked_names(ModelSettings.among(model), several=False)
    model |= {"update": update, "payoff": payoff}
    return {key: value for key, value in model.items() if value != defaults[key]}
