"""Refuse work that cannot fit in memory before it starts."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from graph_surgery.support.errors import NetworkError

GIB = 2**30
_ALWAYS_FITS = GIB // 16
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def available_bytes() -> int:
    """Free memory, or the limit of the container, cluster job or `ulimit -v` if that is lower."""
    limits = [psutil.virtual_memory().available]
    with suppress(AttributeError):  # not every system has address-space limits
        process = psutil.Process()
        address_space = process.rlimit(psutil.RLIMIT_AS)[0]
        if address_space != psutil.RLIM_INFINITY:
            limits.append(address_space - process.memory_info().vms)
    with suppress(OSError):
        limits += _group_limits(_OWN_GROUPS.read_text())
    return int(min(limits))


def _group_limits(memberships: str) -> Iterator[int]:
    """The limits of this process's control group and of those above it, in cgroup v2 and v1.

    Each line is `id:controllers:path`, and v2's has no controllers. In a container, the path may
    be the host's while the group is mounted as the root, so folders that are absent are skipped.
    """
    for line in memberships.splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:
            root, name = _GROUPS, "memory.max"
        elif "memory" in controllers.split(","):
            root, name = _GROUPS / controllers, "memory.limit_in_bytes"
        else:
            continue
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # no limit is "max" in v2, and a huge number in v1
                yield int((root / folder / name).read_text())


def fits(needed: float) -> bool:
    """Whether this many more bytes can be had."""
    return needed < _ALWAYS_FITS or needed <= available_bytes()


def require_memory(needed: float, work: str) -> None:
    """Raise `NetworkError` unless this many more bytes can be had."""
    if not fits(needed):
        raise NetworkError(
            f"{work} needs about {needed / GIB:,.1f} GiB of memory, "
            f"but only {available_bytes() / GIB:,.1f} GiB is available."
        )


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause garbage collection, which is slow while millions of objects are being made."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
