"""Name the options in a message as the caller would write them.

A message gives options as the command takes them, between backticks and quoted as for a shell.

| In the message     | The command      | Python            | The config       |
|--------------------|------------------|-------------------|------------------|
| `--layout events`  | --layout events  | layout='events'   | layout: events   |
| `--counts`         | --counts         | counts=True       | counts: true     |
| `--block …`        | --block          | block=…           | the key block    |

The last form names an option without proposing a value. A placeholder such as NAME stays as it is.
"""

import json
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Caller = Literal["python", "command", "config"]

_caller: ContextVar[Caller] = ContextVar("caller", default="python")
_OPTIONS = re.compile(r"`(--[a-z](?:[^`'\"]|'[^']*'|\"[^\"]*\")*)`")
_BARE_VALUE = re.compile(r"…|COLUMN|CONDITION|FILE|NAME|TIME|0|[1-9]\d*")
_PLAIN_YAML = re.compile(r"(?!(y|n|yes|no|on|off|true|false|null)$)[a-z][a-z0-9_-]*")


@contextmanager
def called_from(caller: Caller) -> Iterator[None]:
    """Spell the options in all messages of this block for that caller."""
    token = _caller.set(caller)
    try:
        yield
    finally:
        _caller.reset(token)


def for_caller(*, python: str, command: str, config: str) -> str:
    """Choose among three wordings, for advice that differs by more than an option's spelling."""
    return {"python": python, "command": command, "config": config}[_caller.get()]


def spelled(message: str) -> str:
    """The message, with the options between backticks rewritten for the caller.

    >>> spelled("Pass `--layout sightings --group-column day --group-column 2 --no-header`.")
    "Pass layout='sightings', group_column=['day', 2], header=False."
    """
    return _OPTIONS.sub(lambda match: _respelled(match[1]), message)


def _respelled(flags: str) -> str:
    if _caller.get() == "command":
        return flags.replace(" …", "")
    settings: dict[str, list[str]] = {}
    for word in shlex.split(flags):
        if word.startswith("--") and word[2:3].isalpha():
            values = settings.setdefault(word[2:].replace("-", "_"), [])
        else:
            values.append(word)
    setting = _keyword if _caller.get() == "python" else _config_key
    return ", ".join(setting(name, values) for name, values in settings.items())


def _keyword(name: str, values: list[str]) -> str:
    # In Python, the interactions are read by a call of their own, which takes the plain keywords.
    name = name.removeprefix("interactions_")
    if not values:
        return f"{name.removeprefix('no_')}={not name.startswith('no_')}"
    return f"{name}={_listed([v if _BARE_VALUE.fullmatch(v) else repr(v) for v in values])}"


def _config_key(name: str, values: list[str]) -> str:
    if not values:
        return f"{name.removeprefix('no_')}: {json.dumps(not name.startswith('no_'))}"
    if values == ["…"]:
        return f"the key {name}"
    return f"{name}: {_listed(list(map(_yaml_value, values)))}"


def _yaml_value(value: str) -> str:
    is_plain = _BARE_VALUE.fullmatch(value) or _PLAIN_YAML.fullmatch(value)
    return value if is_plain else json.dumps(value, ensure_ascii=False)


def _listed(values: list[str]) -> str:
    return values[0] if len(values) == 1 else f"[{', '.join(values)}]"
