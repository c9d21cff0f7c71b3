"""HiGHS in a process of its own, which can be ended at once; a thread could not.

The process reads a programme, and writes updates until it is done. After each it waits for a byte,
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

from solvers.linear_programme import LinearProgramme
from solvers.processes import start_child

SECONDS_BETWEEN_UPDATES = 0.04


class SolverUpdate(NamedTuple):
    nodes: int
    bound: float
    # Of a better solution.
    values: NDArray[np.float64] | None = None
    # In the last update: the name of the model's status.
    status: str = ""


def solve_in_process(programme: LinearProgramme) -> Generator[SolverUpdate | None, None, None]:
    """Yields None while there is no update. Closing the generator ends the solver."""
    task = pickle.dumps(programme)
    process = start_child(f"{__name__}:serve", stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdin and process.stdout
    inbox: queue.SimpleQueue[SolverUpdate | None] = queue.SimpleQueue()
    receiver = threading.Thread(target=_receive, args=(task, process.stdin, process.stdout, inbox))
    receiver.start()
    try:
        yield from _listen(inbox, process.stdin)
    finally:
        process.kill()
        process.wait()
        receiver.join()
        process.stdout.close()
        with suppress(OSError):
            process.stdin.close()


def _receive(task: bytes, to: IO[bytes], back: IO[bytes], inbox: queue.SimpleQueue) -> None:
    try:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            to.write(task)
            to.flush()
            while True:
                inbox.put(pickle.load(back))
    finally:
        inbox.put(None)


def _listen(inbox: queue.SimpleQueue, to: IO[bytes]) -> Iterator[SolverUpdate | None]:
    while True:
        try:
            update = inbox.get(timeout=SECONDS_BETWEEN_UPDATES)
        except queue.Empty:
            yield None
            continue
        if update is None:
            raise ChildProcessError("the process that runs HiGHS ended unexpectedly")
        yield update
        if update.status:
            return
        with suppress(OSError):  # the receiver reports a process that has gone
            to.write(b".")
            to.flush()


def serve() -> None:
    # Whatever HiGHS prints must not get into the updates.
    outlet = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    highs = pickle.load(sys.stdin.buffer).highs
    last_sent = 0.0

    def send(update: SolverUpdate) -> None:
        nonlocal last_sent
        with suppress(OSError):
            pickle.dump(update, outlet)
            outlet.flush()
        if not sys.stdin.buffer.read(1):
            os._exit(0)
        last_sent = time.monotonic()

    def send_progress(event: Any) -> None:
        if time.monotonic() - last_sent > SECONDS_BETWEEN_UPDATES:
            send(SolverUpdate(event.data_out.mip_node_count, event.data_out.mip_dual_bound))

    def send_solution(event: Any) -> None:
        found = event.data_out
        send(SolverUpdate(found.mip_node_count, found.mip_dual_bound, np.array(found.mip_solution)))

    highs.cbMipInterrupt.subscribe(send_progress)
    highs.cbMipImprovingSolution.subscribe(send_solution)
    highs.run()
    info, solution = highs.getInfo(), highs.getSolution()
    values = np.array(solution.col_value) if solution.value_valid else None
    send(
        SolverUpdate(info.mip_node_count, info.mip_dual_bound, values, highs.getModelStatus().name)
    )
