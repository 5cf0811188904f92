"""Bring a network's files into the raw-data folder, checked by SHA-256."""

import hashlib
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from graph_surgery.sources.datasets import DATASETS
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.files import atomic

Missing = dict[str, str]  # a file's `path` and `url`, and the `reason`


class RemoteFile(NamedTuple):
    """`name` is what mirrors call the file, and `stored` is its path in the raw-data folder."""

    name: str
    url: str
    sha256: str
    stored: str


def remote_files(entry: Mapping[str, Any]) -> list[RemoteFile]:
    """The files that a config entry needs from elsewhere."""
    if "url" in entry:
        name = Path(unquote(urlsplit(entry["url"]).path)).name.strip(".") or "network"
        checksum = entry["sha256"].lower()
        # Two addresses may end in the same name, and an address may change its content.
        return [RemoteFile(name, entry["url"], checksum, f"{checksum[:12]}/{name}")]
    if "dataset" in entry:
        data = DATASETS[entry["dataset"]]
        return [RemoteFile(k, data.folder + k, sha, k) for k, sha in data.checksums.items()]
    return []


def local_copy(file: RemoteFile, folder: Path, mirrors: Sequence[str]) -> Path | None:
    """The first copy that exists: in the raw-data folder, or else in a mirror."""
    places = [folder / file.stored, *(Path(mirror).expanduser() / file.name for mirror in mirrors)]
    return next((place for place in places if place.is_file()), None)


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def verify(file: RemoteFile, path: Path, origin: object) -> None:
    if (found := checksum(path)) != file.sha256:
        raise NetworkError(
            f"Wrong checksum for {origin}: expected SHA-256 {file.sha256}, but found {found}. "
            "The file was not used."
        )


def fetch(
    file: RemoteFile, folder: Path, mirrors: Sequence[str], offline: bool, timeout: float
) -> Missing | None:
    """Store the file in the raw-data folder, or say why not. A wrong checksum is an error."""
    target = folder / file.stored
    if source := local_copy(file, folder, mirrors):
        verify(file, source, source)
        if source != target:
            with atomic(target) as partial:
                shutil.copyfile(source, partial)
        return None
    reason = "offline" if offline else _download(file, target, timeout)
    return {"path": target.as_posix(), "url": file.url, "reason": reason} if reason else None


def _download(file: RemoteFile, target: Path, timeout: float) -> str | None:
    """Download the file to `target`. Return None, or the reason why the download failed."""
    from graph_surgery.sources.downloading import UnavailableError, download

    try:
        content = download(file.url, file.sha256, timeout)
    except UnavailableError as error:
        return f"the download failed: {error}"
    except NetworkError as error:
        raise NetworkError(f"{file.url}: {error}") from error
    with atomic(target) as partial:
        partial.write_bytes(content)
        verify(file, partial, file.url)
    return None


def missing_message(missing: Mapping[str, Sequence[Missing]]) -> str:
    """Say which files to put where, for each network that lacks some."""
    lines = [f"The data of these networks could not be had: {', '.join(missing)}."]
    for network, files in missing.items():
        lines.append(f"  {network} ({files[0]['reason']})")
        lines.extend(f"    save {file['url']}\n      as {file['path']}" for file in files)
    lines.append("A folder in data_mirrors will do too. Then run again, and they are filled in.")
    return "\n".join(lines)
