"""A checksum of the library code that a script can reach, so that editing it reruns the script."""

import ast
import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def fingerprint(script: Path) -> str:
    """It covers the modules that the script imports, directly or not, and their templates."""
    digest = hashlib.sha256()
    for module in sorted(reachable(script)):
        for file in (module, *sorted(module.with_name(f"{module.stem}_templates").glob("*"))):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def reachable(script: Path) -> set[Path]:
    found: set[Path] = set()
    waiting = set(_imports(script))
    while waiting:
        found.add(module := waiting.pop())
        waiting |= _imports(module) - found
    return found


@cache
def _imports(file: Path) -> frozenset[Path]:
    names = []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    inner = [name.split(".")[1:] for name in names if name.startswith(f"{_PACKAGE.name}.")]
    modules = (_PACKAGE.joinpath(*parts).with_suffix(".py") for parts in inner)
    return frozenset(module for module in modules if module.is_file())
