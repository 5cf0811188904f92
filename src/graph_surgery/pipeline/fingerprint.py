"""A checksum of the code that a script can reach, so that editing any of it reruns the script."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from graph_surgery.pipeline.upgrading import exit_unless_current, importing_folder

# Version 0.3's common.smk imports this module first, and checks its version only after importing
# others, which may have moved.
if folder := importing_folder():
    exit_unless_current(folder)

_PACKAGE = Path(__file__).resolve().parents[1]
_IMPORTERS = ("import_module", "__import__")


@cache
def fingerprint(script: Path) -> str:
    """It covers the script, the modules that it imports, directly or not, and their data files."""
    digest = hashlib.sha256(script.read_bytes())
    for part in sorted(map(_digest, reachable(script) - {script})):
        digest.update(part)
    return digest.hexdigest()[:16]


def reachable(script: Path, package: Path = _PACKAGE) -> set[Path]:
    """The files of the package, and those beside the script, that running it may load."""
    found: set[Path] = set()
    waiting = {script}
    while waiting:
        found.add(module := waiting.pop())
        waiting |= _imports(module, package, script.parent) - found
    return found.union(*(_data_files(module) for module in found))


@cache
def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


@cache
def _data_files(module: Path) -> frozenset[Path]:
    """Templates and the like: whatever lies beside the module, is not code, and is named in it."""
    source = module.read_text("utf-8")
    named = [
        path
        for path in module.parent.iterdir()
        if path.name in source or path.name == f"{module.stem}_templates"
        if path.suffix != ".py" and not (path / "__init__.py").exists()
    ]
    files = (file for path in named for file in (path, *path.rglob("*")))
    return frozenset(file for file in files if file.is_file() and "__pycache__" not in file.parts)


@cache
def _imports(file: Path, package: Path, scripts: Path) -> frozenset[Path]:
    """The modules that the file imports, with the `__init__` of each package on the way."""
    source, found = file.read_text("utf-8"), set[Path]()
    for name in _imported_names(file, package):
        parts = name.split(".")
        if parts[0] == package.name:
            # Without a name after it, the package itself is bound, and any lazy name can be used.
            lazy = _lazy_names(package)
            homes = lazy.values() if parts[1:] in ([], ["*"]) else [lazy.get(parts[1], name)]
            found.update(*(_modules(package.parent, home) for home in (name, *homes)))
        else:
            found.update(_modules(scripts, name))
    # The package's own `__init__` calls `import_module` for its lazy names, which are known.
    if file != package / "__init__.py" and any(word in source for word in _IMPORTERS):
        for literal in _dynamic_names(ast.parse(source)):
            if literal is None:  # it could be any module
                return frozenset([*found, *package.rglob("*.py"), *file.parent.glob("*.py")])
            root = package.parent if literal.split(".")[0] == package.name else scripts
            found.update(_modules(root, literal))
    return frozenset(found)


@cache  # the scripts of all folders share the package's modules
def _imported_names(file: Path, package: Path) -> list[str]:
    """Absolute dotted names. The last part may be an attribute and not a module."""
    names = []
    for node in _statements(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            for alias in node.names:
                names.append(alias.name)
                if alias.asname is None:  # `import a.b` binds `a`
                    names.append(alias.name.partition(".")[0])
        elif isinstance(node, ast.ImportFrom):
            base = [node.module] if node.module else []
            if node.level:
                root = package.parent if file.is_relative_to(package) else file.parents[node.level]
                base = [*file.parents[node.level - 1].relative_to(root).parts, *base]
            names += (".".join([*base, alias.name]) for alias in node.names)
    return names


def _dynamic_names(tree: ast.AST) -> Iterator[str | None]:
    """What each call of `import_module` imports, or None unless that is a literal submodule."""
    for node in ast.walk(tree):
        if isinstance(node, ast.alias) and node.name in _IMPORTERS and node.asname:
            yield None
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(_IMPORTERS):
            name = getattr(node.args[0], "value", None) if node.args else None
            yield name if isinstance(name, str) and name.find(".") > 0 else None


@cache
def _lazy_names(package: Path) -> dict[str, str]:
    """The module of each name that the package loads on first use, as it tells type checkers."""
    tree = ast.parse((package / "__init__.py").read_bytes())
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    return {alias.name: node.module or "" for node in imports for alias in node.names}


@cache
def _modules(root: Path, name: str) -> tuple[Path, ...]:
    parts = name.split(".")
    places = [root.joinpath(*parts[: k + 1]) for k in range(len(parts))]
    files = (file for p in places for file in (p.with_name(f"{p.name}.py"), p / "__init__.py"))
    return tuple(file for file in files if file.is_file())


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, without expressions and without what only type checkers see."""
    yield node
    typing_only = isinstance(node, ast.If) and getattr(node.test, "id", None) == "TYPE_CHECKING"
    for child in getattr(node, "orelse", []) if typing_only else ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from _statements(child)
