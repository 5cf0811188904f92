"""Tell the lock of a running workflow from one that a killed workflow left behind."""

import os
from pathlib import Path


def clear_stale_locks(locks: Path) -> None:
    """Empty the folder of lock files, unless another run is alive.

    Each run holds a lock of the operating system, which ends with its process however that dies.
    Where the file system has no such locks, nothing is cleared.
    """
    try:
        import fcntl

        locks.parent.mkdir(parents=True, exist_ok=True)
        held = os.open(locks.with_name("running"), os.O_RDWR | os.O_CREAT)  # open until exit
        try:
            fcntl.lockf(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for stale in locks.glob("*.lock"):
                stale.unlink()
        finally:
            fcntl.lockf(held, fcntl.LOCK_SH)
    except (ImportError, OSError):
        return
