"""Run a compiled parser in a process of its own.

On a damaged file, scipy's MATLAB reader can crash the interpreter, and calamine can ask for all
memory or never return. No exception handler would catch either.
"""

import os
import subprocess
import sys
from pathlib import Path

from graph_surgery.reading import limits
from graph_surgery.support.errors import NetworkError

_BASE_BYTES = 2**30  # what a parser may use on the smallest file
_BYTES_PER_BYTE = 200
_BASE_SECONDS = 60
_BYTES_PER_SECOND = 2**18


def converted(
    converter: str, data: bytes, what: str, unpacked: int = 0, encoding: str = ""
) -> bytes:
    """Run a converter on the data, and return its output."""
    size = max(len(data), unpacked)
    memory = _BASE_BYTES + _BYTES_PER_BYTE * size
    program = Path(__file__).with_name("r_objects.py" if converter == "r_data" else "converters.py")
    command = [sys.executable, "-P", str(program), converter, str(memory), encoding]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    seconds = _BASE_SECONDS + size / _BYTES_PER_SECOND
    try:
        run = subprocess.run(
            command, input=data, capture_output=True, timeout=seconds, env=environment
        )
    except subprocess.TimeoutExpired:
        raise NetworkError(f"The {what} is damaged: reading it does not end.") from None
    if run.returncode:
        last = run.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        reason = last.partition(": ")[2] if run.returncode == 1 else ""
        reason = reason[:200] or "its parser stopped"
        raise NetworkError(f"The {what} is damaged, encrypted or too large: {reason}.")
    limits.check_size(len(run.stdout))
    return run.stdout
