"""Check the config against its JSON Schema, with errors that name the key."""

from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from fractions import Fraction
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from graph_surgery.core.settings import INTERACTION_SETTINGS, MODEL_SETTINGS
from graph_surgery.pipeline.model_settings import model_schema
from graph_surgery.reading.options import OPTIONS
from graph_surgery.support.errors import NetworkError, suggestion
from graph_surgery.support.options import json_schema


def load_schema(path: Path) -> dict[str, Any]:
    """Add the keys that the library defines: those of the model, and the reader's."""
    schema = yaml.safe_load(path.read_text(encoding="utf-8"))
    schema["properties"]["model"] |= model_schema()
    of_interactions = json_schema({name: MODEL_SETTINGS[name] for name in INTERACTION_SETTINGS})
    for case in schema["properties"]["networks"]["additionalProperties"]["allOf"]:
        is_file = case["if"]["required"] in (["path"], ["url"])
        keys = (
            {"model": model_schema()} | of_interactions | (json_schema(OPTIONS) if is_file else {})
        )
        case["then"]["properties"] = keys | case["then"]["properties"]
    return schema


def validate(values: dict[str, Any], schema: Mapping[str, Any]) -> None:
    """Also converts text to the types wanted, and fills in the defaults, in place."""
    validator = Draft202012Validator(schema)
    for mistyped in list(validator.iter_errors(values)):
        _convert_text(values, mistyped)
    errors = validator.iter_errors(values)
    # A misspelt key also leaves a required one missing, and the misspelling is the cause.
    if error := min(errors, key=lambda e: e.validator != "additionalProperties", default=None):
        raise NetworkError(_explain(error))
    _fill_defaults(values, schema)


def _convert_text(values: dict[str, Any], error: ValidationError) -> None:
    """`--config` hands over `true` and all nested values as text, and YAML does so with `1e6`."""
    text, wanted = error.instance, error.validator_value
    if error.validator != "type" or not isinstance(text, str):
        return
    *parents, key = error.absolute_path
    holder = reduce(getitem, parents, values)
    if "boolean" in wanted:
        holder[key] = {"true": True, "false": False}.get(text.lower(), text)
    elif "integer" in wanted or "number" in wanted:
        with suppress(ValueError, ZeroDivisionError):
            number = Fraction(text)  # exact, so that a long seed keeps its digits
            holder[key] = int(number) if number.denominator == 1 else float(number)


def _explain(error: ValidationError) -> str:
    place = ".".join(map(str, error.absolute_path)) or "the top level"
    schema: Any = error.schema
    instance: Any = error.instance
    if error.validator == "additionalProperties":
        key = next(key for key in instance if key not in schema["properties"])
        return f"Unknown key {key!r} in {place}. {suggestion(key, schema['properties'])}"
    if error.validator == "enum":
        return f"Unknown value {instance!r} for {place}. {suggestion(instance, schema['enum'])}"
    if error.validator == "pattern":
        return f"{instance!r} in {place} must be {schema['description']}."
    return f"In {place}: {error.message}."


def _fill_defaults(values: dict[str, Any], schema: Mapping[str, Any]) -> None:
    for key, rule in schema.get("properties", {}).items():
        if "default" in rule:
            values.setdefault(key, deepcopy(rule["default"]))
        if isinstance(values.get(key), dict):
            _fill_defaults(values[key], rule)
