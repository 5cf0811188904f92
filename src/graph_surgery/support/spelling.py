"""Name the options in a message as the caller would write them.

A message gives options as the command takes them, between backticks and quoted as for a shell.

| In the message     | The command      | Python            | The config       |
|--------------------|------------------|-------------------|------------------|
| `--layout events`  | --layout events  | layout='events'   | layout: events   |
| `--counts`         | --counts         | counts=True       | counts: true     |
| `--block …`        | --block          | block=…           | the key block    |

The last form names an option without proposing a value. A placeholder such as NAME stays as it is.
Pass any value that comes from the user or from a file through `shell_word`. A quoted word is always
text, never a flag, a number or a placeholder.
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
_WORD = re.compile(r"""(?:[^\s`'"]|'[^']*'|"[^"]*")+""")
_OPTIONS = re.compile(r"""`(--[a-z](?:[^`'"]|'[^']*'|"[^"]*")*)`""")
_QUOTED = re.compile(r"""'([^']*)'|"([^"]*)\"""")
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


def alternatives(flag: str, values: list[str]) -> str:
    """Several values of one option for a message, such as "--layout edges or events"."""
    first, *others = values
    others = [for_caller(python=repr(one), command=one, config=one) for one in others]
    return " or ".join([f"`{flag} {first}`", *others])


def shell_word(value: object) -> str:
    """A value as a message must give it between backticks, quoted only if it needs to be.

    >>> print(*map(shell_word, ["day", 2, "2", "TIME", "--odd", "first seen"]))
    day 2 '2' 'TIME' '--odd' 'first seen'
    """
    if not isinstance(value, str):
        return str(value)
    is_plain = shlex.quote(value) == value and not _BARE_VALUE.fullmatch(value)
    return value if is_plain and not value.startswith("-") else shell_quoted(value)


def shell_quoted(text: str) -> str:
    """The text in a shell's quotes. Any "`--" in it is broken up, so that it is not respelled."""
    return "'" + text.replace("'", "'\"'\"'").replace("`--", "`''--") + "'"


def _respelled(flags: str) -> str:
    words = _WORD.findall(flags)
    if _caller.get() == "command":
        return " ".join(_command_word(word) for word in words if word != "…")
    settings: dict[str, list[str]] = {}
    for word in words:
        if re.match("--[a-z]", word):
            values = settings.setdefault(word[2:].replace("-", "_"), [])
        else:
            values.append(word)
    setting = _keyword if _caller.get() == "python" else _config_key
    return ", ".join(setting(name, values) for name, values in settings.items())


def _unquoted(word: str) -> str:
    return _QUOTED.sub(lambda match: match[1] or match[2] or "", word)


def _command_word(word: str) -> str:
    """A command takes everything as text, so it needs no quotes to tell '2' from 2."""
    return _unquoted(word) if _BARE_VALUE.fullmatch(_unquoted(word)) else word


def _keyword(name: str, values: list[str]) -> str:
    # In Python, the interactions are read by a call of their own, which takes the plain keywords.
    name = name.removeprefix("interactions_")
    if not values:
        return f"{name.removeprefix('no_')}={not name.startswith('no_')}"
    return f"{name}={_listed(list(map(_python_value, values)))}"


def _python_value(word: str) -> str:
    if _BARE_VALUE.fullmatch(word):
        return word
    return repr(_unquoted(word)).replace("`--", r"\x60--")  # A message may be respelled again.


def _config_key(name: str, values: list[str]) -> str:
    if not values:
        return f"{name.removeprefix('no_')}: {json.dumps(not name.startswith('no_'))}"
    if values == ["…"]:
        return f"the key {name}"
    return f"{name}: {_listed(list(map(_yaml_value, values)))}"


def _yaml_value(word: str) -> str:
    text = _unquoted(word)
    if _BARE_VALUE.fullmatch(word) or _PLAIN_YAML.fullmatch(text):
        return text
    return json.dumps(text, ensure_ascii=False).replace("`--", r"\x60--")


def _listed(values: list[str]) -> str:
    return values[0] if len(values) == 1 else f"[{', '.join(values)}]"
