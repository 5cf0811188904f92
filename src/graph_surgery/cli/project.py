"""The `init` and `reproduce` commands."""

import hashlib
import os
import sys
from pathlib import Path

from graph_surgery.cli.terminal import note
from graph_surgery.errors import NetworkError
from graph_surgery.files import atomic, read_json, write_json

_PARTS = ("Snakefile", "config.yaml", "scripts", "workflow")
# The checksum of each file as it was written, to tell an edited file from an outdated one.
_MANIFEST = ".graph-surgery.json"


def _shipped() -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_workflow"
    return installed if installed.is_dir() else package.parents[1]  # or the checkout


def _workflow_files(source: Path) -> dict[str, bytes]:
    files = {
        file.relative_to(source).as_posix(): file.read_bytes()
        for part in _PARTS
        for file in (source / part, *sorted((source / part).rglob("*")))
        if file.is_file() and "__pycache__" not in file.parts
    }
    # Snakemake looks for the default profile here. The checkout has a link instead.
    return files | {"profiles/default/config.yaml": files["workflow/profiles/default/config.yaml"]}


def write_workflow(directory: Path) -> None:
    """Add what is missing and update what is unedited. An existing config.yaml always stays."""
    if directory.exists() and not directory.is_dir():
        raise NetworkError(f"{directory} is a file, not a folder.")
    source, manifest_path = _shipped(), directory / _MANIFEST
    manifest = read_json(manifest_path) if manifest_path.exists() else {}
    written = 0
    for name, content in _workflow_files(source).items():
        target = directory / name
        present = target.read_bytes() if target.exists() else None
        if present != content:
            if present is not None and (
                name == "config.yaml" or _digest(present) != manifest.get(name)
            ):
                note(f"Kept your {target}.")
                continue
            with atomic(target) as partial:
                partial.write_bytes(content)
            written += 1
        manifest[name] = _digest(content)
    write_json(manifest_path, manifest)
    if written:
        note(f"Wrote the workflow into {directory}. Its settings are in config.yaml.")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def run_workflow(directory: Path, cores: str, arguments: list[str]) -> None:
    """Become Snakemake, so that signals and the exit status are its own."""
    if cores != "all" and not (cores.isdecimal() and int(cores) > 0):
        raise NetworkError(f"--cores must be a positive whole number or 'all', not {cores!r}.")
    write_workflow(directory)
    if data := os.environ.get("GRAPH_SURGERY_DATA"):
        os.environ["GRAPH_SURGERY_DATA"] = str(Path(data).expanduser().absolute())
    os.chdir(directory)
    sys.stderr.flush()
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", "--cores", cores, *arguments])
