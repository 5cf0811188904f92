import re
import shlex

import pytest

import graph_surgery as gs
from graph_surgery.support.spelling import called_from


@pytest.fixture(autouse=True)
def caller():
    """Messages name options as flags. A module that tests another spelling overrides this."""
    with called_from("command"):
        yield


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text or bytes from a file whose name says nothing true."""
    path = tmp_path_factory.mktemp("reading") / "misleading.gml"

    def go(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return gs.read_network(path, **options)

    return go


def keywords(words):
    """A command's flags, as the keywords of read_network."""
    options = {}
    for word, after in zip(words, [*words[1:], "--"], strict=False):
        name = word[2:].replace("-", "_")
        if word in ("--group-column", "--where"):
            options.setdefault(name, []).append(after)
        elif word == "--no-header":
            options["header"] = False
        elif word.startswith("--"):
            options[name] = after.startswith("--") or after
    return options


@pytest.fixture(scope="session")
def offered():
    """The readings that a message lists: the options of each, and its number of nodes."""
    return lambda message: [
        (keywords(shlex.split(flags)), int(nodes))
        for flags, nodes in re.findall(r"^ +(--.*)  gives (\d+) nodes", str(message), re.M)
    ]


@pytest.fixture(scope="session")
def follow(read, offered):
    """The graph and the options of a user who takes the first reading that is offered."""

    def go(content, **options):
        try:
            return read(content, **options), options
        except gs.NetworkError as error:
            print(error)
            options = offered(error)[0][0]
        return read(content, **options), options

    return go
