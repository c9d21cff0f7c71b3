"""HiGHS in a process of its own, which can be ended at once; a thread could not.

The process reads a programme, and writes `News` until it is done. After each it waits for a byte,
so it stands still while the search is paused, and ends if the search has gone.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engine.linear_programme import LinearProgramme
from solvers.processes import start_python

SECONDS_BETWEEN_NEWS = 0.04


class News(NamedTuple):
    nodes: int
    bound: float
    # Of a better solution.
    values: NDArray[np.float64] | None = None
    # In the last news: the name of the model's status.
    status: str = ""


def solve_apart(programme: LinearProgramme) -> Generator[News | None, None, None]:
    """The news, and None whenever there has been none for a moment. Close it to end the solver."""
    task = pickle.dumps(programme)
    process = start_python(
        f"from {__name__} import serve; serve()",
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,  # Ctrl+C in a terminal is for the search, which keeps its best
    )
    assert process.stdin and process.stdout
    inbox: queue.SimpleQueue[News | None] = queue.SimpleQueue()
    courier = threading.Thread(target=_carry, args=(task, process.stdin, process.stdout, inbox))
    courier.start()
    try:
        yield from _listen(inbox, process.stdin)
    finally:
        process.kill()
        process.wait()
        courier.join()
        process.stdout.close()
        with suppress(OSError):
            process.stdin.close()


def _carry(task: bytes, to: IO[bytes], back: IO[bytes], inbox: queue.SimpleQueue) -> None:
    try:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            to.write(task)
            to.flush()
            while True:
                inbox.put(pickle.load(back))
    finally:
        inbox.put(None)


def _listen(inbox: queue.SimpleQueue, to: IO[bytes]) -> Iterator[News | None]:
    while True:
        try:
            news = inbox.get(timeout=SECONDS_BETWEEN_NEWS)
        except queue.Empty:
            yield None
            continue
        if news is None:
            raise ChildProcessError("the process that runs HiGHS ended unexpectedly")
        yield news
        if news.status:
            return
        with suppress(OSError):  # the courier reports a process that has gone
            to.write(b".")
            to.flush()


def serve() -> None:
    # Whatever HiGHS prints must not get into the news.
    outlet = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    highs = pickle.load(sys.stdin.buffer).highs
    last_told = 0.0

    def tell(news: News) -> None:
        nonlocal last_told
        with suppress(OSError):
            pickle.dump(news, outlet)
            outlet.flush()
        if not sys.stdin.buffer.read(1):
            os._exit(0)
        last_told = time.monotonic()

    def tell_progress(event: Any) -> None:
        if time.monotonic() - last_told > SECONDS_BETWEEN_NEWS:
            tell(News(event.data_out.mip_node_count, event.data_out.mip_dual_bound))

    def tell_solution(event: Any) -> None:
        found = event.data_out
        tell(News(found.mip_node_count, found.mip_dual_bound, np.array(found.mip_solution)))

    highs.cbMipInterrupt.subscribe(tell_progress)
    highs.cbMipImprovingSolution.subscribe(tell_solution)
    highs.run()
    info, solution = highs.getInfo(), highs.getSolution()
    values = np.array(solution.col_value) if solution.value_valid else None
    tell(News(info.mip_node_count, info.mip_dual_bound, values, highs.getModelStatus().name))
