"""Keep a folder's copy of the workflow in step with the library, and lose no edit."""

import hashlib
import sys
import traceback
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from graph_surgery.support.errors import NetworkError
from graph_surgery.support.files import atomic, read_json, write_json

OUTDATED = (
    "This folder's workflow is from another version of graph-surgery: "
    "run `graph-surgery init .` in it, which keeps your config and results."
)
_PARTS = ("Snakefile", "config.yaml", "profiles", "scripts", "workflow")
# The checksum of each file as it was shipped, to tell an edited file from an outdated one.
_MANIFEST = ".graph-surgery.json"
# These are the user's to set, and work with any version. All other files are code.
_SETTINGS = ("config.yaml", "profiles/", "workflow/profiles/", "workflow/report/")
_NEW = ".new"


def update(directory: Path) -> Iterator[str]:
    """Write, renew and remove the files that are not edited, and remark on the others.

    Edited code that this version has changed too gets the shipped version beside it, as `.new`.
    """
    if _is_source(directory):
        return
    files, before, written = _shipped_files(), _manifest(directory), 0
    yield from _move_edited(directory, before, files)
    for name, content in files.items():
        target = directory / name
        present = target.read_bytes() if target.exists() else None
        if present is None or (name != "config.yaml" and _digest(present) == before.get(name)):
            if present != content:
                _write(target, content)
                written += 1
            _new_path(target).unlink(missing_ok=True)
        elif present == content:
            _new_path(target).unlink(missing_ok=True)
        elif name.startswith(_SETTINGS) or before.get(name) == _digest(content):
            yield f"Kept your {target}."
        else:
            _write(_new_path(target), content)
            yield f"Kept your {target}. This version changes it too: see {_new_path(target)}."
    for name in sorted(before.keys() - files.keys()):
        yield from _remove_obsolete(directory, name, before[name])
    write_json(directory / _MANIFEST, {name: _digest(content) for name, content in files.items()})
    if written:
        yield f"Wrote the workflow into {directory}. Its settings are in config.yaml."


def require_current(directory: Path) -> None:
    """Raise `NetworkError`, in one line, unless the folder's code fits this library."""
    if not (before := _manifest(directory)):
        return  # a checkout, which brings its own library
    code = {name: text for name, text in _shipped_files().items() if not name.startswith(_SETTINGS)}
    if any(before.get(name) != _digest(content) for name, content in code.items()):
        raise NetworkError(OUTDATED)
    if unmerged := [str(directory / name) for name in code if _new_path(directory / name).exists()]:
        raise NetworkError(
            f"You edited {', '.join(unmerged)}, which this version of graph-surgery changes too. "
            f"Carry your edits over to the {_NEW} file beside each, and move that into its place."
        )


def exit_unless_current(directory: Path) -> None:
    """`require_current` for the rule files, where an exception would print a traceback."""
    try:
        require_current(directory)
    except NetworkError as error:
        sys.exit(f"Error: {error}")


def importing_folder() -> Path | None:
    """The workflow folder whose common.smk is being read, if any."""
    files = (Path(frame.f_code.co_filename) for frame, _ in traceback.walk_stack(None))
    return next((f.parents[2] for f in files if f.match("workflow/rules/common.smk")), None)


def _move_edited(directory: Path, before: dict[str, str], files: Collection[str]) -> Iterator[str]:
    """If this version has a script in another folder, move the user's edited copy there.

    Its checksum in `before` moves too, so that it is then treated like any other edited file.
    """
    added = {Path(name).name: name for name in files if name not in before}
    for old in [name for name in before if name not in files and Path(name).name in added]:
        new = added[Path(old).name]
        source, target = directory / old, directory / new
        if not _is_workflow_file(directory, source) or target.exists():
            continue
        if _digest(source.read_bytes()) != before[old]:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
            if _new_path(source).exists():  # an earlier upgrade is still to be merged
                _new_path(source).replace(_new_path(target))
            before[new] = before.pop(old)
            yield f"Moved your {source} to {target}."


def _is_workflow_file(directory: Path, path: Path) -> bool:
    """A folder may come from anyone, so its manifest must not be able to name other files."""
    parts = (directory.resolve() / part for part in _PARTS)
    return path.is_file() and any(map(path.resolve().is_relative_to, parts))


def _remove_obsolete(directory: Path, name: str, digest: str) -> Iterator[str]:
    target = directory / name
    if not _is_workflow_file(directory, target):
        return
    if _digest(target.read_bytes()) != digest:
        yield f"Kept your {target}, which the workflow does not use any more."
        return
    target.unlink()
    with suppress(OSError):  # the folder stays if it has other files
        target.parent.rmdir()


def _source() -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_workflow"
    return installed if installed.is_dir() else package.parents[1]  # or the checkout


def _is_source(directory: Path) -> bool:
    return directory.resolve() == _source()


def _shipped_files() -> dict[str, bytes]:
    source = _source()
    return {
        file.relative_to(source).as_posix(): file.read_bytes()
        for part in _PARTS
        for file in (source / part, *sorted((source / part).rglob("*")))
        if file.is_file() and "__pycache__" not in file.parts
    }


def _manifest(directory: Path) -> dict[str, str]:
    path = directory / _MANIFEST
    if _is_source(directory) or not path.exists():
        return {}
    try:
        return dict(read_json(path))
    except (TypeError, ValueError):
        raise NetworkError(f"{path} is damaged. Delete it, and run `graph-surgery init`.") from None


def _new_path(target: Path) -> Path:
    return target.with_name(target.name + _NEW)


def _write(target: Path, content: bytes) -> None:
    with atomic(target) as partial:
        partial.write_bytes(content)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
