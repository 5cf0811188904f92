"""A generator's parameter, and the check of a value that the config gives for it."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from math import inf, isnan
from typing import Any, NamedTuple

from graph_surgery.support.errors import NetworkError, as_float

_KINDS = {
    "integer": "a whole number",
    "number": "a number",
    "flag": "true or false",
    "any": "a number, true or false, or a list or mapping of those",
}


class Parameter(NamedTuple):
    """`kind` is a key of `_KINDS`. The bounds are inclusive, and hold for integers and numbers."""

    kind: str
    low: float = -inf
    high: float = inf
    required: bool = True

    def checked(self, key: str, given: object) -> Any:
        """The value, with any text converted. Raises `NetworkError` if it does not fit."""
        with suppress(ValueError, ZeroDivisionError):
            value = _without_text(given)
            if self.kind == "any" or (self.kind == "flag" and isinstance(value, bool)):
                return value
            if self.low <= (number := as_float(value)) <= self.high:
                if self.kind == "number":
                    return value
                if self.kind == "integer" and number.is_integer():
                    return int(value)
        bounds = f" from {self.low:.16g}" if self.low > -inf else ""
        bounds += f" to {self.high:g}" if self.high < inf else " on" if bounds else ""
        raise NetworkError(f"{key} must be {_KINDS[self.kind]}{bounds}, not {given!r}.")


def _without_text(value: object) -> Any:
    """`--config` hands over nested values as text, and YAML does so with `1e-3`.

    Other text raises `ValueError`. networkx would take "no" as true, and "ten" as three nodes.
    """
    if isinstance(value, str):
        if value.lower() in ("true", "false"):
            return value.lower() == "true"
        number = Fraction(value)  # exact, so that a long seed keeps its digits
        return int(number) if number.denominator == 1 else float(number)
    if isinstance(value, list | tuple):
        return [_without_text(item) for item in value]
    if isinstance(value, Mapping):
        return {_without_text(key): _without_text(item) for key, item in value.items()}
    if not isinstance(value, bool) and isnan(as_float(value)):
        raise ValueError(value)
    return value
