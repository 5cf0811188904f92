"""Estimate the fixation probability by running the process, on as many threads as BLAS may use.

The runs are cut into batches, each with its own stream of random numbers, and the batches are
summed in order. Neither depends on the threads, so a seed gives one result on any number of them.
"""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import islice

import numpy as np

from graph_surgery.dynamics.estimator import Batch, Estimate, estimate
from graph_surgery.dynamics.process import Process
from graph_surgery.support import progress
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import warn
from graph_surgery.support.threads import allowed_cores

_BATCH_WORK = 2**20  # runs times edges: some tens of milliseconds
_LEAST_BATCHES = 32  # so that a few slow runs are shared among the threads too
_POLL_SECONDS = 0.1
# Without selection a run that wins takes some N² flips. One that takes this many more is stuck.
_STUCK_FACTOR, _STUCK_FLIPS = 100, 10**7


def simulate(process: Process, runs: int, seed: int | None) -> Estimate:
    """ρ and its standard error, from exactly that many runs."""
    from graph_surgery.dynamics.runs import LONGEST, STOP, run_from, tabulate

    tables, signals = tabulate(process), np.zeros(2, np.intp)
    entropy = np.random.SeedSequence(seed).entropy
    length = max(1, min(_BATCH_WORK // process.step.nnz, runs // _LEAST_BATCHES))

    def work(first: int) -> Floats:
        random = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(first,)))
        batch = Batch(range(first, min(first + length, runs)), runs, process.size, random)
        return batch.sums(
            process.reproductive_value, run_from(tables, batch.starts, random, signals)
        )

    threads, firsts = allowed_cores(), iter(range(0, runs, length))
    stuck = _STUCK_FLIPS + _STUCK_FACTOR * process.size**2
    pool, queue = ThreadPoolExecutor(threads), deque[Future[Floats]]()
    totals: Floats = np.zeros(())
    done, warned = 0, False
    try:
        while done < runs:
            progress.report("Runs", done, runs)
            queue.extend(pool.submit(work, f) for f in islice(firsts, 8 * threads - len(queue)))
            if wait([queue[0]], _POLL_SECONDS).done:
                totals, done = totals + queue.popleft().result(), done + length
            if signals[LONGEST] > stuck and not warned:
                warned = True
                warn(
                    f"One run has changed a node's type over {stuck:,} times without ending. "
                    "Strong selection, or very uneven weights or rates, can keep both types alive "
                    "almost for ever. Ctrl-C stops it. Try a smaller eta, or, on a small network, "
                    'fixation_probability(method="exact").'
                )
    finally:
        signals[STOP] = 1
        pool.shutdown(cancel_futures=True)
    progress.report("Runs", runs, runs)
    return estimate(totals)
