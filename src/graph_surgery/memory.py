"""Refuse work that cannot fit in memory before it starts."""

from contextlib import suppress
from pathlib import Path

import psutil

from graph_surgery.errors import NetworkError

GIB = 2**30
_ALWAYS_FITS = GIB // 16


def available_bytes() -> int:
    """Free memory, or the limit of the container, cluster job or `ulimit -v` if that is lower."""
    limits = [psutil.virtual_memory().available]
    with suppress(AttributeError):  # not every system has address-space limits
        process = psutil.Process()
        address_space = process.rlimit(psutil.RLIMIT_AS)[0]
        if address_space != psutil.RLIM_INFINITY:
            limits.append(address_space - process.memory_info().vms)
    with suppress(OSError):
        group = Path(Path("/proc/self/cgroup").read_text().strip().rpartition(":")[2].lstrip("/"))
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # "max" stands for no limit
                limits.append(int(("/sys/fs/cgroup" / folder / "memory.max").read_text()))
    return int(min(limits))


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
