"""Running jobs: on a Dask cluster of our own on loopback, on one that is already there, or one by one here."""

import contextlib
import logging
import signal
import sys
import tempfile
from collections.abc import Generator, Iterator, Sequence
from importlib.util import find_spec
from multiprocessing import resource_tracker
from types import ModuleType
from typing import Any

from timeline.errors import InputError
from timeline.studies.jobs import Job, Tell
from timeline.studies.worker import Answer, run_member
from timeline.version import __version__

LOOPBACK = "127.0.0.1"
CONNECT_TIMEOUT = 10  # seconds
_INSTALL = 'It comes with the `study` extra: pip install "dask[distributed]"'
_LOCAL = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.scheduler.worker-saturation": 1.0,  # members are long, so none should queue behind another
    "distributed.scheduler.worker-ttl": None,  # a long solve is no sign of death
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.limit": "1h",
}


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and (isinstance(workers, bool) or not isinstance(workers, int) or workers < 1):
        raise InputError(f"workers: write a whole number from 1, not {workers!r}")
    if workers and scheduler:
        raise InputError("--workers sizes a local cluster, so it cannot go with --scheduler")
    if (scheduler or (workers or 1) > 1) and find_spec("distributed") is None:
        raise InputError(f"Parallel runs need Dask. {_INSTALL}")


def _leave_interrupts_to_the_client() -> None:
    """Ctrl-C reaches the workers too, and each would print a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers started meanwhile inherit the hold, so none is interrupted before it can be told to pay no heed."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    resource_tracker.ensure_running()  # starting it would lift the hold
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextlib.contextmanager
def _without_the_main_script() -> Iterator[None]:
    """A new process would run the user's script again from its first line. Workers need nothing from it."""
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


@contextlib.contextmanager
def _local(workers: int) -> Iterator[Any]:
    import dask
    from distributed import Client, LocalCluster

    # Dask opens an HTTP port even with no dashboard, on every interface unless told otherwise. Ours serves nothing.
    closed = f"{LOOPBACK}:0"
    with contextlib.ExitStack() as stack:
        scratch = stack.enter_context(tempfile.TemporaryDirectory(prefix="timeline-", ignore_cleanup_errors=True))
        stack.enter_context(dask.config.set({**_LOCAL, "temporary-directory": scratch}))
        stack.enter_context(_without_the_main_script())
        with _interrupts_held():
            cluster = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                processes=True,
                host=LOOPBACK,
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": closed},
                memory_limit=0,
                silence_logs=logging.CRITICAL,
            )
            client = stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
            client.run(_leave_interrupts_to_the_client)
        yield client


def _remote(address: str, tell: Tell) -> Any:
    from distributed import Client

    try:
        client = Client(address, timeout=CONNECT_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there: {error}") from None
    if not client.nthreads():
        tell(f"The scheduler at {address} has no workers yet; waiting for one.")
    return client


def _processes(jobs: int, workers: int | None, tell: Tell) -> int:
    if jobs == 1 or workers:
        return min(workers or 1, jobs)
    if find_spec("distributed") is None:
        tell(f"Running one at a time, as Dask is not installed. {_INSTALL}")
        return 1
    from dask.system import CPU_COUNT

    return min(CPU_COUNT, jobs)


def answers(
    jobs: Sequence[Job], table_format: str | None, workers: int | None, scheduler: str | None, tell: Tell
) -> Generator[tuple[Job, Answer], None, None]:
    """Each job's answer, as it comes. Dask gives a dead worker's job to another, up to three times."""
    if not scheduler and (workers := _processes(len(jobs), workers, tell)) == 1:
        yield from ((job, run_member(job, __version__, table_format)) for job in jobs)
        return
    from distributed import as_completed

    with _remote(scheduler, tell) if scheduler else _local(workers or 1) as client:
        waiting = {
            client.submit(run_member, job, __version__, table_format, pure=False, priority=-order): job
            for order, job in enumerate(jobs)
        }
        for future in as_completed(list(waiting), loop=client.loop):
            try:
                answer = future.result()
            except Exception as error:  # its workers died, or the scheduler did
                answer = Answer.failure(error)
            job = waiting.pop(future)
            future.release()
            yield job, answer
