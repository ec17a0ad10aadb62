"""Running samples in processes of our own, and replacing those that die."""

import ctypes
import os
import re
import signal
import sys
import threading
import time
import warnings
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, closing, contextmanager
from contextvars import ContextVar
from typing import Any

from ..._support.context import holding
from .._sample import Outcome, Sample, SampleError, compute
from .futures import keep_finished, result

_ATTEMPTS = 3
_PR_SET_PDEATHSIG = 1
_ONE_THREAD = dict.fromkeys(
    [
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "BLIS_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ],
    "1",
)
# A new process hands a sample's arrays back to the system, and pays to get the pages again for the
# next. These are the limits at which glibc settles by itself once it has freed a large array.
_REUSE_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**26)}
_pool: ContextVar["_Workers | None"] = ContextVar("pool", default=None)
_received = b""  # In a worker, the experiment that it was sent last.


@contextmanager
def shared_workers() -> Iterator["_Workers"]:
    """Let all the ensembles inside the block use the same processes, which start on demand."""
    if (pool := _pool.get()) is not None:
        yield pool
        return
    with closing(_Workers()) as pool, holding(_pool, pool):
        yield pool


def run_locally(
    pool: "_Workers",
    workers: int,
    packed: bytes,
    seed: int,
    indices: Sequence[int],
    keep: Callable[[Sample], None],
) -> None:
    """Compute the samples `indices` on `workers` processes, and pass each to `keep`.

    A sample whose worker dies is tried again. If that worker dies too, the likely cause is
    the kernel's answer to a lack of memory: the last attempt runs alone, and the remaining
    samples get half the workers. After a failure, only the samples under way are finished.
    """
    waiting = deque(indices)
    running: dict[Future[Outcome], int] = {}
    arrived: dict[Future[Outcome], int] = {}  # Finished, and not yet passed to `keep`.
    deaths: Counter[int] = Counter()
    fewer: dict[int, int] = {}  # For each sample on its last attempt, the workers after it.
    failures: dict[int, BaseException] = {}
    # loky takes the memory that a large graph leaves with the allocator for a leak, and replaces
    # the worker between two samples. That does no harm.
    warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while", module="loky")

    def has_room() -> bool:
        alone = any(i in fewer for i in (waiting[0], *running.values()))
        return len(running) < (1 if alone else workers)

    try:
        while running or arrived or (waiting and not failures):
            while waiting and not failures and has_room():
                index = waiting.popleft()
                running[pool.submit(packed, seed, index)] = index
            keep_finished(arrived, keep)  # Only now, so that no worker waits for the disk.
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index = running[future]
                if isinstance(death := future.exception(), BrokenExecutor):
                    deaths[index] += 1
                    if deaths[index] == _ATTEMPTS:
                        failures[index] = _death_report(index, death)
                    elif deaths[index] == _ATTEMPTS - 1:
                        fewer[index] = max(1, workers // 2)
                        waiting.appendleft(index)
                    else:
                        # Behind any last attempt, which waits for the workers to fall idle.
                        waiting.insert(len(fewer), index)
                elif death is None and future.result() is None:  # loky has replaced the process.
                    waiting.insert(len(fewer), index)
                elif isinstance(sample := result(future, index), Sample):
                    arrived[future] = index
                    workers = min(workers, fewer.pop(index, workers))
                else:
                    failures[index] = sample
                del running[future]
                pool.release(future)
    except KeyboardInterrupt:
        keep_finished(arrived | running, keep)
        raise
    if failures:
        raise failures[min(failures)]


class _Workers:
    """Processes that start on demand.

    Each is a loky executor of its own. In a shared one, a death would kill all the other
    workers in mid-sample, and would not tell which sample caused it.
    """

    def __init__(self) -> None:
        self._all: list[Any] = []
        self._idle: list[Any] = []
        self._busy: dict[Future[Outcome], Any] = {}
        self._sent: dict[Any, bytes] = {}  # The experiment that each worker has.

    def submit(self, packed: bytes, seed: int, index: int) -> Future[Outcome]:
        while True:
            with _ctrl_c_deferred():
                worker = self._idle.pop() if self._idle else self._start()
                try:
                    news = None if self._sent.get(worker) is packed else packed
                    future = worker.submit(_compute, news, seed, index)
                except BrokenExecutor:
                    self._all.remove(worker)
                    worker.shutdown(kill_workers=True)
                else:
                    self._busy[future], self._sent[worker] = worker, packed
                    return future

    def release(self, future: Future[Outcome]) -> None:
        self._idle.append(worker := self._busy.pop(future))
        if future.exception() is None and future.result() is None:
            del self._sent[worker]

    def close(self) -> None:
        with _ctrl_c_deferred():
            for worker in self._all:
                # loky does not wait for the thread that feeds a worker. If Python exits while
                # that thread frees its semaphores, loky warns that they have leaked.
                feeder = getattr(getattr(worker, "_call_queue", None), "_thread", None)
                worker.shutdown(kill_workers=True)
                if feeder is not None:
                    feeder.join(timeout=1)

    def _start(self) -> Any:
        from loky import ProcessPoolExecutor
        from loky.backend import get_context, resource_tracker

        # From Python 3.15 on, this is told of semaphores in JSON, which loky 3.5 cannot read.
        resource_tracker._resource_tracker._use_simple_format = True
        # loky's own start method neither forks nor runs the caller's script again.
        worker = ProcessPoolExecutor(
            1,
            context=get_context("loky"),
            env=_ONE_THREAD | {k: os.environ.get(k, v) for k, v in _REUSE_MEMORY.items()},
            initializer=_serve,
            initargs=(os.getpid(),),
        )
        self._all.append(worker)
        return worker


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """Hold Ctrl-C back during the block: loky cannot be interrupted while it starts a process."""
    from multiprocessing import resource_tracker

    pressed: list[int] = []
    with ExitStack() as stack:
        handler = signal.getsignal(signal.SIGINT)
        if callable(handler) and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, lambda number, frame: pressed.append(number))
            stack.callback(signal.signal, signal.SIGINT, handler)
        resource_tracker.ensure_running()  # Starting it later would lift the mask.
        # A new process inherits the mask, which shields it until `_serve` has run.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield
    if pressed:
        signal.raise_signal(signal.SIGINT)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to `parent`, and end when it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        # The thread below cannot act while graph-tool holds the GIL; the kernel can.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _compute(packed: bytes | None, seed: int, index: int) -> Outcome | None:
    """Compute a sample of `packed`, or else of the experiment sent last. Without one, give None."""
    global _received
    _received = packed or _received
    return compute(_received, seed, index) if _received else None


def _death_report(index: int, death: BaseException) -> SampleError:
    reason = f"its worker died {_ATTEMPTS} times, the last time running alone"
    # loky gives the exit code only in its message, as in "{SIGKILL(-9)}".
    if status := re.search(r"\{(\w+\(-?\d+\))\}", str(death)):
        reason += f", with {status[1]}"
        if status[1].startswith("SIGKILL"):
            reason += ", which often means that the memory ran out"
    error = SampleError(index, reason)
    error.__cause__ = death
    return error
