"""What every script shares: its log, and the handling of errors and signals."""

import gc
import os
import signal
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from pathlib import Path
from typing import Any

from graph_surgery.pipeline.inputs import available
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.files import write_text
from graph_surgery.support.orphans import exit_with
from graph_surgery.support.spelling import called_from

SNAKEMAKE_PID = "GRAPH_SURGERY_SNAKEMAKE_PID"  # the environment variable that the rules set


@contextmanager
def job(snakemake: Any, skip_missing: bool = True) -> Iterator[None]:
    """Run the block with standard error sent to the job's log.

    Bad input and a failing disk end in one message, without a traceback. With `skip_missing`, a job
    on a network whose data are missing, which has an empty input, only writes empty outputs.

    Import the numerical libraries inside the block, so that all this holds for the imports too.
    """
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends the job without a traceback
    if pid := os.environ.get(SNAKEMAKE_PID):
        exit_with(int(pid))  # so that an orphaned job cannot overwrite a later run's file
    gc.set_threshold(50_000)  # the imports make many objects and no garbage
    network, start = snakemake.wildcards.get("network"), time.monotonic()
    try:
        with _logging_to(snakemake.log[0]), called_from("config"):
            if skip_missing and network and len(available(snakemake.input)) < len(snakemake.input):
                for path in snakemake.output:
                    write_text(path, "")
                print(f"Skipped: the data of {network} are missing.", file=sys.stderr)
                sys.exit()
            print(f"BLAS threads: {os.environ.get('OMP_NUM_THREADS')}", file=sys.stderr)
            yield
            wall, cpu = time.monotonic() - start, time.process_time()
            print(f"Finished in {wall:.1f} s, with {cpu:.2f} s of CPU time.", file=sys.stderr)
    except (NetworkError, OSError) as error:
        tell(f"Error: networks.{network}: {error}" if network else f"Error: {error}")
        sys.exit(1)
    gc.freeze()  # skips the garbage collection at exit


def tell(message: str) -> None:
    """Show the message on the terminal, in place of a progress bar if one is on the line."""
    erase = "\r\033[K" if os.isatty(2) else ""
    print(f"{erase}{message}\n", end="", file=sys.__stderr__, flush=True)  # in one write


@contextmanager
def _logging_to(path: str) -> Iterator[None]:
    with Path(path).open("w", buffering=1, encoding="utf-8") as log, redirect_stderr(log):
        try:
            yield
        except Exception as error:
            expected = isinstance(error, NetworkError | OSError)
            with suppress(OSError):  # a full disk must not hide the error that it caused
                print(f"Error: {error}" if expected else traceback.format_exc(), file=log)
            raise
