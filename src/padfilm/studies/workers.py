"""Solves many cases at once: in this process, on this machine's cores, or on a Dask cluster."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any

from padfilm.errors import CaseError, SolveError
from padfilm.kinds.registry import Case, run
from padfilm.output.summary import summarise

Outcome = dict[str, Any]  # {"results"} or {"error"}; with "passing" if another try might end otherwise
Pool = Callable[[], AbstractContextManager[tuple[Executor, int]]]


def outcome(case: Case) -> Outcome:
    try:
        return {"results": dict(summarise(run(case)))}
    except (CaseError, SolveError) as error:
        return {"error": str(error)}
    except Exception as error:  # a user's function, or a lack of memory: the other points go on
        return {"error": f"{type(error).__name__}: {error}", "passing": True}


def outcomes(
    cases: Mapping[int, Case], jobs: int | None, scheduler: str | None
) -> Generator[tuple[int, Outcome], None, None]:
    """Each case's outcome, as it arrives."""
    if scheduler is not None:
        yield from _pooled(cases, partial(_cluster, scheduler))
        return
    import loky

    jobs = min(jobs or loky.cpu_count(), len(cases))
    if jobs > 1:
        yield from _pooled(cases, partial(_processes, jobs))
        return
    yield from ((index, outcome(case)) for index, case in cases.items())


def _pooled(cases: Mapping[int, Case], pool: Pool) -> Iterator[tuple[int, Outcome]]:
    """When a worker dies, the points that were under way are tried again alone, so only a culprit fails."""
    waiting, suspects = deque(cases), deque[int]()
    while waiting or suspects:
        with pool() as (executor, window):
            queue, alone = (suspects, True) if suspects else (waiting, False)
            running: dict[Future[Outcome], int] = {}
            broken = False
            while running or (queue and not broken):
                while queue and not broken and len(running) < (1 if alone else window):
                    try:
                        running[executor.submit(outcome, cases[queue[0]])] = queue[0]
                        queue.popleft()
                    except BrokenExecutor:
                        broken = True
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    index = running.pop(future)
                    try:
                        found = future.result()
                    except (Exception, CancelledError) as error:
                        broken = True
                        if not alone:
                            suspects.append(index)
                            continue
                        found = {"error": f"Its worker died ({type(error).__name__}).", "passing": True}
                    yield index, found


@contextmanager
def _processes(jobs: int) -> Iterator[tuple[Executor, int]]:
    # loky, unlike multiprocessing, needs no __main__ guard in a user's script, and can send lambdas.
    import loky

    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    executor = loky.ProcessPoolExecutor(jobs, initializer=_follow, initargs=(os.getpid(),), env=single)
    try:
        yield executor, 2 * jobs
    finally:
        executor.shutdown(kill_workers=True)


def _follow(parent: int) -> None:
    """Leave interrupts to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == first:
            time.sleep(0.5)
        os._exit(1)

    first = parent if os.name == "posix" else os.getppid()  # on Windows a launcher stands between
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise CaseError(
            '--scheduler needs the dask extra. In padfilm\'s folder, run: pip install ".[dask]" '
            "(or anywhere: pip install distributed)."
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CaseError(f"--scheduler {address}: no Dask scheduler answers ({error}). Check the address.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise SolveError(
                f"The scheduler at {address} has no workers. Start some with: dask worker {address}"
            ) from None
        yield client.get_executor(pure=False), max(64, 2 * sum(client.nthreads().values()))
