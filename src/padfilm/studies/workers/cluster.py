"""A Dask cluster as a pool of workers, which says soon and truly why it cannot serve."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from padfilm.errors import CaseError, SolveError
from padfilm.version import __version__

_CONNECTING, _IDLE = 10.0, 15.0  # seconds to wait for an answer, and for a first or a restarted worker
Answer = TypeVar("Answer")


class ClusterError(SolveError):
    """The cluster cannot go on. The points that it finished stand."""


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._seen = client, address, time.monotonic()
        self._executor = client.get_executor(pure=False)
        self.window = max(64, 2 * self._threads())

    def submit(self, work: Callable[[Any], dict[str, Any]], case: Any) -> Future[dict[str, Any]]:
        import cloudpickle

        # A local function travels whole, and the case as bytes. So the scheduler needs no padfilm,
        # and a worker can look at its own before it unpacks anything.
        def task(version: str, parcel: bytes) -> dict[str, Any]:
            import importlib
            import pickle

            try:
                padfilm = importlib.import_module("padfilm")
            except ImportError as error:
                return {
                    "unfit": f"A worker cannot import padfilm ({error}). Install padfilm {version} on every worker."
                }
            if padfilm.__version__ != version:
                return {
                    "unfit": f"A worker has padfilm {padfilm.__version__}. Install version {version} on every worker."
                }
            try:
                work, case = pickle.loads(parcel)
            except ImportError as error:
                return {"unfit": f"A worker lacks a module that the case needs ({error}). Install it on every worker."}
            return dict(work(case))

        future: Future[dict[str, Any]] = self._executor.submit(task, __version__, cloudpickle.dumps((work, case)))
        return future

    def check(self) -> None:
        if self._threads():
            self._seen = time.monotonic()
        elif time.monotonic() - self._seen > _IDLE:
            raise ClusterError(
                f"The scheduler at {self._address} has no workers: none has started, or the last has died. "
                f"Start some with: dask worker {self._address}."
            )

    def _threads(self) -> int:
        try:
            return int(sum(_in_time(self._client.nthreads).values()))
        except Exception:  # Dask's failures are of every kind
            raise ClusterError(f"The scheduler at {self._address} no longer answers.") from None


@contextmanager
def cluster(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise CaseError(
            '--scheduler needs the dask extra. In padfilm\'s folder, run: pip install ".[dask]" '
            "(or anywhere: pip install distributed)."
        ) from None
    log = logging.getLogger("distributed")  # it prints tracebacks for what is told here
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        try:
            client = _in_time(lambda: Client(address, timeout=_CONNECTING - 2, set_as_default=False))
        except Exception as error:
            raise _refusal(address, error) from None
        try:
            yield Cluster(client, address)
        finally:
            with suppress(Exception):
                _in_time(lambda: client.close(timeout=3))
    finally:
        log.setLevel(level)


def _refusal(address: str, error: Exception) -> CaseError:
    if address.startswith(("tls:", "wss:")):
        cure = "Check the address, and name the certificates under distributed.comm.tls in Dask's configuration"
        return CaseError(f"--scheduler {address}: no TLS connection could be made. {cure}.")
    cause = str(error)[:150] or "something listens there, but it does not speak as one"
    return CaseError(f"--scheduler {address}: no Dask scheduler answers ({cause}). Check the address and its port.")


def _in_time(call: Callable[[], Answer]) -> Answer:
    """Dask's own time limits do not cover a port that accepts and then says nothing."""
    answer: Future[Answer] = Future()

    def wait() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=wait, daemon=True).start()
    return answer.result(_CONNECTING)
